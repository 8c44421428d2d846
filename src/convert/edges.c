#include "convert/edges.h"

static size_t weight_bytes(const prg_segment_head *head)
{
    return head->flags & PRG_SEGMENT_WEIGHTS ? head->ends / 2 * sizeof(double) : 0;
}

prg_status prg_segment_read(prg_tape *tape, prg_segment *segment, prg_error *err)
{
    PRG_TRY(prg_tape_read(tape, &segment->head, sizeof segment->head, err));
    PRG_TRY(prg_tape_read(tape, segment->ends, segment->head.ends * sizeof(uint32_t), err));
    return prg_tape_read(tape, segment->weights, weight_bytes(&segment->head), err);
}

prg_status prg_segment_write(prg_tape *tape, prg_segment_head head, const uint32_t *ends,
                             const double *weights, prg_error *err)
{
    PRG_TRY(prg_tape_write(tape, &head, sizeof head, err));
    PRG_TRY(prg_tape_write(tape, ends, head.ends * sizeof *ends, err));
    return weights ? prg_tape_write(tape, weights, weight_bytes(&head), err) : PRG_OK;
}

prg_status prg_pass_segment(prg_edge_consumer *edges, unsigned lane, const prg_segment *segment,
                            prg_error *err)
{
    uint32_t flags = segment->head.flags;
    return edges->add(edges, lane, segment->ends,
                      flags & PRG_SEGMENT_WEIGHTS ? segment->weights : NULL, segment->head.ends / 2,
                      flags & PRG_SEGMENT_SYMMETRIC, err);
}
