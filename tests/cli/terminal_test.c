/* The programs on a pseudo-terminal. */
#include "cli/fixtures.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

SCRATCH_SUITE(terminal);

#define SCREEN_BYTES 65536

/* Returns all that the command shows. It is stopped once it has shown `enough`, if that is set.
 * After its first output, the terminal has `later_columns`. */
static char *watch_resized(unsigned short columns, unsigned short later_columns,
                           const char *command, const char *enough)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (master < 0 && (errno == ENODEV || errno == ENOENT))
        cr_skip_test("there are no pseudo-terminals; is /dev/pts mounted?");
    cr_assert(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    struct termios modes;
    cr_assert_eq(tcgetattr(master, &modes), 0);
    modes.c_oflag &= ~(tcflag_t)OPOST;
    cr_assert(tcsetattr(master, TCSANOW, &modes) == 0 &&
              ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_col = columns}) == 0);
    running_command running = start_command(
        test_format("exec env -u NO_COLOR TERM=xterm %s > %s 2>&1", command, ptsname(master)));

    char *screen = test_alloc(SCREEN_BYTES + 1);
    size_t used = 0;
    for (ssize_t got; (got = read(master, screen + used, SCREEN_BYTES - used)) > 0;) {
        used += (size_t)got;
        (void)ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_col = later_columns});
        if (enough && strstr(screen, enough))
            kill(running.pid, SIGTERM);
    }
    finish_command(running);
    close(master);
    return screen;
}

static char *watch(unsigned short columns, const char *command, const char *enough)
{
    return watch_resized(columns, columns, command, enough);
}

#define ENDLESS_RUN "prgraph-run g.prg --iterations 4000000000"

Test(terminal, gets_a_bar_with_rate_and_time_left)
{
    make_pair();
    const char *screen = watch(120, ENDLESS_RUN, "s/pass");
    ASSERT_CONTAINS(screen, "\033[32m");
    ASSERT_CONTAINS(screen, " left  pass ");
    ASSERT_CONTAINS(screen, "    \rprgraph-run: ");
}

Test(terminal, the_bar_fits_any_width_and_respects_no_color)
{
    make_pair();
    const unsigned short widths[] = {4, 20, 61, 80};
    for (size_t w = 0; w < PRG_COUNT_OF(widths); w++) {
        const char *screen = watch(widths[w], "NO_COLOR=1 " ENDLESS_RUN, "\r");
        cr_assert_null(strchr(screen, '\033'));
        for (const char *end; (end = strchr(screen, '\r')); screen = end + 1)
            cr_assert_lt(end - screen, widths[w], "%s", screen);
    }
}

Test(terminal, a_bar_that_a_narrowed_window_folded_is_erased)
{
    make_pair();
    ASSERT_CONTAINS(watch_resized(120, 6, ENDLESS_RUN, "\rranki\r"), "\r\033[Jranki\r");
}

Test(terminal, the_options_in_the_help_fit_a_narrow_one)
{
    const char *words = run_ok("prgraph-run --help | tr -s ' \\n' ' '");
    const unsigned short widths[] = {30, 52, 53, 70};
    for (size_t w = 0; w < PRG_COUNT_OF(widths); w++) {
        write_text("screen", watch(widths[w], "prgraph-run --help", NULL));
        cr_assert_str_empty(run_ok("awk '/^  -/, 0' screen | awk 'length >= %d'", widths[w]));
        cr_assert_str_eq(run_ok("tr -s ' \\n' ' ' < screen"), words);
    }
}

Test(terminal, gets_no_control_code_from_a_name)
{
    make_graph("plain\tred\033[31m\n", "--delimiter tab --header no");
    const char *const commands[] = {"prgraph-run g.prg", "prgraph-run g.prg --output-format csv",
                                    "prgraph-run g.prg --top 0 -o /dev/stderr",
                                    "prgraph-info g.prg --nodes", "prgraph-info g.prg --edges"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        const char *screen = watch(80, test_format("%s -q", commands[c]), NULL);
        ASSERT_CONTAINS(screen, "red\\x1B[31m");
        cr_assert_null(strchr(screen, '\033'));
    }
    ASSERT_CONTAINS(run_ok("prgraph-run g.prg"), "red\033[31m\t");
}

Test(terminal, gets_no_control_code_from_a_label_even_with_raw_names)
{
    write_text("labels.tsv", "name\tlabel\na\tred\033[31m\n");
    make_graph("a b\n", "--labels labels.tsv");
    const char *const options[] = {"", "--raw-names", "--raw-names --output-format csv --show a"};
    for (size_t o = 0; o < PRG_COUNT_OF(options); o++) {
        const char *screen = watch(80, test_format("prgraph-run g.prg -q %s", options[o]), NULL);
        ASSERT_CONTAINS(screen, "red\\x1B[31m");
        cr_assert_null(strchr(screen, '\033'));
    }
}
