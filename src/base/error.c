#include "base/error.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>

void prg_format_message(char *message, size_t capacity, const char *format, va_list args)
{
    (void)vsnprintf(message, capacity, format, args);
    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = '?';
}

void prg_set_error(prg_error *err, prg_status status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    prg_format_message(err->message, sizeof err->message, format, args);
    va_end(args);
    err->status = status;
    err->system_code = 0;
}

void prg_set_errno(prg_error *err, int code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    prg_format_message(err->message, sizeof err->message, format, args);
    va_end(args);
    err->status = PRG_ERR_IO;
    err->system_code = code;

    char words[128];
    prg_error_append(err, ": %s", strerror_r(code, words, sizeof words));
}

void prg_error_prepend(prg_error *err, const char *format, ...)
{
    prg_error rest = *err;
    va_list args;
    va_start(args, format);
    prg_format_message(err->message, sizeof err->message, format, args);
    va_end(args);
    prg_error_append(err, "%s", rest.message);
}

void prg_error_append(prg_error *err, const char *format, ...)
{
    size_t used = strlen(err->message);
    va_list args;
    va_start(args, format);
    prg_format_message(err->message + used, sizeof err->message - used, format, args);
    va_end(args);
}

prg_snippet prg_quote(const void *bytes, size_t length)
{
    enum { SHOWN_BYTES = 100 };
    const char *in = bytes;
    prg_snippet snippet = {"\""};
    size_t used = 1;
    size_t at = 0;

    while (at < length && used < SHOWN_BYTES) {
        size_t width = prg_printable_width(in + at, length - at);
        if (width > 0) {
            memcpy(snippet.text + used, in + at, width);
            used += width;
            at += width;
        } else {
            used += (size_t)snprintf(snippet.text + used, 5, "\\x%02X", (unsigned char)in[at++]);
        }
    }
    (void)snprintf(snippet.text + used, 5, at < length ? "...\"" : "\"");
    return snippet;
}

prg_snippet prg_size_text(uint64_t bytes)
{
    uint64_t mebibytes = prg_ceil_div(bytes, PRG_MIB);
    bool whole_gibibytes = mebibytes > 0 && mebibytes % 1024 == 0;
    prg_snippet snippet;
    (void)snprintf(snippet.text, sizeof snippet.text, "%" PRIu64 "%c",
                   whole_gibibytes ? mebibytes / 1024 : mebibytes, whole_gibibytes ? 'G' : 'M');
    return snippet;
}
