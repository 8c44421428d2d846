/* numbering.h: the two ways to give the nodes of an intake their numbers.
 *
 * Either one adds all names to the writer, in order, and then begins `edges` and passes every edge
 * on to it. Each plans on what the intake's budget has left. Both give the same graph. */
#ifndef PRG_CONVERT_NUMBERING_NUMBERING_H
#define PRG_CONVERT_NUMBERING_NUMBERING_H

#include "convert/numbering/intake.h"
#include "store/writer.h"

/* For dense integers: a bit for each possible id. A node's number is the count of set bits before
 * its own. */
bool prg_bitmap_suits(const prg_intake *intake);
prg_status prg_number_by_bitmap(prg_intake *intake, prg_writer *writer, prg_edge_consumer *edges,
                                prg_error *err);

/* For any names: sorts the names, and then sorts their numbers back into the order of the slots. */
prg_status prg_number_by_sorting(prg_intake *intake, prg_writer *writer, prg_edge_consumer *edges,
                                 prg_error *err);

#endif
