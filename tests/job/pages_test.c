/* Machines whose pages are larger than 4 KiB, as on some ARM and POWER servers. */
#include "cli/fixtures.h"
#include "job/lifecycle.h"
#include "support/graphs.h"

#include <stdlib.h>
#include <unistd.h>

SCRATCH_SUITE(pages);

static prg_job *job_for(size_t page_kib, uint64_t memory_mib)
{
    prg_job_options options = {sizeof options, .memory_bytes = memory_mib * PRG_MIB, .threads = 16};
    size_t page_bytes = prg_max(page_kib * PRG_KIB, (uint64_t)sysconf(_SC_PAGESIZE));
    prg_job *job;
    ASSERT_OK(prg_job_create_for_pages(&options, page_bytes, &job, &err));
    return job;
}

static void rank_and_list(prg_job *job, const char *path)
{
    prg_graph *graph;
    prg_ranks *ranks;
    prg_output *out;
    prg_rank_options options = {sizeof options, .max_passes = 2, .plan = PRG_PLAN_COLUMNS};
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    ASSERT_OK(prg_output_open(job, path, &out, &err));
    ASSERT_OK(prg_seeds_load(graph, (const char *[]){"n7"}, 1, NULL, &options.seeds, &err));
    options.start = options.seeds; /* one more vector, so that they do not all fit */
    ASSERT_OK(prg_rank(graph, &options, &ranks, &err));
    prg_ranks_free(ranks);
    options.plan = PRG_PLAN_ROWS;
    ASSERT_OK(prg_rank(graph, &options, &ranks, &err));
    ASSERT_OK(prg_output_ranks(out, PRG_OUTPUT_TSV, ranks, PRG_ALL_NODES, &err));
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    ASSERT_OK(prg_output_edges(out, graph, &err));
    ASSERT_OK(prg_output_commit(out, &err));
    prg_graph_close(graph);
}

Test(pages, the_same_budgets_work_and_give_the_same_bytes)
{
    skip_if_sanitized();
    static const unsigned cases[][2] = {{4, 128}, {16, 128}, {64, 128}, {64, 50}, {64, 20}};
    write_random_edges("in.txt", "n", 1000000, 1000000);
    prg_convert_options options = {sizeof options, .duplicates = PRG_DUPLICATES_SUM};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        prg_job *job = job_for(cases[c][0], cases[c][1]);
        ASSERT_OK(prg_convert(job, (const char *[]){"in.txt"}, 1, "g.prg", &options, NULL, &err));
        rank_and_list(job, c == 0 ? "expected" : "out");
        cr_assert(c == 0 || files_equal("out", "expected"));
        end_job(job);
    }
}

Test(pages, extents_in_memory_stay_within_their_allowance)
{
    prg_job *job = job_for(64, 64);
    prg_budget share = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    prg_budget_allow(&share, 4 * PRG_MIB);
    prg_extent extents[100];
    for (size_t e = 0; e < PRG_COUNT_OF(extents); e++)
        ASSERT_OK(
            prg_extent_reserve(&job->spill, &share, 64 * PRG_KIB, PRG_ANYWHERE, &extents[e], &err));
    cr_assert(share.used_bytes > 3 * PRG_MIB && share.used_bytes <= 4 * PRG_MIB);
    for (size_t e = 0; e < PRG_COUNT_OF(extents); e++)
        prg_extent_release(&extents[e]);
    cr_assert_eq(share.extent_bytes, 0);
    prg_budget_close(&share);
    end_job(job);
}

Test(pages, a_refusal_names_a_budget_that_does_work)
{
    for (size_t page_kib = 4; page_kib <= 64; page_kib *= 4) {
        for (uint64_t needed = 15 * PRG_MIB; needed < 200 * PRG_MIB; needed += 700 * PRG_KIB) {
            prg_job *job = job_for(page_kib, 20);
            ASSERT_FAILS(prg_require_memory(&job->budget, needed, "this", &err), PRG_ERR_MEMORY,
                         "use --memory ");
            end_job(job);
            job = job_for(page_kib, strtoull(strstr(err.message, "--memory ") + 9, NULL, 10));
            ASSERT_OK(prg_require_memory(&job->budget, needed, "this", &err));
            end_job(job);
        }
    }
}
