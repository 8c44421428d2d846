/* Tables of names and their labels. */
#include "input/lists/label_table.h"
#include "support/programs.h"

#include <inttypes.h>
#include <stdio.h>

SCRATCH_SUITE(label_table);

typedef struct {
    FILE *listing;
    size_t fields;
    bool with_lines;
} collector;

static prg_status list_fields(void *context, const char *const *fields, size_t count, prg_error *e)
{
    (void)e;
    collector *self = context;
    self->fields = count;
    for (size_t i = 0; i < count; i++)
        (void)fprintf(self->listing, "<%s>", fields[i]);
    return PRG_OK;
}

static prg_status list_row(void *context, const prg_label_row *row, prg_error *e)
{
    (void)e;
    collector *self = context;
    if (self->with_lines)
        (void)fprintf(self->listing, " %" PRIu64, row->line);
    (void)fprintf(self->listing, " %.*s", (int)row->name.length, row->name.bytes);
    for (size_t i = 0; i < self->fields; i++)
        (void)fprintf(self->listing, "=%.*s", (int)row->values[i].length, row->values[i].bytes);
    return PRG_OK;
}

/* "<field><field> name=value=value ..." for each file, or the error. */
static char *read_files(const char *const *paths, bool with_lines)
{
    char *text;
    size_t length;
    collector rows = {.listing = open_memstream(&text, &length), .with_lines = with_lines};
    prg_job *job = test_job(32, 2);
    prg_label_reader *reader;
    prg_status status = prg_label_reader_open(
        job, &job->budget, (prg_label_consumer){list_fields, list_row, &rows}, &reader, &err);
    for (; *paths && status == PRG_OK; paths++) {
        prg_source *source;
        ASSERT_OK(prg_source_open(job, &job->budget, *paths, &source, &err));
        status = prg_label_reader_read(reader, source, &err);
        prg_source_close(source);
    }
    prg_label_reader_close(reader);
    end_job(job);
    (void)fclose(rows.listing);
    char *result = test_format("%s", status == PRG_OK ? text : err.message);
    free(text);
    return result;
}

static char *parts(const char *first, const char *second)
{
    write_text("p1", first);
    if (second)
        write_text("p2", second);
    return read_files((const char *[]){"p1", second ? "p2" : NULL, NULL}, false);
}

static char *table(const char *text)
{
    return parts(text, NULL);
}

Test(label_table, one_table_in_many_layouts)
{
    const char *ways[] = {"1\tNew York\n2\tLi, An\n3\t\n",
                          "1\tNew York\r\n2\t\"Li, An\"\r\n\r\n3",
                          "\xEF\xBB\xBFid,label\n1,New York\n2,\"Li, An\"\n3,\n",
                          "1, New York \r2,\"Li, An\"\r3,\"\"\r",
                          "wer;was;\n1;New York;\n2;Li, An;\n3;;\n;;\n",
                          "1;New York\n2;Li, An\n3;\n",
                          "sep=|\n1|New York\n2|Li, An\n3|\n",
                          ",0\n1,New York\n2,\"Li, An\"\n3,\n",
                          "# made today\n1 New York\n2   Li, An\n3\n",
                          "id label\n-- -----\n1 \"New York\"\n2 Li, An\n3\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++)
        cr_expect_str_eq(table(ways[i]), "<label> 1=New York 2=Li, An 3=", "%s: %s", ways[i],
                         table(ways[i]));
    write_text("t", ways[2]);
    run_ok("iconv -f utf-8 -t utf-16le t | gzip > t.gz");
    cr_assert_str_eq(read_files((const char *[]){"t.gz", NULL}, false),
                     "<label> 1=New York 2=Li, An 3=");
    cr_assert_str_eq(table("1;a,b\n2;c,d\n"), "<label> 1=a,b 2=c,d");
    cr_assert_str_eq(table("Li, An;a\nWu, Bo;b\n"), "<label> Li, An=a Wu, Bo=b");
    cr_assert_str_eq(table("a\tZo\xEB\n"), "<label> a=Zoë");
    cr_assert_str_eq(table(""), "<label>");
    cr_assert_str_eq(table("# nothing\n\n"), "<label>");
}

Test(label_table, quotes_between_tabs)
{
    cr_assert_str_eq(table("id\tlabel\n1\t\"Al\" Y\n2\t\"open\n3\t12\"\n4\t\"a\\tb\"\n"),
                     "<label> 1=\"Al\" Y 2=\"open 3=12\" 4=a\tb");
    cr_assert_str_eq(table("1\ta\n2\t\"b\nc\"\n3\t\"d\"\"\"\n"), "<label> 1=a 2=b\nc 3=d\"");
    run_ok("(seq 600 | sed 's/$/\\tx/'; printf '601\\t\"b\\nc\"\\n') > t");
    ASSERT_CONTAINS(read_files((const char *[]){"t", NULL}, false),
                    "t: line 602: this may be the rest of a quoted value");
}

Test(label_table, further_columns_need_a_header)
{
    cr_assert_str_eq(parts("0\taaa.aaa\t3\n1\tcom.example\t12\n", "2\torg.example\t1\n"),
                     "<label> 0=aaa.aaa 1=com.example<label> 2=org.example");
    cr_assert_str_eq(test_notices(),
                     "p1: read as names and labels separated by tabs, with no header; the first "
                     "name is \"0\"\n"
                     "p1: line 1: the columns after the label are left out; to keep them as "
                     "fields, add a header that names them\n");
    cr_assert_str_eq(table("host,about,land,size\na,A,fr,1\nb,,,2\nc,C,de,3\n"),
                     "<label><land><size> a=A=fr=1 b===2 c=C=de=3");
}

Test(label_table, the_notice_tells_a_header_from_a_row)
{
    cr_assert_str_eq(table("user\tA user\nbot\tA bot\n"), "<label> user=A user bot=A bot");
    ASSERT_CONTAINS(test_notices(), "no header; the first name is \"user\" (if that line is a");
    cr_assert_str_eq(table("user\ttitle\nbot\tA bot\n"), "<label> bot=A bot");
    ASSERT_CONTAINS(test_notices(), "below the header \"user, title\" in line 1");
    cr_assert_str_eq(table("id,name\n1,a\n\xEF\xBB\xBFid,name\n2,b\nid,name\n"), "<label> 1=a 2=b");
    ASSERT_CONTAINS(test_notices(), "p1: lines that repeat the header (2 in all) are left out");
}

Test(label_table, parts_repeat_the_header_or_share_it)
{
    const char *first = "name,language,family\nde,German,x\nfr,French,y\n";
    const char *both = "<label><family> de=German=x fr=French=y<label><family> id=Indonesian=z";
    cr_assert_str_eq(parts(first, "name,language,family\r\nid,Indonesian,z\n"), both);
    cr_assert_str_eq(test_notices(), "p1: read as names and labels separated by commas, below the "
                                     "header \"name, language, family\" in line 1\n");
    cr_assert_str_eq(parts(first, "id,Indonesian,z\n"), both);
    ASSERT_CONTAINS(test_notices(), "with the header of an earlier part; the first name is \"id\"");

    ASSERT_CONTAINS(parts(first, "id,label,script\nru,Russian,c\n"),
                    "<label><script> ru=Russian=c");
    ASSERT_CONTAINS(parts(first, "ru\tRussian\tc\n"), "y<label> ru=Russian");
    ASSERT_CONTAINS(test_notices(), "p2: read as names and labels separated by tabs, with no");
    cr_assert_str_eq(parts("", "id,label\n1,a\n"), "<label><label> 1=a");
}

static void expect_all(const char *const *ways, size_t count, const char *expected)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = table(ways[i]);
        cr_expect(strcmp(found, expected) == 0, "%s: %s", ways[i], found);
    }
}

static void expect_refusals(const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = table(cases[i][0]);
        cr_expect(strstr(found, cases[i][1]), "%s: %s", cases[i][0], found);
    }
}

Test(label_table, row_numbers_are_not_names)
{
    const char *ways[] = {",id,title\n0,2,Bo\n1,0,Al\n2,1,Cy\n",
                          "\tid\ttitle\n7\t2\tBo\n3\t0\tAl\n5\t1\tCy\n",
                          ",host,label\n0,2,Bo\n1,0,Al\n2,1,Cy\n",
                          ",Unnamed: 0,id,name\n0,0,2,Bo\n1,1,0,Al\n2,2,1,Cy\n",
                          "index,id,title\n0,2,Bo\n1,0,Al\n2,1,Cy\n",
                          "\"\",\"id\",\"title\"\n\"1\",2,\"Bo\"\n\"2\",0,\"Al\"\n\"3\",1,\"Cy\"\n",
                          "\"id\" \"title\"\n\"1\" 2 \"Bo\"\n\"2\" 0 \"Al\"\n\"3\" 1 \"Cy\"\n",
                          "id\ttitle\n1\t2\tBo\n2\t0\tAl\n3\t1\tCy\n",
                          "id title\n1 2 Bo\n2 0 Al\n3 1 Cy\n",
                          ",label\n2,Bo\n0,Al\n1,Cy\n",
                          "\"x\"\n\"2\" \"Bo\"\n\"0\" \"Al\"\n\"1\" \"Cy\"\n",
                          "label\n2\tBo\n0\tAl\n1\tCy\n"};
    expect_all(ways, PRG_COUNT_OF(ways), "<label> 2=Bo 0=Al 1=Cy");
    table(ways[0]);
    ASSERT_CONTAINS(test_notices(), "names in column 2, after row numbers");
    const char *indexed[] = {",title,age\na,Ann,3\n", "\"title\" \"age\"\n\"a\" \"Ann\" 3\n",
                             "\"id\" \"title\" \"age\"\n\"1\" \"a\" \"Ann\" 3\n"};
    expect_all(indexed, PRG_COUNT_OF(indexed), "<label><age> a=Ann=3");
    cr_expect_str_eq(parts(",id,title\n0,b,Bo\n", "1,a,Al\n"), "<label> b=Bo<label> a=Al");

    const char *const refused[][2] = {
        {",name,age\n0,ann,3\n1,bo,4\n", "whether the first column holds names or row numbers"},
        {",label,id\n0,Ann,3\n", "names or row numbers"},
        {",id\n0,3\n", "names or row numbers"},
        {"id title\n1 b Bo\n2 a Al\n", "line 2: \"1 b Bo\" could begin with a row number"},
        {"id,label\n1,Li, An\n2,Wu, Bo\n", "line 2: expected at most 2 fields"},
        {",id,title\n0,,Bo\n", "line 2: a name is empty"},
        {",id,label,a,a\n", "column 5: the heading \"a\" is taken by column 4"}};
    expect_refusals(refused, PRG_COUNT_OF(refused));
}

Test(label_table, titles_footers_and_padding_are_not_data)
{
    const char *ways[] = {" id |  name\n----+--------\n  1 | Li, An\n  2 | Wu, Bo\n(2 rows)\n\n",
                          "id|name\n1|Li, An\n2|Wu, Bo\n(2 rows)\n",
                          "wer  was\n---- ------\n   1 Li, An\n   2 Wu, Bo\n\n(2 rows affected)\n",
                          "  1 | Li, An\n  2 | Wu, Bo\n\n",
                          "id | name\n1 | Li, An\n2 | Wu, Bo\n",
                          "1 ; Li, An\n2 ; Wu, Bo\n",
                          "My title\nid;name\n1;Li, An\n2;Wu, Bo\n",
                          "My title;\n;\nwer;was\n1;Li, An\n2;Wu, Bo\n",
                          "People\tMay\nid\tname\n1\tLi, An\n2\tWu, Bo\n",
                          "Node names\nid name\n1 \"Li, An\"\n2 Wu, Bo\n"};
    expect_all(ways, PRG_COUNT_OF(ways), "<label> 1=Li, An 2=Wu, Bo");
    cr_expect_str_eq(table("My title\nid,name\na,Al\n"), "<label> a=Al");
    ASSERT_CONTAINS(test_notices(), "in line 2, with the title \"My title\"");
    cr_expect_str_eq(table("1,Home | Site\n"), "<label> 1=Home | Site");
    cr_expect_str_eq(table("a | x,y\nb |\n"), "<label> a=x,y b=");
    cr_expect_str_eq(table("1 Home | Site\n2 Help | Site\n"),
                     "<label> 1=Home | Site 2=Help | Site");
    cr_expect_str_eq(table("id,label\nshell,1\ntotal,2\n"), "<label> shell=1 total=2");

    const char *const refused[][2] = {
        {"id,name\n1,a\n2,b\nTotal,3\n", "line 4: \"Total,3\" looks like a row of totals"},
        {"wer,was\n1,a\n2,b\nSum,3\n", "line 4: \"Sum,3\" looks like a row of totals"},
        {",id,name\n0,1,a\nTotal,1,a\n", "line 3: \"Total,1,a\" looks like a row of totals"},
        {"1,a\n2,b\n2 rows selected.\n", "line 3: \"2 rows selected.\" looks like"},
        {"1,a\n2,b\n(3 rows)\n", "line 3: this line counts 3 rows, but 2 are above it"},
        {"1,a\n(1 row)\nTime: 1 ms\n", "line 3: \"Time: 1 ms\" follows the count of rows"},
        {"My title\n1,a\n2,b\n", "line 1: \"My title\" could be a title"},
        {"My title\na,Al\nb,Bo\n", "line 1: \"My title\" could be a title"},
        {"a,Al\nid,name\nb,Bo\n", "line 2: \"id,name\" could be a header or a row"},
        {"id,name\nint,text\n1,a\n2,b\n3,c\n", "line 2: \"int,text\" looks like a second header"},
        {"| id | name |\n|----|------|\n| 1  | Al   |\n", "is drawn in a frame"}};
    expect_refusals(refused, PRG_COUNT_OF(refused));
}

Test(label_table, a_later_part_keeps_its_first_row)
{
    const char *first = "id,label,age\nal,Al,1\n";
    const char *rest = "c,C,2\nd,D,3\ne,E,4\n";
    cr_expect_str_eq(parts(first, test_format("bob,Bob,unknown\n%s", rest)),
                     "<label><age> al=Al=1<label><age> bob=Bob=unknown c=C=2 d=D=3 e=E=4");
    ASSERT_CONTAINS(parts("al,Al,1\n", test_format("bob,Bob,unknown\n%s", rest)), " bob=Bob c=C");
    ASSERT_CONTAINS(parts(first, test_format("who,what,age\n%s", rest)), "1<label><age> c=C=2");
    cr_expect_str_eq(parts("wer,was\n1,a\n2,b\n", "\"wer\",\"was\"\nc,C\n"),
                     "<label> 1=a 2=b<label> c=C");
    ASSERT_CONTAINS(parts(first, "bob,Bob,1\n7,C,2\n8,D,3\n"), "could be a header or a row");
    ASSERT_CONTAINS(parts(first, "city,City,1\nc,C,2\n"), "could be a header or a row");
}

Test(label_table, a_null_is_a_missing_value)
{
    cr_expect_str_eq(table("id,label,n\n1,\\N,2\n2,\"\\N\",\\N\n3, \\N ,\\Nx\n4,\"NA\",\n"),
                     "<label><n> 1==2 2=\\N= 3==\\Nx 4=NA=");
    cr_expect_null(strstr(test_notices(), "kept as a value"));
    cr_expect_str_eq(table("a\tA\t\\N\nb\t\\N\t1\nc\tC\t2\n"), "<label> a=A b= c=C");
    cr_expect_str_eq(table("1,FR\n2,NA\n3,NULL\n"), "<label> 1=FR 2=NA 3=NULL");
    ASSERT_CONTAINS(test_notices(), "p1: line 2: NA is kept as a value");
    ASSERT_CONTAINS(table("1\ta\n\\N\tb\n"), "line 2: the name is \\N, a database's null");
}

Test(label_table, bad_tables_are_refused)
{
    const char *const cases[][2] = {
        {"id,label,,b\n1,a,b,c\n", "p1: line 1: column 3: the heading is empty"},
        {"id,label,\n1,a,b\n", "column 3: the heading is empty"},
        {"id,label,a,a\n", "column 4: the heading \"a\" is taken by column 3; rename it"},
        {"id,title,label\n", "taken by column 2, which is the label whatever its heading"},
        {"id,label,\"a,b\"\n", "the heading \"a,b\" holds a comma"},
        {"id,label,score\n", "the heading \"score\" is that of a column which all ranks have"},
        {test_format("id,label,%065d\n", 1), "longer than the limit of 64 bytes"},
        {run_ok("echo id,label,$(seq -s, -f f%%g 30)"), "column 32: a graph holds at most 30"},
        {"1,a\n2,Li, An\n", "p1: line 2: expected at most 2 fields separated by commas"},
        {"id\tlabel\n1\ta\tb\n", "p1: line 2: expected at most 2 fields separated by tabs"},
        {"1,a\n2,\"b\n", "line 2: a quote opens and never closes"},
        {"1\ta\n\tb\n", "p1: line 2: a name is empty"},
        {"1\n2\n", "p1: line 1: expected a name and its label, but found \"1\""},
        {test_format("id,label,x\n1,%016000d,%0385d\n", 1, 2), "line 2: with \"000"},
        {"<?xml version", "p1: this is XML"}};
    expect_refusals(cases, PRG_COUNT_OF(cases));
    cr_assert_eq(strlen(table(test_format("id,label,x\n1,%016000d,%0384d\n", 1, 2))),
                 strlen("<label><x> 1==") + 16384);
    run_ok("(seq -f %%g,x 99; printf '0,a\\0b') > z");
    ASSERT_CONTAINS(read_files((const char *[]){"z", NULL}, false),
                    "line 100: the value \"a\\x00b\"");
}

Test(label_table, random_rows_come_back_with_their_lines)
{
    const char *pieces[] = {"a", "com.example.www", "b c", "é", ",", "\"", "\n", ";", "#", "7"};
    uint64_t seed = 1;
    char *expected;
    size_t length;
    FILE *listing = open_memstream(&expected, &length);
    FILE *file = fopen("t.csv", "w");
    (void)fputs("id,label,more\n", file);
    (void)fputs("<label><more>", listing);
    for (unsigned row = 0, line = 2; row < 60000; row++, line++) {
        (void)fprintf(file, "%u", row);
        (void)fprintf(listing, " %u %u", line, row);
        for (int column = 0; column < 2; column++) {
            const char *a = pieces[random_below(&seed, 3)];
            const char *b = pieces[random_below(&seed, PRG_COUNT_OF(pieces))];
            const char *quote = strpbrk(b, ",\"\n") ? "\"" : "";
            (void)fprintf(file, ",%s%s%s%s%s", quote, a, b, *b == '"' ? b : "", quote);
            (void)fprintf(listing, "=%s%s", a, b);
            line += *b == '\n';
        }
        (void)fputs(random_below(&seed, 2) ? "\n" : "\r\n", file);
    }
    (void)fclose(file);
    (void)fclose(listing);
    cr_assert(strcmp(read_files((const char *[]){"t.csv", NULL}, true), expected) == 0);
    free(expected);
}
