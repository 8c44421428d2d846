#include "output/write/rows.h"

#include "base/text.h"
#include "output/write/numbers.h"

static char *put_score(char *out, const prg_output_row *row)
{
    return out + prg_format_score(row->score, out);
}

static char *put_place(char *out, const char *separator, const prg_output_row *row)
{
    if (row->place == 0)
        return out;
    out = stpcpy(out, separator);
    return out + prg_format_decimal(row->place, out);
}

static char *put_tsv_row(char *out, const prg_output_row *row)
{
    out = prg_escape_tsv(out, row->name, row->terminal);
    *out++ = '\t';
    out = put_place(put_score(out, row), "\t", row);
    *out++ = '\n';
    return out;
}

static char *put_csv_row(char *out, const prg_output_row *row)
{
    out = prg_escape_csv(out, row->name, row->terminal);
    *out++ = ',';
    out = put_place(put_score(out, row), ",", row);
    *out++ = '\n';
    return out;
}

static char *put_json_row(char *out, const prg_output_row *row)
{
    if (!row->first)
        *out++ = ',';
    out = prg_escape_json(stpcpy(out, "\n{\"name\": "), row->name, row->terminal);
    if (!prg_is_utf8(row->name)) {
        out = prg_escape_hex(stpcpy(out, ", \"name_hex\": \""), row->name);
        *out++ = '"';
    }
    out = put_score(stpcpy(out, ", \"score\": "), row);
    out = put_place(out, ", \"place\": ", row);
    *out++ = '}';
    return out;
}

static char *put_rankmaniac_row(char *out, const prg_output_row *row)
{
    out = put_score(stpcpy(out, "FinalRank:"), row);
    *out++ = '\t';
    out = put_place(prg_escape_tsv(out, row->name, row->terminal), "\t", row);
    *out++ = '\n';
    return out;
}

static const prg_row_format formats[] = {
    [PRG_OUTPUT_TSV] = {"tsv", "", "", "", prg_escape_tsv, put_tsv_row},
    [PRG_OUTPUT_CSV] = {"csv", "name,score\n", "name,score,place\n", "", prg_escape_csv,
                        put_csv_row},
    [PRG_OUTPUT_JSON] = {"json", "[", "[", "\n]\n", prg_escape_json, put_json_row},
    [PRG_OUTPUT_RANKMANIAC] = {"rankmaniac", "", "", "", prg_escape_tsv, put_rankmaniac_row},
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
