#include "input/guess/table.h"

#include "input/guess/delimiter.h"
#include "input/guess/headings.h"
#include "input/guess/lookalikes.h"
#include "input/text/digits.h"

/* A first row whose last number is at least this large may be a line of counts: so large an id is
 * unlikely to equal the number of edges by chance. */
#define MIN_DISTINCTIVE_COUNT 1000

typedef struct {
    const prg_convert_options *options;
    prg_column_choice choice;
    prg_sample sample;
    prg_top top;
    prg_row comment_header;
    prg_table_view view;
    size_t unused_weights; /* a column of weights that were not asked for, or PRG_NO_COLUMN */
} planner;

prg_status prg_table_check_width(const prg_table *table, const prg_row *row, prg_error *err)
{
    bool blank_weight = table->width == 3 && row->fields >= 3;
    if (row->filled == table->width ||
        (row->filled > table->width ? table->longer_rows : table->shorter_rows || blank_weight))
        return PRG_OK;

    prg_set_error(err, PRG_ERR_INPUT, "expected %zu fields separated by %s, but found %zu in %s; ",
                  table->width, prg_delimiter_words(table->dialect.delimiter).text, row->filled,
                  prg_quote_row(row).text);
    if (table->header_length > 0)
        prg_error_append(err, "put quotes around a name that holds the delimiter, or use --format "
                              "adjacency for a node and its successors");
    else
        prg_error_append(err, "correct the line, or use --delimiter, --columns 1,2 to ignore "
                              "further fields, or --format adjacency (or graph-txt, or metis) for "
                              "lists of successors");
    return PRG_ERR_INPUT;
}

static prg_status find_top(planner *p, prg_error *err)
{
    prg_header_rule rule = p->options->header;
    size_t named = prg_row_with_chosen_name(&p->sample, &p->choice);
    if (named == PRG_NO_ROW || rule == PRG_HEADER_NO)
        return prg_find_top(&p->sample, rule, &p->top, err);
    p->top = prg_top_with_header(&p->sample, named);
    return PRG_OK;
}

static bool ids_within(const prg_sample *sample, size_t first, uint64_t limit, uint64_t *largest)
{
    *largest = 0;
    for (size_t i = 2 * first; i < 2 * sample->count; i++) {
        uint64_t id;
        if (!prg_field_integer(sample->rows[i / 2].picked[i % 2], &id) || id > limit)
            return false;
        *largest = prg_max(*largest, id);
    }
    return first < sample->count;
}

/* Parses a row as the counts *nodes and *edges; false if it cannot be that. Files from exercises
 * and contests begin with "NODES EDGES", and a Matrix Market file without its banner with
 * "NODES NODES EDGES". Either looks like an edge. */
static bool read_counts(const prg_row *row, uint64_t *nodes, uint64_t *edges)
{
    bool square = row->filled == 3 && prg_fields_equal(row->picked[0], row->picked[1]);
    return (row->filled == 2 || square) && prg_field_integer(row->picked[0], nodes) &&
           prg_field_integer(row->picked[row->filled - 1], edges) && *nodes >= 2;
}

static void find_counts_line(planner *p, prg_table *table)
{
    const prg_sample *sample = &p->sample;
    uint64_t nodes;
    uint64_t edges;
    uint64_t largest;
    if (p->options->header == PRG_HEADER_NO || sample->count < 2 ||
        !read_counts(&sample->rows[0], &nodes, &edges) || !ids_within(sample, 1, nodes, &largest))
        return;
    bool unlike_an_edge = edges > nodes || sample->rows[0].filled == 3;
    table->claimed_edges = edges;
    if (p->options->header == PRG_HEADER_YES) {
        table->claim = PRG_COUNT_DECLARED;
        p->top = (prg_top){.header = PRG_NO_ROW, .first_data = 1};
    } else if (edges >= MIN_DISTINCTIVE_COUNT ||
               (unlike_an_edge && nodes > 2 && largest + 1 >= nodes)) {
        table->claim = PRG_COUNT_SUSPECTED;
    }
}

/* Takes table->claimed_edges from a comment like SNAP's "# Nodes: 7115 Edges: 103689", if there is
 * one above the first row. */
static void find_count_in_comment(const prg_sample *sample, prg_table *table)
{
    const char *end = sample->count > 0 ? sample->rows[0].start : sample->end;
    for (const char *at = sample->start; at < end; at = prg_next_line(at, end)) {
        const char *stop = prg_line_end(at, end);
        const char *label = memmem(at, (size_t)(stop - at), " Edges: ", 8);
        if (!label || !prg_begins_with(at, stop, "# nodes: "))
            continue;
        prg_field count = {label + 8, 0, PRG_UNQUOTED};
        while (count.bytes + count.length < stop && prg_is_digit(count.bytes[count.length]))
            count.length++;
        if (prg_field_integer(count, &table->claimed_edges))
            table->claim = PRG_COUNT_IN_COMMENT;
    }
}

/* Whether the comment just above the first row is a header, as NumPy and others write it. If so,
 * p->comment_header holds it. */
static bool find_comment_header(planner *p)
{
    const prg_sample *sample = &p->sample;
    if (sample->count == 0 || p->options->header == PRG_HEADER_NO)
        return false;
    const char *last = sample->start;
    const char *end = sample->rows[0].start;
    for (const char *at = last; at < end; at = prg_next_line(at, end))
        last = at;
    if (last == end || *last != '#')
        return false;
    prg_scanner s = {.dialect = &sample->dialect, .at = last + 1, .end = end};
    prg_row *row = &p->comment_header;
    return prg_scan_row(&s, (size_t[]){0, 1, 2}, row) == PRG_SCAN_OK &&
           row->filled == sample->rows[0].filled && prg_names_both_ends(s.dialect, row);
}

static size_t usual_filled(const prg_sample *sample, size_t first)
{
    size_t alike;
    size_t fields = prg_sample_width(sample, first, &alike);
    size_t filled = 2;
    for (size_t row = first; row < sample->count; row++)
        if (sample->rows[row].fields == fields)
            filled = prg_max(filled, sample->rows[row].filled);
    return filled;
}

/* Whether the rows begin with R's row names: quoted numbers "1", "2", ... in an extra first column
 * that has no heading. */
static bool has_row_names(const prg_table_view *view)
{
    const prg_sample *sample = view->sample;
    for (size_t row = view->first_data; row < sample->count; row++)
        if (sample->rows[row].fields != view->header->fields + 1 ||
            sample->rows[row].picked[0].quoting == PRG_UNQUOTED ||
            !prg_is_number(sample->rows[row].picked[0]))
            return false;
    return view->header->picked[0].quoting != PRG_UNQUOTED;
}

static void measure(planner *p, prg_table *table)
{
    const prg_sample *sample = &p->sample;
    prg_table_view *view = &p->view;
    *view = (prg_table_view){.sample = sample, .first_data = p->top.first_data};
    view->width = usual_filled(sample, view->first_data);
    table->shorter_rows = table->longer_rows = p->choice.count > 0;
    table->data_offset = prg_sample_offset(sample, view->first_data);

    if (p->top.header != PRG_NO_ROW) {
        const prg_row *header = view->header = &sample->rows[p->top.header];
        view->row_names = view->first_data < sample->count && has_row_names(view);
        view->width = prg_clamp(view->width, header->filled, header->fields) + view->row_names;
        table->shorter_rows = true;
        table->longer_rows &= sample->dialect.delimiter == PRG_BLANKS;
        table->data_offset =
            (uint64_t)(sample->rows[view->first_data - 1].end - sample->head->bytes);
        size_t length = (size_t)(prg_line_end(header->start, header->end) - header->start);
        table->header_length = prg_min(length, sizeof table->header);
        memcpy(table->header, header->start, table->header_length);
    } else if (view->first_data == 0 && find_comment_header(p)) {
        view->header = &p->comment_header;
    } else if (view->first_data == 0 && !memchr(sample->start, '%', table->data_offset)) {
        /* Let the data start at the leading # comments, and not after them: the parser skips them,
         * but counts any that look like edges, for a notice. */
        table->data_offset = (uint64_t)(sample->start - sample->head->bytes);
    }
    table->width = view->width;
}

static void settle_dialect(planner *p, prg_table *table)
{
    prg_dialect dialect = p->sample.dialect;
    bool headed = p->top.header != PRG_NO_ROW;
    if (dialect.delimiter == '\t' && (headed || prg_sample_has_spreadsheet_quotes(&p->sample)))
        dialect.spreadsheet = true;
    prg_sample_split(&p->sample, dialect);
    if (dialect.delimiter != PRG_BLANKS && headed)
        dialect.comments = PRG_COMMENTS_HASH_SPACE;
    table->dialect = dialect;
}

static prg_status check_sample_widths(const planner *p, const prg_table *table, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    for (size_t row = p->top.first_data; row < sample->count; row++) {
        /* Broken quoting, or an empty name, is left for the parser to report. */
        prg_scanner s = {&table->dialect, sample->rows[row].start, sample->end, false};
        prg_row scanned;
        if (prg_scan_row(&s, (size_t[]){0, 1, 2}, &scanned) != PRG_SCAN_OK)
            break;
        if (prg_table_check_width(table, &sample->rows[row], err) == PRG_OK)
            continue;
        if (row == 0 && prg_sample_numbers(sample, 0, 0) == sample->count)
            prg_error_append(err, "; if this line holds counts, use --header yes");
        return prg_sample_locate(sample, row, err);
    }
    return PRG_OK;
}

static prg_status settle_columns(planner *p, prg_table *table, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    size_t first = p->top.first_data;
    PRG_TRY(prg_choose_columns(&p->view, &p->choice, table->columns, err));

    if (!p->options->format && p->choice.count == 0)
        PRG_TRY(prg_refuse_lookalike(&p->view, table->columns[PRG_TARGET_COLUMN], err));

    size_t *weight = &table->columns[PRG_WEIGHT_COLUMN];
    p->unused_weights = PRG_NO_COLUMN;
    table->mark = PRG_MARK_POINT;
    if (!p->options->weighted && p->choice.count <= PRG_WEIGHT_COLUMN) {
        if (*weight != PRG_NO_COLUMN && prg_sample_numbers(sample, first, *weight) > 0)
            p->unused_weights = *weight;
        *weight = PRG_NO_COLUMN;
    } else if (*weight == PRG_NO_COLUMN) {
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: it is not clear which column holds the weights; name it with "
                        "--columns SRC,DST,WEIGHT",
                        sample->head->file_name);
    } else {
        table->mark = prg_sample_mark(sample, first, *weight);
    }

    size_t numbers = prg_sample_numbers(sample, first, table->columns[PRG_SOURCE_COLUMN]);
    table->numbered = p->view.header && p->options->header == PRG_HEADER_GUESS && numbers > 1 &&
                      numbers + 1 >= sample->count - first;
    table->type_column =
        p->view.header && !p->options->undirected
            ? prg_column_headed(&sample->dialect, p->view.header, PRG_HEADING_TYPE, NULL)
            : PRG_NO_COLUMN;
    if (table->type_column != PRG_NO_COLUMN)
        table->type_column += p->view.row_names;
    return PRG_OK;
}

static void describe(const planner *p, const prg_table *table, bool brief, prg_error *text)
{
    const prg_sample *sample = &p->sample;
    const prg_row *header = p->view.header;
    prg_set_error(text, PRG_OK, "an edge list separated by %s",
                  prg_delimiter_words(table->dialect.delimiter).text);
    bool headed = p->top.header != PRG_NO_ROW;
    if ((headed ? p->top.header : p->top.first_data) > 0)
        prg_error_append(text, ", below the %s %s",
                         table->claim == PRG_COUNT_DECLARED ? "counts" : "title",
                         prg_quote_row(&sample->rows[0]).text);
    if (header)
        prg_error_append(text, ", with the header %s%s",
                         prg_quote_headings(&sample->dialect, header).text,
                         headed && p->top.first_data > p->top.header + 1 ? " and its dashes" : "");
    else if (!brief && p->options->header == PRG_HEADER_GUESS &&
             prg_may_be_header(sample, p->top.first_data))
        prg_error_append(text, ", with no header (if %s is one, say --header yes)",
                         prg_quote_line(sample->rows[p->top.first_data].start, sample->end).text);
    else
        prg_error_append(text, ", with no header");
    prg_error_append(text, "; from column %zu to column %zu", table->columns[0] + 1,
                     table->columns[1] + 1);

    if (table->columns[PRG_WEIGHT_COLUMN] != PRG_NO_COLUMN)
        prg_error_append(text, ", weights in column %zu%s", table->columns[PRG_WEIGHT_COLUMN] + 1,
                         table->mark == PRG_MARK_COMMA ? " with decimal commas" : "");
    else if (p->unused_weights != PRG_NO_COLUMN)
        prg_error_append(text, "; the weights in column %zu are ignored without --weighted",
                         p->unused_weights + 1);
    else if (table->width > 2)
        prg_error_append(text, "; other columns are ignored");
}

prg_status prg_table_plan(const prg_head *head, const prg_convert_options *options,
                          prg_table *table, prg_error *err)
{
    *table = (prg_table){0};
    planner p;
    p.options = options;
    PRG_TRY(prg_parse_column_choice(options->columns, &p.choice, err));
    prg_sample_init(&p.sample, head);
    PRG_TRY(prg_choose_delimiter(&p.sample, options->delimiter, err));
    PRG_TRY(find_top(&p, err));
    settle_dialect(&p, table);
    find_count_in_comment(&p.sample, table);
    find_counts_line(&p, table);
    measure(&p, table);
    PRG_TRY(check_sample_widths(&p, table, err));
    PRG_TRY(settle_columns(&p, table, err));
    describe(&p, table, false, &table->description);
    describe(&p, table, true, &table->brief_description);
    return PRG_OK;
}
