/* The helper that the other tests here rely on. */
#include "support/programs.h"

#include <signal.h>

Test(commands, give_their_status_and_both_streams)
{
    command_result result = run_command("echo %s; echo two >&2; (exit 7) | cat", "one");
    ASSERT_EXITS(result, 7, "two\n");
    cr_assert_str_eq(result.out, "one\n");
}

Test(commands, can_be_signalled)
{
    running_command running = start_command("exec sleep 60");
    cr_assert_eq(kill(running.pid, SIGTERM), 0);
    cr_assert_eq(finish_command(running).signal, SIGTERM);
}

Test(commands, are_charged_their_own_memory_and_not_the_test_s)
{
    memset(test_alloc(64 * PRG_MIB), 1, 64 * PRG_MIB);
    cr_assert_lt(run_command("true").peak_rss_bytes, 16 * PRG_MIB);
    cr_assert_gt(run_command("dd if=/dev/zero bs=32M count=1 | wc").peak_rss_bytes, 32 * PRG_MIB);
}
