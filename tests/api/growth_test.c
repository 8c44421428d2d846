/* Callers that were compiled against shorter or longer structs than the library's. */
#include "support/graphs.h"

SCRATCH_SUITE(growth);

#define GROWN(type)                                                                                \
    struct {                                                                                       \
        type known;                                                                                \
        uint64_t added;                                                                            \
    }

Test(growth, an_older_callers_structs_are_not_overrun)
{
    prg_job *job = test_job(20, 1);
    prg_convert_options options = {offsetof(prg_convert_options, nodes_path), .fill_ids = true};
    prg_convert_summary summary = {offsetof(prg_convert_summary, edges), .edges = 77};
    write_text("in", "5 9\n");
    ASSERT_OK(prg_convert(job, (const char *[]){"in"}, 1, "g.prg", &options, &summary, &err));
    cr_assert(summary.nodes == 2 && summary.edges == 77);
    cr_assert_eq(summary.size, offsetof(prg_convert_summary, edges));

    prg_rank_options rank = {offsetof(prg_rank_options, sinks), .damping = &(double){0.5},
                             .scale_by_nodes = true};
    cr_assert_float_eq(rank_file(job, "g.prg", &rank).scores[0], 1 / 2.5, 1e-6);
    end_job(job);
}

Test(growth, a_newer_callers_structs_work_and_keep_what_was_added)
{
    GROWN(prg_job_options) job_options = {.known = {sizeof job_options, .threads = 1}};
    GROWN(prg_convert_options) options = {.known = {sizeof options, .fill_ids = true}};
    GROWN(prg_convert_summary) summary = {.known = {sizeof summary}, .added = 77};
    GROWN(prg_rank_options) rank = {.known = {sizeof rank, .iterations = 3}};
    prg_job *job;
    ASSERT_OK(prg_job_create(&job_options.known, &job, &err));
    cr_assert_eq(prg_job_threads(job), 1);
    write_text("in", "5 9\n");
    ASSERT_OK(
        prg_convert(job, (const char *[]){"in"}, 1, "g.prg", &options.known, &summary.known, &err));
    cr_assert(summary.known.nodes == 10 && summary.added == 77);
    cr_assert_eq(rank_file(job, "g.prg", &rank.known).summary.passes, 3);
    end_job(job);
}

Test(growth, no_option_is_ignored)
{
    GROWN(prg_job_options) job_options = {.known = {sizeof job_options}, .added = 1};
    GROWN(prg_convert_options) options = {.known = {sizeof options}, .added = UINT64_C(1) << 63};
    GROWN(prg_rank_options) rank = {.known = {sizeof rank}, .added = 1};
    prg_job *job;
    ASSERT_FAILS(prg_job_create(&job_options.known, &job, &err), PRG_ERR_USAGE, "does not know");
    ASSERT_FAILS(prg_job_create(&(prg_job_options){.threads = 1}, &job, &err), PRG_ERR_USAGE,
                 "have no size");

    job = test_job(20, 1);
    convert_text(job, "5 9\n", NULL, "g.prg");
    ASSERT_FAILS(
        prg_convert(job, (const char *[]){"edges.txt"}, 1, "g.prg", &options.known, NULL, &err),
        PRG_ERR_USAGE, "does not know");
    ASSERT_FAILS(try_ranking(job, "g.prg", &rank.known, &(ranking){0}), PRG_ERR_USAGE,
                 "does not know");
    end_job(job);
}
