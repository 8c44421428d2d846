/* Whatever -o writes is read back as --start, --personalize and --only. */
#include "lookup/node_weights.h"
#include "support/programs.h"

#include <math.h>
#include <stdio.h>

SCRATCH_SUITE(round_trip);

static const char *const awkward[] = {
    "a",     "\"a\"", "\"open", "shut\"", "\"Al\" Y", "#a",   "\"#a\"", "# b", "#",
    " a",    "a ",    " ",      "=a",     "'=a",      "''=a", "@b",     "-1",  "'",
    "a,b",   "a\tb",  "a\nb",   "\"\t\"", "a\\tb",    "a;b",  "a b",    "a 1", "name",
    "score", "label", "null",   "{",      "[{\"",     "Zoë",  "7",      "id",  "%"};

static void put_csv(FILE *file, const char *text, char after)
{
    (void)fputc('"', file);
    for (; *text; text++)
        (void)fprintf(file, "%.*s%c", *text == '"', text, *text);
    (void)fprintf(file, "\"%c", after);
}

/* Each node's label is the next one's name. */
static void make_graph(const char *const *names, size_t count)
{
    FILE *file = fopen("labels.csv", "w");
    (void)fputs("name,label,id\n", file);
    for (size_t i = 0; i < count; i++) {
        put_csv(file, names[i], ',');
        put_csv(file, names[(i + 1) % count], ',');
        put_csv(file, i % 2 ? "" : names[(i + 2) % count], '\n');
    }
    (void)fclose(file);
    /* A path from the first name to the last, along which the scores rise. */
    file = fopen("edges.csv", "w");
    (void)fputs("source,target\n", file);
    for (size_t i = 0; i + 1 < count; i++) {
        put_csv(file, names[i], ',');
        put_csv(file, names[i + 1], '\n');
    }
    (void)fclose(file);
    run_ok("prgraph-convert edges.csv --format edges --delimiter , --labels labels.csv -o g.prg");
}

/* On the path, the node at step k has a score in proportion to 1 - 0.85^(k + 1). */
static void assert_path_scores(prg_node_weights *weights, const char *const *names, size_t count,
                               const char *options)
{
    double total = 0;
    for (size_t step = 0; step < count; step++)
        total += 1 - pow(0.85, (double)step + 1);
    for (size_t step = 0; step < count; step++) {
        uint64_t node = 0;
        for (size_t other = 0; other < count; other++)
            node += strcmp(names[other], names[step]) < 0;
        prg_node_weight entry;
        ASSERT_OK(prg_seek_weight(weights, node, &entry, &err));
        cr_assert(entry.node == node &&
                      fabs(entry.weight - (1 - pow(0.85, (double)step + 1)) / total) < 1e-6,
                  "%s: <%s>\n%s", options, names[step], test_notices());
    }
}

static void assert_read_back(const char *const *names, size_t count, const char *options,
                             const char *path)
{
    run_ok("prgraph-run g.prg --tolerance 1e-8 %s -o %s", options, path);
    options = test_format("%s -o %s", options, path);
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    prg_node_weights *weights;
    prg_start_summary start = {.size = sizeof start};
    prg_list_summary list = {.size = sizeof list};
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    cr_assert(prg_start_load(graph, path, &weights, &start, &err) == PRG_OK && weights, "%s: %s",
              options, err.message);
    cr_assert_eq(start.unknown, 0, "%s\n%s", options, test_notices());
    assert_path_scores(weights, names, count, options);
    prg_node_weights_free(weights);
    ASSERT_OK(prg_seeds_load(graph, NULL, 0, path, &weights, &err));
    assert_path_scores(weights, names, count, options);
    prg_node_weights_free(weights);
    ASSERT_OK(prg_node_list_load(graph, path, PRG_UNKNOWN_ERROR, &weights, &list, &err));
    cr_assert_eq(list.matched, count, "%s", options);
    prg_node_weights_free(weights);
    prg_graph_close(graph);
    end_job(job);
}

static const char *const formats[] = {"tsv", "csv", "json", "jsonl"};
static const char *const field_lists[] = {"name,score", "name,score,label", "score,name",
                                          "label,id,place,importance,name,in_degree,score",
                                          "place,score,out_degree,label"};

Test(round_trip, awkward_names_in_every_format)
{
    size_t count = PRG_COUNT_OF(awkward);
    make_graph(awkward, count);
    for (size_t format = 0; format < PRG_COUNT_OF(formats); format++)
        for (size_t fields = 0; fields < PRG_COUNT_OF(field_lists); fields++)
            for (int raw = 0; raw < 2; raw++)
                assert_read_back(awkward, count,
                                 test_format("--output-format %s --fields %s %s", formats[format],
                                             field_lists[fields], raw ? "--raw-names" : ""),
                                 "r");
    assert_read_back(awkward, count, "--sort name --raw-names", "r.tsv.gz");
    assert_read_back(awkward, count, "--output-format jsonl", "r.zst");
    assert_read_back(awkward, count, "--output-format rankmaniac --raw-names", "r");
}

Test(round_trip, few_names_give_few_signs_of_the_layout)
{
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        uint64_t random = seed;
        size_t count = 2 + random_below(&random, 3);
        size_t first = random_below(&random, PRG_COUNT_OF(awkward));
        size_t stride = random_below(&random, 2) ? 1 : 5;
        const char *names[4];
        for (size_t i = 0; i < count; i++)
            names[i] = awkward[(first + i * stride) % PRG_COUNT_OF(awkward)];
        make_graph(names, count);
        const char *options =
            test_format("--output-format %s --fields %s %s", formats[random_below(&random, 2)],
                        field_lists[random_below(&random, PRG_COUNT_OF(field_lists))],
                        random_below(&random, 2) ? "--raw-names" : "");
        assert_read_back(names, count, options, "r");
    }
}

Test(round_trip, ranks_without_scores_are_a_list_but_no_start)
{
    const char *names[] = {"a", "\"a\" b", "#a", "=a", "a,b", "a\nb", " a", " lead"};
    make_graph(names, PRG_COUNT_OF(names));
    run_ok("prgraph-run g.prg -o all");
    const char *ways[] = {"name -o r.tsv",
                          "name --raw-names -o r.tsv",
                          "label -o r.tsv",
                          "name --output-format csv -o r.csv",
                          "name --output-format csv -o r",
                          "name --output-format csv --raw-names -o r",
                          "place,name,importance -o r.tsv",
                          "name,place --output-format csv -o r.csv",
                          "name,place --output-format jsonl -o r.jsonl"};
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++) {
        const char *path = strrchr(ways[i], ' ') + 1;
        run_ok("prgraph-run g.prg --fields %s && prgraph-run g.prg --only %s -o - | cmp - all",
               ways[i], path);
        ASSERT_EXITS(run_command("prgraph-run g.prg --start %s", path), 3, "score");
    }
    run_ok("prgraph-run g.prg --fields place,score -o r.tsv");
    ASSERT_EXITS(run_command("prgraph-run g.prg --only r.tsv"), 3,
                 "no column of \"place, score\" names the nodes");
    const char *nameless[] = {"place", "place --top 1", "in_degree,importance"};
    for (size_t i = 0; i < PRG_COUNT_OF(nameless); i++) {
        run_ok("prgraph-run g.prg --output-format jsonl --fields %s > r", nameless[i]);
        ASSERT_EXITS(run_command("prgraph-run g.prg --only r"), 3, "with name among --fields");
    }
}

Test(round_trip, a_longer_name_is_not_cut_to_one_that_the_graph_has)
{
    run_ok("printf 'Paris\\tRome\\n' | prgraph-convert - -o g.prg");
    const char *lists[][2] = {{"Paris Hilton\nRome\n", "Rome\n"},
                              {"Paris, Texas\nRome, Ohio\n", ""},
                              {"Paris 2\nRome 1\n", "Paris\nRome\n"},
                              {"Paris,fr\nOslo,no\n", "Paris\n"}};
    for (size_t i = 0; i < PRG_COUNT_OF(lists); i++) {
        write_text("s", lists[i][0]);
        cr_expect_str_eq(
            run_ok("prgraph-run g.prg --only s --unknown skip --sort name -o - | cut -f1"),
            lists[i][1]);
    }
    write_text("s", "Oslo\n");
    ASSERT_EXITS(run_command("prgraph-run g.prg --personalize s --unknown skip"), 3,
                 "no seed is left");
    ASSERT_EXITS(run_command("prgraph-run g.prg --seed Oslo --unknown skip"), 3,
                 "no node is named");
}
