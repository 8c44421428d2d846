/* WebGraph's ASCII graphs: a line with the number of nodes, and then a line of successors for each
 * node, starting with node 0. */
#include "input/formats/numbered_lists.h"
#include "input/text/words.h"

#include <inttypes.h>

static bool recognises(const prg_head *head)
{
    return prg_has_extension(head, ".graph-txt");
}

static prg_status read_header(const prg_head *head, void *out, prg_error *err)
{
    prg_numbered_lists *layout = out;
    const char *end = head->bytes + head->length;
    layout->data_offset = (uint64_t)(prg_next_line(head->bytes, end) - head->bytes);
    if (prg_take_counts(head->bytes, end, &layout->nodes, 1) != 1)
        return prg_fail_header(head, head->bytes, "the number of nodes", err);
    prg_set_error(&layout->description, PRG_OK,
                  "WebGraph's graph-txt, with %" PRIu64 " nodes from 0", layout->nodes);
    return PRG_OK;
}

const prg_format prg_graph_txt_format = {.name = "graph-txt",
                                         .recognises = recognises,
                                         .open = prg_numbered_lists_open,
                                         .read = prg_numbered_lists_read,
                                         .read_header = read_header};
