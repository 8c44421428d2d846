/* escape.h: escaping a name, whatever its bytes, as one field of text. docs/usage.md has the rules.
 *
 * Each call writes at `out`, and returns the end of what it wrote. If `terminal` is set, TSV and
 * CSV also write bytes that are not printable UTF-8 as \xNN. */
#ifndef PRG_OUTPUT_WRITE_ESCAPE_H
#define PRG_OUTPUT_WRITE_ESCAPE_H

#include <prgraph/status.h>

typedef char *prg_escape_fn(char *out, prg_name name, bool terminal);

char *prg_escape_tsv(char *out, prg_name name, bool terminal);
char *prg_escape_csv(char *out, prg_name name, bool terminal);
/* For programs that undo no escapes: TSV quotes only a name that would break its row, and CSV does
 * not guard against formulas. */
char *prg_escape_raw_tsv(char *out, prg_name name, bool terminal);
char *prg_escape_raw_csv(char *out, prg_name name, bool terminal);
/* Writes a JSON string. Bytes that are not UTF-8 become U+FFFD, so the name can be recovered only
 * if prg_is_utf8(name). */
char *prg_escape_json(char *out, prg_name name, bool terminal);
/* Writes two hexadecimal digits for each byte. */
char *prg_escape_hex(char *out, prg_name name);

bool prg_is_utf8(prg_name name);

/* The most bytes that any prg_escape_* function writes for a name of this length. */
static inline size_t prg_max_escaped_bytes(size_t length)
{
    return 6 * length + 3;
}

#endif
