#include "run/run.h"

#include "common/cost.h"
#include "run/movers.h"
#include "run/page.h"

#include <prgraph/prgraph.h>

#include <stdlib.h>

typedef struct {
    run_options options;
    run_results results;
    page_facts page;
    prg_graph *graph;
    prg_baseline *baseline; /* the --start file; it owns options.rank.start */
    prg_output *output;
    prg_ranks *ranks;
    prg_ranked_node *shown;
} run;

/* Whatever can be refused is refused here, before the long work. */
static prg_status prepare(program *self, run *work)
{
    prg_error *err = &self->error;
    run_options *options = &work->options;
    TRY(prg_graph_open(self->job, options->graph_path, &work->graph, err));
    note_graph(self, work->graph, &work->results);

    if (options->output_path)
        TRY(prg_output_open(self->job, options->output_path, &work->output, err));
    prg_warn_of_small_disk(work->graph, options->output_path, options->rank.checkpoint_dir);
    if (options->shown.count > 0) {
        TRY(prg_graph_check_names(work->graph, options->shown.words, options->shown.count, err));
        work->shown = calloc(options->shown.count, sizeof *work->shown);
        if (!work->shown)
            return fail_for_memory(err);
    }
    if (options->seed_names.count > 0 || options->seeds_path)
        TRY(prg_seeds_load(work->graph, options->seed_names.words, options->seed_names.count,
                           options->seeds_path, &options->rank.seeds, err));
    if (options->start_path) {
        TRY(prg_baseline_load(work->graph, options->start_path, &work->baseline,
                              &work->results.start, err));
        options->rank.start = prg_baseline_start(work->baseline);
        report_start(self, &work->results);
    }
    return PRG_OK;
}

static prg_status print_ranks(const void *context, prg_output *out, prg_error *err)
{
    const run *work = context;
    const run_options *options = &work->options;
    if (!work->shown)
        return prg_output_ranks(out, options->format, work->ranks, options->top, err);
    TRY(prg_ranks_find(work->ranks, options->shown.words, options->shown.count, work->shown, err));
    return prg_output_places(out, options->format, work->shown, options->shown.count, err);
}

static prg_status write_file(run *work, prg_error *err)
{
    TRY(prg_output_ranks(work->output, work->options.format, work->ranks, PRG_ALL_NODES, err));
    prg_output *complete = work->output;
    work->output = NULL;
    return prg_output_commit(complete, err);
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

    /* Write the file before printing, so that a slow or closed pipe cannot delay it or lose it. */
    if (work->output)
        TRY(write_file(work, err));
    TRY(program_print(self, print_ranks, work));
    TRY(tell_unresolved(self, &work->options, results, work->ranks));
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
                .page = {.argv = argv, .options = &work.options, .results = &work.results}};
    program self = {.name = name,
                    .introduction = introduction,
                    .write_page = write_run_page,
                    .page_context = &work.page,
                    .cluster = others};
    prg_status status = run_options_start(&work.options, &self, argv);
    if (status == PRG_OK && !self.answered)
        status = rank(&self, &work);

    free(work.shown);
    prg_output_discard(work.output);
    prg_ranks_free(work.ranks);
    prg_node_weights_free(work.options.rank.seeds);
    prg_baseline_free(work.baseline);
    prg_graph_close(work.graph);
    run_options_free(&work.options);
    return program_finish(&self, status);
}
