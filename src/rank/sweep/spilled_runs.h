/* spilled_runs.h: runs of partial sums on disk, for the columns plan.
 *
 * A log is an extent that holds runs one after the other, each led by its length. A run is pieces
 * in rising order of range. A piece is a few thousand sums of one range: with their row numbers,
 * or, where that would be longer, for every row. Sums for the same row are added up before they
 * are written, and zeros are left out. */
#ifndef PRG_RANK_SWEEP_SPILLED_RUNS_H
#define PRG_RANK_SWEEP_SPILLED_RUNS_H

#include "rank/kernel/sums.h"
#include "rank/sweep/layout.h"

/* What each run takes while it is merged, and so the least that a worker can merge in. */
#define PRG_RUN_READER_BYTES (64 * PRG_KIB)
#define PRG_LEAST_MERGE_BYTES (2 * PRG_RUN_READER_BYTES)

typedef struct {
    prg_extent extent;
    uint64_t used_bytes;
    uint64_t runs;
} prg_run_log;

/* The most that the sums of a block can add to a log. */
uint64_t prg_logged_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic);

/* Adds up the partial sums of one range at a time. For one thread. */
typedef struct prg_combiner prg_combiner;

size_t prg_run_combiner_bytes(const prg_layout *layout);
/* The caller closes *out even on failure. */
prg_status prg_combiner_open(const prg_layout *layout, prg_combiner **out, prg_error *err);
/* Accepts NULL. */
void prg_combiner_close(prg_combiner *combiner);

void prg_combiner_add(prg_combiner *combiner, const prg_span *span);
/* The sums so far, for a full range. */
const void *prg_combiner_sums(const prg_combiner *combiner);
void prg_combiner_clear(prg_combiner *combiner);

/* Appends a run to a log: begin, then spill each range in rising order, which clears it, then end.
 * A run with nothing in it is not kept. */
void prg_combiner_begin_run(prg_combiner *combiner, prg_run_log *log);
prg_status prg_combiner_spill(prg_combiner *combiner, uint32_t range, prg_error *err);
prg_status prg_combiner_end_run(prg_combiner *combiner, prg_error *err);

/* It lives in PRG_RUN_READER_BYTES of memory that the caller provides. */
typedef struct prg_run_reader prg_run_reader;

/* Opens the run at *offset in the log, and moves *offset to the next. */
prg_status prg_run_reader_start(prg_run_reader *reader, const prg_run_log *log, uint64_t *offset,
                                prg_error *err);
/* Adds what the run has for a range to the combiner. Ranges must be asked for in rising order. */
prg_status prg_run_reader_add(prg_run_reader *reader, uint32_t range, prg_combiner *combiner,
                              prg_error *err);

#endif
