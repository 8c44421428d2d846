/* This build, installed in a scratch prefix and used as a stranger would. */
#include "support/programs.h"

#include <stdlib.h>

#define EXAMPLE "'" SOURCE_DIR "/docs/example.c'"
#define WARNINGS " -Wall -Wextra -Wpedantic -Wconversion -Werror "

static void enter_installation(void)
{
    enter_scratch();
#ifdef PRG_SANITIZED
    cr_skip_test("a sanitized library is of no use to other programs");
#endif
    /* Naming the component spares the manifest of a real installation. */
    run_ok("DESTDIR= cmake --install '" PROGRAM_DIR "' --component main --prefix first && "
           "mv first usr");
    setenv("PKG_CONFIG_PATH", run_ok("find \"$PWD\" -name pkgconfig -printf %%p"), 1);
    setenv("LIBRARIES", run_ok("find \"$PWD\" -name libprgraph.a -printf %%h"), 1);
}

TestSuite(install, .init = enter_installation, .fini = leave_scratch);

/* Of a pair, the source has 1 / (2 + damping). */
static void assert_ranks_a_pair(const char *program)
{
    write_text("pair.txt", "1 2\n");
    cr_assert_str_eq(run_ok("%s pair.txt pair.prg", program), "2\t0.6491\n1\t0.3509\n");
    ASSERT_EXITS(run_command("%s absent.txt pair.prg", program), 1, "cannot open absent.txt");
}

static bool needs_shared_library(const char *program)
{
    return strstr(run_ok("readelf -d %s", program), "[libprgraph.so.0]");
}

Test(install, the_example_builds_through_pkg_config)
{
    cr_assert_str_eq(run_ok("pkg-config --modversion prgraph"), PRG_VERSION "\n");
    run_ok("cc -std=c11" WARNINGS EXAMPLE " $(pkg-config --cflags --libs prgraph) -o shared");
    cr_assert(needs_shared_library("shared"));
    assert_ranks_a_pair("LD_LIBRARY_PATH=$LIBRARIES ./shared");

    run_ok("rm \"$LIBRARIES\"/libprgraph.so* && "
           "cc " EXAMPLE " $(pkg-config --static --cflags --libs prgraph) -o static");
    assert_ranks_a_pair("./static");
}

Test(install, the_example_builds_through_find_package)
{
    write_text("CMakeLists.txt", "cmake_minimum_required(VERSION 3.18)\n"
                                 "project(user C)\n"
                                 "find_package(prgraph " PRG_VERSION " REQUIRED)\n"
                                 "add_executable(shared example.c)\n"
                                 "target_link_libraries(shared prgraph::prgraph)\n"
                                 "add_executable(static example.c)\n"
                                 "target_link_libraries(static prgraph::static)\n");
    run_ok("cp " EXAMPLE " . && cmake -G Ninja -B b -DCMAKE_PREFIX_PATH=\"$PWD/usr\" >&2 && "
           "cmake --build b >&2");
    cr_assert(needs_shared_library("b/shared") && !needs_shared_library("b/static"));
    assert_ranks_a_pair("b/shared");
    assert_ranks_a_pair("b/static");
}

Test(install, the_example_is_also_cxx)
{
    run_ok("c++ -std=c++11 -x c++" WARNINGS EXAMPLE " $(pkg-config --cflags --libs prgraph)");
    assert_ranks_a_pair("LD_LIBRARY_PATH=$LIBRARIES ./a.out");
}

Test(install, each_header_stands_alone_and_the_main_one_has_them_all)
{
    run_ok("cc -std=c99 -fsyntax-only" WARNINGS "-I usr/include -x c usr/include/prgraph/*.h");
    cr_assert_str_eq(run_ok("cc -MM -I usr/include usr/include/prgraph/prgraph.h | "
                            "grep -oE '[a-z_]+\\.h' | sort -u"),
                     run_ok("ls '" SOURCE_DIR "/include/prgraph' | sort"));
}

Test(install, the_shared_library_exports_what_the_headers_declare_and_no_more)
{
    const char *exported =
        run_ok("nm -D --defined-only \"$LIBRARIES\"/libprgraph.so | cut -d ' ' -f 3 | sort");
    ASSERT_CONTAINS(exported, "\nprg_rank\n");
    cr_assert_str_eq(exported, run_ok("grep -hoP '^PRG_API [^(]*\\b\\Kprg_\\w+(?=\\()' "
                                      "usr/include/prgraph/*.h | sort"));
}

Test(install, the_static_library_claims_no_name_outside_its_prefix)
{
    cr_assert_str_empty(run_ok("nm -g --defined-only \"$LIBRARIES\"/libprgraph.a | "
                               "awk 'NF == 3 && $3 !~ /^prg_/'"));
}

Test(install, each_program_runs_and_has_its_man_page_and_completion)
{
    cr_assert_str_eq(list_directory("usr/bin"),
                     "prgraph-convert prgraph-info prgraph-nightly prgraph-run");
    run_ok("for name in $(ls usr/bin); do usr/bin/$name --help &&"
           " grep -q \"^.TH \\\"$name\\\"\" usr/share/man/man1/$name.1 || exit; done");
    ASSERT_CONTAINS(read_file("usr/share/man/man1/prgraph-run.1", NULL), "EXIT STATUS");
    run_ok("for name in prgraph-{convert,run,info}; do"
           " (source usr/share/bash-completion/completions/$name && complete -p $name) || exit; "
           "done");
    cr_assert_str_eq(list_directory("usr/lib/systemd/system"),
                     "prgraph-nightly@.service prgraph-nightly@.timer");
}
