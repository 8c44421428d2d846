#include "nightly/status.h"

#include "common/program.h"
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

static void read_wiki_errors(const json_file *wikis, const job_settings *settings,
                             prg_error *errors)
{
    for (size_t w = 0; w < settings->wiki_count; w++) {
        COPY_TEXT_IN(errors[w].message, object_in(wikis, settings->wikis[w].text), "error");
        errors[w].status = errors[w].message[0] ? PRG_ERR_IO : PRG_OK;
    }
}

void read_status(const job_settings *settings, prg_error *wiki_errors, job_status *status)
{
    json_file *file = open_json(STATUS_PATH);
    if (wiki_errors)
        read_wiki_errors(object_in(file, "wikis"), settings, wiki_errors);
    if (!file) {
        *status = (job_status){.exit_status = EXIT_SYSTEM,
                               .error = "no run has ended yet",
                               .wiki_errors = wiki_errors};
        return;
    }
    *status = (job_status){.running = flag_in(file, "running"),
                           .started = parse_time(text_in(file, "started")),
                           .exit_status = (uint8_t)count_in(file, "exit_status"),
                           .wiki_errors = wiki_errors,
                           .finished = parse_time(text_in(file, "finished")),
                           .last_success = parse_time(text_in(file, "last_success"))};
    for (run_outcome outcome = 0; outcome < COUNT_OF(outcome_names); outcome++)
        if (strcmp(text_in(file, "outcome"), outcome_names[outcome]) == 0)
            status->outcome = outcome;
    COPY_TEXT_IN(status->error, file, "error");
    add_messages_in(file, "warnings", &status->warnings);
    close_json(file);
}

/* All that the two files tell. */
typedef struct {
    const job_settings *settings;
    const job_status *status;
    work_record published;
    work_record *members; /* in that, for each of the settings' wikis; NULL for a lone wiki */
} status_facts;

static bool has_failed(const status_facts *facts, size_t wiki)
{
    return facts->status->wiki_errors[wiki].status != PRG_OK;
}

/* status.json */

static void json_time(json_writer *json, const char *key, time_t moment)
{
    json_string(json, key, moment ? time_text(moment).text : NULL);
}

static void json_graph(json_writer *json, const work_record *published)
{
    if (published->date.text[0]) {
        json_string(json, "date", published->date.text);
        json_count(json, "nodes", published->nodes);
        json_count(json, "edges", published->edges);
    } else {
        json_string(json, "date", NULL);
        json_string(json, "nodes", NULL);
        json_string(json, "edges", NULL);
    }
}

static void json_members(json_writer *json, const status_facts *facts)
{
    const job_settings *settings = facts->settings;
    json_begin_array(json, "failed_wikis");
    for (size_t w = 0; w < settings->wiki_count; w++)
        if (has_failed(facts, w))
            json_string(json, NULL, settings->wikis[w].text);
    json_end_array(json);

    json_begin_object(json, "wikis");
    for (size_t w = 0; w < settings->wiki_count; w++) {
        json_begin_object(json, settings->wikis[w].text);
        json_string(json, "error",
                    has_failed(facts, w) ? facts->status->wiki_errors[w].message : NULL);
        json_graph(json, &facts->members[w]);
        json_end_object(json);
    }
    json_end_object(json);
}

static prg_status write_json(prg_job *job, const status_facts *facts, prg_error *err)
{
    const job_status *status = facts->status;
    json_writer json;
    TRY(json_start(&json, job, STATUS_PATH, err));
    json_string(&json, "wiki", facts->settings->wiki_list);
    json_string(&json, "outcome", outcome_names[status->outcome]);
    json_count(&json, "exit_status", (uint64_t)status->exit_status);
    json_string(&json, "error", status->error[0] ? status->error : NULL);
    messages_report(&status->warnings, &json, "warnings");
    json_bool(&json, "running", status->running);
    json_time(&json, "started", status->started);
    json_time(&json, "finished", status->finished);
    json_time(&json, "last_success", status->last_success);
    json_graph(&json, &facts->published);
    if (facts->members)
        json_members(&json, facts);
    return json_finish(&json, err);
}

/* metrics.prom */

/* The list of wikis, or for a long one its first and the number of others: "enwiki+339". */
static path_text job_label(const job_settings *settings)
{
    const char *list = settings->wiki_list;
    if (strlen(list) <= MAX_WIKI_BYTES || !has_several_wikis(settings))
        return path_of("%s", list);
    return path_of("%.*s+%zu", (int)strcspn(list, ","), list, settings->wiki_count - 1);
}

static void print_heading(FILE *out, const char *name, const char *help)
{
    (void)fprintf(out, "# HELP " METRIC_PREFIX "%s %s\n# TYPE " METRIC_PREFIX "%s gauge\n", name,
                  help, name);
}

static void print_member_metrics(FILE *out, const char *label, const status_facts *facts)
{
    static const struct {
        const char *name;
        const char *help;
    } metrics[] = {
        {"wiki_failed", "Whether the last run left the wiki behind, or found it too old."},
        {"wiki_dump_timestamp_seconds", "The date of the wiki's published dump, or 0."},
        {"wiki_nodes", "The nodes of the wiki's published graph."},
        {"wiki_edges", "The edges of the wiki's published graph."},
    };
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        print_heading(out, metrics[m].name, metrics[m].help);
        for (size_t w = 0; w < facts->settings->wiki_count; w++) {
            const work_record *member = &facts->members[w];
            const int64_t values[COUNT_OF(metrics)] = {
                has_failed(facts, w), time_of_date(member->date), (int64_t)member->nodes,
                (int64_t)member->edges};
            (void)fprintf(out, METRIC_PREFIX "%s{wiki=\"%s\",join=\"%s\"} %" PRId64 "\n",
                          metrics[m].name, facts->settings->wikis[w].text, label, values[m]);
        }
    }
}

/* Every metric is always there, since an alert on one that is absent never fires. */
static void print_metrics(FILE *out, const char *label, const status_facts *facts)
{
    const job_status *status = facts->status;
    const work_record *published = &facts->published;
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
        (void)fprintf(out, METRIC_PREFIX "%s{wiki=\"%s\"} %" PRId64 "\n", metrics[m].name, label,
                      metrics[m].value);
    }
    print_heading(out, "outcome", "1 for the outcome of the last run.");
    for (run_outcome outcome = 0; outcome < COUNT_OF(outcome_names); outcome++)
        (void)fprintf(out, METRIC_PREFIX "outcome{wiki=\"%s\",outcome=\"%s\"} %d\n", label,
                      outcome_names[outcome], outcome == status->outcome);
    if (facts->members)
        print_member_metrics(out, label, facts);
}

static prg_status write_metrics(prg_job *job, const status_facts *facts, prg_error *err)
{
    char *text = NULL;
    size_t bytes;
    FILE *out = open_memstream(&text, &bytes);
    if (out)
        print_metrics(out, job_label(facts->settings).text, facts);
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

static prg_status write_both(const status_facts *facts, prg_error *err)
{
    prg_job *job; /* its own, since a signal cancels the run's */
    TRY(create_small_job(on_notice, NULL, &job, err));
    /* A monitor may watch either, so each is tried whatever became of the other. */
    prg_status json = write_json(job, facts, err);
    prg_error metrics_error;
    prg_status metrics = write_metrics(job, facts, &metrics_error);
    prg_job_destroy(job);
    if (json == PRG_OK && metrics != PRG_OK)
        *err = metrics_error;
    return json == PRG_OK ? metrics : json;
}

prg_status write_status(const job_settings *settings, const job_status *status, prg_error *err)
{
    status_facts facts = {.settings = settings, .status = status};
    TRY(read_published(settings->wiki_list, &facts.published, err));
    if (status->wiki_errors) {
        if (!(facts.members = calloc(settings->wiki_count, sizeof *facts.members)))
            return fail_for_memory(err);
        read_published_wikis(settings, facts.members);
    }
    prg_status written = write_both(&facts, err);
    free(facts.members);
    return written;
}
