#include "rank/reorder.h"

#include "job/progress.h"
#include "lookup/node_weights.h"
#include "rank/distributed/redistribute.h"

#define PURPOSE "ranking a reordered graph"

/* Prepares for a sort by node: checks that its share has enough memory, gives the share an
 * allowance, and starts reporting progress as `phase`. */
static prg_status begin_sorting(const prg_by_node *sort, const char *purpose, const char *phase,
                                prg_error *err)
{
    const size_t least_bytes = 2 * PRG_BY_NODE_BYTES;
    PRG_TRY(prg_require_memory(sort->budget, least_bytes, purpose, err));
    prg_set_sort_allowance(sort->graph->job, sort->budget, least_bytes);
    prg_phase_begin(sort->graph->job, phase, PRG_UNIT_NODES, sort->end - sort->first);
    return PRG_OK;
}

static prg_status end_sorting(const prg_by_node *sort, prg_status status)
{
    prg_sorter_destroy(sort->sorter);
    prg_budget_close(sort->budget);
    prg_phase_end(sort->graph->job);
    return status;
}

/* A merge join that finds the position of each node in `given`. The weights and the positions are
 * both read in node order. */
typedef struct {
    const prg_node_weights *given;
    prg_node_weight next;
    prg_by_node positions;
    prg_sorter *placed; /* pairs of a position and a weight */
} placing;

static prg_status place_some(void *context, uint64_t first_node, const uint64_t *positions,
                             size_t count, prg_error *err)
{
    placing *self = context;
    while (self->next.node < first_node + count) {
        uint64_t pair[] = {positions[self->next.node - first_node], prg_bits_of(self->next.weight)};
        PRG_TRY(prg_sorter_add(self->placed, 0, pair, 1, err));
        PRG_TRY(prg_next_weight(self->given->entries, &self->next, err));
    }
    return PRG_OK;
}

/* Appends sorted (position, weight) pairs to the tape `entries`. A pair has the same layout as a
 * prg_node_weight, so it is copied as it is. */
static prg_status write_weights(void *entries, const void *pairs, size_t count, prg_error *err)
{
    return prg_tape_write(entries, pairs, count * sizeof(prg_node_weight), err);
}

static prg_status place_all(placing *self, prg_tape *entries, prg_error *err)
{
    prg_budget *budget = self->positions.budget;
    PRG_TRY(begin_sorting(&self->positions, PURPOSE, "finding positions", err));
    PRG_TRY(prg_by_node_add_all(&self->positions, err));

    prg_sort_plan plan = {
        .kind = PRG_SORT_PAIRS, .lanes = 1, .memory_bytes = prg_budget_left(budget) / 2};
    PRG_TRY(prg_sorter_create(self->given->graph->job, budget, &plan, &self->placed, err));
    PRG_TRY(prg_seek_weight(self->given, 0, &self->next, err));
    PRG_TRY(prg_by_node_visit(&self->positions, 1, plan.memory_bytes, place_some, self, err));
    PRG_TRY(prg_sorter_finish(self->placed, err));
    return prg_sorter_each(self->placed, 0, prg_budget_left(budget), write_weights, entries, err);
}

/* Sets *copy to the given weights keyed by position instead of node number; does nothing if `given`
 * is NULL. The copy's budget has no allowance, so it goes to disk and leaves the memory to the
 * solver. The caller frees *copy even on failure. */
static prg_status weights_to_positions(prg_ranks *ranks, const prg_node_weights *given,
                                       prg_node_weights **copy, prg_error *err)
{
    if (!given)
        return PRG_OK;
    PRG_TRY(prg_node_weights_create(ranks->graph, copy, err));
    (*copy)->total = given->total;
    prg_budget share = prg_budget_share(&ranks->budget, PRG_NO_LIMIT);
    placing self = {
        .given = given,
        .positions = {.graph = ranks->graph, .budget = &share, .end = ranks->graph->info.nodes}};
    prg_status status = place_all(&self, (*copy)->entries, err);
    prg_sorter_destroy(self.placed);
    return end_sorting(&self.positions, status);
}

static prg_status write_words(void *context, uint64_t first_node, const uint64_t *words,
                              size_t count, prg_error *err)
{
    const prg_by_node *sort = context;
    return prg_extent_write(sort->words, (first_node - sort->first) * sizeof *words, words,
                            count * sizeof *words, err);
}

/* Overwriting the words in place is safe, since the sorter has read them all before the first is
 * written. */
prg_status prg_words_to_nodes(const prg_ranks *ranks, prg_budget *budget, const prg_extent *words,
                              const char *purpose, const char *phase, prg_error *err)
{
    prg_budget share = prg_budget_share(budget, PRG_NO_LIMIT);
    prg_by_node sort = {ranks->graph, &share, ranks->first_node, prg_end_node(ranks), words, NULL};
    prg_status status = begin_sorting(&sort, purpose, phase, err);
    if (status == PRG_OK)
        status = prg_redistribute(&sort, err);
    if (status == PRG_OK)
        status = prg_by_node_visit(&sort, ranks->graph->job->threads, prg_budget_left(&share),
                                   write_words, &sort, err);
    return end_sorting(&sort, status);
}

prg_status prg_solve_reordered(const prg_problem *problem, prg_ranks *ranks, prg_error *err)
{
    prg_node_weights *seeds = NULL;
    prg_node_weights *start = NULL;
    prg_status status = weights_to_positions(ranks, problem->seeds, &seeds, err);
    if (status == PRG_OK)
        status = weights_to_positions(ranks, problem->start, &start, err);
    prg_problem by_position = *problem;
    by_position.seeds = seeds;
    by_position.start = start;
    if (status == PRG_OK)
        status = prg_solve(&by_position, ranks, err);
    prg_node_weights_free(seeds);
    prg_node_weights_free(start);
    PRG_TRY(status);
    return prg_words_to_nodes(ranks, &ranks->budget, &ranks->scores, PURPOSE,
                              "restoring name order", err);
}
