/* prgraph-run-mpi under a real mpirun. Teams are tested in depth, without MPI, in rank/team_test.c.
 */
#include "cli/fixtures.h"
#include "support/model.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

SCRATCH_SUITE(mpi);

/* Makes g.prg with a few columns. */
static model_graph make_sample(void)
{
    require_mpi();
    model_graph graph = sample_graph(NAMES_DENSE);
    prg_convert_options options = {.size = sizeof options};
    write_edge_list(&graph, false, "edges.tsv");
    prg_job *job = test_job(32, 1);
    job->tuning.column_bits = 4;
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg", NULL, NULL, &err));
    end_job(job);
    return apply_options(&graph, &options);
}

Test(mpi, any_number_of_processes_gives_the_bytes_of_one)
{
    model_graph graph = make_sample();
    run_ok("prgraph-info --json g.prg > info.json");
    cr_assert_str_eq(json_query("info.json", "1 < r['columns'] < 5"), "True");
    const char *best = run_ok("prgraph-run g.prg -o alone.tsv --top 5");
    for (const int *count = (int[]){1, 2, 3, 5, 0}; *count; count++) {
        cr_assert_str_eq(run_ok(MPIRUN "-n %d prgraph-run-mpi g.prg -o ranks.tsv --top 5 "
                                       "--report report.json | tr -d '\\r'",
                                *count),
                         best);
        cr_assert(files_equal("alone.tsv", "ranks.tsv") && unlink("ranks.tsv") == 0);
        cr_assert_str_eq(json_query("report.json", "r['processes'], r['exchanged_bytes'] > 0"),
                         test_format("%d %s", *count, *count > 1 ? "True" : "False"));
    }

    const long double *expected = model_ranks(&graph, (model_problem){.damping = 0.85});
    const char *ranks = read_file("alone.tsv", NULL);
    long double error = 0;
    for (uint32_t node = 0; node < graph.nodes; node++)
        error += fabsl(printed_score(ranks, graph.names[node]) - expected[node]);
    cr_assert_leq(error, strtod(json_query("report.json", "r['error_bound']"), NULL));
}

Test(mpi, full_columns_travel_over_tcp_within_the_budget)
{
    require_mpi();
    write_random_edges("edges.tsv", "", 400000, 1200000);
    const char *options = "--seed 7 --sinks uniform --start start.tsv --memory 56M --plan columns";
    run_ok("echo 7 8 >> edges.tsv; prgraph-convert edges.tsv -o g.prg && "
           "prgraph-run g.prg --top 1000 > start.tsv && prgraph-run g.prg %s -o alone.tsv",
           options);
    run_ok(MPIRUN_TCP "-n 3 prgraph-run-mpi g.prg %s -o ranks.tsv --report r.json --html r.html",
           options);
    cr_assert(files_equal("alone.tsv", "ranks.tsv"));
    cr_assert_str_eq(json_query("r.json", "0 < r['mpi_bytes'], r['peak_rss_bytes'] <= 56 << 20"),
                     "True True");
    ASSERT_CONTAINS(read_file("r.html", NULL), "</html>");
}

static void assert_one_message(const char *arguments, int status, const char *message)
{
    write_text("old", "old");
    command_result result = run_command(MPIRUN "%s", arguments);
    ASSERT_EXITS(result, status, message);
    cr_assert_eq(count_lines(result.err), 1, "%s", result.err);
    cr_assert_str_eq(read_file("old", NULL), "old");
}

#define RUN "prgraph-run-mpi -q -o old --report r.json "

Test(mpi, a_failure_in_any_process_ends_all_with_one_message)
{
    make_sample();
    run_ok("echo a b | prgraph-convert - -o other.prg");
    assert_one_message("-n 2 " RUN "g.prg : -n 1 " RUN "other.prg", 3,
                       ": other.prg is not the graph file that process 0 has");
    ASSERT_CONTAINS(json_query("r.json", "r['exit_status'], r['error']"), "3 process 2 on ");
    assert_one_message("-n 1 " RUN "g.prg : -n 1 " RUN "g.prg --damping 0.5", 2,
                       "options, seeds or start are not those of process 0");
    assert_one_message("-n 2 " RUN "g.prg --tolerence 1", 2, "--tolerance");
    assert_one_message("-n 2 " RUN "g.prg --memory 20M", 1, "the least that will do is --memory");

    /* Only the last process reads the last column, whose degrees end the edges. */
    run_ok("cp g.prg bad.prg; at=$(/usr/bin/python3 -c \"import struct; d = open('g.prg', "
           "'rb').read();"
           "print(sum(struct.unpack_from('<QQ', d, d.rindex(b'EDGE') + 8)) - 9)\");"
           "printf '\\x77' | dd of=bad.prg bs=1 seek=$at conv=notrunc");
    assert_one_message("-n 2 " RUN "bad.prg", 3, "process 1 on ");
}

Test(mpi, a_process_that_finishes_before_the_others_is_an_error)
{
    make_sample();
    ASSERT_EXITS(run_command(MPIRUN "-n 1 prgraph-run-mpi g.prg : "
                                    "-n 1 prgraph-run-mpi g.prg --html p.html"),
                 2, "process 1 is out of step");
}

Test(mpi, a_killed_process_ends_all_and_a_rerun_resumes)
{
    make_sample();
    const char *command = "prgraph-run-mpi g.prg -q --iterations 3000 -o ranks.tsv "
                          "--checkpoint saved --report r.json";
    run_ok("prgraph-run g.prg --iterations 3000 -o alone.tsv; echo old > ranks.tsv");
    running_command running = start_command(test_format(
        MPIRUN "-n 3 sh -c 'echo $$ > pid.$OMPI_COMM_WORLD_RANK; exec %s --checkpoint-every 0'",
        command));
    for (int tries = 0; access("saved/prgraph.checkpoint.1", F_OK) != 0; tries++) {
        cr_assert_lt(tries, 100000);
        usleep(1000);
    }
    cr_assert_eq(kill((pid_t)strtol(read_file("pid.1", NULL), NULL, 10), SIGKILL), 0);
    cr_assert_neq(finish_command(running).status, 0);
    cr_assert_str_eq(read_file("ranks.tsv", NULL), "old\n");

    run_ok(MPIRUN "-n 3 %s", command);
    cr_assert(files_equal("alone.tsv", "ranks.tsv"));
    cr_assert_str_eq(json_query("r.json", "r['resumed_from_pass'] > 0, r['passes']"), "True 3000");
    cr_assert_str_eq(list_directory("saved"), "");
}
