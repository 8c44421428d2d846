#include "cli/fixtures.h"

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

Test(collisions, links_that_lead_nowhere_yet_are_followed)
{
    run_ok(
        "mkdir d; ln -s new link; ln -s ../link d/hop; ln -s \"$PWD/d/hop\" far; ln -s new d/own;"
        " ln -s loop loop");
    static const char *const names[] = {"new", "link", "d/hop", "far"};
    for (size_t one = 0; one < PRG_COUNT_OF(names); one++) {
        for (size_t other = 0; other < PRG_COUNT_OF(names); other++)
            ASSERT_FAILS(check(names[one], names[other], NULL), PRG_ERR_USAGE, "for two outputs");
        ASSERT_OK(check(names[one], "d/own", NULL));
        ASSERT_OK(check(names[one], "loop", NULL));
    }
}

Test(collisions, no_two_outputs_of_a_program_meet_through_a_link)
{
    make_pair();
    run_ok("ln -s target link");
    static const char *const options[] = {"-o", "--report", "--html"};
    for (size_t one = 0; one < PRG_COUNT_OF(options); one++)
        for (size_t other = 0; other < PRG_COUNT_OF(options); other++)
            if (one != other)
                assert_refused(test_format("prgraph-run g.prg %s link %s target", options[one],
                                           options[other]),
                               2, "is named for two outputs");
    assert_refused("prgraph-convert in.txt -o link --report target", 2, "named for two outputs");
}

static prg_status check_checkpoint(const char *directory, const char *output, const char *input)
{
    return prg_check_checkpoint_dir(directory, &output, 1, &input, 1, &err);
}

Test(collisions, every_file_of_a_checkpoint_is_reserved)
{
    run_ok("mkdir d; ln -s d alias; ln -s d/prgraph.checkpoint link; echo > d/prgraph.checkpoint.7;"
           " ln -s ../outside d/prgraph.checkpoint.8");
    static const char *const reserved[] = {"d/prgraph.checkpoint",
                                           "alias/prgraph.checkpoint.next",
                                           "d/prgraph.checkpoint.unused",
                                           "d/prgraph.checkpoint.7",
                                           "d/prgraph.checkpoint.12.next",
                                           "link",
                                           "outside"};
    for (size_t r = 0; r < PRG_COUNT_OF(reserved); r++) {
        ASSERT_FAILS(check_checkpoint("d", reserved[r], NULL), PRG_ERR_USAGE,
                     test_format("%s is also a file of the checkpoint in d", reserved[r]));
        ASSERT_OK(check_checkpoint(NULL, reserved[r], NULL));
    }
    ASSERT_FAILS(check_checkpoint("alias", NULL, "d/prgraph.checkpoint.7"), PRG_ERR_USAGE, "also");
    ASSERT_OK(check_checkpoint("d", "d/prgraph.checkpoint.tsv", "-"));
    ASSERT_OK(check_checkpoint("d", "prgraph.checkpoint", NULL));
    ASSERT_OK(check_checkpoint("d", "-", NULL));
}

Test(collisions, so_is_a_checkpoint_directory_that_is_yet_to_be_made)
{
    run_ok("ln -s new link");
    ASSERT_FAILS(check_checkpoint("new/", "new", NULL), PRG_ERR_USAGE, "checkpoint's directory");
    ASSERT_FAILS(check_checkpoint("new", "link", NULL), PRG_ERR_USAGE, "checkpoint's directory");
}

Test(collisions, a_run_keeps_its_files_apart_from_its_checkpoint)
{
    make_pair();
    run_ok("mkdir d; ln -s d/prgraph.checkpoint link; cp g.prg prgraph.checkpoint");
    static const char *const options[] = {"-o", "--report", "--html", "--start", "--personalize"};
    for (size_t o = 0; o < PRG_COUNT_OF(options); o++)
        assert_refused(test_format("prgraph-run g.prg --checkpoint d %s link", options[o]), 2,
                       "link is also a file of the checkpoint in d");
    assert_refused("prgraph-run prgraph.checkpoint --checkpoint .", 2, "a file of the checkpoint");
    assert_refused("prgraph-run g.prg -o new --checkpoint new", 2, "the checkpoint's directory");
}
