/* prgraph-convert: turns input files into a graph file. */
#include "common/program.h"
#include "common/units.h"
#include "common/values.h"

#include <prgraph/prgraph.h>

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char introduction[] =
    "Examples:\n"
    "  prgraph-convert links.tsv.gz -o web.prg\n"
    "  prgraph-convert flights.csv --columns from,to,seats -o flights.prg\n"
    "  prgraph-convert edges/ --labels vertices/ -o hosts.prg\n"
    "  prgraph-convert enwiki-*.sql.gz -o enwiki.prg --memory 2G\n"
    "  prgraph-convert enwiki.prg dewiki.prg --key wikidata -o all.prg\n"
    "\n"
    "Usage: prgraph-convert INPUT... -o GRAPH [OPTION]...\n"
    "Makes a graph file for prgraph-run. The format and the compression (gzip, bzip2,\n"
    "xz or zstd) are recognised from the content. An INPUT may be a graph file. Any\n"
    "INPUT or FILE may be a directory, or - for standard input.\n";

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

enum { NODE_LISTS, LABELS, REMOVALS, FILE_OPTIONS };

static prg_path_list paths_of(word_list list)
{
    return (prg_path_list){list.words, list.count};
}

static prg_status parse(program *self, char *const *argv, prg_convert_options *options,
                        word_list files[FILE_OPTIONS], const char **graph_path)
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
        {"reverse", NULL, read_flag, &options->reverse, .help = "turn each edge round"},
        {"remove", "FILE", read_word, &files[REMOVALS],
         .help = "leave out these edges; the nodes stay"},
        {"nodes", "FILE", read_word, &files[NODE_LISTS], .help = "more nodes, one name a line"},
        {"labels", "FILE", read_word, &files[LABELS],
         .help = "rows of a name, its label and any further fields"},
        {"key", "FIELD", read_text, &options->key,
         .help = "name the nodes by this field; equal ones merge"},
        {"namespaces", "LIST", read_text, &options->namespaces,
         .help = "of a wiki, such as 0,14 (default 0)"},
        {"fill-ids", NULL, read_flag, &options->fill_ids,
         .help = "more nodes: every integer from 0 to the largest id"},
        {"order", "BY", read_choice, &options->order,
         "the file's layout; the second converts slower and ranks faster:", .choice = order_name},
        {"if-changed", NULL, read_flag, &options->if_changed,
         .help = "do nothing if GRAPH was made from these very files, with these options"},
    };
    const option_group groups[] = {
        {"The graph", graph, COUNT_OF(graph)},
        {"The input, where the guess is wrong", reading, COUNT_OF(reading)}};
    TRY(program_parse(self, groups, COUNT_OF(groups), argv));
    options->format = prg_input_format_name(format);
    options->node_lists = paths_of(files[NODE_LISTS]);
    options->labels = paths_of(files[LABELS]);
    options->removals = paths_of(files[REMOVALS]);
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

static prg_status convert(program *self, char *const *argv, word_list files[FILE_OPTIONS])
{
    prg_convert_options options = {.size = sizeof options};
    const char *graph_path = NULL;
    TRY(parse(self, argv, &options, files, &graph_path));
    if (self->answered)
        return PRG_OK;
    const word_list *inputs = &self->operands;
    if (inputs->count == 0)
        return fail(&self->error, PRG_ERR_USAGE,
                    "name an input file, or - for standard input; --help shows examples");
    if (!graph_path)
        return fail(&self->error, PRG_ERR_USAGE,
                    "name the graph file to write, as in -o graph.prg");

    for (const word_list *list = files; list < files + FILE_OPTIONS; list++)
        TRY(program_check_inputs(self, list, graph_path));
    TRY(program_start(self, NULL, graph_path));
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
    word_list files[FILE_OPTIONS] = {0};
    prg_status status = convert(&self, argv, files);
    for (size_t option = 0; option < FILE_OPTIONS; option++)
        free(files[option].words);
    return program_finish(&self, status);
}
