/* KONECT's out.* files. Line 1 is like "% asym unweighted": the graph's kind (sym for undirected,
 * asym for directed, bip for bipartite), and a word for the kind of weights. Line 2 is often
 * "% EDGES SOURCES TARGETS": the number of edges, and the number of nodes on each side, which
 * differ only in a bipartite graph. Each later line has a source, a target, and perhaps a weight
 * and a time. */
#include "input/formats/entries.h"
#include "input/text/words.h"

static bool recognises(const prg_head *head)
{
    if (head->bytes[0] != '%')
        return false;
    const char *at = head->bytes + 1;
    const char *end = head->bytes + head->length;
    prg_field shape = prg_take_word(&at, end);
    return prg_word_is(shape, "sym") || prg_word_is(shape, "asym") || prg_word_is(shape, "bip");
}

static prg_status read_header(const prg_head *head, void *out, prg_error *err)
{
    prg_entries *layout = out;
    const char *end = head->lines_end;
    if (!recognises(head))
        return prg_fail_header(head, head->bytes, "a line such as % asym unweighted", err);
    const char *at = head->bytes + 1;
    prg_field shape = prg_take_word(&at, end);
    prg_field weights = prg_take_word(&at, end);
    if (prg_word_is(shape, "bip"))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: line 1: the network is bipartite, and each side numbers its nodes "
                        "from 1; give one side other names, and read that with --format edges",
                        head->file_name);
    *layout = (prg_entries){.kind = "a KONECT network",
                            .nodes = PRG_UNDECLARED,
                            .edges = PRG_UNDECLARED,
                            .symmetric = prg_word_is(shape, "sym"),
                            .has_weights = !prg_word_is(weights, "unweighted"),
                            .most_values = 2,
                            .comments = "%"};

    const char *line = prg_next_line(head->bytes, end);
    uint64_t counts[3];
    size_t found = line < end && *line == '%' ? prg_take_counts(line + 1, end, counts, 3) : 0;
    if (found > 1) {
        layout->edges = counts[0];
        layout->nodes = prg_max(counts[1], counts[found - 1]);
    }
    return PRG_OK;
}

const prg_format prg_konect_format = {.name = "konect",
                                      .recognises = recognises,
                                      .open = prg_entries_open,
                                      .read = prg_entries_read,
                                      .read_header = read_header};
