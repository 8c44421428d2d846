#include "nightly/age.h"

#include "nightly/result.h"

#include <stdlib.h>

static prg_status check_date(const job_settings *settings, dump_date date, prg_error *err)
{
    double days = difftime(time(NULL), time_of_date(date)) / SECONDS_IN_A_DAY;
    if (!date.text[0] || days <= settings->max_age_days)
        return PRG_OK;
    return fail(err, PRG_ERR_IO,
                "the published dump, of %s, is %.1f days old, and PRGRAPH_MAX_AGE_DAYS is %g",
                date.text, days, settings->max_age_days);
}

prg_status check_age(const job_settings *settings, prg_error *err)
{
    work_record published;
    TRY(read_published(settings->wiki_list, &published, err));
    return check_date(settings, published.date, err);
}

prg_status note_old_wikis(night *self, prg_error *err)
{
    const job_settings *settings = &self->settings;
    work_record *published = calloc(settings->wiki_count, sizeof *published);
    if (!published)
        return fail_for_memory(err);
    read_published_wikis(settings, published);
    for (size_t w = 0; w < settings->wiki_count; w++) {
        prg_error too_old;
        if (check_date(settings, published[w].date, &too_old) == PRG_OK)
            continue;
        if (self->wiki_errors[w].status == PRG_OK)
            self->wiki_errors[w] = too_old;
        else
            warn_of(self, "%s: %s", settings->wikis[w].text, too_old.message);
    }
    free(published);
    return PRG_OK;
}
