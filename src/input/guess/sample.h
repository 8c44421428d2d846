/* sample.h: the first rows of a text file, from which its layout is guessed. */
#ifndef PRG_INPUT_GUESS_SAMPLE_H
#define PRG_INPUT_GUESS_SAMPLE_H

#include "input/source.h"
#include "input/text/number.h"

#define PRG_SAMPLE_ROWS 500
/* A header is looked for among so many rows. */
#define PRG_MAX_TITLE_ROWS 20

/* Large, but meant for the calling thread's stack. It points into the head. */
typedef struct {
    const prg_head *head;
    const char *start; /* after a "sep=" line */
    const char *end;   /* of the head's whole lines */
    char declared_delimiter;

    prg_dialect dialect;
    bool whole;   /* these are all the rows of the file */
    size_t count; /* without comments and empty rows; each has its first three fields picked */
    prg_row rows[PRG_SAMPLE_ROWS];
} prg_sample;

void prg_sample_init(prg_sample *sample, const prg_head *head);
/* Splits it, again if need be. A field that does not scan ends its row. */
void prg_sample_split(prg_sample *sample, prg_dialect dialect);

prg_field prg_sample_field(const prg_sample *sample, size_t row, size_t column);
/* The most common number of fields in the rows from `first` on, and how many rows have it. */
size_t prg_sample_width(const prg_sample *sample, size_t first, size_t *rows);
/* How many rows from `first` on have a number in the column. */
size_t prg_sample_numbers(const prg_sample *sample, size_t first, size_t column);
prg_decimal_mark prg_sample_mark(const prg_sample *sample, size_t first, size_t column);
/* If the rows begin with integers and the column holds lists of them, such as "2,3,5": what
 * separates those. Otherwise 0. */
char prg_sample_list_delimiter(const prg_sample *sample, size_t first, size_t column);
/* True if something such as an empty row lies between a row and the next. */
bool prg_sample_gap_after(const prg_sample *sample, size_t row);
/* True if it quotes as prgraph's own output never does. */
bool prg_sample_has_spreadsheet_quotes(const prg_sample *sample);

/* Where a row starts in the content; for `count`, where the last one ends. */
uint64_t prg_sample_offset(const prg_sample *sample, size_t row);
uint64_t prg_sample_line(const prg_sample *sample, size_t row);
/* Puts "FILE: line N: " before the message in *err. Returns err->status. */
prg_status prg_sample_locate(const prg_sample *sample, size_t row, prg_error *err);

bool prg_field_integer(prg_field field, uint64_t *value);

#endif
