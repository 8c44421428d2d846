#include "support/power_cut/tracer.h"

#include <signal.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#define SYSCALL_STOP (SIGTRAP | 0x80)

typedef enum { HARMLESS, WRITES, NAMES, SYNCS_ONE, SYNCS_ALL } call_kind;

static call_kind kind_of(uint64_t number)
{
    switch (number) {
#ifdef SYS_open /* newer architectures have only the calls that end in "at" */
    case SYS_open:
    case SYS_creat:
    case SYS_chmod:
#endif
    case SYS_openat:
    case SYS_fchmod:
    case SYS_fchmodat:
    case SYS_write:
    case SYS_writev:
    case SYS_pwrite64:
    case SYS_pwritev:
    case SYS_pwritev2:
    case SYS_truncate:
    case SYS_ftruncate:
    case SYS_fallocate:
    case SYS_sendfile:
    case SYS_splice:
    case SYS_copy_file_range:
        return WRITES;
#ifdef SYS_open
    case SYS_mkdir:
    case SYS_rmdir:
    case SYS_link:
    case SYS_symlink:
    case SYS_unlink:
    case SYS_rename:
#endif
#ifdef SYS_renameat
    case SYS_renameat:
#endif
    case SYS_mkdirat:
    case SYS_linkat:
    case SYS_symlinkat:
    case SYS_unlinkat:
    case SYS_renameat2:
        return NAMES;
    case SYS_fsync:
    case SYS_fdatasync:
        return SYNCS_ONE;
    case SYS_sync:
    case SYS_syncfs:
        return SYNCS_ALL;
    default:
        return HARMLESS;
    }
}

/* ptrace takes numbers in the place of its two pointers. */
static long trace(int request, pid_t thread, uintptr_t address, uintptr_t data)
{
    return ptrace(request, thread, address, data);
}

/* Its `op` is PTRACE_SYSCALL_INFO_NONE unless the thread is stopped in a call. */
static struct __ptrace_syscall_info call_of(pid_t thread)
{
    struct __ptrace_syscall_info call = {0};
    (void)trace(PTRACE_GET_SYSCALL_INFO, thread, sizeof call, (uintptr_t)&call);
    return call;
}

/* Waits for a stop or an exit, and leaves it to be collected. */
static siginfo_t peek(idtype_t which, pid_t thread)
{
    siginfo_t event;
    if (waitid(which, (id_t)thread, &event, WEXITED | WSTOPPED | WNOWAIT | __WALL) != 0)
        cr_assert_fail("lost track of the command");
    return event;
}

/* Lets the thread go on. A call that changes names or syncs runs to its end before any other thread
 * starts one, so that each is seen whole and in order. A write must not: it may wait for a pipe. */
static void pass_call(pid_t thread, file_observer observer)
{
    struct __ptrace_syscall_info call = call_of(thread);
    call_kind kind = call.op == PTRACE_SYSCALL_INFO_ENTRY ? kind_of(call.entry.nr) : HARMLESS;
    if (kind != HARMLESS)
        observer.look(observer.context);
    (void)trace(PTRACE_SYSCALL, thread, 0, 0);
    if (kind == HARMLESS || kind == WRITES)
        return;

    (void)peek(P_PID, thread);
    struct __ptrace_syscall_info end = call_of(thread);
    if (end.op != PTRACE_SYSCALL_INFO_EXIT || end.exit.is_error)
        return;
    if (kind == NAMES)
        observer.look(observer.context);
    else if (kind == SYNCS_ALL)
        observer.synced(observer.context, NULL);
    else
        observer.synced(observer.context,
                        test_format("/proc/%d/fd/%d", thread, (int)call.entry.args[0]));
}

/* The shell stops itself before the command, so that no call is missed. */
static running_command start_traced(const char *command)
{
    running_command running = start_command(test_format("kill -STOP $$; %s", command));
    running.command = command;
    cr_assert_eq(waitpid(running.pid, NULL, WUNTRACED), running.pid);
    const uintptr_t options = PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK |
                              PTRACE_O_TRACECLONE | PTRACE_O_TRACEEXEC | PTRACE_O_EXITKILL;
    struct __ptrace_syscall_info call;
    if (trace(PTRACE_SEIZE, running.pid, 0, options) != 0 ||
        peek(P_PID, running.pid).si_code != CLD_TRAPPED ||
        trace(PTRACE_GET_SYSCALL_INFO, running.pid, sizeof call, (uintptr_t)&call) < 0) {
        (void)kill(running.pid, SIGKILL);
        cr_skip_test("system calls cannot be traced here");
    }
    cr_assert_eq(kill(running.pid, SIGCONT), 0);
    return running;
}

command_result trace_command(const char *command, file_observer observer)
{
    running_command running = start_traced(command);
    for (;;) {
        siginfo_t event = peek(P_ALL, 0);
        pid_t thread = event.si_pid;
        if (thread == running.pid && event.si_code != CLD_TRAPPED)
            break;
        int status;
        if (waitpid(thread, &status, __WALL | WUNTRACED) != thread || !WIFSTOPPED(status))
            continue;
        bool is_signal = status >> 16 == 0; /* rather than news of a fork or the like */
        if (WSTOPSIG(status) == SYSCALL_STOP)
            pass_call(thread, observer);
        else
            (void)trace(PTRACE_SYSCALL, thread, 0, is_signal ? WSTOPSIG(status) : 0);
    }
    observer.look(observer.context);
    return finish_command(running);
}
