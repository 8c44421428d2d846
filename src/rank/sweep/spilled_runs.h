/* spilled_runs.h: runs of partial sums on disk, for the columns plan.
 *
 * A log is an extent that holds runs one after the other, each preceded by its length. A run is a
 * sequence of pieces, in rising order of range. A piece holds up to 1,024 sums of one range: either
 * nonzero sums with their row numbers or, where that would be longer, the sums of consecutive rows.
 * Sums for the same row are added up before they are written. */
#ifndef PRG_RANK_SWEEP_SPILLED_RUNS_H
#define PRG_RANK_SWEEP_SPILLED_RUNS_H

#include "rank/kernel/sums.h"
#include "rank/sweep/layout.h"

/* The memory for reading one run during a merge. A worker needs enough for at least two runs. */
#define PRG_RUN_READER_BYTES (64 * PRG_KIB)
#define PRG_LEAST_MERGE_BYTES (2 * PRG_RUN_READER_BYTES)

typedef struct {
    prg_extent extent;
    uint64_t used_bytes;
    uint64_t runs;
} prg_run_log;

/* The most bytes that one block's sums can add to a log. */
uint64_t prg_logged_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic);

/* An accumulator with a sum for each row of one range, which adds up spans and can write the result
 * to a log. It is not thread-safe. */
typedef struct prg_combiner prg_combiner;

size_t prg_run_combiner_bytes(const prg_layout *layout);
/* The caller closes *out even on failure. */
prg_status prg_combiner_open(const prg_layout *layout, prg_combiner **out, prg_error *err);
/* Accepts NULL. */
void prg_combiner_close(prg_combiner *combiner);

void prg_combiner_add(prg_combiner *combiner, const prg_span *span);
/* The combiner's sums so far: an array with an entry for each row of a range. */
const void *prg_combiner_sums(const prg_combiner *combiner);
void prg_combiner_clear(prg_combiner *combiner);

/* These append a run to a log. Call begin_run; then, for each range in rising order, add its spans
 * and call spill, which writes the sums and zeroes them; then call end_run. An empty run is
 * dropped. */
void prg_combiner_begin_run(prg_combiner *combiner, prg_run_log *log);
prg_status prg_combiner_spill(prg_combiner *combiner, uint32_t range, prg_error *err);
prg_status prg_combiner_end_run(prg_combiner *combiner, prg_error *err);

/* Reads one run of a log. The caller provides its memory, PRG_RUN_READER_BYTES of it. */
typedef struct prg_run_reader prg_run_reader;

/* Opens the run at *offset in the log, and moves *offset to the next. */
prg_status prg_run_reader_start(prg_run_reader *reader, const prg_run_log *log, uint64_t *offset,
                                prg_error *err);
/* Adds what the run has for a range to the combiner. Ranges must be asked for in rising order. */
prg_status prg_run_reader_add(prg_run_reader *reader, uint32_t range, prg_combiner *combiner,
                              prg_error *err);

#endif
