#include "base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

#define HUGE_PAGES_FROM_BYTES (4 * PRG_MIB)

/* AddressSanitizer detects overruns only on the heap, so under it an allocation from mmap is
 * followed by FENCE_BYTES of poisoned memory. */
#if defined(PRG_SANITIZED) && !defined(__SANITIZE_THREAD__)
#include <sanitizer/asan_interface.h>
#define FENCE_BYTES (4 * PRG_KIB)
#else
#define FENCE_BYTES 0
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)0)
#endif

/* Stored just before the bytes that prg_alloc returns. */
typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_budget *budget;
    size_t bytes;
} block_header;

static size_t footprint(const prg_budget *budget, size_t bytes)
{
    size_t step = bytes >= PRG_MAPPED_FROM_BYTES ? budget->cap->page_bytes : PRG_LINE_BYTES;
    return prg_round_up(sizeof(block_header) + bytes, step);
}

static block_header *from_system(size_t bytes)
{
    void *start = NULL;
    size_t total = sizeof(block_header) + bytes;
    if (bytes < PRG_MAPPED_FROM_BYTES) {
        return posix_memalign(&start, PRG_LINE_BYTES, total) == 0 ? memset(start, 0, total) : NULL;
    }
    start = mmap(NULL, total + FENCE_BYTES, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    ASAN_POISON_MEMORY_REGION((uint8_t *)start + total, FENCE_BYTES);
    if (bytes >= HUGE_PAGES_FROM_BYTES)
        (void)madvise(start, total, MADV_HUGEPAGE); /* only a hint */
    return start;
}

void *prg_alloc(prg_budget *budget, size_t bytes, prg_error *err)
{
    /* Avoids overflow in footprint(). A size that is clamped here still exceeds any budget. */
    bytes = prg_min(bytes, SIZE_MAX / 2);
    if (prg_charge(budget, footprint(budget, bytes), err) != PRG_OK)
        return NULL;

    block_header *header =
        prg_fault_fires(budget->cap->interrupts, PRG_FAULT_ALLOCATE) ? NULL : from_system(bytes);
    if (!header) {
        prg_refund(budget, footprint(budget, bytes));
        prg_set_error(err, PRG_ERR_MEMORY,
                      "the system is out of memory, within the budget of %s; lower --memory",
                      prg_size_text(budget->cap->memory_bytes).text);
        return NULL;
    }
    header->budget = budget;
    header->bytes = bytes;
    return header + 1;
}

void prg_free(void *block)
{
    if (!block)
        return;
    block_header *header = (block_header *)block - 1;
    prg_budget *budget = header->budget;
    size_t bytes = header->bytes;
    if (bytes < PRG_MAPPED_FROM_BYTES) {
        free(header);
    } else {
        ASAN_UNPOISON_MEMORY_REGION((uint8_t *)block + bytes, FENCE_BYTES);
        (void)munmap(header, sizeof *header + bytes + FENCE_BYTES);
    }
    prg_refund(budget, footprint(budget, bytes));
}

void *prg_grow(prg_budget *budget, void *array, size_t count, size_t item_bytes, prg_error *err)
{
    size_t old_bytes = array ? ((block_header *)array - 1)->bytes : 0;
    size_t bytes;
    if (__builtin_mul_overflow(count, item_bytes, &bytes))
        bytes = SIZE_MAX; /* so that prg_alloc fails */
    if (array && bytes <= old_bytes)
        return array;

    void *grown = prg_alloc(budget, prg_max(bytes, 2 * old_bytes), err);
    if (grown && array) {
        memcpy(grown, array, old_bytes);
        prg_free(array);
    }
    return grown;
}

char *prg_copy_string(prg_budget *budget, const char *text, prg_error *err)
{
    size_t bytes = strlen(text) + 1;
    char *copy = prg_alloc(budget, bytes, err);
    return copy ? memcpy(copy, text, bytes) : NULL;
}
