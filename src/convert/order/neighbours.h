/* neighbours.h: a sample of each item's neighbours, where an item is a node or a group of them.
 *
 * Every item's list has the same number of entries, so the lists of any stretch
 * of items can be read or written on their own. A link is sampled or not by a hash of its ends, and
 * each list is sorted, so the lists depend on neither the threads nor the order of the edges.
 * Directions and weights play no part. */
#ifndef PRG_CONVERT_ORDER_NEIGHBOURS_H
#define PRG_CONVERT_ORDER_NEIGHBOURS_H

#include "convert/order/edge_spool.h"

#define PRG_MOST_NEIGHBOURS 256
/* Neighbour lists are read a few at a time, as a "page" of at most this many entries. */
#define PRG_PAGE_ENTRIES 8192
#define PRG_NO_NEIGHBOUR UINT32_MAX

/* The neighbour lists of all items. A zeroed struct is empty. Free it by releasing `entries`. */
typedef struct {
    uint64_t items;
    size_t width;       /* entries in each item's list */
    prg_extent entries; /* the lists, of uint32_t, padded with PRG_NO_NEIGHBOUR; may hold repeats */
} prg_neighbours;

/* The next two functions build the lists in *out, which the caller releases even on failure. They
 * size their buffers by what the budget has left. `scratch` holds a zero for each node, or
 * group. */

prg_status prg_neighbours_of_nodes(prg_edge_spool *edges, uint64_t nodes, uint32_t *scratch,
                                   prg_neighbours *out, prg_error *err);
/* A group's neighbours are the other groups that its members' neighbours are in. */
prg_status prg_neighbours_of_groups(prg_job *job, prg_budget *budget, const prg_neighbours *members,
                                    const uint32_t *group_of, uint64_t groups, uint32_t *scratch,
                                    prg_neighbours *out, prg_error *err);

static inline size_t prg_page_items(const prg_neighbours *lists)
{
    return PRG_PAGE_ENTRIES / lists->width;
}

/* A page: the neighbour lists of the items from `first` to before `end`. */
typedef struct {
    uint64_t first;
    uint64_t end;
    const uint32_t *entries; /* the lists: in `buffer`, or in their extent if that is in memory */
    uint32_t buffer[PRG_PAGE_ENTRIES];
} prg_neighbour_page;

/* Divides the items from `first` to before `end` into pages of prg_page_items each, and reads the
 * lists of page number `index`. */
prg_status prg_neighbours_read(const prg_neighbours *lists, uint64_t first, uint64_t end,
                               uint64_t index, prg_neighbour_page *page, prg_error *err);

/* A hash of two numbers, which is the same on every machine. */
static inline uint32_t prg_scramble(uint32_t a, uint32_t b)
{
    uint64_t bits = ((uint64_t)a << 32 | b) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((bits ^ bits >> 32) * UINT64_C(0xBF58476D1CE4E5B9) >> 32);
}

#endif
