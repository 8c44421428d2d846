/* memory.h: the library's allocator, which charges each allocation to a budget.
 *
 * Large allocations come straight from mmap: they take no memory until touched, and return to the
 * kernel the moment they are freed. All calls are safe in any thread. */
#ifndef PRG_BASE_MEMORY_H
#define PRG_BASE_MEMORY_H

#include "base/budget.h"

/* Zeroed and aligned to a cache line. NULL on failure, with PRG_ERR_MEMORY in *err. */
void *prg_alloc(prg_budget *budget, size_t bytes, prg_error *err);
/* Sets `pointer` to the result of prg_alloc. If that is NULL, returns PRG_ERR_MEMORY from the
 * enclosing function. */
#define PRG_TRY_ALLOC(pointer, budget, bytes, err)                                                 \
    PRG_TRY(((pointer) = prg_alloc(budget, bytes, err)) ? PRG_OK : PRG_ERR_MEMORY)
/* Accepts NULL. */
void prg_free(void *block);
/* Makes room in an array, which may be NULL, for `count` items; it doubles as it grows.
 * Returns the array, perhaps moved, or NULL with the old one intact. */
void *prg_grow(prg_budget *budget, void *array, size_t count, size_t item_bytes, prg_error *err);
char *prg_copy_string(prg_budget *budget, const char *text, prg_error *err);

#endif
