/* The scripts' installing, on a pretended system whose only programs are those in ./bin. */
#include "support/programs.h"

#include <sys/stat.h>

static void pretend(const char *program, const char *body)
{
    const char *path = test_format("bin/%s", program);
    write_text(path, test_format("#!/bin/sh\n%s\n", body));
    cr_assert_eq(chmod(path, 0700), 0);
}

/* It has all that a build needs. */
static void enter_system(void)
{
    enter_scratch();
    run_ok("mkdir bin && for name in dirname env paste sort; do ln -s $(type -P $name) bin; done");
    static const char *const present[] = {"cc", "cmake", "flock", "ninja", "pkg-config"};
    for (size_t p = 0; p < PRG_COUNT_OF(present); p++)
        pretend(present[p], "true");
    pretend("id", "echo 0");
    pretend("apt-get", "echo \"$DEBIAN_FRONTEND $*\" >>log; echo noise");
    write_text("log", "");
}

TestSuite(setup, .init = enter_system, .fini = leave_scratch);

static command_result require_build_packages(void)
{
    return run_command("CC=cc PATH=$PWD/bin; source '" SOURCE_DIR "/tools/setup.sh'; "
                       "require_packages build");
}

static void lack_zstd(void)
{
    pretend("pkg-config", "test \"$2\" != libzstd && test \"$2\" != criterion");
}

Test(setup, a_complete_system_is_left_alone)
{
    command_result result = require_build_packages();
    cr_assert(result.status == 0 && !result.out[0] && !result.err[0], "%s", result.err);
    cr_assert_str_eq(read_file("log", NULL), "");
}

Test(setup, only_what_is_missing_is_installed_after_an_update)
{
    lack_zstd();
    command_result result = require_build_packages();
    ASSERT_EXITS(result, 0, "Installing libzstd-dev\n");
    cr_assert_str_eq(result.out, "");
    const char *log = read_file("log", NULL);
    ASSERT_CONTAINS(log, " update\nnoninteractive ");
    ASSERT_CONTAINS(log, " install -y --no-install-recommends libzstd-dev\n");
}

Test(setup, others_than_root_need_sudo)
{
    lack_zstd();
    pretend("id", "echo 1000");
    ASSERT_EXITS(require_build_packages(), 1, "as root, run: apt-get install libzstd-dev");
    pretend("sudo", "printf 'sudo ' >>log; \"$@\"");
    ASSERT_EXITS(require_build_packages(), 0, "Installing libzstd-dev");
    ASSERT_CONTAINS(read_file("log", NULL), "update\nsudo noninteractive ");
}

Test(setup, a_failed_installation_is_an_error)
{
    lack_zstd();
    pretend("apt-get", "exit 100");
    ASSERT_EXITS(require_build_packages(), 1, "cannot install libzstd-dev");
}

Test(setup, other_systems_get_a_list_and_go_on_if_they_have_it_all)
{
    run_ok("rm bin/apt-get");
    ASSERT_EXITS(require_build_packages(), 0, "libxxhash-dev libzstd-dev");
    lack_zstd();
    ASSERT_EXITS(require_build_packages(), 1, "of these first: libzstd-dev\n");
}
