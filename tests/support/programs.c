#include "support/programs.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* A process inherits the peak memory of the one that starts it. So the shell is started by the
 * small setsid, which leaves it for us to adopt, and it tells us its id on descriptor 3. */
static void spawn_shell(const running_command *running, int pid_fd)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, running->out_fd, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, running->err_fd, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pid_fd, 3);

    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

    /* The limit on CPU time ends a program that outlives its test. */
    char *script = test_format("echo $$ >&3; exec 3>&-; ulimit -t 600 2>&-; PATH='%s':$PATH; %s",
                               PROGRAM_DIR, running->command);
    char *arguments[] = {"setsid", "--fork", "bash", "-o", "pipefail", "-c", script, NULL};
    pid_t starter;
    cr_assert(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0 &&
              posix_spawnp(&starter, "setsid", &actions, &attributes, arguments, environ) == 0 &&
              waitpid(starter, NULL, 0) == starter);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
}

running_command start_command(const char *command)
{
    running_command running = {.command = command,
                               .out_fd = memfd_create("out", MFD_CLOEXEC),
                               .err_fd = memfd_create("err", MFD_CLOEXEC)};
    int pid_pipe[2];
    cr_assert(pipe2(pid_pipe, O_CLOEXEC) == 0 && fcntl(running.out_fd, F_SETFL, O_APPEND) == 0 &&
              fcntl(running.err_fd, F_SETFL, O_APPEND) == 0);
    spawn_shell(&running, pid_pipe[1]);
    close(pid_pipe[1]);

    char digits[32] = "";
    cr_assert_gt(read(pid_pipe[0], digits, sizeof digits - 1), 0, "cannot start: %s", command);
    close(pid_pipe[0]);
    running.pid = (pid_t)strtol(digits, NULL, 10);
    return running;
}

static char *take_captured(int fd)
{
    char *text = read_file(test_format("/proc/self/fd/%d", fd), NULL);
    close(fd);
    return text;
}

command_result finish_command(running_command running)
{
    int status;
    struct rusage usage;
    cr_assert_eq(wait4(running.pid, &status, 0, &usage), running.pid);
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return (command_result){.command = running.command,
                            .status = signal ? 128 + signal : WEXITSTATUS(status),
                            .signal = signal,
                            .out = take_captured(running.out_fd),
                            .err = take_captured(running.err_fd),
                            .peak_rss_bytes = (uint64_t)usage.ru_maxrss * PRG_KIB};
}

/* LeakSanitizer searches from a second process as a program exits. A kill at that moment leaves a
 * report file with no finding in it, which tools/test.sh must take for a fault. So a command that
 * is to be killed goes without that search, and keeps the sanitizers' other checks. */
command_result signal_command(const char *command, double seconds, int signal)
{
    const char *setup = signal == SIGKILL ? "export ASAN_OPTIONS+=:detect_leaks=0; " : "";
    running_command running = start_command(test_format("%s%s", setup, command));
    usleep((useconds_t)(1e6 * seconds));
    cr_assert_eq(kill(running.pid, signal), 0);
    return finish_command(running);
}

static command_result run_formatted(const char *format, va_list args)
{
    char *formatted;
    cr_assert_geq(vasprintf(&formatted, format, args), 0);
    const char *command = test_format("%s", formatted);
    free(formatted);
    return finish_command(start_command(command));
}

command_result run_command(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    command_result result = run_formatted(format, args);
    va_end(args);
    return result;
}

char *run_ok(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    command_result result = run_formatted(format, args);
    va_end(args);
    cr_assert_eq(result.status, 0, "`%s` gave %d: %s", result.command, result.status, result.err);
    return result.out;
}

void assert_exits(command_result result, int status, const char *stderr_part, const char *file,
                  int line)
{
    cr_assert(result.status == status && strstr(result.err, stderr_part),
              "%s:%d: `%s` should give %d and \"%s\", but gave %d: %s", file, line, result.command,
              status, stderr_part, result.status, result.err);
}

char *json_query(const char *path, const char *expression)
{
    return run_ok("/usr/bin/python3 -I -S -X utf8 - '%s' <<'END'\n"
                  "import json, sys\n"
                  "r = json.load(open(sys.argv[1]), parse_constant=sys.exit)\n"
                  "print(%s, end='')\n"
                  "END\n",
                  path, expression);
}
