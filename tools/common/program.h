/* program.h: what all the programs do around their own work.
 *
 *     program_parse     the shared options and the program's own; --help and --version
 *     program_start     checks the paths, opens the report, creates the job, catches signals
 *     ...               the work, which adds its facts to the report as it goes
 *     program_finish    the error or the cost, the report, and the exit status
 *
 * Call program_finish whatever happened before it. In a cluster the leader speaks for all: it alone
 * writes the reports, and gives the exit status. */
#ifndef TOOLS_COMMON_PROGRAM_H
#define TOOLS_COMMON_PROGRAM_H

#include "common/cluster.h"
#include "common/console.h"
#include "common/html.h"
#include "common/json.h"
#include "common/messages.h"
#include "common/options.h"
#include "common/progress.h"
#include "common/timeline.h"

enum { EXIT_DONE, EXIT_SYSTEM, EXIT_USAGE, EXIT_BAD_INPUT, EXIT_UNCONVERGED, EXIT_SIGNAL = 128 };

typedef struct program program;

/* Called after the job is gone, whether or not it succeeded. */
typedef void page_fn(html_writer *html, const program *self, const void *context, int exit_status);

struct program {
    const char *name;
    const char *introduction; /* of the help: examples, then the usage */
    page_fn *write_page;      /* for a program that sets page_path */
    const void *page_context;
    cluster *cluster; /* NULL for a process that runs alone */

    word_list operands;
    prg_job_options job_options;
    const char *report_path;
    const char *page_path;
    bool quiet;
    bool answered; /* by --help or --version, so there is no work to do */

    prg_job *job;
    prg_error error;
    bool unconverged; /* the work is done, but short of its tolerance, as `error` explains */

    /* The reports have a job of their own, to be written when the other is cancelled or refused. */
    prg_job *report_job;
    json_writer report;
    html_writer page;
    message_list notices;
    process_cost cost; /* known at the finish */
    double began;
    timeline timeline;
    progress_display display;
    bool printing; /* results may be going to the screen, so progress must not */
};

/* `self` is zeroed but for its first five members. At most three groups. */
prg_status program_parse(program *self, const option_group *groups, size_t group_count,
                         char *const *argv);
/* For a program whose one operand is a graph file. */
prg_status program_expect_graph(program *self);

/* Fails if one of these files is also `output`, which may be NULL, or a report. */
prg_status program_check_inputs(program *self, const word_list *inputs, const char *output);
/* The operands are inputs, and so is other_input. It and the output may be NULL. */
prg_status program_start(program *self, const char *other_input, const char *output);

typedef void notice_fn(void *user, const char *message);
/* A job with the least memory and one thread, for writing reports. */
prg_status create_small_job(notice_fn *tell, void *user, prg_job **job, prg_error *err);

/* Writes results to standard output. A reader that leaves early is no failure. */
typedef prg_status print_fn(const void *context, prg_output *out, prg_error *err);
prg_status program_print(program *self, print_fn *print, const void *context);

/* Adds the wiki and the date of a dump to the report. An empty one is unknown. */
void program_report_origin(program *self, const char *wiki, const char *date);

/* A line on standard error, unless --quiet. */
void program_note(program *self, const char *format, ...) PRINTF_LIKE(2);

/* Destroys the job, so free all that was made from it first. Returns the exit status, or ends
 * the process if a signal asked for that. */
int program_finish(program *self, prg_status status);

#endif
