/* Cancels from the Nth call of the progress callback, raising N until the work ends first. */
#include "support/model.h"

SCRATCH_SUITE(cancel);

typedef struct {
    prg_job *job;
    unsigned calls_left;
    bool cancelled;
    bool too_late; /* the phase had done its work */
} canceller;

static void count_down(void *user, const prg_progress *progress)
{
    canceller *self = user;
    if (self->calls_left-- > 0)
        return;
    prg_job_cancel(self->job);
    self->cancelled = true;
    self->too_late = progress->finished || progress->done > 0;
}

static bool ignore_node(void *user, const prg_ranked_node *node)
{
    (void)user;
    (void)node;
    return true;
}

static prg_status rank_and_visit(prg_job *job)
{
    prg_graph *graph;
    prg_ranks *ranks = NULL;
    PRG_TRY(prg_graph_open(job, "sample.prg", &graph, &err));
    prg_status status = prg_rank(graph, NULL, &ranks, &err);
    if (status == PRG_OK)
        status = prg_ranks_each(ranks, PRG_ALL_NODES, ignore_node, NULL, &err);
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    return status;
}

static prg_status convert_file(prg_job *job)
{
    return prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg", NULL, NULL, &err);
}

static prg_status supply_pair(void *user, prg_feed *feed, prg_error *error)
{
    (void)user;
    return prg_feed_edges_by_id(feed, (uint64_t[]){1, 2}, NULL, 1, error);
}

static prg_status convert_pair(prg_job *job)
{
    return prg_convert_feed(job, supply_pair, NULL, "g.prg", NULL, NULL, &err);
}

static void cancel_at_every_call(prg_status (*work)(prg_job *job))
{
    model_graph graph = sample_graph(NAMES_TEXT);
    write_edge_list(&graph, false, "edges.tsv");
    prg_job *job = test_job(32, 2);
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "sample.prg", NULL, NULL, &err));
    end_job(job);

    unsigned stopped = 0;
    for (unsigned nth = 0;; nth++) {
        canceller plan = {.calls_left = nth};
        prg_job_options options = {sizeof options, .memory_bytes = 32 * PRG_MIB, .threads = 2,
                                   .on_progress = count_down, .user = &plan};
        ASSERT_OK(prg_job_create(&options, &plan.job, &err));
        write_text("g.prg", "old");
        prg_status status = work(plan.job);
        end_job(plan.job);
        cr_assert_str_eq(list_directory("."), "edges.tsv g.prg sample.prg");
        if (status == PRG_OK) {
            cr_assert(!plan.cancelled || plan.too_late, "call %u was not heeded", nth);
        } else {
            cr_assert(plan.cancelled && status == PRG_ERR_CANCELLED, "%s", err.message);
            cr_assert_str_eq(read_file("g.prg", NULL), "old");
            stopped++;
        }
        if (!plan.cancelled)
            break;
    }
    cr_assert_geq(stopped, 4);
}

Test(cancel, converting_files)
{
    cancel_at_every_call(convert_file);
}

Test(cancel, converting_supplied_edges)
{
    cancel_at_every_call(convert_pair);
}

static void cancel_once_spilling(void *user, const prg_progress *progress)
{
    canceller *self = user;
    if (self->cancelled || prg_job_spilled_bytes(self->job) == 0)
        return;
    prg_job_cancel(self->job);
    self->cancelled = true;
    self->too_late = progress->finished;
}

Test(cancel, adding_the_nodes_that_a_header_declares)
{
    write_text("in.gr", "p sp 2000000000 1\na 1 2 1\n");
    canceller plan = {0};
    prg_job_options options = {sizeof options, .memory_bytes = 32 * PRG_MIB, .threads = 1,
                               .on_progress = cancel_once_spilling, .user = &plan};
    ASSERT_OK(prg_job_create(&options, &plan.job, &err));
    cr_assert_eq(prg_convert(plan.job, (const char *[]){"in.gr"}, 1, "g.prg", NULL, NULL, &err),
                 PRG_ERR_CANCELLED);
    cr_assert_not(plan.too_late);
    end_job(plan.job);
}

Test(cancel, ranking)
{
    cancel_at_every_call(rank_and_visit);
}
