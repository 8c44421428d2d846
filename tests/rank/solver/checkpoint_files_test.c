/* A team's checkpoint files, when the calls on them fail or another process interferes. */
#include "job/team.h"
#include "support/graphs.h"
#include "support/inject.h"
#include "support/programs.h"
#include "support/team.h"

#include <unistd.h>

SCRATCH_SUITE(checkpoint_files);

#define LEADERS_NEXT "saved/prgraph.checkpoint.next"

static prg_status rank_and_clear(void *context, prg_job *job, prg_error *error)
{
    (void)context;
    prg_rank_options options = {sizeof options, .iterations = 3, .checkpoint_dir = "saved",
                                .checkpoint_seconds = &(double){0}};
    prg_graph *graph;
    prg_ranks *ranks;
    PRG_TRY(prg_graph_open(job, "g.prg", &graph, error));
    prg_status status = prg_rank(graph, &options, &ranks, error);
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    return status == PRG_OK ? prg_checkpoint_clear(job, "saved", error) : status;
}

static prg_status run_pair(void (*tune)(void *context, prg_job *job), void *context)
{
    prg_job *job = test_job(32, 1);
    convert_text(job, "1 2\n2 3\n", NULL, "g.prg");
    end_job(job);
    return run_team((team_plan){
        .members = 2, .threads = 1, .tune = tune, .work = rank_and_clear, .context = context});
}

static void inject_in_leader(void *faults, prg_job *job)
{
    if (prg_leads(job)) {
        job->interrupts.inject_fault = injection_fires;
        job->interrupts.fault_context = faults;
    }
}

Test(checkpoint_files, every_change_to_the_directory_can_fail_and_is_reported)
{
    const unsigned kinds =
        FAULT(MAKE_DIRECTORY) | FAULT(LINK) | FAULT(RENAME) | FAULT(REMOVE) | FAULT(SYNC_DIRECTORY);
    const char *messages = "";
    for (unsigned nth = 0;; nth++) {
        run_ok("rm -rf saved; mkdir saved; echo damaged > saved/prgraph.checkpoint");
        injection faults = {.counted = kinds, .nth = nth};
        prg_status status = run_pair(inject_in_leader, &faults);
        cr_assert_eq(status, has_fired(&faults) ? PRG_ERR_IO : PRG_OK, "fault %u", nth);
        cr_assert_null(strstr(list_directory("saved"), PRG_HIDDEN_PREFIX));
        if (status == PRG_OK)
            break;
        messages = test_format("%s%s\n", messages, err.message);
    }
    ASSERT_CONTAINS(messages, "cannot create the directory saved:");
    ASSERT_CONTAINS(messages, "to saved/prgraph.checkpoint.unused:");
    ASSERT_CONTAINS(messages, "cannot rename " LEADERS_NEXT " to");
    ASSERT_CONTAINS(messages, "cannot sync the directory saved:");
    ASSERT_CONTAINS(messages, "cannot remove saved/prgraph.checkpoint:");
}

static bool take_next_away(void *context, prg_fault fault)
{
    (void)context;
    if (fault == PRG_FAULT_RENAME)
        (void)unlink(LEADERS_NEXT);
    return false;
}

static void rob_leader(void *context, prg_job *job)
{
    (void)context;
    if (prg_leads(job))
        job->interrupts.inject_fault = take_next_away;
}

Test(checkpoint_files, one_that_is_taken_before_its_rename_is_not_passed_off_as_saved)
{
    ASSERT_OK(run_pair(rob_leader, NULL));
    ASSERT_CONTAINS(test_notices(),
                    "pass 1 is not saved, since another process took " LEADERS_NEXT);
}
