#include "input/recorder.h"

#include "base/common.h"

#include <stdio.h>

SCRATCH_SUITE(formats);

#define MTX "%%MatrixMarket matrix coordinate "

Test(formats, names_are_listed_and_checked)
{
    const char *listed = " ";
    for (size_t i = 0; prg_input_format_name(i); i++)
        listed = test_format("%s%s ", listed, prg_input_format_name(i));
    const char *expected[] = {"edges", "adjacency", "graph-txt", "rankmaniac", "mtx",
                              "metis", "dimacs",    "konect",    "binary32",   "binary64"};
    for (size_t i = 0; i < PRG_COUNT_OF(expected); i++)
        ASSERT_CONTAINS(listed, test_format(" %s ", expected[i]));
    ASSERT_CONTAINS(outcome_of("g", "1 2\n", WITH(.format = "gml")), "use one of edges, ");
    ASSERT_CONTAINS(outcome_of("g", MTX "pattern general\n2 2 1\n1 2\n", WITH(.columns = "2,1")),
                    "failure: g: --columns does not apply to the format mtx");
}

Test(formats, adjacency_lists)
{
    const char *graph = "1 1>2 1>3 2 3 3>1";
    ASSERT_READS("g.adj", "# c\n1 2 3\n2\n\n3 1", NULL, graph);
    const char *spellings[] = {"1\t2\t3\r\n2\r\n3\t1\r\n",
                               "1,2,3\n2,,\n,,\n3,1,\n",
                               "1: 2 3\n2:\n3: 1\n",
                               "1:2,3\n2:\n3:1\n",
                               "1\t2,3\n2\t\n3\t1\n",
                               "1\t2 3\n2\n3\t1\n",
                               "node,neighbors\n1,2,3\n2\n3,1\n",
                               "1 2 3 # and no more\n2\n3 1\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(spellings); i++)
        ASSERT_READS("g", spellings[i], WITH(.format = "adjacency"), graph);
    ASSERT_READS("g", "a b;\"c;d\";e\ne\n", WITH(.format = "adjacency", .delimiter = ';'),
                 "a b a b>c;d a b>e e");
    ASSERT_READS("g.adj", "a,#b,\"c\nd\",e\n#f,a\n", NULL, "a a>#b a>c\nd a>e");
    ASSERT_CONTAINS(test_notices(), "1 lines that begin with # were skipped");
    ASSERT_READS("g.adj", "x y\n1 2\n", WITH(.header = PRG_HEADER_YES), "1 1>2");
    ASSERT_REFUSED("g.adj", "1,2\n,3\n", NULL, "line 2", "a name is empty");
    ASSERT_REFUSED("g.adj", "1,\"2,3\"\n2,1\n", NULL, "line 1", "within one field");
    ASSERT_REFUSED("g.adj", "1 2\n", WITH(.weighted = true), "missing", "--weighted");
}

Test(formats, an_adjacency_list_is_never_read_as_two_columns_in_silence)
{
    ASSERT_REFUSED("g", "a b c\nb c\nc a\n", NULL, "line 1", "--format adjacency");
    ASSERT_REFUSED("g", "a b c\nb c a\nc a b\n", NULL, "--columns", "--format adjacency");
    ASSERT_REFUSED("g", "1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", NULL, "--columns", "adjacency");
    ASSERT_REFUSED("g", "1,2,3,4\n2,1,,\n3,,,\n", NULL, "line 2", "--format adjacency");
    ASSERT_REFUSED("g", "1\t2,3\n2\t1\n", NULL, "lists of integers", "--format adjacency");
    const char *ragged = "1 2\n2\n3 1 2\n4 1 2 3\n5 1\n6 1\n7 1\n8 1\n";
    ASSERT_READS("g", ragged, NULL, "1 1>2 2 3 3>1 3>2 4 4>1 4>2 4>3 5 5>1 6 6>1 7 7>1 8 8>1");
    ASSERT_CONTAINS(test_notices(), "g: read as adjacency lists");
    ASSERT_READS("g", "a b c\nb c\n", WITH(.columns = "1,2"), "a>b b>c");
}

Test(formats, adjacency_lists_with_even_rows_are_not_taken_for_edges)
{
    const char *numbered[] = {"1: 2 3\n2: 3 1\n", "1:2 3\n2:3 1\n", "1: 2,3\n2: 3,1\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(numbered); i++) {
        ASSERT_REFUSED("g", numbered[i], NULL, "a colon", "--format adjacency");
        ASSERT_READS("g", numbered[i], WITH(.format = "adjacency"), "1 1>2 1>3 2 2>1 2>3");
    }
    const char *named[] = {"a\tb,c\nb\tc\n", "a\tb; c\nb\tc\n", "a\tb c\nb\tc\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(named); i++) {
        ASSERT_REFUSED("g", named[i], NULL, "lists of names", "--format adjacency");
        ASSERT_READS("g", named[i], WITH(.format = "adjacency"), "a a>b a>c b b>c");
    }
    ASSERT_READS("g", named[0], WITH(.format = "edges"), "a>b,c b>c");
    ASSERT_READS("g", named[0], WITH(.format = "adjacency", .delimiter = '\t'), "a a>b,c b b>c");
    ASSERT_REFUSED("g", "a,\"b,c\"\nb,c\n", NULL, "lists of names", "--format edges");
    ASSERT_REFUSED("g.adj", "a b,c\nb c\nc a\n", NULL, "line 1", "within one field");
    ASSERT_REFUSED("g", "1 2,3\n2 1,3\n", NULL, "two integers", "--format edges");
    ASSERT_READS("g", "1:80 2:80\n2:80 1:443\n", NULL, "1:80>2:80 2:80>1:443");
    ASSERT_READS("g", "Paris\tParis, Texas\nOhio\tParis\n", NULL, "Ohio>Paris Paris>Paris, Texas");
}

Test(formats, printouts_and_matrices_are_not_taken_for_edges)
{
    ASSERT_REFUSED("g", "(1, 2)\n(2, 3)\n", NULL, "brackets", "--format edges");
    ASSERT_REFUSED("g", "[1,2]\n[2,3]\n", NULL, "brackets", "--format edges");
    ASSERT_REFUSED("g", "1\t[2, 3]\n2\t[1]\n", NULL, "brackets", "--format edges");
    ASSERT_READS("g", "[a] [b]\n(c) d\n", NULL, "(c)>d [a]>[b]");

    ASSERT_REFUSED("g", "1 -> 2\n2 -> 3\n", NULL, "column 2", "--columns 1,3");
    ASSERT_READS("g", "1 -> 2\n2 -> 3\n", WITH(.columns = "1,3"), "1>2 2>3");
    ASSERT_READS("g", "1 rock 2\n2 pop 1\n", NULL, "1>rock 2>pop");

    ASSERT_REFUSED("g", "0 1 0 1\n0 0 1 0\n1 0 0 0\n1 1 0 0\n", NULL, "matrix", "--format edges");
    ASSERT_REFUSED("g", "0,0.5,0.5\n1,0,0\n0,1,0\n", NULL, "matrix", "--format edges");
    ASSERT_READS("g", "0 1 1\n1 2 1\n2 0 1\n", NULL, "0>1 1>2 2>0");
}

Test(formats, a_git_lfs_pointer_is_no_graph)
{
    ASSERT_REFUSED("g.tsv", "version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 12\n",
                   NULL, "pointer", "git lfs pull");
}

static char *many(const char *before, const char *item, size_t count, const char *after)
{
    char *text = test_alloc(strlen(before) + count * strlen(item) + strlen(after) + 1);
    char *at = stpcpy(text, before);
    for (size_t i = 0; i < count; i++)
        at = stpcpy(at, item);
    (void)stpcpy(at, after);
    return text;
}

static void assert_long_list(const char *format, const char *text, const char *expected)
{
    prg_job *job = test_job(64, 3);
    write_text("long", text);
    recording got;
    ASSERT_OK(record_file(job, "long", WITH(.format = format), &got));
    cr_assert(strcmp(got.graph, expected) == 0, "%s: %.200s", format, got.graph);
    end_job(job);
}

Test(formats, a_list_may_be_longer_than_any_line_limit)
{
    enum { COUNT = 30000 };
    const char *name = "a name, long enough that these fill a mebibyte";
    assert_long_list("adjacency", many("hub", test_format(",\"%s\"", name), COUNT, "\nz,hub\n"),
                     many("hub", test_format(" hub>%s", name), COUNT, " z z>hub"));
    const char *padded = "                                        2 9";
    assert_long_list("metis", many("2 30001 11\n5", padded, COUNT, "\n% c\n6 1 9\n"),
                     many("1", " 1>2", COUNT, " 2 2>1"));
}

Test(formats, rankmaniac)
{
    ASSERT_READS("g", "NodeId:0\t1.0,0.0,1,2\nNodeId:1\t1.0,0.0\r\nNodeId:x\t0.5,1e-3,0", NULL,
                 "0 0>1 0>2 1 x x>0");
    ASSERT_REFUSED("g", "NodeId:0\t1.0,0.0,1\n1\t1.0,0.0\n", NULL, "line 2", "expected NodeId:");
    ASSERT_REFUSED("g", "NodeId:0\t1.0,0.0,1\nNodeId:1\t1.0\n", NULL, "line 2", "2 start values");
    /* Empty fields do not count as start values, wherever the row is cut. */
    for (int gaps = 1; gaps < 200; gaps += 7) {
        char commas[200] = "";
        memset(commas, ',', (size_t)gaps);
        ASSERT_READS("g", test_format("NodeId:0\t1.0%s5%s1,2\n", commas, commas), NULL,
                     "0 0>1 0>2");
    }
    ASSERT_REFUSED("g", "NodeId:0\t1.0,x,1\n", NULL, "line 1", "\"x\" is not a number");
}

Test(formats, graph_txt)
{
    ASSERT_READS("g.graph-txt", "4\n1 2 \n\n0\n\n", NULL, "0 0>1 0>2 1 2 2>0 3");
    ASSERT_READS("g", "2\r\n1\r\n0\r\n\r\n", WITH(.format = "graph-txt"), "0 0>1 1 1>0");
    ASSERT_REFUSED("g.graph-txt", "3\n1\n0\n", NULL, "declares 3 nodes", "holds 2");
    ASSERT_REFUSED("g.graph-txt", "2\n1\n0\n1\n", NULL, "line 4", "more lines than the 2 nodes");
    ASSERT_REFUSED("g.graph-txt", "2\n1\n2\n", NULL, "line 3", "there is no node 2");
    ASSERT_REFUSED("g.graph-txt", "0 1\n", NULL, "line 1", "the number of nodes");
    ASSERT_REFUSED("g.graph-txt", "4294967295\n", NULL, "4294967295 nodes", "limit");
    ASSERT_REFUSED("g", "3\n1 2\n\n0\n", NULL, "line 1", "graph-txt");
}

Test(formats, metis)
{
    const char *path = "1 1>2 2 2>1 2>3 3 3>2 4";
    ASSERT_READS("g.graph", "% c\n4 2\n2\n% d\n1 3\n2\n\n", NULL, path);
    ASSERT_READS("g.graph", "4 4\n2\n1 3\n2\n\n", NULL, path);
    ASSERT_READS("g.graph", "4 2\n2\n1 3\n2", NULL, path);
    ASSERT_READS("g.graph", "4 2 110 2\n1 7 7 2\n1 7 7 1 3\n1 7 7 2\n1 7 7\n", NULL, path);
    ASSERT_READS("g.graph", "4 2 100\n9 2\n9 1 3\n9 2\n9\n", NULL, path);
    cr_assert_null(strstr(test_notices(), "announces node sizes"));
    ASSERT_READS("g.graph", "4 2 100\n2\n1 3\n2\n\n", NULL, path);
    ASSERT_CONTAINS(test_notices(), "announces node sizes, but there are none");
    ASSERT_READS("g.graph", "2 1 011\n5 2 0.5\n6 1 3\n", WITH(.weighted = true),
                 "1 1>2:0.5 2 2>1:3");

    ASSERT_REFUSED("g.graph", "3 5\n2\n1 3\n2\n", NULL, "declares 5 edges", "holds 4");
    ASSERT_REFUSED("g.graph", "4 2\n2 3\n", NULL, "declares 4 nodes", "holds 1");
    ASSERT_REFUSED("g.graph", "2 1\n2\n0\n", NULL, "line 3", "there is no node 0");
    ASSERT_REFUSED("g.graph", "2 1 1\n2 5\n1\n", NULL, "line 3", "edge weight");
    ASSERT_REFUSED("g.graph", "2 1 7\n2\n1\n", NULL, "line 1", "METIS header");
    ASSERT_REFUSED("g.graph", "2 1\n2\n1\n", WITH(.weighted = true), "missing", "--weighted");
}

Test(formats, matrix_market)
{
    ASSERT_READS("g", MTX "pattern general\n% c\n\n3 3 2\n1 2\n\n 2\t1 \r\n", NULL,
                 "1 1>2 2 2>1 3");
    const char *real = MTX "Real Symmetric\n2 2 2\n1 1 1.5e1\n2 1 .25\n";
    ASSERT_READS("g", real, NULL, "1 1=1 2 2=1");
    ASSERT_CONTAINS(test_notices(), "weights are ignored without --weighted");
    ASSERT_READS("g", real, WITH(.weighted = true), "1 1=1:15 2 2=1:0.25");
    ASSERT_READS("g", MTX "complex hermitian\n2 2 1\n2 1 1 -1\n", NULL, "1 2 2=1");

    ASSERT_REFUSED("g", MTX "pattern general\n2 2 2\n1 2\n", NULL, "declares 2", "holds 1");
    ASSERT_REFUSED("g", MTX "pattern general\n2 2 1\n1 2\n2 1\n", NULL, "declares 1", "holds 2");
    ASSERT_REFUSED("g", MTX "pattern general\n2 2 1\n1 3\n", NULL, "line 3", "no node 3");
    ASSERT_REFUSED("g", MTX "pattern general\n2 3 1\n1 3\n", NULL, "2 rows", "3 columns");
    ASSERT_REFUSED("g", MTX "real general\n2 2 1\n1 2\n", NULL, "line 3", "calls for 1");
    ASSERT_REFUSED("g", MTX "real general\n", NULL, "line 2", "the end of the file");
    ASSERT_REFUSED("g", MTX "real general\n2 2 1\n1 2 -1\n", WITH(.weighted = true), "line 3",
                   "negative");
    ASSERT_REFUSED("g", MTX "pattern general\n2 2 1\n1 2\n", WITH(.weighted = true), "missing",
                   "mtx");
    ASSERT_REFUSED("g", "%%MatrixMarket matrix array real general\n1 1\n1\n", NULL, "line 1",
                   "coordinate");
}

Test(formats, konect)
{
    ASSERT_READS("g", "% sym unweighted\n% 1 3 3\n1 2\n", NULL, "1 1=2 2 3");
    ASSERT_READS("g", "% asym posweighted\n1 2  2.5 1700000000\n9\t1 1\n", WITH(.weighted = true),
                 "1>2:2.5 9>1:1");
    ASSERT_REFUSED("g", "% asym unweighted\n% 2 3 3\n1 2\n", NULL, "declares 2", "holds 1");
    ASSERT_REFUSED("g", "% bip unweighted\n1 1\n", NULL, "bipartite", "--format edges");
}

Test(formats, dimacs)
{
    const char *arcs = "c x\np sp 3 2\nc y\na 1 2 7\na 2 1 8\n";
    ASSERT_READS("g", arcs, NULL, "1 1>2 2 2>1 3");
    ASSERT_READS("g", arcs, WITH(.weighted = true), "1 1>2:7 2 2>1:8 3");
    ASSERT_READS("g", "p edge 2 1\ne 1 2\n", NULL, "1 1=2 2");
    ASSERT_READS("g", "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", NULL, "1 1>2 2");
    ASSERT_READS("g.gr", "p ds 2 1\n1 2\n", NULL, "1 1=2 2");
    ASSERT_READS("g", "p q 1 2\nq r 3 4\n", NULL, "p>q q>r");
    ASSERT_REFUSED("g", "p sp 3 2\na 1 2 7\n", NULL, "declares 2", "holds 1");
    ASSERT_REFUSED("g", "p sp 3 2\na 1 2 7\ne 1 2\n", NULL, "line 3", "begins with \"a\"");
    ASSERT_REFUSED("g", "p sp 3 2\na 1 2 7\na 1 2\n", NULL, "line 3", "calls for 1");
}

Test(formats, files_of_several_formats_make_one_graph_and_are_described_once)
{
    write_text("a", "1 2\n");
    write_text("b", "2 3\n");
    write_text("c", "to,from\nx,3\n");
    write_text("d", "p edge 2 1\ne 1 2\n");
    prg_job *job = test_job(64, 2);
    recording got;
    ASSERT_OK(record(job, (const char *[]){"a", "b", "c", "d"}, 4, NULL, &got));
    cr_assert_str_eq(got.graph, "1 1=2 1>2 2 2>3 3>x");
    ASSERT_CONTAINS(test_notices(), "a: read as ");
    cr_assert_null(strstr(test_notices(), "b: read as "));
    ASSERT_CONTAINS(test_notices(), "c: read as ");
    end_job(job);
}

Test(formats, other_kinds_of_file_get_advice)
{
    char tar[1024] = "edges.txt";
    memcpy(tar + 257, "ustar", 6);
    write_bytes("a.tar", tar, sizeof tar);
    ASSERT_CONTAINS(outcome_of_file("a.tar", NULL), "a tar archive; pipe its file in: tar -xOf");
    write_bytes("a.zip", "PK\3\4\0\0edges.csv", 15);
    ASSERT_CONTAINS(outcome_of_file("a.zip", NULL), "a zip archive; pipe its file in: unzip -p");
    write_bytes("a.xlsx", "PK\3\4\0\0[Content_Types].xml", 25);
    ASSERT_CONTAINS(outcome_of_file("a.xlsx", WITH(.format = "edges")), "save the sheet as CSV");
    ASSERT_REFUSED("g", "<?xml version='1.0'?>\n<graphml>\n", NULL, "this is XML", "CSV");
    ASSERT_REFUSED("g", "{\"nodes\": [1, 2]}\n", NULL, "this is JSON", "CSV");

    write_text("g", "1 2\n");
    prg_job *job = test_job(64, 1);
    ASSERT_OK(prg_convert(job, (const char *[]){"g"}, 1, "g.prg", NULL, NULL, &err));
    ASSERT_CONTAINS(outcome_of_file("g", WITH(.nodes_path = "g.prg")),
                    "list its names with prgraph-info");
    end_job(job);
}
