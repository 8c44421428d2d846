/* job.h: the definition of prg_job, which ties together the budget, the files, the spill space and
 * the threads. lifecycle.c creates and destroys a job. */
#ifndef PRG_JOB_JOB_H
#define PRG_JOB_JOB_H

#include "base/io/spill.h"
#include "base/parallel/pool.h"

#include <prgraph/job.h>

/* Internal sizes. Zero means the default; tests shrink them, so that a tiny graph has many
 * columns, runs and merge levels. */
typedef struct {
    unsigned column_bits; /* log2 of the nodes in a column */
    size_t block_edges;
    size_t name_block_names;
    size_t chunk_bytes; /* input handed to a thread at once */
    size_t table_names; /* names in a hash table before it is cleared */
    size_t sort_run_items;
    size_t most_runs;    /* in a sorter, before some are merged early; at least 2 */
    size_t fan_in;       /* runs merged at once */
    size_t batch_blocks; /* blocks multiplied before their runs are merged */
    size_t band_ranges;  /* ranges of rows in a band */
    /* The fewest groups that a team's members form to exchange sums
     * (rank/distributed/exchange.h). */
    size_t exchange_groups;
    size_t gather_bytes;      /* bytes of sorted ranks sent to the leader at once */
    uint64_t free_disk_bytes; /* the free space that disk.h sees on any disk */
    bool spill_all;           /* allowances are 0, so extents go to disk */
    bool sums_of_32_bits;     /* use 32-bit sums even for a small graph */
    bool any_order_pays;      /* keep an order by communities without testing its gain */
} prg_tuning;

static inline uint64_t prg_tuned(uint64_t tuned, uint64_t usual)
{
    return tuned ? tuned : usual;
}

#define PRG_KEPT_WARNINGS 10

/* The first messages given to prg_warn, and the count of all. */
typedef struct {
    size_t count;
    char messages[PRG_KEPT_WARNINGS][sizeof((prg_error *)NULL)->message];
} prg_warning_log;

/* The user's callbacks and the current phase's progress, for the functions of progress.h. */
typedef struct {
    pthread_mutex_t lock;
    void (*on_progress)(void *user, const prg_progress *progress);
    void (*on_notice)(void *user, const char *message);
    void *user;
    prg_progress progress;
    double last_told;
    prg_warning_log warnings; /* of the latest conversion */
} prg_reporter;

/* The job's team and the parcels of its next exchange, for the functions of team.h. */
typedef struct {
    prg_team given;
    prg_parcel *sent; /* one parcel for each member, as in `received` */
    prg_parcel *received;
} prg_team_state;

struct prg_job {
    unsigned threads;
    prg_interrupts interrupts;
    prg_memory_cap cap;
    prg_budget budget; /* the root of all shares */
    prg_io io;
    prg_spill spill;
    prg_pool pool;
    prg_reporter reporter;
    prg_team_state team;
    prg_tuning tuning;
};

/* prg_budget_allow, unless a test wants everything on disk. */
static inline void prg_set_allowance(const prg_job *job, prg_budget *budget, uint64_t bytes)
{
    prg_budget_allow(budget, job->tuning.spill_all ? 0 : bytes);
}

/* Sets the allowance for a stage that sorts. Of the spare memory, which is what the budget has left
 * beyond `working_bytes`, it takes an eighth, plus half of any excess over 64 MiB a thread: buffers
 * larger than that do not speed up a sort. */
static inline void prg_set_sort_allowance(const prg_job *job, prg_budget *budget,
                                          uint64_t working_bytes)
{
    prg_budget_allow(budget, 0); /* so that the old allowance's unused bytes count as left */
    uint64_t spare = prg_excess(prg_budget_left(budget), working_bytes);
    prg_set_allowance(job, budget, spare / 8 + prg_excess(spare, 64 * PRG_MIB * job->threads) / 2);
}

/* Sets the allowance for data that waits beside the main work: a small part of a large budget. */
static inline void prg_set_side_allowance(const prg_job *job, prg_budget *budget)
{
    prg_set_allowance(job, budget, prg_excess(prg_budget_left(budget), 128 * PRG_MIB) / 16);
}

#endif
