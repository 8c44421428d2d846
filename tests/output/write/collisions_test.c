#include "support/programs.h"

SCRATCH_SUITE(collisions);

static prg_status check(const char *output, const char *other_output, const char *input)
{
    return prg_check_outputs((const char *[]){output, other_output}, 2, &input, 1, &err);
}

Test(collisions, an_input_is_known_under_any_name)
{
    run_ok("echo > in; ln in hard; ln -s in soft; cp in copy");
    ASSERT_FAILS(check("./in", NULL, "in"), PRG_ERR_USAGE, "./in is both an input and an output");
    ASSERT_FAILS(check("hard", NULL, "in"), PRG_ERR_USAGE, "hard is both");
    ASSERT_FAILS(check(NULL, "soft", "in"), PRG_ERR_USAGE, "soft is both");
    ASSERT_OK(check("copy", "new", "in"));
}

Test(collisions, two_outputs_collide_before_either_exists)
{
    run_ok("mkdir d; ln -s d link");
    ASSERT_FAILS(check("new", "d/../new", NULL), PRG_ERR_USAGE, "named for two outputs");
    ASSERT_FAILS(check("d/new", "link/new", NULL), PRG_ERR_USAGE, "named for two outputs");
    ASSERT_FAILS(check("-", "-", NULL), PRG_ERR_USAGE, "standard output is named for two");
    ASSERT_OK(check("new", "d/new", NULL));
    ASSERT_OK(check("/dev/null", "/dev/null", "/dev/null"));
}
