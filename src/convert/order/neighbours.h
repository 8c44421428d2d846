/* neighbours.h: a sample of each item's neighbours, where an item is a node or a group of them.
 *
 * Each item has the same number of slots, so any stretch of items can be read or written on its
 * own. A hash of its ends decides whether a link is in the sample, and lists are sorted, so they
 * depend on neither the threads nor the order of the edges. Directions and weights play no part. */
#ifndef PRG_CONVERT_ORDER_NEIGHBOURS_H
#define PRG_CONVERT_ORDER_NEIGHBOURS_H

#include "convert/order/edge_spool.h"

#define PRG_MOST_NEIGHBOURS 256
/* Lists are read a page at a time, and a page has at most this many slots. */
#define PRG_PAGE_SLOTS 8192
#define PRG_NO_NEIGHBOUR UINT32_MAX

/* A zeroed one is empty. Release `slots` when done with it. */
typedef struct {
    uint64_t items;
    size_t width;     /* slots for each item */
    prg_extent slots; /* uint32_t: an item's neighbours, perhaps repeated, then PRG_NO_NEIGHBOUR */
} prg_neighbours;

/* These plan on what the budget has left. `scratch` is a zeroed number for each of the new items.
 * The caller owns *out even on failure. */

prg_status prg_neighbours_of_nodes(prg_edge_spool *edges, uint64_t nodes, uint32_t *scratch,
                                   prg_neighbours *out, prg_error *err);
/* A group's neighbours are the other groups that its members' neighbours are in. */
prg_status prg_neighbours_of_groups(prg_job *job, prg_budget *budget, const prg_neighbours *members,
                                    const uint32_t *group_of, uint64_t groups, uint32_t *scratch,
                                    prg_neighbours *out, prg_error *err);

static inline size_t prg_page_items(const prg_neighbours *lists)
{
    return PRG_PAGE_SLOTS / lists->width;
}

/* The lists of the items from `first` to before `end`. */
typedef struct {
    uint64_t first;
    uint64_t end;
    const uint32_t *slots; /* in `buffer`, unless the lists are in memory anyway */
    uint32_t buffer[PRG_PAGE_SLOTS];
} prg_neighbour_page;

/* Reads page number `index` of the items from `first` to before `end`. */
prg_status prg_neighbours_read(const prg_neighbours *lists, uint64_t first, uint64_t end,
                               uint64_t index, prg_neighbour_page *page, prg_error *err);

/* A hash of two numbers, which is the same on every machine. */
static inline uint32_t prg_scramble(uint32_t a, uint32_t b)
{
    uint64_t bits = ((uint64_t)a << 32 | b) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((bits ^ bits >> 32) * UINT64_C(0xBF58476D1CE4E5B9) >> 32);
}

#endif
