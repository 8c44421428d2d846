/* --help, the man pages and the completion must agree with each other and with the parser. */
#include "support/programs.h"

SCRATCH_SUITE(manual);

static const char *const programs[] = {"prgraph-convert", "prgraph-run", "prgraph-info"};

/* A line each, such as "-o, --output FILE". */
static char *options_in_help(const char *program)
{
    return run_ok("%s --help | grep -oE '^  (-., )?--[a-z-]+( [A-Z][^ ]*)?' | cut -c 3-", program);
}

static char *man_source(const char *program)
{
    return test_format("cat '" SOURCE_DIR "'/docs/man/{%s.1,common}.scd", program);
}

Test(manual, the_man_pages_have_the_options_of_the_help)
{
    for (size_t p = 0; p < PRG_COUNT_OF(programs); p++) {
        const char *documented = run_ok("%s | grep -E '^(\\*-.\\*, )?\\*--[a-z-]+\\*( _[^ ]+_)?$' |"
                                        " tr -d '*_' | sort",
                                        man_source(programs[p]));
        write_text("options", options_in_help(programs[p]));
        cr_assert_str_eq(documented, run_ok("sort options"));
        ASSERT_CONTAINS(documented, "\n-q, --quiet\n");
    }
}

Test(manual, the_man_page_of_the_nightly_job_has_its_variables)
{
    const char *find = "grep -oE 'PRGRAPH_[A-Z_]*[A-Z]' | sort -u";
    cr_assert_str_eq(run_ok("< '" SOURCE_DIR "/docs/man/prgraph-nightly.1.scd' %s", find),
                     run_ok("prgraph-nightly --help | %s", find));
}

/* What Bash would offer for the last of the words, on one line; "default" stands for files. */
static char *completions(const char *words)
{
    return run_ok("compopt() { kind=$2; }; source '" SOURCE_DIR "/tools/packaging/completion.bash';"
                  "COMP_WORDS=(%s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                  "_prgraph \"${COMP_WORDS[0]}\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\";"
                  "echo \"${COMPREPLY[*]}$kind\"",
                  words);
}

Test(manual, completion_offers_the_options_of_the_help)
{
    for (size_t p = 0; p < PRG_COUNT_OF(programs); p++) {
        write_text("options", options_in_help(programs[p]));
        cr_assert_str_eq(completions(test_format("%s -", programs[p])),
                         run_ok("grep -oE -- '--[a-z-]+' options | paste -sd ' '"));
    }
}

Test(manual, completion_follows_the_word_before)
{
    const char *const cases[][2] = {{"prgraph-run g.prg --tol", "--tolerance\n"},
                                    {"prgraph-run-mpi --tol", "--tolerance\n"},
                                    {"prgraph-run --plan r", "rows\n"},
                                    {"prgraph-run --plan = c", "columns\n"},
                                    {"prgraph-run --top ''", "\n"},
                                    {"prgraph-run ''", "default\n"},
                                    {"prgraph-run -q ''", "default\n"},
                                    {"prgraph-convert -o ''", "default\n"},
                                    {"prgraph-info --nodes --v", "--verify --version\n"},
                                    {"prgraph-run --checkpoint ''", "dirnames\n"}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++)
        cr_assert_str_eq(completions(cases[c][0]), cases[c][1], "%s", cases[c][0]);
}

/* The parser names an option's choices when it refuses a value. Returns false if it has none. */
static bool check_choices(const char *program, const char *option)
{
    write_text("refusal", run_command("%s %s=no-such-choice --version", program, option).err);
    char *choices = run_ok("sed -nE 's/.* takes (([^ ]+, )*[^ ]+) or ([^ ]+), not .*/\\1 \\3/p' "
                           "refusal | tr -d ,");
    if (!choices[0])
        return false;
    cr_assert_str_eq(completions(test_format("%s %s ''", program, option)), choices);
    const char *entry = run_ok("%s | sed -n '/^\\*%s\\* _/,/^$/p'", man_source(program), option);
    for (const char *choice; *(choice = strsep(&choices, " \n"));)
        ASSERT_CONTAINS(entry, test_format("*%s*", choice));
    return true;
}

Test(manual, the_choices_of_the_parser_are_documented_and_offered)
{
    size_t checked = 0;
    for (size_t p = 0; p < PRG_COUNT_OF(programs); p++) {
        char *options = run_ok("%s --help | sed -nE 's/^  (--[a-z-]+) [A-Z].*/\\1/p'", programs[p]);
        for (const char *option; *(option = strsep(&options, "\n"));)
            checked += check_choices(programs[p], option);
    }
    cr_assert_geq(checked, 9);
}
