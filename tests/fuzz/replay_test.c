/* The seeds of the fuzz targets, and what fuzzing has found, run without libFuzzer. */
#include "fuzz/targets.h"
#include "support/programs.h"

#include <glob.h>

SCRATCH_SUITE(fuzz);

static void replay(const char *target)
{
    glob_t seeds;
    cr_assert_eq(glob(test_format("corpus/%s/*", target), 0, NULL, &seeds), 0, "%s has no seed",
                 target);
    for (size_t s = 0; s < seeds.gl_pathc; s++) {
        size_t size;
        const char *path = seeds.gl_pathv[s];
        const uint8_t *data = (const uint8_t *)read_file(path, &size);
        /* A seed that is refused would keep the fuzzer near the surface. */
        cr_expect(fuzz_one(target, data, size) || strstr(path, "found-"), "%s is refused", path);
        (void)fuzz_one(target, data, size / 2);
    }
    globfree(&seeds);
}

Test(fuzz, every_target_has_seeds_and_survives_them)
{
    run_ok(SOURCE_DIR "/tests/fuzz/make_corpus.sh corpus");
    for (size_t f = 0; prg_input_format_name(f); f++)
        replay(prg_input_format_name(f));
    replay("guess");
    replay("list");
}
