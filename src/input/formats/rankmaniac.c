/* Rankmaniac's format, a line for each node: "NodeId:7", a tab, and then a comma-separated list of
 * the node's current rank, its previous rank, and its successors. */
#include "input/formats/named_lists.h"

#define LABEL "NodeId:"

static bool recognises(const prg_head *head)
{
    const char *end = prg_line_end(head->bytes, head->bytes + head->length);
    const char *tab = memchr(head->bytes, '\t', (size_t)(end - head->bytes));
    return strncmp(head->bytes, LABEL, strlen(LABEL)) == 0 && tab &&
           memchr(tab, ',', (size_t)(end - tab));
}

static prg_status open_rankmaniac(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    PRG_TRY(prg_named_lists_open(file, needs, err));
    prg_tell_guess(file, "Rankmaniac's lists of successors; their start values are ignored");
    return PRG_OK;
}

static prg_status read_rankmaniac(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    prg_named_lists layout = {
        .dialect = {.delimiter = ','}, .label = LABEL, .name_terminator = '\t', .start_values = 2};
    return prg_named_lists_read(file, &layout, consumer, err);
}

const prg_format prg_rankmaniac_format = {.name = "rankmaniac",
                                          .recognises = recognises,
                                          .open = open_rankmaniac,
                                          .read = read_rankmaniac};
