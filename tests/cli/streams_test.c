/* Pipes, closed streams and signals. */
#include "cli/fixtures.h"
#include "support/graphs.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

SCRATCH_SUITE(streams);

/* Its ranks and edges are more than a pipe holds. */
static void make_wide_graph(void)
{
    write_random_edges("in.txt", "node", 40000, 40000);
    run_ok("prgraph-convert in.txt -o g.prg");
}

Test(streams, a_pipe_gives_the_same_graph_as_a_file)
{
    make_wide_graph();
    run_ok("gzip -1 < in.txt | prgraph-convert - -o piped.prg");
    cr_assert(graphs_equal("g.prg", "piped.prg"));
    run_ok("prgraph-convert <(head -99 in.txt) <(tail -n +100 in.txt) -o - | cmp piped.prg -");
}

Test(streams, a_reader_that_leaves_early_costs_nothing)
{
    make_wide_graph();
    const char *const commands[] = {"prgraph-run g.prg -o -", "prgraph-info g.prg --edges",
                                    "prgraph-run g.prg --top 30000 -o all --report r.json"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        command_result result = run_command("%s -q | head -1", commands[c]);
        ASSERT_EXITS(result, 0, "");
        cr_assert_str_empty(result.err);
        cr_assert_eq(count_lines(result.out), 1);
    }
    cr_assert_eq(count_lines(read_file("all", NULL)), 40000);
    cr_assert_str_eq(json_query("r.json", "r['exit_status']"), "0");
}

Test(streams, a_reader_that_has_left_excuses_no_other_failure)
{
    write_random_edges("in.txt", "", 400000, 900000);
    run_ok("prgraph-convert in.txt -o g.prg");
    command_result result =
        run_command("mkfifo pipe; : < pipe & exec > pipe; wait; ulimit -f 1;"
                    "prgraph-info g.prg --edges --memory 20M --threads 1 --temp-dir .");
    ASSERT_EXITS(result, 1, "File too large");
}

Test(streams, a_reader_that_has_left_already_is_no_error_either)
{
    make_pair();
    const char *const commands[] = {"prgraph-run --help",
                                    "prgraph-convert --version",
                                    "prgraph-info g.prg",
                                    "prgraph-info g.prg --json",
                                    "prgraph-run g.prg --show a --report - ",
                                    "prgraph-run g.prg --html -"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        command_result result = run_command("exec > >(true); wait $!; %s -q", commands[c]);
        cr_assert(result.status == 0 && !result.err[0], "%s: %s", commands[c], result.err);
    }
}

Test(streams, a_named_output_that_is_not_read_to_the_end_is_an_error)
{
    make_wide_graph();
    assert_refused("prgraph-run -q g.prg -o >(true)", 1, "Broken pipe");
}

Test(streams, closed_streams_spoil_no_file)
{
    make_pair();
    assert_refused("prgraph-run -q g.prg >&-", 1, "cannot write standard output");
    assert_refused("prgraph-convert - -o old <&-", 1, "cannot read standard input");
    run_ok("prgraph-convert in.txt --header no -o again.prg 2>&- >&- && cmp g.prg again.prg");
}

static void assert_ends_by(running_command running, int number, const char *name)
{
    usleep(100000); /* to catch it in the midst of waiting or working, though any moment must do */
    cr_assert_eq(kill(running.pid, number), 0);
    command_result result = finish_command(running);
    cr_assert_eq(result.signal, number, "status %d: %s", result.status, result.err);
    cr_assert_str_eq(json_query("r.json", "r['exit_status'], r['error']"),
                     test_format("%d interrupted by %s", 128 + number, name));
    cr_assert_str_eq(read_file("old", NULL), "yesterday's");
}

/* Opening the pipe waits for the program, which by then catches signals. */
Test(streams, a_signal_ends_a_conversion_that_waits_for_input)
{
    write_text("old", "yesterday's");
    cr_assert_eq(mkfifo("pipe", 0600), 0);
    running_command running = start_command("exec prgraph-convert pipe -o old --report r.json");
    int pipe_fd = open("pipe", O_WRONLY | O_CLOEXEC);
    assert_ends_by(running, SIGINT, "SIGINT");
    close(pipe_fd);
    cr_assert_str_eq(list_directory("."), "old pipe r.json");
}

Test(streams, a_signal_ends_a_ranking)
{
    make_pair();
    write_text("old", "yesterday's");
    cr_assert_eq(mkfifo("pipe", 0600), 0);
    running_command running = start_command(
        "exec prgraph-run g.prg --personalize pipe --iterations 4000000000 -o old --report r.json");
    write_text("pipe", "a\n");
    assert_ends_by(running, SIGTERM, "SIGTERM");
    cr_assert_str_eq(list_directory("."), "g.prg in.txt old pipe r.json");
}
