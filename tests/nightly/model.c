#include "nightly/model.h"

#include "input/wiki/dumps.h"

#include <signal.h>

const char *date_of(size_t dump)
{
    return test_format("%zu0501", 1991 + dump);
}

unsigned best_of(const wiki_history *wiki, size_t dump)
{
    return wiki->first_best + (unsigned)(dump % wiki->bests);
}

static void put_dump(wiki_history *wiki, size_t dump, dump_kind kind)
{
    cr_assert_lt(dump, MOST_DUMPS);
    if (kind == SHRUNK && wiki->never_shrinks)
        kind = CUT;
    wiki->kinds[dump] = kind;
    write_tables(kind == SHRUNK ? (star){20, 5, 1} : STAR(best_of(wiki, dump)));
    if (kind == CUT)
        run_ok("sed -i '/Dump completed/d' pagelinks.sql");
    if (kind == EDGELESS)
        write_table("linktarget", TARGET_COLUMNS, "");
    pack_wiki_dump(wiki->name, date_of(dump));
    if (kind == UNLISTED)
        run_ok("sed -i /%s/d mirror/%s/%s/*sums.txt", wiki->late_table, wiki->name, date_of(dump));
    if (kind == UNCOPIED)
        run_ok("rm mirror/%s/%s/*pagelinks*", wiki->name, date_of(dump));
}

void add_good_dump(wiki_history *wiki)
{
    put_dump(wiki, wiki->count++, GOOD);
}

void change_mirror(wiki_history *wiki, uint64_t *random)
{
    size_t newest = wiki->count - 1;
    uint64_t choice = random_below(random, 6);
    if (choice < 4)
        put_dump(wiki, wiki->count++, choice < 2 ? GOOD : 1 + random_below(random, KINDS - 1));
    else if (choice == 4 && wiki->kinds[newest] != GOOD)
        put_dump(wiki, newest, GOOD);
}

expectation expect(const wiki_history *wiki)
{
    expectation due = {.dump = wiki->count - 1};
    for (; wiki->kinds[due.dump] != GOOD; due.dump--)
        due.passes_bad_dump |= wiki->kinds[due.dump] < UNLISTED;
    return due;
}

bool choose_faults(const wiki_history *wiki, uint64_t *random)
{
    static const char *const targets[] = {"", "*sums.txt", "*-page.*", "*pagelinks*", "*props*"};
    static const char *const passing[] = {"close 40", "reset 40", "status 503", "status 429",
                                          "redirect"};
    static const char *const lasting[] = {"status 403", "status 500", "close 0", "page", "whole 9"};
    const char *target =
        test_format("/%s/%s", wiki->name, targets[random_below(random, PRG_COUNT_OF(targets))]);
    uint64_t choice = random_below(random, 4);
    size_t fault = random_below(random, PRG_COUNT_OF(passing));
    set_faults(choice == 0   ? test_format("%s 999 %s", target, lasting[fault])
               : choice == 1 ? test_format("%s 2 %s", target, passing[fault])
                             : "");
    return choice != 0;
}

command_result run_night(const char *wikis, bool patient, double usual_seconds, uint64_t *random)
{
    static const int signals[] = {SIGKILL, SIGKILL, SIGTERM};
    const char *command = test_format("PRGRAPH_RETRY_SECONDS=%s exec prgraph-nightly %s job",
                                      patient ? "10" : "0.05", wikis);
    if (random_below(random, 3) != 0)
        return run_command("%s", command);

    double delay = usual_seconds * (double)random_below(random, 1000) / 1000;
    command_result result =
        signal_command(command, delay, signals[random_below(random, PRG_COUNT_OF(signals))]);
    if (result.signal) /* a program that it had started takes a moment longer to die */
        run_ok("flock job/lock true");
    return result;
}
