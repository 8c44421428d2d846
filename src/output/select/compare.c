/* compare.c: what has changed since a baseline: the nodes that went up, went down, came and went.
 *
 * Nothing is sorted. A few scans find the drift (drift.h), one keeps the best of each list in a
 * heap, and one of each ranking counts the places of those. Every member of a team has the whole
 * baseline, so the leader deals with the earlier places and the gone nodes alone.
 *
 * Changes are ordered by the score gained or lost, not by ratio or by places moved. Far down a
 * ranking, a single link doubles a score and lifts its node past millions of others. */
#include "base/options.h"
#include "job/progress.h"
#include "job/team.h"
#include "lookup/baseline.h"
#include "output/select/drift.h"
#include "output/select/place_counter.h"
#include "store/graph.h"
#include "store/names/names.h"

#include <prgraph/output.h>

#include <float.h>
#include <math.h>

#define DEFAULT_LIMIT 10
#define DEFAULT_LEAST_CHANGE 0.05
#define DEFAULT_EARLIER_ERROR 1e-6
/* Scores that differ by less than this part of themselves are tied. Equal ranks that were reached
 * from different starts can differ in their last bits. */
#define TIE_WIDTH 1e-9
#define KINDS (PRG_CHANGE_WENT + 1)

typedef struct {
    prg_rank_key key;     /* its order in its list; it ends with the node, or a gone node's index */
    double score;         /* PRG_NOT_LISTED if it went */
    double earlier_score; /* PRG_NOT_LISTED if it came */
    size_t name_length;   /* only if it went */
} candidate;

typedef struct {
    prg_ranks *ranks;
    prg_baseline *baseline;
    prg_job *job;
    prg_budget budget;
    prg_compare_options options;
    double drift;         /* a node that has not changed scores its earlier share times this */
    double noise;         /* a change in score up to this may be error */
    double dilution;      /* what any node may have lost only because the graph grew */
    double concentration; /* likewise gained, because it shrank */

    uint64_t totals[KINDS];
    prg_top_k lists[KINDS]; /* heaps of candidates; then sorted, and cut to those that were found */
    prg_place_counter places;
    prg_place_counter earlier_places;

    prg_name_reader *names;
    prg_extent gone_names; /* PRG_MAX_NAME_BYTES for each candidate that went, in their order */
    char *gone_name;
} comparison;

static candidate *candidate_at(const comparison *self, prg_change_kind kind, size_t index)
{
    return (candidate *)self->lists[kind].items + index;
}

static double expected_score(const comparison *self, double earlier_score)
{
    return prg_share_of(self->baseline->scores, earlier_score) * self->drift;
}

/* Choosing the nodes */

static void offer(comparison *self, prg_change_kind kind, candidate entrant)
{
    self->totals[kind]++;
    prg_top_k_offer(self->lists[kind], &entrant);
}

static void offer_nodes(void *context, uint32_t first_node, const double *scores,
                        const double *earlier_scores, size_t count)
{
    comparison *self = context;
    for (uint32_t i = 0; i < count; i++) {
        candidate entrant = {.score = scores[i], .earlier_score = earlier_scores[i]};
        if (entrant.earlier_score == PRG_NOT_LISTED) {
            entrant.key = prg_rank_key_of(entrant.score, first_node + i);
            offer(self, PRG_CHANGE_CAME, entrant);
            continue;
        }
        double expected = expected_score(self, entrant.earlier_score);
        double change = fabs(entrant.score - expected);
        double excused = entrant.score > expected ? self->concentration : self->dilution;
        if (change > self->noise && change - excused > self->options.least_change * expected) {
            /* Rounded to a float, so that changes that differ only by rounding go by name. */
            entrant.key = prg_rank_key_of((double)(float)change, first_node + i);
            offer(self, entrant.score > expected ? PRG_CHANGE_UP : PRG_CHANGE_DOWN, entrant);
        }
    }
}

static prg_rank_key key_of_gone(uint64_t index, const prg_gone_node *node)
{
    return prg_rank_key_of(node->score, 0) | index;
}

static prg_status offer_gone(void *self, uint64_t index, const prg_gone_node *node, prg_error *err)
{
    (void)err;
    offer(self, PRG_CHANGE_WENT,
          (candidate){key_of_gone(index, node), PRG_NOT_LISTED, node->score, node->name_length});
    return PRG_OK;
}

static prg_status choose(comparison *self, prg_error *err)
{
    for (size_t kind = 0; kind < KINDS; kind++) {
        prg_top_k *list = &self->lists[kind];
        *list = (prg_top_k){NULL, self->options.limit, sizeof(candidate)};
        PRG_TRY_ALLOC(list->items, &self->budget, list->count * list->item_bytes, err);
        prg_top_k_clear(*list);
    }
    PRG_TRY(prg_scan_score_pairs(self->ranks, self->baseline->scores, offer_nodes, self, err));
    if (prg_leads(self->job))
        PRG_TRY(prg_baseline_each_gone(self->baseline, offer_gone, self, err));

    PRG_TRY(prg_team_add(self->job, self->totals, KINDS, err));
    for (size_t kind = 0; kind < KINDS; kind++) {
        prg_top_k *list = &self->lists[kind];
        PRG_TRY(prg_top_k_join_team(self->job, *list, err));
        prg_top_k_sort(*list);
        list->count = prg_min(list->count, self->totals[kind]);
    }
    return PRG_OK;
}

/* Finding their places */

/* The keys between which a score and its ties lie. */
static prg_rank_key above_ties(double score)
{
    return prg_rank_key_of(score * (1 + TIE_WIDTH), 0);
}

static prg_rank_key below_ties(double score)
{
    return prg_rank_key_of(score * (1 - TIE_WIDTH), PRG_NO_NODE);
}

static void ask_place(prg_place_counter *counter, double score)
{
    if (score == PRG_NOT_LISTED)
        return;
    prg_place_counter_ask(counter, above_ties(score));
    prg_place_counter_ask(counter, below_ties(score));
}

static void get_place(const prg_place_counter *counter, double score, uint64_t *place,
                      uint64_t *ties)
{
    *place = prg_count_ahead(counter, above_ties(score)) + 1;
    *ties = prg_count_ahead(counter, below_ties(score)) - *place;
}

/* Counts a gone node toward the earlier places, and sets its name aside if it was chosen. */
static prg_status count_gone(void *context, uint64_t index, const prg_gone_node *node,
                             prg_error *err)
{
    comparison *self = context;
    prg_place_counter_add(&self->earlier_places, prg_rank_key_of(node->score, 0));

    prg_top_k went = self->lists[PRG_CHANGE_WENT];
    prg_rank_key key = key_of_gone(index, node);
    if (key > prg_top_k_key(went, went.count - 1))
        return PRG_OK;
    size_t at = 0;
    while (prg_top_k_key(went, at) < key)
        at++;
    return prg_extent_write(&self->gone_names, at * PRG_MAX_NAME_BYTES, node->name,
                            node->name_length, err);
}

static prg_status count_earlier_places(comparison *self, prg_error *err)
{
    const prg_node_weights *earlier = self->baseline->scores;
    prg_node_weight entry;
    PRG_TRY(prg_seek_weight(earlier, 0, &entry, err));
    while (entry.node != UINT64_MAX) {
        prg_place_counter_add(&self->earlier_places, prg_rank_key_of(entry.weight, 0));
        PRG_TRY(prg_check_cancelled(&self->job->interrupts, err));
        PRG_TRY(prg_next_weight(earlier->entries, &entry, err));
    }
    uint64_t name_bytes = self->lists[PRG_CHANGE_WENT].count * PRG_MAX_NAME_BYTES;
    if (name_bytes == 0)
        return PRG_OK;
    prg_set_allowance(self->job, &self->budget, prg_budget_left(&self->budget) / 4);
    PRG_TRY(prg_extent_reserve(&self->job->spill, &self->budget, name_bytes, PRG_ANYWHERE,
                               &self->gone_names, err));
    return prg_baseline_each_gone(self->baseline, count_gone, self, err);
}

static prg_status count_places(comparison *self, prg_error *err)
{
    size_t most_asked = self->options.limit * KINDS * 2;
    PRG_TRY(prg_place_counter_open(&self->places, &self->budget, most_asked, err));
    PRG_TRY(prg_place_counter_open(&self->earlier_places, &self->budget, most_asked, err));
    for (prg_change_kind kind = 0; kind < KINDS; kind++) {
        for (size_t i = 0; i < self->lists[kind].count; i++) {
            ask_place(&self->places, candidate_at(self, kind, i)->score);
            ask_place(&self->earlier_places, candidate_at(self, kind, i)->earlier_score);
        }
    }
    prg_place_counter_begin(&self->places);
    prg_place_counter_begin(&self->earlier_places);
    PRG_TRY(prg_place_counter_add_ranks(&self->places, self->ranks, err));
    if (prg_leads(self->job) && self->earlier_places.count > 0)
        PRG_TRY(count_earlier_places(self, err));
    prg_place_counter_finish(&self->places);
    prg_place_counter_finish(&self->earlier_places);
    return PRG_OK;
}

/* Telling the caller */

static prg_status describe(const comparison *self, prg_change_kind kind, size_t index,
                           prg_change *change, prg_error *err)
{
    const candidate *found = candidate_at(self, kind, index);
    *change = (prg_change){.size = sizeof *change, .kind = kind};
    if (kind != PRG_CHANGE_CAME) {
        change->earlier_score = found->earlier_score / self->baseline->scale;
        get_place(&self->earlier_places, found->earlier_score, &change->earlier_place,
                  &change->earlier_ties);
    }
    if (kind == PRG_CHANGE_WENT) {
        change->name = (prg_name){self->gone_name, found->name_length};
        return prg_extent_read(&self->gone_names, index * PRG_MAX_NAME_BYTES, self->gone_name,
                               found->name_length, err);
    }
    change->score = found->score;
    get_place(&self->places, found->score, &change->place, &change->ties);
    if (kind != PRG_CHANGE_CAME) {
        double expected = expected_score(self, found->earlier_score);
        change->factor = expected > 0 ? found->score / expected : (double)INFINITY;
    }
    return prg_name_of(self->names, prg_key_node(found->key), &change->name, err);
}

static prg_status visit_lists(comparison *self, prg_change_fn *visit, void *user, prg_error *err)
{
    PRG_TRY(prg_name_reader_open(self->ranks->graph, &self->budget, &self->names, err));
    PRG_TRY_ALLOC(self->gone_name, &self->budget, PRG_MAX_NAME_BYTES, err);
    for (prg_change_kind kind = 0; kind < KINDS; kind++) {
        for (size_t i = 0; i < self->lists[kind].count; i++) {
            prg_change change;
            PRG_TRY(describe(self, kind, i, &change, err));
            visit(user, &change);
        }
    }
    return PRG_OK;
}

static void summarise(const comparison *self, prg_compare_summary *summary)
{
    double total = self->baseline->scores->total;
    prg_compare_summary found = {.size = sizeof found,
                                 .up = self->totals[PRG_CHANGE_UP],
                                 .down = self->totals[PRG_CHANGE_DOWN],
                                 .came = self->totals[PRG_CHANGE_CAME],
                                 .went = self->totals[PRG_CHANGE_WENT],
                                 .drift = total > 0 ? self->drift / total * self->baseline->scale
                                                    : (double)NAN,
                                 .least_change = self->options.least_change,
                                 .noise = self->noise};
    prg_struct_export(summary, &found, sizeof found);
}

static prg_status settle_options(prg_compare_options *options, const prg_compare_options *given,
                                 prg_error *err)
{
    PRG_TRY(prg_import_options(options, sizeof *options, given, err));
    if (options->limit > PRG_MAX_MOVERS)
        return prg_fail(err, PRG_ERR_USAGE, "ask for at most %d nodes in a list", PRG_MAX_MOVERS);
    if (!(options->least_change >= 0 && options->earlier_error >= 0))
        return prg_fail(err, PRG_ERR_USAGE,
                        "the least change and the earlier error must not be negative");
    if (options->limit == 0)
        options->limit = DEFAULT_LIMIT;
    if (options->least_change == 0)
        options->least_change = DEFAULT_LEAST_CHANGE;
    if (options->earlier_error == 0)
        options->earlier_error = DEFAULT_EARLIER_ERROR;
    return PRG_OK;
}

/* New nodes divide the random jump further, but their links give the loss back to the nodes that
 * have in-links. So the drift can miss it, and every node without in-links would seem to fall. What
 * a node gets from the jump is at most the lowest score. */
static prg_status allow_for_jump(comparison *self, prg_error *err)
{
    uint64_t earlier_nodes = self->baseline->matched_count + self->baseline->gone_count;
    if (earlier_nodes == 0 || earlier_nodes == self->ranks->graph->info.nodes)
        return PRG_OK;
    prg_histogram scores;
    PRG_TRY(prg_ranks_histogram(self->ranks, &scores, err));
    double lowest = scores.zeros > 0 ? 0 : scores.lowest;
    double growth = (double)self->ranks->graph->info.nodes / (double)earlier_nodes - 1;
    self->dilution = lowest * fmin(fmax(growth, 0), 1);
    self->concentration = lowest * fmax(-growth, 0);
    return PRG_OK;
}

static prg_status compare(comparison *self, prg_change_fn *visit, void *user, prg_error *err)
{
    double error = self->ranks->summary.error_bound + self->options.earlier_error;
    PRG_TRY(prg_find_drift(self->ranks, self->baseline->scores, error, &self->drift, err));
    self->noise = error * self->ranks->scale;
    /* Earlier scores that are subnormal were rounded to multiples of the least double. */
    if (self->baseline->scores->total > 0)
        self->noise += expected_score(self, DBL_TRUE_MIN * fmax(1, self->baseline->scale));
    PRG_TRY(allow_for_jump(self, err));
    PRG_TRY(choose(self, err));
    PRG_TRY(count_places(self, err));
    return visit && prg_leads(self->job) ? visit_lists(self, visit, user, err) : PRG_OK;
}

prg_status prg_ranks_compare(prg_ranks *ranks, prg_baseline *baseline,
                             const prg_compare_options *options, prg_change_fn *visit, void *user,
                             prg_compare_summary *summary, prg_error *err)
{
    if (baseline->scores->graph != ranks->graph)
        return prg_fail(err, PRG_ERR_USAGE, "the baseline was loaded for another graph");
    prg_job *job = ranks->graph->job;
    comparison self = {ranks, baseline, job,
                       .budget = prg_budget_share(&job->budget, PRG_NO_LIMIT)};
    PRG_TRY(settle_options(&self.options, options, err));

    prg_phase_begin(job, "comparing", PRG_UNIT_NODES, 0);
    prg_status status = compare(&self, visit, user, err);
    prg_phase_end(job);
    if (status == PRG_OK)
        summarise(&self, summary);

    prg_free(self.gone_name);
    prg_extent_release(&self.gone_names);
    prg_name_reader_close(self.names);
    prg_place_counter_close(&self.earlier_places);
    prg_place_counter_close(&self.places);
    for (size_t kind = 0; kind < KINDS; kind++)
        prg_free(self.lists[kind].items);
    prg_budget_close(&self.budget);
    return status;
}
