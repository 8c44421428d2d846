#include "input/wiki/origin.h"

#include "input/text/digits.h"
#include "job/progress.h"

#include <stdlib.h>

#define CLICKSTREAM_PREFIX "clickstream-"

/* Whether the bytes begin with a match of `pattern`, with no digit right after it. In the pattern,
 * 9 stands for any digit, and a hyphen for itself. */
static bool has_shape(const char *bytes, size_t length, const char *pattern)
{
    size_t at = 0;
    for (; pattern[at]; at++)
        if (at == length || (pattern[at] == '9' ? !prg_is_digit(bytes[at]) : bytes[at] != '-'))
            return false;
    return at == length || !prg_is_digit(bytes[at]);
}

prg_date prg_date_at(const char *b, size_t length)
{
    prg_date date = {""};
    if (has_shape(b, length, "99999999"))
        date = (prg_date){{b[0], b[1], b[2], b[3], '-', b[4], b[5], '-', b[6], b[7]}};
    else if (has_shape(b, length, "9999-99-99"))
        memcpy(date.text, b, 10);
    else if (has_shape(b, length, "9999-99"))
        memcpy(date.text, b, 7);
    return date;
}

static long day_number(prg_date date)
{
    return 365 * strtol(date.text, NULL, 10) + 365 * strtol(date.text + 5, NULL, 10) / 12 +
           strtol(date.text + 8, NULL, 10);
}

unsigned prg_days_apart(prg_date a, prg_date b)
{
    return (unsigned)labs(day_number(a) - day_number(b));
}

prg_origin prg_origin_of(const char *file_name, prg_name wiki)
{
    prg_origin origin = {.file_name = file_name};
    const char *name = prg_last_component(file_name);
    if (strncmp(name, CLICKSTREAM_PREFIX, strlen(CLICKSTREAM_PREFIX)) == 0)
        name += strlen(CLICKSTREAM_PREFIX);

    size_t word = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (name[word] == '-')
        origin.date = prg_date_at(name + word + 1, strlen(name + word + 1));
    if (!origin.date.text[0])
        origin.date = prg_date_at(name, strlen(name));
    /* Take the first word as the wiki only if it contains "wik", as the name of every Wikimedia
     * wiki does: "enwiki", "enwiktionary". */
    if (wiki.length == 0 && name[word] == '-' && memmem(name, word, "wik", 3))
        wiki = (prg_name){name, word};
    if (wiki.length > 0)
        memcpy(origin.wiki, wiki.bytes, prg_min(wiki.length, sizeof origin.wiki - 1));
    return origin;
}

prg_status prg_refuse_other_wiki(const prg_origin *known, const prg_origin *origin, prg_error *err)
{
    if (!known->wiki[0] || !origin->wiki[0] || strcmp(origin->wiki, known->wiki) == 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s is from %s, but %s is from %s; give the files of one wiki, or join the "
                    "wikis with --key wikidata",
                    known->file_name, known->wiki, origin->file_name, origin->wiki);
}

prg_status prg_origins_add(prg_job *job, prg_origins *origins, const prg_origin *origin,
                           prg_error *err)
{
    PRG_TRY(prg_refuse_other_wiki(&origins->with_wiki, origin, err));
    if (!origins->with_wiki.wiki[0])
        origins->with_wiki = *origin;

    const prg_origin *known = &origins->with_date;
    int order = strcmp(origin->date.text, known->date.text);
    if (order != 0 && origin->date.text[0] && known->date.text[0] && !origins->dates_differ) {
        origins->dates_differ = true;
        prg_warn(job, "%s is of %s, but %s is of %s; the graph will be a mix of dates",
                 known->file_name, known->date.text, origin->file_name, origin->date.text);
    }
    if (order > 0)
        origins->with_date = *origin;
    return PRG_OK;
}

prg_status prg_origins_record(const prg_origins *origins, prg_date content_date,
                              prg_consumer *consumer, prg_error *err)
{
    prg_date date = origins->with_date.date.text[0] ? origins->with_date.date : content_date;
    if (origins->with_wiki.wiki[0])
        PRG_TRY(consumer->set_property(consumer, "wiki", origins->with_wiki.wiki, err));
    return date.text[0] ? consumer->set_property(consumer, "date", date.text, err) : PRG_OK;
}

bool prg_is_common_private_name(const char *wiki)
{
    return strcmp(wiki, "mywiki") == 0;
}
