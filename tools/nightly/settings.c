#include "nightly/settings.h"

#include "common/console.h"
#include "common/values.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_MIRROR "https://dumps.wikimedia.org"
#define DEFAULT_MAX_SHRINK 0.2
#define DEFAULT_RETRY_SECONDS 900

static const char usage[] =
    "usage: " NIGHTLY_NAME " WIKI[,WIKI...] DIRECTORY [PRGRAPH_RUN_OPTION...]\n"
    "\n"
    "Downloads the newest complete dump of WIKI (such as enwiki), converts it if it\n"
    "has changed, and ranks it, starting from the last result. Only a whole and\n"
    "plausible result becomes DIRECTORY/current. DIRECTORY/status.json and\n"
    "DIRECTORY/metrics.prom tell a monitor how the run ended.\n"
    "\n"
    "Several wikis are joined by their Wikidata ids, and ranked as one. If one of\n"
    "them fails, its last graph stands in, and the exit status is 1.\n"
    "\n"
    "  PRGRAPH_MIRROR           a URL or a path (default " DEFAULT_MIRROR ")\n"
    "  PRGRAPH_CONTACT          your address or URL, for the User-Agent\n"
    "  PRGRAPH_SOURCE           sql (default), or xml for the Content File Exports\n"
    "  PRGRAPH_DATE             take this dump, such as 20240501, and not the newest\n"
    "  PRGRAPH_MEMORY           --memory for both programs\n"
    "  PRGRAPH_THREADS          --threads for both programs\n"
    "  PRGRAPH_CONVERT_OPTIONS  further options of prgraph-convert\n"
    "  PRGRAPH_MAX_SHRINK       refuse a graph that lost more than this share of its\n"
    "                           nodes or edges (default 0.2; 1 accepts any)\n"
    "  PRGRAPH_MAX_AGE_DAYS     fail if the published dump is older (default: never)\n"
    "  PRGRAPH_RETRY_SECONDS    how long to keep trying a request that makes no\n"
    "                           progress (default 900)\n";

void print_usage(FILE *out)
{
    (void)fputs(usage, out);
}

const char *source_name(size_t source)
{
    static const char *const names[] = {[SOURCE_SQL] = "sql", [SOURCE_XML] = "xml", NULL};
    return names[source];
}

bool read_operands(char *const *argv, job_settings *settings)
{
    if (!argv[0] || !argv[1] || !argv[2] || !argv[2][0])
        return false;
    *settings = (job_settings){.wiki_list = argv[1], .directory = argv[2], .run_words = argv + 3};
    for (const char *name = settings->wiki_list;; name++) {
        size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
        if (length == 0 || length > MAX_WIKI_BYTES)
            return false;
        name += length;
        if (*name != ',')
            return *name == '\0';
    }
}

static int by_name(const void *wiki, const void *other)
{
    return strcmp(wiki, other);
}

prg_status read_wikis(job_settings *settings, prg_error *err)
{
    const char *name = settings->wiki_list;
    size_t count = 1;
    for (const char *c = name; *c; c++)
        count += *c == ',';
    wiki_name *wikis = settings->wikis = calloc(count, sizeof *wikis);
    if (!wikis)
        return fail_for_memory(err);
    for (size_t w = 0; w < count; w++) {
        size_t length = strcspn(name, ",");
        memcpy(wikis[w].text, name, length);
        name += length + 1;
    }
    qsort(wikis, count, sizeof *wikis, by_name);
    for (size_t w = 1; w < count; w++)
        if (by_name(&wikis[w - 1], &wikis[w]) == 0)
            return fail(err, PRG_ERR_USAGE, "%s is in the list of wikis twice", wikis[w].text);
    settings->wiki_count = count;
    return PRG_OK;
}

bool has_several_wikis(const job_settings *settings)
{
    return settings->wiki_count > 1;
}

bool has_wiki(const job_settings *settings, const char *wiki)
{
    return bsearch(wiki, settings->wikis, settings->wiki_count, sizeof *settings->wikis, by_name);
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

static prg_status refuse(const char *name, const char *wanted, prg_error *err)
{
    return fail(err, PRG_ERR_USAGE, "%s takes %s, not \"%s\"", name, wanted, variable(name));
}

/* Reads the variable, if it is set, as the value of the option. */
static prg_status read_as(option_spec option, const char *wanted, prg_error *err)
{
    const char *value = variable(option.name);
    if (value && option.read(&option, value, err) != PRG_OK)
        return refuse(option.name, wanted, err);
    return PRG_OK;
}

static prg_status read_limit(const char *name, double *limit, double highest, const char *wanted,
                             prg_error *err)
{
    TRY(read_as((option_spec){name, .read = read_seconds, .target = limit}, wanted, err));
    return *limit > highest ? refuse(name, wanted, err) : PRG_OK;
}

static prg_status read_date(const char *name, dump_date *date, prg_error *err)
{
    const char *value = variable(name);
    if (!value)
        return PRG_OK;
    *date = date_at(value, "99999999");
    return strcmp(value, date->text) == 0 ? PRG_OK : refuse(name, "a date such as 20240501", err);
}

/* It goes into a header, which a line end would break. */
static prg_status read_contact(const char *name, const char **contact, prg_error *err)
{
    *contact = variable(name);
    for (const char *c = *contact; c && *c; c++)
        if (iscntrl((unsigned char)*c))
            return refuse(name, "an address or a URL on one line", err);
    return PRG_OK;
}

prg_status read_variables(job_settings *settings, prg_error *err)
{
    const char *mirror = variable("PRGRAPH_MIRROR");
    settings->mirror = mirror ? mirror : DEFAULT_MIRROR;
    settings->memory = variable("PRGRAPH_MEMORY");
    settings->threads = variable("PRGRAPH_THREADS");
    settings->max_shrink = DEFAULT_MAX_SHRINK;
    settings->max_age_days = INFINITY;
    settings->retry_seconds = DEFAULT_RETRY_SECONDS;

    TRY(read_contact("PRGRAPH_CONTACT", &settings->contact, err));
    TRY(read_date("PRGRAPH_DATE", &settings->date, err));
    TRY(read_as((option_spec){"PRGRAPH_SOURCE", .read = read_choice, .target = &settings->source,
                              .choice = source_name},
                "sql or xml", err));
    if (settings->source == SOURCE_XML && has_several_wikis(settings))
        return fail(err, PRG_ERR_USAGE,
                    "PRGRAPH_SOURCE=xml takes one wiki only: several are joined by their Wikidata "
                    "ids, which XML lacks");
    TRY(read_limit("PRGRAPH_MAX_SHRINK", &settings->max_shrink, 1, "a number from 0 to 1", err));
    TRY(read_limit("PRGRAPH_MAX_AGE_DAYS", &settings->max_age_days, INFINITY, "a number of days",
                   err));
    return read_limit("PRGRAPH_RETRY_SECONDS", &settings->retry_seconds, INFINITY,
                      "a number of seconds", err);
}

prg_status read_convert_words(job_settings *settings, prg_error *err)
{
    const char *name = "PRGRAPH_CONVERT_OPTIONS";
    const char *value = variable(name);
    if (value && wordexp(value, &settings->convert_words, WRDE_NOCMD | WRDE_UNDEF) != 0)
        return refuse(name, "options that are quoted as for a shell", err);
    return PRG_OK;
}

void free_settings(job_settings *settings)
{
    free(settings->wikis);
    wordfree(&settings->convert_words);
}
