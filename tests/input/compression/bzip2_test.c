/* The bzip2 decoder, against the bzip2 program. */
#include "input/chunker.h"
#include "input/compression/bzip2_segment.h"
#include "support/programs.h"

SCRATCH_SUITE(bzip2);

typedef struct {
    char *bytes;
    size_t capacity;
    size_t length;
} content;

/* Chunks are cut in order, so this is the place to collect them. */
static prg_status collect(void *context, unsigned worker, prg_chunk *chunk, prg_error *error)
{
    (void)worker;
    (void)error;
    content *got = context;
    if (got->length + chunk->length <= got->capacity)
        memcpy(got->bytes + got->length, chunk->bytes, chunk->length);
    got->length += chunk->length;
    return PRG_OK;
}

static prg_status ignore(void *context, unsigned worker, prg_chunk *chunk, prg_error *error)
{
    (void)context;
    (void)worker;
    (void)chunk;
    (void)error;
    return PRG_OK;
}

static prg_status decode(const char *path, unsigned threads, size_t chunk_bytes, content *got)
{
    prg_job *job = test_job(256, threads);
    job->tuning.chunk_bytes = chunk_bytes;
    prg_source *source;
    ASSERT_OK(prg_source_open(job, &job->budget, path, &source, &err));
    prg_chunk_plan plan = {.cut = collect,
                           .parse = ignore,
                           .context = got,
                           .workers = threads,
                           .max_record_bytes = 256 * PRG_KIB};
    got->length = 0;
    prg_status status = prg_read_chunks(job, source, &plan, &err);
    prg_source_close(source);
    end_job(job);
    return status;
}

static void assert_decodes(const char *path, const char *expected, size_t length)
{
    content got = {test_alloc(length + 1), length, 0};
    for (unsigned threads = 1; threads <= 4; threads += 3) {
        ASSERT_OK(decode(path, threads, threads == 1 ? 0 : 1021, &got));
        cr_assert_eq(got.length, length);
        cr_assert(memcmp(got.bytes, expected, length) == 0, "%s on %u threads", path, threads);
    }
}

static void assert_round_trip(const char *bytes, size_t length, int level)
{
    write_bytes("plain", bytes, length);
    run_ok("bzip2 -%d < plain > packed", level);
    assert_decodes("packed", bytes, length);
}

/* Runs of random bytes below `values`, each shorter than `longest_run`. */
static char *random_runs(size_t length, unsigned values, unsigned longest_run)
{
    uint64_t random = length + values;
    char *bytes = test_alloc(length);
    for (size_t at = 0; at < length;) {
        size_t run = prg_min(1 + random_below(&random, longest_run), length - at);
        memset(bytes + at, (int)random_below(&random, values), run);
        at += run;
    }
    return bytes;
}

Test(bzip2, short_texts)
{
    const char *texts[] = {"", "a", "aaa", "aaaa", "aaaaa", "abbbb", "aaaabbbbcccc", "abab"};
    for (size_t i = 0; i < PRG_COUNT_OF(texts); i++)
        assert_round_trip(texts[i], strlen(texts[i]), 9);
}

Test(bzip2, full_block_that_does_not_compress)
{
    assert_round_trip(random_runs(950000, 256, 1), 950000, 9);
}

Test(bzip2, many_blocks_in_one_stream)
{
    assert_round_trip(random_runs(1500000, 7, 6), 1500000, 1);
}

Test(bzip2, long_runs)
{
    assert_round_trip(random_runs(2000000, 256, 700), 2000000, 1);
    assert_round_trip(test_alloc(3000000), 3000000, 1);
}

/* Equal rotations make several cycles of rows, where there is otherwise one. */
Test(bzip2, periodic_text)
{
    enum { PERIOD = 1500, LENGTH = 20 * PERIOD };
    char *bytes = random_runs(LENGTH, 200, 1);
    for (size_t at = PERIOD; at < LENGTH; at++)
        bytes[at] = bytes[at - PERIOD];
    assert_round_trip(bytes, LENGTH, 9);
}

Test(bzip2, many_streams_and_empty_ones)
{
    run_ok("for part in '' one '' '' two three ''; do printf %%s \"$part\" | bzip2; done > packed");
    assert_decodes("packed", "onetwothree", 11);
}

/* A block lists the bytes that it uses as a bitmap. With these bytes, the bitmap holds a false
 * block mark. */
Test(bzip2, false_mark_in_every_block)
{
    const char used[] = "!#$'*-.13679;<?p\x90\xF0";
    enum { LENGTH = 450000, USED = sizeof used - 1 };
    char *bytes = test_alloc(LENGTH);
    uint64_t random = 1;
    for (size_t at = 0, pick = 0; at < LENGTH; at++) {
        pick = (pick + 1 + random_below(&random, USED - 1)) % USED;
        bytes[at] = used[pick];
    }
    assert_round_trip(bytes, LENGTH, 1);

    /* The bitmap begins 137 bits into the file. */
    uint64_t bitmap = __builtin_bswap64(prg_load64(read_file("packed", NULL) + 17)) << 1;
    cr_assert_eq(bitmap >> 16, UINT64_C(0x314159265359));
}

Test(bzip2, every_cut_is_an_error)
{
    run_ok("seq 40 | bzip2 > first && seq 30 | bzip2 | cat first - > packed");
    size_t first_bytes;
    size_t bytes;
    read_file("first", &first_bytes);
    const char *packed = read_file("packed", &bytes);
    content got = {0};
    for (size_t cut = 10; cut < bytes; cut++) {
        if (cut == first_bytes)
            continue;
        write_bytes("cut", packed, cut);
        bool in_header = cut > first_bytes && cut < first_bytes + 4;
        ASSERT_FAILS(decode("cut", 2, 0, &got), PRG_ERR_INPUT,
                     in_header ? "followed by other bytes" : "is cut off");
    }
}

Test(bzip2, trailing_bytes_are_an_error_where_they_begin)
{
    run_ok("seq 40 | bzip2 > first");
    size_t bytes;
    read_file("first", &bytes);
    const char *message = test_format("offset %zu: the bzip2 archive is followed by other", bytes);
    const char *tails[] = {"echo more", "echo more; cat first first", "seq 300000"};
    for (size_t i = 0; i < PRG_COUNT_OF(tails); i++) {
        run_ok("(cat first; %s) > packed", tails[i]);
        content got = {0};
        ASSERT_FAILS(decode("packed", 2, 0, &got), PRG_ERR_INPUT, message);
    }
}

/* Randomising leaves the first few hundred bytes alone, so here it only sets the flag. */
Test(bzip2, a_randomised_block_is_not_called_corrupt)
{
    run_ok("seq 40 > plain && bzip2 < plain > packed");
    size_t bytes;
    uint8_t *packed = (uint8_t *)read_file("packed", &bytes);
    packed[14] |= 0x80;
    write_bytes("packed", packed, bytes);
    run_ok("bzip2 -dc packed | cmp - plain");
    ASSERT_FAILS(decode("packed", 2, 0, &(content){0}), PRG_ERR_INPUT, "decompress it into a pipe");
}

Test(bzip2, a_stream_that_ends_just_as_a_segment_is_full_does_not_end_the_file)
{
    /* The second segment begins with the last byte of the first block's mark. */
    enum { FULL_AT = 9 + PRG_BZIP2_SEGMENT_BYTES, EMPTY_STREAM_BYTES = 14 };
    run_ok("for ((n = 1; ; n++)); do seq $n | bzip2 > first;"
           " (((%d - $(wc -c < first)) %% %d)) || break; done; : | bzip2 > none;"
           " for i in {1..17}; do cat none none > twice; mv twice none; done;"
           " { cat first; head -c $((%d - $(wc -c < first))) none; cat first; } > packed",
           FULL_AT, EMPTY_STREAM_BYTES, FULL_AT);
    ASSERT_FAILS(decode("packed", 2, 0, &(content){0}), PRG_ERR_INPUT, "decompress it into a pipe");
}

/* A few bits do not matter, such as those of a code that is never used. */
Test(bzip2, no_flipped_bit_changes_the_content_unnoticed)
{
    run_ok("seq 70 > plain && bzip2 < plain > packed");
    size_t length;
    size_t bytes;
    const char *plain = read_file("plain", &length);
    uint8_t *packed = (uint8_t *)read_file("packed", &bytes);
    content got = {test_alloc(length), length, 0};
    size_t refused = 0;
    for (size_t bit = 80; bit < 8 * bytes; bit++) {
        packed[bit / 8] ^= 1U << bit % 8;
        write_bytes("flipped", packed, bytes);
        packed[bit / 8] ^= 1U << bit % 8;
        prg_status status = decode("flipped", 1, 0, &got);
        refused += status == PRG_ERR_INPUT;
        if (status != PRG_ERR_INPUT &&
            (status != PRG_OK || got.length != length || memcmp(got.bytes, plain, length) != 0))
            cr_assert_fail("bit %zu gave status %d", bit, status);
    }
    cr_assert_gt(refused, 6 * (bytes - 10));
}

Test(bzip2, damage_is_placed_alike_on_any_threads)
{
    write_bytes("plain", random_runs(900000, 50, 2), 900000);
    run_ok("bzip2 -1 < plain > packed");
    size_t bytes;
    char *packed = read_file("packed", &bytes);
    packed[bytes / 2] ^= 4;
    write_bytes("packed", packed, bytes);
    content got = {0};
    ASSERT_FAILS(decode("packed", 1, 0, &got), PRG_ERR_INPUT, "is corrupt");
    const char *message = test_format("%s", err.message);
    ASSERT_FAILS(decode("packed", 4, 0, &got), PRG_ERR_INPUT, message);
}
