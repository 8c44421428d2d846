#include "nightly/gate.h"

#include "nightly/result.h"

static prg_status refuse(night *self, const work_record *record, const char *reason)
{
    return fail(&self->error, PRG_ERR_INPUT, "the dump of %s is refused: %s", record->date.text,
                reason);
}

static double share_lost(uint64_t count, uint64_t earlier_count)
{
    return count < earlier_count ? (double)(earlier_count - count) / (double)earlier_count : 0;
}

static prg_status check_shrinkage(night *self, const work_record *record,
                                  const work_record *earlier)
{
    const struct {
        const char *what;
        uint64_t now;
        uint64_t before;
    } counts[] = {{"nodes", record->nodes, earlier->nodes},
                  {"edges", record->edges, earlier->edges}};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        double loss = share_lost(counts[c].now, counts[c].before);
        if (loss <= self->settings.max_shrink)
            continue;
        path_text reason =
            path_of("its graph has %s %s, %.1f%% fewer than the %s of %s; if that is right, "
                    "run once with PRGRAPH_MAX_SHRINK=1",
                    count_text(counts[c].now).text, counts[c].what, 100 * loss,
                    count_text(counts[c].before).text, earlier->date.text);
        return refuse(self, record, reason.text);
    }
    return PRG_OK;
}

prg_status judge_graph(night *self, const work_record *record)
{
    if (record->defect[0])
        return refuse(self, record, record->defect);
    if (record->edges == 0)
        return refuse(self, record, "its graph has no edges");
    work_record earlier;
    TRY(find_comparable_result(record, &earlier, &self->error));
    if (earlier.date.text[0])
        return check_shrinkage(self, record, &earlier);
    if (self->published.date.text[0])
        warn_of(self,
                "the graph of %s is not checked for shrinking, since the published one is of "
                "another wiki, source or PRGRAPH_CONVERT_OPTIONS",
                record->date.text);
    return PRG_OK;
}
