#include "input/lists/list_layout.h"

#include "input/guess/headings.h"
#include "input/lists/rank_header.h"
#include "input/text/digits.h"

#include <inttypes.h>

#define FINAL_RANK "FinalRank:"
#define OWN_CSV_HEADER "name,score"
/* How many rows have their names looked up in the graph, for each layout that is tried. */
#define PROBED_ROWS 32

typedef struct {
    char delimiter;
    prg_list_style style;
} candidate;

static const candidate whole_lines = {PRG_NO_DELIMITER, PRG_LIST_COLUMNS};

/* Other ways to split a list that has no tabs. In choose_by_names, the earlier wins a tie. */
static const candidate candidates[] = {{';', PRG_LIST_COLUMNS},
                                       {',', PRG_LIST_COLUMNS},
                                       {'|', PRG_LIST_COLUMNS},
                                       {PRG_BLANKS, PRG_LIST_COLUMNS},
                                       {PRG_NO_DELIMITER, PRG_LIST_NUMBER_LAST}};

typedef struct {
    prg_list_sample list;
    prg_list_style style;
    prg_list_header header;
    bool has_rank_header;
    bool header_is_node;
    prg_rank_columns columns; /* without that header, only `key` and `numbers` are set */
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
    prg_sample *sample = &p->list.sample;
    prg_sample_split(sample, prg_dialect_for(choice.delimiter));
    p->style = choice.style;
    for (size_t row = 0; row < sample->count; row++)
        prg_list_apply_style(p->style, sample->rows[row].picked);
}

static size_t rows_split(const prg_sample *sample, size_t first)
{
    size_t count = 0;
    for (size_t row = first; row < sample->count; row++)
        count += sample->rows[row].fields > 1 || sample->rows[row].picked[1].length > 0;
    return count;
}

/* Sets *points to a score for the sample as it is now split, mainly by how many of its names exist
 * in the graph. If none does, a split whose second column has numbers scores 1, since that split
 * gives the clearer error about the first unknown name. */
static prg_status score(planner *p, size_t *points, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    PRG_TRY(prg_find_list_header(&p->list, &p->header, err));
    size_t first = p->header.end;
    *points = 0;
    for (size_t row = first; row < prg_min(sample->count, first + PROBED_ROWS); row++) {
        bool exists;
        prg_field name = prg_sample_field(sample, row, p->header.name_column);
        PRG_TRY(prg_list_name_exists(&p->list, name, &exists, err));
        bool stray = first == 0 && sample->rows[row].filled > 2;
        *points += exists ? 4 - stray : 0;
    }
    if (*points == 0)
        *points = prg_sample_numbers(sample, first, 1) > 0;
    return PRG_OK;
}

/* Where whatever follows a name is ignored, "Paris Hilton" and "Paris, Texas" must not pass for
 * "Paris". So without a header every row must be split, before a number or as in CSV. */
static bool splits_no_names(const planner *p)
{
    const prg_sample *sample = &p->list.sample;
    if (p->list.reader->wants_numbers || p->header.end > 0 ||
        prg_has_extension(sample->head, ".csv"))
        return true;
    for (size_t row = 0; row < sample->count; row++) {
        prg_field second = sample->rows[row].picked[1];
        if (!prg_is_number(second) && (sample->rows[row].fields < 2 || second.bytes[-1] == ' '))
            return false;
    }
    return true;
}

static prg_status choose_by_names(planner *p, prg_error *err)
{
    candidate best = whole_lines;
    size_t best_points;
    split(p, best);
    PRG_TRY(score(p, &best_points, err));
    for (size_t i = 0; i < PRG_COUNT_OF(candidates); i++) {
        split(p, candidates[i]);
        size_t points = 0;
        if (rows_split(&p->list.sample, 0) > 0)
            PRG_TRY(score(p, &points, err));
        if (points > best_points && splits_no_names(p)) {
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

/* Whether the sample, as it is now split, has a header that shows the split to be right. Bars and
 * spaces are common in names, so they need a table as an SQL client or pandas prints it. */
static bool header_shows_columns(const planner *p)
{
    const prg_sample *sample = &p->list.sample;
    const prg_list_header *header = &p->header;
    char delimiter = sample->dialect.delimiter;
    if (header->filled < 2)
        return false;
    if (header->ruled)
        return delimiter == '|' || sample->rows[header->end - 1].filled == header->filled;
    if (delimiter == '|' || delimiter == PRG_BLANKS)
        return header->indented;
    return rows_split(sample, header->first) == sample->count - header->first &&
           (header->first == 0 || header->names_headed);
}

/* Chooses the layout when names cannot be looked up. Each line is one name, unless a header or the
 * extension .csv shows that it has columns. Fails if all lines are like "1,Alice" with no such
 * sign. */
static prg_status choose_by_shape(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    bool csv = prg_has_extension(sample->head, ".csv");
    for (const char *delimiter = ";,| "; *delimiter; delimiter++) {
        split(p, (candidate){*delimiter, PRG_LIST_COLUMNS});
        PRG_TRY(prg_find_list_header(&p->list, &p->header, err));
        size_t rows = rows_split(sample, 0);
        bool split_as_csv =
            (strchr(";,", *delimiter) && rows == sample->count) || (*delimiter == ',' && rows == 0);
        if (header_shows_columns(p) || (csv && split_as_csv))
            return PRG_OK;
    }
    split(p, whole_lines);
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
    const prg_sample *sample = &p->list.sample;
    bool final_ranks = prg_begins_with(sample->start, sample->end, "finalrank:");
    char declared = (char)(is_own_csv(sample) ? ',' : sample->declared_delimiter);
    split(p, (candidate){(char)(declared ? declared : '\t'),
                         final_ranks ? PRG_LIST_FINAL_RANKS : PRG_LIST_COLUMNS});
    /* With --raw-names, every row may look like a comment. */
    bool only_comments = sample->count == 0 && p->list.reader->exists;
    if (declared || rows_split(sample, 0) > 0 ||
        (only_comments && memchr(sample->start, '\t', (size_t)(sample->end - sample->start))))
        return PRG_OK;
    return p->list.reader->exists ? choose_by_names(p, err) : choose_by_shape(p, err);
}

/* Decides whether a lone word such as "name" is a header above one name on each line. If the graph
 * has a node of that name, it is that node: a list need not have a header. */
static prg_status judge_lone_heading(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    prg_field heading = {sample->start, strcspn(sample->start, "\r\n"), PRG_UNQUOTED};
    bool exists;
    PRG_TRY(prg_list_name_exists(&p->list, heading, &exists, err));
    bool has_columns = rows_split(sample, 0) > 0 &&
                       (sample->dialect.delimiter == '\t' || p->list.reader->wants_numbers);
    p->has_rank_header = !has_columns && !exists;
    p->header_is_node = !has_columns && exists && p->header.end == 0;
    return PRG_OK;
}

/* Splits the sample, and counts the rows that look escaped but name no node, whether or not they
 * are taken for raw names. */
static prg_status count_misread_rows(planner *p, char delimiter, size_t *count, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    split(p, (candidate){delimiter, PRG_LIST_COLUMNS});
    *count = 0;
    for (const prg_row *row = sample->rows + 1; row < sample->rows + sample->count; row++) {
        prg_field name = row->picked[0];
        bool guarded = prg_has_formula_guard(name);
        if (row->start[0] != '"' && !guarded)
            continue;
        prg_field other = {row->start, strcspn(row->start, "\r\n"), PRG_UNQUOTED};
        if (delimiter == ',')
            other = (prg_field){name.bytes + guarded, name.length - guarded, name.quoting};
        bool exists;
        PRG_TRY(prg_list_name_exists(&p->list, name, &exists, err));
        if (!exists)
            PRG_TRY(prg_list_name_exists(&p->list, other, &exists, err));
        *count += !exists;
    }
    return PRG_OK;
}

/* One column has no delimiter to tell CSV from TSV by, yet they escape names differently. It is CSV
 * if the graph then has more of the names, or as many and the file's name says so. */
static prg_status choose_escaping(planner *p, char *delimiter, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    size_t as_tsv;
    size_t as_csv;
    PRG_TRY(count_misread_rows(p, PRG_NO_DELIMITER, &as_tsv, err));
    PRG_TRY(count_misread_rows(p, ',', &as_csv, err));
    bool named_csv = prg_has_extension(sample->head, ".csv");
    if (rows_split(sample, 0) == 0 && (as_csv < as_tsv || (as_csv == as_tsv && named_csv)))
        *delimiter = ',';
    return PRG_OK;
}

/* Overrides what was guessed, if the first line is a header that prgraph may have written. */
static prg_status try_rank_header(planner *p, prg_error *err)
{
    const prg_sample *sample = &p->list.sample;
    const prg_list_reader *reader = p->list.reader;
    if (!reader->graph || p->header.first > 0 || p->header.end > 1)
        return PRG_OK;
    char delimiter = prg_rank_header_delimiter(reader, sample);
    p->has_rank_header = delimiter != 0;
    if (delimiter == PRG_NO_DELIMITER)
        PRG_TRY(judge_lone_heading(p, err));
    if (!p->has_rank_header)
        return PRG_OK;

    if (delimiter == PRG_NO_DELIMITER)
        PRG_TRY(choose_escaping(p, &delimiter, err));
    split(p, (candidate){delimiter, PRG_LIST_COLUMNS});
    p->header = prg_one_row_header(sample);
    p->columns.key = p->header.name_column;
    p->columns.numbers = prg_list_number_column(sample, &p->header);
    return prg_choose_rank_columns(&p->list, &p->columns, err);
}

/* Whether the file may be TSV from prgraph. That never heads name and score alone, nor quotes a
 * heading needlessly, as R does. */
static bool may_be_own_tsv(const planner *p)
{
    const prg_sample *sample = &p->list.sample;
    char delimiter = sample->dialect.delimiter;
    if (p->header_is_node && delimiter == PRG_NO_DELIMITER)
        return true;
    if (!p->has_rank_header)
        return p->list.reader->exists && delimiter == '\t' && p->header.end == 0;
    const prg_row *top = &sample->rows[0];
    return (delimiter == '\t' || delimiter == PRG_NO_DELIMITER) &&
           prg_sample_field(sample, 0, p->columns.key).quoting == PRG_UNQUOTED &&
           !(top->fields == 2 && prg_begins_with(top->start, top->end, "name\tscore"));
}

static void take_header(const planner *p, prg_list_layout *layout)
{
    const prg_sample *sample = &p->list.sample;
    prg_dialect *dialect = &layout->dialect;
    layout->data_offset = (uint64_t)(sample->rows[p->header.end - 1].end - sample->head->bytes);
    layout->width = p->header.fields;
    layout->ruled = p->header.ruled;
    if (layout->ruled && dialect->delimiter == PRG_BLANKS && !p->list.reader->exists)
        layout->first_column_width = strspn(sample->rows[p->header.end - 1].start, "-");
    dialect->spreadsheet |= dialect->delimiter == '\t' && !layout->may_be_raw_tsv;
    if (dialect->spreadsheet || dialect->delimiter == '\t')
        dialect->comments = PRG_COMMENTS_HASH_SPACE;
    layout->may_be_own_csv_column = layout->guards_formulas && sample->rows[0].fields == 1;
    if (is_own_csv(sample)) {
        dialect->own_csv = layout->guards_formulas = true;
        dialect->comments = PRG_COMMENTS_NONE;
    }
}

/* Quotes every row that is not read, so that the user can see if one was an entry after all. */
static void describe_header(const planner *p, prg_error *text)
{
    const prg_sample *sample = &p->list.sample;
    const prg_list_header *header = &p->header;
    prg_error_append(text, ", below the header %s in line %" PRIu64,
                     prg_quote_headings(&sample->dialect, &sample->rows[header->first]).text,
                     prg_sample_line(sample, header->first));
    for (size_t row = header->first + 1; row < header->end; row++)
        prg_error_append(text, " and %s", prg_quote_row(&sample->rows[row]).text);
    for (size_t row = 0; row < header->first; row++)
        prg_error_append(text, "%s %s", row == 0 ? ", with the title" : " and",
                         prg_quote_row(&sample->rows[row]).text);
}

static void describe_numbers(const planner *p, size_t column, prg_error *text)
{
    if (column == PRG_NO_COLUMN) {
        if (!p->list.reader->needs_numbers)
            prg_error_append(text, ", no weights%s",
                             p->header.filled > 1 ? " (head a column \"weight\" to give some)"
                                                  : "");
        return;
    }
    prg_error_append(text, ", numbers in column %zu", column + 1);
    if (p->has_rank_header) {
        prg_field heading = prg_sample_field(&p->list.sample, 0, column);
        prg_error_append(text, " (%s)", prg_quote(heading.bytes, heading.length).text);
    }
}

static void describe(const planner *p, prg_list_layout *layout)
{
    prg_error *text = &layout->description;
    bool has_columns = layout->dialect.delimiter != PRG_NO_DELIMITER;
    if (has_columns)
        prg_set_error(text, PRG_OK, "columns separated by %s, names in column %zu",
                      prg_delimiter_words(layout->dialect.delimiter).text,
                      layout->style == PRG_LIST_FINAL_RANKS ? 2 : layout->columns[0] + 1);
    else
        prg_set_error(text, PRG_OK, "a name%s on each line",
                      layout->style == PRG_LIST_NUMBER_LAST ? " and a number" : "");
    if (p->header.end > 0 && p->list.reader->wants_numbers)
        describe_numbers(p, layout->columns[1], text);
    if (p->header.end == 0)
        prg_error_append(text, ", with no header");
    else
        describe_header(p, text);
}

prg_status prg_plan_list(const prg_head *head, const prg_list_reader *reader,
                         prg_name_buffer *buffer, prg_list_layout *layout, prg_error *err)
{
    planner p;
    p.has_rank_header = p.header_is_node = false;
    const prg_sample *sample = &p.list.sample;
    p.list.reader = reader;
    p.list.buffer = buffer;
    prg_sample_init(&p.list.sample, head);
    PRG_TRY(choose_layout(&p, err));
    PRG_TRY(prg_find_list_header(&p.list, &p.header, err));

    p.columns = (prg_rank_columns){.key = p.header.name_column,
                                   .numbers = prg_list_number_column(sample, &p.header)};
    PRG_TRY(try_rank_header(&p, err));

    size_t numbers = reader->wants_numbers ? p.columns.numbers : 1;
    bool two_fields = reader->wants_numbers && p.style != PRG_LIST_FINAL_RANKS;
    *layout =
        (prg_list_layout){.dialect = sample->dialect,
                          .style = p.style,
                          .columns = {p.columns.key, numbers, PRG_NO_COLUMN},
                          .width = two_fields ? 2 : SIZE_MAX,
                          .mark = prg_sample_mark(sample, p.header.end, numbers),
                          .data_offset = (uint64_t)(sample->start - head->bytes),
                          .has_rank_header = p.has_rank_header,
                          .may_be_raw_tsv = may_be_own_tsv(&p),
                          .guards_formulas = p.has_rank_header && sample->dialect.delimiter == ',',
                          .names_may_be_missing = p.columns.may_be_missing,
                          .field_values = p.columns.field_values,
                          .header_is_node = p.header_is_node};
    if (p.header.end > 0)
        take_header(&p, layout);
    describe(&p, layout);
    buffer->spelling = (prg_spelling){0};
    return PRG_OK;
}
