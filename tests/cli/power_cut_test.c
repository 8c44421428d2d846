/* A power cut at any moment leaves each result old or new, and after status 0 it is the new one. */
#include "cli/fixtures.h"
#include "support/power_cut.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

SCRATCH_SUITE(power_cut);

#define OLD "yesterday's"
#define SAVING " g.prg --iterations 4 --checkpoint disk/state --checkpoint-every 0"

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

/* Compares disk/out with `new`, and with `old` if there was an old file. */
static const char *check_output(void *context, power_cut cut)
{
    (void)context;
    if (exists("disk/out") && files_equal("disk/out", "new"))
        return NULL;
    bool is_old =
        exists("old") ? exists("disk/out") && files_equal("disk/out", "old") : !exists("disk/out");
    return !is_old        ? "the output is neither old nor new"
           : cut.finished ? "the output is still old"
                          : NULL;
}

static void assert_both_syncs_matter(const disk_history *history, power_cut_check *check,
                                     const char *without_file, const char *without_directory)
{
    const char *complaint = complaint_without(history, FILE_SYNCED, check, NULL);
    ASSERT_CONTAINS(complaint ? complaint : "none", without_file);
    complaint = complaint_without(history, DIRECTORY_SYNCED, check, NULL);
    ASSERT_CONTAINS(complaint ? complaint : "none", without_directory);
}

static void assert_output_survives(const char *command)
{
    disk_history *history = record_history("disk", command);
    ASSERT_EXITS(history->result, 0, "");
    for_each_power_cut(history, check_output, NULL);
    assert_both_syncs_matter(history, check_output, "neither old nor new", "still old");
}

Test(power_cut, a_graph_is_absent_or_whole_and_then_old_or_new)
{
    write_random_edges("in.txt", "name_", 500, 3000);
    run_ok("mkdir disk; prgraph-convert in.txt -o new");
    assert_output_survives("prgraph-convert in.txt -o disk/out --threads 2");
    run_ok("mv new old; echo a b >> in.txt; tr ' ' '\\t' < in.txt > more.txt;"
           " prgraph-convert more.txt -o new");
    assert_output_survives("prgraph-convert more.txt -o disk/out --threads 2");
}

/* The ranks are longer than the buffer that they are written through. */
Test(power_cut, ranks_behind_a_link_are_old_or_new)
{
    write_random_edges("in.txt", "name_", 12000, 24000);
    write_text("old", OLD);
    run_ok("prgraph-convert in.txt -o g.prg; prgraph-run g.prg -o new;"
           " mkdir -p disk/far; cp old disk/far/ranks; ln -s far/ranks disk/out");
    assert_output_survives("prgraph-run g.prg -o disk/out");
}

/* Without /proc a file cannot be nameless. */
Test(power_cut, so_are_ranks_written_under_a_hidden_name)
{
    const char *hide = "unshare --map-root-user --mount bash -c 'mount -t tmpfs none /proc";
    if (run_command("%s'", hide).status != 0)
        cr_skip_test("no mount namespace can be made here");
    make_pair();
    write_text("old", OLD);
    run_ok("prgraph-run g.prg -o new; mkdir disk; cp old disk/out");
    assert_output_survives(test_format("%s && prgraph-run g.prg -o disk/out'", hide));
}

Test(power_cut, so_are_ranks_in_a_directory_that_cannot_be_read)
{
    const char *unprivileged = "setpriv --bounding-set -dac_override,-dac_read_search";
    if (geteuid() != 0 || run_command("%s true", unprivileged).status != 0)
        cr_skip_test("only root can record a directory that the command cannot read");
    make_pair();
    run_ok("prgraph-run g.prg -o new; mkdir -m 300 disk");
    disk_history *history =
        record_history("disk", test_format("%s prgraph-run g.prg -o disk/out", unprivileged));
    ASSERT_EXITS(history->result, 0, "");
    for_each_power_cut(history, check_output, NULL);
}

static const char *ranker = "prgraph-run";

/* Ranks again from whatever is left. Returns a complaint, or sets *pass to where that resumed. */
static const char *resume(unsigned *pass)
{
    command_result result = run_command("%s" SAVING " -o disk/out", ranker);
    const char *phrase = "resuming after pass ";
    const char *found = strstr(result.err, phrase);
    *pass = found ? (unsigned)strtoul(found + strlen(phrase), NULL, 10) : 0;
    if (result.status != 0 || strstr(result.err, "afresh"))
        return result.err;
    if (!files_equal("disk/out", "new"))
        return "the next run gave other ranks";
    return list_directory("disk/state")[0] ? "the next run left files behind" : NULL;
}

static unsigned passes_resumed; /* a bit for each */

static const char *check_ranking(void *context, power_cut cut)
{
    const char *complaint = check_output(context, cut);
    if (complaint)
        return complaint;
    if (cut.finished && (!exists("disk/state") || list_directory("disk/state")[0]))
        return "the checkpoint's directory is not there and empty";
    unsigned pass;
    complaint = resume(&pass);
    passes_resumed |= 1U << pass;
    return complaint;
}

/* With a link from a to b, a's rank after a step is 1/2 less 0.85/2 of what it was. */
static void prepare_pair(void)
{
    make_pair();
    write_text("old", OLD);
    run_ok("prgraph-run g.prg --iterations 4 -o new; mkdir disk; cp old disk/out");
    double rank = 0.5;
    for (int step = 0; step < 4; step++)
        rank = 0.5 - 0.425 * rank;
    cr_assert_lt(fabs(printed_score(read_file("new", NULL), "a") - rank), 1e-9);
}

Test(power_cut, every_checkpoint_that_is_left_resumes_to_the_right_ranks)
{
    prepare_pair();
    disk_history *history = record_history("disk", "prgraph-run" SAVING " -o disk/out");
    ASSERT_EXITS(history->result, 0, "");
    for_each_power_cut(history, check_ranking, NULL);
    cr_assert_eq(passes_resumed, 0xF, "from the start, and after each pass but the last");
    assert_both_syncs_matter(history, check_ranking, "is damaged", "after the exit");
}

static const char *check_progress(void *context, power_cut cut)
{
    (void)context;
    unsigned pass = 3;
    const char *complaint = cut.finished ? resume(&pass) : NULL;
    return complaint || pass == 3 ? complaint : "the last checkpoint was lost";
}

/* The ranks go to a full device, so the checkpoint stays, and nothing else syncs `disk`. */
static disk_history *assert_progress_survives(void)
{
    prepare_pair();
    disk_history *history =
        record_history("disk", test_format("%s" SAVING " -o /dev/full", ranker));
    ASSERT_EXITS(history->result, 1, "No space left");
    for_each_power_cut(history, check_progress, NULL);
    return history;
}

Test(power_cut, a_saved_checkpoint_lasts_even_in_a_new_directory)
{
    assert_both_syncs_matter(assert_progress_survives(), check_progress, "is damaged", "was lost");
}

/* 0 if there is no such file. */
static uint64_t pass_in(const char *member, const char *suffix)
{
    enum { PASS_OFFSET = 32 }; /* docs/format.md */
    const char *path = test_format("disk/state/prgraph.checkpoint%s%s", member, suffix);
    size_t bytes = 0;
    const char *saved = exists(path) ? read_file(path, &bytes) : "";
    return bytes >= PASS_OFFSET + 8 ? prg_load64(saved + PASS_OFFSET) : 0;
}

/* Starting a team on every state would take long, so this checks what it needs: every member has,
 * under one of its two names, the newest pass that any has under its final name. */
static const char *check_team(void *context, power_cut cut)
{
    (void)context;
    static const char *const members[] = {"", ".1"};
    uint64_t newest = prg_max(pass_in(members[0], ""), pass_in(members[1], ""));
    for (size_t m = 0; m < 2; m++)
        if (pass_in(members[m], "") != newest && pass_in(members[m], ".next") != newest)
            return "a member lacks the newest pass";
    return cut.finished && newest != 3 ? "the last checkpoint was lost" : NULL;
}

Test(power_cut, a_team_always_has_one_pass_in_common)
{
    require_mpi();
    ranker = MPIRUN "-n 2 prgraph-run-mpi";
    for_each_power_cut(assert_progress_survives(), check_team, NULL);
}
