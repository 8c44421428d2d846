/* label_plan.h: working out the layout of a table of labels, from its first rows and the part
 * before it. */
#ifndef PRG_INPUT_LISTS_LABEL_PLAN_H
#define PRG_INPUT_LISTS_LABEL_PLAN_H

#include "input/lists/label_layout.h"
#include "input/source.h"
#include "input/text/name.h"

/* Sets *layout to what it is before the first part. */
void prg_label_layout_init(prg_label_layout *layout);
/* Changes *layout from that of the part before to that of this part. `buffer` is
 * scratch space. */
prg_status prg_plan_labels(const prg_head *head, prg_name_buffer *buffer, prg_label_layout *layout,
                           prg_error *err);

/* Whether a row with this name, below integer ids, looks like totals or a note. `delimited` tells
 * whether the row has further fields. */
bool prg_is_label_footer(prg_name name, bool delimited);

#endif
