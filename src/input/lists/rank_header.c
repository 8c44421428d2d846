#include "input/lists/rank_header.h"

#include "input/guess/headings.h"
#include "input/text/digits.h"
#include "store/graph.h"

/* How many rows have their values looked up in the graph, for each column that may be the key. */
#define PROBED_ROWS 32
#define SCORE_DIGITS 17

const char *const prg_key_headings[PRG_KEY_HEADING_COUNT] = {"name", "title", "wikidata", "label"};
/* The columns of numbers that a user might also give as weights. */
static const char *const measures[] = {"score", "importance", "in_degree", "out_degree"};
/* The other columns of ranks. The ranks may be from a graph with more fields than this one. */
static const char *const other_headings[] = {"place", "page_id", "url"};

static bool is(prg_field heading, const char *word)
{
    return prg_compare_bytes(heading.bytes, heading.length, word, strlen(word)) == 0;
}

static size_t index_among(prg_field heading, const char *const *words, size_t count)
{
    size_t index = 0;
    while (index < count && !is(heading, words[index]))
        index++;
    return index;
}

static bool is_measure(prg_field heading)
{
    return index_among(heading, measures, PRG_COUNT_OF(measures)) < PRG_COUNT_OF(measures);
}

static bool is_field(const prg_list_reader *reader, prg_field heading)
{
    const prg_node_field *field;
    for (size_t f = 0; (field = prg_graph_field(reader->graph, f)); f++)
        if (is(heading, field->name))
            return true;
    return false;
}

size_t prg_key_priority(const prg_list_reader *reader, prg_field heading)
{
    size_t index = index_among(heading, prg_key_headings, PRG_KEY_HEADING_COUNT);
    if (!is(heading, "title"))
        return index < PRG_KEY_HEADING_COUNT ? index : PRG_NO_KEY;
    /* Titles are a wiki's names. In another graph they are a last resort, and if a table gave it a
     * field of that name, they lead to no node. */
    if (!is_field(reader, heading))
        return PRG_KEY_HEADING_COUNT;
    return reader->wiki ? index : PRG_NO_KEY;
}

bool prg_key_has_field_values(const prg_list_reader *reader, prg_field heading)
{
    return (is(heading, "wikidata") || is(heading, "label")) && is_field(reader, heading);
}

bool prg_is_rank_heading(const prg_list_reader *reader, prg_field heading)
{
    size_t others = PRG_COUNT_OF(other_headings);
    return prg_key_priority(reader, heading) != PRG_NO_KEY || is_measure(heading) ||
           index_among(heading, other_headings, others) < others || is_field(reader, heading);
}

bool prg_has_score_form(prg_field number)
{
    size_t digits = 0;
    size_t significant = 0;
    for (size_t at = 0; at < number.length && number.bytes[at] != 'e'; at++) {
        char c = number.bytes[at];
        digits += prg_is_digit(c);
        significant += prg_is_digit(c) && (significant > 0 || c != '0');
    }
    return (significant > 0 ? significant : digits) == SCORE_DIGITS && prg_is_number(number) &&
           memchr(number.bytes, '.', number.length);
}

char prg_rank_header_delimiter(const prg_list_reader *reader, const prg_sample *sample)
{
    const char *end = prg_line_end(sample->start, sample->end);
    const char *delimiter = "\t,;\n";
    while (*delimiter != PRG_NO_DELIMITER &&
           !memchr(sample->start, *delimiter, (size_t)(end - sample->start)))
        delimiter++;

    prg_dialect dialect = prg_dialect_for(*delimiter);
    bool has_name = false;
    bool has_score = false;
    bool has_unknown_headings = false;
    for (prg_scanner s = {&dialect, sample->start, end, false}; !s.row_ended;) {
        prg_field heading;
        if (prg_scan_field(&s, &heading) != PRG_SCAN_OK)
            return 0;
        has_name |= is(heading, "name");
        has_score |= is(heading, "score");
        if (prg_is_rank_heading(reader, heading))
            continue;
        /* A usual word such as "id" or "weight" has its meaning for other lists. */
        if (heading.length == 0 || prg_heading_of(heading) != PRG_HEADING_UNKNOWN)
            return 0;
        has_unknown_headings = true;
    }
    return (char)(!has_unknown_headings || (has_name && has_score) ? *delimiter : 0);
}

/* Counts the first rows whose value in the column leads to a node. */
static prg_status count_hits(const prg_list_sample *list, size_t column, size_t *hits,
                             prg_error *err)
{
    *hits = 0;
    for (size_t row = 1; row < prg_min(list->sample.count, 1 + PROBED_ROWS); row++) {
        bool exists;
        PRG_TRY(
            prg_list_name_exists(list, prg_sample_field(&list->sample, row, column), &exists, err));
        *hits += exists;
    }
    return PRG_OK;
}

static size_t column_headed(const prg_sample *sample, const char *word)
{
    for (size_t column = 0; column < sample->rows[0].fields; column++)
        if (is(prg_sample_field(sample, 0, column), word))
            return column;
    return PRG_NO_COLUMN;
}

static size_t column_of_priority(const prg_list_sample *list, size_t priority)
{
    for (size_t column = 0; column < list->sample.rows[0].fields; column++)
        if (prg_key_priority(list->reader, prg_sample_field(&list->sample, 0, column)) == priority)
            return column;
    return PRG_NO_COLUMN;
}

/* Whether the column holds something else than names, such as places or page ids. If those are
 * integers, some would pass for names by chance. */
static bool holds_no_names(const prg_list_sample *list, size_t column, size_t hits)
{
    const prg_sample *sample = &list->sample;
    prg_field heading = prg_sample_field(sample, 0, column);
    if (is(heading, "place") || is_measure(heading))
        return prg_sample_numbers(sample, 1, column) == sample->count - 1;
    return is_field(list->reader, heading) && 2 * hits < prg_min(sample->count - 1, PROBED_ROWS);
}

/* Takes the best key that leads to any node. Failing that, the column that was suggested is taken
 * if it does, since a graph may be named by URLs or page ids. */
static prg_status choose_key(const prg_list_sample *list, size_t *key, prg_error *err)
{
    const prg_sample *sample = &list->sample;
    size_t suggested = *key;
    size_t best = PRG_NO_COLUMN;
    size_t hits;
    for (size_t priority = 0; priority <= PRG_KEY_HEADING_COUNT; priority++) {
        *key = column_of_priority(list, priority);
        if (*key == PRG_NO_COLUMN)
            continue;
        PRG_TRY(count_hits(list, *key, &hits, err));
        if (hits > 0)
            return PRG_OK;
        best = best == PRG_NO_COLUMN ? *key : best;
    }
    PRG_TRY(count_hits(list, suggested, &hits, err));
    bool usable = !holds_no_names(list, suggested, hits);
    *key = usable && (hits > 0 || best == PRG_NO_COLUMN) ? suggested : best;
    if (*key != PRG_NO_COLUMN)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "no column of %s names the nodes; write the ranks with name among --fields",
                    prg_quote_headings(&sample->dialect, &sample->rows[0]).text);
}

static bool heads_amounts(prg_field heading)
{
    prg_heading kind = prg_heading_of(heading);
    return kind == PRG_HEADING_WEIGHT || kind == PRG_HEADING_AMOUNT;
}

/* Whether the column could be places in a ranking: different integers from 1 to the last place. */
static bool holds_places(const prg_list_sample *list, size_t column)
{
    const prg_sample *sample = &list->sample;
    uint64_t last = prg_max(list->reader->graph->info.nodes, sample->count - 1);
    uint64_t places[PRG_SAMPLE_ROWS];
    for (size_t row = 1; row < sample->count; row++) {
        if (!prg_field_integer(prg_sample_field(sample, row, column), &places[row]) ||
            places[row] == 0 || places[row] > last)
            return false;
        for (size_t above = 1; above < row; above++)
            if (places[above] == places[row])
                return false;
    }
    return true;
}

/* Whether the column can be meant as weights. Places cannot, nor the graph's own ids and labels,
 * nor text with a stray number in it. */
static bool may_hold_weights(const prg_list_sample *list, size_t column)
{
    const prg_sample *sample = &list->sample;
    prg_field heading = prg_sample_field(sample, 0, column);
    if (heads_amounts(heading) || is_measure(heading))
        return true;
    if (is(heading, "place"))
        return !holds_places(list, column);
    if (is_field(list->reader, heading) &&
        (is(heading, "page_id") || prg_key_priority(list->reader, heading) != PRG_NO_KEY))
        return false;
    size_t values = 0;
    for (size_t row = 1; row < sample->count; row++)
        values += prg_sample_field(sample, row, column).length > 0;
    return 2 * prg_sample_numbers(sample, 1, column) >= values;
}

/* Whether the column is as prgraph writes scores. Other programs give only some 17 digits. */
static bool holds_written_ranks(const prg_sample *sample, size_t column)
{
    for (size_t row = 1; row < sample->count; row++)
        if (!prg_has_score_form(prg_sample_field(sample, row, column)))
            return false;
    return column != PRG_NO_COLUMN;
}

static size_t column_of_ranks(const prg_sample *sample)
{
    size_t scores = column_headed(sample, "score");
    return scores != PRG_NO_COLUMN ? scores : column_headed(sample, "importance");
}

/* People use prgraph's headings too, so the numbers are where they would be in any other list,
 * unless that column cannot hold them. */
static size_t choose_typed_numbers(const prg_list_sample *list, prg_rank_columns suggested)
{
    if (suggested.numbers == PRG_NO_COLUMN ||
        (suggested.numbers != suggested.key && may_hold_weights(list, suggested.numbers)))
        return suggested.numbers;
    size_t ranks = column_of_ranks(&list->sample);
    return prg_sample_numbers(&list->sample, 1, ranks) > 0 ? ranks : PRG_NO_COLUMN;
}

/* Scores or importances that prgraph wrote are the weights wherever they stand. */
static size_t choose_weights(const prg_list_sample *list, prg_rank_columns suggested)
{
    size_t ranks = column_of_ranks(&list->sample);
    return holds_written_ranks(&list->sample, ranks) ? ranks
                                                     : choose_typed_numbers(list, suggested);
}

/* Importances that prgraph wrote are logarithms. Taken for scores, they would give false movers. */
static prg_status choose_scores(const prg_list_sample *list, prg_rank_columns *columns,
                                prg_error *err)
{
    const prg_sample *sample = &list->sample;
    size_t scores = column_headed(sample, "score");
    if (scores == PRG_NO_COLUMN)
        scores = choose_typed_numbers(list, *columns);
    columns->numbers = scores;
    if (scores != PRG_NO_COLUMN &&
        !(scores == column_headed(sample, "importance") && holds_written_ranks(sample, scores)))
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "no column of %s holds scores; write the ranks with score among --fields",
                    prg_quote_headings(&sample->dialect, &sample->rows[0]).text);
}

prg_status prg_choose_rank_columns(const prg_list_sample *list, prg_rank_columns *columns,
                                   prg_error *err)
{
    prg_status status = choose_key(list, &columns->key, err);
    if (status == PRG_OK && list->reader->needs_numbers)
        status = choose_scores(list, columns, err);
    else if (status == PRG_OK)
        columns->numbers = choose_weights(list, *columns);
    if (status != PRG_OK)
        return status == PRG_ERR_INPUT ? prg_sample_locate(&list->sample, 0, err) : status;
    const prg_list_reader *reader = list->reader;
    prg_field heading = prg_sample_field(&list->sample, 0, columns->key);
    columns->field_values = prg_key_has_field_values(reader, heading);
    columns->may_be_missing = columns->field_values || is(heading, "wikidata");
    return PRG_OK;
}
