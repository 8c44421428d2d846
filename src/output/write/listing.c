/* listing.c: writing out a graph's nodes, aliases and edges by name.
 *
 * Names are only quick to read in node order. So the edges are sorted by destination, to attach the
 * destinations' names, and then by source, to look up the sources' names. A reordered graph first
 * needs a sort by the destination's position, since the table from positions to nodes is also only
 * quick to read in order. Likewise the aliases are sorted by node, to attach the names, and back.
 */
#include "job/progress.h"
#include "output/write/numbers.h"
#include "output/write/output.h"
#include "sort/sorter.h"
#include "store/edges.h"
#include "store/fields/aliases.h"
#include "store/graph.h"
#include "store/names/names.h"
#include "store/order.h"

#define PROGRESS_STEP 65536
/* Byte offsets within an edge's record in the sort by source: the source and the destination
 * (big-endian, to sort bytewise), the weight, and the destination's name. */
enum { WEIGHT_AT = 8, NAME_AT = 16 };

typedef struct {
    prg_output *output;
    const prg_graph *graph;
    prg_budget budget;
    uint64_t done;
    prg_name_reader *names;
    prg_alias_reader *aliases;
    prg_order_reader order;  /* maps positions to nodes; open only if the graph is reordered */
    prg_sorter *by_position; /* sorts the edges by their destination's position */
    prg_sorter *by_destination;
    prg_sorter *by_source;
    prg_sorter *by_node;  /* a node (big-endian) and its alias */
    prg_sorter *by_alias; /* an alias, a zero byte, the node likewise, and its name */
} listing;

static prg_status advance(listing *self, prg_error *err)
{
    if (++self->done % PROGRESS_STEP != 0)
        return PRG_OK;
    return prg_phase_advance(self->graph->job, PROGRESS_STEP, err);
}

static void begin_phase(listing *self, const char *phase, prg_unit unit, uint64_t total)
{
    self->done = 0;
    prg_phase_begin(self->graph->job, phase, unit, total);
}

static prg_status end_listing(listing *self, prg_status status)
{
    prg_order_reader_close(&self->order);
    prg_sorter_destroy(self->by_position);
    prg_sorter_destroy(self->by_destination);
    prg_sorter_destroy(self->by_source);
    prg_sorter_destroy(self->by_node);
    prg_sorter_destroy(self->by_alias);
    prg_alias_reader_close(self->aliases);
    prg_name_reader_close(self->names);
    prg_budget_close(&self->budget);
    prg_phase_end(self->graph->job);
    return status;
}

static prg_status list_nodes(listing *self, prg_error *err)
{
    prg_output *output = self->output;
    PRG_TRY(prg_name_reader_open(self->graph, &self->budget, &self->names, err));
    begin_phase(self, "writing nodes", PRG_UNIT_NODES, self->graph->info.nodes);
    for (uint32_t node = 0; node < self->graph->info.nodes; node++) {
        prg_name name;
        PRG_TRY(prg_name_of(self->names, node, &name, err));
        char *end = prg_escape_tsv(output->row, name, output->terminal);
        *end++ = '\n';
        PRG_TRY(prg_write_row(output, end, err));
        PRG_TRY(advance(self, err));
    }
    return PRG_OK;
}

prg_status prg_output_nodes(prg_output *output, prg_graph *graph, prg_error *err)
{
    listing self = {.output = output,
                    .graph = graph,
                    .budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT)};
    return end_listing(&self, list_nodes(&self, err));
}

static prg_status create_sorter(listing *self, prg_sort_kind kind, uint64_t memory_bytes,
                                prg_sorter **sorter, prg_error *err)
{
    prg_sort_plan plan = {.kind = kind, .lanes = 1, .memory_bytes = memory_bytes};
    return prg_sorter_create(self->graph->job, &self->budget, &plan, sorter, err);
}

/* Creates the sorter *to, and reads the finished sorter *from into `pass_on`, which adds the items
 * to *to. Then it destroys *from and finishes *to. */
static prg_status sort_again(listing *self, prg_sorter **from, prg_sort_kind kind, prg_sorter **to,
                             prg_items_fn *pass_on, prg_error *err)
{
    uint64_t half = prg_budget_left(&self->budget) / 2;
    PRG_TRY(create_sorter(self, kind, half, to, err));
    PRG_TRY(prg_sorter_each(*from, 0, half, pass_on, self, err));
    prg_sorter_destroy(*from);
    *from = NULL;
    return prg_sorter_finish(*to, err);
}

static prg_status add_edge(void *context, prg_edge edge, prg_error *err)
{
    listing *self = context;
    if (self->by_position)
        PRG_TRY(prg_node_at(&self->order, edge.source, &edge.source, err));
    uint64_t pair[] = {(uint64_t)edge.destination << 32 | edge.source, prg_bits_of(edge.weight)};
    PRG_TRY(prg_sorter_add(self->by_position ? self->by_position : self->by_destination, 0, pair, 1,
                           err));
    return advance(self, err);
}

static prg_status add_numbered_edges(void *context, const void *pairs, size_t count, prg_error *err)
{
    listing *self = context;
    for (const uint64_t *pair = pairs; count > 0; count--, pair += 2) {
        uint32_t destination;
        PRG_TRY(prg_node_at(&self->order, (uint32_t)(pair[0] >> 32), &destination, err));
        uint64_t numbered[] = {(uint64_t)destination << 32 | (uint32_t)pair[0], pair[1]};
        PRG_TRY(prg_sorter_add(self->by_destination, 0, numbered, 1, err));
        PRG_TRY(advance(self, err));
    }
    return PRG_OK;
}

static prg_status sort_by_destination(listing *self, prg_error *err)
{
    bool reordered = self->graph->info.reordered;
    prg_sorter **first = reordered ? &self->by_position : &self->by_destination;
    begin_phase(self, "reading edges", PRG_UNIT_EDGES, self->graph->info.edges);
    PRG_TRY(create_sorter(self, PRG_SORT_PAIRS,
                          prg_budget_left(&self->budget) - PRG_EDGE_SCAN_BYTES, first, err));
    PRG_TRY(prg_graph_scan_edges(self->graph, &self->budget, add_edge, self, err));
    PRG_TRY(prg_sorter_finish(*first, err));
    if (!reordered)
        return PRG_OK;
    begin_phase(self, "sorting edges", PRG_UNIT_EDGES, self->graph->info.edges);
    return sort_again(self, first, PRG_SORT_PAIRS, &self->by_destination, add_numbered_edges, err);
}

static prg_status add_named_edges(void *context, const void *pairs, size_t count, prg_error *err)
{
    listing *self = context;
    for (const uint64_t *pair = pairs; count > 0; count--, pair += 2) {
        prg_name name;
        PRG_TRY(prg_name_of(self->names, (uint32_t)(pair[0] >> 32), &name, err));
        uint8_t record[NAME_AT + PRG_MAX_NAME_BYTES];
        prg_store64(record, __builtin_bswap64(pair[0] << 32 | pair[0] >> 32));
        prg_store64(record + WEIGHT_AT, pair[1]);
        memcpy(record + NAME_AT, name.bytes, name.length);
        PRG_TRY(prg_sorter_add_record(self->by_source, 0, record, NAME_AT + name.length, err));
        PRG_TRY(advance(self, err));
    }
    return PRG_OK;
}

static prg_status write_edge(void *context, const void *item, size_t bytes, prg_error *err)
{
    listing *self = context;
    const uint8_t *record = item;
    prg_output *output = self->output;
    prg_name source;
    PRG_TRY(prg_name_of(self->names, __builtin_bswap32(prg_load32(record)), &source, err));
    prg_name destination = {(const char *)record + NAME_AT, bytes - NAME_AT};

    char *end = prg_escape_tsv(output->row, source, output->terminal);
    *end++ = '\t';
    end = prg_escape_tsv(end, destination, output->terminal);
    if (self->graph->info.weighted) {
        *end++ = '\t';
        end += prg_format_weight(prg_double_of(prg_load64(record + WEIGHT_AT)), end);
    }
    *end++ = '\n';
    PRG_TRY(prg_write_row(output, end, err));
    return advance(self, err);
}

static prg_status list_edges(listing *self, prg_error *err)
{
    prg_job *job = self->graph->job;
    const size_t least_bytes = PRG_EDGE_SCAN_BYTES + PRG_SORTER_LANE_BYTES;
    PRG_TRY(prg_name_reader_open(self->graph, &self->budget, &self->names, err));
    if (self->graph->info.reordered)
        PRG_TRY(prg_order_reader_open(self->graph, &self->budget, &self->order, err));
    PRG_TRY(prg_require_memory(&self->budget, least_bytes, "listing the edges", err));
    prg_set_sort_allowance(job, &self->budget, least_bytes);
    PRG_TRY(sort_by_destination(self, err));
    begin_phase(self, "sorting edges", PRG_UNIT_EDGES, self->graph->info.edges);
    PRG_TRY(sort_again(self, &self->by_destination, PRG_SORT_RECORDS, &self->by_source,
                       add_named_edges, err));

    begin_phase(self, "writing edges", PRG_UNIT_EDGES, self->graph->info.edges);
    return prg_sorter_each(self->by_source, 0, prg_budget_left(&self->budget), write_edge, self,
                           err);
}

prg_status prg_output_edges(prg_output *output, prg_graph *graph, prg_error *err)
{
    listing self = {.output = output,
                    .graph = graph,
                    .budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT)};
    return end_listing(&self, list_edges(&self, err));
}

static prg_status sort_aliases_by_node(listing *self, prg_error *err)
{
    PRG_TRY(
        create_sorter(self, PRG_SORT_RECORDS, prg_budget_left(&self->budget), &self->by_node, err));
    for (;;) {
        prg_alias alias;
        PRG_TRY(prg_alias_next(self->aliases, &alias, err));
        if (alias.node == PRG_NO_NODE)
            return prg_sorter_finish(self->by_node, err);
        uint8_t record[sizeof alias.node + PRG_MAX_NAME_BYTES];
        prg_store32(record, __builtin_bswap32(alias.node));
        memcpy(record + sizeof alias.node, alias.text.bytes, alias.text.length);
        PRG_TRY(prg_sorter_add_record(self->by_node, 0, record,
                                      sizeof alias.node + alias.text.length, err));
        PRG_TRY(advance(self, err));
    }
}

static prg_status add_named_alias(void *context, const void *item, size_t bytes, prg_error *err)
{
    listing *self = context;
    const size_t node_bytes = sizeof(uint32_t);
    prg_name name;
    PRG_TRY(prg_name_of(self->names, __builtin_bswap32(prg_load32(item)), &name, err));
    char record[2 * PRG_MAX_NAME_BYTES + 1 + sizeof(uint32_t)];
    char *end = mempcpy(record, (const char *)item + node_bytes, bytes - node_bytes);
    *end++ = '\0';
    end = mempcpy(mempcpy(end, item, node_bytes), name.bytes, name.length);
    PRG_TRY(prg_sorter_add_record(self->by_alias, 0, record, (size_t)(end - record), err));
    return advance(self, err);
}

static prg_status write_alias(void *context, const void *record, size_t bytes, prg_error *err)
{
    listing *self = context;
    prg_output *output = self->output;
    prg_name alias = {record, strlen(record)};
    size_t name_at = alias.length + 1 + sizeof(uint32_t);
    char *end = prg_escape_tsv(output->row, alias, output->terminal);
    *end++ = '\t';
    end = prg_escape_tsv(end, (prg_name){alias.bytes + name_at, bytes - name_at}, output->terminal);
    *end++ = '\n';
    PRG_TRY(prg_write_row(output, end, err));
    return advance(self, err);
}

static prg_status list_aliases(listing *self, prg_error *err)
{
    const size_t least_bytes = 2 * PRG_SORTER_LANE_BYTES + PRG_MERGE_LEAST_BYTES;
    uint64_t count = self->graph->info.aliases;
    if (count == 0)
        return PRG_OK;
    PRG_TRY(prg_name_reader_open(self->graph, &self->budget, &self->names, err));
    PRG_TRY(prg_alias_reader_open(self->graph, &self->budget, &self->aliases, err));
    PRG_TRY(prg_require_memory(&self->budget, least_bytes, "listing the aliases", err));
    prg_set_sort_allowance(self->graph->job, &self->budget, least_bytes);
    begin_phase(self, "reading aliases", PRG_UNIT_NODES, count);
    PRG_TRY(sort_aliases_by_node(self, err));
    begin_phase(self, "sorting aliases", PRG_UNIT_NODES, count);
    PRG_TRY(
        sort_again(self, &self->by_node, PRG_SORT_RECORDS, &self->by_alias, add_named_alias, err));
    begin_phase(self, "writing aliases", PRG_UNIT_NODES, count);
    return prg_sorter_each(self->by_alias, 0, prg_budget_left(&self->budget), write_alias, self,
                           err);
}

prg_status prg_output_aliases(prg_output *output, prg_graph *graph, prg_error *err)
{
    listing self = {.output = output,
                    .graph = graph,
                    .budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT)};
    return end_listing(&self, list_aliases(&self, err));
}
