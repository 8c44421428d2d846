#include "job/progress.h"

#include "base/clock.h"
#include "job/team.h"

#define SECONDS_BETWEEN_CALLS 0.1

static void tell(prg_reporter *reporter)
{
    reporter->last_told = prg_seconds();
    if (reporter->on_progress && reporter->progress.phase)
        reporter->on_progress(reporter->user, &reporter->progress);
}

void prg_phase_begin(prg_job *job, const char *phase, prg_unit unit, uint64_t total)
{
    prg_phase_end(job);
    prg_reporter *reporter = &job->reporter;
    pthread_mutex_lock(&reporter->lock);
    reporter->progress = (prg_progress){.phase = phase, .unit = unit, .total = total};
    tell(reporter);
    pthread_mutex_unlock(&reporter->lock);
}

prg_status prg_phase_advance(prg_job *job, uint64_t amount, prg_error *err)
{
    prg_reporter *reporter = &job->reporter;
    pthread_mutex_lock(&reporter->lock);
    reporter->progress.done += amount;
    if (prg_seconds() - reporter->last_told >= SECONDS_BETWEEN_CALLS)
        tell(reporter);
    pthread_mutex_unlock(&reporter->lock);
    return prg_check_cancelled(&job->interrupts, err);
}

void prg_phase_pass(prg_job *job, uint64_t done, uint64_t total, double error_bound)
{
    prg_reporter *reporter = &job->reporter;
    pthread_mutex_lock(&reporter->lock);
    reporter->progress.done = done;
    reporter->progress.total = total;
    reporter->progress.error_bound = error_bound;
    tell(reporter);
    pthread_mutex_unlock(&reporter->lock);
}

void prg_phase_end(prg_job *job)
{
    prg_reporter *reporter = &job->reporter;
    pthread_mutex_lock(&reporter->lock);
    reporter->progress.finished = true;
    tell(reporter);
    reporter->progress.phase = NULL;
    pthread_mutex_unlock(&reporter->lock);
}

/* `log` may be NULL. */
static void tell_notice(prg_reporter *reporter, prg_warning_log *log, const char *format,
                        va_list args)
{
    char message[sizeof((prg_error *)NULL)->message];
    prg_format_message(message, sizeof message, format, args);
    pthread_mutex_lock(&reporter->lock);
    if (log && log->count++ < PRG_KEPT_WARNINGS)
        (void)stpcpy(log->messages[log->count - 1], message);
    if (reporter->on_notice)
        reporter->on_notice(reporter->user, message);
    pthread_mutex_unlock(&reporter->lock);
}

void prg_notice(prg_job *job, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (prg_leads(job))
        tell_notice(&job->reporter, NULL, format, args);
    va_end(args);
}

void prg_own_notice(prg_job *job, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    tell_notice(&job->reporter, NULL, format, args);
    va_end(args);
}

void prg_warn(prg_job *job, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    tell_notice(&job->reporter, &job->reporter.warnings, format, args);
    va_end(args);
}
