#include "cli/fixtures.h"
#include "store/index.h"

SCRATCH_SUITE(bad_input);

Test(bad_input, a_malformed_line)
{
    run_ok("seq -f '%%.0f 1' 5000 > in.txt; echo 7 >> in.txt; echo 8 9 >> in.txt");
    assert_refused("prgraph-convert -q in.txt --format edges -o old", 3, "in.txt: line 5001: ");
    assert_refused("prgraph-convert -q - --format edges -o old < in.txt", 3,
                   "standard input: line 5001: ");
}

Test(bad_input, a_cut_off_or_corrupt_archive)
{
    write_random_edges("in.txt", "", 5000, 20000);
    const char *const packers[] = {"gzip", "bzip2", "xz -1", "zstd"};
    for (size_t p = 0; p < PRG_COUNT_OF(packers); p++) {
        run_ok("%s -c in.txt > whole; head -c -9 whole > cut", packers[p]);
        assert_refused("prgraph-convert -q cut -o old", 3, "cut: offset ");

        size_t bytes;
        char *data = read_file("whole", &bytes);
        data[bytes / 2] ^= 0x10;
        write_bytes("flipped", data, bytes);
        assert_refused("prgraph-convert -q flipped -o old", 3, "flipped: ");
    }
}

Test(bad_input, an_archive_found_cut_off)
{
    const char *path = public_data("snap/ca-GrQc-truncated.txt.gz");
    assert_refused(test_format("prgraph-convert -q '%s' -o old", path), 3,
                   "truncated.txt.gz: offset ");
}

Test(bad_input, an_empty_input)
{
    run_ok(": > empty; echo '# no edges' > comments; gzip < empty > empty.gz");
    assert_refused("prgraph-convert -q empty -o old", 3, "empty: ");
    assert_refused("prgraph-convert -q comments -o old", 3, "comments: ");
    assert_refused("prgraph-convert -q empty.gz -o old", 3, "empty.gz: ");
    assert_refused("prgraph-convert -q - -o old", 3, "standard input: ");
    assert_refused("prgraph-convert -q empty empty.gz -o old", 3, "empty: ");
    assert_refused("prgraph-convert -q comments comments -o old", 3, "no nodes");
}

Test(bad_input, an_empty_part_is_skipped_unless_it_is_of_a_dump)
{
    run_ok(": > _SUCCESS; echo a,b > p0; gzip < _SUCCESS > p1; printf 'a,b\\n1,2\\n' > p2");
    command_result result = run_command("prgraph-convert _SUCCESS p? --columns a,b -o g.prg");
    ASSERT_EXITS(result, 0, "_SUCCESS and 1 more: skipped: they are empty");
    ASSERT_CONTAINS(result.err, "p0: it holds no edges");
    cr_assert_str_eq(run_ok("prgraph-info g.prg --edges"), "1\t2\n");
    ASSERT_EXITS(run_command("echo x | prgraph-convert p1 --nodes - -o g.prg"), 0, "p1: skipped");
    cr_assert_str_eq(run_ok("prgraph-info g.prg --nodes"), "x\n");
    assert_refused("prgraph-convert -q " SOURCE_DIR
                   "/tests/fuzz/seeds/wiki-xml/pages.xml p1 -o old",
                   3, "p1: the input is empty");
}

Test(bad_input, a_missing_file_or_directory)
{
    make_pair();
    assert_refused("prgraph-convert -q in.txt absent -o old", 1, "absent: No such file");
    assert_refused("prgraph-run -q g.prg --start . -o old", 1, "Is a directory");
    assert_refused("prgraph-convert -q in.txt -o absent/g.prg", 1, "absent/g.prg: No such file");
    assert_refused("prgraph-run -q absent -o old", 1, "absent: No such file");
    assert_refused("prgraph-run -q g.prg -o absent/out", 1, "absent/out: No such file");
    assert_refused("prgraph-run -q g.prg -o old --report absent/r", 1, "absent/r: No such file");
    assert_refused("prgraph-run -q g.prg -o old --temp-dir absent", 1, "--temp-dir");
}

Test(bad_input, a_text_file_given_as_a_graph)
{
    write_text("in.txt", "1 2\n");
    assert_refused("prgraph-run -q in.txt -o old", 3,
                   "not a graph file; make one with prgraph-convert");
    assert_refused("prgraph-info -q in.txt", 3, "in.txt: offset 0: not a graph file");
}

Test(bad_input, a_damaged_graph)
{
    write_random_edges("in.txt", "", 1000, 20000);
    run_ok("prgraph-convert in.txt -o g.prg; head -c -1 g.prg > cut.prg");
    assert_refused("prgraph-run -q cut.prg -o old", 3, "cut short");

    size_t bytes;
    char *data = read_file("g.prg", &bytes);
    data[bytes / 2] ^= 1;
    write_bytes("flipped.prg", data, bytes);
    assert_refused("prgraph-run -q flipped.prg -o old", 3, "flipped.prg: offset ");
    assert_refused("prgraph-info -q flipped.prg --verify", 3, "damaged");
    assert_refused("prgraph-info -q flipped.prg --edges", 3, "damaged");
}

Test(bad_input, a_newer_graph)
{
    make_pair();
    size_t bytes;
    prg_file_header *header = (void *)read_file("g.prg", &bytes);
    header->version++;
    header->check = prg_header_check(header);
    write_bytes("g.prg", header, bytes);
    assert_refused("prgraph-run -q g.prg -o old", 3, "needs a newer prgraph");
}

Test(bad_input, a_full_disk)
{
    make_pair();
    const char *full = "No space left on device; free some space";
    assert_refused("prgraph-convert -q in.txt --header no -o /dev/full", 1, full);
    assert_refused("prgraph-run -q g.prg -o /dev/full", 1, full);
    assert_refused("prgraph-run -q g.prg > /dev/full", 1, full);
    assert_refused("prgraph-run -q g.prg --top 0 --report /dev/full", 1, full);
    assert_refused("prgraph-info -q g.prg --json > /dev/full", 1, full);
    assert_refused("prgraph-info -q g.prg --edges > /dev/full", 1, full);
    assert_refused("prgraph-info --help > /dev/full", 1, "No space left on device");
}

Test(bad_input, a_file_size_limit)
{
    write_random_edges("in.txt", "", 20000, 40000);
    run_ok("prgraph-convert in.txt -o g.prg");
    const char *advice = "File too large; raise the file size limit";
    assert_refused("ulimit -f 8; prgraph-convert -q in.txt -o old", 1, advice);
    assert_refused("ulimit -f 8; prgraph-run -q g.prg -o old", 1, advice);
}

Test(bad_input, a_budget_too_small)
{
    make_pair();
    assert_refused("prgraph-convert -q in.txt -o old --memory 1M", 1, "will do is --memory 20M");
    assert_refused("prgraph-run -q g.prg -o old --memory 0", 1, "will do is --memory 20M");
    run_ok("prgraph-run g.prg -o out --memory 20M");
}

Test(bad_input, an_output_that_is_an_input)
{
    make_pair();
    assert_refused("prgraph-convert -q old -o ./old", 2, "both an input and an output");
    assert_refused("prgraph-convert - -o old < old", 2, "both an input and an output");
    assert_refused("prgraph-convert -q in.txt --nodes old -o g.prg --report old", 2,
                   "both an input");
    assert_refused("prgraph-run -q g.prg --personalize old -o old", 2, "both an input");
    assert_refused("prgraph-run -q g.prg -o old --report old", 2, "two outputs");
    assert_refused("prgraph-info -q old --report old", 2, "both an input");
}

Test(bad_input, an_unknown_name_or_a_hopeless_tolerance)
{
    make_graph("France Spain\n", "--header no");
    assert_refused("prgraph-run -q g.prg -o old --show france", 3, "did you mean \"France\"?");
    assert_refused("prgraph-run -q g.prg -o old --seed Spian", 3, "did you mean \"Spain\"?");
    assert_refused("prgraph-run -q g.prg -o old --tolerance 1e-30", 2, "tolerance");
}

Test(bad_input, gzip_that_is_corrupt_in_its_last_bits_is_given_an_offset_within_the_file)
{
    run_ok("cp '" SOURCE_DIR "/tests/fuzz/seeds/guess/found-gzip-overrun' in.gz");
    assert_refused("prgraph-convert in.gz -o old", 3,
                   "in.gz: offset 29: the gzip archive is corrupt");
}
