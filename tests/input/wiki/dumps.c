#include "input/wiki/dumps.h"

#include "store/edges.h"
#include "store/graph.h"
#include "store/names/names.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

prg_status convert_files(prg_job *job, const char *pattern, const prg_convert_options *options,
                         prg_convert_summary *summary)
{
    glob_t found;
    if (glob(pattern, GLOB_BRACE, NULL, &found) != 0)
        cr_assert_fail("nothing matches %s", pattern);
    prg_status status = prg_convert(job, (const char *const *)found.gl_pathv, found.gl_pathc,
                                    GRAPH_FILE, options, summary, &err);
    globfree(&found);
    return status;
}

static size_t bytes_in(const char *pattern)
{
    glob_t found;
    size_t bytes = 0;
    struct stat file;
    cr_assert_eq(glob(pattern, GLOB_BRACE, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        bytes += stat(found.gl_pathv[i], &file) == 0 ? (size_t)file.st_size : 0;
    globfree(&found);
    return bytes;
}

prg_job *cramped_job(void)
{
    prg_job *job = test_job(64, 3);
    job->tuning = (prg_tuning){.chunk_bytes = 61, .sort_run_items = 97, .spill_all = true};
    return job;
}

typedef struct {
    bool weighted;
    char **names;
    char **lines;
    size_t count;
} listing;

static prg_status list_edge(void *context, prg_edge edge, prg_error *error)
{
    (void)error;
    listing *list = context;
    list->lines[list->count++] =
        test_format("%s\t%s%s", list->names[edge.source], list->names[edge.destination],
                    list->weighted ? test_format("\t%g", edge.weight) : "");
    return PRG_OK;
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *sorted_lines(char **lines, size_t count)
{
    qsort(lines, count, sizeof *lines, by_text);
    size_t bytes = 1;
    for (size_t i = 0; i < count; i++)
        bytes += strlen(lines[i]) + 1;
    char *text = test_alloc(bytes);
    char *end = text;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, lines[i]), "\n");
    return text;
}

static void list_graph(prg_job *job, converted *result)
{
    prg_graph *graph;
    prg_name_reader *reader;
    prg_graph_info info = {.size = sizeof info};
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    ASSERT_OK(prg_name_reader_open(graph, &graph->job->budget, &reader, &err));
    prg_graph_get_info(graph, &info);
    listing list = {info.weighted, test_alloc(info.nodes * sizeof(char *)),
                    test_alloc((info.edges + 1) * sizeof(char *)), 0};
    for (uint32_t node = 0; node < info.nodes; node++) {
        prg_name name;
        if (prg_name_of(reader, node, &name, &err) != PRG_OK)
            cr_assert_fail("%s", err.message);
        list.names[node] = test_format("%.*s", (int)name.length, name.bytes);
    }
    ASSERT_OK(prg_graph_scan_edges(graph, &graph->job->budget, list_edge, &list, &err));
    result->edges = sorted_lines(list.lines, list.count);
    result->nodes = sorted_lines(list.names, info.nodes);

    result->properties = "";
    const prg_property *property;
    for (size_t i = 0; (property = prg_graph_property(graph, i)); i++)
        if (strcmp(property->key, "fingerprint") != 0)
            result->properties =
                test_format("%s%s=%s ", result->properties, property->key, property->value);
    prg_name_reader_close(reader);
    prg_graph_close(graph);
}

converted convert_dump(const char *pattern, const prg_convert_options *options)
{
    converted result = {.message = "", .summary.size = sizeof result.summary};
    prg_job *job = test_job(96, 1);
    result.status = convert_files(job, pattern, options, &result.summary);
    if (result.status == PRG_OK) {
        list_graph(job, &result);
        cr_assert_eq(rename(GRAPH_FILE, "roomy.prg"), 0);
    } else {
        result.message = test_format("%s", err.message);
    }
    end_job(job);

    job = cramped_job();
    job->tuning.chunk_bytes += bytes_in(pattern) / 200;
    prg_convert_summary summary = {.size = sizeof summary};
    prg_status status = convert_files(job, pattern, options, &summary);
    end_job(job);
    cr_assert_eq(status, result.status, "%s / %s", result.message, err.message);
    if (status != PRG_OK) {
        cr_assert_str_eq(err.message, result.message);
        return result;
    }
    cr_assert(files_equal(GRAPH_FILE, "roomy.prg"));
    cr_assert_eq(summary.counts_used, result.summary.counts_used);
    for (size_t i = 0; i < summary.counts_used; i++)
        cr_assert(strcmp(summary.counts[i].key, result.summary.counts[i].key) == 0 &&
                  summary.counts[i].value == result.summary.counts[i].value);
    return result;
}

uint64_t count_in(const converted *graph, const char *key)
{
    for (size_t i = 0; i < graph->summary.counts_used; i++)
        if (strcmp(graph->summary.counts[i].key, key) == 0)
            return graph->summary.counts[i].value;
    cr_assert_fail("there is no count %s", key);
    return 0;
}

char *in_brief(const char *lines)
{
    char *brief = test_format("%.*s", (int)prg_excess(strlen(lines), 1), lines);
    for (char *c = brief; (c = strpbrk(c, "\t\n")); c++)
        *c = *c == '\t' ? '>' : ' ';
    return brief;
}

char *repeated(const char *unit, size_t times)
{
    char *text = test_alloc(strlen(unit) * times + 1);
    for (char *end = text; times > 0; times--)
        end = stpcpy(end, unit);
    return text;
}

char *sql_dump(const char *table, const char *columns, const char *rows)
{
    const char *declared = "";
    for (size_t length; *columns; columns += length + (columns[length] == ' ')) {
        length = strcspn(columns, " ");
        declared = test_format("%s  `%.*s` varbinary(255) NOT NULL DEFAULT '',\n", declared,
                               (int)length, columns);
    }
    return test_format(
        "-- MySQL dump 10.19\n-- Host: localhost    Database: testwiki\n"
        "DROP TABLE IF EXISTS `%s`;\n"
        "CREATE TABLE `%s` (\n%s  KEY `some_key` (`one`,`two`(8))\n) ENGINE=InnoDB;\n"
        "%s-- Dump completed on 2024-05-02  3:04:05\n",
        table, table, declared,
        rows[0] ? test_format("INSERT INTO `%s` VALUES %s;\n", table, rows) : "");
}

void write_table(const char *table, const char *columns, const char *rows)
{
    write_text(test_format("%s.sql", table), sql_dump(table, columns, rows));
}

static char *escaped(const char *text)
{
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    char *result = test_alloc(6 * strlen(text) + 1);
    for (char *end = result; *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            end = stpcpy(end, entities[found - special]);
        else
            *end++ = *text;
    }
    return result;
}

char *xml_article(const char *title, const char *wikitext)
{
    return test_format("<page><title>%s</title><ns>0</ns><revision>"
                       "<timestamp>2024-04-30T10:00:00Z</timestamp><text>%s</text>"
                       "</revision></page>\n",
                       escaped(title), escaped(wikitext));
}

char *xml_redirect(const char *title, const char *target)
{
    return test_format("<page><title>%s</title><ns>0</ns><redirect title=\"%s\" /><revision>"
                       "<text>#REDIRECT [[%s]]</text></revision></page>\n",
                       escaped(title), escaped(target), escaped(target));
}

char *xml_dump(const char *wiki, const char *pages)
{
    return test_format("<mediawiki version=\"0.11\">\n"
                       "<siteinfo><dbname>%s</dbname><case>first-letter</case></siteinfo>\n"
                       "%s</mediawiki>\n",
                       wiki, pages);
}
