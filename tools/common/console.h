/* console.h: the standard streams. Results go to standard output, and all else to standard error.
 */
#ifndef TOOLS_COMMON_CONSOLE_H
#define TOOLS_COMMON_CONSOLE_H

#include <prgraph/status.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Returns from the calling function if the call fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        prg_status tried_ = (call);                                                                \
        if (tried_ != PRG_OK)                                                                      \
            return tried_;                                                                         \
    } while (0)

/* Call it first. If descriptor 0, 1 or 2 is closed, the next file opened would take its number and
 * receive what we print. So each closed one is opened such that every transfer on it fails. */
void guard_standard_streams(void);

/* Writes "PROGRAM: message" as one line on standard error, with control codes replaced. */
void say(const char *program_name, const char *format, ...) PRINTF_LIKE(2);

/* Fills *err, and returns the status. */
prg_status fail(prg_error *err, prg_status status, const char *format, ...) PRINTF_LIKE(3);
prg_status fail_for_memory(prg_error *err);

#define USUAL_COLUMNS 80

/* The terminal's width, or the usual one, less the last column, where some terminals wrap. */
size_t usable_columns(int fd);

bool names_standard_output(const char *path);
/* The outcome of writing to standard output, but success if that failed because a reader such as
 * `head` had seen enough. */
prg_status forgive_closed_pipe(prg_status status, const prg_error *err);

#endif
