#include "convert/graphs/graph_nodes.h"

#include "convert/graphs/inheritance.h"
#include "job/progress.h"
#include "store/fields/aliases.h"

#include <inttypes.h>

/* The readers of one graph, and what is counted over all. */
typedef struct {
    const prg_graph_reading *reading;
    const prg_graph *graph;
    const prg_graph_input *input;
    prg_name_reader *names;
    prg_field_reader *values;
    prg_alias_reader *aliases;
    prg_sorter *aliases_by_node; /* records of a node, big-endian, and an alias */
    prg_guest_cursor guests;
    uint64_t word; /* the last that `guests` read */

    uint64_t nodes_read;
    uint64_t without_key;
    uint64_t merged;
} walk;

static prg_status open_readers(walk *self, size_t index, const prg_graph *graph, prg_error *err)
{
    const prg_graph_reading *reading = self->reading;
    self->graph = graph;
    self->input = &reading->inputs->graphs[index];
    PRG_TRY(prg_name_reader_open(graph, reading->budget, &self->names, err));
    return prg_field_reader_open(graph, reading->budget, &self->values, err);
}

static void close_readers(walk *self)
{
    prg_name_reader_close(self->names);
    prg_field_reader_close(self->values);
    prg_alias_reader_close(self->aliases);
    prg_sorter_destroy(self->aliases_by_node);
    self->names = NULL;
    self->values = NULL;
    self->aliases = NULL;
    self->aliases_by_node = NULL;
}

static void begin_phase(const prg_graph_inputs *inputs, const char *phase)
{
    uint64_t nodes = 0;
    for (size_t i = 0; i < inputs->count; i++)
        nodes += inputs->graphs[i].info.nodes;
    prg_phase_begin(inputs->job, phase, PRG_UNIT_NODES, nodes);
}

/* Listing. */

static prg_status list_nodes(walk *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    const char *key = self->reading->inputs->key;
    size_t key_field = key ? prg_find_field(graph, key) : PRG_NO_FIELD;
    uint64_t without_key = 0;
    for (uint32_t node = 0; node < graph->info.nodes; node++) {
        prg_name name;
        PRG_TRY(prg_name_of(self->names, node, &name, err));
        if (key)
            PRG_TRY(prg_value_of(self->values, node, name, key_field, &name, err));
        without_key += name.length == 0;
        PRG_TRY(prg_guests_add(self->reading->guests, PRG_GRAPH_GUEST, name, err));
        PRG_TRY(prg_phase_count(graph->job, ++self->nodes_read, err));
    }
    if (without_key == graph->info.nodes)
        prg_warn(graph->job, "%s: all of it is left out, since none of its nodes has a value of %s",
                 graph->file.name, key);
    self->without_key += without_key;
    return prg_guests_end_graph(self->reading->guests, err);
}

static prg_status list_graph(void *context, size_t index, const prg_graph *graph, prg_error *err)
{
    walk *self = context;
    const prg_graph_reading *reading = self->reading;
    reading->inputs->graphs[index].first_guest = reading->guests->count;
    PRG_TRY(prg_inherit_fields(reading, index, graph, err));
    PRG_TRY(open_readers(self, index, graph, err));
    PRG_TRY(list_nodes(self, err));
    close_readers(self);
    return PRG_OK;
}

prg_status prg_list_graph_nodes(const prg_graph_reading *reading, prg_error *err)
{
    const prg_graph_inputs *inputs = reading->inputs;
    walk self = {.reading = reading};
    begin_phase(inputs, "reading nodes");
    prg_status status = prg_graph_inputs_each(inputs, list_graph, &self, err);
    close_readers(&self);
    PRG_TRY(status);
    if (self.without_key == self.nodes_read)
        return prg_fail(err, PRG_ERR_INPUT, "%s: no node has a value of %s, so none is left",
                        inputs->graphs[0].name, inputs->key);
    if (inputs->key)
        reading->consumer->add_count(reading->consumer, "nodes_without_key", self.without_key);
    return prg_inherit_properties(reading, err);
}

/* Values. */

/* A row of the spool, whose first values are those of the old graph's fields. */
typedef struct {
    prg_value_row row;
    size_t old_fields;
    size_t old_key;  /* the old field that names the new nodes, or PRG_NO_FIELD */
    size_t label_at; /* with a key: where the label is in the row */
    size_t fields[PRG_MAX_FIELDS + 2];
    prg_name values[PRG_MAX_FIELDS + 2];
} carried_row;

/* The place in the row of the spool's field with this name, which is added if it is not there. */
static size_t place_in_row(carried_row *self, const prg_field_spool *spool, const char *name)
{
    size_t field = prg_field_index(&spool->list, name);
    size_t at = 0;
    while (at < self->row.count && self->fields[at] != field)
        at++;
    self->fields[at] = field;
    self->row.count += at == self->row.count;
    return at;
}

static void plan_row(const walk *self, uint32_t precedence, carried_row *out)
{
    const prg_graph_inputs *inputs = self->reading->inputs;
    const prg_field_spool *spool = self->reading->spool;
    const prg_graph *graph = self->graph;
    *out =
        (carried_row){.row = {0, precedence, 0, out->fields, out->values},
                      .old_fields = prg_inherited_fields(inputs, graph),
                      .old_key = inputs->key ? prg_find_field(graph, inputs->key) : PRG_NO_FIELD};
    for (size_t field = 0; field < out->old_fields; field++)
        (void)place_in_row(out, spool, graph->fields.fields[field].name);
    if (inputs->key)
        out->label_at = place_in_row(out, spool, PRG_LABEL_FIELD);
    if (prg_gives_wiki_field(inputs, self->input, graph))
        out->values[place_in_row(out, spool, PRG_WIKI_KEY)] =
            (prg_name){self->input->wikis, strlen(self->input->wikis)};
}

static prg_status carry_node(walk *self, uint32_t node, carried_row *row, prg_error *err)
{
    prg_name name = {"", 0};
    if (row->old_key != PRG_NO_FIELD) {
        PRG_TRY(prg_name_of(self->names, node, &name, err));
        row->values[row->label_at].length = 0;
    }
    for (size_t field = 0; field < row->old_fields; field++)
        PRG_TRY(prg_value_of(self->values, node, name, field, &row->values[field], err));
    if (row->old_key != PRG_NO_FIELD) {
        /* A graph that is named by this key already keeps its labels. */
        prg_name key = row->values[row->old_key];
        if (prg_compare_bytes(key.bytes, key.length, name.bytes, name.length) != 0)
            row->values[row->label_at] = name;
    }
    row->row.node = (uint32_t)self->word;
    prg_status status = prg_field_spool_add_values(self->reading->spool, 0, &row->row, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "%s: with the old name %s as its label, ", self->graph->file.name,
                          prg_quote(name.bytes, name.length).text);
    return status;
}

static void rewind_guests(walk *self)
{
    self->guests =
        (prg_guest_cursor){.guests = self->reading->guests, .next = self->input->first_guest};
}

static prg_status carry_values(walk *self, size_t index, prg_error *err)
{
    bool keyed = self->reading->inputs->key != NULL;
    carried_row row;
    plan_row(self, PRG_INPUTS_PRECEDENCE + (uint32_t)index, &row);
    rewind_guests(self);
    for (uint32_t node = 0; node < self->graph->info.nodes; node++) {
        PRG_TRY(prg_guest_read(&self->guests, &self->word, err));
        bool is_first = self->word & PRG_GUEST_FIRST;
        self->merged += !is_first && (uint32_t)self->word != PRG_NO_NODE;
        if (row.row.count > 0 && (is_first || !keyed))
            PRG_TRY(carry_node(self, node, &row, err));
        PRG_TRY(prg_phase_count(self->graph->job, ++self->nodes_read, err));
    }
    return PRG_OK;
}

/* Aliases. They are sorted by node, so that the guests' words can be read in order. */

static prg_status carry_alias(void *context, const void *record, size_t bytes, prg_error *err)
{
    walk *self = context;
    uint32_t old_node = __builtin_bswap32(prg_load32(record));
    while (self->guests.next <= self->input->first_guest + old_node)
        PRG_TRY(prg_guest_read(&self->guests, &self->word, err));
    if ((uint32_t)self->word == PRG_NO_NODE)
        return PRG_OK;
    prg_name text = {(const char *)record + sizeof old_node, bytes - sizeof old_node};
    return prg_field_spool_add_alias(self->reading->spool, 0, (uint32_t)self->word, text, err);
}

static prg_status carry_aliases(walk *self, prg_error *err)
{
    prg_job *job = self->graph->job;
    prg_budget *budget = self->reading->budget;
    PRG_TRY(prg_alias_reader_open(self->graph, budget, &self->aliases, err));
    uint64_t sort_bytes = prg_excess(prg_budget_left(budget), PRG_TAPE_BYTES);
    prg_sort_plan plan = prg_serial_sort_plan(PRG_SORT_RECORDS, sort_bytes);
    PRG_TRY(prg_sorter_create(job, budget, &plan, &self->aliases_by_node, err));
    for (;;) {
        prg_alias alias;
        char record[sizeof alias.node + PRG_MAX_NAME_BYTES];
        PRG_TRY(prg_check_cancelled(&job->interrupts, err));
        PRG_TRY(prg_alias_next(self->aliases, &alias, err));
        if (alias.node == PRG_NO_NODE)
            break;
        if (alias.of_field)
            continue; /* it is made again if the node keeps that value */
        prg_store32(record, __builtin_bswap32(alias.node));
        memcpy(record + sizeof alias.node, alias.text.bytes, alias.text.length);
        PRG_TRY(prg_sorter_add_record(self->aliases_by_node, 0, record,
                                      sizeof alias.node + alias.text.length, err));
    }
    PRG_TRY(prg_sorter_finish(self->aliases_by_node, err));
    rewind_guests(self);
    return prg_sorter_each(self->aliases_by_node, 0, sort_bytes, carry_alias, self, err);
}

static prg_status carry_graph(void *context, size_t index, const prg_graph *graph, prg_error *err)
{
    walk *self = context;
    PRG_TRY(open_readers(self, index, graph, err));
    PRG_TRY(carry_values(self, index, err));
    close_readers(self);
    if (graph->info.aliases > 0 && (index == 0 || !self->reading->inputs->key))
        PRG_TRY(carry_aliases(self, err));
    close_readers(self);
    return PRG_OK;
}

prg_status prg_carry_graph_fields(const prg_graph_reading *reading, prg_error *err)
{
    walk self = {.reading = reading};
    begin_phase(reading->inputs, "reading fields");
    prg_status status = prg_graph_inputs_each(reading->inputs, carry_graph, &self, err);
    close_readers(&self);
    if (reading->inputs->key || reading->inputs->count > 1)
        reading->consumer->add_count(reading->consumer, "nodes_merged", self.merged);
    return status;
}
