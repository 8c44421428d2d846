/* prgraph-convert: turns input files into a graph file. */
#include "common/program.h"
#include "common/units.h"
#include "common/values.h"

#include <prgraph/prgraph.h>

#include <limits.h>
#include <string.h>

static const char introduction[] =
    "Examples:\n"
    "  prgraph-convert links.tsv.gz -o web.prg\n"
    "  prgraph-convert flights.csv --columns from,to,seats -o flights.prg\n"
    "  prgraph-convert enwiki-*-{page,pagelinks,linktarget,redirect}.sql.gz \\\n"
    "                  -o enwiki.prg --memory 2G\n"
    "\n"
    "Usage: prgraph-convert INPUT... -o GRAPH [OPTION]...\n"
    "Makes a graph file for prgraph-run. The format and the compression (gzip, bzip2,\n"
    "xz or zstd) are recognised from the content. An INPUT of - is standard input.\n";

static const char *header_rule_name(size_t rule)
{
    static const char *const names[] = {[PRG_HEADER_YES] = "yes", [PRG_HEADER_NO] = "no", NULL};
    return names[rule];
}

static const char *duplicate_rule_name(size_t rule)
{
    static const char *const names[] = {
        [PRG_DUPLICATES_COLLAPSE] = "collapse", [PRG_DUPLICATES_SUM] = "sum", NULL};
    return names[rule];
}

static const char *self_loop_rule_name(size_t rule)
{
    static const char *const names[] = {
        [PRG_SELF_LOOPS_KEEP] = "keep", [PRG_SELF_LOOPS_DROP] = "drop", NULL};
    return names[rule];
}

static const char *order_name(size_t order)
{
    static const char *const names[] = {
        [PRG_ORDER_NAMES] = "names", [PRG_ORDER_COMMUNITIES] = "communities", NULL};
    return names[order];
}

static prg_status parse(program *self, char *const *argv, prg_convert_options *options,
                        const char **graph_path)
{
    unsigned format = UINT_MAX;
    const option_spec reading[] = {
        {"format", "NAME", read_choice, &format, "one of", .choice = prg_input_format_name},
        {"columns", "SRC,DST[,W]", read_text, &options->columns,
         .help = "numbers from 1, or header names; W is the weight"},
        {"delimiter", "C", read_character, &options->delimiter,
         .help = "a character, tab or space"},
        {"header", "ANSWER", read_choice, &options->header, "whether a row names the columns:",
         .choice = header_rule_name, .first_choice = PRG_HEADER_YES},
    };
    const option_spec graph[] = {
        {"output", "GRAPH", read_text, graph_path, "the file to write", .letter = 'o'},
        {"weighted", NULL, read_flag, &options->weighted,
         .help = "use the column headed weight, else the third"},
        {"undirected", NULL, read_flag, &options->undirected, .help = "mirror each edge"},
        {"duplicates", "RULE", read_choice, &options->duplicates,
         "for repeated edges (default collapse, but sum when weighted):",
         .choice = duplicate_rule_name, .first_choice = PRG_DUPLICATES_COLLAPSE},
        {"self-loops", "RULE", read_choice, &options->self_loops,
         "for edges from a node to itself (default keep, but drop for Wikipedia):",
         .choice = self_loop_rule_name, .first_choice = PRG_SELF_LOOPS_KEEP},
        {"nodes", "FILE", read_text, &options->nodes_path, .help = "more nodes, one name a line"},
        {"namespaces", "LIST", read_text, &options->namespaces,
         .help = "of a wiki, such as 0,14 (default 0)"},
        {"fill-ids", NULL, read_flag, &options->fill_ids,
         .help = "more nodes: every integer from 0 to the largest id"},
        {"order", "BY", read_choice, &options->order,
         "how to lay out the file (default names; the other converts slower and ranks faster):",
         .choice = order_name},
        {"if-changed", NULL, read_flag, &options->if_changed,
         .help = "do nothing if GRAPH was made from these very files, with these options"},
    };
    const option_group groups[] = {
        {"The graph", graph, COUNT_OF(graph)},
        {"The input, where the guess is wrong", reading, COUNT_OF(reading)}};
    TRY(program_parse(self, groups, COUNT_OF(groups), argv));
    options->format = prg_input_format_name(format);
    return PRG_OK;
}

/* The key "redirects_followed" is told as "redirects followed: 12". */
static void tell_count(program *self, prg_count count)
{
    char words[64];
    (void)snprintf(words, sizeof words, "%s", count.key);
    for (char *gap = words; (gap = strchr(gap, '_'));)
        *gap = ' ';
    if (count.value > 0)
        program_note(self, "%s: %s", words, count_text(count.value).text);
}

static void conclude(program *self, const char *graph_path, const prg_convert_summary *summary)
{
    json_writer *report = &self->report;
    double bits = bits_per_edge(summary->block_bytes, summary->edges);
    program_report_origin(self, summary->wiki, summary->date);
    json_count(report, "nodes", summary->nodes);
    json_count(report, "edges", summary->edges);
    json_count(report, "sinks", summary->sinks);
    json_number(report, "bits_per_edge", bits);
    json_count(report, "file_bytes", summary->file_bytes);
    json_bool(report, "skipped", summary->skipped);
    for (size_t c = 0; c < summary->counts_used; c++) {
        json_count(report, summary->counts[c].key, summary->counts[c].value);
        tell_count(self, summary->counts[c]);
    }

    program_note(self, "%s, %s, %s", counted(summary->nodes, "node", "nodes").text,
                 counted(summary->edges, "edge", "edges").text,
                 counted(summary->sinks, "sink", "sinks").text);
    program_note(self, "%s %s: %s, %.1f bits an edge",
                 summary->skipped ? "nothing has changed; kept" : "wrote", graph_path,
                 size_text((double)summary->file_bytes).text, bits);
}

static prg_status convert(program *self, char *const *argv)
{
    prg_convert_options options = {.size = sizeof options};
    const char *graph_path = NULL;
    TRY(parse(self, argv, &options, &graph_path));
    if (self->answered)
        return PRG_OK;
    const word_list *inputs = &self->operands;
    if (inputs->count == 0)
        return fail(&self->error, PRG_ERR_USAGE,
                    "name an input file, or - for standard input; --help shows examples");
    if (!graph_path)
        return fail(&self->error, PRG_ERR_USAGE,
                    "name the graph file to write, as in -o graph.prg");

    TRY(program_start(self, options.nodes_path, graph_path));
    prg_convert_summary summary = {.size = sizeof summary};
    TRY(prg_convert(self->job, inputs->words, inputs->count, graph_path, &options, &summary,
                    &self->error));
    conclude(self, graph_path, &summary);
    return PRG_OK;
}

int main(int argc, char **argv)
{
    (void)argc;
    program self = {.name = "prgraph-convert", .introduction = introduction};
    return program_finish(&self, convert(&self, argv));
}
