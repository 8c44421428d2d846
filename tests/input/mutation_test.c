/* Whatever is done to a file, it gives a graph or a message, and the same one however it is cut
 * into chunks. */
#include "input/recorder.h"

SCRATCH_SUITE(mutation);

#define ROUNDS 260
#define MAX_TEXT_BYTES 256

static const struct {
    const char *name;
    const char *text;
} originals[] = {
    {"g", "# Nodes: 3 Edges: 3\n1 2 0.5\n2 3 1e2\n3 1 7\n"},
    {"g", "Title\n\nsource,target,weight\n\"a,\"\"b\",c,1\r\n\"x\ny\",é,\"2,5\"\n"},
    {"g", "\"a\\tb\"\tc d\t1\n\"#e\"\t7\t2\n"},
    {"g", "sep=;\n;u;v;w\n0;a;b;1,5\n1;b;c;2.000\n"},
    {"g.adj", "1 2 3 4 5 6\n\"a b\" c \"d e\" f # no more\n2\n"},
    {"g.adj", "a,b,\"c,\nd\",e,f\n,,\nb,a,,\n"},
    {"g", "NodeId:0\t1.0,0.0,1,2,3,4\nNodeId:1\t1.0,0.0\n"},
    {"g.graph", "% c\n3 2 11\n7 2 1 3 1\n% d\n7 1 1\n7 1 1\n"},
    {"g.graph-txt", "3\n1 2 0 1 2\n\n0 1\n"},
    {"g", "%%MatrixMarket matrix coordinate real general\n% c\n2 2 2\n1 2 1.5\n2 1 3\n"},
    {"g", "% sym posweighted\n% 2 3 3\n1 2 1\n2 3 4\n"},
    {"g", "c x\np sp 3 2\na 1 2 7\na 2 3 8\n"},
    {"nodes", "Title\n\nid,label\na,\"A, b\"\n'=b,B\n"},
};

static void mutate(char *text, uint64_t *state)
{
    static const char bytes[] = "\"\"\\,;: \t\r\n\n#%{01a.-\xE9";
    size_t length = strlen(text);
    size_t at = random_below(state, length + 1);
    uint64_t kind = random_below(state, 8);
    if (kind == 0)
        text[at] = '\0';
    if (kind == 0 || (kind < 3 && at == length))
        return;
    if (kind < 3) {
        memmove(text + at, text + at + 1, length - at);
        return;
    }
    memmove(text + at + 1, text + at, length - at + 1);
    text[at] = bytes[random_below(state, sizeof bytes - 1)];
}

Test(mutation, small_changes_to_every_format)
{
    uint64_t state = 12;
    size_t graphs = 0;
    write_text("edges", "1 2\n");
    for (size_t round = 0; round < ROUNDS; round++) {
        const char *name = originals[round % PRG_COUNT_OF(originals)].name;
        char text[MAX_TEXT_BYTES];
        (void)stpcpy(text, originals[round % PRG_COUNT_OF(originals)].text);
        for (uint64_t left = 1 + random_below(&state, 3); left > 0; left--)
            mutate(text, &state);
        write_text(name, text);
        char *outcome = strcmp(name, "nodes") == 0
                            ? outcome_of_file("edges", WITH(.nodes_path = name))
                            : outcome_of_file(name, WITH(.weighted = round % 4 == 0));
        if (strncmp(outcome, "failure", 7) == 0)
            cr_assert_fail("%s\n%s", outcome, text);
        graphs += strncmp(outcome, "bad input", 9) != 0;
    }
    cr_assert(graphs > ROUNDS / 10 && graphs < ROUNDS, "%zu", graphs);
}
