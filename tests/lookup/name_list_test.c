/* Lists of nodes and of seeds. */
#include "input/recorder.h"

#include "lookup/node_weights.h"
#include "store/graph.h"
#include "store/names/names.h"
#include "support/inject.h"

#include <stdio.h>

SCRATCH_SUITE(name_list);

static char *nodes_in(const char *file_name, const char *text)
{
    write_text(file_name, text);
    return outcome_of("no-edges", "", WITH(.nodes_path = file_name));
}

Test(name_list, a_line_is_one_node_unless_there_are_columns)
{
    cr_assert_str_eq(nodes_in("n", "# c\nNew York\r\n\r\n Smith, Al \r007"),
                     "007 New York Smith, Al");
    cr_assert_str_eq(nodes_in("n", "Li, An\nWu, Bo\n"), "Li, An Wu, Bo");
    cr_assert_str_eq(nodes_in("n", "article\nbook\n"), "article book");
    const char *ways[] = {"a\t0.5\nb\t0.25\n",
                          "id\na\nb\n",
                          "\xEF\xBB\xBFId,Label\na,Ann\nb,\"B, ob\"\n",
                          "sep=;\nLabel;ID\nAnn;a\nBob;b\n;\n",
                          "My nodes,\n,\nname,age\na,1\nb,2\n",
                          "My nodes\n\nName\na\nb\n",
                          "FinalRank:1.5\ta\nFinalRank:0.5\tb\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++)
        cr_expect_str_eq(nodes_in("n", ways[i]), "a b", "%s", ways[i]);
    cr_assert_str_eq(nodes_in("n.csv", "a,Ann\nb,Bob\n"), "a b");
    ASSERT_CONTAINS(nodes_in("n", "1 Ann\n2 Bob\n"), "n: line 1: \"1 Ann\" could be one name");
    ASSERT_CONTAINS(nodes_in("n", "\n"), "n: the list is empty");
}

static prg_graph *graph_of(prg_job *job, const char *edges)
{
    write_text("edges", edges);
    ASSERT_OK(prg_convert(job, (const char *[]){"edges"}, 1, "g.prg", NULL, NULL, &err));
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    return graph;
}

/* "name:weight ... =total", or the error. */
static char *seeds_in(prg_job *job, prg_graph *graph, const char *text, const char *name)
{
    if (text)
        write_text("s", text);
    prg_node_weights *seeds;
    if (prg_seeds_load(graph, &name, name != NULL, text ? "s" : NULL, &seeds, &err) != PRG_OK)
        return test_format("%s", err.status == PRG_ERR_INPUT ? err.message : "another failure");
    prg_name_reader *names;
    ASSERT_OK(prg_name_reader_open(graph, &graph->job->budget, &names, &err));
    ASSERT_OK(prg_tape_rewind(seeds->entries, PRG_TAPE_KEEP, &err));
    const char *listing = "";
    while (prg_tape_left(seeds->entries) > 0) {
        prg_node_weight entry;
        prg_name found;
        ASSERT_OK(prg_tape_read(seeds->entries, &entry, sizeof entry, &err));
        ASSERT_OK(prg_name_of(names, (uint32_t)entry.node, &found, &err));
        listing = test_format("%s%.*s:%g ", listing, (int)found.length, found.bytes, entry.weight);
    }
    char *result = test_format("%s=%g", listing, seeds->total);
    prg_name_reader_close(names);
    prg_node_weights_free(seeds);
    cr_assert_eq(job->budget.held_back_bytes, 0);
    return result;
}

Test(name_list, the_graph_decides_how_seeds_are_split)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph = graph_of(job, "ann\tNew York\nApollo 11\tLi, An\nbob\tZoë\nbob\tname\n");
    const char *ways[] = {"New York\t2\nann\t0.5\n",
                          "New York 2\nann  0.5\n",
                          "New York,2\r\nann, .5",
                          "Node;Weight\nNew York;2\nann;0,5\n",
                          "My seeds\n\nweight,label,id\n2,NY,New York\n0.5,A,ann\n",
                          "wer,wieviel\nNew York,2\nann,0.5\n",
                          "name,score\nNew York,2\nann,0.5\n",
                          ",name,weight\n0,New York,2\n1,ann,0.5\n",
                          "{\"New York\": 2, \"ann\": 0.5}",
                          "New York\nann\t0.25\n# again\nNew York\nann\t0.25\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(ways); i++)
        cr_expect_str_eq(seeds_in(job, graph, ways[i], NULL), "New York:2 ann:0.5 =2.5", "%s: %s",
                         ways[i], err.message);
    cr_assert_str_eq(seeds_in(job, graph, "Apollo 11\nLi, An\n", NULL), "Apollo 11:1 Li, An:1 =2");
    cr_assert_str_eq(seeds_in(job, graph, "name\nZo\xEB\n", NULL), "Zoë:1 name:1 =2");
    cr_assert_str_eq(seeds_in(job, graph, "ann 2\nbob\n", "ann"), "ann:3 bob:1 =4");
    cr_assert_str_eq(seeds_in(job, graph, NULL, "bob"), "bob:1 =1");

    cr_assert_str_eq(seeds_in(job, graph, NULL, "Bob"),
                     "--seed: no node is named \"Bob\"; did you mean \"bob\"?");
    ASSERT_CONTAINS(seeds_in(job, graph, "ann 1\nzoë 1\nAnn 1\n", NULL),
                    "s: line 2: no node is named \"zoë\"; did you mean \"Zoë\"");
    ASSERT_CONTAINS(seeds_in(job, graph, "ann 1\nbob -1\n", NULL),
                    "line 2: the weight \"-1\" is neg");
    ASSERT_CONTAINS(seeds_in(job, graph, "ann,x\nbob,1\n", NULL), "line 1: the weight \"x\"");
    ASSERT_CONTAINS(seeds_in(job, graph, "ann 0\nbob 0\n", NULL), "s: the weights are all zero");
    ASSERT_CONTAINS(seeds_in(job, graph, "ann\t1\t2\n", NULL), "line 1: expected at most 2 fields");
    ASSERT_CONTAINS(seeds_in(job, graph, "", NULL), "s: the list is empty");
    prg_graph_close(graph);
    end_job(job);
}

Test(name_list, seeds_in_json_are_told_from_names_in_brackets)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph = graph_of(job, "{}\t[\n[]\t[\n");
    cr_assert_str_eq(seeds_in(job, graph, "{}\n[]\n", NULL), "[]:1 {}:1 =2");
    cr_assert_str_eq(seeds_in(job, graph, "[]", NULL), "[]:1 =1");
    cr_assert_str_eq(seeds_in(job, graph, "[\n{\"name\": \"[]\", \"score\": 2}]", "[]"), "[]:3 =3");
    ASSERT_CONTAINS(seeds_in(job, graph, "{\"[\": 1,\n\"x\": 1}", NULL),
                    "s: line 2: no node is named \"x\"");
    prg_graph_close(graph);
    end_job(job);
}

Test(name_list, seeds_of_a_graph_with_integer_names)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph = graph_of(job, "9 10\n10 007\n7 9\n");
    cr_assert_str_eq(seeds_in(job, graph, "10 1\n7 2\n9 3\n007 4\n", NULL),
                     "007:4 7:2 9:3 10:1 =10");
    ASSERT_CONTAINS(seeds_in(job, graph, "10\nx\n8\n", NULL), "line 2: no node is named \"x\"");
    ASSERT_CONTAINS(seeds_in(job, graph, "10\n8\nx\n", NULL), "line 2: no node is named \"8\"");
    ASSERT_CONTAINS(seeds_in(job, graph, NULL, ""), "no node is named \"\"");

    write_text("s", "10\n9\n");
    for (unsigned nth = 0;; nth++) {
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(READ), nth);
        prg_node_weights *seeds;
        prg_status status = prg_seeds_load(graph, NULL, 0, "s", &seeds, &err);
        cr_assert_eq(status == PRG_OK, seeds != NULL);
        cr_assert(status == PRG_OK || has_fired(faults));
        prg_node_weights_free(seeds);
        if (!has_fired(faults))
            break;
    }
    prg_graph_close(graph);
    end_job(job);
}

Test(name_list, any_failure_while_a_start_is_read_ends_in_an_error_and_no_leak)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph = graph_of(job, "a b\nb c\n");
    job->tuning = (prg_tuning){.spill_all = true, .sort_run_items = 1, .fan_in = 2};
    const char *const texts[] = {"c\t1\ngone\t2\na\t3\n", "{\"c\": 1, \"gone\": 2, \"a\": 3}"};
    for (size_t t = 0; t < PRG_COUNT_OF(texts); t++) {
        write_text("s", texts[t]);
        for (unsigned nth = 0, fired = true; fired; nth++) {
            injection *faults = inject(job, FAULT(SHORT_TRANSFER),
                                       FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
            prg_node_weights *start;
            prg_status status = prg_start_load(graph, "s", &start, NULL, &err);
            fired = has_fired(faults);
            cr_assert(fired ? !start && (status == PRG_ERR_IO || status == PRG_ERR_MEMORY)
                            : status == PRG_OK && start->total == 4,
                      "call %u gave %d: %s", nth, status, err.message);
            prg_node_weights_free(start);
        }
    }
    prg_graph_close(graph);
    end_job(job);
}

Test(name_list, seeds_that_do_not_fit_in_memory)
{
    enum { NODES = 20011, STRIDE = 7919 };
    prg_job *job = test_job(20, 1);
    write_text("edges", "0 20010\n");
    ASSERT_OK(prg_convert(job, (const char *[]){"edges"}, 1, "g.prg", WITH(.fill_ids = true), NULL,
                          &err));
    FILE *out = fopen("s", "w");
    for (long i = 0; i < 2L * NODES; i++)
        (void)fprintf(out, "%ld\t%ld\n", i * STRIDE % NODES, i * STRIDE % NODES);
    (void)fclose(out);

    job->tuning = (prg_tuning){.spill_all = true, .sort_run_items = 1000, .fan_in = 4};
    prg_graph *graph;
    prg_node_weights *seeds;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    uint64_t spilled = prg_job_spilled_bytes(job);
    ASSERT_OK(prg_seeds_load(graph, NULL, 0, "s", &seeds, &err));
    cr_assert_gt(prg_job_spilled_bytes(job), spilled);
    cr_assert_eq(seeds->total, (double)NODES * (NODES - 1));

    prg_node_weight *entries = test_alloc(NODES * sizeof *entries);
    ASSERT_OK(prg_tape_rewind(seeds->entries, PRG_TAPE_KEEP, &err));
    cr_assert_eq(prg_tape_left(seeds->entries), NODES * sizeof *entries);
    ASSERT_OK(prg_tape_read(seeds->entries, entries, NODES * sizeof *entries, &err));
    size_t wrong = 0;
    for (size_t node = 0; node < NODES; node++)
        wrong += entries[node].node != node || entries[node].weight != 2.0 * (double)node;
    cr_assert_eq(wrong, 0);
    prg_node_weights_free(seeds);
    prg_graph_close(graph);
    end_job(job);
}
