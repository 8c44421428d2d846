#include "nightly/rig.h"

#include "input/wiki/dumps.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static running_command server;

static void start_server(const char *scheme, const char *certificate)
{
    (void)unlink("port");
    server = start_command(test_format("exec /usr/bin/python3 -I -S '" SOURCE_DIR
                                       "/tests/nightly/mirror_server.py' %d %s",
                                       getpid(), certificate));
    while (access("port", F_OK) != 0) {
        cr_assert_eq(waitpid(server.pid, NULL, WNOHANG), 0, "the server did not start");
        usleep(5000);
    }
    setenv("PRGRAPH_MIRROR", test_format("%s://127.0.0.1:%s", scheme, read_file("port", NULL)), 1);
}

static void stop_server(void)
{
    kill(server.pid, SIGKILL);
    cr_expect_str_empty(finish_command(server).err);
}

void enter_mirror(void)
{
    enter_scratch();
    run_ok("mkdir mirror");
    set_faults("");
    start_server("http", "");
    const char *const settings[] = {"CONTACT", "SOURCE",          "DATE",       "MEMORY",
                                    "THREADS", "CONVERT_OPTIONS", "MAX_SHRINK", "MAX_AGE_DAYS"};
    for (size_t s = 0; s < PRG_COUNT_OF(settings); s++)
        unsetenv(test_format("PRGRAPH_%s", settings[s]));
    setenv("no_proxy", "*", 1);
    /* Enough for a slow machine. A test of a lasting fault sets less. */
    setenv("PRGRAPH_RETRY_SECONDS", "15", 1);
}

void leave_mirror(void)
{
    stop_server();
    leave_scratch();
}

void serve_with_certificate(const char *path)
{
    stop_server();
    start_server("https", path);
}

void set_faults(const char *lines)
{
    static unsigned version;
    write_text("faults.new",
               test_format("%s%snone-%u 0 serve\n", lines, *lines ? "\n" : "", version++));
    cr_assert_eq(rename("faults.new", "faults"), 0);
    write_text("requests", "");
}

char *requested_ranges(const char *pattern)
{
    return run_ok("awk '$1 ~ /%s/ {printf \"%%s%%s\", gap, $2; gap = \" \"}' requests", pattern);
}

void write_tables(star graph)
{
    const char *pages = "";
    const char *targets = "";
    const char *links = "";
    const char *ids = "";
    for (unsigned p = 1; p <= graph.pages; p++) {
        const char *comma = p > 1 ? "," : "";
        pages = test_format("%s%s(%u,0,'P%u',0)", pages, comma, p, p);
        targets = test_format("%s%s(%u,0,'P%u')", targets, comma, p, p);
        ids = test_format("%s%s(%u,'wikibase_item','Q%u')", ids, comma, p, p);
        if (p <= graph.linking)
            links = test_format("%s%s(%u,0,%u)", links, comma, p, graph.best);
    }
    write_table("page", PAGE_COLUMNS, pages);
    write_table("linktarget", TARGET_COLUMNS, targets);
    write_table("pagelinks", LINK_BY_ID_COLUMNS, links);
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("page_props", "pp_page pp_propname pp_value", ids);
}

void pack_wiki_dump(const char *wiki, const char *date)
{
    run_ok("set -e; w=%s; d=%s; to=mirror/$w/$d; rm -rf $to; mkdir -p $to; echo > category.sql;"
           "for f in *.sql; do text=$(< $f); echo \"${text/: testwiki/: $w}\" > $to/$w-$d-$f; done;"
           "rm *.sql; cd $to; gzip -n *.sql; sha1sum *.gz > $w-$d-sha1sums.txt",
           wiki, date);
}

void pack_dump(const char *date)
{
    pack_wiki_dump("testwiki", date);
}

void add_wiki_dump(const char *wiki, const char *date, star graph)
{
    write_tables(graph);
    pack_wiki_dump(wiki, date);
}

void add_dump(const char *date, star graph)
{
    add_wiki_dump("testwiki", date, graph);
}

void add_export(const char *date, star graph)
{
    const char *halves[] = {"", ""};
    for (unsigned p = 1; p <= graph.pages; p++) {
        const char *text = p <= graph.linking ? test_format("[[P%u]]", graph.best) : "No link.";
        const char **half = &halves[p > graph.pages / 2];
        *half = test_format("%s%s", *half, xml_article(test_format("P%u", p), text));
    }
    write_text("p1p10.xml", xml_dump("testwiki", halves[0]));
    write_text("p15p90.xml", xml_dump("testwiki", halves[1]));
    run_ok("set -e; d=%s; to=mirror/other/mediawiki_content_current/testwiki/$d/xml/bzip2;"
           "mkdir -p $to; for f in *.xml; do bzip2 < $f > $to/testwiki-$d-$f.bz2; done;"
           "cd $to; sha256sum *.bz2 > SHA256SUMS",
           date);
}

command_result nightly(const char *prefix, const char *options)
{
    return run_command("%s prgraph-nightly testwiki job %s", prefix, options);
}

void assert_night(command_result result, int status, const char *outcome, const char *message_part,
                  const char *file, int line)
{
    assert_exits(result, status, message_part, file, line);
    setenv("LOG", result.err, 1);
    command_result check = run_command("/usr/bin/python3 -I -S '" SOURCE_DIR
                                       "/tests/nightly/check_status.py' job %d %s",
                                       status, outcome);
    cr_assert_eq(check.status, 0, "%s:%d: %s\nafter: %s", file, line, check.err, result.err);
}

/* Runs the script within `current`, once that is found whole. */
static char *query_result(const char *directory, unsigned header_lines, const char *script)
{
    return run_ok("set -e; test -L %s/current || exit 0; cd %s/current;"
                  "sha256sum --quiet --strict --check SHA256SUMS >&2;"
                  "grep -q '</html>' index.html; grep -q '\"converged\": true' run.json;"
                  "grep -q \"\\\"nodes\\\": $(($(wc -l < ranks.tsv) - %u)),\" convert.json; %s",
                  directory, directory, header_lines, script);
}

char *published_in(const char *directory)
{
    return query_result(
        directory, 0,
        "read -r date _ < made-from; read -r best _ < ranks.tsv; printf %s \"$date $best\"");
}

char *joined_in(const char *directory)
{
    return query_result(directory, 1,
                        "printf %s \"$(awk 'NR > 1 {score[$1] = lowest = $2 + 0} END {"
                        "for (q in score) if (score[q] > 1.01 * lowest) print q}' ranks.tsv |"
                        "sort -V | xargs)\"");
}
