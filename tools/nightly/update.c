#include "nightly/update.h"

#include "nightly/converting.h"
#include "nightly/dumps.h"
#include "nightly/ranking.h"
#include "nightly/result.h"

#include <stdlib.h>
#include <string.h>

/* A directory with an empty file for each refused dump, named by its recipe. The newest dump is
 * judged anew each night, but the older ones must not be downloaded again for the same verdict. */
#define REFUSED "refused"

typedef struct {
    bool finished;
    prg_error refusal; /* the first; its status is PRG_OK until there is one */
} search;

static prg_status note_refusal(night *self, search *state, const char *mark)
{
    if (state->refusal.status == PRG_OK)
        state->refusal = self->error;
    else
        warn_of(self, "%s", self->error.message);
    self->child_status = 0;
    TRY(make_directory(REFUSED, &self->error));
    return write_small_file(self->job, mark, "", &self->error);
}

static prg_status try_complete_dump(night *self, search *state, wiki_dump *dump)
{
    work_record record;
    TRY(plan_record(&self->settings, dump, &record, &self->error));
    path_text mark = path_of(REFUSED "/%s-%s", dump->date.text, record.recipe.hex);
    bool is_published = strcmp(record.recipe.hex, self->published.recipe.hex) == 0;
    if (state->refusal.status != PRG_OK && !is_published && is_regular_file(mark.text)) {
        warn_of(self, "the dump of %s was refused before", dump->date.text);
        return PRG_OK;
    }
    prg_status status = prepare_graph(self, dump, &record);
    if (status == PRG_ERR_INPUT)
        return note_refusal(self, state, mark.text);
    if (status != PRG_OK || dump->lacks[0])
        return status;
    TRY(remove_tree(mark.text, &self->error));
    state->finished = true;
    return update_ranks(self, &record);
}

static prg_status try_date(night *self, search *state, dump_date date)
{
    wiki_dump dump;
    prg_status status = describe_dump(&self->mirror, &self->settings, date, &dump, &self->error);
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
    bool may_go_back = settings->date.text[0] || !same_series(&self->published, settings);
    const char *earliest = may_go_back ? "" : self->published.date.text;

    date_list list;
    prg_status status = list_dates(&self->mirror, settings, &list, &self->error);
    for (size_t d = 0; d < list.count && status == PRG_OK && !state->finished; d++)
        if (strcmp(list.dates[d].text, earliest) >= 0)
            status = try_date(self, state, list.dates[d]);
    free(list.dates);
    if (status != PRG_OK || state->finished || state->refusal.status != PRG_OK)
        return status;
    return fail(&self->error, PRG_ERR_IO, "%s has no complete dump%s",
                dumps_location(&self->mirror, settings).text,
                earliest[0]              ? path_of(" of %s or later", earliest).text
                : settings->date.text[0] ? path_of(" of %s", settings->date.text).text
                                         : "");
}

prg_status update(night *self)
{
    search state = {0};
    prg_status status = try_dates(self, &state);
    if (state.refusal.status == PRG_OK) {
        TRY(status);
        TRY(remove_tree(ATTEMPT, &self->error));
        return remove_tree(REFUSED, &self->error);
    }
    /* The refusal came first, and is what must be mended. */
    if (status != PRG_OK)
        warn_of(self, "%s", self->error.message);
    self->child_status = 0;
    self->error = state.refusal;
    return self->error.status;
}
