#include "base/memory.h"

#include "job/job.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define MAPPED_FROM_BYTES (16 * PRG_KIB)
#define HUGE_PAGES_FROM_BYTES (4 * PRG_MIB)
#define MARGIN_BYTES (512 * PRG_KIB)

/* The address sanitizer guards blocks from the heap. A mapped one gets a fence after its end. */
#if defined(PRG_SANITIZED) && !defined(__SANITIZE_THREAD__)
#include <sanitizer/asan_interface.h>
#define FENCE_BYTES (4 * PRG_KIB)
#else
#define FENCE_BYTES 0
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)0)
#endif

/* Stands before every block. */
typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_job *job;
    size_t bytes;
} block_header;

static size_t footprint(size_t bytes)
{
    size_t step = bytes >= MAPPED_FROM_BYTES ? (size_t)sysconf(_SC_PAGESIZE) : PRG_LINE_BYTES;
    return prg_round_up(sizeof(block_header) + bytes, step);
}

static block_header *from_system(size_t bytes)
{
    void *start = NULL;
    size_t total = sizeof(block_header) + bytes;
    if (bytes < MAPPED_FROM_BYTES) {
        return posix_memalign(&start, PRG_LINE_BYTES, total) == 0 ? memset(start, 0, total) : NULL;
    }
    start = mmap(NULL, total + FENCE_BYTES, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    ASAN_POISON_MEMORY_REGION((uint8_t *)start + total, FENCE_BYTES);
    if (bytes >= HUGE_PAGES_FROM_BYTES)
        (void)madvise(start, footprint(bytes), MADV_HUGEPAGE); /* a wish; failure is harmless */
    return start;
}

void *prg_alloc(prg_job *job, size_t bytes, prg_error *err)
{
    bytes = prg_min(bytes, SIZE_MAX / 2); /* refused below, without overflow on the way */
    if (prg_charge(job, footprint(bytes), err) != PRG_OK)
        return NULL;

    block_header *header = prg_fault_fires(job, PRG_FAULT_ALLOCATE) ? NULL : from_system(bytes);
    if (!header) {
        prg_refund(job, footprint(bytes));
        prg_set_error(err, PRG_ERR_MEMORY,
                      "the system is out of memory, within the budget of %s; lower --memory",
                      prg_size_text(job->memory_bytes).text);
        return NULL;
    }
    header->job = job;
    header->bytes = bytes;
    return header + 1;
}

void prg_free(void *block)
{
    if (!block)
        return;
    block_header *header = (block_header *)block - 1;
    prg_job *job = header->job;
    size_t bytes = header->bytes;
    if (bytes < MAPPED_FROM_BYTES) {
        free(header);
    } else {
        ASAN_UNPOISON_MEMORY_REGION((uint8_t *)block + bytes, FENCE_BYTES);
        (void)munmap(header, sizeof *header + bytes + FENCE_BYTES);
    }
    prg_refund(job, footprint(bytes));
}

void *prg_grow(prg_job *job, void *array, size_t count, size_t item_bytes, prg_error *err)
{
    size_t old_bytes = array ? ((block_header *)array - 1)->bytes : 0;
    size_t bytes;
    if (__builtin_mul_overflow(count, item_bytes, &bytes))
        bytes = SIZE_MAX; /* which no budget grants */
    if (array && bytes <= old_bytes)
        return array;

    void *grown = prg_alloc(job, prg_max(bytes, 2 * old_bytes), err);
    if (grown && array) {
        memcpy(grown, array, old_bytes);
        prg_free(array);
    }
    return grown;
}

char *prg_copy_string(prg_job *job, const char *text, prg_error *err)
{
    size_t bytes = strlen(text) + 1;
    char *copy = prg_alloc(job, bytes, err);
    return copy ? memcpy(copy, text, bytes) : NULL;
}

prg_status prg_charge(prg_job *job, uint64_t bytes, prg_error *err)
{
    prg_budget *budget = &job->budget;
    uint64_t used = atomic_load(&budget->used_bytes);
    do {
        if (bytes > budget->limit_bytes - used)
            return prg_fail(err, PRG_ERR_MEMORY,
                            "the memory budget of %s is used up; raise --memory",
                            prg_size_text(job->memory_bytes).text);
    } while (!atomic_compare_exchange_weak(&budget->used_bytes, &used, used + bytes));
    return PRG_OK;
}

void prg_refund(prg_job *job, uint64_t bytes)
{
    atomic_fetch_sub(&job->budget.used_bytes, bytes);
}

/* The margin also covers the rounding of blocks to pages, of which each thread has its share. */
static uint64_t spoken_for(const prg_job *job)
{
    return job->budget.used_bytes + MARGIN_BYTES + job->threads * (MARGIN_BYTES / 4);
}

uint64_t prg_memory_free(const prg_job *job)
{
    return prg_excess(job->budget.limit_bytes, spoken_for(job) + prg_spill_promised_bytes(job));
}

prg_status prg_require_memory(const prg_job *job, uint64_t bytes, const char *purpose,
                              prg_error *err)
{
    if (prg_memory_free(job) >= bytes)
        return PRG_OK;
    uint64_t missing = prg_excess(spoken_for(job) + bytes, job->budget.limit_bytes);
    /* A larger budget may start more threads, each with its stack and margin. */
    uint64_t least = job->memory_bytes + missing + missing / 16 + PRG_MIB / 2;
    return prg_fail(err, PRG_ERR_MEMORY, "%s needs more memory than %s; use --memory %s or more",
                    purpose, prg_size_text(job->memory_bytes).text, prg_size_text(least).text);
}
