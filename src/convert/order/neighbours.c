/* neighbours.c: sampling reads the links twice. It first counts the links of each item (a node or a
 * group), and then keeps each link with a probability chosen to nearly fill the item's list. The
 * kept links are then sorted into lists. */
#include "convert/order/neighbours.h"

#include "job/disk.h"
#include "sort/sorter.h"

#define NODE_WIDTH 32
#define LEAST_WIDTH 8
/* A node's links are counted only up to this many, so that threads do not contend for the counters
 * of the nodes with the most links. */
#define MOST_LINKS_COUNTED 65536
/* A node is a hub if it has this many times the mean number of links, or times NODE_WIDTH if that
 * is more. A hub is linked from everywhere and says nothing about where its neighbours belong, so
 * it is left out of their lists. */
#define HUB_FACTOR 8

typedef struct {
    prg_job *job;
    prg_budget *budget;
    prg_neighbours *lists;
    unsigned workers;
    uint32_t *links; /* how many links each item has */
    prg_sort_plan plan;
    prg_sorter *sorter; /* sorts the sampled links, as item << 32 | neighbour */
    uint64_t merge_bytes;

    uint64_t hub_links;            /* when sampling nodes: one with this many links is a hub */
    const prg_neighbours *members; /* when sampling groups: the lists of their members */
    const uint32_t *group_of;
} sampling;

static _Atomic uint32_t *counter_of(const sampling *self, uint32_t item)
{
    return (_Atomic uint32_t *)&self->links[item];
}

/* Whether to sample the link with this hash, for an item that has `links` links and a list of
 * `width` entries. If not all fit, it aims at 7/8 of `width`, since any excess is cut off, which
 * biases the sample. */
static bool keeps(size_t width, uint32_t links, uint32_t hash)
{
    return (links <= width) | ((uint64_t)hash * links >> 32 < width - width / 8);
}

static prg_status begin(sampling *self, uint64_t items, size_t width, prg_error *err)
{
    prg_job *job = self->job;
    *self->lists = (prg_neighbours){.items = items, .width = width};
    PRG_TRY(prg_extent_reserve(&job->spill, self->budget, items * width * sizeof(uint32_t),
                               PRG_ANYWHERE, &self->lists->entries, err));
    uint64_t free_bytes = prg_budget_left(self->budget);
    self->workers = (unsigned)prg_clamp(free_bytes / (PRG_SORTER_LANE_BYTES + PRG_PLAYER_BYTES), 1,
                                        job->threads);
    self->plan =
        (prg_sort_plan){.kind = PRG_SORT_KEYS,
                        .lanes = self->workers,
                        .memory_bytes = prg_excess(free_bytes, self->workers * PRG_PLAYER_BYTES)};
    prg_sort_plan_parts(&self->plan, (items - 1) << 32, 32, 16 * job->threads);
    return prg_sorter_create(job, self->budget, &self->plan, &self->sorter, err);
}

/* The state of one thread that turns sorted pairs of an item (a node or a group) and a neighbour
 * into neighbour lists. It fills a buffer, the "page", and writes that to the lists' extent. */
typedef struct {
    const prg_neighbours *lists;
    uint64_t first;     /* the first item in the current page */
    uint64_t end;       /* one past the part's last item */
    bool keeps_repeats; /* true for groups: each repeat of a neighbour is another vote for it */
    uint64_t last_key;
    size_t used; /* how many entries are filled in the list of last_key's item */
    uint32_t entries[PRG_PAGE_ENTRIES];
} page_writer;

static prg_status turn_page(page_writer *page, prg_error *err)
{
    const prg_neighbours *lists = page->lists;
    size_t items = prg_min(page->end - page->first, prg_page_items(lists));
    size_t item_bytes = lists->width * sizeof(uint32_t);
    PRG_TRY(prg_extent_write(&lists->entries, page->first * item_bytes, page->entries,
                             items * item_bytes, err));
    page->first += items;
    memset(page->entries, 0xFF, sizeof page->entries);
    return prg_check_cancelled(lists->entries.spill->io->interrupts, err);
}

static prg_status fill_lists(void *context, const void *items, size_t count, prg_error *err)
{
    page_writer *page = context;
    const size_t width = page->lists->width;
    const size_t page_items = prg_page_items(page->lists);
    for (const uint64_t *key = items; count > 0; count--, page->last_key = *key++) {
        uint64_t item = *key >> 32;
        while (item - page->first >= page_items)
            PRG_TRY(turn_page(page, err));
        page->used = item == page->last_key >> 32 ? page->used : 0;
        if (page->used < width && (page->keeps_repeats || *key != page->last_key))
            page->entries[(item - page->first) * width + page->used++] = (uint32_t)*key;
    }
    return PRG_OK;
}

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    (void)worker;
    const sampling *self = context;
    unsigned part_bits = self->plan.part_shift - 32;
    page_writer page = {self->lists, part << part_bits,
                        prg_min((part + 1) << part_bits, self->lists->items), self->members != NULL,
                        .last_key = UINT64_MAX};
    memset(page.entries, 0xFF, sizeof page.entries);
    PRG_TRY(
        prg_sorter_each(self->sorter, (uint32_t)part, self->merge_bytes, fill_lists, &page, err));
    while (page.first < page.end)
        PRG_TRY(turn_page(&page, err));
    return PRG_OK;
}

static prg_status write_lists(sampling *self, prg_error *err)
{
    PRG_TRY(prg_sorter_finish(self->sorter, err));
    self->merge_bytes = prg_budget_left(self->budget) / self->workers;
    return prg_parallel_for(&self->job->pool, self->workers, self->plan.parts, write_part, self,
                            err);
}

static prg_status count_edges(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    (void)worker;
    (void)err;
    const sampling *self = context;
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++) {
        __builtin_prefetch(&self->links[prg_end_ahead(segment, i)]);
        _Atomic uint32_t *links = counter_of(self, segment->ends[i]);
        if (atomic_load_explicit(links, memory_order_relaxed) < MOST_LINKS_COUNTED)
            atomic_fetch_add_explicit(links, 1, memory_order_relaxed);
    }
    return PRG_OK;
}

static prg_status sample_edges(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    const sampling *self = context;
    const size_t width = self->lists->width;
    uint64_t keys[PRG_SEGMENT_ENDS];
    size_t kept = 0;
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++) {
        __builtin_prefetch(&self->links[prg_end_ahead(segment, i)]);
        uint32_t node = segment->ends[i];
        uint32_t other = segment->ends[i ^ 1];
        /* Clamp the count: racing threads may have counted a little past the limit, and that must
         * not affect the sample. */
        uint32_t links = (uint32_t)prg_min(self->links[node], MOST_LINKS_COUNTED);
        keys[kept] = (uint64_t)node << 32 | other;
        kept += (size_t)((node != other) & (self->links[other] < self->hub_links) &
                         keeps(width, links, prg_scramble(node, other)));
    }
    return prg_sorter_add(self->sorter, worker, keys, kept, err);
}

static prg_status sample_nodes(sampling *self, prg_edge_spool *edges, uint64_t nodes,
                               prg_error *err)
{
    uint64_t count = edges->edges;
    uint64_t mean_links = prg_ceil_div(2 * count, nodes);
    self->hub_links = prg_min(HUB_FACTOR * prg_max(mean_links, NODE_WIDTH), MOST_LINKS_COUNTED);
    size_t width = prg_clamp(2 * mean_links, LEAST_WIDTH, NODE_WIDTH);
    prg_expect_working_set(self->job, nodes * width * sizeof(uint32_t));
    PRG_TRY(begin(self, nodes, width, err));
    prg_phase_begin(self->job, "sampling neighbours", PRG_UNIT_EDGES, 2 * count);
    PRG_TRY(prg_edge_spool_play(edges, PRG_TAPE_KEEP, self->workers, count_edges, self, err));
    PRG_TRY(prg_edge_spool_play(edges, PRG_TAPE_KEEP, self->workers, sample_edges, self, err));
    return write_lists(self, err);
}

prg_status prg_neighbours_of_nodes(prg_edge_spool *edges, uint64_t nodes, uint32_t *scratch,
                                   prg_neighbours *out, prg_error *err)
{
    sampling self = {edges->job, edges->budget, .lists = out};
    self.links = scratch;
    prg_status status = sample_nodes(&self, edges, nodes, err);
    prg_sorter_destroy(self.sorter);
    return status;
}

prg_status prg_neighbours_read(const prg_neighbours *lists, uint64_t first, uint64_t end,
                               uint64_t index, prg_neighbour_page *page, prg_error *err)
{
    size_t item_bytes = lists->width * sizeof(uint32_t);
    page->first = first + index * prg_page_items(lists);
    page->end = prg_min(page->first + prg_page_items(lists), end);
    void *place = prg_extent_place(&lists->entries, page->first * item_bytes, page->buffer);
    page->entries = place;
    PRG_TRY(prg_extent_read(&lists->entries, page->first * item_bytes, place,
                            (page->end - page->first) * item_bytes, err));
    return prg_check_cancelled(lists->entries.spill->io->interrupts, err);
}

/* Adds the links in one page of members' lists to the counts of those members' groups. Links within
 * a group count too, since leaving them out would take a look-up of each neighbour's group. */
static prg_status count_page(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    const sampling *self = context;
    const size_t width = self->members->width;
    prg_neighbour_page page;
    PRG_TRY(prg_neighbours_read(self->members, 0, self->members->items, index, &page, err));
    for (uint64_t member = page.first; member < page.end; member++, page.entries += width) {
        uint32_t links = 0;
        for (size_t s = 0; s < width; s++)
            links += page.entries[s] != PRG_NO_NEIGHBOUR;
        atomic_fetch_add_explicit(counter_of(self, self->group_of[member]), links,
                                  memory_order_relaxed);
    }
    return PRG_OK;
}

static prg_status sample_page(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    const sampling *self = context;
    const size_t width = self->members->width;
    prg_neighbour_page page;
    PRG_TRY(prg_neighbours_read(self->members, 0, self->members->items, index, &page, err));

    uint64_t keys[PRG_PAGE_ENTRIES];
    size_t drawn = 0;
    for (uint64_t member = page.first; member < page.end; member++, page.entries += width) {
        uint32_t group = self->group_of[member];
        for (uint32_t s = 0; s < width && page.entries[s] != PRG_NO_NEIGHBOUR; s++) {
            keys[drawn] = (uint64_t)group << 32 | page.entries[s];
            drawn +=
                keeps(self->lists->width, self->links[group], prg_scramble(~s, (uint32_t)member));
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < drawn; i++) {
        uint64_t group = keys[i] >> 32;
        uint32_t other = self->group_of[(uint32_t)keys[i]];
        keys[kept] = group << 32 | other;
        kept += other != group;
    }
    return prg_sorter_add(self->sorter, worker, keys, kept, err);
}

static prg_status sample_groups(sampling *self, uint64_t groups, prg_error *err)
{
    const prg_neighbours *members = self->members;
    uint64_t pages = prg_ceil_div(members->items, prg_page_items(members));
    /* Choose the lists' width so that this level has about half as many entries in all as the level
     * below. All upper levels together then cost no more than the nodes' level. */
    size_t width = prg_clamp(members->items * members->width / 2 / groups, members->width,
                             PRG_MOST_NEIGHBOURS);
    PRG_TRY(begin(self, groups, width, err));
    PRG_TRY(prg_parallel_for(&self->job->pool, self->workers, pages, count_page, self, err));
    PRG_TRY(prg_parallel_for(&self->job->pool, self->workers, pages, sample_page, self, err));
    return write_lists(self, err);
}

prg_status prg_neighbours_of_groups(prg_job *job, prg_budget *budget, const prg_neighbours *members,
                                    const uint32_t *group_of, uint64_t groups, uint32_t *scratch,
                                    prg_neighbours *out, prg_error *err)
{
    sampling self = {
        .job = job, .budget = budget, .lists = out, .members = members, .group_of = group_of};
    self.links = scratch;
    prg_status status = sample_groups(&self, groups, err);
    prg_sorter_destroy(self.sorter);
    return status;
}
