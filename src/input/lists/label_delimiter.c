#include "input/lists/label_delimiter.h"

#include "input/guess/header.h"
#include "input/lists/label_header.h"
#include "input/lists/name_list.h"

#define PUNCTUATION ",;|"

/* Leaves out an SQL client's count of rows, which says nothing of the layout. */
static void split_as(prg_sample *sample, prg_dialect dialect)
{
    prg_sample_split(sample, dialect);
    uint64_t count;
    for (size_t row = 0; row < sample->count; row++)
        if (prg_states_row_count(&sample->rows[row], &count))
            sample->count = row;
}

static size_t split_by(prg_sample *sample, char delimiter)
{
    split_as(sample, prg_dialect_for(delimiter));
    size_t rows = 0;
    for (size_t row = 0; row < sample->count; row++)
        rows += sample->rows[row].fields > 1;
    return rows;
}

/* The first row below all that may be a title or a header. */
static size_t below_top(const prg_sample *sample)
{
    size_t first = sample->count > 1;
    for (size_t row = 1; row <= PRG_MAX_LABEL_TITLE_ROWS + 1 && row + 1 < sample->count; row++)
        if (prg_is_rule(sample, row) || prg_has_label_headings(&sample->rows[row]))
            first = row + 1;
    return first;
}

/* Whether every row begins with an integer and a space, as "7 Smith, Al" does. The sample is split
 * by blanks. */
static bool spaces_follow_ids(const prg_sample *sample)
{
    for (size_t row = below_top(sample); row < sample->count; row++) {
        uint64_t id;
        if (!prg_field_integer(sample->rows[row].picked[0], &id))
            return false;
    }
    return true;
}

/* The delimiter that follows the first word and a space in every row, as in "7 | Al", or 0. The
 * sample is split by blanks. */
static char padded_punctuation(const prg_sample *sample)
{
    char found = 0;
    for (size_t row = below_top(sample); row < sample->count; row++) {
        const prg_field *word = sample->rows[row].picked;
        const char *mark = word[1].length > 0 && !word[1].quoting ? word[1].bytes : "";
        bool split_earlier =
            !word[0].quoting && strcspn(word[0].bytes, PUNCTUATION) < word[0].length;
        if (*mark && strchr(PUNCTUATION, *mark) && !split_earlier && (!found || found == *mark))
            found = *mark;
        else if (word[1].length > 0)
            return 0;
    }
    return found;
}

/* Orders delimiters that split as many rows, the likeliest first. Labels hold more punctuation than
 * names do, so the earlier in the row wins; but one that a space follows may be prose. */
static size_t doubt_about_split(const prg_sample *sample)
{
    const prg_row *row = &sample->rows[0];
    if (row->fields < 2)
        return SIZE_MAX;
    const char *second = row->picked[1].bytes;
    return (size_t)(second - row->start) + (second[-1] == ' ' ? PRG_HEAD_BYTES : 0);
}

/* The comma, semicolon or bar that splits the most rows, or 0. Sets *rows to their number. */
static char best_punctuation(prg_sample *sample, size_t *rows)
{
    char best = 0;
    size_t best_doubt = 0;
    *rows = 0;
    for (const char *delimiter = PUNCTUATION; *delimiter; delimiter++) {
        size_t split = split_by(sample, *delimiter);
        if (split > *rows ||
            (split == *rows && split > 0 && doubt_about_split(sample) < best_doubt)) {
            best = *delimiter;
            *rows = split;
            best_doubt = doubt_about_split(sample);
        }
    }
    return best;
}

/* Returns the delimiter, or 0 if none splits a row. */
static char guess_delimiter(prg_sample *sample)
{
    size_t by_tabs = split_by(sample, '\t');
    if (by_tabs > 0 && sample->rows[0].fields > 1)
        return '\t';
    size_t rows;
    char best = best_punctuation(sample, &rows);
    if (best && prg_has_extension(sample->head, ".csv"))
        return best;
    if (by_tabs > 0)
        return (char)(best && split_by(sample, best) == sample->count ? best : '\t');
    size_t by_blanks = split_by(sample, PRG_BLANKS);
    char padded = padded_punctuation(sample);
    if (padded)
        return padded;
    if (by_blanks > 0 && spaces_follow_ids(sample))
        return PRG_BLANKS;
    return (char)(2 * rows <= sample->count && by_blanks > rows ? PRG_BLANKS : best);
}

static size_t irregular_rows(const prg_sample *sample)
{
    size_t regular;
    prg_sample_width(sample, 0, &regular);
    return sample->count - regular;
}

/* Between tabs a label may well open a quote and never close it. So quotes reach over line ends
 * only if that makes the rows more alike. */
static void split_by_tabs(prg_sample *sample)
{
    prg_dialect by_lines = prg_dialect_for('\t');
    split_as(sample, by_lines);
    size_t irregular = irregular_rows(sample);
    split_as(sample, (prg_dialect){.delimiter = '\t', .spreadsheet = true});
    if (irregular_rows(sample) >= irregular)
        split_as(sample, by_lines);
}

prg_status prg_split_labels(prg_sample *sample, const prg_label_layout *before, prg_error *err)
{
    split_by(sample, '\t');
    if (sample->count == 0)
        return PRG_OK;
    char delimiter = sample->declared_delimiter;
    /* A short part could mislead the guess, so the delimiter stays for as long as it fits. */
    char earlier = before->dialect.delimiter;
    if (!delimiter && earlier && earlier != PRG_BLANKS && split_by(sample, '\t') == 0 &&
        split_by(sample, earlier) == sample->count && sample->rows[0].fields == before->width)
        delimiter = earlier;
    if (!delimiter)
        delimiter = guess_delimiter(sample);
    if (!delimiter)
        delimiter = earlier;
    if (!delimiter) {
        prg_set_error(err, PRG_ERR_INPUT,
                      "expected a name and its label, but found %s; separate them by a tab or a "
                      "comma, or give a list of names with --nodes",
                      prg_quote_row(&sample->rows[0]).text);
        return prg_sample_locate(sample, 0, err);
    }
    if (delimiter == '\t')
        split_by_tabs(sample);
    else
        split_by(sample, delimiter);
    return PRG_OK;
}
