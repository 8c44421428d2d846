#include "base/budget.h"

#include <assert.h>

void prg_budget_close(prg_budget *budget)
{
    assert(budget->used_bytes == 0);
    if (budget->cap)
        prg_budget_allow(budget, 0);
}

uint64_t prg_budget_left(const prg_budget *budget)
{
    uint64_t left = PRG_NO_LIMIT;
    pthread_mutex_t *lock = &budget->cap->lock;
    pthread_mutex_lock(lock);
    for (const prg_budget *b = budget; b; b = b->parent)
        left = prg_min(left, prg_excess(b->limit_bytes, b->used_bytes + b->held_back_bytes));
    pthread_mutex_unlock(lock);
    return left;
}

prg_status prg_require_memory(const prg_budget *budget, uint64_t bytes, const char *purpose,
                              prg_error *err)
{
    uint64_t missing = prg_excess(bytes, prg_budget_left(budget));
    return missing > 0 ? prg_fail_short_of_memory(budget, missing, purpose, err) : PRG_OK;
}

prg_status prg_fail_short_of_memory(const prg_budget *budget, uint64_t missing_bytes,
                                    const char *purpose, prg_error *err)
{
    uint64_t given = budget->cap->memory_bytes;
    /* Suggest a little more than is missing: with a larger --memory the job may start more threads,
     * and it sets memory aside for each. */
    uint64_t more = missing_bytes + missing_bytes / 16 + PRG_MIB / 2;
    uint64_t more_threads = prg_ceil_div(more, PRG_LEAST_BYTES_PER_THREAD);
    uint64_t least = given + more + more_threads * prg_thread_page_waste(budget->cap->page_bytes);
    return prg_fail(err, PRG_ERR_MEMORY, "%s needs more memory than %s; use --memory %s or more",
                    purpose, prg_size_text(given).text, prg_size_text(least).text);
}

prg_status prg_charge(prg_budget *budget, uint64_t bytes, prg_error *err)
{
    prg_memory_cap *cap = budget->cap;
    const prg_budget *root = budget;
    while (root->parent)
        root = root->parent;
    pthread_mutex_lock(&cap->lock);
    bool fits = bytes <= cap->bytes - root->used_bytes;
    for (prg_budget *b = budget; fits && b; b = b->parent)
        b->used_bytes += bytes;
    pthread_mutex_unlock(&cap->lock);
    if (fits)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_MEMORY, "the memory budget of %s is used up; raise --memory",
                    prg_size_text(cap->memory_bytes).text);
}

void prg_refund(prg_budget *budget, uint64_t bytes)
{
    pthread_mutex_lock(&budget->cap->lock);
    for (prg_budget *b = budget; b; b = b->parent)
        b->used_bytes -= bytes;
    pthread_mutex_unlock(&budget->cap->lock);
}

/* Sets the budget's allowance_bytes and extent_bytes, and updates held_back_bytes in it and in its
 * ancestors. Call it with cap->lock held. */
static void update_allowance(prg_budget *budget, uint64_t allowance_bytes, uint64_t extent_bytes)
{
    uint64_t unused_before = prg_excess(budget->allowance_bytes, budget->extent_bytes);
    budget->allowance_bytes = allowance_bytes;
    budget->extent_bytes = extent_bytes;
    for (prg_budget *b = budget; b; b = b->parent)
        b->held_back_bytes += prg_excess(allowance_bytes, extent_bytes) - unused_before;
}

void prg_budget_allow(prg_budget *budget, uint64_t bytes)
{
    pthread_mutex_lock(&budget->cap->lock);
    update_allowance(budget, bytes > 0 ? budget->extent_bytes + bytes : 0, budget->extent_bytes);
    pthread_mutex_unlock(&budget->cap->lock);
}

static uint64_t with_page_waste(const prg_budget *budget, uint64_t bytes)
{
    return bytes + (bytes >= PRG_MAPPED_FROM_BYTES ? prg_page_waste(budget->cap->page_bytes) : 0);
}

bool prg_allowance_take(prg_budget *budget, uint64_t bytes)
{
    bytes = with_page_waste(budget, bytes);
    pthread_mutex_lock(&budget->cap->lock);
    bool fits = budget->extent_bytes + bytes <= budget->allowance_bytes;
    if (fits)
        update_allowance(budget, budget->allowance_bytes, budget->extent_bytes + bytes);
    pthread_mutex_unlock(&budget->cap->lock);
    return fits;
}

void prg_allowance_return(prg_budget *budget, uint64_t bytes)
{
    bytes = with_page_waste(budget, bytes);
    pthread_mutex_lock(&budget->cap->lock);
    update_allowance(budget, budget->allowance_bytes, budget->extent_bytes - bytes);
    pthread_mutex_unlock(&budget->cap->lock);
}
