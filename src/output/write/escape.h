/* escape.h: a name as a field that stays text, whatever its bytes. docs/usage.md has the rules.
 *
 * Each call writes at `out`, and returns the end of what it wrote. For a terminal, bytes that
 * are not printable UTF-8 are shown as \xNN besides. */
#ifndef PRG_OUTPUT_WRITE_ESCAPE_H
#define PRG_OUTPUT_WRITE_ESCAPE_H

#include <prgraph/status.h>

typedef char *prg_escape_fn(char *out, prg_name name, bool terminal);

char *prg_escape_tsv(char *out, prg_name name, bool terminal);
char *prg_escape_csv(char *out, prg_name name, bool terminal);
/* Bytes that are not UTF-8 become U+FFFD, so it loses something unless prg_is_utf8. */
char *prg_escape_json(char *out, prg_name name, bool terminal);
/* Two digits for each byte. */
char *prg_escape_hex(char *out, prg_name name);

bool prg_is_utf8(prg_name name);

/* The most that any of them writes. */
static inline size_t prg_max_escaped_bytes(size_t length)
{
    return 6 * length + 3;
}

#endif
