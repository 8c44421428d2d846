/* Many nights of good dumps, bad dumps, faults of the server and kills, beside a model of what
 * should be published. */
#include "base/clock.h"
#include "nightly/model.h"

#include <stdlib.h>

#define NIGHTS 25

MIRROR_SUITE(nights_property);

static double time_first_night(const char *wikis)
{
    set_faults("");
    double began = prg_seconds();
    run_ok("prgraph-nightly %s job", wikis);
    return prg_seconds() - began;
}

/* One wiki */

static const char *result_due(const wiki_history *wiki)
{
    size_t dump = expect(wiki).dump;
    return test_format("%s P%u", date_of(dump), best_of(wiki, dump));
}

static void check_night(const wiki_history *wiki, const char **last, command_result result,
                        bool patient)
{
    const char *published = published_in("job");
    bool advanced = strcmp(published, *last) != 0;
    bool is_newest = strcmp(published, result_due(wiki)) == 0;
    cr_assert(is_newest || !advanced, "%s is published, not %s: %s", published, result_due(wiki),
              result.err);
    *last = published;
    if (result.signal)
        return;
    cr_assert(is_newest || (result.status != 0 && !patient), "%s is stale: %s", published,
              result.err);
    if (result.status == 1 && !patient)
        ASSERT_NIGHT(result, 1, "failed", "");
    else if (expect(wiki).passes_bad_dump)
        ASSERT_NIGHT(result, 3, "refused", "is refused");
    else
        ASSERT_NIGHT(result, 0, advanced ? "published" : "unchanged", "");
}

Test(nights_property, the_newest_good_result_or_the_last_is_always_published)
{
    for (uint64_t seed = 0; seed < seed_count(3); seed++) {
        uint64_t random = seed;
        wiki_history wiki = {"testwiki", .first_best = 1, .bests = 20, .late_table = "linktarget"};
        const char *published = "19910501 P1";
        run_ok("rm -rf job mirror/*");
        add_good_dump(&wiki);
        double usual_seconds = time_first_night(wiki.name);

        for (int night = 0; night < NIGHTS; night++) {
            change_mirror(&wiki, &random);
            bool patient = choose_faults(&wiki, &random);
            command_result result = run_night(wiki.name, patient, usual_seconds, &random);
            check_night(&wiki, &published, result, patient);
            if (patient && !result.signal && night % 4 == 0) { /* nothing is left to download */
                set_faults("");
                check_night(&wiki, &published, nightly("", ""), true);
                cr_assert_str_empty(requested_ranges("(page|redirect).sql"));
            }
        }
        add_good_dump(&wiki);
        set_faults("");
        ASSERT_NIGHT(nightly("", ""), 0, "published", "");
        ASSERT_PUBLISHED(result_due(&wiki));
        cr_assert_str_eq(run_ok("ls job/results | wc -l; ls job/dump | wc -l; ls -A job | xargs"),
                         "2\n5\ncheckpoint convert.json current dump graph.prg lock metrics.prom "
                         "record.json results status.json\n");
    }
}

/* Several wikis, whose list and options change too */

#define WIKIS 3
#define BESTS 6 /* of each, so that a best page tells its wiki */
#define ABSENT SIZE_MAX

typedef struct {
    size_t dumps[WIKIS]; /* ABSENT for a wiki that has no part in it */
    bool has_self_loops;
} joined_result;

typedef struct {
    wiki_history wikis[WIKIS];
    const char *list;
    bool keeps_self_loops;
    joined_result published;
} join_history;

/* Reads the dates from the record, and fails unless the ranks and the edges are theirs. */
static joined_result read_joined(const join_history *past)
{
    char *at = json_query("job/current/record.json",
                          "*[r['wikis'].get(w + 'wiki', {'date': 0})['date'] for w in 'abc'], "
                          "r['edges']");
    joined_result found;
    const char *bests = "";
    unsigned long stars = 0;
    for (size_t w = 0; w < WIKIS; w++) {
        unsigned long date = strtoul(at, &at, 10);
        size_t dump = found.dumps[w] = date ? date / 10000 - 1991 : ABSENT;
        if (dump == ABSENT)
            continue;
        cr_assert_eq(past->wikis[w].kinds[dump], GOOD);
        bests = test_format("%s%sQ%u", bests, stars++ ? " " : "", best_of(&past->wikis[w], dump));
    }
    ASSERT_JOINED(bests);
    unsigned long edges = strtoul(at, NULL, 10);
    found.has_self_loops = edges == 20 * stars;
    cr_assert(found.has_self_loops || edges == 19 * stars, "options are mixed: %lu edges", edges);
    return found;
}

static void check_joined_night(join_history *past, command_result result, bool patient)
{
    joined_result before = past->published;
    joined_result now = past->published = read_joined(past);
    bool advanced = now.has_self_loops != before.has_self_loops;
    bool follows_settings = now.has_self_loops == past->keeps_self_loops;
    for (size_t w = 0; w < WIKIS; w++) {
        advanced |= now.dumps[w] != before.dumps[w];
        follows_settings &= (now.dumps[w] == ABSENT) == !strstr(past->list, past->wikis[w].name);
        cr_assert(before.dumps[w] == ABSENT || now.dumps[w] >= before.dumps[w], "%s", result.err);
    }
    cr_assert(follows_settings || !advanced, "%s", result.err);
    if (result.signal)
        return;

    bool is_held_up = strstr(result.err, "nothing is published") != NULL;
    cr_assert(is_held_up ? !patient && !advanced : follows_settings, "%s", result.err);
    const char *failed = STATUS("r['failed_wikis']");
    for (size_t w = 0; w < WIKIS && !is_held_up; w++) {
        expectation due = expect(&past->wikis[w]);
        bool is_named = strstr(failed, past->wikis[w].name) != NULL;
        if (now.dumps[w] != ABSENT && (patient || !is_named))
            cr_assert(now.dumps[w] == due.dump && is_named == due.passes_bad_dump, "%s: %s",
                      past->wikis[w].name, result.err);
    }
    if (strcmp(failed, "[]") != 0)
        ASSERT_NIGHT(result, 1, "failed", "");
    else
        ASSERT_NIGHT(result, 0, advanced ? "published" : "unchanged", "");
}

static void change_settings(join_history *past, uint64_t *random)
{
    static const char *const lists[] = {"awiki,bwiki,cwiki", "cwiki,awiki,bwiki", "awiki,cwiki",
                                        "cwiki,bwiki"};
    uint64_t choice = random_below(random, 8);
    if (choice < 2)
        past->list = lists[random_below(random, PRG_COUNT_OF(lists))];
    /* The first graph of new options is not checked for shrinking. */
    if (choice == 2 && past->wikis[0].never_shrinks)
        past->keeps_self_loops = !past->keeps_self_loops;
    setenv("PRGRAPH_CONVERT_OPTIONS", past->keeps_self_loops ? "--self-loops keep" : "", 1);
}

Test(nights_property, a_join_has_each_wikis_newest_good_graph_or_names_the_wiki)
{
    for (uint64_t seed = 0; seed < seed_count(2); seed++) {
        uint64_t random = seed;
        join_history past = {.list = "awiki,bwiki,cwiki"};
        run_ok("rm -rf job mirror/*");
        unsetenv("PRGRAPH_CONVERT_OPTIONS");
        for (unsigned w = 0; w < WIKIS; w++) {
            past.wikis[w] = (wiki_history){test_format("%cwiki", 'a' + w), 1 + BESTS * w, BESTS,
                                           "page_props", .never_shrinks = seed % 2 == 0};
            add_good_dump(&past.wikis[w]);
        }
        double usual_seconds = time_first_night(past.list);

        for (int night = 0; night < NIGHTS / 2; night++) {
            change_mirror(&past.wikis[random_below(&random, WIKIS)], &random);
            wiki_history *troubled = &past.wikis[random_below(&random, WIKIS)];
            change_mirror(troubled, &random);
            change_settings(&past, &random);
            bool patient = choose_faults(troubled, &random);
            check_joined_night(&past, run_night(past.list, patient, usual_seconds, &random),
                               patient);
        }
        past.list = "awiki,bwiki,cwiki";
        for (size_t w = 0; w < WIKIS; w++)
            add_good_dump(&past.wikis[w]);
        set_faults("");
        check_joined_night(&past, run_command("prgraph-nightly %s job", past.list), true);
        cr_assert_str_eq(
            run_ok("cd job; ls -A dump; for w in wikis/*; do ls -A $w | xargs; done | uniq"),
            "convert.json graph.prg record.json\n");
    }
}
