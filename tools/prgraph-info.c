/* prgraph-info: describes, checks and lists a graph file. */
#include "common/program.h"
#include "common/units.h"
#include "common/values.h"

#include <prgraph/prgraph.h>

#include <string.h>

#define LABEL_COLUMNS 16

static const char introduction[] = "Examples:\n"
                                   "  prgraph-info web.prg\n"
                                   "  prgraph-info web.prg --verify --json\n"
                                   "  prgraph-info web.prg --edges > links.tsv\n"
                                   "\n"
                                   "Usage: prgraph-info GRAPH [OPTION]...\n"
                                   "Prints a summary of a graph made by prgraph-convert.\n";

typedef struct {
    bool json;
    bool verify;
    bool nodes;
    bool edges;
    bool aliases;
    prg_graph *graph;
    prg_graph_info info;
} inquiry;

static const char *order_text(const prg_graph_info *info)
{
    return info->reordered ? "communities" : "names";
}

static void describe_in_json(const inquiry *asked, json_writer *json)
{
    const prg_graph_info *info = &asked->info;
    json_count(json, "nodes", info->nodes);
    json_count(json, "edges", info->edges);
    json_count(json, "sinks", info->sinks);
    json_count(json, "self_loops", info->self_loops);
    json_bool(json, "weighted", info->weighted);
    json_bool(json, "integer_names", info->integer_names);
    json_string(json, "order", order_text(info));
    json_count(json, "file_bytes", info->file_bytes);
    json_number(json, "bits_per_edge", bits_per_edge(info->block_bytes, info->edges));
    json_count(json, "columns", info->columns);
    json_count(json, "blocks", info->blocks);
    json_count(json, "format_version", info->format_version);
    json_string(json, "identity", identity_text(info->identity).text);
    json_bool(json, "verified", asked->verify);

    json_count(json, "aliases", info->aliases);
    json_begin_array(json, "fields");
    const prg_node_field *field;
    for (size_t f = 0; (field = prg_graph_field(asked->graph, f)); f++) {
        json_begin_object(json, NULL);
        json_string(json, "name", field->name);
        json_string(json, "type", field->type == PRG_FIELD_INTEGER ? "integer" : "text");
        json_end_object(json);
    }
    json_end_array(json);

    json_begin_object(json, "properties");
    const prg_property *property;
    for (size_t p = 0; (property = prg_graph_property(asked->graph, p)); p++)
        json_string(json, property->key, property->value);
    json_end_object(json);
}

static prg_status print_json(program *self, const inquiry *asked)
{
    json_writer json;
    TRY(json_start(&json, self->job, "-", &self->error));
    describe_in_json(asked, &json);
    return forgive_closed_pipe(json_finish(&json, &self->error), &self->error);
}

static prg_status print_fact(prg_output *out, const char *label, const char *value, prg_error *err)
{
    char gap[LABEL_COLUMNS + 1];
    (void)snprintf(gap, sizeof gap, "%*s", LABEL_COLUMNS - (int)strnlen(label, LABEL_COLUMNS - 1),
                   "");
    TRY(prg_output_escaped(out, PRG_OUTPUT_TSV, label, err));
    TRY(prg_output_text(out, gap, err));
    TRY(prg_output_escaped(out, PRG_OUTPUT_TSV, value, err));
    return prg_output_text(out, "\n", err);
}

/* A graph without fields or aliases gets no line for them. */
static prg_status print_fields(const inquiry *asked, prg_output *out, prg_error *err)
{
    char list[PRG_MAX_FIELDS * (PRG_MAX_FIELD_NAME_BYTES + 1) + 1];
    char *end = list;
    const prg_node_field *field;
    for (size_t f = 0; (field = prg_graph_field(asked->graph, f)); f++)
        end = stpcpy(stpcpy(end, f > 0 ? "," : ""), field->name);
    if (end > list)
        TRY(print_fact(out, "fields", list, err));
    if (asked->info.aliases > 0)
        TRY(print_fact(out, "aliases", count_text(asked->info.aliases).text, err));
    return PRG_OK;
}

static prg_status print_summary(const inquiry *asked, prg_output *out, prg_error *err)
{
    const prg_graph_info *info = &asked->info;
    char bits[sizeof(phrase)];
    (void)snprintf(bits, sizeof bits, "%.2f", bits_per_edge(info->block_bytes, info->edges));
    TRY(print_fact(out, "nodes", count_text(info->nodes).text, err));
    TRY(print_fact(out, "edges", count_text(info->edges).text, err));
    TRY(print_fact(out, "sinks", count_text(info->sinks).text, err));
    TRY(print_fact(out, "self-loops", count_text(info->self_loops).text, err));
    TRY(print_fact(out, "weighted", info->weighted ? "yes" : "no", err));
    TRY(print_fact(out, "names", info->integer_names ? "integers" : "text", err));
    TRY(print_fields(asked, out, err));
    TRY(print_fact(out, "order", order_text(info), err));
    TRY(print_fact(out, "file size", size_text((double)info->file_bytes).text, err));
    TRY(print_fact(out, "bits an edge", bits, err));
    TRY(print_fact(out, "columns", count_text(info->columns).text, err));
    TRY(print_fact(out, "blocks", count_text(info->blocks).text, err));
    TRY(print_fact(out, "format version", count_text(info->format_version).text, err));
    TRY(print_fact(out, "identity", identity_text(info->identity).text, err));

    const prg_property *property;
    for (size_t p = 0; (property = prg_graph_property(asked->graph, p)); p++)
        TRY(print_fact(out, property->key, property->value, err));
    return asked->verify ? print_fact(out, "verified", "yes, every byte", err) : PRG_OK;
}

static prg_status print_text(const void *context, prg_output *out, prg_error *err)
{
    const inquiry *asked = context;
    if (asked->nodes)
        return prg_output_nodes(out, asked->graph, err);
    if (asked->edges)
        return prg_output_edges(out, asked->graph, err);
    if (asked->aliases)
        return prg_output_aliases(out, asked->graph, err);
    return print_summary(asked, out, err);
}

static prg_status inquire(program *self, inquiry *asked, char *const *argv)
{
    const option_spec options[] = {
        {"json", NULL, read_flag, &asked->json, .help = "print the summary as JSON"},
        {"nodes", NULL, read_flag, &asked->nodes, .help = "print the names instead, one a line"},
        {"edges", NULL, read_flag, &asked->edges,
         .help = "print source, destination and any weight instead"},
        {"aliases", NULL, read_flag, &asked->aliases,
         .help = "print each alias and the name it leads to instead"},
        {"verify", NULL, read_flag, &asked->verify, .help = "check every byte first"},
    };
    TRY(program_parse(self, &(option_group){"What to do", options, COUNT_OF(options)}, 1, argv));
    if (self->answered)
        return PRG_OK;
    TRY(program_expect_graph(self));
    if (asked->json + asked->nodes + asked->edges + asked->aliases > 1)
        return fail(&self->error, PRG_ERR_USAGE,
                    "choose one of --json, --nodes, --edges and --aliases");

    TRY(program_start(self, NULL, NULL));
    TRY(prg_graph_open(self->job, self->operands.words[0], &asked->graph, &self->error));
    prg_graph_get_info(asked->graph, &asked->info);
    if (asked->verify)
        TRY(prg_graph_verify(asked->graph, &self->error));
    describe_in_json(asked, &self->report);
    /* Printing the summary is so quick that the closing line of time and memory is left out. */
    self->quiet |= !asked->verify && !asked->nodes && !asked->edges && !asked->aliases;
    return asked->json ? print_json(self, asked) : program_print(self, print_text, asked);
}

int main(int argc, char **argv)
{
    (void)argc;
    program self = {.name = "prgraph-info", .introduction = introduction};
    inquiry asked = {.info.size = sizeof asked.info};
    prg_status status = inquire(&self, &asked, argv);
    prg_graph_close(asked.graph);
    return program_finish(&self, status);
}
