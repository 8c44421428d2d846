#include "input/formats/fast_rows.h"

#include "input/text/byte_vector.h"
#include "input/text/digits.h"

bool prg_fast_rows_suit(const prg_table *table)
{
    size_t weight = table->columns[PRG_WEIGHT_COLUMN];
    char delimiter = table->dialect.delimiter;
    return table->columns[PRG_SOURCE_COLUMN] == 0 && table->columns[PRG_TARGET_COLUMN] == 1 &&
           (weight == PRG_NO_COLUMN || (weight == 2 && table->width > 2)) &&
           table->type_column == PRG_NO_COLUMN && !prg_is_digit(delimiter) && delimiter != '.';
}

/* Parses the columns after the target, and sets *weight if one is the weight column. Returns the
 * start of the next row, or NULL unless those columns are all plain numbers. */
static inline const char *take_rest(const prg_table *table, const char *at, double *weight)
{
    for (size_t column = 2; column < table->width; column++) {
        if (*at++ != table->dialect.delimiter || !prg_is_digit(*at))
            return NULL;
        if (column != table->columns[PRG_WEIGHT_COLUMN]) {
            while (prg_is_digit(*at) || *at == '.')
                at++;
        } else if (!(at = prg_take_weight(at, table->mark, weight))) {
            return NULL;
        }
    }
    if (*at == '\n')
        return at + 1;
    return at[0] == '\r' && at[1] == '\n' ? at + 2 : NULL;
}

static inline uint32_t non_digits(const char *at)
{
    prg_byte_vector bytes = prg_load_byte_vector(at);
    return prg_byte_mask((bytes < '0') | (bytes > '9'));
}

static inline uint64_t value_of(const char *at, unsigned digits)
{
    return prg_value_of_digits(prg_load64(at) ^ PRG_EACH_BYTE('0'), digits);
}

/* Adds edges to the batch while the rows are of the commonest kind: two ids of up to 8 digits, with
 * the byte `gap` between them. Returns the first row not taken. One mask of non-digits finds the
 * ends of both ids, so the next row need not wait for this one's arithmetic. Stops when the batch
 * has room for just one more edge. */
PRG_SPECIALISED const char *take_short_pairs(prg_batch *batch, const char *row, char gap, bool crlf)
{
    size_t count = batch->number_edges;
    for (; count + 1 < PRG_BATCH_EDGES; count++) {
        uint32_t stops = non_digits(row) | non_digits(row + PRG_BYTE_VECTOR_SIZE)
                                               << PRG_BYTE_VECTOR_SIZE;
        stops |= UINT32_C(3) << 30;
        unsigned first = (unsigned)__builtin_ctz(stops);
        unsigned end = (unsigned)__builtin_ctz(stops & (stops - 1));
        unsigned second = end - first - 1;
        if (((first - 1) | (second - 1)) >= 8 || row[first] != gap || row[end + crlf] != '\n' ||
            (crlf && row[end] != '\r') || (row[0] == '0' && first > 1) ||
            (row[first + 1] == '0' && second > 1))
            break;
        batch->edge_numbers[2 * count] = value_of(row, first);
        batch->edge_numbers[2 * count + 1] = value_of(row + first + 1, second);
        row += end + crlf + 1;
    }
    batch->number_edges = count;
    return row;
}

prg_status prg_take_integer_rows(const prg_table *table, prg_batch *batch, const char **at,
                                 prg_error *err)
{
    char delimiter = table->dialect.delimiter;
    for (const char *row = *at;;) {
        uint64_t source;
        uint64_t target;
        double weight = 1;
        const char *gap = prg_take_integer(row, &source);
        bool parted = gap && (*gap == delimiter || (*gap == '\t' && delimiter == PRG_BLANKS));
        const char *end = parted ? prg_take_integer(gap + 1, &target) : NULL;
        const char *next = end ? take_rest(table, end, &weight) : NULL;
        if (!next) {
            *at = row;
            return PRG_OK;
        }
        PRG_TRY(prg_batch_add_numbers(batch, source, target, weight, err));
        if (table->width == 2 && end - row <= 17)
            next = *end == '\r' ? take_short_pairs(batch, next, *gap, true)
                                : take_short_pairs(batch, next, *gap, false);
        row = next;
    }
}

/* The first byte that is `one`, `other`, a control code, or not ASCII. */
static inline const char *find_stop(const char *at, char one, char other)
{
    for (;; at += PRG_BYTE_VECTOR_SIZE) {
        prg_byte_vector bytes = prg_load_byte_vector(at);
        uint32_t stops = prg_byte_mask((bytes < ' ') | (bytes == (signed char)one) |
                                       (bytes == (signed char)other));
        if (stops)
            return at + __builtin_ctz(stops);
    }
}

/* Sets *name to the plain or quoted ASCII name at `at`, and returns the end of its field. NULL if
 * the field needs the general parser. */
static inline const char *take_name(const char *at, char delimiter, prg_name *name)
{
    bool quoted = *at == '"';
    const char *stop = quoted ? find_stop(at + 1, '"', '\\') : find_stop(at, delimiter, delimiter);
    *name = (prg_name){at + quoted, (size_t)(stop - at) - quoted};
    if (name->length - 1 >= PRG_MAX_NAME_BYTES)
        return NULL;
    if (quoted)
        return *stop == '"' ? stop + 1 : NULL;
    return *at == ' ' || *at == '#' || stop[-1] == ' ' ? NULL : stop;
}

/* Whether the name may be a number, such as "-3" or "12.0". Such names are left to the general
 * parser, which counts ids like "12.0" for a notice. */
static inline bool may_be_number(prg_name name)
{
    size_t at = name.bytes[0] == '-';
    while (at < name.length && prg_is_digit(name.bytes[at]))
        at++;
    return at == name.length || (at > 0 && name.bytes[at] == '.');
}

static inline bool may_be_header(const prg_table *table, const char *row)
{
    return table->header_length > 0 && row[0] == table->header[0] &&
           memcmp(row, table->header, table->header_length) == 0;
}

prg_status prg_take_name_rows(const prg_table *table, prg_batch *batch, const char **at,
                              uint64_t *taken, prg_error *err)
{
    char delimiter = table->dialect.delimiter;
    for (const char *row = *at; !table->numbered && !may_be_header(table, row); *at = row) {
        prg_name source;
        prg_name target;
        double weight = 1;
        const char *end = take_name(row, delimiter, &source);
        end = end && *end == delimiter ? take_name(end + 1, delimiter, &target) : NULL;
        if (!end || !(row = take_rest(table, end, &weight)) || may_be_number(source) ||
            may_be_number(target))
            break;
        PRG_TRY(prg_batch_add_edge(batch, source, target, weight, err));
        ++*taken;
    }
    return PRG_OK;
}
