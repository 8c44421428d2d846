/* Compressed outputs, read back by gzip, zstd and Python's zlib. */
#include "support/graphs.h"
#include "support/inject.h"
#include "support/programs.h"
#include "support/team.h"

SCRATCH_SUITE(compressed);

static const char *const paths[] = {"out", "out.gz", "out.zst"};

/* zlib.decompress reads only a file's first gzip member. */
static void assert_all_hold_the_same_text(void)
{
    run_ok("gzip -dc out.gz | cmp - out && zstd -dc out.zst | cmp - out && python3 -c 'import zlib;"
           "assert zlib.decompress(open(\"out.gz\", \"rb\").read(), 31) == open(\"out\", "
           "\"rb\").read()'");
}

static prg_status write_all(void *context, prg_job *job, prg_error *error)
{
    prg_graph *graph;
    prg_ranks *ranks;
    PRG_TRY(prg_graph_open(job, "g.prg", &graph, error));
    PRG_TRY(prg_rank(graph, NULL, &ranks, error));
    job->tuning.sort_run_items = *(const size_t *)context;
    for (size_t p = 0; p < PRG_COUNT_OF(paths); p++) {
        prg_output *output;
        PRG_TRY(prg_output_open_compressed(job, paths[p], prg_compression_of(paths[p]), &output,
                                           error));
        PRG_TRY(prg_output_ranks(output, PRG_OUTPUT_JSON, ranks, PRG_ALL_NODES, error));
        PRG_TRY(prg_output_commit(output, error));
    }
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    return PRG_OK;
}

Test(compressed, ranks_are_the_same_bytes_for_any_parts_threads_budget_and_team)
{
    /* The long names make some pieces end by their length. */
    run_ok("awk 'BEGIN { for (i = 0; i < 20000; i++) "
           "printf \"n%%0\" (i %% 200 ? 1 : 8000) \"d\\tn%%d\\n\", i, i * i %% 977 }' > edges.txt");
    prg_job *job = test_job(20, 1);
    job->tuning.column_bits = 12;
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.txt"}, 1, "g.prg", NULL, NULL, &err));
    ASSERT_OK(write_all(&(size_t){0}, job, &err));
    end_job(job);
    assert_all_hold_the_same_text();
    run_ok("mkdir first && mv out* first");

    job = test_job(200, 4);
    ASSERT_OK(write_all(&(size_t){1500}, job, &err));
    end_job(job);
    run_ok("for f in out out.gz out.zst; do cmp $f first/$f && rm $f || exit; done");
    ASSERT_OK(run_team(
        (team_plan){.members = 2, .threads = 1, .work = write_all, .context = &(size_t){5000}}));
    run_ok("for f in out out.gz out.zst; do cmp $f first/$f || exit; done");
}

Test(compressed, text_may_be_empty_or_fill_pieces_with_noise)
{
    prg_job *job = test_job(20, 1);
    for (const size_t *bytes = (size_t[]){0, 1, 256 * PRG_KIB, 600000, SIZE_MAX}; *bytes < SIZE_MAX;
         bytes++) {
        char *text = (char *)patterned(*bytes);
        for (size_t at = 0; at < *bytes; at++)
            text[at] = (char)(text[at] ? text[at] : 1);
        text[*bytes] = '\0';
        for (size_t p = 0; p < PRG_COUNT_OF(paths); p++) {
            prg_output *output;
            ASSERT_OK(prg_output_open_compressed(job, paths[p], (prg_compression)p, &output, &err));
            ASSERT_OK(prg_output_text(output, text, &err));
            ASSERT_OK(prg_output_commit(output, &err));
        }
        assert_all_hold_the_same_text();
    }
    end_job(job);
}
