/* lifecycle.c: the public calls on a job. */
#include "job/lifecycle.h"

#include "base/io/machine.h"
#include "base/options.h"
#include "job/progress.h"
#include "job/team.h"

#include <stdlib.h>
#include <unistd.h>

/* The part of --memory that is set aside for what no budget counts: code, libraries, the main stack
 * and the C library's own heap. */
#define PROCESS_BYTES (5 * PRG_MIB)
/* A safety margin between the root budget's limit, by which stages size their buffers, and the
 * job's higher, hard limit. It absorbs small allocations that stages do not count, and the rounding
 * of allocations up to whole pages. Pages above 4 KiB widen it, for each thread's buffers and for
 * SHARED_BUFFERS more. */
#define MARGIN_BYTES (512 * PRG_KIB)
#define MARGIN_BYTES_PER_THREAD (128 * PRG_KIB)
#define SHARED_BUFFERS 4

/* The host's CPUs divided among the team's members on it, but no more than this process may use: a
 * launcher may have bound each member to its own CPUs already. */
static unsigned default_threads(const prg_team *team)
{
    long all_cpus = sysconf(_SC_NPROCESSORS_ONLN);
    return (unsigned)prg_min(prg_machine_cpus(""),
                             all_cpus > 0 ? (uint64_t)all_cpus / team->members_on_host : 1);
}

static void pass_on_notice(void *job, const char *message)
{
    prg_own_notice(job, "%s", message);
}

/* Sets the job's threads, its hard limit and its root budget. */
static void divide_memory(prg_job *job, unsigned wanted_threads, uint64_t usable_bytes)
{
    size_t page_bytes = job->cap.page_bytes;
    uint64_t thread_waste = prg_thread_page_waste(page_bytes);
    uint64_t most_threads = usable_bytes / (PRG_LEAST_BYTES_PER_THREAD + thread_waste);
    job->threads = (unsigned)prg_clamp(prg_min(wanted_threads, most_threads), 1, PRG_MAX_THREADS);
    job->cap.bytes = usable_bytes - job->threads * PRG_STACK_IN_USE_BYTES;
    uint64_t margin_bytes = MARGIN_BYTES + SHARED_BUFFERS * prg_page_waste(page_bytes) +
                            job->threads * (MARGIN_BYTES_PER_THREAD + thread_waste);
    job->budget = (prg_budget){.cap = &job->cap, .limit_bytes = job->cap.bytes - margin_bytes};
}

prg_status prg_job_create(const prg_job_options *given, prg_job **out, prg_error *err)
{
    return prg_job_create_for_pages(given, (size_t)sysconf(_SC_PAGESIZE), out, err);
}

prg_status prg_job_create_for_pages(const prg_job_options *given, size_t page_bytes, prg_job **out,
                                    prg_error *err)
{
    *out = NULL;
    prg_job_options options;
    prg_team team;
    PRG_TRY(prg_import_options(&options, sizeof options, given, err));
    PRG_TRY(prg_team_settle(options.team, &team, err));

    uint64_t least_bytes = PRG_MIN_MEMORY_BYTES + team.transport_bytes;
    uint64_t memory_bytes = options.memory_bytes;
    if (memory_bytes == 0)
        memory_bytes =
            prg_max(prg_machine_memory_bytes("") / 2 / team.members_on_host, least_bytes);
    if (memory_bytes < least_bytes)
        return prg_fail(err, PRG_ERR_MEMORY,
                        "the memory budget is too small; before any large decompressor window, the "
                        "least that will do is --memory %s",
                        prg_size_text(least_bytes).text);
    uint64_t usable_bytes = memory_bytes - PROCESS_BYTES - team.transport_bytes;

    prg_job *job = calloc(1, sizeof *job);
    if (!job)
        return prg_fail(err, PRG_ERR_MEMORY, "the system is out of memory");

    job->cap = (prg_memory_cap){.lock = PTHREAD_MUTEX_INITIALIZER,
                                .memory_bytes = memory_bytes,
                                .page_bytes = page_bytes,
                                .interrupts = &job->interrupts};
    divide_memory(job, options.threads ? options.threads : default_threads(&team), usable_bytes);
    job->io = (prg_io){&job->budget, &job->interrupts, options.drop_cache, pass_on_notice, job};
    job->reporter = (prg_reporter){.lock = PTHREAD_MUTEX_INITIALIZER,
                                   .on_progress = options.on_progress,
                                   .on_notice = options.on_notice,
                                   .user = options.user};
    prg_pool_init(&job->pool, job->threads, &job->interrupts);

    prg_status status = prg_spill_init(&job->spill, &job->io, options.temp_dir, err);
    if (status == PRG_OK)
        status = prg_team_join(job, &team, err);
    if (status != PRG_OK) {
        prg_job_destroy(job);
        return status;
    }
    *out = job;
    return PRG_OK;
}

void prg_job_destroy(prg_job *job)
{
    if (!job)
        return;
    prg_pool_stop(&job->pool);
    prg_team_leave(job);
    prg_spill_close(&job->spill);
    free(job);
}

void prg_job_cancel(prg_job *job)
{
    atomic_store(&job->interrupts.cancelled, true);
}

uint64_t prg_job_memory_bytes(const prg_job *job)
{
    return job->cap.memory_bytes;
}

unsigned prg_job_threads(const prg_job *job)
{
    return job->threads;
}

uint64_t prg_job_spilled_bytes(const prg_job *job)
{
    return job->spill.written_bytes;
}
