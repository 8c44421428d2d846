/* start.c: loading earlier scores, to start from or to compare with. They decide no rank, and a
 * graph's nodes change over time, so a name that the graph lacks gets only a notice; for a seed it
 * is an error. */
#include "job/progress.h"
#include "lookup/baseline.h"
#include "lookup/matcher.h"
#include "lookup/weight_file.h"
#include "store/graph.h"

#include <inttypes.h>

typedef struct {
    prg_weight_file file;
    prg_matcher *matcher;
} start_loader;

static void tell_differences(const prg_matcher *matcher, const char *file_name)
{
    prg_job *job = matcher->graph->job;
    uint64_t nodes = matcher->graph->info.nodes;
    prg_matcher_tell_unknown(matcher, file_name);
    if (matcher->ambiguous.count > 0)
        prg_notice(job, "%s: of those, %" PRIu64 " are aliases of several nodes, such as %s",
                   file_name, matcher->ambiguous.count,
                   prg_quote(matcher->ambiguous.text, matcher->ambiguous.length).text);
    if (matcher->by_alias > 0)
        prg_notice(job, "%s: for %" PRIu64 " of the nodes, the score is that of an alias",
                   file_name, matcher->by_alias);
    if (matcher->repeats > 0)
        prg_notice(job, "%s: of names that come again (%" PRIu64 " times), the best score counts",
                   file_name, matcher->repeats);
    if (matcher->weights->total == 0)
        prg_notice(job, "%s: no node of the graph has a score above 0 there; starting without it",
                   file_name);
    else if (matcher->matched < nodes)
        prg_notice(job, "%s: has no score for %" PRIu64 " of the %" PRIu64 " nodes", file_name,
                   nodes - matcher->matched, nodes);
}

static prg_status read_entries(start_loader *self, prg_graph *graph, const char *path,
                               prg_error *err)
{
    const char *phase = "reading the start";
    PRG_TRY(prg_weight_file_open(&self->file, graph->job, path, PRG_NUMBERS_NEEDED, err));
    PRG_TRY(prg_matcher_open(graph, self->file.source, phase, &self->matcher, err));
    return prg_weight_file_read(&self->file, phase, self->matcher->reader, err);
}

static prg_status match(const start_loader *self, prg_error *err)
{
    PRG_TRY(prg_matcher_finish(self->matcher, PRG_REPEATS_OF_SCORES, err));
    tell_differences(self->matcher, prg_source_name(self->file.source));
    return PRG_OK;
}

static prg_status match_into_baseline(const start_loader *self, prg_baseline **out, prg_error *err)
{
    prg_matcher *matcher = self->matcher;
    prg_job *job = matcher->graph->job;
    PRG_TRY_ALLOC(*out, &job->budget, sizeof **out, err);
    prg_baseline *baseline = *out;
    PRG_TRY(prg_tape_create(&job->spill, &matcher->weights->budget, &baseline->gone, err));
    matcher->take_unknown = prg_baseline_add_gone;
    matcher->unknown_context = baseline;
    PRG_TRY(match(self, err));
    PRG_TRY(prg_baseline_end_gone(baseline, err));
    baseline->scale = matcher->scale;
    baseline->matched_count = matcher->matched;
    baseline->scores = prg_matcher_take_weights(matcher);
    return PRG_OK;
}

/* Fills in the summary if all went well, closes the loader, and returns `status`. */
static prg_status finish(start_loader *self, prg_status status, prg_start_summary *summary)
{
    if (status == PRG_OK) {
        prg_start_summary found = {sizeof found, self->matcher->matched,
                                   self->matcher->unknown.count};
        prg_struct_export(summary, &found, sizeof found);
    }
    prg_matcher_close(self->matcher);
    prg_weight_file_close(&self->file);
    return status;
}

prg_status prg_start_load(prg_graph *graph, const char *path, prg_node_weights **start,
                          prg_start_summary *summary, prg_error *err)
{
    *start = NULL;
    start_loader self = {0};
    prg_status status = read_entries(&self, graph, path, err);
    if (status == PRG_OK)
        status = match(&self, err);
    if (status == PRG_OK && self.matcher->weights->total > 0)
        *start = prg_matcher_take_weights(self.matcher);
    return finish(&self, status, summary);
}

prg_status prg_baseline_load(prg_graph *graph, const char *path, prg_baseline **baseline,
                             prg_start_summary *summary, prg_error *err)
{
    *baseline = NULL;
    start_loader self = {0};
    prg_status status = read_entries(&self, graph, path, err);
    if (status == PRG_OK)
        status = match_into_baseline(&self, baseline, err);
    if (status != PRG_OK) {
        /* First, since its tape is charged to the matcher's weights. */
        prg_baseline_free(*baseline);
        *baseline = NULL;
    }
    return finish(&self, status, summary);
}
