#include "sort/top_k.h"

#include "job/team.h"

static void swap(prg_top_k top, size_t a, size_t b)
{
    char *first = (char *)top.items + a * top.item_bytes;
    char *second = (char *)top.items + b * top.item_bytes;
    for (size_t at = 0; at < top.item_bytes; at += sizeof(uint64_t)) {
        uint64_t held = prg_load64(first + at);
        prg_store64(first + at, prg_load64(second + at));
        prg_store64(second + at, held);
    }
}

static void sift_down(prg_top_k top, size_t at)
{
    for (size_t child; (child = 2 * at + 1) < top.count; at = child) {
        child += child + 1 < top.count && prg_top_k_key(top, child + 1) > prg_top_k_key(top, child);
        if (prg_top_k_key(top, child) <= prg_top_k_key(top, at))
            return;
        swap(top, at, child);
    }
}

void prg_top_k_clear(prg_top_k top)
{
    memset(top.items, 0xFF, top.count * top.item_bytes);
}

void prg_top_k_offer(prg_top_k top, const void *item)
{
    if (prg_item_key(top, item) >= prg_top_k_worst(top))
        return;
    memcpy(top.items, item, top.item_bytes);
    sift_down(top, 0);
}

void prg_top_k_join(prg_top_k top, const void *others)
{
    for (size_t i = 0; i < top.count; i++)
        prg_top_k_offer(top, (const char *)others + i * top.item_bytes);
}

static void join_members(void *top, void *items, const void *later)
{
    (void)items; /* the same array as top->items */
    prg_top_k_join(*(const prg_top_k *)top, later);
}

prg_status prg_top_k_join_team(prg_job *job, prg_top_k top, prg_error *err)
{
    return prg_team_fold(job, top.items, top.count * top.item_bytes, join_members, &top, err);
}

void prg_top_k_sort(prg_top_k top)
{
    for (size_t i = top.count / 2; i-- > 0;)
        sift_down(top, i);
    while (top.count > 1) {
        swap(top, 0, --top.count);
        sift_down(top, 0);
    }
}
