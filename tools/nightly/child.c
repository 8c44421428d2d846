#include "nightly/child.h"

#include "common/program.h"
#include "common/signals.h"
#include "nightly/files.h"
#include "nightly/json_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_NOT_RUN 127

void add_word(command_line *command, const char *word)
{
    char *copy = strdup(word);
    char **words = copy ? reallocarray(command->words, command->count + 2, sizeof *words) : NULL;
    if (!words) {
        free(copy);
        command->out_of_memory = true;
        return;
    }
    words[command->count++] = copy;
    words[command->count] = NULL;
    command->words = words;
}

void add_words(command_line *command, char *const *words)
{
    for (; *words; words++)
        add_word(command, *words);
}

static void add_option(command_line *command, const char *option, const char *value)
{
    if (value) {
        add_word(command, option);
        add_word(command, value);
    }
}

command_line new_command(const char *program_name, const job_settings *settings)
{
    command_line command = {0};
    add_word(&command, program_name);
    add_option(&command, "--memory", settings->memory);
    add_option(&command, "--threads", settings->threads);
    return command;
}

void free_command(command_line *command)
{
    for (size_t w = 0; w < command->count; w++)
        free(command->words[w]);
    free(command->words);
}

static path_text path_beside_us(const char *name)
{
    path_text own = {""};
    (void)!readlink("/proc/self/exe", own.text, sizeof own.text - 1);
    int directory_bytes = (int)(last_component(own.text) - own.text);
    return directory_bytes > 0 ? path_of("%.*s%s", directory_bytes, own.text, name) : own;
}

_Noreturn static void become(const char *path, char *const *words, bool silent, pid_t parent)
{
    /* If the job died before that took effect, we have another parent by now. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() != parent)
        _exit(EXIT_SYSTEM);
    if (silent)
        (void)dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    (void)execv(path, words);
    (void)execvp(words[0], words);
    _exit(EXIT_NOT_RUN);
}

static prg_status explain(const char *name, int wait_status, const char *report_path,
                          prg_error *err)
{
    if (WIFSIGNALED(wait_status))
        return fail(err, PRG_ERR_IO, "%s was ended by signal %d (%s)", name, WTERMSIG(wait_status),
                    strsignal(WTERMSIG(wait_status)));
    if (WEXITSTATUS(wait_status) == EXIT_NOT_RUN)
        return fail(err, PRG_ERR_IO, "cannot run %s; install it beside " NIGHTLY_NAME, name);
    json_file *report = report_path ? open_json(report_path) : NULL;
    const char *cause = text_in(report, "error");
    if (cause[0])
        fail(err, PRG_ERR_IO, "%s: %s", name, cause);
    else
        fail(err, PRG_ERR_IO, "%s ended with exit status %d; the log says why", name,
             WEXITSTATUS(wait_status));
    close_json(report);
    return PRG_ERR_IO;
}

prg_status run_child(const command_line *command, child_options options, int *exit_status,
                     prg_error *err)
{
    *exit_status = EXIT_DONE;
    if (command->out_of_memory)
        return fail_for_memory(err);
    TRY(check_signals(err));
    const char *name = command->words[0];
    path_text path = path_beside_us(name);
    pid_t parent = getpid();
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status would be lost */
    pid_t child = fork();
    if (child < 0)
        return fail_on("start", name, err);
    if (child == 0)
        become(path.text, command->words, options.silent, parent);

    int wait_status;
    do {
        if (caught_signal())
            (void)kill(child, caught_signal());
        errno = 0;
    } while (waitpid(child, &wait_status, 0) < 0 && errno == EINTR);
    if (errno != 0)
        return fail_on("wait for", name, err);
    TRY(check_signals(err));
    *exit_status =
        WIFSIGNALED(wait_status) ? EXIT_SIGNAL + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
    return *exit_status == EXIT_DONE ? PRG_OK
                                     : explain(name, wait_status, options.report_path, err);
}
