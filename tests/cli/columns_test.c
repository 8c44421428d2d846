/* The options that choose prgraph-run's rows and columns. tests/output/write/table_test.c checks
 * their values in depth. */
#include "cli/fixtures.h"

SCRATCH_SUITE(run_columns);

/* After one step at a damping of 1/2, the ranks of these are exact in binary. */
#define RUN "prgraph-run g.prg -q --damping 0.5 --iterations 1 "
#define A "0.12500000000000000"
#define B "0.37500000000000000"
#define C "0.25000000000000000"

static void make_labelled_graph(void)
{
    write_text("labels.tsv", "name\tlabel\t=year\n"
                             "a\t=cmd, \"x\"\t-5\n"
                             "b\tBee\t\n"
                             "c\tcaf\u00E9\t2001\n");
    make_graph("a b\nb c\nc d\nd b\n", "--labels labels.tsv");
}

Test(run_columns, labels_come_by_default_and_text_is_escaped_in_each_format)
{
    make_labelled_graph();
    cr_assert_str_eq(run_ok(RUN), "name\tscore\tlabel\nb\t" B "\tBee\nc\t" C "\tcaf\u00E9\nd\t" C
                                  "\t\na\t" A "\t=cmd, \"x\"\n");
    cr_assert_str_empty(run_ok(RUN "--top 0"));
    cr_assert_str_eq(run_ok(RUN "--top 1 --fields name,score"), "b\t" B "\n");
    cr_assert_str_eq(run_ok(RUN "--top 1 --fields score,name"), "score\tname\n" B "\tb\n");
    cr_assert_str_eq(run_ok(RUN "--top 1 --output-format rankmaniac"), "FinalRank:" B "\tb\n");

    const char *all = RUN "-o - --sort name --fields label,=year --output-format";
    cr_assert_str_eq(run_ok("%s csv", all),
                     "label,'=year\n\"'=cmd, \"\"x\"\"\",-5\nBee,\ncaf\u00E9,2001\n,\n");
    cr_assert_str_eq(run_ok("%s csv --raw-names", all),
                     "label,=year\n\"=cmd, \"\"x\"\"\",-5\nBee,\ncaf\u00E9,2001\n,\n");
    cr_assert_str_eq(run_ok("%s jsonl", all), "{\"label\": \"=cmd, \\\"x\\\"\", \"=year\": -5}\n"
                                              "{\"label\": \"Bee\", \"=year\": null}\n"
                                              "{\"label\": \"caf\u00E9\", \"=year\": 2001}\n"
                                              "{\"label\": null, \"=year\": null}\n");
    run_ok("%s json > r.json", all);
    cr_assert_str_eq(json_query("r.json", "[row['=year'] for row in r]"), "[-5, None, 2001, None]");
}

Test(run_columns, raw_names_are_quoted_only_for_a_tab_or_a_line_end)
{
    make_graph("from,to\n\"\"\"Hi\"\"\",\"#1 \"\n\"a\tb\",\"#1 \"\n", "--delimiter , --header yes");
    cr_assert_str_eq(run_ok(RUN "-o - --sort name --fields name --raw-names"),
                     "name\n\"Hi\"\n#1 \n\"a\\tb\"\n");
}

Test(run_columns, importance_runs_from_0_to_1_over_the_scores_above_0)
{
    make_graph("a b\nb c\nc d\nd a\nz a\n", "");
    /* Around the cycle each score is half the last, and z has none. */
    run_ok("prgraph-run g.prg --damping 0.5 --seed a --tolerance 1e-12 --fields importance "
           "--output-format json > r.json");
    cr_assert_str_eq(json_query("r.json", "[round(3 * row['importance'], 6) for row in r]"),
                     "[3.0, 2.0, 1.0, 0.0, 0.0]");
    cr_assert_str_eq(run_ok("prgraph-run g.prg --damping 0 --seed a --seed b --fields importance"),
                     "importance\n1.0000000000000000\n1.0000000000000000\n0.0000000000000000\n"
                     "0.0000000000000000\n0.0000000000000000\n");
}

Test(run_columns, only_limits_the_file_and_the_top_and_sort_orders_the_file_alone)
{
    make_labelled_graph();
    write_text("only.txt", "a\nd\nBee\nd\n");
    cr_assert_str_eq(run_ok(RUN "--only only.txt --fields name,place --sort name --top 2 -o r.gz"),
                     "name\tplace\nb\t1\nd\t3\n");
    cr_assert_str_eq(run_ok("gzip -dc r.gz"), "name\tplace\na\t4\nb\t1\nd\t3\n");
    ASSERT_EXITS(run_command("prgraph-run g.prg --sort name"), 0, "--sort is for -o");
    ASSERT_EXITS(run_command("prgraph-run g.prg -o r.jsonl.zst"), 0, "add --output-format jsonl ");
}

Test(run_columns, show_takes_an_alias_and_gives_the_name)
{
    make_labelled_graph();
    cr_assert_str_eq(run_ok(RUN "--show d --show Bee"),
                     "name\tscore\tlabel\tplace\nd\t" C "\t\t3\nb\t" B "\tBee\t1\n");
    cr_assert_str_eq(run_ok(RUN "--show Bee --fields in_degree,name --output-format csv"),
                     "in_degree,name\n2,b\n");
}

Test(run_columns, skipped_names_are_counted)
{
    make_labelled_graph();
    write_text("only.txt", "a\nx\ny\nz\n");
    write_text("seeds.txt", "a\nx\ny\n");
    command_result result =
        run_command("prgraph-run g.prg --unknown skip --only only.txt --personalize seeds.txt "
                    "--show w --show b --fields name -o r.tsv --report r.json");
    ASSERT_EXITS(result, 0, "skipped 1 of the names to show, which the graph lacks, such as \"w\"");
    cr_assert_str_eq(result.out, "name\nb\n");
    cr_assert_str_eq(read_file("r.tsv", NULL), "name\na\n");
    cr_assert_str_eq(json_query("r.json", "r['show_unknown'], r['personalize_unknown'], "
                                          "r['only_unknown'], r['only_matched']"),
                     "1 2 3 1");
    cr_assert_str_eq(run_ok("echo x | " RUN "--unknown skip --only - --output-format json"),
                     "[\n]\n");
    cr_assert_str_empty(run_ok(RUN "--unknown skip --show x --fields name,score"));
}

Test(run_columns, what_cannot_be_written_is_refused_before_the_ranking)
{
    make_labelled_graph();
    write_text("only.txt", "a\nx\n");
    const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"--fields name,rank", 2,
         "g.prg has no field \"rank\"; its fields are name, score, place, in_degree, out_degree, "
         "importance, label, =year"},
        {"--fields name,,score", 2, "--fields has an empty entry"},
        {"--fields label,name,label", 2, "\"label\" is asked for twice"},
        {"--fields name,score --output-format rankmaniac", 2,
         "rankmaniac has no columns to choose"},
        {"--only only.txt", 3, "only.txt: line 2"},
        {"--only absent", 1, "absent"},
        {"--only only.txt -o only.txt", 2, "both an input and an output"},
        {"--only - --start -", 2, "--start and --only both read standard input"},
        {"--only only.txt --show a", 2, "both choose what is printed"},
        {"--only only.txt --stop top", 2, "not of those in --only"},
        {"--unknown skip --seed x", 3, "\"x\""}};
    /* The ranking would refuse this tolerance, with another message. */
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        assert_refused(
            test_format("prgraph-run g.prg -q --tolerance 1e-300 %s", cases[i].arguments),
            cases[i].status, cases[i].message);
}

Test(run_columns, the_longest_names_and_values_fit_the_least_budget)
{
    run_ok(
        "python3 -c 'for i in range(150): print(i, i + 1)' > in.txt && python3 -c \""
        "import sys; w = sys.stdout.buffer.write; w(b'name\\tlabel\\n')\n"
        "for i in range(150): w(b'%%03d' %% i + b'\\1' * 16381 + b'\\t' + b'\\2' * 16384 + "
        "b'\\n')\n"
        "w(b'0\\tzero\\n')\" > labels.tsv && prgraph-convert in.txt --labels labels.tsv -o g.prg");
    const char *const files[][2] = {{"r.gz", "gzip"}, {"r.zst", "zstd"}};
    for (size_t f = 0; f < PRG_COUNT_OF(files); f++) {
        run_ok(RUN "--memory 20M --top 0 --sort name --fields name,label,place,in_degree "
                   "--output-format json -o %s && %s -dc %s > r.json",
               files[f][0], files[f][1], files[f][0]);
        cr_assert_str_eq(
            json_query("r.json", "len(r), sum(x['label'] == chr(2) * 16384 for x in r)"),
            "301 150");
    }
}

Test(run_columns, mpi_writes_the_bytes_of_one_process)
{
    require_mpi();
    write_random_edges("edges.tsv", "", 140000, 200000);
    const char *options = "--iterations 2 --only only.txt --sort name --top 0 "
                          "--fields name,place,in_degree,out_degree,importance";
    run_ok("prgraph-convert edges.tsv -o g.prg && head -20000 edges.tsv | cut -f1 > only.txt && "
           "prgraph-run g.prg %s -o alone.zst",
           options);
    run_ok(MPIRUN "-n 2 prgraph-run-mpi g.prg %s -o team.zst --memory 48M", options);
    cr_assert(files_equal("alone.zst", "team.zst"));
    ASSERT_EXITS(run_command(MPIRUN "-n 2 prgraph-run-mpi g.prg --only -"), 2,
                 "only the first process");
}
