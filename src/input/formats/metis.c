/* METIS graphs: a header "NODES EDGES [CODE [WEIGHTS]]", and then a line of neighbours for each
 * node, starting with node 1. NODES and EDGES are counts. CODE's three digits, each 0 or 1, say
 * whether the lines hold node sizes, node weights and edge weights. WEIGHTS is the number of
 * weights for each node. */
#include "input/formats/numbered_lists.h"
#include "input/text/words.h"

#include <inttypes.h>

#define MAX_NODE_WEIGHTS 1000

static bool recognises(const prg_head *head)
{
    const char *end = head->bytes + head->length;
    uint64_t counts[4];
    return (prg_has_extension(head, ".graph") || prg_has_extension(head, ".metis")) &&
           prg_take_counts(prg_skip_comments(head->bytes, end, '%'), end, counts, 4) >= 2;
}

/* Whether the lines lack the node sizes that the header announces, as in some programs' output.
 * They do if a line is empty, or if the count of all numbers in the lines matches the declared
 * edges (once or twice each) only when none is taken for a size. */
static bool lacks_sizes(const prg_head *head, const prg_numbered_lists *layout)
{
    const char *end = head->bytes + head->length;
    uint64_t rows = 0;
    uint64_t words = 0;
    for (const char *at = head->bytes + layout->data_offset; at < end && rows < layout->nodes;
         at = prg_next_line(at, end)) {
        if (*at == '%')
            continue;
        uint64_t before = words;
        while (prg_take_word(&at, end).length > 0)
            words++;
        if (words == before && at < end)
            return true;
        rows++;
    }
    uint64_t sized = words - rows;
    return head->whole && sized != layout->edges && sized != 2 * layout->edges &&
           (words == layout->edges || words == 2 * layout->edges);
}

static prg_status read_header(const prg_head *head, void *out, prg_error *err)
{
    prg_numbered_lists *layout = out;
    const char *end = head->lines_end;
    const char *line = prg_skip_comments(head->bytes, end, '%');
    uint64_t counts[4] = {0, 0, 0, 1};
    size_t found = prg_take_counts(line, end, counts, 4);
    uint64_t code = counts[2];
    if (found < 2 || code > 111 || code / 10 % 10 > 1 || code % 10 > 1 ||
        counts[3] > MAX_NODE_WEIGHTS)
        return prg_fail_header(head, line, "a METIS header, NODES EDGES [CODE [WEIGHTS]]", err);

    *layout =
        (prg_numbered_lists){.data_offset = (uint64_t)(prg_next_line(line, end) - head->bytes),
                             .first_node = 1,
                             .nodes = counts[0],
                             .counts_edges = true,
                             .edges = counts[1],
                             .node_values = code / 100 + code / 10 % 10 * prg_max(counts[3], 1),
                             .edge_weights = code % 10 == 1};
    bool false_sizes = code == 100 && lacks_sizes(head, layout);
    layout->node_values -= false_sizes;
    prg_set_error(&layout->description, PRG_OK, "a METIS graph of %" PRIu64 " nodes%s%s",
                  layout->nodes,
                  false_sizes ? "; its header announces node sizes, but there are none" : "",
                  layout->node_values > 0 ? "; node weights are ignored" : "");
    return PRG_OK;
}

const prg_format prg_metis_format = {.name = "metis",
                                     .recognises = recognises,
                                     .open = prg_numbered_lists_open,
                                     .read = prg_numbered_lists_read,
                                     .read_header = read_header};
