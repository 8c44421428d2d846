#include "input/published.h"

#include <stdlib.h>

/* Holds the names, so that a large graph needs no allocation for each. */
typedef struct {
    ranking *ranks;
    char *room;
    size_t room_bytes;
} collector;

static bool collect(void *user, const prg_ranked_node *node)
{
    collector *c = user;
    if (c->room_bytes <= node->name.length)
        c->room = test_alloc(c->room_bytes = PRG_MIB);
    memcpy(c->room, node->name.bytes, node->name.length);
    c->room[node->name.length] = '\0';
    c->ranks->best_first[c->ranks->count++] = (scored){c->room, node->score};
    c->room += node->name.length + 1;
    c->room_bytes -= node->name.length + 1;
    return true;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const scored *)a)->name, ((const scored *)b)->name);
}

ranking rank_public(recipe how)
{
    const char *path = public_data(how.file);
    how.convert.size = sizeof how.convert;
    how.rank.size = sizeof how.rank;
    how.rank.tolerance = how.rank.tolerance > 0 ? how.rank.tolerance : 1e-12;

    prg_job *job = test_job(256, 2);
    prg_graph *graph;
    prg_ranks *ranks;
    ASSERT_OK(prg_convert(job, &path, 1, "public.prg", &how.convert, NULL, &err));
    ASSERT_OK(prg_graph_open(job, "public.prg", &graph, &err));
    ASSERT_OK(prg_rank(graph, &how.rank, &ranks, &err));

    ranking result = {.file = how.file, .info.size = sizeof result.info};
    prg_graph_get_info(graph, &result.info);
    size_t bytes = result.info.nodes * sizeof(scored);
    result.best_first = test_alloc(bytes);
    ASSERT_OK(prg_ranks_each(ranks, PRG_ALL_NODES, collect, &(collector){.ranks = &result}, &err));
    result.by_name = memcpy(test_alloc(bytes), result.best_first, bytes);
    qsort(result.by_name, result.count, sizeof(scored), compare_names);

    prg_ranks_free(ranks);
    prg_graph_close(graph);
    end_job(job);
    return result;
}

double score_of(const ranking *ranks, const char *name)
{
    scored key = {(char *)name, 0};
    const scored *found = bsearch(&key, ranks->by_name, ranks->count, sizeof key, compare_names);
    if (!found)
        cr_assert_fail("%s has no node %s", ranks->file, name);
    return found->score;
}
