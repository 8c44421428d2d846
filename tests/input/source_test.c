#include "input/recorder.h"

#include "input/source.h"
#include "support/inject.h"
#include "support/programs.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>

SCRATCH_SUITE(source);

static const char *const codecs[] = {"gzip", "bzip2", "xz", "zstd"};

/* Longer than PRG_HEAD_BYTES. */
static void write_edges(const char *path)
{
    FILE *out = fopen(path, "w");
    uint64_t state = 3;
    for (int line = 0; line < 24000; line++)
        (void)fprintf(out, "%d %d\n", 100000 + line, (int)random_below(&state, 1000000));
    (void)fclose(out);
}

static prg_status read_whole(prg_job *job, const char *path, char *content, size_t *length)
{
    prg_source *source;
    PRG_TRY(prg_source_open(job, &job->budget, path, &source, &err));
    prg_head head;
    prg_status status = prg_source_peek(source, &head, &err);
    prg_source_suspend(source);
    size_t got = 1;
    for (*length = 0; status == PRG_OK && got > 0 && *length < PRG_MIB; *length += got)
        status = prg_source_read(source, content + *length, 4099, &got, &err);
    prg_source_close(source);
    return status;
}

static void assert_content(prg_job *job, const char *path, const char *expected_path)
{
    size_t expected_length;
    char *expected = read_file(expected_path, &expected_length);
    char *content = test_alloc(2 * PRG_MIB);
    size_t length = 0;
    ASSERT_OK(read_whole(job, path, content, &length));
    cr_assert(length == expected_length && memcmp(content, expected, length) == 0, "%s", path);
}

Test(source, concatenated_streams_from_files_and_pipes)
{
    write_edges("plain");
    (void)run_ok("head -c 100001 plain > one; tail -c +100002 plain > two; : > none; mkfifo pipe");
    prg_job *job = test_job(64, 2);
    for (size_t i = 0; i <= PRG_COUNT_OF(codecs); i++) {
        const char *pack = i < PRG_COUNT_OF(codecs) ? test_format("%s -1 -c", codecs[i]) : "cat";
        (void)run_ok("for part in none one none two; do %s $part; done > packed", pack);
        /* Small reads put every header and trailer across two of them. */
        for (size_t step = 0; step <= 14; step += 7) {
            job->tuning.chunk_bytes = step;
            assert_content(job, "packed", "plain");
        }
        job->tuning.chunk_bytes = 0;
        running_command writer = start_command("cat packed > pipe");
        assert_content(job, "pipe", "plain");
        cr_assert_eq(finish_command(writer).status, 0);
    }
    end_job(job);
}

Test(source, skippable_frames_and_padding)
{
    write_text("plain", "1 2\n1 2\n");
    (void)run_ok("skip() { printf '\\x5A\\x2A\\x4D\\x18\\3\\0\\0\\0abc'; };"
                 "{ skip; echo 1 2 | zstd; skip; echo 1 2 | zstd; skip; } > z;"
                 "for i in 1 2; do echo 1 2 | xz; head -c 8 /dev/zero; done > x");
    prg_job *job = test_job(64, 1);
    assert_content(job, "z", "plain");
    assert_content(job, "x", "plain");
    end_job(job);
    ASSERT_READS("g", "BZh9 BZh1\n", NULL, "BZh9>BZh1");
}

/* The longest padding is more than a segment of the bzip2 decoder holds. */
static const unsigned paddings[] = {1, 3, 512, 10240, 3000000};

Test(source, zeros_may_end_any_archive)
{
    write_edges("plain");
    run_ok("mkfifo pipe");
    prg_job *job = test_job(64, 2);
    for (size_t i = 0; i < PRG_COUNT_OF(codecs); i++) {
        run_ok("{ head -n 9 plain | %s; tail -n +10 plain | %s -1; } > whole", codecs[i],
               codecs[i]);
        for (size_t p = 0; p < PRG_COUNT_OF(paddings); p++) {
            run_ok("head -c %u /dev/zero | cat whole - > padded", paddings[p]);
            job->tuning.chunk_bytes = p < 3 ? 7 : 0;
            assert_content(job, "padded", "plain");
        }
        running_command writer = start_command("cat padded > pipe");
        assert_content(job, "pipe", "plain");
        cr_assert_eq(finish_command(writer).status, 0);
    }
    end_job(job);
}

Test(source, zeros_hide_neither_later_data_nor_a_cut)
{
    write_edges("plain");
    prg_job *job = test_job(64, 2);
    recording got;
    for (size_t i = 0; i < PRG_COUNT_OF(codecs); i++) {
        run_ok("%s -1 < plain > whole", codecs[i]);
        for (size_t p = 0; p < PRG_COUNT_OF(paddings); p++) {
            run_ok("head -c %u /dev/zero > zeros; echo | cat whole zeros - > text;"
                   "cat whole zeros whole > stream; head -c -30 whole | cat - zeros > cut",
                   paddings[p]);
            ASSERT_FAILS(record_file(job, "text", NULL, &got), PRG_ERR_INPUT, "is followed by");
            if (strcmp(codecs[i], "xz") != 0)
                ASSERT_FAILS(record_file(job, "stream", NULL, &got), PRG_ERR_INPUT, "followed by");
            ASSERT_FAILS(record_file(job, "cut", NULL, &got), PRG_ERR_INPUT, " archive ");
        }
    }
    end_job(job);
}

/* bgzip writes the extra field. The header's own checksum is rare. */
Test(source, every_optional_field_of_a_gzip_header)
{
    write_text("plain", "1 2\n1 2\n");
    (void)run_ok(
        "printf '\\x1F\\x8B\\x08\\x1E\\0\\0\\0\\0\\0\\3\\6\\0BC\\2\\0xyname\\0remark\\0' > h;"
        "gzip < h | tail -c 8 > crc; echo 1 2 | gzip | tail -c +11 > body;"
        "for i in 1 2; do cat h; head -c 2 crc; cat body; done > g; gzip -t < g");
    prg_job *job = test_job(64, 1);
    for (job->tuning.chunk_bytes = 0; job->tuning.chunk_bytes < 40; job->tuning.chunk_bytes++)
        assert_content(job, "g", "plain");
    end_job(job);
}

/* Kind 2 is reserved, and as long as a CRC-32. The header and the footer both name it. */
Test(source, an_xz_stream_whose_check_cannot_be_made_is_refused)
{
    (void)run_ok("echo 1 2 | xz --check=crc32 > x; /usr/bin/python3 -I -S -c \"import zlib;"
                 "x = bytearray(open('x', 'rb').read()); x[7] = x[-3] = 2;"
                 "x[8:12] = zlib.crc32(x[6:8]).to_bytes(4, 'little');"
                 "x[-12:-8] = zlib.crc32(x[-8:-2]).to_bytes(4, 'little');"
                 "open('x', 'wb').write(x)\"");
    ASSERT_CONTAINS(outcome_of_file("x", NULL), "decompress it into a pipe");
}

Test(source, every_cut_and_trailing_bytes_are_errors)
{
    write_text("plain", "1 2\n2 3\n3 1\n");
    prg_job *job = test_job(64, 1);
    recording got;
    for (size_t i = 0; i < PRG_COUNT_OF(codecs); i++) {
        (void)run_ok("%s -1 -c plain > whole; cat whole plain > more", codecs[i]);
        size_t bytes;
        char *packed = read_file("whole", &bytes);
        for (size_t kept = 10; kept < bytes; kept++) {
            write_bytes("cut", packed, kept);
            ASSERT_FAILS(
                record_file(job, "cut", NULL, &got), PRG_ERR_INPUT,
                test_format("cut: offset %zu: the %s archive is cut off", kept, codecs[i]));
        }
        ASSERT_FAILS(record_file(job, "more", NULL, &got), PRG_ERR_INPUT,
                     test_format("the %s archive is followed by", codecs[i]));
        /* bzip2 is decoded a block at a time, and tells where that stretch ends. */
        if (strcmp(codecs[i], "bzip2") != 0)
            ASSERT_CONTAINS(err.message, test_format("more: offset %zu: ", bytes));
    }
    end_job(job);
}

Test(source, damage_is_blamed_on_the_archive_and_not_on_a_line)
{
    write_edges("plain");
    prg_job *job = test_job(64, 2);
    job->tuning.chunk_bytes = 20000;
    for (size_t i = 0; i < PRG_COUNT_OF(codecs); i++) {
        (void)run_ok("%s -1 -c plain > whole", codecs[i]);
        size_t bytes;
        char *packed = read_file("whole", &bytes);
        for (size_t tenth = 1; tenth < 10; tenth += 2) {
            packed[bytes * tenth / 10] ^= 0x55;
            write_bytes("damaged", packed, bytes);
            packed[bytes * tenth / 10] ^= 0x55;
            recording got;
            ASSERT_FAILS(record_file(job, "damaged", NULL, &got), PRG_ERR_INPUT,
                         test_format("the %s archive is ", codecs[i]));
        }
    }
    end_job(job);
    (void)run_ok("{ cat plain; echo 7; } | gzip > sound");
    ASSERT_CONTAINS(outcome_of_file("sound", NULL), "sound: line 24001: ");
}

static unsigned advised_mebibytes(void)
{
    const char *advice = strstr(err.message, "use --memory ");
    cr_assert_not_null(advice, "%s", err.message);
    char *unit;
    unsigned long size = strtoul(advice + strlen("use --memory "), &unit, 10);
    return (unsigned)(*unit == 'G' ? size * 1024 : size);
}

Test(source, a_large_window_is_refused_with_a_budget_that_works)
{
    write_edges("plain");
    (void)run_ok("echo 1 2 | xz --lzma2=preset=0,dict=32M > first.xz;"
                 "echo 1 2 | zstd --long=27 > first.zst;"
                 "xz -0 < plain | cat - first.xz > later.xz;"
                 "zstd -1 < plain | cat - first.zst > later.zst");
    const char *paths[] = {"first.xz", "first.zst", "later.xz", "later.zst"};
    for (size_t i = 0; i < PRG_COUNT_OF(paths); i++) {
        prg_job *job = test_job(32, 2);
        ASSERT_FAILS(prg_convert(job, &paths[i], 1, "g.prg", NULL, NULL, &err), PRG_ERR_MEMORY,
                     "window needs");
        end_job(job);
        job = test_job(advised_mebibytes(), 2);
        ASSERT_OK(prg_convert(job, &paths[i], 1, "g.prg", NULL, NULL, &err));
        end_job(job);
    }
    prg_job *job = test_job(64, 2);
    recording got;
    ASSERT_OK(record_file(job, "first.xz", NULL, &got));
    cr_assert_gt(got.needs.least_bytes, 32 * PRG_MIB);
    end_job(job);
}

Test(source, few_files_are_open_at_once)
{
    enum { FILES = 100 };
    const char *paths[FILES];
    for (size_t i = 0; i < FILES; i++)
        write_text(paths[i] = test_format("part-%zu", i), "1 2\n");
    struct rlimit before;
    cr_assert_eq(getrlimit(RLIMIT_NOFILE, &before), 0);
    cr_assert_eq(setrlimit(RLIMIT_NOFILE, &(struct rlimit){40, before.rlim_max}), 0);
    prg_job *job = test_job(20, 1);
    recording got;
    ASSERT_OK(record(job, paths, FILES, NULL, &got));
    cr_assert_eq(got.numbered, FILES);
    end_job(job);
}

static void note_progress(void *last, const prg_progress *progress)
{
    *(prg_progress *)last = *progress;
}

Test(source, progress_counts_stored_bytes)
{
    write_edges("plain");
    (void)run_ok("gzip -k plain");
    struct stat packed;
    struct stat plain;
    cr_assert(stat("plain.gz", &packed) == 0 && stat("plain", &plain) == 0);
    prg_progress last = {0};
    prg_job_options options = {.size = sizeof options, .on_progress = note_progress, .user = &last};
    prg_job *job;
    ASSERT_OK(prg_job_create(&options, &job, &err));
    recording got;
    ASSERT_OK(record(job, (const char *[]){"plain.gz", "plain"}, 2, NULL, &got));
    cr_assert(last.finished && last.unit == PRG_UNIT_BYTES);
    cr_assert_eq(last.total, (uint64_t)(packed.st_size + plain.st_size));
    cr_assert_eq(last.done, last.total);
    end_job(job);
}

Test(source, any_failure_of_the_system_ends_in_a_message_and_no_leak)
{
    (void)run_ok("echo 1 2 | gzip > a; echo 2 3 | xz -0 > b; echo 3 4 | zstd > c;"
                 "printf '\\xFF\\xFE4\\0 \\0x\\0' > d; echo 5 6 7 > e.adj; echo y > nodes");
    const char *paths[] = {"a", "b", "c", "d", "e.adj"};
    for (unsigned nth = 0;; nth++) {
        prg_job *job = test_job(64, 2);
        injection *faults = inject(job, FAULT(SHORT_TRANSFER),
                                   FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(THREAD), nth / 2);
        if (nth % 2)
            faults = inject(job, 0, FAULT(READ), nth / 2);
        recording got;
        prg_status status =
            record(job, paths, PRG_COUNT_OF(paths), WITH(.nodes_path = "nodes"), &got);
        end_job(job);
        if (has_fired(faults)) {
            cr_assert(status == PRG_ERR_IO || status == PRG_ERR_MEMORY, "%u: %d", nth, status);
            cr_assert(err.status == status && err.message[0] != '\0');
            continue;
        }
        cr_assert_eq(status, PRG_OK, "%s", err.message);
        cr_assert_str_eq(got.graph, "1>2 2>3 3>4 4>x 5 5>6 5>7 y");
        if (nth % 2 == 0)
            break;
    }
}
