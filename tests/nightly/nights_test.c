/* Many nights of good dumps, bad dumps, faults of the server and kills, beside a model of what
 * should be published. */
#include "base/clock.h"
#include "input/wiki/dumps.h"
#include "nightly/rig.h"

#include <signal.h>
#include <unistd.h>

#define NIGHTS 25

MIRROR_SUITE(nights_property);

typedef enum { GOOD, CUT, EDGELESS, SHRUNK, UNLISTED, UNCOPIED, KINDS } dump_kind;

typedef struct {
    uint64_t random;
    size_t count;
    dump_kind kinds[NIGHTS + 2];
    const char *published;
} history;

static const char *date_of(size_t dump)
{
    return test_format("%zu0501", 1991 + dump);
}

static unsigned best_of(size_t dump)
{
    return 1 + (unsigned)(dump % 20);
}

static void put_dump(history *past, size_t dump, dump_kind kind)
{
    past->kinds[dump] = kind;
    write_tables(kind == SHRUNK ? (star){20, 5, 1} : STAR(best_of(dump)));
    if (kind == CUT)
        run_ok("sed -i '/Dump completed/d' pagelinks.sql");
    if (kind == EDGELESS)
        write_table("linktarget", TARGET_COLUMNS, "");
    pack_dump(date_of(dump));
    if (kind == UNLISTED)
        run_ok("sed -i /linktarget/d mirror/testwiki/%s/*sums.txt", date_of(dump));
    if (kind == UNCOPIED)
        run_ok("rm mirror/testwiki/%s/*pagelinks*", date_of(dump));
}

/* Adds a dump, or has the newest made again, or leaves the mirror alone. */
static void change_mirror(history *past)
{
    size_t newest = past->count - 1;
    uint64_t choice = random_below(&past->random, 6);
    if (choice < 4)
        put_dump(past, past->count++,
                 choice < 2 ? GOOD : 1 + random_below(&past->random, KINDS - 1));
    else if (choice == 4 && past->kinds[newest] != GOOD)
        put_dump(past, newest, GOOD);
}

/* Returns whether the run can be expected to get through. */
static bool choose_faults(history *past)
{
    static const char *const targets[] = {"/testwiki/", "*sums.txt", "*-page.*", "*pagelinks*"};
    static const char *const passing[] = {"close 40", "reset 40", "status 503", "status 429",
                                          "redirect"};
    static const char *const lasting[] = {"status 403", "status 500", "close 0", "page", "whole 9"};
    const char *target = targets[random_below(&past->random, PRG_COUNT_OF(targets))];
    uint64_t choice = random_below(&past->random, 4);
    size_t fault = random_below(&past->random, PRG_COUNT_OF(passing));
    set_faults(choice == 0   ? test_format("%s 999 %s", target, lasting[fault])
               : choice == 1 ? test_format("%s 2 %s", target, passing[fault])
                             : "");
    return choice != 0;
}

typedef struct {
    const char *result; /* of the newest acceptable dump */
    bool passes_bad_dump;
} expectation;

static expectation expect(const history *past)
{
    expectation due = {0};
    size_t dump = past->count - 1;
    for (; past->kinds[dump] != GOOD; dump--)
        due.passes_bad_dump |= past->kinds[dump] < UNLISTED;
    due.result = test_format("%s P%u", date_of(dump), best_of(dump));
    return due;
}

static command_result run_night(history *past, bool patient, double usual_seconds)
{
    static const int signals[] = {SIGKILL, SIGKILL, SIGTERM};
    const char *command = test_format("PRGRAPH_RETRY_SECONDS=%s exec prgraph-nightly testwiki job",
                                      patient ? "10" : "0.05");
    running_command run = start_command(command);
    if (random_below(&past->random, 3) == 0) {
        usleep((useconds_t)(usual_seconds * 1000 * (double)random_below(&past->random, 1000)));
        kill(run.pid, signals[random_below(&past->random, PRG_COUNT_OF(signals))]);
    }
    command_result result = finish_command(run);
    if (result.signal) /* a program that it had started takes a moment longer to die */
        run_ok("flock job/lock true");
    return result;
}

static void check_night(history *past, command_result result, bool patient)
{
    expectation due = expect(past);
    const char *published = published_in("job");
    bool advanced = strcmp(published, past->published) != 0;
    bool is_newest = strcmp(published, due.result) == 0;
    cr_assert(is_newest || !advanced, "%s is published, not %s: %s", published, due.result,
              result.err);
    past->published = published;
    if (result.signal)
        return;
    cr_assert(is_newest || (result.status != 0 && !patient), "%s is stale: %s", published,
              result.err);
    if (result.status == 1 && !patient)
        ASSERT_NIGHT(result, 1, "failed", "");
    else if (due.passes_bad_dump)
        ASSERT_NIGHT(result, 3, "refused", "is refused");
    else
        ASSERT_NIGHT(result, 0, advanced ? "published" : "unchanged", "");
}

Test(nights_property, the_newest_good_result_or_the_last_is_always_published)
{
    for (uint64_t seed = 0; seed < seed_count(3); seed++) {
        history past = {.random = seed, .count = 1, .published = "19910501 P1"};
        run_ok("rm -rf job mirror/*");
        put_dump(&past, 0, GOOD);
        double began = prg_seconds();
        run_ok("prgraph-nightly testwiki job");
        double usual_seconds = prg_seconds() - began;

        for (int night = 0; night < NIGHTS; night++) {
            change_mirror(&past);
            bool patient = choose_faults(&past);
            command_result result = run_night(&past, patient, usual_seconds);
            check_night(&past, result, patient);
            if (patient && !result.signal && night % 4 == 0) { /* nothing is left to download */
                set_faults("");
                check_night(&past, nightly("", ""), true);
                cr_assert_str_empty(requested_ranges("(page|redirect).sql"));
            }
        }
        put_dump(&past, past.count++, GOOD);
        set_faults("");
        ASSERT_NIGHT(nightly("", ""), 0, "published", "");
        ASSERT_PUBLISHED(expect(&past).result);
        cr_assert_str_eq(run_ok("ls job/results | wc -l; ls job/dump | wc -l; ls -A job | xargs"),
                         "2\n5\ncheckpoint convert.json current dump graph.prg lock metrics.prom "
                         "record.json results status.json\n");
    }
}
