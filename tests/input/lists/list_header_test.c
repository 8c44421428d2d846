/* Headers of several rows, in the three kinds of list. */
#include "input/recorder.h"

#include "support/programs.h"

SCRATCH_SUITE(list_header);

/* Each gives ann a 3 and bob a 1. */
static const char *const tables[] = {
    /* pandas: grouped columns, with and without an index and its name */
    ",weight\n,sum\nname,\nann,3\nbob,1\n",
    ",weight\n,sum\nwho,\nann,3\nbob,1\n",
    ",weight\n,sum\nann,3\nbob,1\n",
    "\tclicks\n\tsum\nuser\t\nann\t3\nbob\t1\n",
    ",user,weight\n,count,sum\nname,,\nann,7,3\nbob,8,1\n",
    ",x,weight\n,a,b\n,count,sum\nname,,\nann,7,3\nbob,8,1\n",
    "name,weight\n,sum\nann,3\nbob,1\n",
    ",name,weight\n,,sum\n0,ann,3\n1,bob,1\n",
    ",weight\nname,\nann,3\nbob,1\n",
    "year,total\nname,\nann,3\nbob,1\n",
    /* pandas: printed, and a Series without a name */
    "      weight\nname        \nann        3\nbob        1\n",
    "     age  score\nwho\nann   30      3\nbob   40      1\n",
    "name,0\nann,3\nbob,1\n",
    ",0\nann,3\nbob,1\n",
    /* groups above the headings */
    "who,how much\nname,weight\nann,3\nbob,1\n",
    "Node,Node,Score\nlabel,id,weight\nAnn,ann,3\nBob,bob,1\n",
    "Weights;Weights\r\nid;value\r\nann;3\r\nbob;1\r\n",
    /* sqlite3, sqlcmd, psql and Markdown */
    "name  weight\n----  ------\nann   3     \nbob   1     \n",
    "wer  wieviel\n---  -------\nann  3\nbob  1\n",
    "name,weight\r\n----,------\r\nann,3\r\nbob,1\r\n\r\n(2 rows affected)\r\n",
    "name\tscore\n----\t-----\nann\t3\nbob\t1\n",
    " name | weight \n------+--------\n ann  |      3\n bob  |      1\n(2 rows)\n\n",
    "| name | weight |\n|------|-------:|\n| ann  |      3 |\n| bob  |      1 |\n",
    "My seeds\n\nname,weight\n----,------\nann,3\nbob,1\n",
};

static char *nodes_in(const char *text)
{
    write_text("list", text);
    return outcome_of("no-edges", "", WITH(.nodes_path = "list"));
}

Test(list_header, nodes_below_a_header_of_several_rows)
{
    for (size_t i = 0; i < PRG_COUNT_OF(tables); i++)
        cr_expect_str_eq(nodes_in(tables[i]), "ann bob", "%s%s", tables[i], nodes_in(tables[i]));
    cr_expect_str_eq(nodes_in("Node,Node\nid,label\na,Ann\n"), "a");
    cr_expect_str_eq(nodes_in(",label\n,first\nid,\na,Ann\n"), "a");
    cr_expect_str_eq(nodes_in(" big city \n----------\n New York\n(1 row)\n"), "New York");
    ASSERT_CONTAINS(nodes_in("id\n--\na\n(2 rows)\n"), "list: line 4: this line counts 2 rows");
}

Test(list_header, rows_that_may_be_nodes_are_kept)
{
    cr_expect_str_eq(nodes_in("!\n--\na\n"), "! -- a");
    cr_expect_str_eq(nodes_in("id\n-\na\n(2 rows)\n"), "(2 rows) - a");
    cr_expect_str_eq(nodes_in("name,type\nuser,person\nb,c\n"), "b user");
    cr_expect_str_eq(nodes_in("id,type\nnode,item\nb,c\n"), "b node");
    cr_expect_str_eq(nodes_in("id,age\na,unknown\nb,3\n"), "a b");
    cr_expect_str_eq(nodes_in("id,age\nuser,unknown\nb,3\n"), "b user");
    cr_expect_str_eq(nodes_in("Paris\n--\nRome\n"), "-- Paris Rome");
    cr_expect_str_eq(nodes_in("id,age\nuser,\nb,3\n"), "b user");
    cr_expect_str_eq(nodes_in("label,id\n,a\nBob,b\n"), "a b");
    cr_expect_str_eq(nodes_in(",id,age\n,a,old\n,b,3\n"), "a b");
    cr_expect_str_eq(nodes_in(" Paris\nRome\nApollo 11\n"), "Apollo 11 Paris Rome");
    cr_expect_str_eq(nodes_in("id,label\nuser,User\n1,Ann\n2,Bob\n3,Cy\n"), "1 2 3 user");
    cr_expect_str_eq(nodes_in("id,label,size\nuser,User,large\nb,B,1\nc,C,2\nd,D,3\n"),
                     "b c d user");
    cr_expect_str_eq(nodes_in("the\n---\nof\nand\n"), "--- and of the");
    cr_expect_str_eq(nodes_in("     Smith\nAnn\nNew York\nLos Angeles\n"),
                     "Ann Los Angeles New York Smith");
    ASSERT_CONTAINS(nodes_in("name      city\n--------  ----\nann       Rome\nNew York\n"),
                    "line 4: cannot tell");
    ASSERT_CONTAINS(nodes_in("age  name\n---  ----\n30   ann\n     bob\n"), "line 4: cannot tell");
    ASSERT_CONTAINS(nodes_in("id,label\n,Ann\nb,Bob\n"), "list: line 2: ");
    ASSERT_CONTAINS(nodes_in("id,n\n#a,1\n,sum\nb,2\n"), "list: line 3: ");
}

/* Every node links only to itself, so the ranks are the weights over their sum. */
static void make_loops(void)
{
    write_text("edges", "ann\tann\nbob\tbob\nNew York\tNew York\n--\t--\n");
    run_ok("prgraph-convert edges --header no -o g.prg");
}

static command_result rank_with(const char *text, const char *options)
{
    write_text("list", text);
    return run_command("prgraph-run g.prg %s -o - | awk -F'\\t' '$2 > 0.01 { "
                       "printf \"%%s:%%.2f \", $1, $2 }'",
                       options);
}

#define ASSERT_SEEDS(text, expected)                                                               \
    do {                                                                                           \
        command_result result_ = rank_with(text, "--personalize list");                            \
        cr_expect_str_eq(result_.out, expected, "%s%s%s", text, result_.out, result_.err);         \
    } while (0)

Test(list_header, seeds_and_starts_below_a_header_of_several_rows)
{
    make_loops();
    for (size_t i = 0; i < PRG_COUNT_OF(tables); i++) {
        ASSERT_SEEDS(tables[i], "ann:0.75 bob:0.25 ");
        command_result started = rank_with(tables[i], "--start list");
        ASSERT_EXITS(started, 0, "has no score for 2 of the 4 nodes");
        cr_expect_null(strstr(started.err, "the graph lacks"), "%s%s", tables[i], started.err);
    }
    ASSERT_SEEDS("name      weight\n--------  ------\nNew York  3\nbob       1\n",
                 "New York:0.75 bob:0.25 ");
    ASSERT_SEEDS("          weight\nname\nNew York       3\nbob            1\n",
                 "New York:0.75 bob:0.25 ");
    ASSERT_SEEDS("name,weight\ntext,kg\nann,3\nbob,1\n", "ann:0.75 bob:0.25 ");
}

Test(list_header, rows_that_may_be_seeds_are_kept_or_refused)
{
    make_loops();
    ASSERT_SEEDS("name,weight\n--,\nbob,3\n", "bob:0.75 --:0.25 ");
    ASSERT_SEEDS(",weight\n,sum\nann,\nbob,3\n", "bob:0.75 ann:0.25 ");
    ASSERT_SEEDS("     ann\nbob\nann 2\n", "ann:0.75 bob:0.25 ");
    const char *const refused[] = {
        "name,weight\nann,high\nbob,1\n",
        "name,weight\nanne,\nbob,1\n",
        "name,weight\nanne,NaN\nbob,1\n",
        "name,weight\n,2\nbob,1\n",
        "name,weight\nanne,50%\nbob,3\nann,1\n",
        "name,city,zip,weight\nanne,Paris,SW,50\nbob,Rome,123,3\nann,Rome,124,1\n",
        "name,age,city\nanne,old,Rome\nbob,,Rome\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(refused); i++)
        ASSERT_EXITS(rank_with(refused[i], "--personalize list"), 3, "list: line 2: ");
}

Test(list_header, the_notice_quotes_every_row_that_is_not_read)
{
    make_loops();
    ASSERT_EXITS(rank_with("Seeds\nid,n,weight\ntext,,kg\nann,7,3\n", "--personalize list"), 0,
                 "numbers in column 3, below the header \"id, n, weight\" in line 2 and "
                 "\"text,,kg\", with the title \"Seeds\"");
}
