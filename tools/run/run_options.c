#include "run/run_options.h"

#include "common/values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_TOP 20
#define DEFAULT_TOLERANCE 1e-6
#define NOT_GIVEN (-1)

enum { SCALE_ONE, SCALE_NODES };
enum { STOP_TOLERANCE, STOP_TOP };

const char *plan_name(size_t plan)
{
    static const char *const names[] = {
        [PRG_PLAN_AUTO] = "auto", [PRG_PLAN_ROWS] = "rows", [PRG_PLAN_COLUMNS] = "columns", NULL};
    return names[plan];
}

static const char *sink_rule_name(size_t rule)
{
    static const char *const names[] = {
        [PRG_SINKS_JUMP] = "jump",     [PRG_SINKS_UNIFORM] = "uniform", [PRG_SINKS_SELF] = "self",
        [PRG_SINKS_OTHERS] = "others", [PRG_SINKS_DROP] = "drop",       NULL};
    return names[rule];
}

static const char *scale_name(size_t scale)
{
    static const char *const names[] = {[SCALE_ONE] = "one", [SCALE_NODES] = "nodes", NULL};
    return names[scale];
}

static const char *stop_name(size_t stop)
{
    static const char *const names[] = {[STOP_TOLERANCE] = "tolerance", [STOP_TOP] = "top", NULL};
    return names[stop];
}

static const char *order_name(size_t order)
{
    static const char *const names[] = {
        [PRG_ROWS_BY_SCORE] = "score", [PRG_ROWS_BY_NAME] = "name", NULL};
    return names[order];
}

static const char *unknown_rule_name(size_t rule)
{
    static const char *const names[] = {
        [PRG_UNKNOWN_ERROR] = "error", [PRG_UNKNOWN_SKIP] = "skip", NULL};
    return names[rule];
}

static prg_status split_fields(run_options *options, prg_error *err)
{
    char *rest = options->field_text = strdup(options->field_list);
    if (!rest)
        return fail_for_memory(err);
    for (const char *field; (field = strsep(&rest, ","));) {
        if (!field[0])
            return fail(err, PRG_ERR_USAGE,
                        "--fields has an empty entry; give a list such as name,score,place");
        TRY(word_list_add(&options->fields, field, err));
    }
    options->table.fields = options->fields.words;
    options->table.field_count = options->fields.count;
    return PRG_OK;
}

/* The values of choices that run_options keeps in another form. */
typedef struct {
    unsigned format;
    unsigned scale;
    unsigned stop;
} choices;

static prg_status parse(run_options *options, choices *chosen, program *self, char *const *argv)
{
    prg_rank_options *rank = &options->rank;
    const option_spec results[] = {
        {"top", "K", read_count, &options->top, .help = "print the best K (default 20)"},
        {"show", "NAME", read_word, &options->shown,
         .help = "print this node and its place instead; repeatable"},
        {"output", "FILE", read_text, &options->output_path,
         "write every node; .gz or .zst compresses, - prints", .letter = 'o'},
        {"output-format", "NAME", read_choice, &chosen->format,
         "tsv by default:", .choice = prg_output_format_name},
        {"fields", "LIST", read_text, &options->field_list,
         .help = "the columns, such as name,place,importance"},
        {"only", "FILE", read_text, &options->only_path,
         .help = "write only the nodes in this list"},
        {"sort", "ORDER", read_choice, &options->order,
         "the order of -o (default score):", .choice = order_name},
        {"unknown", "RULE", read_choice, &options->unknown,
         "for unknown names (default error):", .choice = unknown_rule_name},
        {"raw-names", NULL, read_flag, &options->table.raw_names,
         .help = "names as they are, for join, awk and pandas"},
        {"html", "FILE", read_text, &self->page_path, .help = "write a report to look at"},
    };
    const option_spec definition[] = {
        {"damping", "A", read_fraction, &options->damping,
         .help = "the chance of following a link (default 0.85)"},
        {"sinks", "RULE", read_choice, &rank->sinks,
         "where the rank of a node without out-links goes (default jump):",
         .choice = sink_rule_name},
        {"seed", "NAME", read_word, &options->seed_names,
         .help = "jump to this node, not to any; repeatable"},
        {"personalize", "FILE", read_text, &options->seeds_path,
         .help = "seeds, as lines of a name and an optional weight"},
        {"scale", "SUM", read_choice, &chosen->scale,
         "what the scores sum to (default one):", .choice = scale_name},
        {"ignore-weights", NULL, read_flag, &rank->ignore_weights,
         .help = "rank a weighted graph as if it had none"},
    };
    const option_spec solving[] = {
        {"tolerance", "E", read_magnitude, &rank->tolerance,
         .help = "stop at this proven L1 error (default 1e-6)"},
        {"stop", "WHEN", read_choice, &chosen->stop,
         "top ends once the best K are proven:", .choice = stop_name},
        {"max-passes", "N", read_positive, &rank->max_passes,
         .help = "give up after N passes, with exit status 4"},
        {"iterations", "N", read_positive, &rank->iterations,
         .help = "take exactly N plain power steps"},
        {"plan", "NAME", read_choice, &rank->plan,
         "how to add up (default auto):", .choice = plan_name},
        {"start", "FILE", read_text, &options->start_path,
         .help = "begin from an earlier -o file, to save passes"},
        {"checkpoint", "DIR", read_text, &rank->checkpoint_dir,
         .help = "save progress there, and resume from it"},
        {"checkpoint-every", "S", read_seconds, &options->checkpoint_seconds,
         .help = "seconds between saves (default 60)"},
        {"drop-cache", NULL, read_flag, &self->job_options.drop_cache,
         .help = "leave nothing in the page cache"},
    };
    const option_group groups[] = {{"Results", results, COUNT_OF(results)},
                                   {"Which PageRank", definition, COUNT_OF(definition)},
                                   {"Solving", solving, COUNT_OF(solving)}};
    return program_parse(self, groups, COUNT_OF(groups), argv);
}

static prg_status settle(run_options *options, choices chosen, prg_error *err)
{
    prg_rank_options *rank = &options->rank;
    options->format_given = chosen.format != UINT_MAX;
    options->table.format = options->format_given ? chosen.format : PRG_OUTPUT_TSV;
    rank->scale_by_nodes = chosen.scale == SCALE_NODES;
    rank->damping = options->damping == NOT_GIVEN ? NULL : &options->damping;
    rank->checkpoint_seconds =
        options->checkpoint_seconds == NOT_GIVEN ? NULL : &options->checkpoint_seconds;
    rank->stop_top = chosen.stop == STOP_TOP ? options->top : 0;
    if (chosen.stop == STOP_TOP && options->top == 0)
        return fail(err, PRG_ERR_USAGE, "--stop top needs a --top of 1 or more");
    return options->field_list ? split_fields(options, err) : PRG_OK;
}

static prg_status check_rows(const run_options *options, prg_error *err)
{
    if (options->shown.count > 0 && names_standard_output(options->output_path))
        return fail(err, PRG_ERR_USAGE, "--show and -o - both print; keep one, or give -o a file");
    if (options->field_list && options->table.format == PRG_OUTPUT_RANKMANIAC)
        return fail(
            err, PRG_ERR_USAGE,
            "rankmaniac has no columns to choose; drop --fields, or take another --output-format");
    if (options->only_path && options->shown.count > 0 && !options->output_path)
        return fail(err, PRG_ERR_USAGE,
                    "--show and --only both choose what is printed; keep one, or give -o a file "
                    "for --only");
    if (options->only_path && options->rank.stop_top)
        return fail(err, PRG_ERR_USAGE,
                    "--stop top proves the order of the whole graph's best nodes, not of those in "
                    "--only; keep one");
    return PRG_OK;
}

static prg_status check_standard_input(const run_options *options, const cluster *others,
                                       prg_error *err)
{
    if (others && others->team.members > 1 && options->only_path &&
        strcmp(options->only_path, "-") == 0)
        return fail(err, PRG_ERR_USAGE,
                    "standard input reaches only the first process; give --only a file");
    const char *const lists[][2] = {{"--start", options->start_path},
                                    {"--personalize", options->seeds_path},
                                    {"--only", options->only_path}};
    const char *reader = NULL;
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        if (!lists[l][1] || strcmp(lists[l][1], "-") != 0)
            continue;
        if (reader)
            return fail(err, PRG_ERR_USAGE, "%s and %s both read standard input; give one a file",
                        reader, lists[l][0]);
        reader = lists[l][0];
    }
    return PRG_OK;
}

static prg_status check(const run_options *options, program *self)
{
    TRY(program_expect_graph(self));
    if (options->rank.iterations && options->rank.max_passes)
        return fail(&self->error, PRG_ERR_USAGE,
                    "--iterations and --max-passes both set the passes; keep one");
    if (options->rank.checkpoint_seconds && !options->rank.checkpoint_dir)
        return fail(&self->error, PRG_ERR_USAGE, "--checkpoint-every needs --checkpoint DIR");
    TRY(check_rows(options, &self->error));
    TRY(check_standard_input(options, self->cluster, &self->error));

    const char *const outputs[] = {options->output_path, self->report_path, self->page_path};
    const char *const inputs[] = {self->operands.words[0], options->seeds_path, options->start_path,
                                  options->only_path};
    TRY(program_check_inputs(self, &(word_list){(const char *[]){options->only_path}, 1},
                             options->output_path));
    TRY(prg_check_checkpoint_dir(options->rank.checkpoint_dir, outputs, COUNT_OF(outputs), inputs,
                                 COUNT_OF(inputs), &self->error));

    /* The ranks may replace the start, since that is read first. Nothing else may. */
    const char *const others[] = {self->report_path, self->page_path};
    return prg_check_outputs(others, COUNT_OF(others), &options->start_path, 1, &self->error);
}

/* Whether the name promises a compression that prgraph does not write. */
static bool suggests_other_compression(const char *path)
{
    static const char *const extensions[] = {".xz", ".bz2", ".zip", ".lz4",  ".lzma", ".lz", ".lzo",
                                             ".br", ".7z",  ".z",   ".zstd", ".gzip", ".tgz"};
    const char *dot = strrchr(path, '.');
    for (size_t e = 0; dot && e < COUNT_OF(extensions); e++)
        if (strcasecmp(dot, extensions[e]) == 0)
            return true;
    return false;
}

static void point_out_extension(program *self, const char *path)
{
    bool plain = prg_compression_of(path) == PRG_UNCOMPRESSED && !suggests_other_compression(path);
    const char *end = plain ? strchr(path, '\0') : strrchr(path, '.');
    const char *dot = memrchr(path, '.', (size_t)(end - path));
    const char *name;
    for (size_t format = 0; dot && (name = prg_output_format_name(format)); format++)
        if (format != PRG_OUTPUT_TSV && strlen(name) == (size_t)(end - dot - 1) &&
            strncasecmp(dot + 1, name, strlen(name)) == 0)
            program_note(self, "%s will be TSV; add --output-format %s to match its name", path,
                         name);
}

prg_status run_options_parse(run_options *options, program *self, char *const *argv)
{
    *options = (run_options){.rank.size = sizeof options->rank,
                             .rank.tolerance = DEFAULT_TOLERANCE,
                             .damping = NOT_GIVEN,
                             .checkpoint_seconds = NOT_GIVEN,
                             .table.size = sizeof options->table,
                             .top = DEFAULT_TOP};
    choices chosen = {UINT_MAX, SCALE_ONE, STOP_TOLERANCE};
    TRY(parse(options, &chosen, self, argv));
    TRY(settle(options, chosen, &self->error));
    return self->answered ? PRG_OK : check(options, self);
}

prg_status run_options_start(run_options *options, program *self, char *const *argv)
{
    TRY(run_options_parse(options, self, argv));
    if (self->answered)
        return PRG_OK;
    options->graph_path = self->operands.words[0];
    TRY(program_start(self, options->seeds_path, options->output_path));

    if (options->output_path && suggests_other_compression(options->output_path))
        program_note(self, "%s will not be compressed; for that, end its name in .gz or .zst",
                     options->output_path);
    if (options->output_path && !options->format_given)
        point_out_extension(self, options->output_path);
    if (!options->output_path && options->order == PRG_ROWS_BY_NAME)
        program_note(self, "--sort is for -o, and so changes nothing; -o - prints every node");
    if (names_standard_output(options->output_path)) {
        options->output_path = NULL;
        options->prints_all = true;
        options->top = PRG_ALL_NODES;
    }
    return PRG_OK;
}

void run_options_free(run_options *options)
{
    free(options->seed_names.words);
    free(options->shown.words);
    free(options->fields.words);
    free(options->field_text);
}
