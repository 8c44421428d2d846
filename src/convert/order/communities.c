#include "convert/order/communities.h"

#include "convert/order/propagation.h"

/* The most nodes that a group may hold, level by level: 2^10, 2^13, 2^16 (a column), and so on,
 * until that exceeds the size of any graph. */
#define FIRST_LIMIT 1024
#define LIMIT_GROWTH 8
#define MOST_LEVELS 9
#define BATCH_ITEMS 4096
#define UNNUMBERED UINT32_MAX

/* A level of the tree of nested groups. Its items are nodes at level 0, and groups above that. Each
 * extent has a uint32_t for each item. */
typedef struct {
    uint64_t items;
    prg_extent sizes;  /* how many nodes each item holds */
    prg_extent groups; /* each item's group in the level above; none at the top */
} level;

typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint32_t *labels;
    uint32_t *scratch;
    prg_neighbours lists; /* the neighbours of each item of levels[top] */
    size_t top;
    level levels[MOST_LEVELS + 1];
} search;

static prg_status keep(const search *self, const uint32_t *numbers, uint64_t count,
                       prg_extent *extent, prg_error *err)
{
    PRG_TRY(prg_extent_reserve(&self->job->spill, self->budget, count * sizeof *numbers,
                               PRG_ANYWHERE, extent, err));
    return prg_extent_write(extent, 0, numbers, count * sizeof *numbers, err);
}

static prg_status read_batch(const level *of, const prg_extent *extent, uint64_t first,
                             uint32_t numbers[BATCH_ITEMS], size_t *count, prg_error *err)
{
    *count = prg_min(of->items - first, BATCH_ITEMS);
    return prg_extent_read(extent, first * sizeof *numbers, numbers, *count * sizeof *numbers, err);
}

/* Renumbers the labels from 0 in order of first appearance, and returns how many there are. */
static uint32_t number_groups(const search *self, uint64_t items)
{
    uint32_t *numbers = self->scratch;
    uint32_t groups = 0;
    memset(numbers, 0xFF, items * sizeof *numbers);
    for (uint64_t item = 0; item < items; item++) {
        uint32_t *number = &numbers[self->labels[item]];
        if (*number == UNNUMBERED)
            *number = groups++;
        self->labels[item] = *number;
    }
    return groups;
}

/* Adds a level above the current top, with one item for each distinct label in self->labels. */
static prg_status add_level(search *self, prg_error *err)
{
    level *members = &self->levels[self->top];
    level *groups = &self->levels[++self->top];
    groups->items = number_groups(self, members->items);
    PRG_TRY(keep(self, self->labels, members->items, &members->groups, err));

    uint32_t *totals = memset(self->scratch, 0, groups->items * sizeof *totals);
    size_t count;
    for (uint64_t first = 0; first < members->items; first += count) {
        uint32_t sizes[BATCH_ITEMS];
        PRG_TRY(read_batch(members, &members->sizes, first, sizes, &count, err));
        for (size_t i = 0; i < count; i++)
            totals[self->labels[first + i]] += sizes[i];
    }
    return keep(self, totals, groups->items, &groups->sizes, err);
}

static prg_status list_top_level(search *self, prg_error *err)
{
    uint64_t groups = self->levels[self->top].items;
    prg_neighbours members = self->lists;
    self->lists = (prg_neighbours){0};
    memset(self->scratch, 0, groups * sizeof *self->scratch);
    prg_status status = prg_neighbours_of_groups(self->job, self->budget, &members, self->labels,
                                                 groups, self->scratch, &self->lists, err);
    prg_extent_release(&members.entries);
    return status;
}

static prg_status build_tree(search *self, prg_edge_spool *edges, uint64_t nodes, prg_error *err)
{
    prg_job *job = self->job;
    PRG_TRY(prg_neighbours_of_nodes(edges, nodes, self->scratch, &self->lists, err));
    prg_phase_begin(job, "finding communities", PRG_UNIT_NODES, 0);
    for (uint64_t node = 0; node < nodes; node++)
        self->scratch[node] = 1;
    self->levels[0].items = nodes;
    PRG_TRY(keep(self, self->scratch, nodes, &self->levels[0].sizes, err));

    for (uint64_t limit = FIRST_LIMIT;; limit *= LIMIT_GROWTH) {
        PRG_TRY(prg_propagate(job, self->budget, &self->lists, &self->levels[self->top].sizes,
                              limit, self->labels, self->scratch, err));
        PRG_TRY(add_level(self, err));
        /* Stop once a group may hold all nodes, or if no item joined another. Any two items would
         * fit within the limit, so in that case none has a neighbour, and a higher limit would not
         * help. */
        if (limit >= nodes || self->levels[self->top].items == self->lists.items)
            return PRG_OK;
        PRG_TRY(list_top_level(self, err));
    }
}

/* Sets starts[item] to the first position of each item of a level. next[group] is the first unused
 * position of each group in the level above, and is advanced; `next` is NULL for the top level. */
static prg_status lay_out_level(const level *members, uint32_t *next, uint32_t *starts,
                                prg_error *err)
{
    uint32_t next_at_top = 0;
    size_t count;
    for (uint64_t first = 0; first < members->items; first += count) {
        uint32_t sizes[BATCH_ITEMS];
        uint32_t groups[BATCH_ITEMS];
        PRG_TRY(read_batch(members, &members->sizes, first, sizes, &count, err));
        if (next)
            PRG_TRY(read_batch(members, &members->groups, first, groups, &count, err));
        for (size_t i = 0; i < count; i++) {
            uint32_t *position = next ? &next[groups[i]] : &next_at_top;
            starts[first + i] = *position;
            *position += sizes[i];
        }
    }
    return PRG_OK;
}

/* Assigns positions from the top level down. `labels` and `scratch` take turns to hold a level's
 * first positions, such that those of level 0, the nodes, end up in `labels`. */
static prg_status lay_out(const search *self, prg_error *err)
{
    uint32_t *const arrays[] = {self->labels, self->scratch};
    for (size_t l = self->top + 1; l-- > 0;)
        PRG_TRY(lay_out_level(&self->levels[l], l == self->top ? NULL : arrays[(l + 1) % 2],
                              arrays[l % 2], err));
    return PRG_OK;
}

prg_status prg_find_communities(prg_edge_spool *edges, uint64_t nodes, uint32_t *positions,
                                uint32_t *scratch, prg_error *err)
{
    search self = {.job = edges->job, .budget = edges->budget};
    self.labels = positions;
    self.scratch = scratch;
    prg_status status = build_tree(&self, edges, nodes, err);
    if (status == PRG_OK)
        status = lay_out(&self, err);
    prg_extent_release(&self.lists.entries);
    for (size_t l = 0; l <= self.top; l++) {
        prg_extent_release(&self.levels[l].sizes);
        prg_extent_release(&self.levels[l].groups);
    }
    return status;
}
