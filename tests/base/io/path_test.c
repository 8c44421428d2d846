#include "base/io/path.h"
#include "support/support.h"

#include <unistd.h>

SCRATCH_SUITE(path);

Test(path, sameness_sees_through_links)
{
    write_text("one", "x");
    write_text("other", "x");
    cr_assert(link("one", "hard") == 0 && symlink("one", "soft") == 0);
    cr_assert(prg_same_file("hard", "./soft"));
    cr_assert_not(prg_same_file("one", "other"));
    cr_assert_not(prg_same_file("absent", "absent"));
    cr_assert_not(prg_same_file("/dev/null", "/dev/null"));
}

Test(path, the_directory_of_a_path)
{
    static const char *const cases[][2] = {
        {"name", "."}, {"/name", "/"}, {"a/b/name", "a/b"}, {"../name", ".."}};
    prg_job *job = test_job(32, 1);
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        char *directory = prg_directory_of(&job->budget, cases[c][0], &err);
        cr_assert_str_eq(directory, cases[c][1]);
        prg_free(directory);
    }
    end_job(job);
}
