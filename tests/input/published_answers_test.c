/* Graphs whose ranks were published with them. */
#include "input/published.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(published);

typedef enum {
    NAME_SCORE,     /* "7 0.25", or "7 = 0.25" with a total at the end */
    NAME_LOGARITHM, /* of the score */
    FINAL_RANK,     /* "FinalRank:0.25<TAB>7" */
    SCORE_BY_LINE   /* from node 1 */
} answer_form;

/* False for a line without a node. */
static bool parse_answer(char *line, size_t number, answer_form form, char name[32], double *score)
{
    char *end;
    if (form == SCORE_BY_LINE || form == FINAL_RANK) {
        *score = strtod(line + (form == FINAL_RANK ? strlen("FinalRank:") : 0), &end);
        (void)snprintf(name, 32, "%lu", form == FINAL_RANK ? strtoul(end, NULL, 10) : number);
        return true;
    }
    (void)snprintf(name, 32, "%lu", strtoul(line, &end, 10));
    *score = strtod(end + strspn(end, " ="), NULL);
    return end > line;
}

/* A negative tolerance is relative. */
static void assert_answer(const ranking *ranks, const char *answer_file, answer_form form,
                          size_t nodes, double tolerance)
{
    char *rest = read_file(public_data(answer_file), NULL);
    size_t compared = 0;
    double worst = 0;
    for (char *line; (line = strtok_r(rest, "\r\n", &rest));) {
        char name[32];
        double expected;
        if (!parse_answer(line, compared + 1, form, name, &expected))
            continue;
        double ours = form == NAME_LOGARITHM ? log(score_of(ranks, name)) : score_of(ranks, name);
        double error = fabs(ours - expected) / (tolerance < 0 ? expected : 1);
        worst = error <= worst ? worst : error;
        compared++;
    }
    cr_expect_eq(compared, nodes, "%s: %zu nodes", answer_file, compared);
    cr_expect_leq(worst, fabs(tolerance), "%s is off by %g", answer_file, worst);
}

static void assert_size(const ranking *ranks, uint64_t nodes, uint64_t edges)
{
    cr_expect(ranks->info.nodes == nodes && ranks->info.edges == edges, "%s", ranks->file);
}

static void assert_matlab_top(const ranking *ranks, double tolerance)
{
    char *rest = read_file(public_data("cnr-2000/top20-matlab.csv"), NULL);
    (void)strtok_r(rest, "\n", &rest);
    for (size_t place = 0; place < 20; place++) {
        double expected = strtod(strrchr(strtok_r(rest, "\n", &rest), ',') + 1, NULL);
        cr_expect_float_eq(ranks->best_first[place].score, expected, tolerance);
    }
}

Test(published, cnr_2000)
{
    skip_if_sanitized();
    const char *file = "cnr-2000/cnr-2000.graph-txt.gz";
    ranking ranks = rank_public((recipe){file, .rank.tolerance = 1e-10});
    assert_size(&ranks, 325557, 3216152);
    cr_expect(ranks.info.self_loops == 87442 && ranks.info.sinks == 78056);
    assert_matlab_top(&ranks, 1e-9);
    cr_expect_float_eq(score_of(&ranks, "186907"), ranks.best_first[0].score, 1e-10);
    cr_expect_float_eq(score_of(&ranks, "186908"), ranks.best_first[0].score, 1e-10);
    cr_expect_str_eq(ranks.best_first[2].name, "12571");
    ranks = rank_public((recipe){file, .rank.iterations = 86});
    assert_matlab_top(&ranks, 1e-14);
}

Test(published, snap)
{
    ranking ranks = rank_public((recipe){.file = "snap/wiki-Vote.txt"});
    assert_size(&ranks, 7115, 103689);
    cr_expect_eq(ranks.info.sinks, 1005);
    assert_answer(&ranks, "snap/wiki-Vote.top10", NAME_SCORE, 10, 4e-7);
    ranks = rank_public((recipe){"snap/wiki-Vote.txt", .rank.iterations = 13});
    assert_answer(&ranks, "snap/wiki-Vote.top10", NAME_SCORE, 10, 1e-14);

    ranks = rank_public((recipe){.file = "snap/web-Google_10k.txt"});
    assert_size(&ranks, 10000, 78323);
    assert_answer(&ranks, "snap/web-Google_10k.top5", NAME_SCORE, 5, 1e-10);

    const char *gnutella[] = {"snap/p2p-Gnutella08.txt.gz", "adjacency/p2p-Gnutella08-adj.txt"};
    for (uint32_t i = 0; i < 4; i++) {
        ranks = rank_public((recipe){gnutella[i / 2], .rank.iterations = i % 2 * 15});
        assert_size(&ranks, 6301, 20777);
        cr_expect_eq(ranks.info.sinks, 3836);
        assert_answer(&ranks, "snap/p2p-Gnutella08.top20-ln", NAME_LOGARITHM, 20, 1e-5);
    }
}

/* Returns how many graphs have an answer with that suffix. */
static size_t check_louridas(const char *suffix, bool fill_ids, double tolerance)
{
    DIR *directory = opendir(public_data("louridas"));
    cr_assert_not_null(directory);
    size_t graphs = 0;
    for (struct dirent *entry; (entry = readdir(directory));) {
        const char *found = strstr(entry->d_name, suffix);
        if (!found)
            continue;
        char *stem = test_format("louridas/%.*s", (int)(found - entry->d_name), entry->d_name);
        ranking ranks =
            rank_public((recipe){test_format("%s.txt", stem), .convert.fill_ids = fill_ids});
        assert_answer(&ranks, test_format("%s%s", stem, suffix), NAME_SCORE, ranks.count,
                      tolerance);
        graphs++;
    }
    (void)closedir(directory);
    return graphs;
}

Test(published, louridas_with_the_ids_that_occur)
{
    cr_assert_eq(check_louridas("-pr-j.txt", false, 1e-12), 32);
}

Test(published, louridas_with_all_ids_from_zero)
{
    cr_assert_eq(check_louridas("-pr-p.txt", true, 2e-6), 32);
}

Test(published, graphalytics)
{
    for (int undirected = 0; undirected < 2; undirected++) {
        const char *kind = undirected ? "undirected" : "directed";
        char *stem = test_format("graphalytics/example-%s", kind);
        ranking ranks = rank_public((recipe){
            test_format("%s.e", stem),
            {.nodes_path = public_data(test_format("%s.v", stem)), .undirected = undirected},
            {.iterations = 2}});
        assert_answer(&ranks, test_format("%s-PR", stem), NAME_SCORE, ranks.count, -1e-12);

        stem = test_format("graphalytics/test-pr-%s", kind);
        for (int converged = 0; converged < 2; converged++) {
            uint32_t steps = undirected ? 26 : 14;
            ranks = rank_public(
                (recipe){test_format("%s.adj", stem), .rank.iterations = converged ? 0 : steps});
            assert_answer(&ranks, test_format("%s-PR", stem), NAME_SCORE, 50, -1e-4);
        }
    }
}

static void assert_order(const ranking *ranks, const char *answer_file)
{
    char *rest = read_file(public_data(answer_file), NULL);
    for (size_t place = 0; place < 20; place++)
        cr_expect_str_eq(ranks->best_first[place].name, strtok_r(rest, "\r\n", &rest));
}

Test(published, rankmaniac)
{
    recipe how = {"rankmaniac/GNPn100p05",
                  .rank = {.sinks = PRG_SINKS_SELF, .scale_by_nodes = true}};
    ranking ranks = rank_public(how);
    assert_size(&ranks, 100, 484);
    assert_order(&ranks, "rankmaniac/GNPn100p05.top20");
    assert_answer(&ranks, "rankmaniac/GNPn100p05.finalrank-converged", FINAL_RANK, 10, 1e-6);
    how.rank.iterations = 50;
    ranks = rank_public(how);
    assert_answer(&ranks, "rankmaniac/GNPn100p05.finalrank-50-iterations", FINAL_RANK, 20, 2e-6);

    how = (recipe){"rankmaniac/EmailEnron", .rank.scale_by_nodes = true};
    ranks = rank_public(how);
    assert_size(&ranks, 1000, 25232);
    assert_order(&ranks, "rankmaniac/EmailEnron.top20");
    assert_answer(&ranks, "rankmaniac/EmailEnron.finalrank-47-iterations", FINAL_RANK, 20, 2e-6);
    how.rank.iterations = 47;
    ranks = rank_public(how);
    assert_answer(&ranks, "rankmaniac/EmailEnron.finalrank-47-iterations", FINAL_RANK, 20, 1e-10);
}

Test(published, a_first_line_of_counts_under_two_sink_rules)
{
    recipe how = {"cse6240/input.txt", .convert.header = PRG_HEADER_YES};
    ranking ranks = rank_public(how);
    assert_size(&ranks, 4, 6);
    assert_answer(&ranks, "cse6240/answer-uniform.txt", SCORE_BY_LINE, 4, 1e-9);
    how.rank.sinks = PRG_SINKS_OTHERS;
    ranks = rank_public(how);
    assert_answer(&ranks, "cse6240/answer-others.txt", SCORE_BY_LINE, 4, 1e-9);
}

Test(published, matrix_market)
{
    const char *stems[] = {"karate", "west0067", "ldbc-directed-example"};
    for (size_t i = 0; i < PRG_COUNT_OF(stems); i++) {
        ranking ranks =
            rank_public((recipe){.file = test_format("matrix-market/%s.mtx", stems[i])});
        assert_answer(&ranks, test_format("matrix-market/%s.ranks", stems[i]), SCORE_BY_LINE,
                      ranks.count, 5e-5);
    }
}
