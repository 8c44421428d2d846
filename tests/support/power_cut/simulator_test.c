/* The simulator itself, on shell commands whose possible outcomes can be listed by hand. */
#include "support/power_cut.h"

SCRATCH_SUITE(simulator);

static const char *write_down(void *context, power_cut cut)
{
    const char *file = cut.finished ? "finished" : "unfinished";
    (void)context;
    run_ok("cd disk; { find . -mindepth 1 | sort | while read -r p; do p=${p#./};"
           " if [ -L $p ]; then echo $p@$(readlink $p); elif [ -d $p ]; then echo $p/;"
           " else echo $p=$(cat $p); fi; done; } | paste -sd ' ' | tee -a ../any >> ../%s",
           file);
    return NULL;
}

/* Each list has the states in order, with a bar after each. */
static void assert_outcomes(const char *before, const char *command, const char *at_any_time,
                            const char *after_the_exit)
{
    run_ok("rm -rf disk any finished; mkdir disk; cd disk; %s", before);
    disk_history *history = record_history("disk", test_format("cd disk; %s", command));
    ASSERT_EXITS(history->result, 0, "");
    for_each_power_cut(history, write_down, NULL);
    cr_assert_str_eq(run_ok("LC_ALL=C sort -u any | tr '\\n' '|'"), at_any_time, "%s", command);
    cr_assert_str_eq(run_ok("LC_ALL=C sort -u finished | tr '\\n' '|'"), after_the_exit, "%s",
                     command);
}

Test(simulator, bytes_last_once_their_file_is_synced)
{
    assert_outcomes("printf old > f", "printf 1234 > f", "f=|f=12|f=1234|f=old|",
                    "f=12|f=1234|f=old|");
    assert_outcomes("printf old > f", "printf 12 >> f; sync f", "f=old|f=old1|f=old12|",
                    "f=old12|");
    assert_outcomes(":", "printf 12 > f; sync .", "|f=|f=1|f=12|", "f=|f=1|f=12|");
}

Test(simulator, names_last_once_their_directory_is_synced)
{
    assert_outcomes(":", "printf 1 > f; sync f", "|f=|f=1|", "|f=1|");
    assert_outcomes(":", "mkdir d; ln -s x d/l; sync d", "|d/|d/ d/l@x|", "|d/ d/l@x|");
    assert_outcomes("mkdir d; touch d/f", "rm -r d; sync .", "|d/|d/ d/f=|", "|");
}

Test(simulator, a_rename_is_atomic_but_need_not_wait_for_an_earlier_change)
{
    assert_outcomes("printf 1 > a; printf 2 > b", "mv a b", "a=1 b=2|b=1|", "a=1 b=2|b=1|");
    assert_outcomes("mkdir a r; printf 1 > a/f", "mv a r/b; sync r", "a/ a/f=1 r/|r/ r/b/ r/b/f=1|",
                    "r/ r/b/ r/b/f=1|");
    assert_outcomes("touch a", "ln -s a l; rm a; sync -f .", "|a=|a= l@a|l@a|", "l@a|");
}

static const char *complain_of_last_alone(void *context, power_cut cut)
{
    (void)context;
    return cut.finished && strcmp(list_directory("disk"), "9") == 0 ? "9 is alone" : NULL;
}

Test(simulator, many_changes_by_many_processes_are_sampled_and_a_complaint_says_how)
{
    run_ok("mkdir disk");
    disk_history *history = record_history(
        "disk", "seq 8 | xargs -P 4 -I N mkdir disk/N; mkdir disk/9; sync disk; exit 3");
    ASSERT_EXITS(history->result, 3, "");
    for_each_power_cut(history, complain_of_last_alone, NULL);
    const char *complaint =
        complaint_without(history, DIRECTORY_SYNCED, complain_of_last_alone, NULL);
    cr_assert(complaint);
    ASSERT_CONTAINS(complaint,
                    "a power cut after the exit, with unsynced bytes lost, naming disk/");
    ASSERT_CONTAINS(complaint, " undone: 9 is alone");
    cr_assert_str_eq(list_directory("disk"), "1 2 3 4 5 6 7 8 9");
}
