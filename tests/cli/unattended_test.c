/* What befalls a job on a shared machine: kills, rivals, new graphs and limits that nobody named.
 * PRGRAPH_TEST_SEEDS sets the number of kills. */
#include "base/clock.h"
#include "base/io/machine.h"
#include "cli/fixtures.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define OLD "yesterday's"
#define RANK "prgraph-run g.prg --checkpoint state --checkpoint-every 0"

SCRATCH_SUITE(unattended);

/* Links that reach only a little way make for many passes. */
static void make_slow_graph(unsigned nodes)
{
    run_ok("seq %u | awk '{print $1, $1 + 1; print $1, int($1 * 0.9)}' > in.txt &&"
           " prgraph-convert in.txt -o g.prg",
           nodes);
}

/* The command writes `out`. Returns how many of the runs after a kill resumed from a checkpoint. */
static uint64_t sweep_kills(const char *command, uint64_t kills)
{
    double began = prg_seconds();
    run_ok("exec %s", command);
    double seconds = prg_seconds() - began;
    run_ok("cp out expected");
    const char *listing = list_directory(".");

    uint64_t random = 6;
    uint64_t old = 0;
    uint64_t resumed = 0;
    uint64_t missed = 0;
    for (uint64_t hits = 0; hits < kills;) {
        write_text("out", OLD);
        double delay = 1e-6 * (double)random_below(&random, (uint64_t)(1e6 * seconds) + 1);
        command_result result = signal_command(test_format("exec %s", command), delay, SIGKILL);
        if (result.signal != SIGKILL) {
            ASSERT_EXITS(result, 0, "");
            missed++;
            seconds *= 0.97; /* the first run may have been slow */
            continue;
        }
        hits++;
        bool is_old = strcmp(read_file("out", NULL), OLD) == 0;
        cr_assert(is_old || files_equal("out", "expected"), "torn by kill %zu", (size_t)hits);
        old += is_old;

        result = run_command("exec %s", command);
        cr_assert(result.status == 0 && !strstr(result.err, "aside"), "%s", result.err);
        resumed += strstr(result.err, "resuming after pass") != NULL;
        cr_assert(files_equal("out", "expected"), "another result after kill %zu", (size_t)hits);
        cr_assert_str_eq(list_directory("."), listing);
    }
    cr_log_info("%zu kills: %zu left the old output, %zu were resumed; %zu more came too late",
                (size_t)kills, (size_t)old, (size_t)resumed, (size_t)missed);
    return resumed;
}

Test(unattended, a_killed_ranking_leaves_old_or_new_and_resumes_to_the_same_bytes)
{
    make_slow_graph(20000);
    uint64_t kills = seed_count(6);
    uint64_t resumed = sweep_kills(RANK " -o out", kills);
    cr_assert(resumed > 0 || kills < 50, "no kill came between two passes");
    cr_assert_str_empty(list_directory("state"));
}

Test(unattended, a_killed_conversion_leaves_old_or_new)
{
    write_random_edges("in.txt", "name_", 40000, 80000);
    sweep_kills("prgraph-convert in.txt -o out --memory 20M", seed_count(6));
}

Test(unattended, a_failure_to_write_the_ranks_keeps_the_checkpoint)
{
    make_slow_graph(500);
    run_ok("prgraph-run g.prg -o expected --report unbroken.json");
    ASSERT_EXITS(run_command(RANK " -o /dev/full"), 1, "No space left");
    ASSERT_EXITS(run_command(RANK " -o out --report r.json --html p.html"), 0, "resuming");
    cr_assert(files_equal("out", "expected"));
    cr_assert_str_eq(json_query("r.json", "r['resumed_from_pass'] > 0, r['pass_bounds'] =="
                                          " json.load(open('unbroken.json'))['pass_bounds']"
                                          "[r['resumed_from_pass']:]"),
                     "True True");
    ASSERT_CONTAINS(read_file("p.html", NULL), "resumed from a checkpoint");
}

/* A run that has opened its graph, and waits on a pipe for its seed. */
typedef struct {
    running_command running;
    int pipe_fd;
} held_run;

static held_run hold(const char *command, const char *pipe)
{
    cr_assert_eq(mkfifo(pipe, 0600), 0);
    held_run held = {start_command(test_format("exec %s --personalize %s", command, pipe)),
                     open(pipe, O_WRONLY | O_CLOEXEC)};
    cr_assert(held.pipe_fd >= 0 && unlink(pipe) == 0);
    return held;
}

static void release(held_run held, const char *seed)
{
    cr_assert(write(held.pipe_fd, seed, strlen(seed)) > 0 && close(held.pipe_fd) == 0);
}

Test(unattended, a_run_keeps_the_graph_that_it_opened)
{
    make_slow_graph(500);
    const char *expected = run_ok("prgraph-run g.prg --seed 7 -o -");
    held_run held = hold("prgraph-run g.prg -o - --drop-cache", "pipe");
    run_ok("echo 7 8 | prgraph-convert - -o g.prg");
    release(held, "7\n");
    command_result result = finish_command(held.running);
    ASSERT_EXITS(result, 0, "502 nodes");
    cr_assert_str_eq(result.out, expected);
}

Test(unattended, two_jobs_on_one_output_and_checkpoint_spoil_nothing)
{
    make_slow_graph(5000);
    const char *const seeds[] = {"7", "4000"};
    const char *expected[2];
    for (size_t j = 0; j < 2; j++)
        expected[j] = run_ok("prgraph-run g.prg --seed %s -o %zu.tsv", seeds[j], j);

    /* The two have the same problem, and then different ones. */
    for (size_t other = 0; other < 2; other++) {
        held_run jobs[] = {hold(RANK " -o out", "pipe"), hold(RANK " -o out", "other-pipe")};
        release(jobs[0], seeds[0]);
        usleep(10000); /* so that the second is likely to meet the first one's checkpoint */
        release(jobs[1], seeds[other]);
        for (size_t j = 0; j < 2; j++) {
            command_result result = finish_command(jobs[j].running);
            ASSERT_EXITS(result, 0, "");
            cr_assert_str_eq(result.out, expected[j * other]);
        }
        cr_assert(files_equal("out", "0.tsv") || files_equal("out", test_format("%zu.tsv", other)));
        cr_assert_str_eq(list_directory("."), "0.tsv 1.tsv g.prg in.txt out state");
    }
}

Test(unattended, an_address_space_limit_is_honoured_without_being_told)
{
    skip_if_sanitized();
    /* With no limit, each step takes more than the 48 MiB. */
    write_random_edges("in.txt", "a_rather_long_name_", 700000, 700000);
    run_ok("ulimit -v 49152; prgraph-convert in.txt -o g.prg --threads 4 &&"
           " prgraph-run g.prg --iterations 2 -o out --threads 4 --html p.html --report r.json");
    cr_assert_str_eq(json_query("r.json", "r['memory_bytes'] >> 20"), "24");
    run_ok("prgraph-run g.prg --iterations 2 -o - | cmp - out");
    ASSERT_EXITS(run_command("ulimit -v 49152; prgraph-run g.prg -o out --memory 1G"), 1, "memory");
}

/* Left to itself, malloc reserves 64 MiB of addresses for each thread. */
Test(unattended, many_threads_fit_an_address_space_limit)
{
    skip_if_sanitized();
    write_random_edges("in.txt", "a_rather_long_name_", 700000, 700000);
    run_ok("ulimit -v 225000; prgraph-convert in.txt -o g.prg --threads 8 &&"
           " prgraph-run g.prg --iterations 2 -o out --threads 8");
}
