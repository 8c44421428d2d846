/* error.h: filling in a prg_error, and returning failures to the caller.
 *
 * A message is one line: "FILE: PLACE: cause; what to do". A function that owns several resources
 * keeps them in a zeroed struct, does its work in a helper that uses PRG_TRY, and then frees them
 * all; every function that frees or closes accepts a resource that is still NULL or zeroed. */
#ifndef PRG_BASE_ERROR_H
#define PRG_BASE_ERROR_H

#include "base/common.h"

#include <prgraph/status.h>

#include <stdarg.h>

/* If `call` fails, returns its status from the enclosing function. */
#define PRG_TRY(call)                                                                              \
    do {                                                                                           \
        prg_status tried_ = (call);                                                                \
        if (tried_ != PRG_OK)                                                                      \
            return tried_;                                                                         \
    } while (0)

/* These fill *err and evaluate to its status. They are macros so that static analysers see which
 * status that is. prg_fail_errno appends strerror's text for `code`. */
#define prg_fail(err, status, ...) (prg_set_error(err, status, __VA_ARGS__), (prg_status)(status))
#define prg_fail_errno(err, code, ...) (prg_set_errno(err, code, __VA_ARGS__), PRG_ERR_IO)

void prg_set_error(prg_error *err, prg_status status, const char *format, ...) PRG_PRINTF(3);
void prg_set_errno(prg_error *err, int code, const char *format, ...) PRG_PRINTF(3);
/* These add text before or after the message that is already in *err. */
void prg_error_prepend(prg_error *err, const char *format, ...) PRG_PRINTF(2);
void prg_error_append(prg_error *err, const char *format, ...) PRG_PRINTF(2);

/* vsnprintf, with each control byte replaced by '?': messages quote input, and end up on
 * terminals. */
void prg_format_message(char *message, size_t capacity, const char *format, va_list args);

/* A short string, returned by value for use within one call: prg_fail(..., "%s", prg_quote(p,
 * n).text). */
typedef struct {
    char text[160];
} prg_snippet;

/* Input bytes in double quotes: cut short if long, with \xNN for what is not printable UTF-8. */
prg_snippet prg_quote(const void *bytes, size_t length);
/* A size as --memory takes it, rounded up to whole mebibytes: "96M", "2G". */
prg_snippet prg_size_text(uint64_t bytes);

#endif
