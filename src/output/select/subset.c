#include "output/select/subset.h"

#include "job/team.h"
#include "output/select/node_words.h"
#include "store/graph.h"

prg_status prg_subset_of(const prg_ranks *ranks, const prg_node_weights *list, prg_budget *budget,
                         prg_subset *subset, prg_error *err)
{
    prg_job *job = ranks->graph->job;
    const uint64_t end = prg_end_node(ranks);
    *subset = (prg_subset){0};
    PRG_TRY(prg_reserve_words(job, budget, prg_ceil_div(end - ranks->first_node, 64), &subset->bits,
                              err));

    prg_node_weight next;
    PRG_TRY(prg_seek_weight(list, ranks->first_node, &next, err));
    for (uint64_t first = ranks->first_node, count; first < end; first += count) {
        uint64_t words[PRG_CACHED_WORDS] = {0};
        count = prg_min(end - first, 8 * sizeof words);
        for (; next.node < first + count; subset->own_count++) {
            words[(next.node - first) / 64] |= UINT64_C(1) << (next.node - first) % 64;
            PRG_TRY(prg_next_weight(list->entries, &next, err));
        }
        PRG_TRY(prg_check_cancelled(&job->interrupts, err));
        PRG_TRY(prg_extent_write(&subset->bits, (first - ranks->first_node) / 8, words,
                                 prg_ceil_div(count, 64) * sizeof *words, err));
    }
    subset->count = subset->own_count;
    return prg_team_add(job, &subset->count, 1, err);
}
