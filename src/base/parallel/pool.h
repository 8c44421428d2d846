/* pool.h: a pool of worker threads, and parallel loops on it.
 *
 * The threads start on first use and last as long as the pool. The calling thread is worker 0.
 * Calls do not nest: a task must not start more tasks. */
#ifndef PRG_BASE_PARALLEL_POOL_H
#define PRG_BASE_PARALLEL_POOL_H

#include "base/interrupts.h"

#include <pthread.h>

#define PRG_MAX_THREADS 256
/* The memory that the job sets aside for each thread's stack. Keep large buffers off the stack. */
#define PRG_STACK_IN_USE_BYTES (192 * PRG_KIB)

typedef struct prg_pool prg_pool;

/* A task: one iteration of a parallel loop. `worker` is below prg_parallel_for's `workers`, and no
 * two tasks have the same `worker` at once, so it can index per-thread state. */
typedef prg_status prg_task_fn(void *context, unsigned worker, uint64_t index, prg_error *err);

/* Runs task for each index below count, on at most `workers` threads (0 counts as 1). Tasks start
 * in order of index, and none starts after a failure. If several fail, the error of the lowest
 * index is reported, so the message does not depend on timing. */
prg_status prg_parallel_for(prg_pool *pool, unsigned workers, uint64_t count, prg_task_fn *task,
                            void *context, prg_error *err);

/* Within a task: waits until all tasks of a lower index have returned, so that results can be
 * written in order. Fails if one of them failed; return that status, and the loop reports the
 * earlier task's error. */
prg_status prg_await_turn(prg_pool *pool, uint64_t index, prg_error *err);

/* Within a task: starts no further task, as if the loop's count had been reached. */
void prg_end_loop(prg_pool *pool);

typedef struct {
    prg_pool *pool;
    pthread_t thread;
    uint64_t rounds_before; /* the pool's `round` when this thread was started */
    uint64_t running;       /* the index of its current task; UINT64_MAX if idle */
} prg_worker;

struct prg_pool {
    unsigned threads;
    const prg_interrupts *interrupts;
    pthread_mutex_t lock;
    pthread_cond_t round_began;
    pthread_cond_t task_ended;
    prg_worker workers[PRG_MAX_THREADS];
    unsigned started; /* threads running, worker 0 included */
    bool stopping;
    _Atomic uint64_t round; /* counts the loops that woke the workers */
    double loop_seconds;    /* spent in prg_parallel_for so far; all other time is serial */

    /* The current loop. */

    prg_task_fn *task;
    void *context;
    unsigned invited; /* only workers below this number take its tasks */
    uint64_t count;
    uint64_t next;
    _Atomic unsigned busy; /* tasks under way */
    uint64_t failed_index;
    prg_error failure;
};

void prg_pool_init(prg_pool *pool, unsigned threads, const prg_interrupts *interrupts);
void prg_pool_stop(prg_pool *pool);

#endif
