#include "nightly/gate.h"

#include "nightly/result.h"

/* Several closed Wikipedias have a handful of pages, and perhaps no link between them. A list of
 * all wikis could never be published if those were refused. */
#define FEWEST_PAGES_TO_EXPECT_LINKS 10

static prg_status refuse(night *self, graph_slot slot, const work_record *record,
                         const char *reason)
{
    if (slot.step == STEP_JOIN)
        return fail(&self->error, PRG_ERR_INPUT, "the join is refused: %s", reason);
    return fail(&self->error, PRG_ERR_INPUT, "the dump of %s is refused: %s", record->date.text,
                reason);
}

static double share_lost(uint64_t count, uint64_t earlier_count)
{
    return count < earlier_count ? (double)(earlier_count - count) / (double)earlier_count : 0;
}

static prg_status check_shrinkage(night *self, graph_slot slot, const work_record *record,
                                  const work_record *earlier)
{
    const struct {
        const char *what;
        uint64_t now;
        uint64_t before;
    } counts[] = {{"nodes", record->nodes, earlier->nodes},
                  {"edges", record->edges, earlier->edges},
                  {"Wikidata ids", record->ids, self->uses_ids ? earlier->ids : 0}};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        double loss = share_lost(counts[c].now, counts[c].before);
        if (loss <= self->settings.max_shrink)
            continue;
        path_text reason =
            path_of("its graph has %s %s, %.1f%% fewer than the %s of %s; if that is right, "
                    "run once with PRGRAPH_MAX_SHRINK=1",
                    count_text(counts[c].now).text, counts[c].what, 100 * loss,
                    count_text(counts[c].before).text, earlier->date.text);
        return refuse(self, slot, record, reason.text);
    }
    if (record->ids == 0 && earlier->ids > 0)
        warn_of(self, "the graph of %s has no Wikidata ids, unlike that of %s", record->date.text,
                earlier->date.text);
    return PRG_OK;
}

/* NULL if nothing is. */
static const char *what_is_wrong(const night *self, graph_slot slot, const work_record *record)
{
    if (record->defect[0])
        return record->defect;
    if (is_member(slot) && record->nodes < FEWEST_PAGES_TO_EXPECT_LINKS)
        return NULL;
    if (record->edges == 0)
        return "its graph has no edges";
    if (is_member(slot) && self->uses_ids && record->ids == 0)
        return "none of its pages has a Wikidata id";
    return NULL;
}

prg_status judge_graph(night *self, graph_slot slot, const work_record *record)
{
    const char *fault = what_is_wrong(self, slot, record);
    if (fault)
        return refuse(self, slot, record, fault);

    /* A member's last graph may be newer than the result, if another wiki has held that up. */
    work_record kept = {0};
    if (is_member(slot) && read_record(slot_path(slot, RECORD_NAME).text, &kept) &&
        are_comparable(record, &kept))
        return check_shrinkage(self, slot, record, &kept);
    work_record earlier;
    TRY(find_comparable_result(slot, record, &earlier, &self->error));
    if (earlier.date.text[0])
        return check_shrinkage(self, slot, record, &earlier);

    bool is_first = !(is_member(slot) ? kept : self->published).date.text[0];
    if (!is_first && slot.step != STEP_JOIN)
        warn_of(self,
                "the graph of %s is not checked for shrinking, since the published one is of "
                "another wiki, source or PRGRAPH_CONVERT_OPTIONS",
                record->date.text);
    return PRG_OK;
}
