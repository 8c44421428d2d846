/* WebGraph's ASCII graphs: the number of nodes, then the successors of each, from node 0. */
#include "input/formats/numbered_lists.h"
#include "input/text/words.h"

#include <inttypes.h>

static bool recognises(const prg_head *head)
{
    return prg_has_extension(head, ".graph-txt");
}

static prg_status read_header(const prg_file_set *file, prg_numbered_lists *layout, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->sources[0], &head, err));
    const char *end = head.bytes + head.length;
    *layout = (prg_numbered_lists){.data_offset =
                                       (uint64_t)(prg_next_line(head.bytes, end) - head.bytes)};
    if (prg_take_counts(head.bytes, end, &layout->nodes, 1) != 1)
        return prg_fail_header(&head, head.bytes, "the number of nodes", err);
    return prg_check_node_count(&head, layout->nodes, err);
}

static prg_status open_graph_txt(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    prg_numbered_lists layout;
    PRG_TRY(read_header(file, &layout, err));
    PRG_TRY(prg_numbered_lists_open(file, &layout, needs, err));
    prg_tell_guess(file, "WebGraph's graph-txt, with %" PRIu64 " nodes from 0", layout.nodes);
    return PRG_OK;
}

static prg_status read_graph_txt(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    prg_numbered_lists layout;
    PRG_TRY(read_header(file, &layout, err));
    return prg_numbered_lists_read(file, &layout, consumer, err);
}

const prg_format prg_graph_txt_format = {
    .name = "graph-txt", .recognises = recognises, .open = open_graph_txt, .read = read_graph_txt};
