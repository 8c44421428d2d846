/* Matrix Market: a first line "%%MatrixMarket ..." (the banner), comments, a line of counts
 * "ROWS COLUMNS ENTRIES", and then the matrix entries. The entry in row i and column j is an edge
 * from node i to node j. */
#include "input/formats/entries.h"
#include "input/text/words.h"

#include <inttypes.h>

#define BANNER "a banner such as %%MatrixMarket matrix coordinate real general"

/* Some collections write the banner with a single percent sign. */
static bool recognises(const prg_head *head)
{
    const char *end = head->bytes + head->length;
    return prg_begins_with(head->bytes, end, "%%matrixmarket") ||
           prg_begins_with(head->bytes, end, "%matrixmarket ");
}

static prg_status read_banner(const prg_head *head, const char *end, prg_entries *layout,
                              prg_error *err)
{
    const char *at = head->bytes;
    (void)prg_take_word(&at, end);
    prg_field object = prg_take_word(&at, end);
    prg_field storage = prg_take_word(&at, end);
    prg_field values = prg_take_word(&at, end);
    prg_field symmetry = prg_take_word(&at, end);

    layout->has_weights = prg_word_is(values, "real") || prg_word_is(values, "double") ||
                          prg_word_is(values, "integer");
    layout->least_values = layout->most_values =
        prg_word_is(values, "complex") ? 2 : layout->has_weights;
    layout->symmetric = prg_word_is(symmetry, "symmetric") || prg_word_is(symmetry, "hermitian");
    if (prg_word_is(symmetry, "skew-symmetric")) {
        layout->symmetric = true;
        layout->has_weights = false; /* each entry's mirror image has the opposite sign */
    }
    if (!recognises(head) || !prg_word_is(object, "matrix") ||
        !prg_word_is(storage, "coordinate") ||
        (layout->most_values == 0 && !prg_word_is(values, "pattern")) ||
        (!layout->symmetric && !prg_word_is(symmetry, "general")))
        return prg_fail_header(head, head->bytes, BANNER, err);
    return PRG_OK;
}

static prg_status read_header(const prg_head *head, void *out, prg_error *err)
{
    prg_entries *layout = out;
    const char *end = head->lines_end;
    *layout = (prg_entries){.kind = "a Matrix Market file, from row to column", .comments = "%"};
    PRG_TRY(read_banner(head, end, layout, err));
    const char *line = prg_skip_comments(head->bytes, end, '%');
    uint64_t sizes[3];
    if (prg_take_counts(line, end, sizes, 3) != 3)
        return prg_fail_header(head, line, "the sizes, ROWS COLUMNS ENTRIES", err);
    if (sizes[0] != sizes[1])
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the matrix has %" PRIu64 " rows and %" PRIu64 " columns, so it is no "
                        "graph; if both are the same nodes, declare the larger number twice",
                        head->file_name, sizes[0], sizes[1]);
    layout->nodes = sizes[0];
    layout->edges = sizes[2];
    layout->data_offset = (uint64_t)(prg_next_line(line, end) - head->bytes);
    return PRG_OK;
}

const prg_format prg_mtx_format = {.name = "mtx",
                                   .recognises = recognises,
                                   .open = prg_entries_open,
                                   .read = prg_entries_read,
                                   .read_header = read_header};
