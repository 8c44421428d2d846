/* Fails the Nth call of each kind, raising N until no fault fires, from the input to the ranks.
 * PRGRAPH_TEST_SEEDS sets how many values of N are sampled; a large number takes them all. */
#include "support/graphs.h"
#include "support/model.h"

#include <unistd.h>

SCRATCH_SUITE(faults);

typedef struct {
    prg_fault kind;
    uint64_t fail_at; /* from 1; 0 for never */
    _Atomic uint64_t calls;
} injector;

static bool inject(void *context, prg_fault fault)
{
    injector *self = context;
    return fault == self->kind && ++self->calls == self->fail_at;
}

static prg_status convert_and_rank(injector *fault, prg_plan plan, bool counts, ranking *result)
{
    prg_job *job = test_job(32, 2);
    job->tuning = (prg_tuning){.column_bits = 4,
                               .block_edges = 40,
                               .table_names = 30,
                               .sort_run_items = 40,
                               .most_runs = 4,
                               .fan_in = 2,
                               .batch_blocks = 2,
                               .band_ranges = 2,
                               .spill_all = true,
                               .sums_of_32_bits = counts};
    ASSERT_OK(prg_spill_beside(&job->spill, "g.prg", &err));
    job->spill.directory_chosen = true; /* so that a failure there is not got round */
    job->interrupts.inject_fault = inject;
    job->interrupts.fault_context = fault;

    write_text("g.prg", "old");
    prg_status status = prg_convert(
        job, (const char *[]){"edges.tsv"}, 1, "g.prg",
        &(prg_convert_options){sizeof(prg_convert_options),
                               .duplicates = counts ? PRG_DUPLICATES_SUM : PRG_DUPLICATES_DEFAULT},
        NULL, &err);
    if (status == PRG_OK)
        status =
            try_ranking(job, "g.prg",
                        &(prg_rank_options){sizeof(prg_rank_options), .plan = plan, .max_passes = 5,
                                            .stop_top = 9, .checkpoint_dir = "saved",
                                            .checkpoint_seconds = &(double){0}},
                        result);
    else if (fault->kind != PRG_FAULT_SYNC_DIRECTORY) /* which comes after the rename */
        cr_assert_str_eq(read_file("g.prg", NULL), "old");
    if (status == PRG_OK)
        status = prg_checkpoint_clear(job, "saved", &err);
    end_job(job);
    if (status != PRG_OK)
        (void)unlink("saved/prgraph.checkpoint");
    (void)rmdir("saved");
    cr_assert_str_eq(list_directory("."), "edges.tsv g.prg");
    return status;
}

static void sweep_faults(prg_plan plan, name_style names, bool counts)
{
    uint64_t random = 5;
    model_graph graph = sample_graph(names);
    write_edge_list(&graph, false, "edges.tsv");

    for (prg_fault kind = 0; kind < PRG_FAULT_KINDS; kind++) {
        injector count = {.kind = kind};
        ranking expected;
        ASSERT_OK(convert_and_rank(&count, plan, counts, &expected));
        cr_assert_gt(count.calls, 0, "kind %d never comes up", kind);
        bool survivable = kind >= PRG_FAULT_SHORT_TRANSFER || kind == PRG_FAULT_MAP;

        uint64_t stride = prg_ceil_div(count.calls, seed_count(24));
        for (uint64_t n = 1; n <= count.calls; n += stride) {
            injector fault = {.kind = kind, .fail_at = n + random_below(&random, stride)};
            ranking result;
            err.message[0] = '\0';
            prg_status status = convert_and_rank(&fault, plan, counts, &result);
            if (survivable || fault.calls < fault.fail_at)
                cr_assert(status == PRG_OK && memcmp(result.scores, expected.scores,
                                                     result.nodes * sizeof(double)) == 0,
                          "kind %d, call %zu: %s", kind, (size_t)fault.fail_at, err.message);
            else
                cr_assert(status == (kind == PRG_FAULT_ALLOCATE ? PRG_ERR_MEMORY : PRG_ERR_IO) &&
                              err.message[0],
                          "kind %d, call %zu gave %d: %s", kind, (size_t)fault.fail_at, status,
                          err.message);
        }
    }
}

Test(faults, integers_and_the_rows_plan)
{
    sweep_faults(PRG_PLAN_ROWS, NAMES_DENSE, false);
}

Test(faults, names_and_the_columns_plan)
{
    sweep_faults(PRG_PLAN_COLUMNS, NAMES_LATE_TEXT, false);
}

Test(faults, whole_weights)
{
    sweep_faults(PRG_PLAN_ROWS, NAMES_DENSE, true);
}

static void cut_graph_short(void *user, const prg_progress *progress)
{
    (void)user;
    if (progress->unit == PRG_UNIT_PASSES && progress->done == 1)
        cr_assert_eq(truncate("g.prg", 0), 0);
}

Test(faults, a_graph_cut_short_while_it_is_mapped_is_an_error)
{
    prg_catch_mapping_faults();
    prg_job *job = test_job(32, 2);
    convert_text(job, "1 2\n2 3\n", NULL, "g.prg");
    job->tuning.spill_all = true;
    job->reporter.on_progress = cut_graph_short;
    ASSERT_FAILS(try_ranking(job, "g.prg", NULL, &(ranking){0}), PRG_ERR_IO,
                 "cut short while in use");
    end_job(job);
}
