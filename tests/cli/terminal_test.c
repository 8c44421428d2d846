/* The programs on a pseudo-terminal. */
#include "cli/fixtures.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

SCRATCH_SUITE(terminal);

#define SCREEN_BYTES 65536

/* Returns all that the command shows. It is stopped once it has shown `enough`, if that is set. */
static char *watch(unsigned short columns, const char *command, const char *enough)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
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
        if (enough && strstr(screen, enough))
            kill(running.pid, SIGTERM);
    }
    finish_command(running);
    close(master);
    return screen;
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
