#include "common/timeline.h"

#include "common/cost.h"

#include <string.h>

static void end_phase(timeline *self, double now)
{
    size_t p = 0;
    while (p < self->phase_count && strcmp(self->phases[p].name, self->phase) != 0)
        p++;
    if (p == self->phase_count && p < MAX_PHASES)
        self->phases[self->phase_count++].name = self->phase;
    if (p < self->phase_count)
        self->phases[p].seconds += now - self->phase_began;
    self->phase = NULL;
}

static void record_pass(timeline *self, const prg_progress *progress)
{
    if (self->pass_count == 0)
        self->first_pass = progress->done;
    if (progress->done >= self->first_pass + self->pass_count &&
        self->pass_count < MAX_RECORDED_PASSES)
        self->bounds[self->pass_count++] = progress->error_bound;
}

double timeline_record(timeline *self, const prg_progress *progress)
{
    double now = wall_seconds();
    if (!self->phase) {
        self->phase = progress->phase;
        self->phase_began = now;
    }
    if (progress->unit == PRG_UNIT_PASSES && progress->done > 0)
        record_pass(self, progress);
    if (progress->finished)
        end_phase(self, now);
    return now - self->phase_began;
}

void timeline_end(timeline *self)
{
    if (self->phase)
        end_phase(self, wall_seconds());
}

void timeline_report(const timeline *self, json_writer *json)
{
    json_begin_object(json, "phase_seconds");
    for (size_t p = 0; p < self->phase_count; p++)
        json_seconds(json, self->phases[p].name, self->phases[p].seconds);
    json_end_object(json);

    if (self->pass_count == 0)
        return;
    json_begin_array(json, "pass_bounds");
    for (size_t pass = 0; pass < self->pass_count; pass++)
        json_number(json, NULL, self->bounds[pass]);
    json_end_array(json);
}
