/* run_options.h: the command line of a program that ranks. */
#ifndef TOOLS_RUN_OPTIONS_H
#define TOOLS_RUN_OPTIONS_H

#include "common/program.h"

#include <prgraph/output.h>

/* `rank` points into it, so it must not be moved. */
typedef struct {
    const char *graph_path;
    prg_rank_options rank; /* complete but for the seeds and the start */
    double damping;
    double checkpoint_seconds;
    word_list seed_names;
    const char *seeds_path;
    const char *start_path;

    const char *output_path; /* NULL unless all ranks go to a file */
    prg_table_options table; /* complete but for the list of --only */
    bool format_given;
    const char *field_list; /* as it was given */
    char *field_text;       /* a copy, cut into `fields` */
    word_list fields;
    const char *only_path;
    prg_row_order order;
    prg_unknown_rule unknown;

    bool prints_all; /* for "-o -" */
    uint64_t top;    /* to print; PRG_ALL_NODES for "-o -" */
    word_list shown; /* to print instead, if there are any */
} run_options;

/* Reads and checks the command line. */
prg_status run_options_parse(run_options *options, program *self, char *const *argv);
/* Does that, and starts the program unless it has `answered`. */
prg_status run_options_start(run_options *options, program *self, char *const *argv);
/* Call it even if those failed. */
void run_options_free(run_options *options);

/* As --plan takes it; NULL past the last. */
const char *plan_name(size_t plan);

#endif
