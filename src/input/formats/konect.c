/* KONECT's out.* files: "% sym|asym|bip WEIGHTS", often "% EDGES NODES NODES", and then lines of
 * a source, a target, and perhaps a weight and a time. */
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

static prg_status read_header(const prg_head *head, const char *end, prg_entries *layout,
                              prg_error *err)
{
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

static prg_status open_konect(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    return prg_entries_open(file, read_header, needs, err);
}

static prg_status read_konect(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    return prg_entries_read(file, read_header, consumer, err);
}

const prg_format prg_konect_format = {
    .name = "konect", .recognises = recognises, .open = open_konect, .read = read_konect};
