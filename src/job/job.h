/* job.h: the inside of a job, and the seams through which tests reach it. */
#ifndef PRG_JOB_JOB_H
#define PRG_JOB_JOB_H

#include "base/error.h"
#include "base/io/spill.h"
#include "base/memory.h"
#include "base/parallel/pool.h"
#include "job/progress.h"
#include "job/team.h"

#include <prgraph/job.h>

/* Internal sizes. Zero leaves each to the code; tests shrink them, so that a tiny graph has many
 * columns, runs and merge levels. */
typedef struct {
    unsigned column_bits; /* log2 of the nodes in a column */
    size_t block_edges;
    size_t name_block_names;
    size_t chunk_bytes; /* input handed to a thread at once */
    size_t table_names; /* names in a table before it is set aside */
    size_t sort_run_items;
    size_t most_runs;         /* in a sorter, before some are merged early; at least 2 */
    size_t fan_in;            /* runs merged at once */
    size_t batch_blocks;      /* blocks multiplied before their runs are merged */
    size_t band_ranges;       /* ranges of rows in a band */
    size_t exchange_groups;   /* the least number of them */
    size_t gather_bytes;      /* of a ranking, sent to the leader at once */
    uint64_t free_disk_bytes; /* what disk.h takes every disk to have */
    bool spill_all;           /* whatever can go to disk does */
    bool sums_of_32_bits;     /* 32-bit sums, however small the graph */
    bool any_order_pays;      /* an order by communities is kept without a trial */
    const struct prg_kernel *kernel;
} prg_tuning;

static inline uint64_t prg_tuned(uint64_t tuned, uint64_t usual)
{
    return tuned ? tuned : usual;
}

typedef enum {
    PRG_FAULT_ALLOCATE,
    PRG_FAULT_OPEN,
    PRG_FAULT_READ,
    PRG_FAULT_WRITE,
    PRG_FAULT_SYNC,
    PRG_FAULT_RENAME,
    PRG_FAULT_MAP,
    PRG_FAULT_THREAD,
    PRG_FAULT_SHORT_TRANSFER, /* a read or write moves only part of its bytes */
    PRG_FAULT_NO_TMPFILE,     /* the file system lacks O_TMPFILE */
    PRG_FAULT_KINDS
} prg_fault;

struct prg_job {
    uint64_t memory_bytes;
    unsigned threads;
    bool drop_cache;
    atomic_bool cancelled;

    prg_budget budget;
    prg_spill spill;
    prg_pool pool;
    prg_reporter reporter;
    prg_team_state team;

    prg_tuning tuning;
    /* Asked, from any thread, before each call that can fail; true makes it fail. */
    bool (*inject_fault)(void *context, prg_fault fault);
    void *fault_context;
};

static inline bool prg_fault_fires(const prg_job *job, prg_fault fault)
{
    return job->inject_fault && job->inject_fault(job->fault_context, fault);
}

static inline prg_status prg_check_cancelled(const prg_job *job, prg_error *err)
{
    if (atomic_load_explicit(&job->cancelled, memory_order_relaxed))
        return prg_fail(err, PRG_ERR_CANCELLED, "interrupted");
    return PRG_OK;
}

#endif
