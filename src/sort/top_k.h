/* top_k.h: keeping the best k of many items, in a heap with the worst of them on top. */
#ifndef PRG_SORT_TOP_K_H
#define PRG_SORT_TOP_K_H

#include "job/job.h"

/* A node's score and number as one integer. A lower key ranks better: it has a higher score, or an
 * equal score and a lower number. Every key lies above 0 and below PRG_WORST_KEY. */
typedef unsigned __int128 prg_rank_key;

#define PRG_WORST_KEY (~(prg_rank_key)0)

/* The score must not be negative. */
static inline prg_rank_key prg_rank_key_of(double score, uint32_t node)
{
    return (prg_rank_key)~prg_bits_of(score) << 64 | node;
}

static inline double prg_key_score(prg_rank_key key)
{
    return prg_double_of(~(uint64_t)(key >> 64));
}

static inline uint32_t prg_key_node(prg_rank_key key)
{
    return (uint32_t)key;
}

/* A heap in the caller's array. An item is a key, a struct that begins with one, or, where only
 * the scores matter, a uint64_t that is the high half of a key. */
typedef struct {
    void *items;
    size_t count; /* k, at least 1 */
    size_t item_bytes;
} prg_top_k;

/* Sets all bits of every item. A whole key is then PRG_WORST_KEY, which marks the item as empty; a
 * high half reads as a score of 0. */
void prg_top_k_clear(prg_top_k top);

static inline prg_rank_key prg_item_key(prg_top_k top, const void *item)
{
    return top.item_bytes == sizeof(uint64_t) ? (prg_rank_key)prg_load64(item) << 64
                                              : *(const prg_rank_key *)item;
}

/* The worst key in the heap. An offered item is kept only if its key is lower. */
static inline prg_rank_key prg_top_k_worst(prg_top_k top)
{
    return prg_item_key(top, top.items);
}

/* The key of the item at `index`. */
static inline prg_rank_key prg_top_k_key(prg_top_k top, size_t index)
{
    return prg_item_key(top, (const char *)top.items + index * top.item_bytes);
}

void prg_top_k_offer(prg_top_k top, const void *item);
/* Offers the heap each item of `others`, an array of top.count items of top.item_bytes each. */
void prg_top_k_join(prg_top_k top, const void *others);
/* Leaves every member of a team with the best of all their items. */
prg_status prg_top_k_join_team(prg_job *job, prg_top_k top, prg_error *err);

/* Heapsorts the items, the best first; after that, no more can be offered. The items need not form
 * a heap beforehand, so this also stands in for qsort, which would allocate outside the budget. */
void prg_top_k_sort(prg_top_k top);

static inline void prg_sort_rank_keys(prg_rank_key *keys, size_t count)
{
    prg_top_k_sort((prg_top_k){keys, count, sizeof *keys});
}

#endif
