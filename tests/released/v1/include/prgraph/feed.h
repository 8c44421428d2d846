/* From edges that the caller supplies to a graph file.
 *
 *     static prg_status supply(void *user, prg_feed *feed, prg_error *err)
 *     {
 *         const uint64_t ends[] = {1, 2, 2, 3, 3, 1};
 *         return prg_feed_edges_by_id(feed, ends, NULL, 3, err);
 *     }
 *     ...
 *     prg_convert_feed(job, supply, NULL, "ring.prg", NULL, NULL, &err);
 *
 * Nodes and edges may come in any order, in batches of any size, and need not fit in memory. The
 * graph is the one that a file of the same edges would give. */
#ifndef PRGRAPH_FEED_H
#define PRGRAPH_FEED_H

#include <prgraph/convert.h>

typedef struct prg_feed prg_feed;

/* Gives the whole graph to the calls below. It is called once, on the calling thread, and must not
 * call into the job otherwise, other than to cancel it. The feed is valid until it returns. To
 * give up, return any other status than PRG_OK, with a message in *err if you have one. */
typedef prg_status prg_supply_fn(void *user, prg_feed *feed, prg_error *err);

/* As prg_convert. The options that describe files are refused: format, columns, delimiter,
 * header, nodes_path and if_changed. */
PRG_API prg_status prg_convert_feed(prg_job *job, prg_supply_fn *supply, void *user,
                                    const char *graph_path, const prg_convert_options *options,
                                    prg_convert_summary *summary, prg_error *err);

/* These copy what they are given, and may be mixed: the id 7 is the node named "7", only faster.
 * Names must be UTF-8. Once one has failed, so do the later ones and the conversion. */

/* `ends` holds 2 * count items: source, destination, source, ... `weights` is NULL for 1 each, or,
 * with the option `weighted`, holds `count` numbers that are finite and not negative. */
PRG_API prg_status prg_feed_edges(prg_feed *feed, const prg_name *ends, const double *weights,
                                  size_t count, prg_error *err);
PRG_API prg_status prg_feed_edges_by_id(prg_feed *feed, const uint64_t *ends, const double *weights,
                                        size_t count, prg_error *err);

/* Only nodes without edges need these. Repeats do no harm. */
PRG_API prg_status prg_feed_nodes(prg_feed *feed, const prg_name *names, size_t count,
                                  prg_error *err);
PRG_API prg_status prg_feed_nodes_by_id(prg_feed *feed, const uint64_t *ids, size_t count,
                                        prg_error *err);

#endif
