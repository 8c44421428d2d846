#include "common/signals.h"

#include "common/console.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* A thread may be stuck where no cancelling reaches, as in a write to a paused terminal.
 * Ending without it loses only the report. */
#define GRACE_SECONDS 5

static const struct {
    int number;
    const char *name;
} stopping[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}};

static prg_job *_Atomic job_to_cancel;
static volatile sig_atomic_t caught;

/* Without SA_RESTART, so that a call that waits is interrupted. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    (void)sigaction(number, &action, NULL);
}

void turn_faults_into_errors(void)
{
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
    prg_catch_mapping_faults();
}

void end_by_caught_signal(void)
{
    if (caught) {
        handle(caught, SIG_DFL);
        (void)raise(caught);
    }
}

static void on_grace_over(int number)
{
    (void)number;
    end_by_caught_signal();
}

static void on_stopping_signal(int number)
{
    if (caught)
        return;
    caught = number;
    prg_job *job = job_to_cancel;
    if (job)
        prg_job_cancel(job);
    handle(SIGALRM, on_grace_over);
    (void)alarm(GRACE_SECONDS);
}

void cancel_on_signals(prg_job *job)
{
    job_to_cancel = job;
    for (size_t s = 0; s < COUNT_OF(stopping); s++) {
        struct sigaction before;
        if (sigaction(stopping[s].number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            handle(stopping[s].number, on_stopping_signal);
    }
}

int caught_signal(void)
{
    return caught;
}

prg_status check_signals(prg_error *err)
{
    for (size_t s = 0; s < COUNT_OF(stopping); s++)
        if (stopping[s].number == caught)
            return fail(err, PRG_ERR_CANCELLED, "interrupted by %s", stopping[s].name);
    return PRG_OK;
}
