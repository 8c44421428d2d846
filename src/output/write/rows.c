#include "output/write/rows.h"

#include "base/text.h"
#include "output/write/numbers.h"

static const void *cell_of(const prg_column *column, const void *row)
{
    return (const char *)row + column->offset;
}

static inline char *put_cell(const prg_row_layout *layout, const prg_column *column,
                             const void *row, char *out)
{
    const void *cell = cell_of(column, row);
    if (column->type == PRG_CELL_SCORE)
        return out + prg_format_score(*(const double *)cell, out);
    if (column->type == PRG_CELL_COUNT)
        return out + prg_format_decimal(*(const uint64_t *)cell, out);
    const prg_name *text = cell;
    return text->length > 0 ? layout->escape(out, *text, layout->terminal) : out;
}

static char *put_delimited_row(const prg_row_layout *layout, const void *row, bool first, char *out)
{
    (void)first;
    for (size_t c = 0; c < layout->table.count; c++) {
        out = put_cell(layout, &layout->table.columns[c], row, out);
        *out++ = layout->format->separator;
    }
    out[-1] = '\n';
    return out;
}

static char *put_rankmaniac_row(const prg_row_layout *layout, const void *row, bool first,
                                char *out)
{
    (void)first;
    out = stpcpy(out, "FinalRank:");
    for (size_t c = 0; c < layout->table.count; c++) {
        out = put_cell(layout, &layout->table.columns[c < 2 ? 1 - c : c], row, out);
        *out++ = '\t';
    }
    out[-1] = '\n';
    return out;
}

static char *put_json_member(const prg_row_layout *layout, size_t index, const void *row, char *out)
{
    const prg_column *column = &layout->table.columns[index];
    prg_name key = {layout->headings[index].text, layout->headings[index].length};
    out = stpcpy(mempcpy(out, key.bytes, key.length), ": ");
    if (column->type == PRG_CELL_COUNT || column->type == PRG_CELL_SCORE)
        return put_cell(layout, column, row, out);

    prg_name text = *(const prg_name *)cell_of(column, row);
    if (text.length == 0)
        return stpcpy(out, "null");
    if (column->type == PRG_CELL_DIGITS)
        return mempcpy(out, text.bytes, text.length);
    const char *unescaped_end = out + text.length + 2; /* with the quotes */
    out = prg_escape_json(out, text, layout->terminal);
    if (out == unescaped_end || prg_is_utf8(text))
        return out;
    out = mempcpy(stpcpy(out, ", "), key.bytes, key.length - 1); /* less its closing quote */
    return stpcpy(prg_escape_hex(stpcpy(out, "_hex\": \""), text), "\"");
}

static char *put_object(const prg_row_layout *layout, const void *row, char *out)
{
    for (size_t c = 0; c < layout->table.count; c++)
        out = put_json_member(layout, c, row, c == 0 ? stpcpy(out, "{") : stpcpy(out, ", "));
    *out++ = '}';
    return out;
}

static char *put_json_row(const prg_row_layout *layout, const void *row, bool first, char *out)
{
    if (!first)
        *out++ = ',';
    *out++ = '\n';
    return put_object(layout, row, out);
}

static char *put_jsonl_row(const prg_row_layout *layout, const void *row, bool first, char *out)
{
    (void)first;
    out = put_object(layout, row, out);
    *out++ = '\n';
    return out;
}

static const prg_row_format formats[] = {
    [PRG_OUTPUT_TSV] = {"tsv", prg_escape_tsv, prg_escape_raw_tsv, put_delimited_row, '\t', "", ""},
    [PRG_OUTPUT_CSV] = {"csv", prg_escape_csv, prg_escape_raw_csv, put_delimited_row, ',', "", ""},
    [PRG_OUTPUT_JSON] = {"json", prg_escape_json, prg_escape_json, put_json_row, 0, "[", "\n]\n"},
    [PRG_OUTPUT_RANKMANIAC] = {"rankmaniac", prg_escape_tsv, prg_escape_raw_tsv, put_rankmaniac_row,
                               '\t', "", ""},
    [PRG_OUTPUT_JSONL] = {"jsonl", prg_escape_json, prg_escape_json, put_jsonl_row, 0, "", ""},
};

const char *prg_output_format_name(size_t index)
{
    return index < PRG_COUNT_OF(formats) ? formats[index].name : NULL;
}

prg_status prg_find_row_format(prg_output_format format, const prg_row_format **found,
                               prg_error *err)
{
    if (!prg_output_format_name(format))
        return prg_fail(err, PRG_ERR_USAGE, "there is no output format number %d", (int)format);
    *found = &formats[format];
    return PRG_OK;
}

prg_status prg_lay_out_rows(const prg_columns *columns, bool terminal, prg_row_layout *layout,
                            prg_error *err)
{
    PRG_TRY(prg_find_row_format(columns->format, &layout->format, err));
    layout->table = *columns;
    layout->escape = columns->raw_names ? layout->format->escape_raw : layout->format->escape;
    layout->terminal = terminal;
    for (size_t c = 0; c < columns->count; c++) {
        const char *heading = columns->columns[c].heading;
        char *text = layout->headings[c].text;
        const char *end = layout->escape(text, (prg_name){heading, strlen(heading)}, terminal);
        layout->headings[c].length = (size_t)(end - text);
    }
    return PRG_OK;
}

/* JSON is the longest: it may give a text twice, escaped and in hexadecimal, each under a key. */
size_t prg_most_row_bytes(const prg_row_layout *layout, size_t text_bytes)
{
    size_t bytes = prg_max_escaped_bytes(text_bytes) + 2 * text_bytes;
    for (size_t c = 0; c < layout->table.count; c++)
        bytes += 2 * (layout->headings[c].length + PRG_MAX_NUMBER_BYTES);
    return bytes;
}

char *prg_put_head(const prg_row_layout *layout, char *out)
{
    const prg_columns *table = &layout->table;
    if (table->format != PRG_OUTPUT_CSV && !(table->format == PRG_OUTPUT_TSV && table->tsv_header))
        return stpcpy(out, layout->format->head);
    for (size_t c = 0; c < table->count; c++) {
        out = mempcpy(out, layout->headings[c].text, layout->headings[c].length);
        *out++ = layout->format->separator;
    }
    out[-1] = '\n';
    return out;
}
