/* --stop top and --drop-cache. */
#include "cli/fixtures.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

SCRATCH_SUITE(stopping);

Test(stopping, stop_top_ends_at_the_first_pass_that_proves_the_order)
{
    write_random_edges("in.txt", "n", 300, 700);
    run_ok("prgraph-convert in.txt -o g.prg");
    const char *exact = run_ok("prgraph-run g.prg --top 3 --tolerance 1e-12 | cut -f1");
    cr_assert_str_eq(run_ok("prgraph-run g.prg --top 3 --stop top --report r.json | cut -f1"),
                     exact);
    cr_assert_str_eq(json_query("r.json", "r['converged'], r['top_proven'] >= 3"), "False True");

    const char *fewer = json_query("r.json", "r['passes'] - 1");
    ASSERT_EXITS(
        run_command("prgraph-run g.prg --top 3 --stop top --max-passes %s --report r.json", fewer),
        4, "still");
    cr_assert_str_eq(json_query("r.json", "r['top_proven'] < 3"), "True");
}

/* The order is hub; b and c; a; and then x, y and z. */
Test(stopping, ties_end_at_the_tolerance_and_are_named)
{
    make_graph("x a\ny b\ny c\nz b\nz c\nx b\nx c\na hub\nb hub\nc hub\n", "");
    command_result result = run_command("prgraph-run g.prg --top 5 --stop top --report r.json");
    ASSERT_EXITS(result, 0, "places 2-3, 5-6 are unresolved");
    cr_assert_str_eq(json_query("r.json", "r['converged'], r['top_proven']"), "True 1");
    cr_assert_null(strstr(run_command("prgraph-run g.prg --top 1 --stop top").err, "unresolved"));
    assert_refused("prgraph-run g.prg --stop top --top 0", 2, "needs a --top");
    assert_refused("prgraph-run g.prg --stop top --iterations 3", 2, "leave out --stop top");
}

static size_t cached_pages(const char *path)
{
    struct stat status;
    int fd = open(path, O_RDONLY);
    cr_assert(fd >= 0 && fstat(fd, &status) == 0);
    size_t bytes = (size_t)status.st_size;
    size_t pages = prg_ceil_div(bytes, (size_t)getpagesize());
    unsigned char *resident = test_alloc(pages);
    void *mapping = mmap(NULL, bytes, PROT_READ, MAP_SHARED, fd, 0);
    cr_assert(mincore(mapping, bytes, resident) == 0 && munmap(mapping, bytes) == 0 &&
              close(fd) == 0);
    size_t cached = 0;
    for (size_t page = 0; page < pages; page++)
        cached += resident[page] & 1;
    return cached;
}

Test(stopping, drop_cache_leaves_neither_the_graph_nor_the_ranks_in_the_page_cache)
{
    write_random_edges("in.txt", "", 100000, 400000);
    run_ok("prgraph-convert in.txt -o g.prg && sync in.txt && dd if=in.txt iflag=nocache count=0");
    if (cached_pages("in.txt") > 0)
        cr_skip_test("this file system keeps its files in memory");
    run_ok("prgraph-run g.prg -o kept.tsv");
    cr_assert(cached_pages("g.prg") > 0 && cached_pages("kept.tsv") > 0);
    run_ok("prgraph-run g.prg -o dropped.tsv --drop-cache --plan columns");
    cr_assert_eq(cached_pages("g.prg") + cached_pages("dropped.tsv"), 0);
    cr_assert(files_equal("kept.tsv", "dropped.tsv"));
}
