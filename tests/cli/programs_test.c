/* The helper that the other tests here rely on. */
#include "support/programs.h"

#include <signal.h>
#include <stdlib.h>

Test(commands, give_their_status_and_both_streams)
{
    command_result result = run_command("echo %s; echo two >&2; (exit 7) | cat", "one");
    ASSERT_EXITS(result, 7, "two\n");
    cr_assert_str_eq(result.out, "one\n");
}

Test(commands, can_be_signalled)
{
    cr_assert_eq(signal_command("exec sleep 60", 0, SIGTERM).signal, SIGTERM);
    cr_assert_eq(signal_command("exec sleep 60", 0, SIGKILL).signal, SIGKILL);
}

static const char *sanitizer_options_under(int signal)
{
    command_result result;
    double seconds = 0.01;
    do /* until the signal comes too late */
        result = signal_command("exec printenv ASAN_OPTIONS", seconds *= 2, signal);
    while (result.signal);
    return result.out;
}

Test(commands, lose_the_search_for_leaks_only_if_they_are_to_be_killed)
{
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    cr_assert_str_eq(sanitizer_options_under(SIGKILL), "exitcode=99:detect_leaks=0\n");
    cr_assert_str_eq(sanitizer_options_under(SIGTERM), "exitcode=99\n");
}

Test(commands, are_charged_their_own_memory_and_not_the_test_s)
{
    memset(test_alloc(64 * PRG_MIB), 1, 64 * PRG_MIB);
    cr_assert_lt(run_command("true").peak_rss_bytes, 16 * PRG_MIB);
    cr_assert_gt(run_command("dd if=/dev/zero bs=32M count=1 | wc").peak_rss_bytes, 32 * PRG_MIB);
}
