/* Adjacency lists: a node and then its successors, as "1 2 3", "1,2,3", "1: 2 3" or "1<TAB>2,3". */
#include "input/formats/named_lists.h"
#include "input/guess/delimiter.h"
#include "input/guess/header.h"
#include "input/guess/lookalikes.h"

#define MIN_ROWS_TO_JUDGE 8

/* Whether the rows look like adjacency lists: they hold integers, their first ids rise, and they
 * come in more than three different lengths. An edge list with optional weights and times has at
 * most three lengths: two to four fields. */
static bool has_the_shape(const prg_sample *sample)
{
    uint64_t lengths = 0;
    uint64_t before = 0;
    for (size_t row = 0; row < sample->count; row++) {
        const prg_row *r = &sample->rows[row];
        uint64_t id;
        for (size_t i = prg_min(r->filled, PRG_PICKED_FIELDS); i-- > 0;)
            if (!prg_field_integer(r->picked[i], &id) || (i == 0 && row > 0 && id <= before))
                return false;
        (void)prg_field_integer(r->picked[0], &before);
        lengths |= UINT64_C(1) << prg_min(r->filled, 63);
    }
    return sample->count >= MIN_ROWS_TO_JUDGE && __builtin_popcountll(lengths) > 3;
}

static bool recognises(const prg_head *head)
{
    if (prg_has_extension(head, ".adj") || prg_has_extension(head, ".adjlist"))
        return true;
    prg_sample sample;
    prg_sample_init(&sample, head);
    prg_sample_split(&sample, prg_dialect_for(PRG_BLANKS));
    if (has_the_shape(&sample))
        return true;
    prg_sample_split(&sample, prg_dialect_for(','));
    return has_the_shape(&sample);
}

static prg_status plan_lists(const prg_file_set *file, prg_named_lists *layout, prg_top *top,
                             prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->sources[0], &head, err));
    prg_sample sample;
    prg_sample_init(&sample, &head);

    const prg_convert_options *options = file->options;
    *layout = (prg_named_lists){.label = ""};
    PRG_TRY(prg_choose_delimiter(&sample, options->delimiter, err));
    PRG_TRY(prg_find_top_of_lists(&sample, options->header, top, err));

    char inner = prg_sample_list_delimiter(&sample, top->first_data, 1);
    if (!inner && !options->delimiter)
        inner = prg_name_list_delimiter(&sample, top->first_data);
    if (inner && sample.dialect.delimiter == '\t' && !options->delimiter) {
        prg_sample_split(&sample, prg_dialect_for(inner));
        layout->name_terminator = inner == PRG_BLANKS ? '\0' : '\t';
    } else if (inner) {
        prg_set_error(err, PRG_ERR_INPUT,
                      "the successors are listed within one field; separate them all alike, "
                      "without quotes, or say how with --delimiter");
        return prg_sample_locate(&sample, top->first_data, err);
    }
    if (!layout->name_terminator && prg_colons_end_the_names(&sample, top->first_data))
        layout->name_terminator = ':';
    layout->dialect = sample.dialect;
    layout->data_offset = prg_sample_offset(&sample, top->first_data);
    return PRG_OK;
}

static prg_status open_adjacency(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    PRG_TRY(prg_named_lists_open(file, needs, err));
    prg_named_lists layout;
    prg_top top;
    PRG_TRY(plan_lists(file, &layout, &top, err));
    prg_tell_guess(file, "adjacency lists (a node, then its successors) separated by %s, with %s",
                   prg_delimiter_words(layout.dialect.delimiter).text,
                   top.first_data > 0 ? "a header" : "no header");
    return PRG_OK;
}

static prg_status read_adjacency(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    prg_named_lists layout;
    prg_top top;
    PRG_TRY(plan_lists(file, &layout, &top, err));
    return prg_named_lists_read(file, &layout, consumer, err);
}

const prg_format prg_adjacency_format = {.name = "adjacency",
                                         .takes = PRG_TAKES_DELIMITER,
                                         .recognises = recognises,
                                         .open = open_adjacency,
                                         .read = read_adjacency};
