#include "input/wiki/xml/exports.h"

#include "store/fields/fields.h"

static char *id_element(unsigned id)
{
    return id ? test_format("<id>%u</id>", id) : "";
}

char *xml_revision(unsigned id, unsigned year, const char *wikitext)
{
    return test_format("<revision>%s%s<contributor><id>77</id></contributor><text>%s</text>"
                       "</revision>",
                       id_element(id),
                       year ? test_format("<timestamp>%u-01-01T00:00:00Z</timestamp>", year) : "",
                       wikitext);
}

char *xml_page(const char *title, int namespace_number, unsigned id, const char *inside)
{
    return test_format("<page><title>%s</title><ns>%d</ns>%s%s</page>\n", title, namespace_number,
                       id_element(id), inside);
}

void write_export(const char *path, const char *siteinfo, const char *pages)
{
    write_text(path, test_format("<mediawiki>\n<siteinfo>%s</siteinfo>\n%s</mediawiki>\n", siteinfo,
                                 pages));
}

char *values_in_brief(const char *field)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    prg_name_reader *names;
    prg_field_reader *fields;
    prg_graph_info info = {.size = sizeof info};
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    ASSERT_OK(prg_name_reader_open(graph, &job->budget, &names, &err));
    ASSERT_OK(prg_field_reader_open(graph, &job->budget, &fields, &err));
    prg_graph_get_info(graph, &info);
    size_t index = prg_find_field(graph, field);
    cr_assert_neq(index, PRG_NO_FIELD, "there is no field %s", field);
    char *brief = "";
    for (uint32_t node = 0; node < info.nodes; node++) {
        prg_name name;
        prg_name value;
        ASSERT_OK(prg_name_of(names, node, &name, &err));
        ASSERT_OK(prg_value_of(fields, node, name, index, &value, &err));
        brief = test_format("%s%s%.*s=%.*s", brief, node ? " " : "", (int)name.length, name.bytes,
                            (int)value.length, value.length ? value.bytes : "");
    }
    prg_field_reader_close(fields);
    prg_name_reader_close(names);
    prg_graph_close(graph);
    end_job(job);
    return brief;
}

char *graph_warnings(void)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    char *warnings = "";
    for (size_t i = 0; prg_graph_warning(graph, i); i++)
        warnings = test_format("%s%s\n", warnings, prg_graph_warning(graph, i));
    prg_graph_close(graph);
    end_job(job);
    return warnings;
}
