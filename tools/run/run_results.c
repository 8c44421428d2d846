#include "run/run_results.h"

#include "common/units.h"

#include <inttypes.h>
#include <string.h>

#define MOST_GROUPS_TOLD 8

void note_graph(program *self, const prg_graph *graph, run_results *results)
{
    prg_graph_get_info(graph, &results->graph);
    const prg_property *property;
    for (size_t p = 0; (property = prg_graph_property(graph, p)); p++) {
        if (strcmp(property->key, "wiki") == 0)
            (void)snprintf(results->wiki, sizeof results->wiki, "%s", property->value);
        else if (strcmp(property->key, "date") == 0)
            (void)snprintf(results->date, sizeof results->date, "%s", property->value);
    }
    const char *warning;
    for (size_t w = 0; (warning = prg_graph_warning(graph, w)); w++) {
        messages_add(&results->conversion_warnings, warning);
        program_note(self, "the conversion warned: %s", warning);
    }

    program_report_origin(self, results->wiki, results->date);
    messages_report(&results->conversion_warnings, &self->report, "conversion_warnings");
    json_count(&self->report, "nodes", results->graph.nodes);
    json_count(&self->report, "edges", results->graph.edges);
}

void report_start(program *self, const run_results *results)
{
    json_count(&self->report, "start_matched", results->start.matched);
    json_count(&self->report, "start_unknown", results->start.unknown);
}

void report_solution(program *self, const run_results *results)
{
    json_writer *report = &self->report;
    const prg_rank_summary *rank = &results->rank;
    self->timeline.solution_reported = true;
    json_string(report, "plan", plan_name(rank->plan));
    json_string(report, "kernel", rank->kernel);
    json_count(report, "passes", rank->passes);
    json_number(report, "error_bound", rank->error_bound);
    json_bool(report, "converged", rank->converged);
    json_count(report, "top_proven", results->top_proven);
    json_count(report, "resumed_from_pass", rank->resumed_from_pass);
    json_seconds(report, "solve_seconds", results->solve_seconds);
    json_seconds(report, "seconds_per_pass", rank->seconds_per_pass);
    json_number(report, "serial_share", rank->serial_share);
    json_count(report, "swept_bytes", rank->swept_bytes);
    if (self->cluster)
        json_count(report, "exchanged_bytes", rank->exchanged_bytes);
}

typedef struct {
    size_t count;
    char text[MOST_GROUPS_TOLD * 32];
} group_list;

static bool list_group(void *user, uint64_t first_place, uint64_t last_place)
{
    group_list *list = user;
    size_t used = strlen(list->text);
    if (list->count == MOST_GROUPS_TOLD) {
        (void)snprintf(list->text + used, sizeof list->text - used, " and more");
        return false;
    }
    (void)snprintf(list->text + used, sizeof list->text - used, "%s%" PRIu64 "-%" PRIu64,
                   list->count++ > 0 ? ", " : "", first_place, last_place);
    return true;
}

prg_status tell_unresolved(program *self, const run_options *options, const run_results *results,
                           prg_ranks *ranks)
{
    if (options->rank.stop_top <= results->top_proven)
        return PRG_OK;
    group_list list = {0};
    TRY(prg_ranks_each_unresolved(ranks, options->rank.stop_top, list_group, &list, &self->error));
    if (list.count > 0)
        program_note(self, "places %s are unresolved: tied, or closer than the error bound",
                     list.text);
    return PRG_OK;
}

void conclude_run(program *self, const run_options *options, const run_results *results)
{
    const prg_rank_summary *rank = &results->rank;
    phrase passes = counted(rank->passes, "pass", "passes");
    phrase bound = bound_text(rank->error_bound);
    program_note(self, "ranked %s and %s in %s",
                 counted(results->graph.nodes, "node", "nodes").text,
                 counted(results->graph.edges, "edge", "edges").text, passes.text);
    program_note(self, "L1 error at most %s; order proven for %s", bound.text,
                 counted(results->top_proven, "place", "places").text);

    self->unconverged = !rank->converged && !rank->stopped_at_top && !options->rank.iterations;
    if (self->unconverged)
        fail(&self->error, PRG_OK,
             "the error bound is still %s after %s, which is above the tolerance; the ranks were "
             "written all the same; raise --max-passes or --tolerance",
             bound.text, passes.text);
}
