/* Many inputs under a small budget. */
#include "input/wiki/dumps.h"
#include "support/programs.h"

#include <stdlib.h>

SCRATCH_SUITE(footprint);

static const char *advised_size(const char *message)
{
    const char *advice = strstr(message, "use --memory ");
    cr_assert_not_null(advice, "%s", message);
    advice += strlen("use --memory ");
    return test_format("%.*s", (int)strcspn(advice, " "), advice);
}

/* With many threads, since a larger budget then has more of them to feed. */
static void assert_advice_works(const char *inputs, const char *refusal)
{
    const char *command = test_format("prgraph-convert -q %s -o g.prg --threads 32", inputs);
    command_result refused = run_command("eval \"%s\" --memory 20M", command);
    ASSERT_EXITS(refused, 1, refusal);
    run_ok("eval \"%s\" --memory %s", command, advised_size(refused.err));
}

Test(footprint, thirty_thousand_inputs_fit_the_least_budget)
{
    skip_if_sanitized();
    write_text("one-part-of-the-links.txt", "1 2\n");
    command_result result =
        run_command("exec prgraph-convert $(yes one-* | head -n 30000) -o g.prg --memory 20M");
    ASSERT_EXITS(result, 0, "duplicate edges: 29,999");
    cr_assert_leq(result.peak_rss_bytes, 20 * PRG_MIB);
}

Test(footprint, too_many_pipes_are_refused_with_a_budget_that_works)
{
    assert_advice_works(repeated("<(echo 1 2) ", 150), "reading 150 inputs needs more memory");
}

Test(footprint, the_advice_covers_inputs_that_were_not_reached)
{
    run_ok("echo 1 2 | xz --lzma2=preset=0,dict=16M > small.xz;"
           "echo 1 2 | xz --lzma2=preset=0,dict=64M > large.xz;"
           "echo a | zstd --long=27 > nodes.zst");
    assert_advice_works("large.xz small.xz", "large.xz: offset 24: the xz window needs");
    assert_advice_works("small.xz large.xz", "reading 2 inputs needs");
    assert_advice_works("small.xz --nodes nodes.zst", "reading 2 inputs needs");
}

Test(footprint, the_advice_covers_the_threads_that_it_brings)
{
    run_ok("bzip2 < " SOURCE_DIR "/tests/fuzz/seeds/wiki-xml/pages.xml > pages.xml.bz2");
    assert_advice_works("pages.xml.bz2", "this input needs more memory than 20M");
}

static prg_status convert_within(unsigned memory_mib, const char *const *paths, size_t count)
{
    prg_job *job = test_job(memory_mib, 32);
    prg_status status = prg_convert(job, paths, count, "g.prg", NULL, NULL, &err);
    end_job(job);
    return status;
}

Test(footprint, the_list_of_paths_counts)
{
    /* The paths take 12 MB. */
    enum { FILES = 3000 };
    const char *paths[FILES];
    paths[0] = test_format(".%sin", repeated("/", 4000));
    for (size_t i = 1; i < FILES; i++)
        paths[i] = paths[0];
    write_text("in", "1 2\n");
    ASSERT_FAILS(convert_within(20, paths, FILES), PRG_ERR_MEMORY, "reading 3000 inputs needs");
    unsigned advised_mib = (unsigned)strtoul(advised_size(err.message), NULL, 10);
    ASSERT_OK(convert_within(advised_mib, paths, FILES));
}

Test(footprint, like_files_share_a_notice)
{
    run_ok("for name in {a..z}{a..d}; do printf 'x%%s y%%s\\nann bob\\n' $name $name > $name; done;"
           "printf 'to,from\\nann,bob\\n' > zz");
    /* Ten that quote a row, one for the other 94, and one for the last. */
    cr_assert_str_eq(run_ok("prgraph-convert ?? -o g.prg 2>&1 | grep -c 'read as'"), "12\n");
}
