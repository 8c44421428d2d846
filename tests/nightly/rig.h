/* A mirror of dumps in the directory `mirror`, a server for it on the loopback interface, and runs
 * of prgraph-nightly against that, in the directory `job`. The wiki is testwiki, unless one is
 * named. */
#ifndef TESTS_NIGHTLY_RIG_H
#define TESTS_NIGHTLY_RIG_H

#include "support/programs.h"

/* These set PRGRAPH_MIRROR for the whole test, so that nothing in it meets the default mirror. */
void enter_mirror(void);
void leave_mirror(void);
#define MIRROR_SUITE(name) TestSuite(name, .init = enter_mirror, .fini = leave_mirror)
/* Starts the server again, for HTTPS. The file has a certificate and its key. */
void serve_with_certificate(const char *path);

/* Lines as mirror_server.py describes them. This also empties the file `requests`. */
void set_faults(const char *lines);
/* The Range headers of the requests for paths that match, or "-", with spaces between. */
char *requested_ranges(const char *pattern);

/* The pages are P1, P2 and so on. The first `linking` of them link to page `best`, which is one of
 * those, so there are `linking` - 1 edges. In every wiki, their Wikidata ids are Q1, Q2 and so on.
 */
typedef struct {
    unsigned pages;
    unsigned linking;
    unsigned best;
} star;

#define STAR(best) ((star){20, 20, best})

/* Writes page.sql and so on, for a test that spoils them before pack_dump. */
void write_tables(star graph);
/* Moves all *.sql to the mirror, with their right checksums. */
void pack_dump(const char *date);
void pack_wiki_dump(const char *wiki, const char *date);
void add_dump(const char *date, star graph);
void add_wiki_dump(const char *wiki, const char *date, star graph);
/* A Content File Export in two parts; the date has hyphens. */
void add_export(const char *date, star graph);

/* `prefix` holds variables, or a command that runs the job. */
command_result nightly(const char *prefix, const char *options);

/* The exit status and a part of standard error; the same in status.json and metrics.prom, with the
 * outcome; and that those describe what is published. */
#define ASSERT_NIGHT(result, status, outcome, message_part)                                        \
    assert_night(result, status, outcome, message_part, __FILE__, __LINE__)

void assert_night(command_result result, int status, const char *outcome, const char *message_part,
                  const char *file, int line);

/* The date and the best page, as in "20240501 P3", or "" if there is no `current`. Fails the test
 * unless the result is whole. */
char *published_in(const char *directory);
#define ASSERT_PUBLISHED(expected) cr_assert_str_eq(published_in("job"), expected)

/* For a join of stars: the nodes that rank above the lowest, and so are the stars' best pages, as
 * in "Q1 Q12". Likewise "" without `current`, and a failure unless the result is whole. */
char *joined_in(const char *directory);
#define ASSERT_JOINED(expected) cr_assert_str_eq(joined_in("job"), expected)

#define STATUS(expression) json_query("job/status.json", expression)

#endif
