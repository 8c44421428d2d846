/* footprint.h: the memory that many inputs take, and the refusal when they take too much.
 *
 * A refusal must name a budget that works, and that depends on inputs which there was no room to
 * open. So those are measured first, one at a time. */
#ifndef PRG_INPUT_FOOTPRINT_H
#define PRG_INPUT_FOOTPRINT_H

#include "input/source.h"

#include <prgraph/convert.h>

/* The paths of a conversion's inputs. The lists of nodes count as the last. */
typedef struct {
    prg_path_list files;
    prg_path_list node_lists;
} prg_input_paths;

static inline size_t prg_path_count(prg_input_paths paths)
{
    return paths.files.count + paths.node_lists.count;
}

static inline const char *prg_path_at(prg_input_paths paths, size_t index)
{
    return index < paths.files.count ? paths.files.paths[index]
                                     : paths.node_lists.paths[index - paths.files.count];
}

/* Charges the job's budget for the caller's own list of paths, which a long command line makes
 * large. On success, the caller refunds *charged_bytes when the conversion ends. */
prg_status prg_charge_paths(prg_job *job, prg_input_paths paths, uint64_t *charged_bytes,
                            prg_error *err);

/* The memory of the first `count` inputs. A zeroed one is empty. */
typedef struct {
    size_t count;
    uint64_t waiting_bytes; /* the sum of prg_source_waiting_bytes */
    uint64_t reading_bytes; /* the largest prg_source_memory_bytes */
} prg_footprint;

/* Adds the next input, which has been peeked at, even if in vain, and is suspended. */
void prg_footprint_add(prg_footprint *footprint, const prg_source *source);

/* Call it when opening the inputs has failed with PRG_ERR_MEMORY, and all are closed again. If they
 * are to blame, it replaces *err by a refusal that names a budget. Returns err->status. */
prg_status prg_refuse_inputs(prg_job *job, prg_input_paths paths, prg_footprint opened,
                             prg_error *err);

/* How much to raise --memory by, for reading to have `missing_bytes` more. A larger budget may
 * bring more threads, and their buffers and bzip2's take up to half of the gain, in steps. */
static inline uint64_t prg_raise_for_reading(uint64_t missing_bytes)
{
    return 2 * missing_bytes + 8 * PRG_MIB;
}

#endif
