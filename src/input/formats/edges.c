/* Edge lists, CSV and TSV: a row for each edge, in the layout that guess/table.h detects. */
#include "input/formats/fast_rows.h"
#include "input/text/digits.h"
#include "input/text/words.h"
#include "job/progress.h"

#include <inttypes.h>

/* After this many notices, the next ones no longer quote a file's first row. Otherwise each of a
 * thousand like files would get a notice of its own. */
#define FULL_NOTICES 10

/* Kinds of suspicious rows, which are counted and reported in a notice. */
typedef enum {
    KEPT_HASH,
    HEADER_AGAIN,
    SAID_UNDIRECTED,
    REFORMATTED_ID,
    TEXT_AMONG_IDS,
    ODDITIES
} oddity;

static const char *const oddity_notices[ODDITIES] = {
    [KEPT_HASH] = "rows that begin with # were read as edges; in a comment, put a space after it",
    [HEADER_AGAIN] = "rows that repeat the header were skipped",
    [SAID_UNDIRECTED] = "rows of the type Undirected were read in one direction only; "
                        "--undirected mirrors them",
    [REFORMATTED_ID] =
        "ids are written like 12.0 or 1.2E+11; names are text, so 12.0 and 12 are two nodes",
    [TEXT_AMONG_IDS] = "rows have text where the others have integer ids; each such text, be it "
                       "NaN or a heading, became a node"};

typedef struct {
    prg_table table;
    prg_batches batches;
    _Atomic uint64_t oddities[ODDITIES];
} edge_reader;

/* The state of parsing one chunk. */
typedef struct {
    const prg_table *table;
    prg_batch *batch;
    prg_scanner scanner;
    uint64_t oddities[ODDITIES];
} edge_parser;

/* The weight within a NetworkX field such as {'weight': 2.5, 'colour': 'red'}. Any other field is
 * returned as it is. */
static prg_field weight_within(prg_field field)
{
    static const char key[] = "'weight': ";
    if (field.length == 0 || field.bytes[0] != '{')
        return field;
    const char *end = field.bytes + field.length;
    const char *at = memmem(field.bytes, field.length, key, sizeof key - 1);
    prg_field weight = {at ? at + sizeof key - 1 : end, 0, PRG_UNQUOTED};
    while (weight.bytes + weight.length < end && !strchr(",}", weight.bytes[weight.length]))
        weight.length++;
    return weight;
}

static bool repeats_header(const prg_table *table, const prg_row *row)
{
    size_t length = table->header_length;
    if (length == 0 || (size_t)(row->end - row->start) < length ||
        memcmp(row->start, table->header, length) != 0)
        return false;
    return length == sizeof table->header || row->start + length == row->end ||
           prg_is_line_end(row->start[length]);
}

/* Splits a row such as "1 2" at the space, in a file of rows such as "3<TAB>4". It changes *row
 * only if both ends are integers: two names could not be told from one name that holds a space. */
static void resplit_integers(const prg_table *table, prg_row *row)
{
    prg_dialect blanks = prg_dialect_for(PRG_BLANKS);
    prg_scanner s = {.dialect = &blanks, .at = row->start, .end = row->end};
    prg_row again;
    uint64_t id;
    if (prg_scan_row(&s, table->columns, &again) == PRG_SCAN_OK &&
        prg_field_integer(again.picked[0], &id) && prg_field_integer(again.picked[1], &id))
        *row = again;
}

static prg_status check_row(const prg_table *table, const prg_row *row, prg_error *err)
{
    PRG_TRY(prg_table_check_width(table, row, err));
    prg_field source = row->picked[PRG_SOURCE_COLUMN];
    if (source.length == 0 || row->picked[PRG_TARGET_COLUMN].length == 0) {
        size_t end = source.length == 0 ? PRG_SOURCE_COLUMN : PRG_TARGET_COLUMN;
        return prg_fail(err, PRG_ERR_INPUT,
                        "the %s, in column %zu, is missing from %s; correct or remove the row, "
                        "or check --columns and --delimiter",
                        end == PRG_SOURCE_COLUMN ? "source" : "target", table->columns[end] + 1,
                        prg_quote_row(row).text);
    }
    if (table->numbered && (prg_word_is(source, "total") || prg_word_is(source, "sum") ||
                            prg_word_is(source, "grand total")))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s looks like a row of totals; remove it, or say --header yes to read it "
                        "as an edge",
                        prg_quote_row(row).text);
    return PRG_OK;
}

/* Whether the field is an integer as pandas or a spreadsheet rewrites it: 12.0 or 1.2E+11. */
static bool is_reformatted_id(prg_field field)
{
    if (!prg_is_digit(field.bytes[0]) || field.length < 3 ||
        !memchr(field.bytes, '.', field.length))
        return false;
    return (memcmp(field.bytes + field.length - 2, ".0", 2) == 0 ||
            memchr(field.bytes, '+', field.length)) &&
           prg_is_number(field);
}

static bool is_text(prg_name name)
{
    for (size_t i = name.length > 1 && name.bytes[0] == '-'; i < name.length; i++)
        if (!prg_is_digit(name.bytes[i]))
            return true;
    return false;
}

static prg_status add_row(edge_parser *p, const prg_row *row, prg_error *err)
{
    const prg_table *table = p->table;
    PRG_TRY(check_row(table, row, err));
    prg_name ends[2];
    for (size_t i = 0; i < 2; i++)
        PRG_TRY(prg_field_name(&table->dialect, row->picked[i], &p->batch->name_buffers[i],
                               &ends[i], err));
    double weight = 1;
    if (p->batch->weighted)
        PRG_TRY(prg_parse_weight(weight_within(row->picked[PRG_WEIGHT_COLUMN]), table->mark,
                                 &weight, err));

    p->oddities[KEPT_HASH] += *row->start == '#';
    p->oddities[REFORMATTED_ID] +=
        (uint64_t)is_reformatted_id(row->picked[0]) + is_reformatted_id(row->picked[1]);
    p->oddities[TEXT_AMONG_IDS] += is_text(ends[0]) || is_text(ends[1]);
    if (table->type_column != PRG_NO_COLUMN)
        p->oddities[SAID_UNDIRECTED] +=
            prg_word_is(prg_row_field(&table->dialect, row, table->type_column), "undirected");
    return prg_batch_add_edge(p->batch, ends[0], ends[1], weight, err);
}

/* Skips a comment line. A line such as "#tag b" may really be an edge, and is counted for a notice,
 * but only if it has as many fields as the table's rows. */
static void skip_comment(edge_parser *p)
{
    prg_scanner line = p->scanner;
    line.end = prg_next_line(line.at, line.end);
    prg_row row;
    if (prg_scan_row(&line, p->table->columns, &row) == PRG_SCAN_OK &&
        row.filled == p->table->width)
        prg_skip_comment(&p->scanner, &p->batch->name_buffers[0].spelling);
    else
        p->scanner.at = line.end;
}

static prg_status take_any_row(edge_parser *p, prg_error *err)
{
    const prg_table *table = p->table;
    if (prg_at_comment(&p->scanner)) {
        skip_comment(p);
        return PRG_OK;
    }
    prg_row row;
    prg_scan scan = prg_scan_row(&p->scanner, table->columns, &row);
    if (scan != PRG_SCAN_OK)
        return prg_fail_scan(scan, err);
    if (row.filled == 0 || (row.filled == 1 && *row.start == '#'))
        return PRG_OK;
    if (repeats_header(table, &row)) {
        p->oddities[HEADER_AGAIN]++;
        return PRG_OK;
    }
    if (row.fields == 1 && table->dialect.delimiter == '\t')
        resplit_integers(table, &row);
    return add_row(p, &row, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    edge_reader *reader = context;
    const prg_table *table = &reader->table;
    edge_parser p = {
        .table = table,
        .batch = &reader->batches.lanes[worker],
        .scanner = {&table->dialect, chunk->bytes, chunk->bytes + chunk->length, false}};
    bool try_fast_rows = prg_fast_rows_suit(table);
    while (p.scanner.at < p.scanner.end) {
        if (try_fast_rows) {
            PRG_TRY(prg_take_integer_rows(table, p.batch, &p.scanner.at, err));
            PRG_TRY(prg_take_name_rows(table, p.batch, &p.scanner.at, &p.oddities[TEXT_AMONG_IDS],
                                       err));
        }
        const char *row = p.scanner.at;
        if (row < p.scanner.end && take_any_row(&p, err) != PRG_OK)
            return prg_chunk_locate(chunk, row, err);
    }
    for (size_t i = 0; i < ODDITIES; i++)
        reader->oddities[i] += p.oddities[i];
    return PRG_OK;
}

/* Compares the number of edges that the file claims with the number read. An undirected graph may
 * list each edge both ways, so twice the claim also agrees. */
static prg_status check_count(prg_job *job, const edge_reader *reader, const char *name,
                              prg_error *err)
{
    uint64_t claimed = reader->table.claimed_edges;
    uint64_t found = reader->batches.edges;
    bool agrees = found == claimed || found == 2 * claimed;
    if (reader->table.claim == PRG_COUNT_SUSPECTED && found - 1 == claimed)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the first row could be an edge, or the counts of the nodes and of "
                        "the %" PRIu64 " edges that follow; say --header yes for counts, or "
                        "--header no",
                        name, claimed);
    if (reader->table.claim == PRG_COUNT_DECLARED && !agrees)
        return prg_fail_count(name, "edges", claimed, found, err);
    if (reader->table.claim == PRG_COUNT_IN_COMMENT && !agrees)
        prg_warn(job,
                 "%s: a comment speaks of %" PRIu64 " edges, but the file holds %" PRIu64
                 "; check that it is whole",
                 name, claimed, found);
    return PRG_OK;
}

static prg_status plan_table(prg_file_set *file, prg_table *table, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->sources[0], &head, err));
    return prg_table_plan(&head, file->options, table, err);
}

static prg_status open_edges(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    prg_table table;
    PRG_TRY(plan_table(file, &table, err));
    bool brief = file->guesses->notices >= FULL_NOTICES;
    prg_tell_guess(file, "%s", (brief ? &table.brief_description : &table.description)->message);
    needs->least_bytes = prg_batches_memory_bytes(file->job);
    return PRG_OK;
}

static prg_status read_edges(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    const char *name = prg_source_name(file->sources[0]);
    edge_reader reader = {.batches.consumer = consumer};
    PRG_TRY(plan_table(file, &reader.table, err));
    reader.batches.weighted = reader.table.columns[PRG_WEIGHT_COLUMN] != PRG_NO_COLUMN;
    prg_chunk_plan plan = {.dialect = reader.table.dialect,
                           .parse = parse_chunk,
                           .context = &reader,
                           .skip_bytes = reader.table.data_offset};
    PRG_TRY(prg_batches_read(file, &reader.batches, &plan, err));
    if (reader.oddities[TEXT_AMONG_IDS] * 2 > reader.batches.edges)
        reader.oddities[TEXT_AMONG_IDS] = 0; /* most ids are text, so give no notice about them */
    for (size_t i = 0; i < ODDITIES; i++)
        if (reader.oddities[i] > 0)
            prg_warn(file->job, "%s: %" PRIu64 " %s", name, reader.oddities[i], oddity_notices[i]);
    PRG_TRY(check_count(file->job, &reader, name, err));
    return prg_batches_finish(file, &reader.batches, 0, 0, err);
}

const prg_format prg_edges_format = {.name = "edges",
                                     .takes = PRG_TAKES_COLUMNS | PRG_TAKES_DELIMITER,
                                     .open = open_edges,
                                     .read = read_edges};
