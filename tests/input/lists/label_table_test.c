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

Test(label_table, bad_tables_are_refused)
{
    const char *cases[][2] = {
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
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        ASSERT_CONTAINS(table(cases[i][0]), cases[i][1]);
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
