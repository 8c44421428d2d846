/* budget.h: accounting for memory, as a tree of shares.
 *
 * The job's budget is the root. A stage of work is given a share of its caller's budget, sizes its
 * buffers by what that share has left, and may give shares of its own. What a share uses counts in
 * every budget above it. Stages that run together get shares whose limits add up to what the caller
 * has; a stage that runs alone gets PRG_NO_LIMIT, or simply borrows the caller's budget.
 *
 * A budget's limit only guides the sizing of buffers. Only the job's hard limit (prg_memory_cap)
 * refuses an allocation, so a stage that miscalculates gets an error at worst, and never exceeds
 * --memory.
 *
 * Each budget also has its own allowance: the bytes of its extents (io/spill.h) that may stay in
 * memory. The unused part of an allowance does not count as left, in that budget or in those above.
 *
 * Stages size their buffers as if pages were 4 KiB. Where they are larger, each large allocation is
 * charged up to a page more than its stage expects. The job keeps a margin for that, and allowances
 * count it, since there may be any number of extents.
 *
 * All calls are safe in any thread. */
#ifndef PRG_BASE_BUDGET_H
#define PRG_BASE_BUDGET_H

#include "base/interrupts.h"

#include <pthread.h>

#define PRG_NO_LIMIT UINT64_MAX

/* Allocations from this size up are mapped, and so take whole pages. */
#define PRG_MAPPED_FROM_BYTES (16 * PRG_KIB)
/* The job has at most one thread for every so many bytes of usable memory, beside what the thread
 * loses to large pages. A thread with less to work in would only slow the others. */
#define PRG_LEAST_BYTES_PER_THREAD (8 * PRG_MIB)

/* The hard limit on memory, and the lock, that all budgets of one tree share. */
typedef struct {
    pthread_mutex_t lock;
    uint64_t bytes;        /* the limit: --memory, less the process's code and stacks */
    uint64_t memory_bytes; /* the user's --memory, for messages */
    size_t page_bytes;
    const prg_interrupts *interrupts;
} prg_memory_cap;

/* The most that a mapping takes beyond what it would with pages of 4 KiB. */
static inline uint64_t prg_page_waste(size_t page_bytes)
{
    return prg_excess(page_bytes, 4 * PRG_KIB);
}

/* The same for all the mappings of one thread. No stage gives it more than about 14 buffers and
 * windows, and on average they waste less than the most. */
static inline uint64_t prg_thread_page_waste(size_t page_bytes)
{
    return 14 * prg_page_waste(page_bytes);
}

/* A share of memory. It must not be moved or closed while anything is charged to it. A zeroed one
 * is closed. */
typedef struct prg_budget {
    prg_memory_cap *cap;
    struct prg_budget *parent; /* NULL for the root */
    uint64_t limit_bytes;
    uint64_t used_bytes;      /* by this budget and the shares below it */
    uint64_t held_back_bytes; /* unused allowance: its own, and that of the shares below it */
    uint64_t allowance_bytes;
    uint64_t extent_bytes; /* of extents in memory, counted against the allowance */
} prg_budget;

static inline prg_budget prg_budget_share(prg_budget *parent, uint64_t limit_bytes)
{
    return (prg_budget){.cap = parent->cap, .parent = parent, .limit_bytes = limit_bytes};
}

/* Gives up the budget's allowance. Everything that was charged to the budget must have been
 * freed. */
void prg_budget_close(prg_budget *budget);

/* The bytes that a stage may size its buffers by: the least that this budget, or any above it, has
 * left under its limit. */
uint64_t prg_budget_left(const prg_budget *budget);
/* Fails unless prg_budget_left is at least `bytes`. The message reads "PURPOSE needs more memory
 * ...", and suggests a --memory that would do. */
prg_status prg_require_memory(const prg_budget *budget, uint64_t bytes, const char *purpose,
                              prg_error *err);
/* Fails with the message of prg_require_memory, for a caller that has worked out how many bytes are
 * missing. */
prg_status prg_fail_short_of_memory(const prg_budget *budget, uint64_t missing_bytes,
                                    const char *purpose, prg_error *err);

/* prg_charge counts `bytes` as used, or fails if that would exceed the job's hard limit; prg_refund
 * undoes it. memory.c calls them, and so does code that maps a window or lets a library
 * allocate. */
prg_status prg_charge(prg_budget *budget, uint64_t bytes, prg_error *err);
void prg_refund(prg_budget *budget, uint64_t bytes);

/* Sets the allowance so that `bytes` of new extents may stay in memory, besides those already
 * there. With 0, all later extents go to disk. */
void prg_budget_allow(prg_budget *budget, uint64_t bytes);
/* For io/spill.c: prg_allowance_take counts an extent's bytes against the allowance, or returns
 * false if they do not fit; prg_allowance_return undoes it. */
bool prg_allowance_take(prg_budget *budget, uint64_t bytes);
void prg_allowance_return(prg_budget *budget, uint64_t bytes);

#endif
