/* each_node.c: giving the nodes, best first, to a callback. */
#include "output/select/gather.h"

static prg_status visit_nodes(prg_gather *gather, prg_ranking_cursor *cursor,
                              prg_ranked_node_fn *visit, void *user, prg_error *err)
{
    PRG_TRY(prg_gather_cursor_open(gather, prg_budget_left(&gather->own.budget), cursor, err));
    for (uint64_t place = 1; place <= gather->starts[gather->parts]; place++) {
        prg_ranking_entry entry;
        PRG_TRY(prg_check_cancelled(&gather->own.job->interrupts, err));
        PRG_TRY(prg_gather_read(gather, cursor, &entry, err));
        if (!visit(user, &(prg_ranked_node){entry.facts, entry.score, place}))
            break;
    }
    return PRG_OK;
}

prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit, void *user,
                          prg_error *err)
{
    const prg_ranking_request request = {.limit = limit, .facts.name = true};
    prg_gather gather;
    prg_ranking_cursor cursor = {0};
    prg_status status = prg_gather_open(&gather, ranks, &request, err);
    if (status == PRG_OK)
        status = visit_nodes(&gather, &cursor, visit, user, err);
    prg_merge_close(cursor.merge);
    return prg_gather_close(&gather, status, err);
}
