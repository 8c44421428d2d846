/* prgraph-nightly: which dump it takes, what work it saves, and how it tells of its ending. */
#include "input/wiki/dumps.h"
#include "nightly/rig.h"

#include <signal.h>
#include <unistd.h>

MIRROR_SUITE(nightly);

Test(nightly, follows_the_dumps_and_does_no_work_twice)
{
    add_dump("20240401", STAR(3));
    add_dump("20240501", STAR(1));
    ASSERT_NIGHT(nightly("PRGRAPH_MEMORY=32M", ""), 0, "published",
                 "published the ranks of 20240501");
    ASSERT_PUBLISHED("20240501 P1");
    cr_assert_str_eq(STATUS("r['nodes'], r['edges'], r['warnings'], r['running']"),
                     "20 19 [] False");
    cr_assert_str_eq(json_query("job/current/run.json", "r['memory_bytes'] >> 20"), "32");

    run_ok("rm -r job/dump");
    set_faults("");
    ASSERT_NIGHT(nightly("", ""), 0, "unchanged", "the ranks of 20240501 are up to date");
    ASSERT_NIGHT(nightly("", "--damping 0.5"), 0, "published",
                 "nothing has changed; kept graph.prg");
    cr_assert_str_empty(requested_ranges("sql.gz"));

    add_dump("20240601", STAR(2));
    run_ok("mkdir mirror/testwiki/{latest,20240631,120240701}");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_str_eq(STATUS("r['warnings']"), "[]");
    cr_assert_str_eq(json_query("job/current/run.json", "r['start_matched']"), "20");

    ASSERT_NIGHT(nightly("PRGRAPH_DATE=20240401", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240401 P3");
    cr_assert_str_eq(run_ok("ls job/results | cut -c -8; ls job/dump | cut -d - -f 2 | uniq"),
                     "20240401\n20240601\n20240401\n");
}

Test(nightly, waits_for_a_complete_dump_and_never_goes_back)
{
    ASSERT_NIGHT(nightly("", ""), 1, "failed", "cannot list the dumps");
    add_dump("20240401", STAR(3));
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    add_dump("20240620", STAR(2));
    add_dump("20240701", STAR(2));
    run_ok("cd mirror/testwiki; mkdir 20240720; sed -i /pagelinks/d 20240601/*sums.txt;"
           "sed -i /linktarget/d 20240620/*sums.txt; truncate -s 20 20240701/*sums.txt");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "the dump of 20240601 is not complete");
    ASSERT_PUBLISHED("20240501 P1");
    cr_assert_str_eq(STATUS("[w.split(' lacks ')[1] for w in r['warnings']]"),
                     "['testwiki-20240720-sha1sums.txt', 'the page table', "
                     "'the linktarget table', 'the pagelinks table']");

    ASSERT_NIGHT(nightly("PRGRAPH_DATE=20240601", ""), 1, "failed", "no complete dump of 20240601");
    run_ok("rm mirror/*/20240501/*sums.txt");
    ASSERT_NIGHT(nightly("", ""), 1, "failed", "has no complete dump of 20240501 or later");
    ASSERT_PUBLISHED("20240501 P1");
}

Test(nightly, falls_back_when_a_listed_file_is_missing)
{
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    set_faults("*20240601-pagelinks* 99 status 404");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "the mirror lacks testwiki-20240601-pagelinks");
    ASSERT_PUBLISHED("20240501 P1");

    /* While it waits, neither dump is downloaded over and over. */
    ASSERT_NIGHT(nightly("", ""), 0, "unchanged", "20240601 is not complete");
    set_faults("");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_str_empty(requested_ranges("-page.sql"));
}

Test(nightly, takes_a_dump_that_needs_no_linktarget)
{
    write_tables(STAR(1));
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'P7'),(2,0,'P7')");
    /* Longer than the head that is fetched to see the columns. */
    run_ok("rm linktarget.sql; head -c 200000 /dev/urandom | base64 | sed 's/^/-- /' >> "
           "pagelinks.sql");
    pack_dump("20160111");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20160111 P7");
}

Test(nightly, takes_a_local_mirror_as_a_path_or_a_url)
{
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    run_ok("mv mirror 'a mirror #1?%%41'; ln -s a* plain; rm plain/*/20240601/*-redirect.sql.gz;"
           "echo '<a href=20240401/>' > plain/testwiki/index.html");
    const char *const mirrors[] = {"'a mirror #1?%41'", "\"$PWD/a mirror #1?%41/\"", "./plain",
                                   "file://$PWD/plain/", "file://$PWD/a%20mirror%20%231%3F%2541"};
    for (size_t m = 0; m < PRG_COUNT_OF(mirrors); m++) {
        const char *prefix = test_format("rm -rf job; PRGRAPH_MIRROR=%s", mirrors[m]);
        ASSERT_NIGHT(nightly(prefix, ""), 0, "published", "20240601 is not complete");
        ASSERT_PUBLISHED("20240501 P1");
    }
    ASSERT_NIGHT(nightly("PRGRAPH_MIRROR=unmounted", ""), 1, "failed", "No such file or directory");
}

Test(nightly, ranks_the_content_file_exports)
{
    add_dump("20240620", STAR(1));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    add_export("2024-05-01", STAR(3));
    add_export("2024-06-01", STAR(17));
    const char *xml = "PRGRAPH_SOURCE=xml";
    const char *list = "mirror/other/*/testwiki/2024-06-01/xml/bzip2/SHA256SUMS";
    run_ok("cp %s whole; sed -i 1d %s", list, list);
    ASSERT_NIGHT(nightly(xml, ""), 0, "published", "lacks testwiki-2024-06-01-p15p90.xml.bz2");
    ASSERT_PUBLISHED("20240501 P3");

    set_faults("*/bzip2/ 1 status 403\n*/bzip2/ 1 page\n*/bzip2/ 99 status 404");
    ASSERT_NIGHT(nightly(xml, ""), 1, "failed", "HTTP status 403");
    ASSERT_NIGHT(nightly(xml, ""), 1, "failed", "is no listing of that directory");
    run_ok("head -c -5 whole > %s", list);
    ASSERT_NIGHT(nightly(xml, ""), 0, "unchanged", "its list of checksums is cut short");
    ASSERT_CONTAINS(STATUS("r['warnings'][-1]"), "a missing part would go unseen");
    set_faults("");
    run_ok("sed '1s/^./-/' whole > %s", list);
    ASSERT_NIGHT(nightly(xml, ""), 1, "failed", "SHA256SUMS: line 1 is no checksum and name");
    run_ok("sed '1s| test| ../test|' whole > %s", list);
    ASSERT_NIGHT(nightly(xml, ""), 1, "failed", "which is no part of testwiki");

    run_ok("sed 's|  | *./|; s/$/\\r/' whole > %s", list);
    ASSERT_NIGHT(nightly(xml, ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P17");
    cr_assert_str_eq(STATUS("r['nodes'], r['edges'], r['warnings']"), "20 19 []");
    cr_assert_str_eq(list_directory("job/dump"),
                     "testwiki-2024-06-01-p15p90.xml.bz2 testwiki-2024-06-01-p1p10.xml.bz2");
}

Test(nightly, is_up_to_date_only_while_all_that_it_was_made_from_is_the_same)
{
    add_dump("20240501", STAR(1));
    const char *seeded = "--personalize seeds --damping 0.1";
    run_ok("mkdir job; echo P5 > job/seeds");
    ASSERT_NIGHT(nightly("", seeded), 0, "published", "");
    ASSERT_NIGHT(nightly("", seeded), 0, "unchanged", "");
    ASSERT_NIGHT(nightly("echo P6 > job/seeds;", seeded), 0, "published", "");
    ASSERT_PUBLISHED("20240501 P6");
    ASSERT_NIGHT(nightly("echo P7 |", "--personalize - --damping 0.1"), 0, "published", "");
    ASSERT_NIGHT(nightly("echo P8 |", "--personalize - --damping 0.1"), 0, "published", "");
    ASSERT_PUBLISHED("20240501 P8");

    add_dump("20240501", STAR(2));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240501 P2");

    const char *mirrored = "PRGRAPH_CONVERT_OPTIONS=\"--undirected --temp-dir '$PWD/my temp'\"";
    run_ok("mkdir 'my temp'");
    ASSERT_NIGHT(nightly(mirrored, ""), 0, "published", "not checked for shrinking");
    cr_assert_str_eq(STATUS("r['edges']"), "38");
    ASSERT_NIGHT(nightly(mirrored, ""), 0, "unchanged", "");

    const char *more = "PRGRAPH_CONVERT_OPTIONS='--if-changed *.sql'";
    write_text("job/more.sql", sql_dump("category", "cat_id", "(1)"));
    ASSERT_NIGHT(nightly(more, ""), 0, "published", "the category table is not needed");
    ASSERT_NIGHT(nightly(more, ""), 0, "unchanged", "");
    write_text("job/more.sql", sql_dump("category", "cat_id", "(2)"));
    ASSERT_NIGHT(nightly(more, ""), 0, "published", "");
}

Test(nightly, the_graph_and_the_results_may_be_on_another_disk)
{
    if (run_command("test -w /dev/shm -a $(stat -c %%d /dev/shm) != $(stat -c %%d .)").status != 0)
        cr_skip_test("there is no second file system to write to");
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    const char *outcome =
        run_ok("set -e; umask 022; far=$(mktemp -d -p /dev/shm); trap 'rm -r $far' EXIT; mkdir job "
               "$far/results;"
               "ln -s $far/results $far/graph.prg job; PRGRAPH_DATE=20240501 prgraph-nightly "
               "testwiki job >&2;"
               "chmod 640 $far/graph.prg; prgraph-nightly testwiki job >&2; ls $far; cd job;"
               "test -L graph.prg; stat -L -c %%a graph.prg current; cd current;"
               "sha256sum --quiet --check SHA256SUMS; head -c 2 ranks.tsv");
    cr_assert_str_eq(outcome, "graph.prg\nresults\n640\n755\nP2");
}

Test(nightly, warns_of_a_dump_from_the_future)
{
    add_dump("29990501", STAR(1));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "is dated in the future");
}

Test(nightly, mends_whatever_is_deleted_or_damaged_between_runs)
{
    add_dump("20240501", STAR(1));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    const char *const cases[][3] = {
        {"truncate -s 30 current/ranks.tsv", "published",
         "current/ranks.tsv is missing or has been"},
        {"rm current/index.html", "published", "current/index.html is missing"},
        {"echo > current/record.json", "published", "current/record.json is missing"},
        {"rm -r results", "published", ""},
        {"printf XX | dd of=graph.prg bs=1 seek=60 conv=notrunc", "unchanged", "converting again"},
        {"rm graph.prg", "unchanged", ""},
        {"echo '{' | tee status.json record.json convert.json", "unchanged", ""}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        run_ok("cd job; %s", cases[c][0]);
        ASSERT_NIGHT(nightly("", ""), 0, cases[c][1], cases[c][2]);
        ASSERT_PUBLISHED("20240501 P1");
        run_ok("prgraph-info --verify job/graph.prg");
    }
}

/* The first release kept no records or checksums, and let anything through. */
Test(nightly, takes_over_a_directory_of_the_first_release)
{
    run_ok("mkdir -p job/dump; cp -r '" SOURCE_DIR "/tests/released/v1/nightly/'* job");
    add_dump("20240401", STAR(3));
    ASSERT_NIGHT(nightly("", ""), 1, "failed", "no complete dump of 20240501 or later");
    cr_assert_str_eq(STATUS("r['date'], r['nodes'], r['edges']"), "20240501 20 19");

    add_dump("20240601", ((star){20, 10, 2}));
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "has 9 edges, 52.6% fewer than the 19 of 20240501");
    add_dump("20240601", STAR(2));
    run_ok("cp -r job spoilt; echo 'P1 P2 P3' > spoilt/current/ranks.tsv");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_str_eq(json_query("job/current/run.json", "r['start_matched']"), "20");

    ASSERT_NIGHT(nightly("rm -r job; mv spoilt job;", ""), 0, "published",
                 "without the last result");
    ASSERT_PUBLISHED("20240601 P2");
}

Test(nightly, fails_once_the_published_dump_is_too_old)
{
    const char *old = run_ok("printf %%s $(date -u -d '-10 days' +%%Y%%m%%d)");
    add_dump(old, STAR(1));
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_AGE_DAYS=9", ""), 1, "failed", "PRGRAPH_MAX_AGE_DAYS is 9");
    ASSERT_PUBLISHED(test_format("%s P1", old));
    cr_assert_str_eq(STATUS("r['last_success']"), "None");
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_AGE_DAYS=12", ""), 0, "unchanged", "");

    run_ok("sed -i '/last_success/s/\"20[^\"]*/\"2024-01-02T03:04:05Z/' job/status.json");
    set_faults("* 1 status 403");
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_AGE_DAYS=9", ""), 1, "failed", "403");
    cr_assert_str_eq(STATUS("r['last_success'], 'days old' in r['warnings'][0]"),
                     "2024-01-02T03:04:05Z True");
}

Test(nightly, wrong_settings_reach_the_status_before_any_request)
{
    add_dump("20240501", STAR(1));
    const char *const cases[][3] = {
        {"", "--dumping 1", "--damping"},
        {"", "-o other.tsv", "--output is given twice"},
        {"", "other.prg", "one graph file is enough"},
        {"PRGRAPH_MEMORY=lots", "", "--memory takes a size"},
        {"PRGRAPH_DATE=2024-05-01", "", "PRGRAPH_DATE takes a date such as 20240501"},
        {"PRGRAPH_SOURCE=html", "", "PRGRAPH_SOURCE takes sql or xml, not \"html\""},
        {"PRGRAPH_MAX_SHRINK=20", "", "PRGRAPH_MAX_SHRINK takes a number from 0 to 1"},
        {"PRGRAPH_MAX_AGE_DAYS=30d", "", "PRGRAPH_MAX_AGE_DAYS takes a number of days"},
        {"PRGRAPH_RETRY_SECONDS=-1", "", "PRGRAPH_RETRY_SECONDS takes a number of seconds"},
        {"PRGRAPH_CONVERT_OPTIONS=--undirectd", "", "does not take PRGRAPH_CONVERT_OPTIONS"},
        {"PRGRAPH_CONVERT_OPTIONS=\"'--undirected\"", "", "quoted as for a shell"},
        {"PRGRAPH_MIRROR=http://", "", "PRGRAPH_MIRROR is neither a path nor a URL"}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++)
        ASSERT_NIGHT(nightly(cases[c][0], cases[c][1]), 2, "failed", cases[c][2]);
    ASSERT_EXITS(nightly("PRGRAPH_CONTACT=$'a\\nb'", ""), 2, "on one line");
    cr_assert_str_empty(read_file("requests", NULL));
    ASSERT_EXITS(run_command("prgraph-nightly ../testwiki job"), 2, "usage:");
}

Test(nightly, a_program_that_fails_gives_its_status_and_cause)
{
    add_dump("20240501", STAR(1));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    add_dump("20240601", STAR(2));
    ASSERT_NIGHT(nightly("PRGRAPH_MEMORY=1M", ""), 1, "failed",
                 "nightly: prgraph-convert: the memory");
    ASSERT_NIGHT(nightly("", "--seed P99"), 3, "failed", "P99");
    ASSERT_NIGHT(nightly("", "--max-passes 1"), 4, "failed", "above the tolerance");
    ASSERT_CONTAINS(read_file("job/attempt/index.html", NULL), "Not converged");
    ASSERT_PUBLISHED("20240501 P1");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P2");
}

Test(nightly, does_not_succeed_without_telling_the_monitor)
{
    add_dump("20240501", STAR(1));
    ASSERT_EXITS(nightly("mkdir -p job/metrics.prom;", ""), 1, "metrics.prom");
    ASSERT_PUBLISHED("20240501 P1");
}

static running_command start_stalled_run(void)
{
    set_faults("*pagelinks* 1 stall 20");
    running_command run =
        start_command("PRGRAPH_RETRY_SECONDS=900 exec prgraph-nightly testwiki job");
    run_ok("until grep -q pagelinks requests; do sleep 0.01; done");
    return run;
}

Test(nightly, a_monitor_sees_runs_that_are_stuck_stopped_or_killed)
{
    add_dump("20240501", STAR(1));
    running_command run = start_stalled_run();
    cr_assert_str_eq(STATUS("r['running'], r['outcome'], r['error']"),
                     "True failed no run has ended yet");
    ASSERT_NIGHT(nightly("", ""), 1, "failed", "another run is at work");
    cr_assert_str_eq(STATUS("r['running']"), "True");

    kill(run.pid, SIGTERM);
    command_result stopped = finish_command(run);
    cr_assert_eq(stopped.signal, SIGTERM);
    ASSERT_NIGHT(stopped, 143, "failed", "interrupted by SIGTERM");
    cr_assert_str_eq(STATUS("r['running']"), "False");

    run = start_stalled_run();
    kill(run.pid, SIGKILL);
    finish_command(run);
    ASSERT_CONTAINS(read_file("job/metrics.prom", NULL), "running{wiki=\"testwiki\"} 1\n");
    ASSERT_NIGHT(nightly("", ""), 0, "published", " was killed");
}

/* prgraph-run waits for its seeds, which come through a pipe that is never closed. */
Test(nightly, its_programs_end_with_it)
{
    add_dump("20240501", STAR(1));
    run_ok("mkdir job; mkfifo job/seeds");
    const int signals[] = {SIGTERM, SIGKILL};
    for (size_t s = 0; s < PRG_COUNT_OF(signals); s++) {
        running_command run =
            start_command("exec prgraph-nightly testwiki job --personalize seeds");
        run_ok("exec 3> job/seeds; kill -%d %d; flock --timeout 60 job/lock true", signals[s],
               run.pid);
        cr_assert_eq(finish_command(run).signal, signals[s]);
        if (signals[s] == SIGTERM)
            cr_assert_str_eq(json_query("job/attempt/run.json", "r['error']"),
                             "interrupted by SIGTERM");
    }
}

Test(nightly, the_script_of_a_checkout_starts_it)
{
    add_dump("20240501", STAR(1));
    ASSERT_NIGHT(run_command("'" SOURCE_DIR "/tools/nightly/prgraph-nightly.sh' testwiki job"), 0,
                 "published", "");
}

/* It only reads the files. The program is put where it can find one. */
Test(nightly, systemd_accepts_the_units)
{
    if (run_command("command -v systemd-analyze").status != 0)
        cr_skip_test("systemd is not installed");
    command_result result = run_command(
        "for kind in service timer; do"
        " sed 's|^ExecStart=|ExecStart=" PROGRAM_DIR "/|'"
        " " SOURCE_DIR "/tools/nightly/prgraph-nightly@.$kind > prgraph-nightly@enwiki.$kind; done;"
        "systemd-analyze verify ./prgraph-nightly@enwiki.{service,timer}");
    ASSERT_EXITS(result, 0, "");
    cr_assert_null(strstr(result.err, "prgraph-nightly"), "%s", result.err);
}
