/* A "separator" here is a tab, semicolon, comma or bar, as opposed to blanks. When in doubt a
 * separator wins: a wrong one soon meets a row that lacks it and causes an error, whereas blanks
 * would silently split names that hold spaces. */
#include "input/guess/delimiter.h"

#include "input/guess/header.h"

/* How well a delimiter fits the sample. */
typedef struct {
    char delimiter;
    size_t rows;
    size_t split;   /* rows that the delimiter splits into two or more fields */
    size_t width;   /* the usual number of fields */
    size_t regular; /* rows that have `width` fields; 0 if `width` is below 2 */
    bool headed;    /* split this way, some row has headings for the source and the target */
} fit;

static fit try_delimiter(prg_sample *sample, char delimiter)
{
    prg_sample_split(sample, prg_dialect_for(delimiter));
    fit result = {.delimiter = delimiter, .rows = sample->count};
    for (size_t row = 0; row < sample->count; row++)
        result.split += sample->rows[row].fields >= 2;
    if (result.split == 0)
        return result;
    result.width = prg_sample_width(sample, 0, &result.regular);
    if (result.width < 2)
        result.regular = 0;
    result.headed = prg_row_naming_ends(sample) != PRG_NO_ROW;
    return result;
}

static bool splits_most(const fit *f)
{
    return f->split * 2 > f->rows;
}

static bool splits_evenly(const fit *f)
{
    return f->rows > 0 && f->regular == f->rows;
}

/* Whether the rows are like "a,<TAB>b", where tabs only align the columns. */
static bool tabs_are_padding(const prg_sample *by_tabs)
{
    for (size_t row = 0; row < by_tabs->count; row++) {
        prg_field first = by_tabs->rows[row].picked[0];
        if (first.length == 0 || first.quoting != PRG_UNQUOTED ||
            (first.bytes[first.length - 1] != ',' && first.bytes[first.length - 1] != ';'))
            return false;
    }
    return by_tabs->count > 1;
}

static prg_status best_separator(prg_sample *sample, fit *best, prg_error *err)
{
    *best = try_delimiter(sample, '\t');
    if (tabs_are_padding(sample))
        *best = (fit){.delimiter = '\t', .rows = best->rows};
    if (best->headed || splits_most(best))
        return PRG_OK;

    for (const char *separator = ";,|"; *separator && !best->headed; separator++) {
        fit next = try_delimiter(sample, *separator);
        if (next.headed || next.split > best->split ||
            (next.split == best->split && next.regular > best->regular))
            *best = next;
        else if (splits_evenly(best) && splits_evenly(&next) && next.width > best->width)
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: the fields could be separated by %s or by %s; say which with "
                            "--delimiter",
                            sample->head->file_name, prg_delimiter_words(best->delimiter).text,
                            prg_delimiter_words(*separator).text);
    }
    return PRG_OK;
}

/* Whether the source and the target are separated by blanks, although the rows also hold
 * `separator`, as in "1 2<TAB>0.5", "1<TAB><TAB>2" or "a b 0,5". */
static bool blanks_separate_ends(prg_sample *sample, const fit *blanks, char separator)
{
    if (!splits_evenly(blanks))
        return false;
    prg_sample_split(sample, prg_dialect_for(PRG_BLANKS));
    bool odd_gap = separator != '\t';
    for (size_t row = 0; row < sample->count; row++) {
        const prg_field *field = sample->rows[row].picked;
        for (size_t i = 0; i < prg_min(blanks->width, PRG_PICKED_FIELDS); i++)
            if (separator == '\t' || i == 2
                    ? !prg_is_number(field[i])
                    : memchr(field[i].bytes, separator, field[i].length) != NULL)
                return false;
        const char *gap = field[0].bytes + field[0].length;
        size_t gap_bytes = (size_t)(field[1].bytes - gap);
        const char *tab = memchr(gap, '\t', gap_bytes);
        odd_gap |= !tab || tab != memrchr(gap, '\t', gap_bytes);
    }
    return odd_gap;
}

static char separator_or_blanks(prg_sample *sample, const fit *separator)
{
    if (separator->headed)
        return separator->delimiter;
    fit blanks = try_delimiter(sample, PRG_BLANKS);
    if (separator->split == 0 || blanks_separate_ends(sample, &blanks, separator->delimiter))
        return PRG_BLANKS;
    if (separator->delimiter == '\t' && splits_most(separator))
        return '\t';
    if (splits_evenly(&blanks) && !splits_evenly(separator) && (blanks.width == 2 || blanks.headed))
        return PRG_BLANKS;
    bool likelier = splits_most(separator) || separator->split >= blanks.split ||
                    (separator->delimiter == '\t' && !splits_evenly(&blanks));
    return (char)(likelier ? separator->delimiter : PRG_BLANKS);
}

prg_status prg_choose_delimiter(prg_sample *sample, char given, prg_error *err)
{
    char delimiter = (char)(given ? given : sample->declared_delimiter);
    if (!delimiter) {
        fit separator;
        PRG_TRY(best_separator(sample, &separator, err));
        delimiter = separator_or_blanks(sample, &separator);
    }
    prg_sample_split(sample, prg_dialect_for(delimiter));
    return PRG_OK;
}
