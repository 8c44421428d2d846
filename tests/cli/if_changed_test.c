#include "cli/fixtures.h"

SCRATCH_SUITE(if_changed);

/* Checks the report against the file itself: one that was written again is another inode. */
static bool skips(const char *arguments)
{
    const char *verdict =
        run_ok("ln -f g.prg before 2>&-;"
               "prgraph-convert %s -o g.prg --if-changed --report r.json &&"
               " if [ g.prg -ef before ]; then echo -n true; else echo -n false; fi",
               arguments);
    ASSERT_CONTAINS(read_file("r.json", NULL), test_format("\"skipped\": %s", verdict));
    return strcmp(verdict, "true") == 0;
}

Test(if_changed, keeps_a_graph_and_reports_its_figures)
{
    make_graph("1 2\n1 2\n2 3\n", "--report first.json");
    cr_assert(skips("\"$PWD/in.txt\" --threads 1 --memory 32M --temp-dir . -q"));
    cr_assert_str_eq(json_query("r.json",
                                "r['nodes'], r['edges'], r['sinks'], 'duplicate_edges' in r,"
                                "all(r[k] == json.load(open('first.json'))[k]"
                                " for k in ('bits_per_edge', 'file_bytes'))"),
                     "3 2 1 False True");
    ASSERT_EXITS(run_command("prgraph-convert in.txt -o g.prg --if-changed"), 0,
                 "nothing has changed; kept g.prg");
    run_ok("prgraph-convert in.txt -o g.prg && ! [ g.prg -ef before ] && cmp g.prg before");
}

Test(if_changed, notices_each_option)
{
    make_graph("1,2,3\n2,4,5\n", "");
    write_text("nodes", "9\n");
    const char *const options[] = {"--format edges", "--columns 2,1",       "--delimiter ,",
                                   "--header no",    "--weighted",          "--undirected",
                                   "--fill-ids",     "--duplicates sum",    "--self-loops drop",
                                   "--nodes nodes",  "--order communities", "in.txt"};
    for (size_t i = 0; i < PRG_COUNT_OF(options); i++) {
        const char *arguments = test_format("in.txt %s", options[i]);
        cr_assert(!skips(arguments) && skips(arguments) && !skips("in.txt"), "%s", arguments);
    }
}

Test(if_changed, notices_each_change_to_a_file)
{
    run_ok("mkdir a b; echo 1 2 > a/in; echo 3 4 > b/in; echo 5 > nodes; ln -s a now;"
           "touch -d @1000 a/in b/in");
    const char *const changes[] = {"true",
                                   "touch -d @1000.001 a/in",
                                   "echo 2 3 >> a/in; touch -d @1000.001 a/in",
                                   "echo 1 2 > a/in; touch -d @1000 a/in",
                                   "ln -sfn b now",
                                   "echo 6 >> nodes"};
    for (size_t i = 0; i < PRG_COUNT_OF(changes); i++) {
        run_ok("%s", changes[i]);
        cr_assert(!skips("now/in --nodes nodes") && skips("now/in --nodes nodes"), "%s",
                  changes[i]);
    }
    run_ok("rm b/in");
    assert_refused("prgraph-convert now/in --nodes nodes -o g.prg --if-changed", 1, "cannot open");
}

Test(if_changed, a_pipe_always_converts)
{
    make_graph("1 2\n", "");
    const char *const inputs[] = {"- < in.txt", "<(cat in.txt)", "in.txt --nodes <(echo 1)"};
    for (size_t i = 0; i < 2 * PRG_COUNT_OF(inputs); i++)
        cr_assert_not(skips(inputs[i / 2]), "%s", inputs[i / 2]);
    run_ok("prgraph-convert in.txt -o g.prg &&"
           " prgraph-convert in.txt -o - --if-changed | cmp - g.prg");
}

Test(if_changed, a_missing_or_damaged_graph_is_made_again)
{
    make_graph("1 2\n", "");
    const char *const harms[] = {"truncate -s -1 g.prg", "echo text > g.prg",
                                 "printf X | dd of=g.prg bs=1 seek=22 conv=notrunc"};
    run_ok("mv g.prg sound");
    cr_assert_not(skips("in.txt"));
    for (size_t i = 0; i < PRG_COUNT_OF(harms); i++) {
        run_ok("%s", harms[i]);
        ASSERT_EXITS(run_command("prgraph-convert in.txt -o g.prg --if-changed"), 0,
                     "converting, since the old graph will not do: g.prg: offset ");
        cr_assert(files_equal("g.prg", "sound"), "%s", harms[i]);
    }
}
