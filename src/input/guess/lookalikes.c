#include "input/guess/lookalikes.h"

#include "input/text/words.h"

/* The fewest columns for a table to be taken for a matrix. With fewer, any list of edges between
 * nodes 0 and 1 would look like one. */
#define LEAST_MATRIX_WIDTH 3

static bool holds(prg_field field, char c)
{
    return memchr(field.bytes, c, field.length) != NULL;
}

bool prg_colons_end_the_names(const prg_sample *sample, size_t first)
{
    for (size_t row = first; row < sample->count; row++) {
        prg_field field = sample->rows[row].picked[0];
        const char *end = field.bytes + field.length;
        const char *colon = memrchr(field.bytes, ':', field.length);
        uint64_t id;
        if (!colon || field.quoting != PRG_UNQUOTED)
            return false;
        field.length = (size_t)(colon - field.bytes);
        if (colon + 1 < end && !prg_is_blank(colon[1]) && !prg_field_integer(field, &id))
            return false;
    }
    return first < sample->count;
}

static bool begins_another_row(const prg_sample *sample, size_t first, size_t row, prg_field name)
{
    for (size_t other = first; other < sample->count; other++)
        if (other != row && prg_fields_equal(name, sample->rows[other].picked[0]))
            return true;
    return false;
}

static bool lists_another_row(const prg_sample *sample, size_t first, size_t row, char delimiter)
{
    prg_field list = sample->rows[row].picked[1];
    prg_dialect dialect = prg_dialect_for(delimiter);
    prg_scanner s = {.dialect = &dialect, .at = list.bytes, .end = list.bytes + list.length};
    prg_field item;
    while (holds(list, delimiter) && !s.row_ended && prg_scan_field(&s, &item) == PRG_SCAN_OK)
        if (begins_another_row(sample, first, row, item))
            return true;
    return false;
}

static bool separates_names(const prg_sample *sample, size_t first, char delimiter)
{
    bool listed = false;
    for (size_t row = first; row < sample->count; row++) {
        const prg_row *r = &sample->rows[row];
        bool quoted_after_tab =
            sample->dialect.delimiter == '\t' && r->picked[1].quoting != PRG_UNQUOTED;
        if (r->filled > 2 || quoted_after_tab || holds(r->picked[0], delimiter) ||
            begins_another_row(sample, first, row, r->picked[0]))
            return false;
        listed = listed || lists_another_row(sample, first, row, delimiter);
    }
    return listed;
}

char prg_name_list_delimiter(const prg_sample *sample, size_t first)
{
    for (const char *delimiter = ",; "; *delimiter; delimiter++)
        if (separates_names(sample, first, *delimiter))
            return *delimiter;
    return 0;
}

typedef bool row_test(const prg_row *row, const prg_row *first);

static bool every_row(const prg_table_view *t, row_test *test)
{
    const prg_row *rows = t->sample->rows;
    for (size_t row = t->first_data; row < t->sample->count; row++)
        if (!test(&rows[row], &rows[t->first_data]))
            return false;
    return t->first_data < t->sample->count;
}

/* Tells adjacency lists such as "1: 2" from edges between names such as "1:8043": if colons are
 * part of the names, then the targets have them too. */
static bool target_has_no_colon(const prg_row *row, const prg_row *first)
{
    (void)first;
    return !holds(row->picked[1], ':');
}

static bool opens_with(prg_field field, char bracket)
{
    return field.quoting == PRG_UNQUOTED && field.length > 0 && field.bytes[0] == bracket;
}

/* Whether the row is like "(1, 2)", "[1, 2]" or "1<TAB>[2, 3]". */
static bool is_bracketed(const prg_row *row, const prg_row *first)
{
    (void)first;
    prg_field source = row->picked[0];
    if (opens_with(source, '['))
        return !holds(source, ']');
    return (opens_with(source, '(') && !holds(source, ')')) ||
           (opens_with(row->picked[1], '[') && !holds(source, '['));
}

/* Whether the row is like "1 -> 2": two integers around the same word as in the row `first`. */
static bool has_a_link_word(const prg_row *row, const prg_row *first)
{
    uint64_t id;
    return prg_field_integer(row->picked[0], &id) && prg_field_integer(row->picked[2], &id) &&
           prg_fields_equal(row->picked[1], first->picked[1]) && !prg_is_number(row->picked[1]);
}

/* Whether the row's first field holds two integers, as when "1 2,3" is split at the comma. */
static bool has_two_ids_first(const prg_row *row, const prg_row *first)
{
    (void)first;
    prg_field source = row->picked[0];
    uint64_t ids[2];
    return prg_take_counts(source.bytes, source.bytes + source.length, ids, 2) == 2;
}

static bool is_matrix_entry(prg_field field)
{
    return prg_word_is(field, "0") || prg_word_is(field, "1") ||
           (prg_is_number(field) && holds(field, '.'));
}

static bool begins_with_entries(const prg_row *row, const prg_row *first)
{
    (void)first;
    return is_matrix_entry(row->picked[0]) && is_matrix_entry(row->picked[1]);
}

static bool may_be_square(const prg_table_view *t)
{
    size_t rows = t->sample->count - t->first_data;
    return t->width >= LEAST_MATRIX_WIDTH &&
           (t->sample->whole ? rows == t->width : rows <= t->width);
}

/* The message that says what else the table could be, or NULL if it is plainly an edge list. */
static const char *doubt_about(const prg_table_view *t, size_t target)
{
    const prg_sample *sample = t->sample;
    if (prg_sample_list_delimiter(sample, t->first_data, target))
        return "the targets look like lists of integers; say --format adjacency if they are, or "
               "--format edges if each is one name";
    if (prg_name_list_delimiter(sample, t->first_data))
        return "the targets look like lists of names; say --format adjacency if they are, or "
               "--format edges if each is one name";
    if (t->header)
        return NULL;
    if (prg_colons_end_the_names(sample, t->first_data) && every_row(t, target_has_no_colon))
        return "each row looks like a node, a colon and its successors; say --format adjacency if "
               "it is, or --format edges if the colon is part of a name";
    if (every_row(t, has_two_ids_first))
        return "each source is two integers; separate all ids alike, or say --format edges if the "
               "two are one name";
    if (every_row(t, is_bracketed))
        return "the rows look like a program's tuples or lists; remove the brackets, or say "
               "--format edges if they are part of the names";
    if (every_row(t, has_a_link_word))
        return "column 2 is the same in every row; say --columns 1,3 if it only stands between "
               "the source and the target, or else --columns 1,2";
    if (may_be_square(t) && every_row(t, begins_with_entries))
        return "this looks like a square matrix; save it as an edge list or in Matrix Market's "
               "coordinate format, or say --format edges if each row is an edge";
    return NULL;
}

prg_status prg_refuse_lookalike(const prg_table_view *view, size_t target, prg_error *err)
{
    const char *doubt = doubt_about(view, target);
    return doubt ? prg_fail(err, PRG_ERR_INPUT, "%s: %s", view->sample->head->file_name, doubt)
                 : PRG_OK;
}
