/* prgraph-nightly: keeps the ranks of a wiki, or of several together, up to date. It may be killed
 * at any moment, and run again. Exit status 0 means that the published result is whole, plausible,
 * and as new as the mirror allows; docs/nightly.md says what else there is for a monitor to see. */
#include "common/program.h"
#include "common/signals.h"
#include "nightly/age.h"
#include "nightly/converting.h"
#include "nightly/joining.h"
#include "nightly/ranking.h"
#include "nightly/result.h"
#include "nightly/status.h"
#include "nightly/update.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define LOCK_PATH "lock"

static void on_notice(void *self, const char *message)
{
    warn_of(self, "%s", message);
}

/* What is read before the job's directory is entered, since the mirror may be a relative path. */
static prg_status prepare(night *self)
{
    prg_error *err = &self->error;
    TRY(create_small_job(on_notice, self, &self->job, err));
    cancel_on_signals(self->job);
    TRY(read_wikis(&self->settings, err));
    if (has_several_wikis(&self->settings) &&
        !(self->wiki_errors = calloc(self->settings.wiki_count, sizeof *self->wiki_errors)))
        return fail_for_memory(err);
    TRY(read_variables(&self->settings, err));
    TRY(open_mirror(&self->settings, &self->mirror, err));
    if (self->mirror.is_wikimedia && !self->settings.contact)
        warn_of(self, "set PRGRAPH_CONTACT to your address or URL; Wikimedia may block requests "
                      "that name no contact");
    return PRG_OK;
}

static prg_status enter_directory(const char *directory, prg_error *err)
{
    TRY(make_directory(directory, err));
    return chdir(directory) == 0 ? PRG_OK : fail_on("enter", directory, err);
}

/* It is held until the process and its children have ended. */
static prg_status take_lock(const char *directory, prg_error *err)
{
    int fd = open(LOCK_PATH, O_WRONLY | O_CREAT, 0666);
    if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0)
        return PRG_OK;
    if (errno == EWOULDBLOCK)
        return fail(err, PRG_ERR_IO, "another run is at work in %s", directory);
    return fail_on("lock", path_of("%s/" LOCK_PATH, directory).text, err);
}

static void announce_start(night *self, time_t started)
{
    job_status status;
    read_status(&self->settings, self->wiki_errors, &status);
    if (status.running)
        warn_of(self, "the run that began at %s was killed", time_text(status.started).text);
    status.running = true;
    status.started = started;
    /* On a full disk the run goes on, since it may free some space. */
    prg_error cause;
    if (write_status(&self->settings, &status, &cause) != PRG_OK)
        warn_of(self, "%s", cause.message);
    if (self->wiki_errors) /* those were the last run's */
        memset(self->wiki_errors, 0, self->settings.wiki_count * sizeof *self->wiki_errors);
}

static prg_status work_on_one_wiki(night *self)
{
    graph_slot slot = {self->settings.wiki_list, STEP_BOTH};
    TRY(check_convert_options(self, slot));
    work_record published;
    TRY(read_published_slot(slot, &published, &self->error));
    if (update(self, slot, &published) == PRG_OK)
        return check_age(&self->settings, &self->error);
    prg_error too_old;
    if (check_age(&self->settings, &too_old) != PRG_OK)
        warn_of(self, "%s", too_old.message);
    return self->error.status;
}

static prg_status work_on_several_wikis(night *self)
{
    prg_status status = update_join(self);
    TRY(note_old_wikis(self, &self->error));
    return status == PRG_OK ? check_wiki_errors(self, &self->error) : status;
}

static prg_status work(night *self)
{
    const job_settings *settings = &self->settings;
    TRY(read_convert_words(&self->settings, &self->error));
    self->uses_ids = strcmp(naming_field(settings), ID_FIELD) == 0;
    TRY(check_run_options(self));
    TRY(read_published(settings->wiki_list, &self->published, &self->error));
    return has_several_wikis(settings) ? work_on_several_wikis(self) : work_on_one_wiki(self);
}

static int exit_status_of(const night *self, prg_status status)
{
    if (caught_signal())
        return EXIT_SIGNAL + caught_signal();
    switch (status) {
    case PRG_OK:
        return EXIT_DONE;
    case PRG_ERR_USAGE:
        return EXIT_USAGE;
    case PRG_ERR_INPUT:
        return EXIT_BAD_INPUT;
    default:
        return self->child_status ? self->child_status : EXIT_SYSTEM;
    }
}

static run_outcome outcome_of(const night *self, prg_status status)
{
    if (status == PRG_OK)
        return self->has_published ? OUTCOME_PUBLISHED : OUTCOME_UNCHANGED;
    return status == PRG_ERR_INPUT ? OUTCOME_REFUSED : OUTCOME_FAILED;
}

/* Writes the status, and returns the exit status. `started` is 0 if the run never had the lock;
 * `running` and `started` are then left as they are, since they describe the run that has it. */
static int conclude(night *self, prg_status result, time_t started)
{
    if (caught_signal())
        result = check_signals(&self->error);
    job_status status;
    read_status(&self->settings, NULL, &status);
    if (started) {
        status.running = false;
        status.started = started;
    }
    status.outcome = outcome_of(self, result);
    status.exit_status = exit_status_of(self, result);
    status.warnings = self->warnings;
    status.wiki_errors = self->wiki_errors;
    status.finished = time(NULL);
    (void)stpcpy(status.error, result == PRG_OK ? "" : self->error.message);
    if (result == PRG_OK)
        status.last_success = status.finished;
    else
        say(NIGHTLY_NAME, "%s", status.error);

    prg_error cause;
    if (write_status(&self->settings, &status, &cause) == PRG_OK)
        return status.exit_status;
    say(NIGHTLY_NAME, "%s", cause.message);
    return result == PRG_OK ? EXIT_SYSTEM : status.exit_status;
}

static int run_night(night *self)
{
    time_t started = time(NULL);
    prg_status status = prepare(self);
    /* Wrong settings go into the status too, or a slip in a unit's variables would go unseen. */
    prg_error cause;
    if (enter_directory(self->settings.directory, &cause) != PRG_OK) {
        say(NIGHTLY_NAME, "%s", status == PRG_OK ? cause.message : self->error.message);
        return status == PRG_OK ? EXIT_SYSTEM : exit_status_of(self, status);
    }
    if (take_lock(self->settings.directory, &cause) != PRG_OK) {
        if (status == PRG_OK)
            self->error = cause;
        return conclude(self, self->error.status, 0);
    }
    announce_start(self, started);
    return conclude(self, status == PRG_OK ? work(self) : status, started);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "-h") == 0 || strcmp(word, "--help") == 0;
}

int main(int argc, char **argv)
{
    guard_standard_streams();
    turn_faults_into_errors();
    if ((argc > 1 && asks_for_help(argv[1])) || (argc == 3 && asks_for_help(argv[2]))) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        (void)puts(NIGHTLY_NAME " " PRG_VERSION);
        return EXIT_DONE;
    }
    night self = {0};
    if (!read_operands(argv, &self.settings)) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    int exit_status = run_night(&self);
    cancel_on_signals(NULL);
    prg_job_destroy(self.job);
    close_mirror(&self.mirror);
    free(self.wiki_errors);
    free_settings(&self.settings);
    end_by_caught_signal();
    return exit_status;
}
