/* places.c: the places of named nodes, and how many places are proven. */
#include "base/job.h"
#include "output/scores.h"
#include "store/graph.h"
#include "store/near_names.h"

#include <prgraph/output.h>

#include <float.h>

/* Few rankings are proven further than this, so one cheap scan mostly settles it. */
#define FIRST_PROOF_PLACES 512

static prg_status find_node(const prg_graph *graph, prg_name_reader *reader, const char *text,
                            uint32_t *node, prg_error *err)
{
    prg_name name = {text, strlen(text)};
    *node = PRG_NO_NODE;
    if (name.length > 0 && name.length <= PRG_MAX_NAME_BYTES)
        PRG_TRY(prg_node_named(reader, name, node, err));
    if (*node != PRG_NO_NODE)
        return PRG_OK;
    prg_status status = prg_fail_unknown_name(graph, reader, name, PRG_ERR_INPUT, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "%s: ", graph->file.name);
    return status;
}

prg_status prg_graph_check_names(prg_graph *graph, const char *const *names, size_t count,
                                 prg_error *err)
{
    prg_name_reader *reader;
    PRG_TRY(prg_name_reader_open(graph, &reader, err));
    prg_status status = PRG_OK;
    uint32_t node;
    for (size_t i = 0; i < count && status == PRG_OK; i++)
        status = find_node(graph, reader, names[i], &node, err);
    prg_name_reader_close(reader);
    return status;
}

typedef struct {
    prg_name_reader *reader;
    size_t count;
    prg_standing *asked; /* in the caller's order */
    prg_standing *sorted;
    uint64_t *ahead; /* [i]: the nodes that beat sorted[i], but not the one before it */
} search;

/* How many of those asked for are at least as good. */
static size_t count_up_to(const search *self, prg_standing standing)
{
    size_t low = 0;
    for (size_t high = self->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (self->sorted[middle] <= standing)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static prg_status count_ahead(void *context, uint32_t first_node, const double *scores,
                              size_t count, prg_error *err)
{
    (void)err;
    const search *self = context;
    for (uint32_t i = 0; i < count; i++) {
        prg_standing standing = prg_standing_of(scores[i], first_node + i);
        if (standing < self->sorted[self->count - 1])
            self->ahead[count_up_to(self, standing)]++;
    }
    return PRG_OK;
}

static prg_status find_places(search *self, const prg_ranks *ranks, const char *const *names,
                              prg_ranked_node *found, prg_error *err)
{
    const prg_graph *graph = ranks->graph;
    size_t count = self->count;
    if (!(self->asked = prg_alloc(graph->job, count * sizeof *self->asked, err)) ||
        !(self->sorted = prg_alloc(graph->job, count * sizeof *self->sorted, err)) ||
        !(self->ahead = prg_alloc(graph->job, count * sizeof *self->ahead, err)))
        return PRG_ERR_MEMORY;
    PRG_TRY(prg_name_reader_open(graph, &self->reader, err));
    for (size_t i = 0; i < count; i++) {
        uint32_t node;
        PRG_TRY(find_node(graph, self->reader, names[i], &node, err));
        PRG_TRY(prg_read_standing(ranks, node, &self->asked[i], err));
        self->sorted[i] = self->asked[i];
    }
    prg_sort_standings(self->sorted, count);
    PRG_TRY(prg_scan_scores(ranks, 0, graph->info.nodes, count_ahead, self, err));

    for (size_t i = 1; i < count; i++)
        self->ahead[i] += self->ahead[i - 1];
    for (size_t i = 0; i < count; i++) {
        size_t index = count_up_to(self, self->asked[i]) - 1;
        found[i] = (prg_ranked_node){{names[i], strlen(names[i])},
                                     prg_standing_score(self->asked[i]),
                                     self->ahead[index] + 1};
    }
    return PRG_OK;
}

prg_status prg_ranks_find(prg_ranks *ranks, const char *const *names, size_t count,
                          prg_ranked_node *found, prg_error *err)
{
    search self = {.count = count};
    prg_status status = count > 0 ? find_places(&self, ranks, names, found, err) : PRG_OK;
    prg_name_reader_close(self.reader);
    prg_free(self.asked);
    prg_free(self.sorted);
    prg_free(self.ahead);
    return status;
}

/* The bound is on all errors together, so a gap need exceed it once and not twice. */
static prg_status count_proven(const prg_ranks *ranks, prg_standing *best, uint64_t *places,
                               prg_error *err)
{
    /* With a margin for the rounding of this product and of the gaps. */
    double least_gap = ranks->summary.error_bound * ranks->scale * (1 + 4 * DBL_EPSILON);
    uint64_t nodes = ranks->graph->info.nodes;
    prg_standing previous = 0;

    for (uint64_t seen = 0; seen < nodes;) {
        size_t count = prg_min(nodes - seen, seen == 0 ? FIRST_PROOF_PLACES : PRG_MAX_SELECTED);
        PRG_TRY(prg_select_best(ranks, previous, best, count, err));
        for (size_t i = 0; i < count; previous = best[i++], seen++) {
            double gap = prg_standing_score(previous) - prg_standing_score(best[i]);
            if (seen > 0 && !(gap > least_gap)) {
                *places = seen - 1;
                return PRG_OK;
            }
        }
    }
    *places = nodes;
    return PRG_OK;
}

prg_status prg_ranks_count_proven(prg_ranks *ranks, uint64_t *places, prg_error *err)
{
    prg_standing *best = prg_alloc(ranks->graph->job, PRG_MAX_SELECTED * sizeof *best, err);
    if (!best)
        return PRG_ERR_MEMORY;
    prg_status status = count_proven(ranks, best, places, err);
    prg_free(best);
    return status;
}
