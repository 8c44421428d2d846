#include "output/select/place_counter.h"

#include "job/team.h"
#include "output/select/scores.h"
#include "store/graph.h"

prg_status prg_place_counter_open(prg_place_counter *self, prg_budget *budget, size_t most_asked,
                                  prg_error *err)
{
    *self = (prg_place_counter){0};
    PRG_TRY_ALLOC(self->asked, budget, most_asked * sizeof *self->asked, err);
    PRG_TRY_ALLOC(self->ahead, budget, most_asked * sizeof *self->ahead, err);
    return PRG_OK;
}

void prg_place_counter_close(prg_place_counter *self)
{
    prg_free(self->asked);
    prg_free(self->ahead);
    *self = (prg_place_counter){0};
}

void prg_place_counter_begin(prg_place_counter *self)
{
    prg_sort_rank_keys(self->asked, self->count);
}

/* How many of the keys asked for rank at least as high as `key`. */
static size_t count_up_to(const prg_place_counter *self, prg_rank_key key)
{
    size_t low = 0;
    for (size_t high = self->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (self->asked[middle] <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void prg_place_counter_add(prg_place_counter *self, prg_rank_key key)
{
    if (self->count > 0 && key < self->asked[self->count - 1])
        self->ahead[count_up_to(self, key)]++;
}

static prg_status add_scores(void *self, uint32_t first_node, const double *scores, size_t count,
                             prg_error *err)
{
    (void)err;
    for (uint32_t i = 0; i < count; i++)
        prg_place_counter_add(self, prg_rank_key_of(scores[i], first_node + i));
    return PRG_OK;
}

prg_status prg_place_counter_add_ranks(prg_place_counter *self, const prg_ranks *ranks,
                                       prg_error *err)
{
    if (self->count == 0)
        return PRG_OK;
    PRG_TRY(prg_scan_scores(ranks, add_scores, self, err));
    return prg_team_add(ranks->graph->job, self->ahead, self->count, err);
}

void prg_place_counter_finish(prg_place_counter *self)
{
    for (size_t i = 1; i < self->count; i++)
        self->ahead[i] += self->ahead[i - 1];
}

uint64_t prg_count_ahead(const prg_place_counter *self, prg_rank_key asked)
{
    return self->ahead[count_up_to(self, asked) - 1];
}
