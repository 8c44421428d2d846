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

static prg_status parse(run_options *options, program *self, char *const *argv)
{
    prg_rank_options *rank = &options->rank;
    unsigned format = UINT_MAX;
    unsigned scale = SCALE_ONE;
    unsigned stop = STOP_TOLERANCE;
    const option_spec results[] = {
        {"top", "K", read_count, &options->top, .help = "print the best K (default 20)"},
        {"show", "NAME", read_word, &options->shown,
         .help = "print this node and its place instead; repeatable"},
        {"output", "FILE", read_text, &options->output_path,
         "write every node, best first; - prints them", .letter = 'o'},
        {"output-format", "NAME", read_choice, &format,
         "of all ranks written (default tsv):", .choice = prg_output_format_name},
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
        {"scale", "SUM", read_choice, &scale,
         "what the scores sum to (default one):", .choice = scale_name},
        {"ignore-weights", NULL, read_flag, &rank->ignore_weights,
         .help = "rank a weighted graph as if it had none"},
    };
    const option_spec solving[] = {
        {"tolerance", "E", read_magnitude, &rank->tolerance,
         .help = "stop at this proven L1 error (default 1e-6)"},
        {"stop", "WHEN", read_choice, &stop,
         "top ends once the best K are in proven order:", .choice = stop_name},
        {"max-passes", "N", read_positive, &rank->max_passes,
         .help = "give up after N passes, with exit status 4"},
        {"iterations", "N", read_positive, &rank->iterations,
         .help = "take exactly N plain power steps"},
        {"plan", "NAME", read_choice, &rank->plan,
         "how a pass adds up (default auto):", .choice = plan_name},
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
    TRY(program_parse(self, groups, COUNT_OF(groups), argv));
    options->format_given = format != UINT_MAX;
    options->format = options->format_given ? format : PRG_OUTPUT_TSV;
    rank->scale_by_nodes = scale == SCALE_NODES;
    rank->damping = options->damping == NOT_GIVEN ? NULL : &options->damping;
    rank->checkpoint_seconds =
        options->checkpoint_seconds == NOT_GIVEN ? NULL : &options->checkpoint_seconds;
    rank->stop_top = stop == STOP_TOP ? options->top : 0;
    if (stop == STOP_TOP && options->top == 0)
        return fail(&self->error, PRG_ERR_USAGE, "--stop top needs a --top of 1 or more");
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
    if (options->shown.count > 0 && names_standard_output(options->output_path))
        return fail(&self->error, PRG_ERR_USAGE,
                    "--show and -o - both print; keep one, or give -o a file");
    if (options->start_path && options->seeds_path && strcmp(options->start_path, "-") == 0 &&
        strcmp(options->seeds_path, "-") == 0)
        return fail(&self->error, PRG_ERR_USAGE,
                    "--start and --personalize both read standard input; give one a file");

    const char *const outputs[] = {options->output_path, self->report_path, self->page_path};
    const char *const inputs[] = {self->operands.words[0], options->seeds_path,
                                  options->start_path};
    TRY(prg_check_checkpoint_dir(options->rank.checkpoint_dir, outputs, COUNT_OF(outputs), inputs,
                                 COUNT_OF(inputs), &self->error));

    /* The ranks may replace the start, since that is read first. Nothing else may. */
    const char *const others[] = {self->report_path, self->page_path};
    return prg_check_outputs(others, COUNT_OF(others), &options->start_path, 1, &self->error);
}

static void point_out_extension(program *self, const char *path)
{
    const char *dot = strrchr(path, '.');
    const char *name;
    for (size_t format = 0; dot && (name = prg_output_format_name(format)); format++)
        if (format != PRG_OUTPUT_TSV && strcasecmp(dot + 1, name) == 0)
            program_note(self, "%s will be TSV; add --output-format %s to match its name", path,
                         name);
}

prg_status run_options_parse(run_options *options, program *self, char *const *argv)
{
    *options = (run_options){.rank.size = sizeof options->rank,
                             .rank.tolerance = DEFAULT_TOLERANCE,
                             .damping = NOT_GIVEN,
                             .checkpoint_seconds = NOT_GIVEN,
                             .top = DEFAULT_TOP};
    TRY(parse(options, self, argv));
    return self->answered ? PRG_OK : check(options, self);
}

prg_status run_options_start(run_options *options, program *self, char *const *argv)
{
    TRY(run_options_parse(options, self, argv));
    if (self->answered)
        return PRG_OK;
    options->graph_path = self->operands.words[0];
    TRY(program_start(self, options->seeds_path, options->output_path));

    if (options->output_path && !options->format_given)
        point_out_extension(self, options->output_path);
    if (names_standard_output(options->output_path)) {
        options->output_path = NULL;
        options->top = PRG_ALL_NODES;
    }
    return PRG_OK;
}

void run_options_free(run_options *options)
{
    free(options->seed_names.words);
    free(options->shown.words);
}
