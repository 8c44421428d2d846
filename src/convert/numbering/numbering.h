/* numbering.h: the two ways to give the nodes of an intake their numbers.
 *
 * Either one adds all names to the writer, in order. It then creates
 * *edges, which the caller owns even on failure, and passes every edge on to it. Each plans on
 * all the memory that is free. For the same graph, both give the same result. */
#ifndef PRG_CONVERT_NUMBERING_NUMBERING_H
#define PRG_CONVERT_NUMBERING_NUMBERING_H

#include "convert/edge_sort.h"
#include "convert/numbering/intake.h"

/* For integers that are dense enough: a bit for each possible id, and a count of the bits before.
 */
bool prg_bitmap_suits(const prg_intake *intake);
prg_status prg_number_by_bitmap(prg_intake *intake, prg_writer *writer, prg_edge_rules rules,
                                prg_edge_sort **edges, prg_error *err);

/* For anything: sorts the names, and then sorts their numbers back into the order of the slots. */
prg_status prg_number_by_sorting(prg_intake *intake, prg_writer *writer, prg_edge_rules rules,
                                 prg_edge_sort **edges, prg_error *err);

static inline uint32_t prg_graph_flags(prg_edge_rules rules, bool integer_names)
{
    return (prg_rules_make_weights(rules) ? PRG_GRAPH_WEIGHTED : 0) |
           (integer_names ? PRG_GRAPH_INTEGER_NAMES : 0);
}

/* Passes on a segment whose ends have been turned into node numbers. */
static inline prg_status prg_pass_segment(prg_edge_sort *edges, unsigned lane,
                                          const prg_segment *segment, prg_error *err)
{
    uint32_t flags = segment->head.flags;
    return prg_edge_sort_add(edges, lane, segment->ends,
                             flags & PRG_SEGMENT_WEIGHTS ? segment->weights : NULL,
                             segment->head.ends / 2, flags & PRG_SEGMENT_SYMMETRIC, err);
}

#endif
