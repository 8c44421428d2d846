/* Tables as people and programs save them. */
#include "input/recorder.h"

#include "base/common.h"

#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(table);

#define WEIGHTED WITH(.weighted = true)

Test(table, every_way_of_saving_gives_the_same_graph)
{
    const char *ways[] = {
        "source,target,weight\nJosé M,Bob,1.5\nBob,Zoë,2000\n",
        "\xEF\xBB\xBFSource,Target,Weight\r\nJosé M,Bob,1.5\r\nBob,Zoë,2000",
        "source,target,weight\rJos\xE9 M,Bob,1.5\rBob,Zo\xEB,2e3\r",
        "source;target;weight\nJosé M;Bob;1,5\nBob;Zoë;2.000\n",
        "source;target;weight\nJosé M;Bob;1,5\nBob;Zoë;2\u00A0000\n;;\n;;\n",
        "source,target,weight\nJosé M,Bob,1.5\nBob,Zoë,\"2,000\"\n",
        "sep=|\nsource|target|weight\nJosé M|Bob|1.5\nBob|Zoë|2000\n",
        "Who, knows, whom\n\nsource,target,weight\nJosé M,Bob,1.5\n\n  \nBob,Zoë,2000\n",
        "Links from A to B,,\n,,\nFROM,TO,WEIGHT\nJosé M,Bob,1.5\nBob,Zoë,2000\n",
        "People,,Values\nsource,target,weight,\nJosé M,Bob,1.5,\nBob,Zoë,2000,\n",
        " weight , Target ID , source_id \n 1.5 , Bob , José M \n2000, \"Zoë\" ,Bob\n",
        "\"source\"\t\"target\"\t\"weight\"\n\"José M\"\t\"Bob\"\t\"1.5\"\nBob\tZoë\t2000\n",
        ",u,v,sim\n0,José M,Bob,1.5\n1,Bob,Zoë,2000.0\n",
        ",0,1,2\n0,José M,Bob,1.5\n1,Bob,Zoë,2000.0\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"José M\" \"Bob\" 1.5\n\"2\" \"Bob\" \"Zoë\" 2000\n",
        "Id,Source,Target,Type,Weight\n7,José M,Bob,Directed,1.5\n8,Bob,Zoë,Directed,2000\n",
        "wer;wen;wieviel\nJosé M;Bob;1,5\nBob;Zoë;2000\n",
        "# target,source,weight\nBob,José M,1.5\nZoë,Bob,2000\n",
        "José M,Bob,1.5\nBob,Zoë,2000\n",
        "José M,\tBob,\t1.5\nBob,\tZoë,\t2000\n",
        "\"José M\" Bob {'weight': 1.5}\nBob Zoë {'colour': 'red', 'weight': 2000}\n",
        "source,target,weight\nJosé M,Bob,1.5\n\xEF\xBB\xBFsource,target,weight\nBob,Zoë,2000\n",
    };
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++) {
        ASSERT_READS("g.csv", ways[i], WEIGHTED, "Bob>Zoë:2000 José M>Bob:1.5");
        ASSERT_READS("g.csv", ways[i], NULL, "Bob>Zoë José M>Bob");
    }
    ASSERT_CONTAINS(test_notices(), "read as Windows-1252");
    ASSERT_CONTAINS(test_notices(), "1 rows that repeat the header");
}

Test(table, one_line_says_what_was_guessed)
{
    write_text("g", "My links\n\nweight;to;from\n0,5;a;b\n");
    prg_job *job = test_job(64, 1);
    recording got;
    ASSERT_OK(record_file(job, "g", WEIGHTED, &got));
    cr_assert_str_eq(test_notices(),
                     "g: read as an edge list separated by semicolons, below the title \"My "
                     "links\", with the header \"weight, to, from\"; from column 3 to column 2, "
                     "weights in column 1 with decimal commas\n");
    end_job(job);
}

Test(table, utf16)
{
    const uint16_t text[] = {0xFEFF, 'a', '\t', 0xE9, '\r', '\n', 0xE9, '\t', 0xD83D, 0xDE00};
    uint16_t swapped[PRG_COUNT_OF(text)];
    for (size_t i = 0; i < PRG_COUNT_OF(text); i++)
        swapped[i] = __builtin_bswap16(text[i]);
    for (size_t mark = 0; mark < 2; mark++) {
        write_bytes("little", text + mark, sizeof text - 2 * mark);
        write_bytes("big", swapped + mark, sizeof text - 2 * mark);
        cr_assert_str_eq(outcome_of_file("little", NULL), "a>é é>😀");
        cr_assert_str_eq(outcome_of_file("big", NULL), "a>é é>😀");
    }
    write_bytes("cut", text, sizeof text - 2);
    ASSERT_CONTAINS(outcome_of_file("cut", NULL), "cut: offset 16: half a character");
    write_bytes("wide", "\xFF\xFE\0\0a\0\0\0", 8);
    ASSERT_CONTAINS(outcome_of_file("wide", NULL), "UTF-32");
}

Test(table, quoting)
{
    ASSERT_READS("g",
                 "from,to\n\"a,b\",\"say \"\"hi\"\"\"\n\"x\r\n#y\",5\" disk\n\"C:\\t\",\" z\"\n",
                 NULL, "C:\\t> z a,b>say \"hi\" x\r\n#y>5\" disk");
    ASSERT_READS("g", "from\tto\n\"a\nb\"\t\"C:\\t\"\n\"Weird Al\" Y\tz\n", NULL,
                 "\"Weird Al\" Y>z a\nb>C:\\t");
    ASSERT_READS("g", "\"Heroes\" (song)\t\"open\nb\tc\"\n", NULL,
                 "\"Heroes\" (song)>\"open b>c\"");
    ASSERT_READS("g", "\"a\\tb\\\\\"\tc\\t\n\"#d\"\t\"\\\"e\\r\\n \"\n", NULL,
                 "#d>\"e\r\n  a\tb\\>c\\t");
    ASSERT_REFUSED("g", "from,to\na,b\n\"c,d\ne,f\n", NULL, "line 3", "never closes");
    ASSERT_REFUSED("g", "from,to\n\"a\nb\",c\n\"c\"d,e\n", NULL, "line 4",
                   "follows a closing quote");
    ASSERT_REFUSED("g", "from,to\na,b\nSmith, Al,b\n", NULL, "line 3", "put quotes around");
}

Test(table, lines_that_begin_with_a_hash_are_accounted_for)
{
    ASSERT_READS("g", "from,to\n# a remark, of sorts\n#tag,b\n#remark\n", NULL, "#tag>b");
    ASSERT_CONTAINS(test_notices(), "1 rows that begin with # were read as edges");
    ASSERT_READS("g", "#tag\tb\na\t#tag\n", NULL, "a>#tag");
    ASSERT_CONTAINS(test_notices(), "1 lines that begin with # were skipped");
}

Test(table, headers_are_found_without_the_usual_names)
{
    const char *ways[] = {"userId,movieId\n1,2\n2,3\n",          "u v\n1 2\n2 3\n",
                          "node1\tnode2\n1\t2\n2\t3\n",          "A graph of mine\n1 2\n2 3\n",
                          "Mine\nperson_a person_b\n1 2\n2 3\n", "page,link\n1,2\n2,3\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++)
        ASSERT_READS("g", ways[i], NULL, "1>2 2>3");
    ASSERT_READS("g", "von,nach\n1,2\n2,3\n3,1\n", NULL, "1>2 2>3 3>1");
    ASSERT_READS("g", "person,friend\nann,bob\n", NULL, "ann>bob");
    ASSERT_READS("g", "target,person\nann,bob\n", NULL, "bob>ann");
    ASSERT_READS("g", "from\tto\n1\t2\n", WITH(.header = PRG_HEADER_NO), "1>2 from>to");
    ASSERT_READS("g", "wer,wen\nann,bob\n", WITH(.header = PRG_HEADER_YES), "ann>bob");
    ASSERT_READS("g", "Titel\n\nwer,wen\nann,bob\n", WITH(.header = PRG_HEADER_YES), "ann>bob");
    ASSERT_READS("g", "0,1\n5,6\n", WITH(.header = PRG_HEADER_YES), "5>6");
}

Test(table, lists_of_names_have_no_header)
{
    ASSERT_READS("g", "ann bob\n", NULL, "ann>bob");
    ASSERT_READS("g", "ann,bob\ncy,dee\n", NULL, "ann>bob cy>dee");
    ASSERT_READS("g", "u v\nx y\n", NULL, "u>v x>y");
    ASSERT_READS("g", "a b\n\nc d\n", NULL, "a>b c>d");
    ASSERT_READS("g", "node1 node2\nnode3 node4\n", NULL, "node1>node2 node3>node4");
    ASSERT_READS("g", "Page A,Page B\nPage C,Page D\n", NULL, "Page A>Page B Page C>Page D");
    ASSERT_READS("g", "user,page\npage,home\n", NULL, "page>home user>page");
    ASSERT_READS("g", "source sink\nmid sink\n", NULL, "mid>sink source>sink");
    ASSERT_READS("g", "come from\nfrom to\nto go\n", NULL, "come>from from>to to>go");
    ASSERT_READS("g", "ann 1\nbob 2\ncy 3\ndee 4\n", NULL, "ann>1 bob>2 cy>3 dee>4");
    ASSERT_READS("g", "ann,bob,friend\nbob,cy,foe\n", NULL, "ann>bob bob>cy");
    ASSERT_READS("g", "1 2 1 1700000000\n2 3 1 1700000001\n3 1 2 1700000002\n", NULL,
                 "1>2 2>3 3>1");
    ASSERT_READS("g", "a b 0,5\nb c 1,5\n", WEIGHTED, "a>b:0.5 b>c:1.5");
}

Test(table, a_first_edge_that_may_be_a_header_is_pointed_out)
{
    ASSERT_READS("g", "ann,bob\nbob,cy\n", NULL, "ann>bob bob>cy");
    ASSERT_READS("g", "wer,wen\nann,bob\n", WITH(.header = PRG_HEADER_NO), "ann>bob wer>wen");
    cr_assert_null(strstr(test_notices(), "--header"), "%s", test_notices());
    ASSERT_READS("g", "wer,wen\nann,bob\n", NULL, "ann>bob wer>wen");
    ASSERT_CONTAINS(test_notices(), "(if \"wer,wen\" is one, say --header yes)");
}

Test(table, what_is_ambiguous_stops_and_names_the_option)
{
    ASSERT_REFUSED("g", "start end\nstart mid\nmid end\n", NULL, "line 1", "--header");
    ASSERT_REFUSED("g", "foo bar\n1 2\n", NULL, "line 1", "--header");
    ASSERT_REFUSED("g", "name,kennt\nann,bob\n", NULL, "line 1", "--header");
    ASSERT_REFUSED("g", "By,Ann\nsource,target\nx,y\n", NULL, "line 2", "--header");
    ASSERT_READS("g", "By,Ann\nsource,target\nx,y\n", WITH(.header = PRG_HEADER_YES), "x>y");
    ASSERT_REFUSED("g", "wer,wen\na,b\nb,c\nc,d\nd,e\ne,f\nf,g\ng,h\nh,i\ni,j\nj,a\n", NULL,
                   "line 1", "--header");
    ASSERT_REFUSED("g", "Li, An;Wu, Bo\nWu, Bo;Li, An\n", NULL, "semicolons", "--delimiter");
    ASSERT_REFUSED("g", "ann likes bob\nbob hates cy\n", NULL, "not clear", "--columns");
    ASSERT_REFUSED("g", "id,wer,wen\n1,7,2\n2,2,7\n3,7,1\n", NULL, "not clear", "--columns");
    ASSERT_REFUSED("g", "target,weight\na,1\n", NULL, "not clear", "--columns");
    ASSERT_REFUSED("g", "from,to\n1,2\n2,3\nTotal,5\n", NULL, "line 4", "row of totals");
    ASSERT_REFUSED("g", "from,to\nid,no.\n1,2\n2,3\n3,4\n4,1\n", NULL, "line 2", "second header");
    ASSERT_REFUSED("g", "from,to,weight\na,b,1\nTotal,,1\n", NULL, "line 3", "target, in column 2");
    ASSERT_REFUSED("g", "from,to\n", NULL, "g: ", "empty");
}

Test(table, columns_by_number_and_by_name)
{
    const char *text = "A title\nwhen,Wer,wen,wie oft\nMay,a,b,2\nJune,b,c,3\n";
    ASSERT_READS("g", text, WITH(.columns = "wen,wer"), "b>a c>b");
    ASSERT_READS("g", text, WITH(.columns = "2,wen, wie oft"), "a>b:2 b>c:3");
    ASSERT_READS("g", "x,1,y,2\nx,2,y,3,more\n", WITH(.columns = "4,2"), "2>1 3>2");
    ASSERT_READS("g", "1:2\n2:3\n", WITH(.delimiter = ':'), "1>2 2>3");
    ASSERT_REFUSED("g", text, WITH(.columns = "wer,wem"), "no column is headed \"wem\"", "wie oft");
    ASSERT_REFUSED("g", "1,2\n", WITH(.columns = "1,3"), "line 1", "target, in column 3");
    const char *wrong[] = {"1", "0,1", "1,1", "1,2,3,4", "1,", ""};
    for (size_t i = 0; i < PRG_COUNT_OF(wrong); i++)
        ASSERT_CONTAINS(outcome_of("g", text, WITH(.columns = wrong[i])), "failure: --columns");
}

Test(table, a_type_of_undirected_gets_a_notice)
{
    const char *text = "Source,Target,Type\n1,2,Undirected\n2,3,Directed\n";
    ASSERT_READS("g", text, WITH(.undirected = true), "1>2 2>3");
    cr_assert_null(strstr(test_notices(), "type Undirected"));
    ASSERT_READS("g", text, NULL, "1>2 2>3");
    ASSERT_CONTAINS(test_notices(), "1 rows of the type Undirected");
}

Test(table, bad_weights_are_refused_with_their_line)
{
    const char *cases[][2] = {{"-1", "negative"},          {"", "missing"},
                              {"inf", "not a finite"},     {"NaN", "not a finite"},
                              {"1e999", "out of range"},   {"1e-999", "out of range"},
                              {"2kg", "not a finite"},     {"0x10", "not a finite"},
                              {"1.2.3", "not a finite"},   {"1e", "not a finite"},
                              {"\"1,5\"", "decimal comma"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        char *text = test_format("1,2,0.5\n2,3,%s\n", cases[i][0]);
        ASSERT_REFUSED("g", text, WEIGHTED, "line 2: the weight", cases[i][1]);
        ASSERT_READS("g", text, NULL, "1>2 2>3");
    }
    ASSERT_REFUSED("g", "a b n/a\nc d 1\n", WEIGHTED, "line 1", "not a finite");
    ASSERT_REFUSED("g", "1 2\n", WEIGHTED, "line 1", "missing");
    ASSERT_REFUSED("g", "a;b;2.000\nb;c;3\n", WEIGHTED, "line 1", "thousands separator");
    ASSERT_REFUSED("g", "a,b,\"2,000\"\nb,c,3\n", WEIGHTED, "line 1", "thousands separator");
    ASSERT_READS("g", "1 2 -0\n1 3 +1\n1 4 1.234\n1 5 5.\n", WEIGHTED,
                 "1>2:0 1>3:1 1>4:1.234 1>5:5");
}

Test(table, names_that_may_not_be_what_was_meant_get_a_notice)
{
    ASSERT_READS("g", "Mine\t\n\t\n0704.01\tZoë\n-1\tb\n", NULL, "-1>b 0704.01>Zoë");
    cr_assert_null(strstr(test_notices(), " node"), "%s", test_notices());
    ASSERT_READS("g", "1,2.0\n2,1.0\n", NULL, "1>2.0 2>1.0");
    ASSERT_CONTAINS(test_notices(), "g: 2 ids are written like 12.0");
    ASSERT_READS("g", "1,2\n2,NaN\n2,1\n", NULL, "1>2 2>1 2>NaN");
    ASSERT_CONTAINS(test_notices(), "g: 1 rows have text where the others have integer ids");
    ASSERT_READS("g", "Zo\u00EB Zoe\u0308\n", NULL, "Zo\u00EB>Zoe\u0308");
    ASSERT_CONTAINS(test_notices(), "names that look alike may be two nodes");
}

Test(table, dashes_below_a_header_are_no_edge)
{
    ASSERT_READS("g", "source,target\n------,------\na,b\n", NULL, "a>b");
    ASSERT_CONTAINS(test_notices(), "with the header \"source, target\" and its dashes;");
    ASSERT_READS("g", "wer  wen\n---  ---\nann  bob\n", NULL, "ann>bob");
    ASSERT_READS("g", " src | dst\n-----+-----\n 1 | 2\n 2 | 3\n 3 | 4\n", NULL, "1>2 2>3 3>4");
    ASSERT_READS("g", "xx,yy\n--,--\na,b\n", WITH(.columns = "yy,xx"), "b>a");
    ASSERT_READS("g", "source,target\n--,---\na,--\n", NULL, "-->--- a>--");
    ASSERT_READS("g", "a b\n-- ---\nb c\n", NULL, "-->--- a>b b>c");
    ASSERT_READS("g", "ann,bob\n--,--\nbob,cy\n", NULL, "-->-- ann>bob bob>cy");
    ASSERT_READS("g", "source,target\n-,--\nbob,cy\n", NULL, "->-- bob>cy");
}
