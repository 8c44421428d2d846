#include "base/io/tape.h"
#include "support/inject.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>

SCRATCH_SUITE(extent);
SCRATCH_SUITE(tape);

static prg_extent reserve(prg_job *job, uint64_t bytes, prg_placement placement)
{
    prg_extent extent;
    if (prg_extent_reserve(&job->spill, &job->budget, bytes, placement, &extent, &err) != PRG_OK)
        cr_assert_fail("%s", err.message);
    return extent;
}

Test(extent, stays_in_memory_as_far_as_promised)
{
    prg_job *job = test_job(32, 1);
    uint64_t free_bytes = prg_budget_left(&job->budget);
    prg_budget_allow(&job->budget, 3 * PRG_MIB);
    cr_assert_eq(prg_budget_left(&job->budget), free_bytes - 3 * PRG_MIB);

    prg_extent first = reserve(job, 2 * PRG_MIB, PRG_ANYWHERE);
    cr_assert_geq(prg_budget_left(&job->budget), free_bytes - 3 * PRG_MIB);
    prg_extent second = reserve(job, 2 * PRG_MIB, PRG_ANYWHERE);
    cr_assert(first.memory && !second.memory);
    prg_extent_release(&first);
    prg_extent_release(&second);
    cr_assert_eq(job->budget.held_back_bytes, 3 * PRG_MIB);

    first = reserve(job, 1, PRG_ON_DISK);
    prg_budget_allow(&job->budget, 0);
    second = reserve(job, 1, PRG_IN_MEMORY);
    cr_assert(!first.memory && second.memory);
    prg_extent_release(&first);
    prg_extent_release(&second);
    end_job(job);
}

Test(extent, the_spare_share_leaves_the_working_memory)
{
    for (unsigned mib = 20; mib < 10000; mib *= 3) {
        prg_job *job = test_job(mib, 2);
        prg_set_sort_allowance(job, &job->budget, 10 * PRG_MIB);
        cr_assert_gt(job->budget.held_back_bytes, 0);
        cr_assert_geq(prg_budget_left(&job->budget), 10 * PRG_MIB);
        prg_set_sort_allowance(job, &job->budget, mib * PRG_MIB);
        cr_assert_eq(job->budget.held_back_bytes, 0);
        end_job(job);
    }
}

enum { EXTENTS = 300, MOST_BYTES = 9000 };

typedef struct {
    prg_job *job;
    const uint8_t *data;
    prg_extent extents[EXTENTS];
} shelf;

/* Checks what the slot holds, and puts a new extent in its place. */
static prg_status renew(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    shelf *all = context;
    prg_extent *extent = &all->extents[index];
    const uint8_t *own = all->data + index;
    uint8_t copy[MOST_BYTES];
    if (extent->spill) {
        PRG_TRY(prg_extent_read(extent, 0, copy, extent->bytes, e));
        if (memcmp(copy, own, extent->bytes) != 0)
            return prg_fail(e, PRG_ERR_CORRUPT, "extent %zu was overwritten", (size_t)index);
    }
    uint64_t random = index + extent->bytes;
    size_t bytes = random_below(&random, MOST_BYTES);
    prg_extent_release(extent);
    PRG_TRY(
        prg_extent_reserve(&all->job->spill, &all->job->budget, bytes, PRG_ANYWHERE, extent, e));
    PRG_TRY(prg_extent_write(extent, bytes / 2, own + bytes / 2, bytes - bytes / 2, e));
    return prg_extent_write(extent, 0, own, bytes / 2, e);
}

static void share_files(unsigned lacking)
{
    shelf all = {.job = test_job(64, 4), .data = patterned(EXTENTS + MOST_BYTES)};
    inject(all.job, lacking, 0, 0);
    cr_assert_eq(setrlimit(RLIMIT_NOFILE, &(struct rlimit){64, 64}), 0);
    prg_budget_allow(&all.job->budget, EXTENTS * MOST_BYTES / 8);
    ASSERT_OK(prg_spill_beside(&all.job->spill, "graph", &err));
    for (int round = 0; round < 4; round++)
        ASSERT_OK(prg_parallel_for(&all.job->pool, 4, EXTENTS, renew, &all, &err));
    cr_assert_str_eq(list_directory("."), "");
    for (size_t e = 0; e < EXTENTS; e++)
        prg_extent_release(&all.extents[e]);
    end_job(all.job);
}

Test(extent, many_share_a_few_files_across_threads_without_overlapping)
{
    share_files(0);
    share_files(FAULT(NO_HOLES));
}

static uint64_t length_of_files(const prg_job *job)
{
    uint64_t bytes = 0;
    struct stat status;
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        if (job->spill.files[f].io && fstat(job->spill.files[f].fd, &status) == 0)
            bytes += (uint64_t)status.st_size;
    return bytes;
}

static prg_extent written(prg_job *job, size_t bytes)
{
    prg_extent extent = reserve(job, bytes, PRG_ON_DISK);
    ASSERT_OK(prg_extent_write(&extent, 0, test_alloc(bytes), bytes, &err));
    return extent;
}

Test(extent, without_holes_released_space_is_joined_used_again_and_given_back)
{
    enum { ROW = PRG_SPILL_FILES, BYTES = 8192 };
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(NO_HOLES), 0, 0);
    prg_extent rows[4][ROW]; /* each row has an extent in each file */
    for (size_t e = 0; e < 4 * ROW; e++)
        rows[e / ROW][e % ROW] = written(job, BYTES);
    for (size_t f = 0; f < ROW; f++) {
        prg_extent_release(&rows[0][f]);
        prg_extent_release(&rows[2][f]);
        prg_extent_release(&rows[1][f]);
    }
    for (size_t f = 0; f < ROW; f++)
        rows[0][f] = written(job, 3 * BYTES);
    cr_assert_eq(length_of_files(job), 4 * ROW * BYTES);

    for (size_t f = 0; f < ROW; f++)
        prg_extent_release(&rows[3][f]);
    cr_assert_eq(length_of_files(job), 3 * ROW * BYTES);
    for (size_t f = 0; f < ROW; f++)
        prg_extent_release(&rows[0][f]);
    cr_assert_eq(length_of_files(job), 0);
    end_job(job);
}

/* Enough extents to overflow the lists of gaps. Each bears its slot's number at both ends. */
Test(extent, none_is_overwritten_or_cut_off_where_holes_come_and_go)
{
    enum { SLOTS = 6 * PRG_SPILL_FILES * PRG_MAX_GAPS };
    prg_job *job = test_job(32, 1);
    injection *faults = inject(job, 0, 0, 0);
    prg_extent *slots = test_alloc(SLOTS * sizeof *slots);
    uint64_t random = 1;
    for (unsigned round = 0; round < 8; round++) {
        for (uint64_t s = 0; s < SLOTS; s++) {
            if (slots[s].spill)
                continue;
            slots[s] = reserve(job, 16 + random_below(&random, 12000), PRG_ON_DISK);
            if (prg_extent_write(&slots[s], 0, &s, 8, &err) != PRG_OK ||
                prg_extent_write(&slots[s], slots[s].bytes - 8, &s, 8, &err) != PRG_OK)
                cr_assert_fail("%s", err.message);
        }
        for (uint64_t s = 0, ends[2]; s < SLOTS; s++) {
            if (prg_extent_read(&slots[s], 0, &ends[0], 8, &err) != PRG_OK ||
                prg_extent_read(&slots[s], slots[s].bytes - 8, &ends[1], 8, &err) != PRG_OK ||
                ends[0] != s || ends[1] != s)
                cr_assert_fail("extent %zu was damaged in round %u", (size_t)s, round);
            faults->always = random_below(&random, 16) ? FAULT(NO_HOLES) : 0;
            if (round == 7 || random_below(&random, 2))
                prg_extent_release(&slots[s]);
        }
    }
    end_job(job);
}

Test(extent, offsets_have_64_bits_and_only_written_bytes_count_as_spilled)
{
    prg_job *job = test_job(32, 1);
    prg_extent extent = reserve(job, 5000 * PRG_MIB, PRG_ON_DISK);
    char text[5];
    ASSERT_OK(prg_extent_write(&extent, 0, "near", 5, &err));
    ASSERT_OK(prg_extent_write(&extent, 4096 * PRG_MIB, "away", 5, &err));
    ASSERT_OK(prg_extent_read(&extent, 0, text, 5, &err));
    cr_assert_str_eq(text, "near");
    ASSERT_OK(prg_extent_read(&extent, 4096 * PRG_MIB, text, 5, &err));
    cr_assert_str_eq(text, "away");
    cr_assert_eq(prg_job_spilled_bytes(job), 10);
    prg_extent_release(&extent);
    end_job(job);
}

static void assert_spills_to(const char *chosen, const char *graph_path, const char *expected)
{
    prg_job_options options = {.size = sizeof options, .temp_dir = chosen};
    prg_job *job;
    ASSERT_OK(prg_job_create(&options, &job, &err));
    ASSERT_OK(prg_spill_beside(&job->spill, graph_path, &err));
    prg_extent extent = reserve(job, 1, PRG_ON_DISK);
    cr_assert_str_eq(job->spill.files[extent.file].name,
                     test_format("a temporary file in %s", expected));
    prg_extent_release(&extent);
    end_job(job);
}

Test(extent, goes_where_chosen_else_beside_the_graph_else_to_tmpdir)
{
    cr_assert(mkdir("chosen", 0700) == 0 && mkdir("home", 0700) == 0 && mkdir("tmp", 0700) == 0);
    setenv("TMPDIR", "tmp", 1);
    assert_spills_to("chosen", "home/graph", "chosen");
    assert_spills_to(NULL, "home/graph", "home");
    assert_spills_to(NULL, "absent/graph", "tmp");
}

/* A random size up to a few buffers, with small sizes as likely as large ones. */
static size_t random_piece(uint64_t *random, size_t left)
{
    size_t limit = (size_t)1 << random_below(random, 19);
    return prg_min(random_below(random, limit + 1), left);
}

static prg_status write_and_read_twice(prg_tape *tape, uint64_t random, const uint8_t *data,
                                       size_t bytes)
{
    for (size_t at = 0, piece; at < bytes; at += piece) {
        piece = random_piece(&random, bytes - at);
        PRG_TRY(prg_tape_write(tape, data + at, piece, &err));
    }
    static uint8_t copy[1 << 18];
    for (prg_tape_use use = PRG_TAPE_KEEP; use <= PRG_TAPE_CONSUME; use++) {
        PRG_TRY(prg_tape_rewind(tape, use, &err));
        for (size_t at = 0, piece; at < bytes; at += piece) {
            piece = random_piece(&random, bytes - at);
            PRG_TRY(prg_tape_read(tape, copy, piece, &err));
            if (memcmp(copy, data + at, piece) != 0 || prg_tape_left(tape) != bytes - at - piece)
                cr_assert_fail("wrong at %zu of %zu bytes", at, bytes);
        }
    }
    return PRG_OK;
}

static prg_status use_tape(prg_job *job, uint64_t seed, const uint8_t *data, size_t bytes)
{
    prg_tape *tape;
    PRG_TRY(prg_tape_create(&job->spill, &job->budget, &tape, &err));
    prg_status status = write_and_read_twice(tape, seed, data, bytes);
    prg_tape_destroy(tape);
    return status;
}

Test(tape, gives_back_what_was_written_from_memory_disk_or_both)
{
    static const size_t sizes[] = {0, 1, 65535, 65536, 65537, 131072, 1000001, 2 * PRG_MIB};
    const uint8_t *data = patterned(2 * PRG_MIB);
    for (uint64_t seed = 0; seed < 6 * PRG_COUNT_OF(sizes); seed++) {
        size_t bytes = sizes[seed / 6];
        prg_job *job = test_job(32, 1);
        uint64_t allowed[] = {0, bytes / 2, 8 * PRG_MIB};
        prg_budget_allow(&job->budget, allowed[seed % 3]);
        ASSERT_OK(use_tape(job, seed, data, bytes));
        cr_assert_eq(prg_job_spilled_bytes(job) == 0, seed % 3 == 2 || bytes < 65536);
        end_job(job);
    }
}

Test(tape, consuming_gives_memory_back_on_the_way)
{
    prg_job *job = test_job(32, 1);
    prg_budget_allow(&job->budget, 8 * PRG_MIB);
    uint8_t *data = test_alloc(2 * PRG_MIB);
    prg_tape *tape;
    ASSERT_OK(prg_tape_create(&job->spill, &job->budget, &tape, &err));
    for (int i = 0; i < 64; i++)
        ASSERT_OK(prg_tape_write(tape, data, 64 * PRG_KIB, &err));
    ASSERT_OK(prg_tape_rewind(tape, PRG_TAPE_CONSUME, &err));
    cr_assert_geq(job->budget.used_bytes, 4 * PRG_MIB);
    ASSERT_OK(prg_tape_read(tape, data, 2 * PRG_MIB, &err));
    cr_assert_lt(job->budget.used_bytes, 3 * PRG_MIB);
    prg_tape_destroy(tape);
    end_job(job);
}

Test(tape, every_fault_is_reported_and_leaks_nothing)
{
    enum { BYTES = 600000 };
    const uint8_t *data = patterned(BYTES);
    unsigned nth = 0;
    for (bool fired = true; fired; nth++) {
        prg_job *job = test_job(32, 1);
        prg_budget_allow(&job->budget, BYTES / 2);
        const injection *faults =
            inject(job, 0, FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(READ) | FAULT(WRITE), nth);
        prg_status status = use_tape(job, 1, data, BYTES);
        fired = has_fired(faults);
        cr_assert_eq(status != PRG_OK, fired, "fault %u", nth);
        cr_assert_eq(job->budget.held_back_bytes, BYTES / 2);
        end_job(job);
    }
    cr_assert_gt(nth, 10);
}
