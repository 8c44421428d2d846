/* The warning that the disk will be too small. No test fills one. */
#include "cli/fixtures.h"
#include "store/graph.h"
#include "support/graphs.h"

#include <sys/statvfs.h>
#include <unistd.h>

SCRATCH_SUITE(disk);

static uint64_t disk_bytes(void)
{
    struct statvfs disk;
    cr_assert_eq(statvfs(".", &disk), 0);
    return disk.f_blocks * disk.f_frsize;
}

Test(disk, a_conversion_warns_before_it_reads)
{
    write_random_edges("in.txt", "", 50000, 50000);
    cr_assert_null(strstr(run_command("prgraph-convert in.txt -o g.prg").err, "likely"));
    /* The hole takes no space, and ends the conversion as soon as it is reached. */
    if (truncate("in.txt", (off_t)(9 * disk_bytes())) != 0)
        cr_skip_test("the file system has no files that large");
    command_result result = run_command("prgraph-convert in.txt -o g.prg --memory 32M");
    ASSERT_EXITS(result, 3, "g.prg is likely to need ");
    ASSERT_CONTAINS(result.err, "temporary files are likely to need ");
}

Test(disk, ranking_warns_of_each_kind_of_file)
{
    make_pair();
    prg_job *job = test_job(32, 1);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    prg_warn_of_small_disk(graph, "ranks", "state");
    cr_assert_str_empty(test_notices());

    graph->info.nodes = disk_bytes();
    prg_warn_of_small_disk(graph, "/dev/null", NULL);
    prg_warn_of_small_disk(graph, "-", NULL);
    ASSERT_CONTAINS(test_notices(), "but the disk of . has less than ");
    cr_assert_null(strstr(test_notices(), "is likely"));
    prg_warn_of_small_disk(graph, "ranks", "state");
    ASSERT_CONTAINS(test_notices(), "ranks is likely to need ");
    ASSERT_CONTAINS(test_notices(), "state is likely to need ");
    prg_graph_close(graph);
    end_job(job);
}

/* Each takes 4 bytes until it is numbered. */
Test(disk, declared_nodes_are_warned_of_before_they_are_added)
{
    prg_job *job = test_job(24, 1);
    job->tuning.free_disk_bytes = 8 * PRG_MIB - 1;
    convert_text(job, "p sp 8388608 1\na 1 2 1\n", NULL, "g.prg");
    ASSERT_CONTAINS(test_notices(), "temporary files are likely to need 8M or more");
    end_job(job);
}

/* A million nodes with few edges have 32 bytes of neighbours each: 8 MiB beyond the budget. */
Test(disk, an_order_by_communities_warns_once_the_nodes_are_counted)
{
    prg_job *job = test_job(24, 1);
    prg_convert_options options = {
        .size = sizeof options, .fill_ids = true, .order = PRG_ORDER_COMMUNITIES};
    job->tuning.free_disk_bytes = 8 * PRG_MIB;
    convert_text(job, "0 1048575\n", &options, "g.prg");
    cr_assert_null(strstr(test_notices(), "likely"));

    job->tuning.free_disk_bytes--;
    convert_text(job, "0 1048575\n", &options, "g.prg");
    ASSERT_CONTAINS(test_notices(), "temporary files are likely to need 8M or more");
    end_job(job);
}

Test(disk, a_file_size_limit_is_foreseen_only_if_it_is_certain)
{
    write_random_edges("in.txt", "", 2000, 4000);
    run_ok("prgraph-convert in.txt -o g.prg && prgraph-run g.prg -o ranks");
    ASSERT_EXITS(run_command("ulimit -f 32; prgraph-run g.prg -o ranks"), 1,
                 "ranks is likely to outgrow the file size limit");
    command_result fits =
        run_command("ulimit -f $(($(wc -c < ranks) / 1024 + 1)); prgraph-run g.prg -o ranks");
    cr_assert(fits.status == 0 && !strstr(fits.err, "likely"), "%s", fits.err);
}
