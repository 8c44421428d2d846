/* --labels, and directories as input. changes_test.c has random tables. */
#include "support/contents.h"
#include "support/graphs.h"
#include "support/programs.h"

SCRATCH_SUITE(labels);

static void write_crawl(void)
{
    run_ok(
        "mkdir -p edges/day=2 vertices && cd edges && printf '0\\t1\\n1\\t2\\n' | gzip > "
        "part-0.txt.gz && "
        "printf '2\\t0\\n3\\t0\\n' > day=2/part-1.txt && echo 8 9 | tee _SUCCESS .part-0.crc && "
        "cd ../vertices && printf '0\\tcom.example\\n1\\tnet.example\\n' | gzip > part-0.txt.gz && "
        "printf '2\\torg.example\\n3\\torg.example.www\\n4\\tuk.alone\\n' | gzip > part-1.txt.gz");
}

Test(labels, a_host_graph_in_parts_comes_out_by_host)
{
    write_crawl();
    ASSERT_EXITS(run_command("prgraph-convert edges/ --labels vertices -o g.prg"), 0,
                 "edges/: a directory of 2 files, beside 2 left out");
    cr_assert_str_eq(contents_of("g.prg").edges, "0>1; 1>2; 2>0; 3>0");
    cr_assert_str_eq(run_ok("prgraph-run -q g.prg -o - | cut -f 1,3"),
                     "name\tlabel\n0\tcom.example\n1\tnet.example\n2\torg.example\n3\torg.example."
                     "www\n4\tuk.alone\n");

    run_ok("prgraph-convert -q edges --labels vertices/part-0.txt.gz --labels "
           "vertices/part-1.txt.gz -o h.prg");
    cr_assert(graphs_equal("g.prg", "h.prg"));
    run_ok("prgraph-convert -q edges --labels vertices --key label -o h.prg");
    ASSERT_CONTAINS(contents_of("h.prg").nodes, "com.example label=0; net.example label=1;");
    ASSERT_CONTAINS(contents_of("h.prg").edges, "com.example>net.example;");
}

Test(labels, with_a_key_all_edge_files_are_one_input)
{
    run_ok("mkdir e && printf '1 3 2\\n1 3 5\\n' > e/a && : > e/b && echo 2 3 4 > e/c && "
           "printf 'id,label,domain\\n1,a.x,x\\n2,b.x,x\\n3,y,y\\n' > v");
    run_ok("prgraph-convert -q e --labels v --key domain --weighted -o g.prg");
    cr_assert_str_eq(contents_of("g.prg").edges, "x>y*5");
}

Test(labels, headings_name_further_fields_whose_type_follows_their_values)
{
    write_text("e", "a b\n");
    write_text("v.csv", "id,label,size,zip,huge\na,12,-3,01,1234567890123456\nb,\"x, y\",,2,1\n");
    write_text("w.csv", "id,label,colour\nb,,red\n");
    run_ok("prgraph-convert -q e --labels v.csv --labels w.csv -o g.prg");
    run_ok("prgraph-run -q g.prg --sort name --fields label,size,zip,huge,colour --output-format "
           "json -o r.json");
    cr_assert_str_eq(
        json_query("r.json", "[list(row.values()) for row in r]"),
        "[['12', -3, '01', '1234567890123456', None], ['x, y', None, '2', '1', 'red']]");
}

Test(labels, two_labels_for_one_name_are_refused_with_both_places)
{
    for (int text = 0; text < 2; text++) {
        const char *one = text ? "one" : "1";
        write_text("e", test_format("%s 2\n", one));
        write_text("v", test_format("%s\tAnn\n2\tBob\n%s\tAnn\n", one, one));
        write_text("w", test_format("2\tBob\n%s\tAmy\n", one));
        run_ok("prgraph-convert -q e --labels v -o g.prg");
        ASSERT_EXITS(
            run_command("prgraph-convert e --labels v --labels w -o h.prg"), 3,
            test_format("w: line 2: \"%s\" has the label \"Amy\", but \"Ann\" in line 1 of v",
                        one));
    }
}

Test(labels, a_table_without_a_name_of_the_graph_is_refused)
{
    write_crawl();
    write_text("swapped", "com.example\t0\nnet.example\t1\nnet.example\t1\n");
    write_text("shifted", "4\tcom.example\n5\tnet.example\n5\tnet.example\n");
    ASSERT_EXITS(run_command("prgraph-convert edges --labels swapped -o g.prg"), 3,
                 "swapped: none of its names, such as \"net.example\", is a node");
    ASSERT_EXITS(run_command("prgraph-convert edges --labels vertices --labels shifted -o g.prg"),
                 3, "shifted: none of its names");
    ASSERT_EXITS(run_command(": > none; prgraph-convert edges --labels none -o g.prg"), 3,
                 "none: it holds no labels");
    ASSERT_EXITS(
        run_command(
            "mkdir bare; touch bare/_SUCCESS; prgraph-convert edges --labels bare -o g.prg"),
        3, "bare: a directory of 0 files");
    run_ok("test ! -e g.prg && printf '7\\tuk.last\\n' > vertices/part-2.txt && : > "
           "vertices/part-3.txt");
    ASSERT_EXITS(run_command("prgraph-convert edges --labels vertices -o g.prg"), 0,
                 "in 1 of its files, such as vertices/part-2.txt");
}

Test(labels, their_ids_count_for_filling_and_lists_of_nodes_repeat)
{
    run_ok("mkdir more && echo 1 2 > e && printf '1\\tAnn\\n4\\tDan\\n' > v && echo 7 > n && echo "
           "9 > more/n");
    run_ok("prgraph-convert -q e --labels v --fill-ids -o g.prg");
    cr_assert_str_eq(contents_of("g.prg").nodes, "0; 1 label=Ann; 2; 3; 4 label=Dan");
    run_ok("prgraph-convert -q g.prg --fill-ids --nodes n -o h.prg");
    cr_assert_str_eq(contents_of("h.prg").nodes, "0; 1 label=Ann; 2; 3; 4 label=Dan; 5; 6; 7");
    run_ok("prgraph-convert -q e --nodes n --nodes more -o g.prg");
    cr_assert_str_eq(contents_of("g.prg").nodes, "1; 2; 7; 9");
    ASSERT_EXITS(
        run_command(
            "printf '1\\tAnn\\nx\\tXi\\n' | prgraph-convert e --labels - --fill-ids -o g.prg"),
        3, "a node is named \"x\"");
    ASSERT_EXITS(run_command("prgraph-convert - --labels - -o g.prg < e"), 2, "only once");
}

Test(labels, if_changed_sees_every_file_and_option)
{
    write_crawl();
    const char *const changes[][2] = {{"", ""},
                                      {"printf '9\\t0\\n' > edges/new", ""},
                                      {"rm edges/new", ""},
                                      {"touch -d tomorrow vertices/part-1.txt.gz", ""},
                                      {"", "--reverse"},
                                      {"", "--key label"},
                                      {"echo 0 1 > r", "--remove r"},
                                      {"echo 1 2 >> r", "--remove r"}};
    for (size_t c = 0; c < PRG_COUNT_OF(changes); c++) {
        const char *convert = test_format(
            "prgraph-convert edges --labels vertices --if-changed -o g.prg %s", changes[c][1]);
        ASSERT_EXITS(run_command("%s\n%s", changes[c][0], convert), 0, "wrote g.prg");
        ASSERT_EXITS(run_command("%s", convert), 0, "nothing has changed");
    }
}

Test(labels, a_directory_must_not_hold_the_output_or_itself)
{
    write_crawl();
    run_ok("prgraph-convert -q edges -o edges/g.prg");
    ASSERT_EXITS(run_command("prgraph-convert edges -o edges/g.prg"), 2,
                 "both an input and the output");
    ASSERT_EXITS(run_command("ln -s . vertices/again; prgraph-convert vertices -o g.prg"), 3,
                 "a link may loop");
}

Test(labels, many_fit_a_small_budget)
{
    skip_if_sanitized();
    run_ok("seq 0 999999 | awk '{ print $1 \"\\t\" ($1 * 7 + 1) %% 1000000 }' > e && "
           "seq 0 999999 | awk '{ n = $1 * 7919 %% 1000000; print n \"\\tcom.example.host-\" n }' "
           "> v");
    command_result result =
        run_command("prgraph-convert -q e --labels v -o g.prg --memory 24M && "
                    "prgraph-convert -q g.prg --key label -o h.prg --memory 24M");
    ASSERT_EXITS(result, 0, "");
    cr_assert_leq(result.peak_rss_bytes, 24 * PRG_MIB);
    run_ok("prgraph-info -q h.prg --edges | sed 's/com.example.host-//g' | sort -n | cmp - e");
}
