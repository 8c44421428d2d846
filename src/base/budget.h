/* budget.h: accounting for memory, as a tree of shares.
 *
 * The job's budget is the root. A stage of work is given a share of its caller's budget, plans on
 * what that has left, and may give shares of its own. What a share uses counts in every budget
 * above it. Stages that run together get shares whose limits add up to what the caller has; a
 * stage that runs alone gets PRG_NO_LIMIT, or simply borrows the caller's budget.
 *
 * A limit is for planning. Only the job's cap refuses an allocation, so a mistake in a plan is an
 * error at worst, and never an overrun.
 *
 * Each budget also has its own spill allowance: the bytes of its extents (io/spill.h) that may stay
 * in memory. The unused part is held back from its plans and from those above.
 *
 * All calls are safe in any thread. */
#ifndef PRG_BASE_BUDGET_H
#define PRG_BASE_BUDGET_H

#include "base/interrupts.h"

#include <pthread.h>

#define PRG_NO_LIMIT UINT64_MAX

/* The hard limit on memory, and the lock, that all budgets of one tree share. */
typedef struct {
    pthread_mutex_t lock;
    uint64_t bytes;        /* the most that the root may use */
    uint64_t memory_bytes; /* the user's --memory, for messages */
    const prg_interrupts *interrupts;
} prg_memory_cap;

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

/* Gives up its allowance. Everything that was charged to it must have been freed. */
void prg_budget_close(prg_budget *budget);

/* What a stage may plan on: the least that this budget, or any above it, has left. */
uint64_t prg_budget_left(const prg_budget *budget);
/* Fails unless that is at least `bytes`. The message reads "PURPOSE needs ...", and names the
 * least --memory that would do. */
prg_status prg_require_memory(const prg_budget *budget, uint64_t bytes, const char *purpose,
                              prg_error *err);
/* Fails with the same message, for a caller that has worked out how much is missing. */
prg_status prg_fail_short_of_memory(const prg_budget *budget, uint64_t missing_bytes,
                                    const char *purpose, prg_error *err);

/* Count bytes as used, and as free again. memory.h calls these; so does code that maps a window, or
 * lets a library allocate. */
prg_status prg_charge(prg_budget *budget, uint64_t bytes, prg_error *err);
void prg_refund(prg_budget *budget, uint64_t bytes);

/* Lets `bytes` more of extents stay in memory. With 0, all later ones go to disk. */
void prg_budget_allow(prg_budget *budget, uint64_t bytes);
/* Count an extent against the allowance, and undo that; for io/spill.c. Taking returns false if the
 * allowance has no room. */
bool prg_allowance_take(prg_budget *budget, uint64_t bytes);
void prg_allowance_return(prg_budget *budget, uint64_t bytes);

#endif
