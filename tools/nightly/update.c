#include "nightly/update.h"

#include "common/program.h"
#include "nightly/dumps.h"
#include "nightly/ranking.h"
#include "nightly/wiki_graph.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    graph_slot slot;
    work_record last; /* of the wiki's last good graph; zeroed if there was none */
    bool finished;
    prg_error refusal; /* the first; its status is PRG_OK until there is one */
} search;

static bool has_convert_words(const job_settings *settings, conversion_step step)
{
    convert_word word;
    return next_convert_word(&(word_cursor){.settings = settings, .step = step}, &word);
}

static void note_refusal(night *self, search *state, const work_record *record)
{
    /* Options that have never given a result may be what is wrong, and would fail on every dump. */
    if (self->child_status == EXIT_BAD_INPUT &&
        has_convert_words(&self->settings, state->slot.step) &&
        !are_comparable(record, &state->last)) {
        warn_of(self, "older dumps are not tried, since PRGRAPH_CONVERT_OPTIONS may be at fault");
        state->finished = true;
    }
    if (state->refusal.status == PRG_OK)
        state->refusal = self->error;
    else
        warn_of(self, "%s", self->error.message);
    self->child_status = EXIT_DONE;
}

static prg_status try_complete_dump(night *self, search *state, wiki_dump *dump)
{
    if (dump->doubt)
        warn_of(self, "the dump of %s may not be complete: %s", dump->date.text, dump->doubt);
    if (difftime(time_of_date(dump->date), time(NULL)) > SECONDS_IN_A_DAY)
        warn_of(self, "the dump of %s is dated in the future, and hides all others until then",
                dump->date.text);
    work_record record;
    prg_status status = prepare_graph(self, state->slot, dump, &record);
    if (status == PRG_ERR_INPUT) {
        note_refusal(self, state, &record);
        return PRG_OK;
    }
    if (status != PRG_OK || dump->lacks[0])
        return status;
    state->finished = true;
    return is_member(state->slot) ? PRG_OK : update_ranks(self, state->slot, &record, NO_MEMBERS);
}

static prg_status try_date(night *self, search *state, dump_date date)
{
    wiki_dump dump = {.wiki = state->slot.wiki,
                      .date = date,
                      .needs_ids = self->uses_ids || is_member(state->slot)};
    prg_status status = describe_dump(&self->mirror, &self->settings, &dump, &self->error);
    if (status == PRG_OK && !dump.lacks[0])
        status = try_complete_dump(self, state, &dump);
    if (status == PRG_OK && dump.lacks[0])
        warn_of(self, "the dump of %s is not complete: %s", date.text, dump.lacks);
    free_dump(&dump);
    return status;
}

static prg_status try_dates(night *self, search *state)
{
    const job_settings *settings = &self->settings;
    bool may_go_back =
        settings->date.text[0] || strcmp(state->last.source, source_name(settings->source)) != 0;
    const char *earliest = may_go_back ? "" : state->last.date.text;

    date_list list;
    prg_status status = list_dates(&self->mirror, settings, state->slot.wiki, &list, &self->error);
    for (size_t d = 0; d < list.count && status == PRG_OK && !state->finished; d++)
        if (strcmp(list.dates[d].text, earliest) >= 0)
            status = try_date(self, state, list.dates[d]);
    free(list.dates);
    if (status != PRG_OK || state->finished || state->refusal.status != PRG_OK)
        return status;
    return fail(&self->error, PRG_ERR_IO, "%s has no complete dump%s",
                dumps_location(&self->mirror, settings, state->slot.wiki).text,
                earliest[0]              ? path_of(" of %s or later", earliest).text
                : settings->date.text[0] ? path_of(" of %s", settings->date.text).text
                                         : "");
}

prg_status update(night *self, graph_slot slot, const work_record *published)
{
    TRY(open_slot(self->job, slot, &self->error));
    search state = {.slot = slot, .last = *published};
    /* A member's graph may be newer than the result, if another wiki has held that up. */
    work_record kept;
    if (is_member(slot) && read_record(slot_path(slot, RECORD_NAME).text, &kept) &&
        strcmp(kept.date.text, published->date.text) >= 0)
        state.last = kept;

    prg_status status = try_dates(self, &state);
    if (state.refusal.status == PRG_OK) {
        TRY(status);
        TRY(remove_tree(slot_path(slot, ATTEMPT).text, &self->error));
        return forget_refusals(slot, &self->error);
    }
    /* The refusal came first, and is what must be mended. */
    if (status != PRG_OK)
        warn_of(self, "%s", self->error.message);
    self->error = state.refusal;
    return self->error.status;
}
