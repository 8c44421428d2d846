/* prgraph-nightly, against a mirror that is a local directory. */
#include "input/wiki/dumps.h"
#include "support/programs.h"

#define NIGHTLY_DIR SOURCE_DIR "/tools/nightly"

SCRATCH_SUITE(nightly);

/* The one way to the script, so that no test meets its default mirror. */
static command_result nightly(const char *prefix, const char *options)
{
    return run_command("export PRGRAPH_MIRROR=file://$PWD/mirror; %s " NIGHTLY_DIR
                       "/prgraph-nightly.sh testwiki job %s",
                       prefix, options);
}

/* Pages A, B and C all link to the one with that id. */
static void add_dump(const char *date, int best)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0),(3,0,'C',0)");
    write_table("linktarget", TARGET_COLUMNS, "(1,0,'A'),(2,0,'B'),(3,0,'C')");
    write_table("pagelinks", LINK_BY_ID_COLUMNS,
                test_format("(1,0,%d),(2,0,%d),(3,0,%d)", best, best, best));
    write_table("redirect", REDIRECT_COLUMNS, "");
    run_ok("d=%s; to=mirror/testwiki/$d; mkdir -p $to; cp page.sql page_props.sql;"
           "for f in *.sql; do gzip < $f > $to/testwiki-$d-$f.gz; done;"
           "cd $to; sha1sum *.gz > testwiki-$d-sha1sums.txt",
           date);
}

static void assert_published(const char *date, const char *best)
{
    cr_assert_str_eq(run_ok("head -c 9 job/current/made-from; head -c 1 job/current/ranks.tsv"),
                     test_format("%s %s", date, best));
    cr_assert_str_eq(list_directory("job/current"),
                     "convert.json index.html made-from ranks.tsv run.json");
}

Test(nightly, follows_the_dumps_and_does_no_work_twice)
{
    add_dump("20240401", 3);
    add_dump("20240501", 1);
    ASSERT_EXITS(nightly("PRGRAPH_MEMORY=32M", ""), 0, "published the ranks of 20240501");
    assert_published("20240501", "A");
    cr_assert_str_eq(json_query("job/current/run.json", "r['memory_bytes'] >> 20"), "32");

    command_result again = nightly("", "");
    ASSERT_EXITS(again, 0, "nothing has changed");
    ASSERT_CONTAINS(again.err, "the ranks of 20240501 are up to date");
    cr_assert_null(strstr(again.err, "downloading"));
    ASSERT_EXITS(nightly("", "--damping 0.5"), 0, "published");

    add_dump("20240601", 2);
    write_text("mirror/testwiki/index.html",
               "<a href=\"../\">../</a>\n<a href=\"20240601/\">20240601/</a> 02-Jun-2024 09:28\n"
               "<a href=\"20240501/\">20240501/</a>\n<a href=\"latest/\">latest/</a>\n");
    ASSERT_EXITS(nightly("", ""), 0, "published");
    assert_published("20240601", "B");
    cr_assert_str_eq(json_query("job/current/run.json", "r['start_matched']"), "3");
    ASSERT_CONTAINS(read_file("job/current/index.html", NULL), "Biggest movers");
    cr_assert_str_eq(run_ok("ls job/results | cut -c -8; ls job/dump | cut -d - -f 2 | uniq"),
                     "20240501\n20240601\n20240601\n");

    ASSERT_EXITS(nightly("PRGRAPH_DATE=20240401", ""), 0, "published");
    assert_published("20240401", "C");
}

Test(nightly, waits_for_a_complete_dump_and_never_goes_back)
{
    ASSERT_EXITS(nightly("", ""), 1, "cannot list the dumps");
    add_dump("20240401", 3);
    add_dump("20240501", 1);
    add_dump("20240601", 2);
    run_ok("mkdir mirror/testwiki/20240701; sed -i /pagelinks/d mirror/*/20240601/*sums.txt");
    ASSERT_EXITS(nightly("", ""), 0, "the dump of 20240601 is not complete");
    assert_published("20240501", "A");

    run_ok("rm mirror/*/20240501/*sums.txt");
    ASSERT_EXITS(nightly("", ""), 1, "has no complete dump of 20240501 or later");
    assert_published("20240501", "A");
}

Test(nightly, resumes_downloads_and_replaces_bad_ones)
{
    add_dump("20240501", 1);
    /* The mirror's copy of `page` is spoilt where the part has it, so only resuming can succeed. */
    run_ok(
        "mkdir -p job/dump; f=testwiki-20240501; m=$PWD/mirror/testwiki/20240501/$f; cd job/dump;"
        "head -c 50 $m-page.sql.gz > $f-page.sql.gz.part;"
        "printf XXXX | dd of=$m-page.sql.gz conv=notrunc;"
        "echo junk > $f-pagelinks.sql.gz.part;"
        "head -c 9999 /dev/zero > $f-redirect.sql.gz.part;"
        "echo junk > $f-linktarget.sql.gz");
    ASSERT_EXITS(nightly("", ""), 0, "resuming testwiki-20240501-page.sql.gz");
    assert_published("20240501", "A");
    cr_assert_null(strstr(list_directory("job/dump"), ".part"));
}

Test(nightly, any_failure_leaves_the_last_result_published)
{
    add_dump("20240501", 1);
    ASSERT_EXITS(nightly("", ""), 0, "published");
    add_dump("20240601", 2);
    ASSERT_EXITS(nightly("", "--dumping 1"), 2, "--damping");
    ASSERT_EXITS(nightly("flock job/lock", ""), 1, "another run is at work");

    run_ok("truncate -s -9 mirror/*/20240601/*pagelinks*");
    ASSERT_EXITS(nightly("", ""), 1, "does not have its published checksum");
    run_ok("cd mirror/*/20240601; sha1sum *.gz > testwiki-20240601-sha1sums.txt");
    ASSERT_EXITS(nightly("", ""), 3, "pagelinks");
    cr_assert_str_eq(json_query("job/attempt/convert.json", "r['exit_status']"), "3");

    add_dump("20240601", 2);
    ASSERT_EXITS(nightly("", "--max-passes 1"), 4, "above the tolerance");
    ASSERT_CONTAINS(read_file("job/attempt/index.html", NULL), "Not converged");
    assert_published("20240501", "A");
    ASSERT_EXITS(nightly("", ""), 0, "published");
    assert_published("20240601", "B");
}

/* It only reads the files. The program is put where it can find one. */
Test(nightly, systemd_accepts_the_units)
{
    if (run_command("command -v systemd-analyze").status != 0)
        cr_skip_test("systemd is not installed");
    command_result result = run_command(
        "for kind in service timer; do"
        " sed 's|^ExecStart=prgraph-nightly |ExecStart=" NIGHTLY_DIR "/prgraph-nightly.sh |'"
        " " NIGHTLY_DIR "/prgraph-nightly@.$kind > prgraph-nightly@enwiki.$kind; done;"
        "systemd-analyze verify ./prgraph-nightly@enwiki.{service,timer}");
    ASSERT_EXITS(result, 0, "");
    cr_assert_null(strstr(result.err, "prgraph-nightly"), "%s", result.err);
}
