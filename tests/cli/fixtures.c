#include "cli/fixtures.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void make_graph(const char *text, const char *options)
{
    write_text("in.txt", text);
    run_ok("prgraph-convert in.txt -o g.prg %s", options);
}

void make_pair(void)
{
    make_graph("a b\n", "--header no");
}

void write_random_edges(const char *path, const char *prefix, unsigned nodes, unsigned edges)
{
    FILE *file = fopen(path, "w");
    cr_assert(file);
    uint64_t state = nodes;
    for (unsigned e = 0; e < edges; e++) {
        uint64_t destination = random_below(&state, 1 + random_below(&state, nodes));
        (void)fprintf(file, "%s%u\t%s%u\n", prefix, e % nodes, prefix, (unsigned)destination);
    }
    cr_assert_eq(fclose(file), 0);
}

double printed_score(const char *ranks, const char *name)
{
    const char *start = test_format("\n%s\t", name);
    const char *line = strstr(test_format("\n%s", ranks), start);
    cr_assert(line, "no %s in: %s", name, ranks);
    return strtod(line + strlen(start), NULL);
}

size_t count_lines(const char *text)
{
    size_t lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

void assert_refused(const char *command, int status, const char *message)
{
    write_text("old", "yesterday's");
    const char *before = list_directory(".");
    command_result result = run_command("%s", command);
    ASSERT_EXITS(result, status, message);
    cr_assert_eq(count_lines(result.err), 1, "`%s` said: %s", command, result.err);
    cr_assert_str_empty(result.out, "`%s` printed: %s", command, result.out);
    cr_assert_str_eq(read_file("old", NULL), "yesterday's", "`%s`", command);
    cr_assert_str_eq(list_directory("."), before, "`%s`", command);
}

void require_mpi(void)
{
    if (access(PROGRAM_DIR "/prgraph-run-mpi", X_OK) != 0)
        cr_skip_test("prgraph-run-mpi is not built without MPI, or with sanitizers");
}
