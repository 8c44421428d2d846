/* main.c: the test runner, with a time limit on each test.
 *
 * Criterion 2.4 applies --timeout only to tests that set a limit of their own. It runs each test in
 * a fresh copy of this program, which goes through the constructors but never reaches main. */
#include <criterion/criterion.h>
#include <criterion/options.h>

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define DEFAULT_SECONDS 300

static void on_alarm(int signal_number)
{
    static const char message[] = "A test ran out of time; see PRGRAPH_TEST_SECONDS.\n";
    (void)signal_number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    abort();
}

/* PRGRAPH_TEST_SECONDS=0 lifts the limit, for a debugger. */
__attribute__((constructor)) static void start_clock(void)
{
    const char *seconds = getenv("PRGRAPH_TEST_SECONDS");
    (void)signal(SIGALRM, on_alarm);
    alarm(seconds ? (unsigned)strtoul(seconds, NULL, 10) : DEFAULT_SECONDS);
}

int main(int argc, char **argv)
{
    alarm(0);
    struct criterion_test_set *tests = criterion_initialize();
    bool passed = !criterion_handle_args(argc, argv, true) || criterion_run_all_tests(tests);
    criterion_finalize(tests);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
