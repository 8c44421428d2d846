#include "common/html.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

prg_status html_start(html_writer *html, prg_job *job, const char *path, prg_error *err)
{
    *html = (html_writer){0};
    return prg_output_open(job, path, &html->output, err);
}

prg_status html_finish(html_writer *html, prg_error *err)
{
    prg_output *output = html->output;
    html->output = NULL;
    if (html->failure.status == PRG_OK)
        return prg_output_commit(output, err);
    prg_output_discard(output);
    *err = html->failure;
    return err->status;
}

void html_literal(html_writer *html, const char *markup)
{
    if (html->failure.status == PRG_OK)
        (void)prg_output_text(html->output, markup, &html->failure);
}

void html_markup(html_writer *html, const char *format, ...)
{
    char markup[1024];
    va_list args;
    va_start(args, format);
    int length = vsnprintf(markup, sizeof markup, format, args);
    va_end(args);
    assert(length < (int)sizeof markup);
    (void)length;
    html_literal(html, markup);
}

/* The code point if the bytes begin with a control code from U+0080 to U+009F, or with one that
 * changes the direction of what follows, and so makes a name read as another. Else 0. */
static unsigned wide_control_at(const unsigned char *c)
{
    if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F)
        return c[1];
    if (c[0] != 0xE2 || (c[1] & 0xC0) != 0x80 || (c[2] & 0xC0) != 0x80)
        return 0;
    unsigned code = 0x2000 | (c[1] & 0x3FU) << 6 | (c[2] & 0x3FU);
    return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ? code : 0;
}

void html_text(html_writer *html, const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        unsigned control = wide_control_at(c);
        if (control) {
            html_markup(html, "\\u%04X", control);
            c += control < 0x800 ? 1 : 2;
        } else if (strchr("<>&\"'", *c)) {
            html_markup(html, "&#%d;", *c);
        } else if (*c < ' ' || *c == 0x7F) {
            html_markup(html, "\\x%02X", *c);
        } else {
            html_markup(html, "%c", *c);
        }
    }
}
