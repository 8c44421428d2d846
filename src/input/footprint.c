#include "input/footprint.h"

#include "input/guess/foreign.h"
#include "job/job.h"

/* Enough for the process, the graph's writer and the parser of any format, on one thread. */
#define CONVERSION_BYTES (24 * PRG_MIB)
/* Enough for any format's `open`, beyond what the inputs take. */
#define OPENING_BYTES (2 * PRG_MIB)
/* Waiting inputs that take less than this are left to the slack in a decompressor's own advice. */
#define NEGLIGIBLE_BYTES PRG_MIB

static uint64_t list_bytes(prg_input_paths paths)
{
    /* Two pointers for each: a program has one in argv, and one in the list that it passes on. */
    uint64_t bytes = paths.files.count * 2 * sizeof(char *);
    for (size_t i = 0; i < paths.files.count; i++)
        bytes += strlen(paths.files.paths[i]) + 1;
    return bytes;
}

void prg_footprint_add(prg_footprint *footprint, const prg_source *source)
{
    footprint->count++;
    footprint->waiting_bytes += prg_source_waiting_bytes(source);
    footprint->reading_bytes = prg_max(footprint->reading_bytes, prg_source_memory_bytes(source));
}

static prg_status measure_rest(prg_job *job, prg_input_paths paths, prg_footprint *footprint,
                               prg_error *err)
{
    while (footprint->count < prg_path_count(paths)) {
        prg_source *source;
        const char *path = prg_path_at(paths, footprint->count);
        PRG_TRY(prg_source_open(job, &job->budget, path, &source, err));
        /* Even a peek that fails for lack of memory tells how much it wanted. */
        prg_head head;
        prg_error ignored;
        (void)prg_peek_text(source, &head, &ignored);
        prg_source_suspend(source);
        prg_footprint_add(footprint, source);
        prg_source_close(source);
    }
    return PRG_OK;
}

static prg_status fail_crowded(const prg_job *job, prg_input_paths paths, prg_footprint all,
                               prg_error *err)
{
    uint64_t given = job->cap.memory_bytes;
    uint64_t needed = CONVERSION_BYTES + list_bytes(paths) + all.waiting_bytes + all.reading_bytes;
    return prg_fail(err, PRG_ERR_MEMORY,
                    "reading %zu input%s needs more memory than %s; use --memory %s or more",
                    all.count, all.count == 1 ? "" : "s", prg_size_text(given).text,
                    prg_size_text(prg_max(prg_raise_for_reading(needed), 2 * given)).text);
}

prg_status prg_charge_paths(prg_job *job, prg_input_paths paths, uint64_t *charged_bytes,
                            prg_error *err)
{
    *charged_bytes = list_bytes(paths);
    /* Leave room in which prg_refuse_inputs can still measure. */
    if (*charged_bytes <= prg_budget_left(&job->budget) / 2)
        return prg_charge(&job->budget, *charged_bytes, err);
    prg_footprint all = {0};
    PRG_TRY(measure_rest(job, paths, &all, err));
    return fail_crowded(job, paths, all, err);
}

prg_status prg_refuse_inputs(prg_job *job, prg_input_paths paths, prg_footprint opened,
                             prg_error *err)
{
    prg_footprint all = opened;
    PRG_TRY(measure_rest(job, paths, &all, err));
    /* The first error stands if the system is what ran out, or if one decompressor's window is all
     * that does not fit: its own message says more. */
    bool fit =
        2 * all.waiting_bytes + all.reading_bytes + OPENING_BYTES <= prg_budget_left(&job->budget);
    bool one_window = all.reading_bytes == opened.reading_bytes &&
                      all.waiting_bytes + list_bytes(paths) < NEGLIGIBLE_BYTES;
    return fit || one_window ? PRG_ERR_MEMORY : fail_crowded(job, paths, all, err);
}
