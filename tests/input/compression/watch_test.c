/* Inputs that change while they are read. The job's fault hook makes each change, just before one
 * of the reads, so no test depends on timing. */
#include "input/recorder.h"

#include "support/graphs.h"
#include "support/programs.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

SCRATCH_SUITE(watch);

#define CHANGED "the file changed while it was being read: "

/* Runs a command before the nth call of a kind, from 0. Reads count only while "in" is open. */
typedef struct {
    const char *command;
    prg_fault kind;
    unsigned nth;
    unsigned calls;
} meddler;

static bool input_is_open(void)
{
    struct stat input;
    struct stat held;
    for (int fd = 0; fd < 64 && stat("in", &input) == 0; fd++)
        if (fstat(fd, &held) == 0 && held.st_dev == input.st_dev && held.st_ino == input.st_ino)
            return true;
    return false;
}

static bool meddle(void *context, prg_fault fault)
{
    meddler *self = context;
    if (fault == PRG_FAULT_READ && !input_is_open())
        return false;
    if (fault == self->kind && self->calls++ == self->nth)
        run_ok("%s", self->command);
    return false;
}

static bool has_meddled(const meddler *self)
{
    return self->calls > self->nth;
}

static prg_job *job_with(meddler *self)
{
    prg_job *job = test_job(64, 1);
    job->interrupts.inject_fault = meddle;
    job->interrupts.fault_context = self;
    return job;
}

/* "original" is longer than a peek. Its lines have 16 bytes, so that a cut leaves whole ones. */
static void make_original(const char *pack)
{
    run_ok("seq 1000000 1039999 | paste - - | %s > original; echo old > g.prg", pack);
}

/* With an old date, so that a change shows on a file system whose clock is coarse. */
static void restore_input(void)
{
    run_ok("rm -f in; cp original in; touch -d 2001-01-01 in");
}

static prg_status convert_in(meddler *self, const char *path, const prg_convert_options *options)
{
    prg_job *job = job_with(self);
    prg_status status = prg_convert(job, &path, 1, "g.prg", options, NULL, &err);
    end_job(job);
    return status;
}

static void assert_failed(prg_status status, const char *message_part)
{
    cr_assert_eq(status, PRG_ERR_IO, "%d: %s", status, err.message);
    ASSERT_CONTAINS(err.message, message_part);
    cr_assert_str_eq(read_file("g.prg", NULL), "old\n");
}

#define REWRITE "printf 2 | dd of=in conv=notrunc status=none"

static const struct {
    const char *command;
    const char *cause;
} changes[] = {{"truncate -s 16 in", "it was cut from "},
               {"cat original >> in", "it grew from "},
               {REWRITE, "it was written to"},
               /* The loop waits for a coarse clock to tick. */
               {"was=$(stat -c %z in); " REWRITE "; touch -d 2001-01-01 in;"
                "while [ \"$(stat -c %z in)\" = \"$was\" ]; do touch -d 2001-01-01 in; done",
                "it was written to"}};

/* A way to use the file "in". */
typedef prg_status use_fn(meddler *self);

/* Makes each change before each read but the first. A change before that one spoils nothing. */
static void assert_changes_are_errors(use_fn *use)
{
    for (size_t c = 0; c < PRG_COUNT_OF(changes); c++) {
        for (unsigned nth = 1;; nth++) {
            restore_input();
            write_text("g.prg", "old\n");
            meddler self = {changes[c].command, PRG_FAULT_READ, nth, 0};
            prg_status status = use(&self);
            if (!has_meddled(&self)) {
                cr_assert(status == PRG_OK && nth > 1, "%s", err.message);
                break;
            }
            assert_failed(status, test_format("in: " CHANGED "%s", changes[c].cause));
        }
    }
}

static prg_status convert_file(meddler *self)
{
    return convert_in(self, "in", NULL);
}

Test(watch, a_plain_or_compressed_file_that_changes_is_an_error)
{
    const char *const packers[] = {"cat", "gzip -1", "bzip2 -1", "xz -0", "zstd -1"};
    for (size_t p = 0; p < PRG_COUNT_OF(packers); p++) {
        make_original(packers[p]);
        assert_changes_are_errors(convert_file);
    }
}

/* Standard input begins at the second line of "in". */
static void redirect_input(void)
{
    int fd = open("in", O_RDONLY);
    cr_assert(lseek(fd, 16, SEEK_SET) == 16 && dup2(fd, STDIN_FILENO) == STDIN_FILENO);
    (void)close(fd);
}

Test(watch, a_regular_file_on_standard_input_is_watched)
{
    make_original("cat");
    for (size_t c = 0; c < 3; c++) {
        restore_input();
        redirect_input();
        meddler self = {changes[c].command, PRG_FAULT_READ, 2, 0};
        assert_failed(convert_in(&self, "-", NULL),
                      test_format("standard input: " CHANGED "%s", changes[c].cause));
    }
    restore_input();
    redirect_input();
    ASSERT_OK(convert_in(&(meddler){"rm in", PRG_FAULT_READ, 2, 0}, "-", NULL));
    run_ok("tail -n +2 original | cmp - <(prgraph-info --edges g.prg)");
}

Test(watch, a_file_that_is_replaced_while_closed_is_an_error)
{
    make_original("cat");
    /* The second has the same size and date. */
    const char *const commands[] = {"head -n 5 original > new; mv new in",
                                    "tac original > new; touch -r in new; mv new in"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        /* The graph is opened first, and then the input: for a peek, twice more, and to be read. */
        for (unsigned nth = 2; nth <= 4; nth++) {
            restore_input();
            meddler self = {commands[c], PRG_FAULT_OPEN, nth, 0};
            assert_failed(convert_file(&self), "in: " CHANGED "another took its place");
        }
    }
}

Test(watch, an_open_file_may_be_renamed_unlinked_or_given_other_rights)
{
    make_original("cat");
    restore_input();
    meddler counter = {"true", PRG_FAULT_READ, 0, 0};
    ASSERT_OK(convert_file(&counter));
    const char *const commands[] = {"echo 1 2 > new; mv new in", "rm in", "mv in away",
                                    "chmod 400 in", "ln in link"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        restore_input();
        meddler self = {commands[c], PRG_FAULT_READ, counter.calls - 2, 0};
        ASSERT_OK(convert_file(&self));
        run_ok("prgraph-info --edges g.prg | cmp - original && rm g.prg");
    }
}

static prg_status add_as_nodes(meddler *self)
{
    return convert_in(self, "/dev/null", WITH(.nodes_path = "in"));
}

static prg_status load_list(meddler *self, bool as_start)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "listed.prg", &graph, &err));
    job->interrupts.inject_fault = meddle;
    job->interrupts.fault_context = self;
    prg_node_weights *weights;
    prg_status status = as_start ? prg_start_load(graph, "in", &weights, NULL, &err)
                                 : prg_seeds_load(graph, NULL, 0, "in", &weights, &err);
    prg_node_weights_free(weights);
    prg_graph_close(graph);
    end_job(job);
    return status;
}

static prg_status load_seeds(meddler *self)
{
    return load_list(self, false);
}

static prg_status load_start(meddler *self)
{
    return load_list(self, true);
}

Test(watch, a_list_that_changes_is_an_error)
{
    make_original("cat");
    run_ok("prgraph-convert original -o listed.prg");
    assert_changes_are_errors(add_as_nodes);
    assert_changes_are_errors(load_seeds);
    assert_changes_are_errors(load_start);
    write_text("original", "{\"1000000\": 1, \"1000001\": 2}");
    assert_changes_are_errors(load_start);
}

Test(watch, an_empty_file_that_is_filled_later_is_an_error)
{
    run_ok(": > empty; echo 1 2 > in; echo old > g.prg");
    meddler self = {"echo 3 4 > empty", PRG_FAULT_READ, 0, 0};
    prg_job *job = job_with(&self);
    assert_failed(prg_convert(job, (const char *[]){"empty", "in"}, 2, "g.prg", NULL, NULL, &err),
                  "empty: " CHANGED "it grew from 0 to 4 bytes");
    end_job(job);
}

Test(watch, a_graph_is_not_credited_to_a_file_that_was_swapped_out)
{
    run_ok("echo 1 2 > in; echo 33 44 > other");
    meddler self = {"mv in first; mv other in", PRG_FAULT_OPEN, 0, 0};
    ASSERT_OK(convert_file(&self));
    cr_assert_str_eq(run_ok("mv first in; prgraph-convert in -o g.prg --if-changed &&"
                            " prgraph-info --edges g.prg"),
                     "1\t2\n");
}

Test(watch, a_file_that_is_shorter_than_its_stated_size_is_read_as_it_is)
{
    const char *path = "/sys/devices/system/cpu/kernel_max";
    if (run_command("test $(stat -c %%s %s) -gt $(wc -c < <(cat %s))", path, path).status != 0)
        cr_skip_test("there is no such file");
    cr_assert_str_eq(
        run_ok("prgraph-convert /dev/null --nodes %s -o g.prg && prgraph-info --nodes g.prg", path),
        run_ok("cat %s", path));
}
