#include "input/wiki/join/join.h"

#define ANSWERS_PER_REPORT 65536

prg_status prg_join_sorter_create(const prg_join_context *join, prg_sort_kind kind,
                                  prg_sorter **out, prg_error *err)
{
    prg_sort_plan plan = {
        .kind = kind, .lanes = join->job->threads, .memory_bytes = join->work_bytes};
    return prg_sorter_create(join->job, join->budget, &plan, out, err);
}

void prg_query_begin_merge(prg_job *job, const prg_query *query, uint64_t questions)
{
    if (query->phase && questions > 0)
        prg_phase_begin(job, query->phase, PRG_UNIT_EDGES, questions);
}

prg_status prg_query_advance(prg_job *job, const prg_query *query, uint64_t answered,
                             prg_error *err)
{
    if (answered % ANSWERS_PER_REPORT != 0)
        return PRG_OK;
    return prg_phase_advance(job, query->phase ? ANSWERS_PER_REPORT : 0, err);
}
