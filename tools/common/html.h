/* html.h: writes a page. Like json.h, it remembers its first failure and reports it at the finish.
 *
 * Markup and numbers go through html_markup. Whatever came from outside goes through html_text. */
#ifndef TOOLS_COMMON_HTML_H
#define TOOLS_COMMON_HTML_H

#include "common/console.h"

#include <prgraph/output.h>

/* A zeroed writer is closed. */
typedef struct {
    prg_output *output;
    prg_error failure;
} html_writer;

prg_status html_start(html_writer *html, prg_job *job, const char *path, prg_error *err);
/* Publishes the file if all went well, and frees it in any case. */
prg_status html_finish(html_writer *html, prg_error *err);

void html_literal(html_writer *html, const char *markup);
/* At most 1,000 bytes at a time. */
void html_markup(html_writer *html, const char *format, ...) PRINTF_LIKE(2);
/* Safe in an element or a quoted attribute. Control codes are shown as \xNN or \uNNNN. */
void html_text(html_writer *html, const char *text);

#endif
