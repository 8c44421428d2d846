/* fields.h: splitting text into rows and fields. The text is never changed.
 *
 * Spaces around a field are not part of it. A field that begins with a double quote runs to the
 * matching one, and "" within it stands for a quote. */
#ifndef PRG_INPUT_TEXT_FIELDS_H
#define PRG_INPUT_TEXT_FIELDS_H

#include "input/text/ascii.h"
#include "input/text/lines.h"

#define PRG_MAX_ROW_BYTES PRG_MIB

#define PRG_BLANKS ' '        /* as a delimiter: any run of spaces and tabs */
#define PRG_NO_DELIMITER '\n' /* the line is one field */

typedef enum {
    PRG_COMMENTS_HASH,       /* a line that begins with # is a comment */
    PRG_COMMENTS_HASH_SPACE, /* a comment begins with "# ", so that "#tag" is a name */
    PRG_COMMENTS_NONE
} prg_comments;

typedef struct {
    char delimiter;
    /* If true, quoting is as in spreadsheets: a quoted field may hold line ends. If false, a quote
     * that does not close on its line is an ordinary character, and \\ \" \t \r \n in quotes are
     * escapes. */
    bool spreadsheet;
    /* The file is CSV that prgraph wrote: spaces around a field are part of it, and a ' has been
     * put before each name that a spreadsheet would take for a formula. */
    bool own_csv;
    prg_comments comments;
} prg_dialect;

/* The default dialect for a file with that delimiter and no header. */
prg_dialect prg_dialect_for(char delimiter);
/* The delimiter's name for a message: "tabs", "commas", ... */
prg_snippet prg_delimiter_words(char delimiter);

typedef enum { PRG_UNQUOTED, PRG_QUOTED, PRG_QUOTED_WITH_ESCAPES } prg_quoting;

typedef struct {
    const char *bytes; /* within the quotes, if any */
    size_t length;
    prg_quoting quoting;
} prg_field;

typedef struct {
    const prg_dialect *dialect;
    const char *at;
    const char *end;
    bool row_ended; /* the field just scanned was the last of its row */
} prg_scanner;

typedef enum { PRG_SCAN_OK, PRG_SCAN_OPEN_QUOTE, PRG_SCAN_AFTER_QUOTE } prg_scan;

prg_scan prg_scan_field(prg_scanner *scanner, prg_field *field);
/* The error for a failed scan. The caller adds the file and line. */
prg_status prg_fail_scan(prg_scan scan, prg_error *err);

/* Whether the line at the scanner is a comment. It first skips a byte order mark, which
 * concatenating files can leave at the start of a line. */
bool prg_at_comment(prg_scanner *scanner);

#define PRG_PICKED_FIELDS 3
#define PRG_NO_COLUMN SIZE_MAX

typedef struct {
    const char *start;
    const char *end; /* just past the row's line end */
    size_t fields;
    size_t filled; /* `fields`, less the empty ones at the row's end; 0 for an empty row */
    prg_field picked[PRG_PICKED_FIELDS];
} prg_row;

/* Scans a row, and sets row->picked[i] to its field in column columns[i], or to an empty field if
 * the row has no such column. */
prg_scan prg_scan_row(prg_scanner *scanner, const size_t columns[PRG_PICKED_FIELDS], prg_row *row);
prg_scan prg_skip_row(prg_scanner *scanner);
/* Returns the field in `column` of a row from prg_scan_row, by scanning the row again. */
prg_field prg_row_field(const prg_dialect *dialect, const prg_row *row, size_t column);

/* The length of the complete rows at the start of `bytes`. Unlike in prg_whole_lines, a line end
 * within a quoted field does not count. */
size_t prg_whole_rows(const prg_dialect *dialect, const char *bytes, size_t length);

/* The first line of a row, for a message. */
static inline prg_snippet prg_quote_row(const prg_row *row)
{
    return prg_quote_line(row->start, row->end);
}

static inline bool prg_fields_equal(prg_field a, prg_field b)
{
    return a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0;
}

#endif
