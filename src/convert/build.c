#include "convert/build.h"

#include "convert/graphs/graph_edges.h"
#include "convert/graphs/graph_nodes.h"
#include "convert/labels.h"
#include "convert/numbering/numbering.h"
#include "convert/order/ordering.h"
#include "convert/provenance.h"
#include "convert/removals.h"
#include "convert/write_fields.h"
#include "input/footprint.h"
#include "job/progress.h"
#include "store/fields/wiki_url.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    prg_consumer consumer; /* first member, so that a prg_consumer * can be cast to this */
    prg_build_plan plan;
    prg_field_spool fields;
    bool url_declared;
    prg_guests guests;
    prg_graph_reading graphs; /* zeroed if there are none */
    prg_label_tables labels;  /* likewise */
    prg_intake *intake;
    prg_edge_consumer *edges; /* takes numbered edges: `ordering` if asked for, else `sort` */
    uint64_t carrying_bytes;  /* what `edges` leaves for reading the graphs' edges */
    prg_ordering ordering;
    prg_edge_sort sort;
} build;

/* The consumer's callbacks. */

static prg_status add_edges(prg_consumer *consumer, unsigned lane, const prg_edge_batch *edges,
                            prg_error *err)
{
    prg_intake_batch batch = {edges->ends, 2 * edges->count, edges->weights,
                              prg_segment_flags(edges->weights, edges->symmetric)};
    return prg_intake_add(((build *)consumer)->intake, lane, &batch, err);
}

static prg_status add_nodes(prg_consumer *consumer, unsigned lane, prg_labels nodes, size_t count,
                            prg_error *err)
{
    prg_intake_batch batch = {nodes, count, NULL, PRG_SEGMENT_NODES};
    return prg_intake_add(((build *)consumer)->intake, lane, &batch, err);
}

static prg_status append_node(prg_consumer *consumer, prg_name name, prg_error *err)
{
    return prg_writer_add_name(((build *)consumer)->plan.writer, name, err);
}

static prg_status fail_empty(prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT, "the input has no nodes, so there is nothing to rank");
}

static prg_status begin_edges_by_id(prg_consumer *consumer, uint64_t sort_bytes,
                                    uint64_t allowance_bytes, prg_error *err)
{
    build *self = (build *)consumer;
    if (prg_writer_counts(self->plan.writer)->nodes == 0)
        return fail_empty(err);
    PRG_TRY(prg_writer_end_names(self->plan.writer, 0, err));
    prg_set_allowance(self->plan.job, self->plan.stages, allowance_bytes);
    return self->edges->begin(self->edges, sort_bytes, err);
}

static prg_status add_edges_by_id(prg_consumer *consumer, unsigned lane, const uint32_t *ends,
                                  size_t count, prg_error *err)
{
    prg_edge_consumer *edges = ((build *)consumer)->edges;
    return edges->add(edges, lane, ends, NULL, count, false, err);
}

static prg_status declare_field(prg_consumer *consumer, prg_node_field field, size_t *index,
                                prg_error *err)
{
    return prg_field_spool_declare(&((build *)consumer)->fields, field, index, err);
}

static prg_status declare_titles(prg_consumer *consumer, const char *url_pattern, prg_error *err)
{
    (void)err;
    build *self = (build *)consumer;
    self->fields.in_use = true;
    self->fields.list.head.flags = PRG_NAMES_ARE_TITLES | PRG_MADE_FROM_WIKIS;
    self->url_declared = url_pattern != NULL;
    if (url_pattern)
        (void)snprintf(self->fields.list.url_pattern, sizeof self->fields.list.url_pattern, "%s",
                       url_pattern);
    return PRG_OK;
}

static prg_status add_value(prg_consumer *consumer, unsigned lane, uint32_t node, size_t field,
                            prg_name value, prg_error *err)
{
    prg_value_row row = {node, PRG_INPUTS_PRECEDENCE, 1, &field, &value};
    return prg_field_spool_add_values(&((build *)consumer)->fields, lane, &row, err);
}

static prg_status add_alias(prg_consumer *consumer, unsigned lane, uint32_t node, prg_name alias,
                            prg_error *err)
{
    return prg_field_spool_add_alias(&((build *)consumer)->fields, lane, node, alias, err);
}

static prg_status set_property(prg_consumer *consumer, const char *key, const char *value,
                               prg_error *err)
{
    build *self = (build *)consumer;
    prg_summarize_property(self->plan.summary, (prg_property){key, value});
    /* A reader that names a wiki gives titles, even one that stores no fields. */
    if (strcmp(key, PRG_WIKI_KEY) == 0 && !self->graphs.inputs) {
        self->fields.list.head.flags = PRG_NAMES_ARE_TITLES | PRG_MADE_FROM_WIKIS;
        if (!self->url_declared)
            prg_wikimedia_url_pattern(value, self->fields.list.url_pattern);
    }
    return prg_writer_set_property(self->plan.writer, key, value, err);
}

static void add_count(prg_consumer *consumer, const char *key, uint64_t amount)
{
    prg_convert_summary *summary = ((build *)consumer)->plan.summary;
    size_t i = 0;
    while (i < summary->counts_used && strcmp(summary->counts[i].key, key) != 0)
        i++;
    /* Only a join of every kind of dump has more keys than the summary holds. */
    if (i == PRG_MAX_COUNTS) {
        prg_notice(((build *)consumer)->plan.job, "%s: %" PRIu64, key, amount);
        return;
    }
    summary->counts_used = prg_max(summary->counts_used, i + 1);
    summary->counts[i] = (prg_count){key, summary->counts[i].value + amount};
}

/* The stages. */

static prg_edge_rules edge_rules(const prg_build_plan *plan)
{
    const prg_convert_options *options = plan->options;
    bool weighted = plan->needs.weighted || (plan->graphs && plan->graphs->weighted);
    return (prg_edge_rules){.weighted = weighted,
                            .sum_duplicates = options->duplicates == PRG_DUPLICATES_DEFAULT
                                                  ? weighted
                                                  : options->duplicates == PRG_DUPLICATES_SUM,
                            .undirected = options->undirected,
                            .reverse = options->reverse,
                            .drop_self_loops = options->self_loops == PRG_SELF_LOOPS_DEFAULT
                                                   ? plan->needs.drops_self_loops
                                                   : options->self_loops == PRG_SELF_LOOPS_DROP};
}

/* These files come before the edges, since they are smaller, and so a fault in them shows sooner.
 */
static prg_status list_guests(build *self, prg_error *err)
{
    const prg_build_plan *plan = &self->plan;
    bool has_graphs = plan->graphs && plan->graphs->count > 0;
    bool has_labels = plan->labels && plan->labels->files.count > 0;
    if (has_graphs || has_labels || plan->needs.by_id)
        prg_set_side_allowance(plan->job, &self->fields.budget);
    if (!has_graphs && !has_labels && plan->removals.count == 0)
        return PRG_OK;

    PRG_TRY(prg_guests_open(&self->guests, plan->job, &plan->job->budget, plan->options->fill_ids,
                            err));
    if (has_graphs) {
        self->graphs = (prg_graph_reading){plan->graphs, plan->stages, &self->guests, &self->fields,
                                           &self->consumer};
        PRG_TRY(prg_list_graph_nodes(&self->graphs, err));
    }
    if (has_labels) {
        self->labels = (prg_label_tables){
            .paths = plan->labels, .guests = &self->guests, .spool = &self->fields};
        PRG_TRY(prg_label_tables_read(&self->labels, plan->stages, err));
    }
    if (plan->removals.count == 0)
        return PRG_OK;
    return prg_read_removals(plan->removals, plan->options, plan->stages, &self->guests, err);
}

static prg_status read_input(build *self, prg_error *err)
{
    const prg_build_plan *plan = &self->plan;
    prg_job *job = plan->job;
    prg_input_needs needs = plan->needs;
    plan->stages->limit_bytes = plan->stages->used_bytes + prg_budget_left(&job->budget);
    uint64_t own_bytes =
        needs.by_id ? PRG_WRITER_NAMING_BYTES : job->threads * PRG_INTAKE_LANE_BYTES;
    uint64_t least_bytes = own_bytes + needs.least_bytes;
    uint64_t missing_bytes = prg_excess(least_bytes, prg_budget_left(plan->stages));
    if (missing_bytes > 0)
        return prg_fail_short_of_memory(plan->stages, prg_raise_for_reading(missing_bytes),
                                        "this input", err);
    if (!needs.by_id)
        prg_set_sort_allowance(job, plan->stages, least_bytes);

    uint64_t spare = prg_excess(prg_budget_left(plan->stages), least_bytes);
    uint64_t input_extra = spare;
    if (!needs.by_id) {
        input_extra = prg_min(prg_excess(needs.wanted_bytes, needs.least_bytes), spare / 3);
        PRG_TRY(prg_intake_create(job, plan->stages, own_bytes + spare - input_extra,
                                  plan->options->fill_ids, &self->intake, err));
    }
    plan->reading->limit_bytes = plan->reading->used_bytes + needs.least_bytes + input_extra;
    if (plan->supplier.supply)
        return prg_feed_read(job, plan->reading, plan->supplier, needs.weighted, &self->consumer,
                             err);
    if (!*plan->input)
        return PRG_OK;
    PRG_TRY(prg_input_read(*plan->input, &self->consumer, err));
    if (!prg_input_next_bundle(*plan->input)) {
        prg_input_close(*plan->input);
        *plan->input = NULL;
    }
    return PRG_OK;
}

static prg_status on_numbered(void *context, uint64_t kept_bytes, prg_error *err)
{
    build *self = context;
    prg_budget *budget = self->plan.stages;
    if (self->graphs.inputs) {
        PRG_TRY(prg_carry_graph_fields(&self->graphs, err));
        PRG_TRY(prg_order_guests_by_position(&self->graphs, err));
    }
    if (self->labels.paths)
        PRG_TRY(prg_label_tables_apply(&self->labels, budget, err));

    /* The graphs' edges come after the numbering has ended, and so can use what it kept. */
    uint64_t left = prg_budget_left(budget);
    if (self->graphs.inputs)
        self->carrying_bytes = prg_graph_edges_bytes(&self->graphs, left);
    return self->edges->begin(self->edges,
                              prg_excess(left, prg_max(kept_bytes, self->carrying_bytes)), err);
}

static prg_status number_nodes(build *self, prg_error *err)
{
    const prg_guests *guests = &self->guests;
    if (guests->fill_ids && guests->node_guests > 0)
        PRG_TRY(
            add_nodes(&self->consumer, 0, (prg_labels){.numbers = &guests->largest_id}, 1, err));
    prg_intake_totals totals = prg_intake_sum_up(self->intake);
    if (totals.plain_bytes == 0 && !totals.has_slots && guests->node_guests == 0)
        return fail_empty(err);

    prg_numbering numbering = {.intake = self->intake,
                               .guests = &self->guests,
                               .underscores = guests->count > 0 &&
                                              self->fields.list.head.flags & PRG_NAMES_ARE_TITLES,
                               .writer = self->plan.writer,
                               .edges = self->edges,
                               .on_numbered = on_numbered,
                               .context = self};
    PRG_TRY((prg_bitmap_suits(&numbering) ? prg_number_by_bitmap
                                          : prg_number_by_sorting)(&numbering, err));
    prg_intake_destroy(self->intake);
    self->intake = NULL;
    return PRG_OK;
}

static prg_status carry_edges(build *self, prg_error *err)
{
    bool by_default = self->plan.options->self_loops == PRG_SELF_LOOPS_DEFAULT;
    prg_graph_edge_plan plan = {self->edges, self->carrying_bytes,
                                .sums_mirrored =
                                    self->sort.rules.undirected && self->sort.rules.sum_duplicates,
                                .drop_new_self_loops = by_default};
    return prg_carry_graph_edges(&self->graphs, plan, err);
}

static void report_edges(build *self)
{
    const prg_edge_sort *sort = &self->sort;
    add_count(&self->consumer, "duplicate_edges", sort->duplicates);
    if (sort->rules.drop_self_loops)
        add_count(&self->consumer, "self_loops_dropped", sort->self_loops_dropped);
    if (self->plan.removals.count == 0)
        return;
    add_count(&self->consumer, "edges_removed", sort->removed);
    add_count(&self->consumer, "removals_not_found", sort->removals_not_found);
    if (sort->removed == 0 && sort->removals_not_found > 0)
        prg_warn(self->plan.job, "%s: none of the edges to remove is in the graph",
                 self->plan.removals.paths[0]);
}

static prg_status write_graph(build *self, prg_error *err)
{
    const prg_build_plan *plan = &self->plan;
    if (plan->removals.count > 0)
        PRG_TRY(prg_pass_removals(&self->guests,
                                  self->ordering.by_position ? self->ordering.positions : NULL,
                                  &self->sort, err));
    prg_ordering_close(&self->ordering);
    prg_guests_close(&self->guests);
    PRG_TRY(prg_edge_sort_write(&self->sort, "writing", err));
    report_edges(self);
    prg_edge_sort_close(&self->sort);
    prg_writer_end_edges(plan->writer);
    return prg_write_fields(&self->fields, plan->stages, plan->writer, err);
}

static prg_status run_stages(build *self, prg_error *err)
{
    const prg_build_plan *plan = &self->plan;
    bool ordered = plan->options->order == PRG_ORDER_COMMUNITIES;
    prg_edge_sort_init(&self->sort, plan->job, plan->stages, prg_writer_columns(plan->writer),
                       edge_rules(plan));
    prg_ordering_init(&self->ordering, plan->writer, &self->sort);
    self->edges = ordered ? &self->ordering.consumer : &self->sort.consumer;

    PRG_TRY(prg_field_spool_open(&self->fields, plan->job, &plan->job->budget, err));
    PRG_TRY(list_guests(self, err));
    PRG_TRY(read_input(self, err));
    if (self->intake)
        PRG_TRY(number_nodes(self, err));
    if (self->graphs.inputs)
        PRG_TRY(carry_edges(self, err));
    if (ordered)
        PRG_TRY(prg_order_nodes(&self->ordering, err));
    PRG_TRY(write_graph(self, err));
    prg_phase_end(plan->job);
    return PRG_OK;
}

prg_status prg_build_graph(const prg_build_plan *plan, prg_error *err)
{
    build self = {.consumer = {.add_edges = add_edges,
                               .add_nodes = add_nodes,
                               .append_node = append_node,
                               .begin_edges_by_id = begin_edges_by_id,
                               .add_edges_by_id = add_edges_by_id,
                               .declare_field = declare_field,
                               .declare_titles = declare_titles,
                               .add_value = add_value,
                               .add_alias = add_alias,
                               .set_property = set_property,
                               .add_count = add_count},
                  .plan = *plan};
    prg_status status = run_stages(&self, err);
    prg_edge_sort_close(&self.sort);
    prg_ordering_close(&self.ordering);
    prg_intake_destroy(self.intake);
    prg_label_tables_close(&self.labels);
    prg_guests_close(&self.guests);
    prg_field_spool_close(&self.fields);
    prg_budget_allow(plan->stages, 0);
    return status;
}
