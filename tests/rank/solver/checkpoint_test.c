#include "support/graphs.h"
#include "support/model.h"

#include <math.h>
#include <stdio.h>

SCRATCH_SUITE(checkpoint);

#define PATH "saved/prgraph.checkpoint"

static prg_rank_options options = {.size = sizeof options,
                                   .tolerance = 1e-12,
                                   .checkpoint_dir = "saved",
                                   .checkpoint_seconds = &(double){0}};

typedef struct {
    prg_job *job;
    uint64_t pass;
} interruption;

static void interrupt(void *user, const prg_progress *progress)
{
    const interruption *self = user;
    if (progress->unit == PRG_UNIT_PASSES && progress->done >= self->pass)
        prg_job_cancel(self->job);
}

/* Leaves the checkpoint of the step before that pass. */
static void run_until(uint64_t pass, uint64_t *random)
{
    interruption plan = {test_job(32, 2), pass};
    shrink_working_sizes(plan.job, random);
    plan.job->tuning.sums_of_32_bits = true;
    plan.job->reporter.on_progress = interrupt;
    plan.job->reporter.user = &plan;
    options.plan = (prg_plan)random_below(random, 3);
    ASSERT_FAILS(try_ranking(plan.job, "g.prg", &options, &(ranking){0}), PRG_ERR_CANCELLED,
                 "interrupted");
    end_job(plan.job);
}

static ranking run_to_the_end(void)
{
    prg_job *job = test_job(64, 1);
    job->tuning.sums_of_32_bits = true;
    ranking result = rank_file(job, "g.prg", &options);
    ASSERT_OK(prg_checkpoint_clear(job, "saved", &err));
    end_job(job);
    return result;
}

static void convert_graph(model_graph graph, bool weighted)
{
    write_edge_list(&graph, weighted, "edges.tsv");
    prg_job *job = test_job(32, 1);
    job->tuning.column_bits = 4;
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg",
                          &(prg_convert_options){sizeof(prg_convert_options), .weighted = weighted},
                          NULL, &err));
    end_job(job);
}

static void convert_sample(name_style style, bool weighted)
{
    convert_graph(sample_graph(style), weighted);
}

static void assert_same(ranking a, ranking b)
{
    cr_assert(memcmp(a.scores, b.scores, a.nodes * sizeof(double)) == 0 &&
              a.summary.passes == b.summary.passes &&
              a.summary.error_bound == b.summary.error_bound);
}

Test(checkpoint, a_run_resumed_at_any_pass_gives_the_same_bits_under_another_plan)
{
    uint64_t random = 1;
    for (int weighted = 0; weighted < 2; weighted++) {
        convert_sample(NAMES_DENSE, weighted);
        ranking unbroken = run_to_the_end();
        cr_assert(unbroken.summary.passes > 12 && unbroken.summary.resumed_from_pass == 0);
        for (uint32_t pass = 3; pass < unbroken.summary.passes; pass += 1 + pass / 12) {
            run_until(pass, &random);
            ranking resumed = run_to_the_end();
            cr_assert(resumed.summary.resumed_from_pass > 0 &&
                      resumed.summary.resumed_from_pass + 2 >= pass);
            assert_same(resumed, unbroken);
            cr_assert_str_eq(list_directory("saved"), "");
        }
    }
}

/* As when a release that took all weights as real ones wrote the checkpoint. */
Test(checkpoint, a_run_with_whole_weights_goes_on_from_one_with_real_weights)
{
    uint64_t random = 3;
    model_graph graph =
        apply_options((model_graph[]){sample_graph(NAMES_DENSE)}, &(prg_convert_options){0});
    draw_whole_weights(&graph, &random);
    convert_graph(graph, true);
    interruption plan = {test_job(32, 1), 9};
    plan.job->reporter.on_progress = interrupt;
    plan.job->reporter.user = &plan;
    cr_assert_eq(try_ranking(plan.job, "g.prg", &options, &(ranking){0}), PRG_ERR_CANCELLED);
    end_job(plan.job);

    ranking resumed = run_to_the_end();
    const long double *expected = model_ranks(&graph, (model_problem){.damping = 0.85});
    long double error = 0;
    for (uint32_t node = 0; node < graph.nodes; node++)
        error += fabsl(resumed.scores[node] - expected[node]);
    cr_assert(resumed.summary.resumed_from_pass >= 7 && resumed.summary.converged &&
              error <= resumed.summary.error_bound);
}

static void assert_set_aside(const char *why, ranking expected)
{
    size_t notices_before = strlen(test_notices());
    ranking result = run_to_the_end();
    ASSERT_CONTAINS(test_notices() + notices_before, why);
    cr_assert_eq(result.summary.resumed_from_pass, 0);
    cr_assert_str_eq(list_directory("saved"), "prgraph.checkpoint.unused");
    assert_same(result, expected);
}

Test(checkpoint, one_that_is_damaged_or_not_of_this_problem_is_set_aside)
{
    uint64_t random = 2;
    convert_sample(NAMES_DENSE, false);
    ranking expected = run_to_the_end();
    run_until(9, &random);
    size_t size;
    char *saved = read_file(PATH, &size);
    options.checkpoint_seconds = NULL;

    for (size_t at = 0; at < size; at += at < 200 ? 8 : 97) {
        saved[at] ^= 2;
        write_bytes(PATH, saved, size);
        saved[at] ^= 2;
        assert_set_aside(at == 8    ? "is from a newer prgraph"
                         : at == 16 ? "is from another graph"
                         : at == 24 ? "with other options"
                                    : "is damaged",
                         expected);
        write_bytes(PATH, saved, at);
        assert_set_aside("is damaged", expected);
    }

    options.sinks = PRG_SINKS_SELF;
    expected = run_to_the_end();
    write_bytes(PATH, saved, size);
    assert_set_aside("with other options", expected);

    convert_sample(NAMES_TEXT, false);
    expected = run_to_the_end();
    write_bytes(PATH, saved, size);
    assert_set_aside("is from another graph", expected);
}

static bool clear_before_second_open(void *opens, prg_fault fault)
{
    if (fault == PRG_FAULT_OPEN && ++*(unsigned *)opens == 2)
        cr_assert_eq(remove(PATH), 0);
    return false;
}

/* The first file that ranking opens is a trial of the directory. */
Test(checkpoint, one_that_another_job_clears_just_as_it_is_found_is_done_without)
{
    convert_sample(NAMES_DENSE, false);
    run_until(9, &(uint64_t){3});
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    prg_ranks *ranks;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    job->interrupts.inject_fault = clear_before_second_open;
    job->interrupts.fault_context = &(unsigned){0};
    ASSERT_OK(prg_rank(graph, &options, &ranks, &err));
    cr_assert_null(strstr(test_notices(), PATH));
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    end_job(job);
}

static bool fail_renames(void *context, prg_fault fault)
{
    (void)context;
    return fault == PRG_FAULT_RENAME;
}

Test(checkpoint, one_that_cannot_be_set_aside_is_an_error_and_stays)
{
    convert_sample(NAMES_DENSE, false);
    run_until(9, &(uint64_t){3});
    write_text(PATH, "damaged");
    options.checkpoint_seconds = NULL;
    prg_job *job = test_job(32, 1);
    job->interrupts.inject_fault = fail_renames;
    ASSERT_FAILS(try_ranking(job, "g.prg", &options, &(ranking){0}), PRG_ERR_IO,
                 "cannot rename " PATH " to " PATH ".unused: Input/output error");
    cr_assert_str_eq(read_file(PATH, NULL), "damaged");
    end_job(job);
}

Test(checkpoint, a_start_at_the_answer_needs_only_the_passes_that_load_it)
{
    convert_sample(NAMES_DENSE, false);
    ranking answer = run_to_the_end();
    prg_job *job = test_job(32, 1);
    job->tuning.sums_of_32_bits = true;
    prg_graph *graph;
    prg_ranks *ranks;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    prg_rank_options again = {sizeof again, .tolerance = 1e-11,
                              .start = weights_from(graph, answer.scores)};
    ASSERT_OK(prg_rank(graph, &again, &ranks, &err));
    prg_rank_summary summary = {.size = sizeof summary};
    prg_ranks_get_summary(ranks, &summary);
    cr_assert(summary.converged && summary.passes <= 2, "%u passes", summary.passes);
    prg_ranks_free(ranks);
    prg_node_weights_free(again.start);
    prg_graph_close(graph);
    end_job(job);
}
