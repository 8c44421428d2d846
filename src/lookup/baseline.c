#include "lookup/baseline.h"

#include "store/graph.h"

#include <math.h>

#define HEADER_BYTES offsetof(prg_gone_node, name)

prg_status prg_baseline_end_gone(prg_baseline *self, prg_error *err)
{
    const prg_gone_node *last = &self->current;
    if (self->gone_count == 0)
        return PRG_OK;
    return prg_tape_write(self->gone, last, HEADER_BYTES + last->name_length, err);
}

prg_status prg_baseline_add_gone(void *baseline, prg_name name, double score, prg_error *err)
{
    prg_baseline *self = baseline;
    prg_gone_node *last = &self->current;
    if (prg_compare_bytes(name.bytes, name.length, last->name, last->name_length) == 0) {
        last->score = fmax(last->score, score);
        return PRG_OK;
    }
    PRG_TRY(prg_baseline_end_gone(self, err));
    self->gone_count++;
    last->score = score;
    last->name_length = name.length;
    memcpy(last->name, name.bytes, name.length);
    return PRG_OK;
}

prg_status prg_baseline_each_gone(prg_baseline *self, prg_gone_fn *visit, void *context,
                                  prg_error *err)
{
    prg_gone_node *node = &self->current;
    PRG_TRY(prg_tape_rewind(self->gone, PRG_TAPE_KEEP, err));
    for (uint64_t index = 0; index < self->gone_count; index++) {
        PRG_TRY(prg_check_cancelled(&self->scores->graph->job->interrupts, err));
        PRG_TRY(prg_tape_read(self->gone, node, HEADER_BYTES, err));
        PRG_TRY(prg_tape_read(self->gone, node->name, node->name_length, err));
        PRG_TRY(visit(context, index, node, err));
    }
    return PRG_OK;
}

prg_node_weights *prg_baseline_start(prg_baseline *baseline)
{
    return baseline->scores->total > 0 ? baseline->scores : NULL;
}

void prg_baseline_free(prg_baseline *baseline)
{
    if (!baseline)
        return;
    prg_tape_destroy(baseline->gone);
    prg_node_weights_free(baseline->scores);
    prg_free(baseline);
}
