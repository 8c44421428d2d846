#include "support/contents.h"

#include "store/edges.h"
#include "store/fields/aliases.h"
#include "store/fields/fields.h"
#include "store/order.h"

#include <stdio.h>
#include <stdlib.h>

void add_line(line_set *set, const char *format, ...)
{
    if ((set->count & (set->count - 1)) == 0) {
        char **lines = test_alloc((2 * set->count + 1) * sizeof *lines);
        set->lines = set->count ? memcpy(lines, set->lines, set->count * sizeof *lines) : lines;
    }
    char line[1024];
    va_list args;
    va_start(args, format);
    (void)vsnprintf(line, sizeof line, format, args);
    va_end(args);
    set->lines[set->count++] = test_format("%s", line);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *joined(line_set set, const char *gap)
{
    size_t bytes = 1;
    for (size_t i = 0; i < set.count; i++)
        bytes += strlen(set.lines[i]) + strlen(gap);
    char *text = test_alloc(bytes);
    char *end = text;
    if (set.count > 0)
        qsort(set.lines, set.count, sizeof *set.lines, by_text);
    for (size_t i = 0; i < set.count; i++)
        if (i == 0 || strcmp(set.lines[i], set.lines[i - 1]) != 0)
            end = stpcpy(stpcpy(end, i > 0 ? gap : ""), set.lines[i]);
    return text;
}

char *join_lines(line_set set)
{
    return joined(set, "; ");
}

/* Not ASSERT_OK, since Criterion makes even a passing assertion slow. */
static void must(prg_status status)
{
    if (status != PRG_OK)
        cr_assert_fail("%s", err.message);
}

typedef struct {
    prg_graph *graph;
    char **names;
    char **names_by_position;
    line_set edges;
} listing;

static char *list_nodes(const listing *self)
{
    prg_graph *graph = self->graph;
    prg_name_reader *names;
    prg_field_reader *fields;
    line_set nodes = {0};
    must(prg_name_reader_open(graph, &graph->job->budget, &names, &err));
    must(prg_field_reader_open(graph, &graph->job->budget, &fields, &err));
    for (uint32_t node = 0; node < graph->info.nodes; node++) {
        prg_name name;
        line_set values = {0};
        must(prg_name_of(names, node, &name, &err));
        self->names[node] = test_format("%.*s", (int)name.length, name.bytes);
        for (size_t f = 0; prg_graph_field(graph, f); f++) {
            prg_name value;
            must(prg_value_of(fields, node, name, f, &value, &err));
            if (value.length > 0)
                add_line(&values, " %s=%.*s", prg_graph_field(graph, f)->name, (int)value.length,
                         value.bytes);
        }
        add_line(&nodes, "%s%s", self->names[node], joined(values, ""));
    }
    prg_name_reader_close(names);
    prg_field_reader_close(fields);
    return join_lines(nodes);
}

static prg_status list_edge(void *context, prg_edge edge, prg_error *error)
{
    (void)error;
    listing *self = context;
    add_line(&self->edges, "%s>%s%s", self->names_by_position[edge.source],
             self->names_by_position[edge.destination],
             self->graph->info.weighted ? test_format("*%g", edge.weight) : "");
    return PRG_OK;
}

static char *list_edges(listing *self)
{
    prg_graph *graph = self->graph;
    self->names_by_position = self->names;
    if (graph->info.reordered) {
        prg_order_reader order;
        self->names_by_position = test_alloc(graph->info.nodes * sizeof(char *));
        must(prg_order_reader_open(graph, &graph->job->budget, &order, &err));
        for (uint32_t position = 0, node; position < graph->info.nodes; position++) {
            must(prg_node_at(&order, position, &node, &err));
            self->names_by_position[position] = self->names[node];
        }
        prg_order_reader_close(&order);
    }
    must(prg_graph_scan_edges(graph, &graph->job->budget, list_edge, self, &err));
    return join_lines(self->edges);
}

static char *list_aliases(const listing *self)
{
    prg_alias_reader *reader;
    prg_alias alias;
    line_set aliases = {0};
    must(prg_alias_reader_open(self->graph, &self->graph->job->budget, &reader, &err));
    for (must(prg_alias_next(reader, &alias, &err)); alias.node != PRG_NO_NODE;
         must(prg_alias_next(reader, &alias, &err)))
        add_line(&aliases, "%.*s>%s", (int)alias.text.length, alias.text.bytes,
                 self->names[alias.node]);
    prg_alias_reader_close(reader);
    return join_lines(aliases);
}

graph_contents contents_of(const char *path)
{
    prg_job *job = test_job(32, 1);
    listing self = {0};
    must(prg_graph_open(job, path, &self.graph, &err));
    must(prg_graph_verify(self.graph, &err));
    self.names = test_alloc(self.graph->info.nodes * sizeof(char *));
    graph_contents contents = {.nodes = list_nodes(&self)};
    contents.edges = list_edges(&self);
    contents.aliases = list_aliases(&self);
    prg_graph_close(self.graph);
    end_job(job);
    return contents;
}
