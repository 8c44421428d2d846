/* What was written against an earlier release must work with this build, as it is installed.
 *
 * Each release has a directory of these files. Never change them; to guard another release, add a
 * directory, and name it in `releases`.
 *
 *     include/          its headers
 *     symbols.txt       what its shared library exported
 *     program.c         calls each of those, and checks the results
 *     layout.c          prints where each member of a struct lies, and the value of each constant
 *     options.txt       the options of its programs
 *     script.sh         runs the programs and scripts, and checks their output and exit statuses
 *     report-keys.txt   the keys of the reports that script.sh leaves, and of mpi.json */
#include "cli/fixtures.h"

#include <stdlib.h>

static const char *const releases[] = {"v1"};

#define OLD_HEADERS "-I release/include"
#define NEW_HEADERS "-I usr/include"
/* A later release may deprecate what it must not remove. */
#define COMPILE                                                                                    \
    COMPILER " -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Wconversion -Werror "             \
             "-Wno-deprecated-declarations "
#define LIBRARY "-L \"$LIBRARIES\" -lprgraph -lm -pthread"
#define INSTALLED "PATH=$PWD/bin:$PWD/usr/bin:$PATH; "

/* Runs the check for each release, in a directory with that `release` and this build's `usr`. */
static void for_each_release(void (*check)(void))
{
    for (size_t r = 0; r < PRG_COUNT_OF(releases); r++) {
        /* Naming the component spares the manifest of a real installation. */
        run_ok("rm -rf -- * && ln -s '" SOURCE_DIR "/tests/released/%s' release && "
               "DESTDIR= cmake --install '" PROGRAM_DIR "' --component main --prefix usr",
               releases[r]);
        setenv("LIBRARIES", run_ok("find \"$PWD\" -name libprgraph.so -printf %%h"), 1);
        check();
    }
}

SCRATCH_SUITE(interface);

/* Both are commands that print lines, in any order. */
static void assert_none_missing(const char *wanted, const char *found)
{
    const char *missing = run_ok("(%s) | sort -u > wanted && (%s) | sort -u > found && "
                                 "test -s wanted && comm -23 wanted found",
                                 wanted, found);
    cr_assert_str_empty(missing, "`%s` lacks:\n%s", found, missing);
}

/* The library */

static void assert_program_works(const char *headers)
{
    run_ok(COMPILE "%s release/program.c " LIBRARY " -o program", headers);
    /* What was linked against a release asks for the library by this name. */
    ASSERT_CONTAINS(run_ok("readelf -d program"), "[libprgraph.so.0]");
    cr_assert_str_eq(run_ok("LD_LIBRARY_PATH=$LIBRARIES ./program"), "all is as released\n");
}

static void check_old_binary(void)
{
    assert_program_works(OLD_HEADERS);
}

Test(interface, a_program_built_with_the_released_headers_runs_with_this_library)
{
    for_each_release(check_old_binary);
}

static void check_old_source(void)
{
    assert_program_works(NEW_HEADERS);
}

Test(interface, it_also_builds_with_these_headers)
{
    for_each_release(check_old_source);
}

static void check_symbols(void)
{
    assert_none_missing("cat release/symbols.txt",
                        "nm -D --defined-only \"$LIBRARIES\"/libprgraph.so | "
                        "awk '{sub(/@.*/, \"\"); print $3}'");
}

Test(interface, every_released_symbol_is_exported)
{
    for_each_release(check_symbols);
}

static void check_coverage(void)
{
    run_ok(COMPILE OLD_HEADERS " -MMD -c release/program.c");
    assert_none_missing("ls release/include/prgraph/*.h", "tr ' ' '\\n' < program.d");
    assert_none_missing("grep -hoP '^PRG_API [^(]*\\b\\Kprg_\\w+' release/include/prgraph/*.h",
                        "cat release/symbols.txt");
    assert_none_missing("cat release/symbols.txt", "nm -u program.o | awk '{print $2}'");
}

Test(interface, the_program_uses_every_released_header_and_symbol)
{
    for_each_release(check_coverage);
}

/* The program would miss a swap of two members that happen to hold the same value. */
static void check_layout(void)
{
    run_ok(COMPILE OLD_HEADERS " release/layout.c -o old && " COMPILE NEW_HEADERS
                               " release/layout.c -o new");
    assert_none_missing("./old", "./new");
}

Test(interface, structs_and_constants_are_as_released)
{
    for_each_release(check_layout);
}

/* C lets a function or a type be declared again, but only as what it already is. */
static void check_declarations(void)
{
    run_ok("grep -hzoP '(?m)^(PRG_API|typedef [^;{]*_fn\\()[^;]*;\\n' release/include/prgraph/*.h |"
           " tr -d '\\0' > again.c && " COMPILE NEW_HEADERS
           " -include prgraph/prgraph.h -fsyntax-only again.c");
    assert_none_missing("cat release/symbols.txt", "grep -oE 'prg_\\w+' again.c");
}

Test(interface, functions_and_callbacks_have_their_released_types)
{
    for_each_release(check_declarations);
}

/* The programs */

/* A program reads all its options before it answers --version, so this needs no input. */
static void assert_parses(const char *program, const char *words)
{
    run_ok(INSTALLED "%s %s --version", program, words);
}

static void assert_still_reads_options(const char *program)
{
    ASSERT_EXITS(run_command(INSTALLED "%s --no-such-option --version", program), 2,
                 "--no-such-option");
}

static void check_option(char *line)
{
    const char *program = strsep(&line, " ");
    const char *option = strsep(&line, " ");
    /* Only an option that takes no value leaves the next word to be refused as an option. */
    if (!line) {
        assert_parses(program, option);
        assert_still_reads_options(test_format("%s %s", program, option));
    }
    /* Only one that takes a value lets it be attached. */
    for (const char *value; (value = strsep(&line, " "));) {
        assert_parses(program, test_format("%s '%s'", option, value));
        assert_parses(program, test_format("%s%s'%s'", option, option[1] == '-' ? "=" : "", value));
    }
}

static void check_options(void)
{
    char *lines = run_ok("grep -v '^#' release/options.txt");
    for (char *line; *(line = strsep(&lines, "\n"));)
        check_option(line);
}

Test(interface, every_released_option_and_choice_is_parsed)
{
    for_each_release(check_options);
}

/* The long options of the programs that match, each once and with its first value. Those that
 * would end the reading are left out. */
static char *all_options_of(const char *programs)
{
    char *words = run_ok("awk '$1 ~ /^%s$/ && $2 ~ /^--/ && $2 !~ /help|version/ && !seen[$2]++ "
                         "{printf \"%%s%%s \", $2, NF == 2 ? \"\" : \"=\" $3}' release/options.txt",
                         programs);
    ASSERT_CONTAINS(words, "--top=");
    return words;
}

/* Of mpi.json, or of all the other reports if `grep_options` is -v. */
static void assert_reports_keep_their_keys(const char *grep_options)
{
    write_text("keys.py",
               "import glob, json\n"
               "kinds = {bool: 'boolean', int: 'number', float: 'number', str: 'string',\n"
               "         list: 'array', dict: 'object', type(None): 'null'}\n"
               "def show(path, prefix, members):\n"
               "    for key, value in members.items():\n"
               "        print(path, prefix + key, kinds[type(value)])\n"
               "        if type(value) is dict:\n"
               "            show(path, prefix + key + '.', value)\n"
               "for path in glob.glob('*.json'):\n"
               "    show(path, '', json.load(open(path)))\n");
    assert_none_missing(
        test_format("grep -v '^#' release/report-keys.txt | grep %s '^mpi.json '", grep_options),
        "/usr/bin/python3 -I keys.py");
}

/* Stand-ins, so that rank.sh installs and builds nothing while other tests run, and a proxy that
 * libcurl rejects, so that prgraph-nightly cannot reach its default mirror even if it ignores the
 * one that it is given. */
static void confine_scripts(void)
{
    run_ok("mkdir bin && cd bin && echo true | tee cmake apt-get sudo && "
           "echo \"exec '" SOURCE_DIR "/tools/rank.sh' \\\"\\$@\\\"\" > rank.sh && chmod +x *");
    setenv("PRGRAPH_BUILD_DIR", PROGRAM_DIR, 1);
    setenv("https_proxy", "none://none", 1);
    setenv("no_proxy", "", 1);
    unsetenv("NO_PROXY");
}

static void check_script(void)
{
    confine_scripts();
    /* Its last words name the line that failed. */
    cr_assert_str_eq(run_ok(INSTALLED "bash release/script.sh 2> log || "
                                      "{ tail -n 12 log >&2; false; }"),
                     "all is as released\n");
    assert_reports_keep_their_keys("-v");
}

Test(interface, a_released_script_runs_and_the_reports_keep_their_keys)
{
    for_each_release(check_script);
}

static void check_rank_script(void)
{
    confine_scripts();
    assert_parses("rank.sh", all_options_of("prgraph-(convert|run)"));
    assert_still_reads_options("rank.sh");
}

Test(interface, the_rank_script_takes_the_released_options)
{
    for_each_release(check_rank_script);
}

static void check_mpi(void)
{
    assert_parses(MPIRUN "-n 1 prgraph-run-mpi", all_options_of("prgraph-run"));
    make_pair();
    run_ok(MPIRUN "-n 2 prgraph-run-mpi g.prg --report mpi.json");
    assert_reports_keep_their_keys("");
}

Test(interface, the_mpi_program_keeps_its_options_and_keys)
{
    require_mpi();
    for_each_release(check_mpi);
}
