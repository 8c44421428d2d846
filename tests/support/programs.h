/* Running the real programs. A command is a line for bash, with pipefail set, the programs of
 * this build first in PATH, and nothing on standard input:
 *
 *     char *best = run_ok("gzip < %s | prgraph-convert - -o g.prg && prgraph-run g.prg", path); */
#ifndef TESTS_PROGRAMS_H
#define TESTS_PROGRAMS_H

#include "support/support.h"

#include <sys/types.h>

typedef struct {
    const char *command;
    int status; /* as a shell gives it: 128 and the number, if a signal ended it */
    int signal; /* that number, or 0; begin the command with `exec` to rely on it */
    char *out;
    char *err;
    uint64_t peak_rss_bytes; /* the kernel's figure for the largest process of the command */
} command_result;

command_result run_command(const char *format, ...) PRG_PRINTF(1);
/* Fails the test unless the status is 0. Returns standard output. */
char *run_ok(const char *format, ...) PRG_PRINTF(1);

#define ASSERT_EXITS(result, expected_status, stderr_part)                                         \
    assert_exits(result, expected_status, stderr_part, __FILE__, __LINE__)

void assert_exits(command_result result, int status, const char *stderr_part, const char *file,
                  int line);

/* Parses the file strictly, as `r`, and returns what Python prints for the expression:
 * json_query("report.json", "r['nodes'], r['converged']") gives "3 True". */
char *json_query(const char *path, const char *expression);

/* For a test that acts while the command runs. */
typedef struct {
    const char *command;
    pid_t pid; /* of the shell, or of the program if the command begins with `exec` */
    int out_fd;
    int err_fd;
} running_command;

running_command start_command(const char *command);
command_result finish_command(running_command running);

/* Sends the command a signal after so many seconds, unless it has ended by then. Begin the command
 * with `exec`. Use this for any SIGKILL that may come while a program exits. */
command_result signal_command(const char *command, double seconds, int signal);

#endif
