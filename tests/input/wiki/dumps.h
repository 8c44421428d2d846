/* Writing small dumps, and converting them in every way that must give the same graph. */
#ifndef TESTS_INPUT_WIKI_DUMPS_H
#define TESTS_INPUT_WIKI_DUMPS_H

#include "support/support.h"

#define GRAPH_FILE "graph.prg"

typedef struct {
    prg_status status;
    const char *message; /* of a failure */
    char *nodes;         /* a name a line, in bytewise order */
    char *edges;         /* likewise: source, tab, destination, and a tab and a weight if any */
    char *properties;    /* "wiki=testwiki date=2024-05-01 " */
    prg_convert_summary summary;
} converted;

/* Converts the files that the glob matches (braces too) to GRAPH_FILE. options may be NULL. */
prg_status convert_files(prg_job *job, const char *pattern, const prg_convert_options *options,
                         prg_convert_summary *summary);
/* Three threads, tiny chunks and runs, and every join on disk. */
prg_job *cramped_job(void);

/* Converts with the joins in memory and on disk, and fails the test unless the graph files and the
 * counts are the same, or else the failures. */
converted convert_dump(const char *pattern, const prg_convert_options *options);

uint64_t count_in(const converted *graph, const char *key);
/* Joins lines into one, for a short expectation: "A>B A>C". */
char *in_brief(const char *lines);

#define ASSERT_GRAPH(graph, expected_nodes, expected_edges)                                        \
    do {                                                                                           \
        cr_assert_eq((graph).status, PRG_OK, "%s", (graph).message);                               \
        cr_assert_str_eq(in_brief((graph).nodes), expected_nodes);                                 \
        cr_assert_str_eq(in_brief((graph).edges), expected_edges);                                 \
    } while (0)

#define ASSERT_COUNT(graph, key, expected)                                                         \
    cr_assert_eq(count_in(&(graph), key), expected, "%s is %zu", key, count_in(&(graph), key))

#define ASSERT_BAD_INPUT(pattern, message_part)                                                    \
    do {                                                                                           \
        converted refused_ = convert_dump(pattern, NULL);                                          \
        cr_assert_eq(refused_.status, PRG_ERR_INPUT, "%d: %s", refused_.status, refused_.message); \
        ASSERT_CONTAINS(refused_.message, message_part);                                           \
    } while (0)

/* `unit`, repeated. */
char *repeated(const char *unit, size_t times);

/* A dump of one table of testwiki. `columns` are names with spaces between; `rows` may be "". */
char *sql_dump(const char *table, const char *columns, const char *rows);
/* Writes TABLE.sql. */
void write_table(const char *table, const char *columns, const char *rows);

#define PAGE_COLUMNS "page_id page_namespace page_title page_is_redirect"
#define REDIRECT_COLUMNS "rd_from rd_namespace rd_title rd_interwiki"
#define TARGET_COLUMNS "lt_id lt_namespace lt_title"
#define LINK_BY_TITLE_COLUMNS "pl_from pl_namespace pl_title"
#define LINK_BY_ID_COLUMNS "pl_from pl_from_namespace pl_target_id"

/* The parts of an XML dump. Titles and wikitext are escaped here. */
char *xml_article(const char *title, const char *wikitext);
char *xml_redirect(const char *title, const char *target);
char *xml_dump(const char *wiki, const char *pages);

#endif
