#include "common/program.h"

#include "common/cost.h"
#include "common/signals.h"
#include "common/units.h"
#include "common/values.h"

#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_GROUPS 4

static bool leads(const program *self)
{
    return !self->cluster || self->cluster->team.member == 0;
}

static prg_status answer(program *self, bool help, const option_group *groups, size_t group_count)
{
    self->answered = true;
    if (!leads(self))
        return PRG_OK;
    if (help) {
        (void)fputs(self->introduction, stdout);
        print_options(stdout, groups, group_count);
    } else {
        (void)printf("%s %s\n", self->name, PRG_VERSION);
    }
    if ((fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE)
        return PRG_OK;
    return fail(&self->error, PRG_ERR_IO, "cannot write standard output: %s", strerror(errno));
}

prg_status program_parse(program *self, const option_group *own_groups, size_t group_count,
                         char *const *argv)
{
    self->began = wall_seconds();
    guard_standard_streams();
    turn_faults_into_errors();
    /* An arena for each thread would take 64 MiB of addresses, which count against ulimit -v. */
    (void)mallopt(M_ARENA_MAX, 1);
    self->display = progress_open(self->name);

    bool help = false;
    bool version = false;
    prg_job_options *job = &self->job_options;
    const option_spec shared[] = {
        {"memory", "SIZE", read_size, &job->memory_bytes,
         .help = "a hard cap, such as 512M or 2G (default: half of all)"},
        {"threads", "N", read_positive, &job->threads, .help = "default: one for each CPU"},
        {"temp-dir", "DIR", read_text, &job->temp_dir, .help = "default: beside the graph file"},
        {"report", "FILE", read_text, &self->report_path,
         .help = "write the outcome and its cost as JSON"},
        {"quiet", NULL, read_flag, &self->quiet, "say nothing but errors", .letter = 'q'},
        {"help", NULL, read_flag, &help, "print this help", .letter = 'h'},
        {"version", NULL, read_flag, &version, .help = "print the version"},
    };
    option_group groups[MAX_GROUPS];
    assert(group_count < MAX_GROUPS);
    memcpy(groups, own_groups, group_count * sizeof *groups);
    groups[group_count++] = (option_group){"Resources and messages", shared, COUNT_OF(shared)};

    char *const *words = argv[0] ? argv + 1 : argv;
    TRY(parse_options(groups, group_count, words, &self->operands, &self->error));
    return help || version ? answer(self, help, groups, group_count) : PRG_OK;
}

prg_status program_expect_graph(program *self)
{
    const word_list *operands = &self->operands;
    if (operands->count == 0)
        return fail(&self->error, PRG_ERR_USAGE, "name a graph file; --help shows examples");
    if (operands->count > 1)
        return fail(&self->error, PRG_ERR_USAGE,
                    "one graph file is enough, but \"%s\" follows \"%s\"; --help shows examples",
                    operands->words[1], operands->words[0]);
    return PRG_OK;
}

static void on_progress(void *user, const prg_progress *progress)
{
    program *self = user;
    double seconds = timeline_record(&self->timeline, progress);
    if (!self->quiet && !self->printing && leads(self))
        progress_show(&self->display, progress, seconds);
}

static void on_notice(void *user, const char *message)
{
    program *self = user;
    if (!leads(self) && !self->quiet)
        say(self->name, "process %u: %s", self->cluster->team.member, message);
    messages_add(&self->notices, message);
    program_note(self, "%s", message);
}

void program_note(program *self, const char *format, ...)
{
    if (self->quiet || !leads(self))
        return;
    char message[sizeof self->error.message];
    va_list args;
    va_start(args, format);
    (void)vsnprintf(message, sizeof message, format, args);
    va_end(args);
    progress_erase(&self->display);
    say(self->name, "%s", message);
}

prg_status create_small_job(notice_fn *tell, void *user, prg_job **job, prg_error *err)
{
    prg_job_options options = {.size = sizeof options,
                               .memory_bytes = PRG_MIN_MEMORY_BYTES,
                               .threads = 1,
                               .on_notice = tell,
                               .user = user};
    return prg_job_create(&options, job, err);
}

static prg_status open_reports(program *self)
{
    TRY(create_small_job(on_notice, self, &self->report_job, &self->error));
    if (self->report_path)
        TRY(json_start(&self->report, self->report_job, self->report_path, &self->error));
    json_string(&self->report, "program", self->name);
    json_string(&self->report, "version", PRG_VERSION);
    if (self->page_path)
        TRY(html_start(&self->page, self->report_job, self->page_path, &self->error));
    return PRG_OK;
}

prg_status program_check_inputs(program *self, const word_list *inputs, const char *output)
{
    const char *const outputs[] = {output, self->report_path, self->page_path};
    return prg_check_outputs(outputs, COUNT_OF(outputs), inputs->words, inputs->count,
                             &self->error);
}

prg_status program_start(program *self, const char *other_input, const char *output)
{
    prg_error *err = &self->error;
    TRY(program_check_inputs(self, &self->operands, output));
    TRY(program_check_inputs(self, &(word_list){&other_input, 1}, output));
    if ((self->report_path || self->page_path) && leads(self))
        TRY(open_reports(self));

    prg_job_options *options = &self->job_options;
    options->size = sizeof *options;
    options->on_progress = on_progress;
    options->on_notice = on_notice;
    options->user = self;
    options->team = self->cluster ? &self->cluster->team : NULL;
    TRY(prg_job_create(options, &self->job, err));
    cancel_on_signals(self->job);
    json_count(&self->report, "memory_bytes", prg_job_memory_bytes(self->job));
    json_count(&self->report, "threads", prg_job_threads(self->job));
    if (self->cluster) {
        json_count(&self->report, "processes", self->cluster->team.members);
        json_count(&self->report, "mpi_bytes", self->cluster->team.transport_bytes);
    }
    return PRG_OK;
}

void program_report_origin(program *self, const char *wiki, const char *date)
{
    json_string(&self->report, "wiki", wiki[0] ? wiki : NULL);
    json_string(&self->report, "date", date[0] ? date : NULL);
}

prg_status program_print(program *self, print_fn *print, const void *context)
{
    prg_output *out;
    TRY(prg_output_open(self->job, "-", &out, &self->error));
    /* Anything but a regular file may be the screen, even a pipe, as in `| head`. */
    struct stat kind;
    progress_erase(&self->display);
    self->printing = fstat(STDOUT_FILENO, &kind) != 0 || !S_ISREG(kind.st_mode);

    prg_status status = print(context, out, &self->error);
    if (status == PRG_OK)
        status = prg_output_commit(out, &self->error);
    else
        prg_output_discard(out);
    self->printing = false;
    return forgive_closed_pipe(status, &self->error);
}

static int exit_status_of(const program *self, prg_status status)
{
    switch (status) {
    case PRG_OK:
        return self->unconverged ? EXIT_UNCONVERGED : EXIT_DONE;
    case PRG_ERR_USAGE:
        return EXIT_USAGE;
    case PRG_ERR_INPUT:
    case PRG_ERR_CORRUPT:
        return EXIT_BAD_INPUT;
    case PRG_ERR_CANCELLED: /* the signal may have gone to another process */
        return caught_signal() ? EXIT_SIGNAL + caught_signal() : EXIT_SYSTEM;
    default:
        return EXIT_SYSTEM;
    }
}

static void tell_cost(program *self)
{
    uint64_t spilled_bytes = self->cost.spilled_bytes;
    phrase spilled = size_text((double)spilled_bytes);
    program_note(self, "took %s, CPU %s, peak memory %s%s%s",
                 duration_text(wall_seconds() - self->began).text,
                 duration_text(self->cost.cpu_seconds).text,
                 size_text((double)self->cost.peak_rss_bytes).text,
                 spilled_bytes > 0 ? ", spilled " : "", spilled_bytes > 0 ? spilled.text : "");
}

static prg_status close_page(program *self, int exit_status, prg_error *err)
{
    if (!self->page.output)
        return PRG_OK;
    self->write_page(&self->page, self, self->page_context, exit_status);
    prg_status status = html_finish(&self->page, err);
    return names_standard_output(self->page_path) ? forgive_closed_pipe(status, err) : status;
}

static prg_status close_report(program *self, int exit_status)
{
    json_writer *report = &self->report;
    json_count(report, "exit_status", (uint64_t)exit_status);
    json_string(report, "error", exit_status == EXIT_DONE ? NULL : self->error.message);
    messages_report(&self->notices, report, "notices");
    json_seconds(report, "seconds", wall_seconds() - self->began);
    json_seconds(report, "cpu_seconds", self->cost.cpu_seconds);
    json_count(report, "peak_rss_bytes", self->cost.peak_rss_bytes);
    json_count(report, "spilled_bytes", self->cost.spilled_bytes);
    timeline_report(&self->timeline, report);

    prg_status status = json_finish(report, &self->error);
    prg_job_destroy(self->report_job);
    return names_standard_output(self->report_path) ? forgive_closed_pipe(status, &self->error)
                                                    : status;
}

int program_finish(program *self, prg_status status)
{
    bool started = self->job != NULL;
    uint64_t spilled_bytes = started ? prg_job_spilled_bytes(self->job) : 0;
    cancel_on_signals(NULL);
    prg_job_destroy(self->job);
    free(self->operands.words);
    progress_erase(&self->display);
    timeline_end(&self->timeline);

    if (caught_signal())
        status = check_signals(&self->error);
    self->cost = (process_cost){cpu_seconds(), spilled_bytes, peak_rss_bytes()};
    if (self->cluster)
        status = self->cluster->conclude(self->cluster, status, &self->cost, &self->error);
    if (!leads(self))
        return EXIT_DONE;

    int exit_status = exit_status_of(self, status);
    if (exit_status != EXIT_DONE)
        say(self->name, "%s", self->error.message);
    if (started && status == PRG_OK)
        tell_cost(self);

    prg_error page_error;
    if (close_page(self, exit_status, &page_error) != PRG_OK) {
        say(self->name, "%s", page_error.message);
        if (status == PRG_OK) {
            self->error = page_error;
            exit_status = EXIT_SYSTEM;
        }
    }
    if (close_report(self, exit_status) != PRG_OK) {
        say(self->name, "%s", self->error.message);
        if (status == PRG_OK)
            exit_status = EXIT_SYSTEM;
    }
    end_by_caught_signal();
    return exit_status;
}
