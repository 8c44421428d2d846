#include "support/programs.h"

#include <stdlib.h>

/* With this build's programs, and with nothing to install or rebuild while other tests run. */
#define RANK "PATH=$PWD/bin:$PATH '" SOURCE_DIR "/tools/rank.sh' "

static void enter_with_programs(void)
{
    enter_scratch();
    run_ok("mkdir bin tmp 'my data' && echo 'echo noise' >bin/cmake && chmod +x bin/cmake && "
           "cp bin/cmake bin/apt-get && cp bin/cmake bin/sudo");
    setenv("PRGRAPH_BUILD_DIR", PROGRAM_DIR, 1);
    setenv("TMPDIR", "tmp", 1);
    write_text("my data/star", "a hub\nb hub\nc hub\n");
}

TestSuite(rank_script, .init = enter_with_programs, .fini = leave_scratch);

Test(rank_script, ranks_the_example_when_given_nothing)
{
    cr_assert_str_eq(run_ok(RANK "| cut -f 1 | sort"),
                     run_ok("grep -v '^#' '" SOURCE_DIR "/docs/example.tsv' | "
                            "tr '\\t' '\\n' | sort -u"));
}

Test(rank_script, puts_the_united_states_first_in_wikispeedia)
{
    cr_assert_str_eq(
        run_ok(RANK "'%s' | cut -f 1 | sed -n 1p", public_data("wikispeedia/links.tsv")),
        "United_States\n");
}

Test(rank_script, gives_each_option_to_its_program_and_leaves_no_litter)
{
    run_ok("echo 'c d' | " RANK "--undirected 'my data/star' --damping=0.5 -q --memory 32M - "
           "-oranks --report report --temp-dir tmp");
    run_ok("echo 'c d' | prgraph-convert --undirected 'my data/star' - -o graph && "
           "prgraph-run graph --damping 0.5 --memory 32M -o expected");
    cr_assert(files_equal("ranks", "expected"));
    ASSERT_CONTAINS(read_file("report", NULL), "error_bound");
    cr_assert_str_eq(list_directory("my data"), "star");
    cr_assert_str_eq(list_directory("tmp"), "");
}

Test(rank_script, fails_as_the_programs_do_and_on_usage_before_converting)
{
    ASSERT_EXITS(run_command(RANK "absent"), 1, "cannot open absent");
    ASSERT_EXITS(run_command(RANK "absent --tpo 3"), 2, "no option --tpo");
    ASSERT_EXITS(run_command(RANK "absent --top"), 2, "--top needs a value");
    ASSERT_EXITS(run_command(RANK "absent --top many"), 2, "many");
    cr_assert_str_eq(list_directory("tmp"), "");
}
