#include "run/run.h"

#include "common/cost.h"
#include "run/movers.h"
#include "run/page.h"
#include "run/run_rows.h"

#include <prgraph/prgraph.h>

typedef struct {
    run_options options;
    run_results results;
    run_rows rows;
    page_facts page;
    prg_graph *graph;
    prg_baseline *baseline; /* the --start file; it owns options.rank.start */
    prg_ranks *ranks;
} run;

static prg_status load_seeds(program *self, run *work)
{
    run_options *options = &work->options;
    prg_list_summary list = {.size = sizeof list};
    TRY(prg_seeds_load_with_rule(work->graph, options->seed_names.words, options->seed_names.count,
                                 options->seeds_path, options->unknown, &options->rank.seeds, &list,
                                 &self->error));
    if (options->seeds_path)
        json_count(&self->report, "personalize_unknown", list.skipped);
    return PRG_OK;
}

/* Whatever can be refused is refused here, before the long work. */
static prg_status prepare(program *self, run *work)
{
    prg_error *err = &self->error;
    run_options *options = &work->options;
    TRY(prg_graph_open(self->job, options->graph_path, &work->graph, err));
    note_graph(self, work->graph, &work->results);

    TRY(prepare_rows(self, &work->rows, work->graph));
    if (options->seed_names.count > 0 || options->seeds_path)
        TRY(load_seeds(self, work));
    if (options->start_path) {
        TRY(prg_baseline_load(work->graph, options->start_path, &work->baseline,
                              &work->results.start, err));
        options->rank.start = prg_baseline_start(work->baseline);
        report_start(self, &work->results);
    }
    return PRG_OK;
}

static prg_status rank(program *self, run *work)
{
    prg_error *err = &self->error;
    run_results *results = &work->results;
    double began = wall_seconds();
    TRY(prepare(self, work));
    TRY(prg_rank(work->graph, &work->options.rank, &work->ranks, err));
    results->solve_seconds = wall_seconds() - began;
    prg_ranks_get_summary(work->ranks, &results->rank);
    TRY(prg_ranks_count_proven(work->ranks, &results->top_proven, err));
    report_solution(self, results);

    TRY(write_rows(self, &work->rows, work->ranks));
    TRY(tell_unresolved(self, &work->options, results, work->ranks));
    if (self->page_path)
        TRY(begin_noting(&work->page, work->graph, err));
    if (work->baseline && (self->report_path || self->page_path))
        TRY(note_movers(self, &work->page, work->ranks, work->baseline));
    if (self->page_path)
        TRY(note_ranks(&work->page, work->ranks, err));
    if (work->options.rank.checkpoint_dir)
        TRY(prg_checkpoint_clear(self->job, work->options.rank.checkpoint_dir, err));
    conclude_run(self, &work->options, results);
    return PRG_OK;
}

int run_program(const char *name, const char *introduction, cluster *others, char **argv)
{
    run work = {.results = {.graph.size = sizeof work.results.graph,
                            .start.size = sizeof work.results.start,
                            .rank.size = sizeof work.results.rank},
                .rows.options = &work.options,
                .page = {.argv = argv, .options = &work.options, .results = &work.results}};
    program self = {.name = name,
                    .introduction = introduction,
                    .write_page = write_run_page,
                    .page_context = &work.page,
                    .cluster = others};
    prg_status status = run_options_start(&work.options, &self, argv);
    if (status == PRG_OK && !self.answered)
        status = rank(&self, &work);

    free_rows(&work.rows);
    end_noting(&work.page);
    prg_ranks_free(work.ranks);
    prg_node_weights_free(work.options.rank.seeds);
    prg_baseline_free(work.baseline);
    prg_graph_close(work.graph);
    run_options_free(&work.options);
    int exit_status = program_finish(&self, status);
    free_page_facts(&work.page);
    return exit_status;
}
