/* prgraph-nightly, against a server that misbehaves. */
#include "nightly/rig.h"

#define IMPATIENT "PRGRAPH_RETRY_SECONDS=0.3"
#define PART "job/dump/testwiki-20240601-pagelinks.sql.gz.part"

static void enter_with_new_dump(void)
{
    enter_mirror();
    add_dump("20240501", STAR(1));
    run_ok("prgraph-nightly testwiki job && cp -a job yesterday");
    add_dump("20240601", STAR(2));
}

TestSuite(download, .init = enter_with_new_dump, .fini = leave_mirror);

static void start_again(const char *faults)
{
    run_ok("rm -r job; cp -a yesterday job");
    set_faults(faults);
}

static void assert_gets_through(const char *prefix, const char *message_part)
{
    ASSERT_NIGHT(nightly(prefix, ""), 0, "published", message_part);
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_null(strstr(list_directory("job/dump"), ".part"));
}

static void assert_fails(const char *prefix, const char *message_part)
{
    ASSERT_NIGHT(nightly(prefix, ""), 1, "failed", message_part);
    ASSERT_PUBLISHED("20240501 P1");
}

Test(download, names_the_program_and_the_contact_in_every_request)
{
    const char *agents = "cut -d ' ' -f 3- requests | sed -E 's|curl/[0-9.]+$|curl/N|' | sort -u";
    cr_assert_str_eq(run_ok("%s", agents), "prgraph-nightly/" PRG_VERSION " curl/N\n");
    set_faults("*.gz 9 redirect");
    assert_gets_through("PRGRAPH_CONTACT=ranks@example.org", "");
    cr_assert_str_eq(run_ok("%s", agents),
                     "prgraph-nightly/" PRG_VERSION " (ranks@example.org) curl/N\n");
}

/* No protocol has that name, so there is no request, nor even a lookup. */
Test(download, asks_for_a_contact_only_for_wikimedia)
{
    const char *asks = "sum('PRGRAPH_CONTACT' in w for w in r['warnings'])";
    assert_fails("PRGRAPH_MIRROR=none://dumps.wikimedia.org", "none");
    cr_assert_str_eq(STATUS(asks), "1");
    assert_fails("PRGRAPH_MIRROR=none://dumps.wikimedia.org PRGRAPH_CONTACT=a@example.org", "none");
    cr_assert_str_eq(STATUS(asks), "0");
    assert_fails("PRGRAPH_MIRROR=none://notwikimedia.org", "none");
    cr_assert_str_eq(STATUS(asks), "0");
}

Test(download, resumes_within_the_run_after_a_broken_connection)
{
    const char *const ways[] = {"close", "reset", "unsized"};
    for (size_t w = 0; w < PRG_COUNT_OF(ways); w++) {
        start_again(test_format("*pagelinks* 2 %s 50", ways[w]));
        assert_gets_through("", "");
        const char *ranges = requested_ranges("pagelinks");
        /* A reset may overtake the bytes before it. */
        if (strcmp(ways[w], "reset") != 0)
            cr_assert_str_eq(ranges, "- bytes=50- bytes=100-", "%s: %s", ways[w], ranges);
    }
    start_again("*pagelinks* 1 stall 50");
    assert_gets_through("PRGRAPH_RETRY_SECONDS=6", "the connection stalled; trying again in ");
    cr_assert_str_eq(requested_ranges("pagelinks"), "- bytes=50-");
}

Test(download, goes_on_as_long_as_there_is_progress)
{
    set_faults("*pagelinks* 999 close 2");
    assert_gets_through("PRGRAPH_RETRY_SECONDS=3", "");
}

Test(download, tries_again_after_errors_that_pass)
{
    set_faults("/testwiki/ 1 status 503\n/testwiki/ 1 close 60\n/testwiki/ 1 unsized 80\n"
               "*sums.txt 1 status 500\n*sums.txt 1 reset 70\n*-page.* 1 status 408\n"
               "*pagelinks* 1 close 50\n*pagelinks* 1 status 502");
    assert_gets_through("", "the response is cut short");
    cr_assert_str_eq(requested_ranges("pagelinks"), "- bytes=50- bytes=50-");
}

Test(download, a_list_that_declares_no_length_is_not_taken_cut)
{
    /* The second cut is at the end of a line. */
    const char *const faults[] = {"*0601-sha1sums.txt 1 unsized 100\n* 999 unsized 99999",
                                  "*0601-sha1sums.txt 1 unsized 78", "*/ 999 chunked"};
    for (size_t f = 0; f < PRG_COUNT_OF(faults); f++) {
        start_again(faults[f]);
        assert_gets_through("", "");
    }
}

Test(download, does_not_believe_a_404_to_a_head_request_alone)
{
    assert_gets_through("touch no-head;", "");
}

Test(download, a_page_of_trouble_does_not_cost_the_part)
{
    set_faults("*pagelinks* 1 close 50\n*pagelinks* 2 page");
    assert_gets_through("", "");
    cr_assert_str_eq(requested_ranges("pagelinks"), "- bytes=50- bytes=50- bytes=50-");
}

Test(download, newer_dumps_that_are_bad_or_unfinished_do_not_cost_the_part)
{
    add_dump("20240620", ((star){20, 2, 1}));
    add_dump("20240701", STAR(3));
    run_ok("rm mirror/*/20240701/*linktarget*");
    set_faults("*0601-pagelinks* 1 close 50\n*0601-pagelinks* 999 status 503");
    ASSERT_NIGHT(nightly(IMPATIENT, ""), 3, "refused", "HTTP status 503");
    set_faults("");
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "20240620 is refused");
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_str_eq(requested_ranges("06[0-9]*-.*gz"), "bytes=50- - -"); /* and two more tables */
}

Test(download, waits_as_long_as_the_server_asks)
{
    set_faults("*pagelinks* 1 busy 1");
    assert_gets_through("", "HTTP status 429; trying again in 1.0");
    start_again("*pagelinks* 1 status 429 3600");
    assert_fails("", "which is past the 15");
    cr_assert_str_eq(requested_ranges("pagelinks"), "-");
}

Test(download, backs_off)
{
    set_faults("*sums.txt 999 status 503");
    assert_fails("PRGRAPH_RETRY_SECONDS=1", "no progress");
    /* Pauses that double from a hundredth of the time use it up within seven. */
    cr_assert_leq(strlen(requested_ranges("sums")), strlen("- - - - - - - -"));
}

Test(download, no_trouble_passes_for_a_dump_that_is_not_complete)
{
    const char *const targets[] = {"/testwiki/", "*20240601-sha1sums.txt", "*20240601-pagelinks*"};
    const char *const faults[][2] = {{"status 403", "HTTP status 403"},
                                     {"status 410", "HTTP status 410"},
                                     {"status 429", "HTTP status 429, and no progress"},
                                     {"status 503", "HTTP status 503, and no progress"},
                                     {"status 204", "HTTP status 204"},
                                     {"close 0", "no progress"},
                                     {"page", ""}};
    for (size_t t = 0; t < PRG_COUNT_OF(targets); t++) {
        for (size_t f = 0; f < PRG_COUNT_OF(faults); f++) {
            set_faults(test_format("%s 999 %s", targets[t], faults[f][0]));
            assert_fails("PRGRAPH_RETRY_SECONDS=0.05", faults[f][1]);
        }
    }
    set_faults("*pagelinks* 999 stall 0");
    assert_fails(IMPATIENT, "the connection stalled, and no progress");
    set_faults("*pagelinks*  999 redirect");
    assert_fails(IMPATIENT, "redirects");
    set_faults("");
    assert_gets_through("", "");
}

Test(download, a_failure_to_look_at_pagelinks_is_no_missing_linktarget)
{
    run_ok("sed -i /linktarget/d mirror/*/20240601/*sums.txt");
    set_faults("*20240601-pagelinks* 999 status 403");
    assert_fails("", "HTTP status 403");
}

Test(download, keeps_a_part_for_the_next_run)
{
    set_faults("*pagelinks* 1 close 50\n*pagelinks* 999 status 503");
    assert_fails(IMPATIENT, "HTTP status 503");
    set_faults("");
    assert_gets_through("", "resuming testwiki-20240601-pagelinks.sql.gz");
    cr_assert_str_eq(requested_ranges("pagelinks"), "bytes=50-");
}

Test(download, recovers_from_any_part)
{
    const char *whole = "mirror/*/20240601/*pagelinks*";
    const char *const parts[][2] = {{"head -c 9999 /dev/zero", "bytes=9999- -"},
                                    {test_format("tr -c x x < %s", whole), NULL},
                                    {"echo junk", NULL},
                                    {test_format("cat %s", whole), NULL},
                                    {"true", "-"}};
    for (size_t p = 0; p < PRG_COUNT_OF(parts); p++) {
        for (int local = 0; local < 2; local++) {
            start_again("");
            run_ok("%s > " PART "; echo junk > job/dump/testwiki-20240601-page.sql.gz",
                   parts[p][0]);
            assert_gets_through(local ? "PRGRAPH_MIRROR=mirror" : "", "");
            if (parts[p][1] && !local)
                cr_assert_str_eq(requested_ranges("pagelinks"), parts[p][1]);
        }
    }
}

Test(download, copes_with_a_server_that_cannot_resume)
{
    set_faults("*pagelinks* 999 whole 50");
    assert_fails(IMPATIENT, "no progress");
    set_faults("*pagelinks* 999 whole");
    assert_gets_through("", "");
    cr_assert_str_eq(requested_ranges("pagelinks"), "bytes=50- -");
}

Test(download, a_file_without_its_checksum_is_not_used_or_kept)
{
    set_faults("*pagelinks* 999 corrupt");
    assert_fails("", "pagelinks.sql.gz does not have its published checksum");
    cr_assert_null(strstr(list_directory("job/dump"), "pagelinks"));
    set_faults("");
    assert_gets_through("", "");
}

Test(download, a_file_that_cannot_be_written_is_a_failure_at_once)
{
    run_ok("ln -s /dev/full " PART);
    assert_fails("", "cannot write dump/testwiki-20240601-pagelinks.sql.gz.part: No space left");
}

Test(download, a_password_stays_out_of_messages)
{
    set_faults("* 999 status 401");
    command_result result = nightly("PRGRAPH_MIRROR=${PRGRAPH_MIRROR/\\/\\//\\/\\/me:secret@}", "");
    ASSERT_NIGHT(result, 1, "failed", "HTTP status 401");
    cr_assert_null(strstr(result.err, "secret"));
}

Test(download, trusts_only_a_known_certificate)
{
    run_ok("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mirror"
           " -addext subjectAltName=IP:127.0.0.1 -keyout key -out certificate;"
           "cat key certificate > both");
    serve_with_certificate("both");
    assert_fails("", "certificate");
    assert_gets_through("CURL_CA_BUNDLE=$PWD/certificate", "");
}
