/* origin.h: which wiki a file is from, and of what date. An unknown wiki or date is an empty
 * string. */
#ifndef PRG_INPUT_WIKI_ORIGIN_H
#define PRG_INPUT_WIKI_ORIGIN_H

#include "input/consumer.h"

#include <prgraph/job.h>

/* "2024-05-01", or a month alone: "2024-05". */
typedef struct {
    char text[11];
} prg_date;

/* The date that the bytes begin with, written "2024-05-01", "20240501" or "2024-05"; empty if there
 * is none. */
prg_date prg_date_at(const char *bytes, size_t length);
/* The number of days between two dates, to within a few. Neither may be a month alone. */
unsigned prg_days_apart(prg_date a, prg_date b);

typedef struct {
    const char *file_name;
    char wiki[64]; /* "enwiki" */
    prg_date date;
} prg_origin;

/* Takes the wiki and the date from a Wikimedia file name, such as "enwiki-20240501-page.sql.gz" or
 * "clickstream-enwiki-2024-05.tsv.gz". `wiki` is the wiki that the file's content names; unless it
 * is empty, it overrides the one in the file name. */
prg_origin prg_origin_of(const char *file_name, prg_name wiki);

/* Whether this is "mywiki", which is both the Burmese Wikipedia and the name that people most often
 * give their own. So it alone does not show that a dump is Wikimedia's. */
bool prg_is_common_private_name(const char *wiki);

/* Fails if both wikis are known, and differ. */
prg_status prg_refuse_other_wiki(const prg_origin *known, const prg_origin *origin, prg_error *err);

/* The wiki and the date of the files seen so far. A zeroed one is empty. */
typedef struct {
    prg_origin with_wiki; /* the first file whose wiki is known */
    prg_origin with_date; /* the file with the latest date */
    bool dates_differ;
} prg_origins;

/* Adds a file's origin to *origins. Fails if it is from another wiki than the earlier files, and
 * gives a notice the first time that dates differ. */
prg_status prg_origins_add(prg_job *job, prg_origins *origins, const prg_origin *origin,
                           prg_error *err);
/* Sets the graph's properties "wiki" and "date". `content_date` is used if no file name had a
 * date. */
prg_status prg_origins_record(const prg_origins *origins, prg_date content_date,
                              prg_consumer *consumer, prg_error *err);

#endif
