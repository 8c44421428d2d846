#include "input/format_table.h"

extern const prg_format prg_binary32_format, prg_binary64_format, prg_mtx_format, prg_konect_format,
    prg_dimacs_format, prg_rankmaniac_format, prg_wiki_sql_format, prg_wiki_xml_format,
    prg_wiki_html_format, prg_clickstream_format, prg_graph_txt_format, prg_metis_format,
    prg_adjacency_format;

static const prg_format *const formats[] = {
    &prg_edges_format, &prg_binary32_format, &prg_binary64_format,
    /* Recognised by their first bytes: */
    &prg_mtx_format, &prg_konect_format, &prg_dimacs_format, &prg_rankmaniac_format,
    &prg_wiki_sql_format, &prg_wiki_xml_format, &prg_wiki_html_format, &prg_clickstream_format,
    /* Recognised only by the file's name or the shape of its rows, and so tried last: */
    &prg_graph_txt_format, &prg_metis_format, &prg_adjacency_format,
    /* Recognised before all others, by input.c: */
    &prg_graph_format};

const char *prg_input_format_name(size_t index)
{
    return index < PRG_COUNT_OF(formats) ? formats[index]->name : NULL;
}

prg_status prg_format_named(const char *name, const prg_format **format, prg_error *err)
{
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++) {
        *format = formats[i];
        if (strcmp(name, formats[i]->name) == 0)
            return PRG_OK;
    }
    prg_set_error(err, PRG_ERR_USAGE, "--format %s is not known; use one of",
                  prg_quote(name, strlen(name)).text);
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++)
        prg_error_append(err, "%s %s", i > 0 ? "," : "", formats[i]->name);
    return PRG_ERR_USAGE;
}

const prg_format *prg_format_of(const prg_head *head)
{
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++)
        if (formats[i]->recognises && formats[i]->recognises(head))
            return formats[i];
    return &prg_edges_format;
}
