/* input.h: reading the nodes and edges of the input files.
 *
 *     prg_input_open       detects each file's format, and checks the start of the file
 *     prg_input_get_needs  says how much memory reading takes, and what the consumer will get
 *     prg_input_read       reads everything, once, on all threads
 *
 * With --key the files fall into several bundles (bundles.h), and the last two calls are for the
 * current one. Only a few files are open at a time, however many are given. */
#ifndef PRG_INPUT_INPUT_H
#define PRG_INPUT_INPUT_H

#include "input/consumer.h"
#include "job/job.h"

#include <prgraph/convert.h>

typedef struct prg_input prg_input;

/* paths and options must outlive the input. The options for parsing are handled here, and so are
 * the lists of nodes: `node_lists`, which must be files, or if there are none `nodes_path`. */
prg_status prg_input_open(prg_job *job, prg_budget *budget, const char *const *paths,
                          size_t path_count, const prg_convert_options *options, prg_input **out,
                          prg_error *err);
/* The same for files of changes to a graph, which may well hold none. */
prg_status prg_input_open_changes(prg_job *job, prg_budget *budget, prg_path_list paths,
                                  const prg_convert_options *options, prg_input **out,
                                  prg_error *err);
/* Accepts NULL. */
void prg_input_close(prg_input *input);

/* The inputs that are graph files, which the caller must read itself. */
prg_path_list prg_input_graph_files(const prg_input *input);

/* The name of the current bundle's first file; NULL if it has only lists of nodes, or nothing. */
const char *prg_input_bundle_name(const prg_input *input);
/* Makes the next bundle the current one. Returns false if there is none. */
bool prg_input_next_bundle(prg_input *input);

prg_input_needs prg_input_get_needs(const prg_input *input);

/* Sends all nodes and edges to the consumer, and reports its own progress phases. Buffers are sized
 * by what the input's budget has left, which must be at least prg_input_needs.least_bytes. A file
 * with no edge or node is an error if it is the only file. */
prg_status prg_input_read(prg_input *input, prg_consumer *consumer, prg_error *err);

#endif
