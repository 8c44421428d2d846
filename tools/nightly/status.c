#include "nightly/status.h"

#include "common/program.h"
#include "nightly/json_file.h"
#include "nightly/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define STATUS_PATH "status.json"
#define METRICS_PATH "metrics.prom"
#define METRIC_PREFIX "prgraph_nightly_"

static const char *const outcome_names[] = {[OUTCOME_FAILED] = "failed",
                                            [OUTCOME_REFUSED] = "refused",
                                            [OUTCOME_UNCHANGED] = "unchanged",
                                            [OUTCOME_PUBLISHED] = "published"};

void read_status(job_status *status)
{
    json_file *file = open_json(STATUS_PATH);
    if (!file) {
        *status = (job_status){.exit_status = EXIT_SYSTEM, .error = "no run has ended yet"};
        return;
    }
    *status = (job_status){.running = flag_in(file, "running"),
                           .started = parse_time(text_in(file, "started")),
                           .exit_status = (uint8_t)count_in(file, "exit_status"),
                           .finished = parse_time(text_in(file, "finished")),
                           .last_success = parse_time(text_in(file, "last_success"))};
    for (run_outcome outcome = 0; outcome < COUNT_OF(outcome_names); outcome++)
        if (strcmp(text_in(file, "outcome"), outcome_names[outcome]) == 0)
            status->outcome = outcome;
    COPY_TEXT_IN(status->error, file, "error");
    add_messages_in(file, "warnings", &status->warnings);
    close_json(file);
}

static void json_time(json_writer *json, const char *key, time_t moment)
{
    json_string(json, key, moment ? time_text(moment).text : NULL);
}

static prg_status write_json(prg_job *job, const char *wiki, const job_status *status,
                             const work_record *published, prg_error *err)
{
    json_writer json;
    TRY(json_start(&json, job, STATUS_PATH, err));
    json_string(&json, "wiki", wiki);
    json_string(&json, "outcome", outcome_names[status->outcome]);
    json_count(&json, "exit_status", (uint64_t)status->exit_status);
    json_string(&json, "error", status->error[0] ? status->error : NULL);
    messages_report(&status->warnings, &json, "warnings");
    json_bool(&json, "running", status->running);
    json_time(&json, "started", status->started);
    json_time(&json, "finished", status->finished);
    json_time(&json, "last_success", status->last_success);
    if (published->date.text[0]) {
        json_string(&json, "date", published->date.text);
        json_count(&json, "nodes", published->nodes);
        json_count(&json, "edges", published->edges);
    } else {
        json_string(&json, "date", NULL);
        json_string(&json, "nodes", NULL);
        json_string(&json, "edges", NULL);
    }
    return json_finish(&json, err);
}

static void print_heading(FILE *out, const char *name, const char *help)
{
    (void)fprintf(out, "# HELP " METRIC_PREFIX "%s %s\n# TYPE " METRIC_PREFIX "%s gauge\n", name,
                  help, name);
}

/* Every metric is always there, since an alert on one that is absent never fires. */
static void print_metrics(FILE *out, const char *wiki, const job_status *status,
                          const work_record *published)
{
    const struct {
        const char *name;
        int64_t value;
        const char *help;
    } metrics[] = {
        {"success", status->exit_status == EXIT_DONE, "Whether the last run ended with status 0."},
        {"warnings", (int64_t)status->warnings.count, "The warnings of the last run."},
        {"running", status->running, "Whether a run has begun and not ended."},
        {"started_timestamp_seconds", status->started, "When the latest run began."},
        {"finished_timestamp_seconds", status->finished, "When a run last ended, or 0."},
        {"last_success_timestamp_seconds", status->last_success,
         "When a run last succeeded, or 0."},
        {"dump_timestamp_seconds", time_of_date(published->date),
         "The published dump's date, or 0."},
        {"nodes", (int64_t)published->nodes, "The nodes of the published graph."},
        {"edges", (int64_t)published->edges, "The edges of the published graph."},
    };
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        print_heading(out, metrics[m].name, metrics[m].help);
        (void)fprintf(out, METRIC_PREFIX "%s{wiki=\"%s\"} %" PRId64 "\n", metrics[m].name, wiki,
                      metrics[m].value);
    }
    print_heading(out, "outcome", "1 for the outcome of the last run.");
    for (run_outcome outcome = 0; outcome < COUNT_OF(outcome_names); outcome++)
        (void)fprintf(out, METRIC_PREFIX "outcome{wiki=\"%s\",outcome=\"%s\"} %d\n", wiki,
                      outcome_names[outcome], outcome == status->outcome);
}

static prg_status write_metrics(prg_job *job, const char *wiki, const job_status *status,
                                const work_record *published, prg_error *err)
{
    char *text = NULL;
    size_t bytes;
    FILE *out = open_memstream(&text, &bytes);
    if (out)
        print_metrics(out, wiki, status, published);
    prg_status written = out && fclose(out) == 0 ? write_small_file(job, METRICS_PATH, text, err)
                                                 : fail_for_memory(err);
    free(text);
    return written;
}

static void on_notice(void *user, const char *message)
{
    (void)user;
    say(NIGHTLY_NAME, "%s", message);
}

prg_status write_status(const char *wiki, const job_status *status, prg_error *err)
{
    work_record published;
    TRY(read_published(wiki, &published, err));
    prg_job *job; /* its own, since a signal cancels the run's */
    TRY(create_small_job(on_notice, NULL, &job, err));
    /* A monitor may watch either, so each is tried whatever became of the other. */
    prg_status json = write_json(job, wiki, status, &published, err);
    prg_error metrics_error;
    prg_status metrics = write_metrics(job, wiki, status, &published, &metrics_error);
    prg_job_destroy(job);
    if (json == PRG_OK && metrics != PRG_OK)
        *err = metrics_error;
    return json == PRG_OK ? metrics : json;
}
