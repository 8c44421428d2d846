/* Answers that others published, through the programs. */
#include "cli/fixtures.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(end_to_end);

static char *rank_public(const char *file, const char *options)
{
    return run_ok("prgraph-convert '%s' -o g.prg && prgraph-run g.prg %s", public_data(file),
                  options);
}

static double as_it_is(double score)
{
    return score;
}

/* Both texts are lines of a name and a figure, in the same order. */
static void assert_same_ranking(const char *ours, const char *answer, double figure_of(double),
                                double tolerance)
{
    cr_assert_eq(count_lines(ours), count_lines(answer));
    while (*ours) {
        size_t name_bytes = strcspn(ours, "\t") + 1;
        char *our_end;
        char *answer_end;
        double difference = figure_of(strtod(ours + name_bytes, &our_end)) -
                            strtod(answer + name_bytes, &answer_end);
        if (strncmp(ours, answer, name_bytes) != 0 || !(fabs(difference) <= tolerance))
            cr_assert_fail("%.40s\nshould be\n%.40s", ours, answer);
        ours = our_end + 1;
        answer = answer_end + strspn(answer_end, "\r\n");
    }
}

static void check_snap(const char *graph, const char *options, const char *answer,
                       double figure_of(double), double tolerance)
{
    assert_same_ranking(rank_public(graph, options), read_file(public_data(answer), NULL),
                        figure_of, tolerance);
}

Test(end_to_end, wiki_vote)
{
    const char *graph = "snap/wiki-Vote.txt";
    const char *answer = "snap/wiki-Vote.top10";
    check_snap(graph, "--top 10 --tolerance 1e-10", answer, as_it_is, 4e-7);
    check_snap(graph, "--top 10 --iterations 13", answer, as_it_is, 1e-14);
}

Test(end_to_end, web_google)
{
    check_snap("snap/web-Google_10k.txt", "--top 5 --tolerance 1e-11", "snap/web-Google_10k.top5",
               as_it_is, 1e-10);
}

Test(end_to_end, gnutella)
{
    const char *graph = "snap/p2p-Gnutella08.txt.gz";
    const char *answer = "snap/p2p-Gnutella08.top20-ln";
    check_snap(graph, "--tolerance 1e-10", answer, log, 1e-5);
    check_snap(graph, "--iterations 15", answer, log, 1e-5);
}

Test(end_to_end, wikispeedia)
{
    assert_same_ranking(rank_public("wikispeedia/links.tsv", "--top 3 --tolerance 1e-10"),
                        "United_States\t0.009564838\nFrance\t0.006444544\nEurope\t0.006351681\n",
                        as_it_is, 1e-9);
}

Test(end_to_end, louridas)
{
    const char *suffix = "-pr-j.txt";
    glob_t answers;
    cr_assert_eq(glob(public_data(test_format("louridas/*%s", suffix)), 0, NULL, &answers), 0);
    cr_assert_geq(answers.gl_pathc, 30);
    for (size_t a = 0; a < answers.gl_pathc; a++) {
        const char *path = answers.gl_pathv[a];
        const char *ours = run_ok("prgraph-convert '%.*s.txt' -o g.prg &&"
                                  " prgraph-run g.prg --tolerance 5e-13 -o - | sort -n",
                                  (int)(strlen(path) - strlen(suffix)), path);
        assert_same_ranking(ours, run_ok("sed -n '/^[0-9]/s/ = /\\t/p' '%s' | sort -n", path),
                            as_it_is, 1e-12);
    }
    globfree(&answers);
}
