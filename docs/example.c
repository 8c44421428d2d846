/* Converts an input to a graph file, and prints its ten best nodes. */
#include <prgraph/prgraph.h>
#include <stdio.h>

static bool print(void *user, const prg_ranked_node *node)
{
    (void)user;
    return printf("%.*s\t%.4f\n", (int)node->name.length, node->name.bytes, node->score) > 0;
}

int main(int argc, char **argv)
{
    prg_job *job = NULL;
    prg_graph *graph = NULL;
    prg_ranks *ranks = NULL;
    prg_error err = {PRG_ERR_USAGE, "usage: example INPUT GRAPH", 0};

    bool ok = argc == 3 && prg_job_create(NULL, &job, &err) == PRG_OK &&
              prg_convert(job, (const char **)&argv[1], 1, argv[2], NULL, NULL, &err) == PRG_OK &&
              prg_graph_open(job, argv[2], &graph, &err) == PRG_OK &&
              prg_rank(graph, NULL, &ranks, &err) == PRG_OK &&
              prg_ranks_each(ranks, 10, print, NULL, &err) == PRG_OK;
    if (!ok)
        (void)fprintf(stderr, "%s\n", err.message);

    prg_ranks_free(ranks);
    prg_graph_close(graph);
    prg_job_destroy(job);
    return ok ? 0 : 1;
}
