/* A power cut at any moment of a night leaves the old result or the new one, and the next night
 * recovers. */
#include "nightly/rig.h"
#include "support/power_cut.h"

MIRROR_SUITE(nightly_power_cut);

#define NIGHT "PRGRAPH_MIRROR=mirror prgraph-nightly testwiki disk/job --threads 1 -q"

static const char *check_result(void *context, power_cut cut)
{
    (void)context;
    command_result found = run_command(
        "set -e; cd disk/job; grep -q '^}$' status.json; grep -q 'outcome=\"published' "
        "metrics.prom;"
        "cd current; sha256sum --quiet --strict --check SHA256SUMS; head -c 3 ranks.tsv;"
        "head -c 8 made-from");
    if (found.status != 0)
        return "the result or the status is not whole";
    if (strcmp(found.out, "P2\t20240601") == 0)
        return NULL;
    return strcmp(found.out, "P1\t20240501") != 0 ? "the result is neither old nor new"
           : cut.finished                         ? "the result is still old"
                                                  : NULL;
}

/* There are hundreds of states, so the next night is run from a sample: usually 1 in 10. */
static const char *check_recovery(void *random, power_cut cut)
{
    const char *complaint = check_result(NULL, cut);
    if (complaint || random_below(random, 100) >= seed_count(10))
        return complaint;
    command_result next = run_command("prgraph-info --verify disk/job/graph.prg && " NIGHT);
    return next.status != 0 ? next.err : check_result(NULL, (power_cut){.finished = true});
}

Test(nightly_power_cut, leaves_the_old_result_or_the_new_and_the_next_night_recovers)
{
    add_dump("20240401", STAR(3));
    run_ok(NIGHT);
    add_dump("20240501", STAR(1));
    run_ok(NIGHT " && rm disk/job/dump/*");
    add_dump("20240601", STAR(2));
    /* Downloads are not synced, so each multiplies the states. One will do. */
    run_ok("cp mirror/*/20240601/*-{page,page_props,redirect,linktarget}.sql.gz disk/job/dump");

    disk_history *history = record_history("disk", NIGHT);
    ASSERT_EXITS(history->result, 0, "published");
    uint64_t random = 1;
    for_each_power_cut(history, check_recovery, &random);
    cr_assert_not_null(complaint_without(history, FILE_SYNCED, check_result, NULL));
    cr_assert_not_null(complaint_without(history, DIRECTORY_SYNCED, check_result, NULL));
}

/* Several wikis. A wiki's dump is not kept, so its graph must never be lost. */

#define JOIN_FROM(mirror)                                                                          \
    "PRGRAPH_MIRROR=" mirror " prgraph-nightly awiki,bwiki disk/job --threads 1 -q"

static const char *check_join(void *context, power_cut cut)
{
    (void)context;
    command_result found = run_command(
        "set -e; cd disk/job; grep -q '^}$' status.json; grep -q 'wiki_edges{wiki=\"b' "
        "metrics.prom;"
        "cd current; sha256sum --quiet --strict --check SHA256SUMS; head -n 3 ranks.tsv");
    if (found.status != 0 || !strstr(found.out, "Q1\t"))
        return "the result or the status is not whole";
    if (strstr(found.out, "Q3\t"))
        return NULL;
    return !strstr(found.out, "Q2\t") ? "the result is neither old nor new"
           : cut.finished             ? "the result is still old"
                                      : NULL;
}

/* The next night has no mirror, and in a sample the one after has it again. */
static const char *check_join_recovery(void *random, power_cut cut)
{
    const char *complaint = check_join(NULL, cut);
    if (complaint)
        return complaint;
    command_result offline = run_command(JOIN_FROM("unmounted"));
    if (offline.status != 1 || !strstr(offline.err, "not up to date: awiki, bwiki"))
        return offline.err;
    if (random_below(random, 100) >= seed_count(10))
        return NULL;
    command_result next = run_command(JOIN_FROM("mirror") " && ! ls disk/job/dump/*");
    return next.status != 0 ? next.err : check_join(NULL, (power_cut){.finished = true});
}

Test(nightly_power_cut, leaves_every_wiki_of_a_join_a_graph)
{
    add_wiki_dump("awiki", "20240501", STAR(1));
    add_wiki_dump("bwiki", "20240501", STAR(2));
    /* The downloads are on another disk, so after each cut they are gone. */
    run_ok("mkdir -p disk/job downloads; ln -s $PWD/downloads disk/job/dump;" JOIN_FROM("mirror"));
    add_wiki_dump("bwiki", "20240601", STAR(3));

    disk_history *history = record_history("disk", JOIN_FROM("mirror"));
    ASSERT_EXITS(history->result, 0, "published");
    uint64_t random = 1;
    for_each_power_cut(history, check_join_recovery, &random);
    cr_assert_not_null(complaint_without(history, FILE_SYNCED, check_join, NULL));
}
