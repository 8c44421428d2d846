/* memory.h: the budget, and the one way to get memory from it.
 *
 * Each stage of work asks prg_memory_free what it may plan on, divides that up, and allocates.
 * An allocation past the budget fails, so a mistake in a plan is an error and never an overrun.
 * Large blocks come straight from the kernel: they take no memory until touched, and go back the
 * moment they are freed. All calls are safe in any thread. */
#ifndef PRG_BASE_MEMORY_H
#define PRG_BASE_MEMORY_H

#include "base/error.h"

#include <prgraph/job.h>

#include <stdatomic.h>

typedef struct {
    uint64_t limit_bytes;
    _Atomic uint64_t used_bytes;
} prg_budget;

/* Zeroed and aligned to a cache line. NULL on failure, with PRG_ERR_MEMORY in *err. */
void *prg_alloc(prg_job *job, size_t bytes, prg_error *err);
/* Accepts NULL. */
void prg_free(void *block);
/* Makes room in an array, which may be NULL, for `count` items; it doubles as it grows.
 * Returns the array, perhaps moved, or NULL with the old one intact. */
void *prg_grow(prg_job *job, void *array, size_t count, size_t item_bytes, prg_error *err);
char *prg_copy_string(prg_job *job, const char *text, prg_error *err);

/* For memory that is not allocated here: mapped windows, and what a library takes itself. */
prg_status prg_charge(prg_job *job, uint64_t bytes, prg_error *err);
void prg_refund(prg_job *job, uint64_t bytes);

/* What a stage may plan on: the budget less what is in use, what is promised to spill.h, and a
 * margin for small allocations. */
uint64_t prg_memory_free(const prg_job *job);
/* Fails unless that is at least `bytes`. The message reads "PURPOSE needs ...", and names the
 * least --memory that would do. */
prg_status prg_require_memory(const prg_job *job, uint64_t bytes, const char *purpose,
                              prg_error *err);

#endif
