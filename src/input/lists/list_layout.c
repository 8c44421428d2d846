#include "input/lists/list_layout.h"

#include "input/guess/header.h"
#include "input/guess/headings.h"
#include "input/text/digits.h"
#include "input/text/words.h"

#include <inttypes.h>

#define FINAL_RANK "FinalRank:"
#define OWN_CSV_HEADER "name,score"
/* How many rows have their names looked up in the graph, for each layout that is tried. */
#define PROBED_ROWS 32
/* The most rows of title text that may stand above a header. The limit is small, since a title
 * differs from a name only by its place in the file. */
#define MAX_TITLE_ROWS 2

typedef struct {
    char delimiter;
    prg_list_style style;
} candidate;

/* Ways to split a list's lines. choose_by_names scores those after the first, and the earlier wins
 * a tie. */
static const candidate candidates[] = {
    {'\t', PRG_LIST_COLUMNS},       {PRG_NO_DELIMITER, PRG_LIST_COLUMNS},
    {';', PRG_LIST_COLUMNS},        {',', PRG_LIST_COLUMNS},
    {PRG_BLANKS, PRG_LIST_COLUMNS}, {PRG_NO_DELIMITER, PRG_LIST_NUMBER_LAST}};

typedef struct {
    const prg_list_reader *reader;
    prg_name_buffer *buffer;
    prg_sample sample;
    prg_list_style style;
    size_t header; /* the header's index in sample.rows, or PRG_NO_ROW */
    size_t name_column;
} planner;

void prg_list_apply_style(prg_list_style style, prg_field picked[PRG_PICKED_FIELDS])
{
    prg_field first = picked[0];
    size_t label = strlen(FINAL_RANK);
    if (style == PRG_LIST_FINAL_RANKS && first.length > label &&
        memcmp(first.bytes, FINAL_RANK, label) == 0) {
        picked[0] = picked[1];
        picked[1] = (prg_field){first.bytes + label, first.length - label, PRG_UNQUOTED};
    }
    const char *gap = style == PRG_LIST_NUMBER_LAST && first.quoting == PRG_UNQUOTED
                          ? memrchr(first.bytes, ' ', first.length)
                          : NULL;
    if (!gap)
        return;
    prg_field last = {gap + 1, first.length - (size_t)(gap + 1 - first.bytes), PRG_UNQUOTED};
    if (!prg_is_number(last))
        return;
    while (gap > first.bytes && gap[-1] == ' ')
        gap--;
    picked[0].length = (size_t)(gap - first.bytes);
    picked[1] = last;
}

static void split(planner *p, candidate choice)
{
    prg_sample_split(&p->sample, prg_dialect_for(choice.delimiter));
    p->style = choice.style;
    for (size_t row = 0; row < p->sample.count; row++)
        prg_list_apply_style(p->style, p->sample.rows[row].picked);
}

static size_t rows_split(const prg_sample *sample, size_t first)
{
    size_t count = 0;
    for (size_t row = first; row < sample->count; row++)
        count += sample->rows[row].fields > 1 || sample->rows[row].picked[1].length > 0;
    return count;
}

static prg_status name_exists(const planner *p, prg_field field, bool *exists, prg_error *err)
{
    prg_name name;
    *exists = false;
    if (!p->reader->exists ||
        prg_field_name(&p->sample.dialect, field, p->buffer, &name, err) != PRG_OK)
        return PRG_OK;
    return p->reader->exists(p->reader->context, name, exists, err);
}

static size_t column_of_names(const prg_dialect *dialect, const prg_row *row)
{
    size_t id = prg_column_headed(dialect, row, PRG_HEADING_ID, NULL);
    return id != PRG_NO_COLUMN ? id : prg_column_headed(dialect, row, PRG_HEADING_NAME, NULL);
}

/* Whether the lines are single names in sorted order, as prgraph-info lists them. A first line such
 * as "article" is then a name, and not a header. */
static bool names_rise(const prg_sample *sample)
{
    for (size_t row = 1; row < sample->count; row++) {
        prg_field a = sample->rows[row - 1].picked[0];
        prg_field b = sample->rows[row].picked[0];
        if (prg_compare_bytes(a.bytes, a.length, b.bytes, b.length) >= 0)
            return false;
    }
    return sample->dialect.delimiter == PRG_NO_DELIMITER;
}

static bool is_header(const prg_sample *sample, size_t row)
{
    const prg_row *r = &sample->rows[row];
    size_t below = sample->count - row - 1;
    if (below == 0)
        return row == 0 && r->filled > 1 && column_of_names(&sample->dialect, r) != PRG_NO_COLUMN;
    if (r->filled == 1 && r[1].filled > 1)
        return false;
    if (column_of_names(&sample->dialect, r) != PRG_NO_COLUMN)
        return prg_heading_of(r->picked[0]) == PRG_HEADING_ID ||
               prg_word_is(r->picked[0], "name") || !names_rise(sample);
    if (r->filled == 1)
        return below >= 3 && prg_sample_numbers(sample, row + 1, 0) == below;
    return r->filled > 1 && prg_sample_numbers(sample, row + 1, r->filled - 1) == below;
}

/* Sets p->header and p->name_column. The header can be the first row, or a row below a title. In
 * that case it must have more fields than the row above, or follow an empty line or a comment. */
static prg_status find_header(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    p->header = PRG_NO_ROW;
    p->name_column = 0;
    for (size_t row = 0; row < prg_min(sample->count, MAX_TITLE_ROWS + 1); row++) {
        const prg_row *r = &sample->rows[row];
        bool exists;
        PRG_TRY(name_exists(p, r->picked[0], &exists, err));
        size_t column = column_of_names(&sample->dialect, r);
        if (prg_is_number(r->picked[0]) || prg_is_number(r->picked[1]) ||
            (exists && (r->filled == 1 || column == PRG_NO_COLUMN)))
            break;
        bool set_apart = row == 0 || r[-1].filled < r->filled ||
                         (prg_sample_gap_after(sample, row - 1) && column != PRG_NO_COLUMN);
        if (set_apart && is_header(sample, row)) {
            p->header = row;
            p->name_column = column == PRG_NO_COLUMN ? 0 : column;
            break;
        }
    }
    return PRG_OK;
}

static size_t first_data(const planner *p)
{
    return p->header == PRG_NO_ROW ? 0 : p->header + 1;
}

/* Sets *points to a score for the sample as it is now split, mainly by how many of its names exist
 * in the graph. If none does, a split whose second column has numbers scores 1, since that split
 * gives the clearer error about the first unknown name. */
static prg_status score(planner *p, size_t *points, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    PRG_TRY(find_header(p, err));
    size_t first = first_data(p);
    *points = 0;
    for (size_t row = first; row < prg_min(sample->count, first + PROBED_ROWS); row++) {
        bool exists;
        PRG_TRY(name_exists(p, prg_sample_field(sample, row, p->name_column), &exists, err));
        bool stray = p->header == PRG_NO_ROW && sample->rows[row].filled > 2;
        *points += exists ? 4 - stray : 0;
    }
    if (*points == 0)
        *points = prg_sample_numbers(sample, first, 1) > 0;
    return PRG_OK;
}

static prg_status choose_by_names(planner *p, prg_error *err)
{
    candidate best = candidates[1];
    size_t best_points = 0;
    for (size_t i = 1; i < PRG_COUNT_OF(candidates); i++) {
        split(p, candidates[i]);
        size_t points = 0;
        if (i == 1 || rows_split(&p->sample, 0) > 0)
            PRG_TRY(score(p, &points, err));
        if (points > best_points) {
            best = candidates[i];
            best_points = points;
        }
    }
    split(p, best);
    return PRG_OK;
}

/* Whether every line is like "1,Alice" or "1 Alice". */
static bool all_are_id_and_more(const prg_sample *sample)
{
    for (size_t row = 0; row < sample->count; row++) {
        const char *at = sample->rows[row].start;
        const char *end = prg_line_end(at, sample->rows[row].end);
        const char *after = at;
        while (after < end && prg_is_digit(*after))
            after++;
        if (after == at || after == end || !strchr(",; ", *after) ||
            prg_skip_blanks(after + 1, end) == end)
            return false;
    }
    return sample->count > 1;
}

/* Chooses the layout when names cannot be looked up. Each line is one name, unless a header or the
 * extension .csv shows that it has columns. Fails if all lines are like "1,Alice" with no such
 * sign. */
static prg_status choose_by_shape(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    for (const char *delimiter = ";,"; *delimiter; delimiter++) {
        split(p, (candidate){*delimiter, PRG_LIST_COLUMNS});
        PRG_TRY(find_header(p, err));
        size_t rows = rows_split(sample, 0);
        bool headed =
            p->header != PRG_NO_ROW && rows_split(sample, p->header) == sample->count - p->header &&
            (p->header == 0 ||
             column_of_names(&sample->dialect, &sample->rows[p->header]) != PRG_NO_COLUMN);
        bool csv = prg_has_extension(sample->head, ".csv");
        if (headed || (csv && (rows == sample->count || (*delimiter == ',' && rows == 0))))
            return PRG_OK;
    }
    split(p, candidates[1]);
    if (!all_are_id_and_more(sample))
        return PRG_OK;
    prg_set_error(err, PRG_ERR_INPUT,
                  "%s could be one name, or an id and more; separate columns by tabs, add a header "
                  "such as id,label, or put each name in quotes",
                  prg_quote_row(&sample->rows[0]).text);
    return prg_sample_locate(sample, 0, err);
}

static bool is_own_csv(const prg_sample *sample)
{
    size_t length = (size_t)(prg_line_end(sample->start, sample->end) - sample->start);
    return length == strlen(OWN_CSV_HEADER) && memcmp(sample->start, OWN_CSV_HEADER, length) == 0;
}

static prg_status choose_layout(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->sample;
    bool final_ranks = prg_begins_with(sample->start, sample->end, "finalrank:");
    char declared = (char)(is_own_csv(sample) ? ',' : sample->declared_delimiter);
    split(p, (candidate){(char)(declared ? declared : '\t'),
                         final_ranks ? PRG_LIST_FINAL_RANKS : PRG_LIST_COLUMNS});
    if (declared || rows_split(sample, 0) > 0)
        return PRG_OK;
    return p->reader->exists ? choose_by_names(p, err) : choose_by_shape(p, err);
}

static size_t column_of_numbers(const planner *p)
{
    if (p->header == PRG_NO_ROW)
        return 1;
    const prg_dialect *dialect = &p->sample.dialect;
    const prg_row *header = &p->sample.rows[p->header];
    size_t column = prg_column_headed(dialect, header, PRG_HEADING_WEIGHT, NULL);
    if (column == PRG_NO_COLUMN)
        column = prg_column_headed(dialect, header, PRG_HEADING_AMOUNT, NULL);
    if (column != PRG_NO_COLUMN)
        return column;
    column = header->filled == 2 ? 1 - p->name_column : p->name_column + 1;
    return prg_sample_numbers(&p->sample, p->header + 1, column) > 0 ? column : PRG_NO_COLUMN;
}

static void take_header(const planner *p, prg_list_layout *layout)
{
    const prg_row *header = &p->sample.rows[p->header];
    prg_dialect *dialect = &layout->dialect;
    layout->data_offset = (uint64_t)(header->end - p->sample.head->bytes);
    layout->width = header->fields;
    dialect->spreadsheet |= dialect->delimiter == '\t';
    if (dialect->spreadsheet)
        dialect->comments = PRG_COMMENTS_HASH_SPACE;
    if (is_own_csv(&p->sample)) {
        dialect->own_csv = true;
        dialect->comments = PRG_COMMENTS_NONE;
    }
}

static void describe(const planner *p, prg_list_layout *layout)
{
    const prg_sample *sample = &p->sample;
    prg_error *text = &layout->description;
    if (layout->dialect.delimiter != PRG_NO_DELIMITER)
        prg_set_error(text, PRG_OK, "columns separated by %s, names in column %zu",
                      prg_delimiter_words(layout->dialect.delimiter).text,
                      layout->style == PRG_LIST_FINAL_RANKS ? 2 : layout->columns[0] + 1);
    else
        prg_set_error(text, PRG_OK, "a name%s on each line",
                      layout->style == PRG_LIST_NUMBER_LAST ? " and a number" : "");
    if (p->header == PRG_NO_ROW)
        prg_error_append(text, ", with no header");
    else
        prg_error_append(text, ", below the header %s in line %" PRIu64,
                         prg_quote_headings(&sample->dialect, &sample->rows[p->header]).text,
                         prg_sample_line(sample, p->header));
}

prg_status prg_plan_list(const prg_head *head, const prg_list_reader *reader,
                         prg_name_buffer *buffer, prg_list_layout *layout, prg_error *err)
{
    planner p;
    p.reader = reader;
    p.buffer = buffer;
    prg_sample_init(&p.sample, head);
    PRG_TRY(choose_layout(&p, err));
    PRG_TRY(find_header(&p, err));

    size_t numbers = reader->wants_numbers ? column_of_numbers(&p) : 1;
    *layout = (prg_list_layout){.dialect = p.sample.dialect,
                                .style = p.style,
                                .columns = {p.name_column, numbers, PRG_NO_COLUMN},
                                .width = reader->wants_numbers ? 2 : SIZE_MAX,
                                .mark = prg_sample_mark(&p.sample, first_data(&p), numbers),
                                .data_offset = (uint64_t)(p.sample.start - head->bytes)};
    if (p.header != PRG_NO_ROW)
        take_header(&p, layout);
    describe(&p, layout);
    buffer->spelling = (prg_spelling){0};
    return PRG_OK;
}
