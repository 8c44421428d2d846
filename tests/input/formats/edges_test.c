#include "input/recorder.h"

#include <inttypes.h>
#include <stdio.h>

SCRATCH_SUITE(edges);

Test(edges, spaces_tabs_comments_and_line_ends)
{
    ASSERT_READS("g", "1 2\n2 3\n", NULL, "1>2 2>3");
    ASSERT_READS("g", "# a\r\n# b\tc\r\n1\t2\r\n# d\r\n2\t3", NULL, "1>2 2>3");
    ASSERT_READS("g", "1 2\r2 3\r\r3 4\n4 5\r\n", NULL, "1>2 2>3 3>4 4>5");
    ASSERT_READS("g", "  1   2 \n\n \t\n2\t3\n3 \t 4 # why\n", NULL, "1>2 2>3 3>4");
    ASSERT_READS("g", "1\t2\n2\t3\n3 4\n", NULL, "1>2 2>3 3>4");
    ASSERT_READS("g", "1\t\t2\n2\t\t3\n", NULL, "1>2 2>3");
    ASSERT_READS("g", "1 2\t5\n2 3\t6\n", NULL, "1>2 2>3");
    ASSERT_READS("g", "% made by hand\n%\n1 2\n", NULL, "1>2");
}

Test(edges, names_are_text)
{
    ASSERT_READS("g", "007 7\n7 +7\n-7 0\n", NULL, "-7>0 007>7 7>+7");
    ASSERT_READS("g", "New York\tSão Paulo\nSão Paulo\t東京\n", NULL,
                 "New York>São Paulo São Paulo>東京");
    ASSERT_READS("g", "%C3%81\tb\n% of x\tb\n", NULL, "% of x>b %C3%81>b");
    ASSERT_READS("g", "% of x\tb\nb\tc\n", NULL, "% of x>b b>c");
    ASSERT_READS("g", "Paris,_Texas USA\nUSA France\nFrance C#\n", NULL,
                 "France>C# Paris,_Texas>USA USA>France");
    ASSERT_READS("g", "a,b\tc,d\nc,d\te,f\n", NULL, "a,b>c,d c,d>e,f");
    ASSERT_READS("g", "1 2\n2 3\n3 x", NULL, "1>2 2>3 3>x");
    ASSERT_READS("g", "x 1\n1 2\n2 3\n3 4\n4 5\n", NULL, "1>2 2>3 3>4 4>5 x>1");
}

Test(edges, integers_of_every_length_come_as_numbers)
{
    prg_job *job = test_job(64, 1);
    uint64_t state = 1;
    for (int round = 0; round < 200; round++) {
        uint64_t a = round == 0 ? UINT64_MAX : random_bits(&state) >> round % 64;
        uint64_t b = random_bits(&state) >> random_below(&state, 64);
        write_text("g", test_format("%" PRIu64 " %" PRIu64 "\n", a, b));
        recording got;
        ASSERT_OK(record_file(job, "g", NULL, &got));
        cr_assert_str_eq(got.graph, test_format("%" PRIu64 ">%" PRIu64, a, b));
        cr_assert_eq(got.numbered, 1);
    }
    write_text("g", "from,to\n\"1\", 2\n01,2\n18446744073709551616,1\n");
    recording got;
    ASSERT_OK(record_file(job, "g", NULL, &got));
    cr_assert_str_eq(got.graph, "01>2 18446744073709551616>1 1>2");
    cr_assert_eq(got.numbered, 1);
    end_job(job);
}

Test(edges, malformed_lines)
{
    ASSERT_REFUSED("g", "1 2\r\n\r\n# c\r\n3\r\n4 5\r\n", NULL, "g: line 4: ", "found 1 in \"3\"");
    ASSERT_REFUSED("g", "1 2\r2 3\r3 4 5\r", NULL, "g: line 3: ", "--format adjacency");
    ASSERT_REFUSED("g", "a\tb\nb\tc\nNew York\n", NULL, "line 3", "separated by tabs");
    ASSERT_REFUSED("g", "", NULL, "g: ", "empty");
    ASSERT_REFUSED("g", "# only this\n\n", NULL, "g: ", "empty");
    write_bytes("g", "alpha beta\nbeta gam\0ma\n", 23);
    ASSERT_CONTAINS(outcome_of_file("g", NULL), "line 2: the name \"gam\\x00ma\" holds a zero");
}

Test(edges, the_earliest_error_is_reported_whatever_the_timing)
{
    FILE *out = fopen("g", "w");
    for (int line = 1; line <= 60000; line++)
        (void)fputs(line > 50000 && line % 7 == 0 ? "oops\r\n" : "12345 67890\r\n", out);
    (void)fclose(out);
    for (unsigned threads = 1; threads <= 4; threads++) {
        prg_job *job = test_job(64, threads);
        job->tuning.chunk_bytes = 997 * threads;
        recording got;
        ASSERT_FAILS(record_file(job, "g", NULL, &got), PRG_ERR_INPUT, "g: line 50001: ");
        end_job(job);
    }
}

static char *repeated(char c, size_t count)
{
    char *text = memset(test_alloc(count + 1), c, count);
    text[count] = '\0';
    return text;
}

Test(edges, limits_on_names_and_lines)
{
    char *longest = repeated('x', PRG_MAX_NAME_BYTES);
    ASSERT_READS("g", test_format("a %s\n", longest), NULL, test_format("a>%s", longest));
    ASSERT_REFUSED("g", test_format("a b\na %sx\n", longest), NULL, "line 2", "limit of 16384");
    ASSERT_REFUSED("g", test_format("a b\na %s\n", repeated('x', 2 * PRG_MIB)), NULL, "line 2",
                   "limit of 1048576");
    ASSERT_READS("g", test_format("#%s\na b\n", repeated(' ', PRG_MIB / 2)), NULL, "a>b");
}

Test(edges, a_count_in_a_comment_is_compared)
{
    ASSERT_READS("g", "# Nodes: 3 Edges: 2\n1 2\n2 3\n", NULL, "1>2 2>3");
    cr_assert_null(strstr(test_notices(), "check that it is whole"));
    ASSERT_READS("g", "# Nodes: 3 Edges: 5\n1 2\n2 3\n", NULL, "1>2 2>3");
    ASSERT_CONTAINS(test_notices(), "speaks of 5 edges, but the file holds 2");
}

Test(edges, a_first_line_of_counts_is_never_an_edge_in_silence)
{
    const char *text = "3 4\n1 2\n2 3\n3 1\n1 3\n";
    ASSERT_REFUSED("g", text, NULL, "counts", "--header yes");
    ASSERT_READS("g", text, WITH(.header = PRG_HEADER_YES), "1>2 1>3 2>3 3>1");
    ASSERT_READS("g", text, WITH(.header = PRG_HEADER_NO), "1>2 1>3 2>3 3>1 3>4");
    ASSERT_REFUSED("g", "3 5\n1 2\n2 3\n", WITH(.header = PRG_HEADER_YES), "declares 5", "holds 2");
    ASSERT_READS("g", "3 2\n1 2\n2 3\n", NULL, "1>2 2>3 3>2");
    ASSERT_REFUSED("g", "3\n1 2\n2 3\n", NULL, "line 1", "--header yes");
    ASSERT_READS("g", "3\n1 2\n2 3\n", WITH(.header = PRG_HEADER_YES), "1>2 2>3");
}

Test(edges, the_sizes_of_a_matrix_without_its_banner_are_no_edge)
{
    const char *text = "4 4 3\n1 2 7\n2 3 7\n3 1 7\n";
    ASSERT_REFUSED("g", text, NULL, "counts", "--header yes");
    ASSERT_READS("g", text, WITH(.header = PRG_HEADER_YES), "1>2 2>3 3>1");
    ASSERT_READS("g", text, WITH(.header = PRG_HEADER_NO), "1>2 2>3 3>1 4>4");
    ASSERT_READS("g", "4 4 5\n1 2 7\n2 3 7\n3 1 7\n", NULL, "1>2 2>3 3>1 4>4");

    const char *pattern = "% remark\n3 3 2\n1 2\n2 3\n";
    ASSERT_REFUSED("g", pattern, NULL, "line 2", "--header yes");
    ASSERT_READS("g", pattern, WITH(.header = PRG_HEADER_YES), "1>2 2>3");
    ASSERT_REFUSED("g", "3 3 5\n1 2\n2 3\n", WITH(.header = PRG_HEADER_YES), "declares 5",
                   "holds 2");
}

Test(edges, the_labels_of_trivial_graph_format_are_no_edges)
{
    ASSERT_REFUSED("g.tgf", "1 ann\n2 bob\n#\n1 2\n", NULL, "g.tgf: ", "Trivial Graph Format");
}

Test(edges, binary_pairs)
{
    uint32_t narrow[] = {1, 2, UINT32_MAX, 0};
    uint64_t wide[] = {1, 2, UINT64_MAX, 0};
    write_bytes("narrow", narrow, sizeof narrow);
    write_bytes("wide", wide, sizeof wide);
    write_bytes("cut", wide, sizeof wide - 3);
    cr_assert_str_eq(outcome_of_file("narrow", WITH(.format = "binary32")), "1>2 4294967295>0");
    cr_assert_str_eq(outcome_of_file("wide", WITH(.format = "binary64")),
                     "18446744073709551615>0 1>2");
    ASSERT_CONTAINS(outcome_of_file("cut", WITH(.format = "binary64")), "cut: offset 16: ");
    ASSERT_CONTAINS(outcome_of_file("wide", NULL), "--format binary32 or --format binary64");
    ASSERT_CONTAINS(outcome_of_file("wide", WITH(.format = "binary64", .weighted = true)),
                    "weights are missing");
    ASSERT_REFUSED("none", "", WITH(.format = "binary32"), "none: ", "empty");
}

/* A space at the end of each line keeps the fast paths from taking it. */
Test(edges, the_fast_paths_agree_with_the_general_one)
{
    static const char *const odd[] = {
        "007", "0",  "12345678", "123456789", "a",     "b#",   "\"c d\"",
        "é",   "1x", "-1",       "2.0",       "\"7\"", "x\\y", "99999999999999999999"};
    uint64_t state = 5;
    for (unsigned round = 0; round < 12; round++) {
        char gap = " \t,"[round % 3];
        const char *line_end = round % 2 ? "\r\n" : "\n";
        bool weighted = round >= 6;
        FILE *files[] = {fopen("clean", "w"), fopen("padded", "w")};
        for (int row = 0; row < 3000; row++) {
            char fields[2][32];
            for (size_t i = 0; i < 2; i++) {
                uint64_t id = random_bits(&state) >> (36 + random_below(&state, 28));
                if (random_below(&state, 12) == 0 || row % 1000 > 900)
                    (void)snprintf(fields[i], 32, "%s", odd[id % PRG_COUNT_OF(odd)]);
                else
                    (void)snprintf(fields[i], 32, "%" PRIu64, id);
            }
            for (size_t f = 0; f < 2; f++) {
                (void)fprintf(files[f], "%s%c%s", fields[0], gap, fields[1]);
                if (weighted)
                    (void)fprintf(files[f], "%c%g", gap, row / 8.0);
                (void)fprintf(files[f], "%s%s", f ? " " : "", line_end);
            }
        }
        (void)fclose(files[0]);
        (void)fclose(files[1]);
        const prg_convert_options *options = WITH(.weighted = weighted, .delimiter = gap);
        char *clean = outcome_of_file("clean", options);
        cr_assert(strlen(clean) > 3000 * 4, "%s", clean);
        cr_assert(strcmp(clean, outcome_of_file("padded", options)) == 0, "round %u", round);
    }
}
