/* child.h: running prgraph-convert and prgraph-run.
 *
 * A child is passed the signals that stop the job, and is killed if the job is. It inherits the
 * job's lock, so no later run can begin while it lives. */
#ifndef TOOLS_NIGHTLY_CHILD_H
#define TOOLS_NIGHTLY_CHILD_H

#include "nightly/settings.h"

/* It remembers a failure to grow, which run_child reports. */
typedef struct {
    char **words;
    size_t count;
    bool out_of_memory;
} command_line;

/* Begins with the program's name, and the --memory and --threads of the settings. */
command_line new_command(const char *program_name, const job_settings *settings);
/* These copy the words. `words` ends with NULL. */
void add_word(command_line *command, const char *word);
void add_words(command_line *command, char *const *words);
#define ADD_WORDS(command, ...) add_words(command, (char *const[]){__VA_ARGS__, NULL})
void free_command(command_line *command);

typedef struct {
    const char *report_path; /* where it will say why it failed; may be NULL */
    bool silent;             /* its standard output is thrown away */
} child_options;

/* Looks for the program beside this one, and then in PATH, since that of cron lacks /usr/local/bin.
 * Fails with PRG_ERR_IO unless it exits with 0. *exit_status is as a shell would give it. */
prg_status run_child(const command_line *command, child_options options, int *exit_status,
                     prg_error *err);

#endif
