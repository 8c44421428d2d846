/* What the report says of each pass, and of a run that ends between its first and its last. */
#include "base/io/file.h"
#include "cli/fixtures.h"
#include "store/graph.h"

#include <signal.h>
#include <unistd.h>

SCRATCH_SUITE(passes);

#define RANK "prgraph-run g.prg --checkpoint state --checkpoint-every 0 --report r.json"
#define UNBROKEN "json.load(open('unbroken.json'))"

static void assert_report(const char *expression, const char *expected)
{
    const char *found = json_query("r.json", expression);
    cr_assert_str_eq(found, expected, "%s is %s", expression, found);
    cr_assert_str_eq(run_ok("grep -c '\"passes\"' r.json"), "1\n");
}

/* Links that reach only a little way make for many passes. */
static void make_slow_graph(const char *options)
{
    run_ok("seq 20000 | awk '{print $1, $1 + 1, 3; print $1, int($1 * 0.9), 7}' |"
           " prgraph-convert - -o g.prg --format edges %s",
           options);
}

Test(passes, each_has_a_bound_even_if_a_step_takes_two)
{
    make_slow_graph("--weighted");
    run_ok("prgraph-run g.prg --tolerance 1e-12 --report r.json");
    assert_report("len(r['pass_bounds']) - r['passes'], r['pass_bounds'][-1] == r['error_bound']",
                  "0 True");
    /* The first step is the largest, so it has a fine pass. Before any step the scores are the
     * jumps alone, which leave out a share of the rank equal to the damping. */
    assert_report("round(r['pass_bounds'][0], 6)", "0.85");
}

Test(passes, those_before_a_failure_are_reported)
{
    make_slow_graph("");
    run_ok("prgraph-run g.prg --report unbroken.json");
    /* The report is within this limit on a file's size, and the checkpoint is not. */
    ASSERT_EXITS(run_command("ulimit -f 64; " RANK), 1, "too large");
    assert_report("r['passes'], r['converged'], r['resumed_from_pass'],"
                  "[r['error_bound']] == r['pass_bounds'] == " UNBROKEN "['pass_bounds'][:1]",
                  "1 False 0 True");
}

Test(passes, those_of_a_checkpoint_count_even_if_no_more_are_finished)
{
    make_slow_graph("");
    run_ok("prgraph-run g.prg --max-passes 9 --report unbroken.json; test $? = 4");
    ASSERT_EXITS(run_command(RANK " --max-passes 9 -o /dev/full"), 1, "No space left");
    assert_report("r['passes'], r['converged']", "9 False");

    prg_job *job = test_job(32, 1);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    size_t bytes;
    char *file = read_file("g.prg", &bytes);
    file[graph->sections[PRG_SECTION_EDGES].offset + 100] ^= 1;
    prg_graph_close(graph);
    end_job(job);
    write_bytes("g.prg", file, bytes);

    ASSERT_EXITS(run_command(RANK " --max-passes 9 --html p.html"), 3, "resuming after pass 8");
    ASSERT_CONTAINS(read_file("p.html", NULL), "<dt>Passes</dt><dd>8</dd>");
    ASSERT_CONTAINS(read_file("p.html", NULL), "<dt>Error bound</dt>");
    assert_report("r['passes'], r['converged'], r['resumed_from_pass'], r['pass_bounds'],"
                  "r['error_bound'] == " UNBROKEN "['pass_bounds'][7]",
                  "8 False 8 [] True");
}

Test(passes, those_before_a_signal_are_reported)
{
    make_slow_graph("");
    running_command running = start_command("exec " RANK " --iterations 1000000000");
    while (!prg_path_exists("state/prgraph.checkpoint"))
        usleep(1000);
    cr_assert_eq(kill(running.pid, SIGTERM), 0);
    cr_assert_eq(finish_command(running).signal, SIGTERM);
    run_ok("prgraph-run g.prg --report unbroken.json --iterations %s",
           json_query("r.json", "r['passes']"));
    assert_report("r['converged'], r['error_bound'] == " UNBROKEN "['error_bound']", "False True");
}
