#include "sort/top_k.h"
#include "support/support.h"

#include <stdlib.h>

enum { MOST = 300 };

typedef struct {
    prg_rank_key key;
    double score;
    uint32_t node;
} item;

static int best_first(const void *a, const void *b)
{
    const item *x = a;
    const item *y = b;
    if (x->score != y->score)
        return x->score > y->score ? -1 : 1;
    return x->node < y->node ? -1 : 1;
}

Test(top_k, two_joined_heaps_hold_what_a_full_sort_puts_first)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t random = seed;
        size_t count = random_below(&random, MOST);
        size_t k = 1 + random_below(&random, seed % 2 ? MOST : 8);
        static item all[MOST];
        static item kept[2][MOST];
        prg_top_k halves[] = {{kept[0], k, sizeof(item)}, {kept[1], k, sizeof(item)}};
        prg_top_k_clear(halves[0]);
        prg_top_k_clear(halves[1]);
        for (uint32_t node = 0; node < count; node++) {
            double score = (double)random_below(&random, 40) / 8; /* with ties and zeros */
            all[node] = (item){prg_rank_key_of(score, node), score, node};
            prg_top_k_offer(halves[random_below(&random, 2)], &all[node]);
        }
        prg_top_k_join(halves[0], kept[1]);
        prg_top_k_sort(halves[0]);

        qsort(all, count, sizeof *all, best_first);
        size_t right = 0;
        for (size_t i = 0; i < k; i++)
            right += i < count ? kept[0][i].node == all[i].node &&
                                     prg_key_score(kept[0][i].key) == all[i].score
                               : kept[0][i].key == PRG_WORST_KEY;
        cr_assert_eq(right, k, "seed %zu", (size_t)seed);
    }
}

Test(top_k, items_may_be_the_high_halves_of_keys)
{
    const double scores[] = {0.25, 0, 3, 0.5, 3, 1e-300, 2};
    const double best[] = {3, 3, 2, 0.5};
    uint64_t halves[PRG_COUNT_OF(best)];
    prg_top_k top = {halves, PRG_COUNT_OF(halves), sizeof *halves};
    prg_top_k_clear(top);
    for (size_t i = 0; i < PRG_COUNT_OF(scores); i++)
        prg_top_k_offer(top, &(uint64_t){(uint64_t)(prg_rank_key_of(scores[i], 0) >> 64)});
    prg_top_k_sort(top);
    for (size_t i = 0; i < top.count; i++)
        cr_assert_eq(prg_key_score(prg_top_k_key(top, i)), best[i]);
}
