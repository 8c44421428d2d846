/* sample.h: the first rows of a text file, from which its layout is guessed. */
#ifndef PRG_INPUT_GUESS_SAMPLE_H
#define PRG_INPUT_GUESS_SAMPLE_H

#include "input/source.h"
#include "input/text/number.h"

#define PRG_SAMPLE_ROWS 500
/* The header is looked for in this many rows at the start of a file. */
#define PRG_MAX_TITLE_ROWS 20

/* A file's first rows, split into fields. The struct is large, but is meant to be a local variable.
 * Its pointers point into head->bytes. */
typedef struct {
    const prg_head *head;
    const char *start; /* the start of the text, or just past its first line if that is "sep=..." */
    const char *end;   /* the end of the last complete line in `head` */
    char declared_delimiter;

    prg_dialect dialect;
    bool whole;   /* `rows` holds all the rows of the file */
    size_t count; /* of `rows`, which leaves out comments and empty rows */
    /* In each row, `picked` holds the first three fields. */
    prg_row rows[PRG_SAMPLE_ROWS];
} prg_sample;

void prg_sample_init(prg_sample *sample, const prg_head *head);
/* Splits the sample into rows and fields; it may be called again with another dialect. A field with
 * broken quoting ends its row. */
void prg_sample_split(prg_sample *sample, prg_dialect dialect);

prg_field prg_sample_field(const prg_sample *sample, size_t row, size_t column);
/* Returns the most common number of fields in the rows from `first` on, and sets *rows to how many
 * rows have it. */
size_t prg_sample_width(const prg_sample *sample, size_t first, size_t *rows);
/* How many rows from `first` on have a number in the column. */
size_t prg_sample_numbers(const prg_sample *sample, size_t first, size_t column);
prg_decimal_mark prg_sample_mark(const prg_sample *sample, size_t first, size_t column);
/* Detects whether, from row `first` on, each row begins with an integer and `column` holds lists of
 * integers, such as "2,3,5". Returns the delimiter within the lists, or 0. */
char prg_sample_list_delimiter(const prg_sample *sample, size_t first, size_t column);
/* True if an empty row or a comment lies between `row` and the next row of the sample. */
bool prg_sample_gap_after(const prg_sample *sample, size_t row);
/* True if some field of the sample is quoted in a way that prgraph's own output never is, which
 * suggests that a spreadsheet wrote the file. */
bool prg_sample_has_spreadsheet_quotes(const prg_sample *sample);

/* The offset of a row's first byte in head->bytes. For row == sample->count, it is the end of the
 * last row. */
uint64_t prg_sample_offset(const prg_sample *sample, size_t row);
uint64_t prg_sample_line(const prg_sample *sample, size_t row);
/* Puts "FILE: line N: " before the message in *err. Returns err->status. */
prg_status prg_sample_locate(const prg_sample *sample, size_t row, prg_error *err);

bool prg_field_integer(prg_field field, uint64_t *value);

#endif
