#include "input/wiki/namespace_census.h"

#include <inttypes.h>

#define FILE_NAMESPACE 6
/* MediaWiki leaves the numbers from here on to extensions, and to the owner of each wiki. */
#define FIRST_ADDED_NAMESPACE 100
/* A message names at most this many namespaces, the largest. */
#define MAX_NAMED 8

void prg_namespace_census_add(prg_namespace_census *census, int64_t number, uint64_t pages)
{
    if (number < 0 || number > INT32_MAX || number % 2 == 1)
        return;
    size_t at = 0;
    while (at < census->count && census->numbers[at] < number)
        at++;
    if (at == PRG_CENSUS_NAMESPACES)
        return;
    if (at == census->count || census->numbers[at] != number) {
        census->count = prg_min(census->count + 1, PRG_CENSUS_NAMESPACES);
        for (size_t i = census->count - 1; i > at; i--) {
            census->numbers[i] = census->numbers[i - 1];
            census->pages[i] = census->pages[i - 1];
        }
        census->numbers[at] = (int32_t)number;
        census->pages[at] = 0;
    }
    census->pages[at] += pages;
}

void prg_namespace_census_merge(prg_namespace_census *census, const prg_namespace_census *other)
{
    for (size_t i = 0; i < other->count; i++)
        prg_namespace_census_add(census, other->numbers[i], other->pages[i]);
}

static uint64_t pages_in(const prg_namespace_census *census, int32_t number)
{
    for (size_t i = 0; i < census->count; i++)
        if (census->numbers[i] == number)
            return census->pages[i];
    return 0;
}

static uint64_t all_pages(const prg_namespace_census *census)
{
    uint64_t pages = 0;
    for (size_t i = 0; i < census->count; i++)
        pages += census->pages[i];
    return pages;
}

/* Whether a namespace was added to the wiki, and not for the workings of a common extension. */
static bool may_hold_content(int32_t number)
{
    enum { DRAFT = 118, TIMED_TEXT = 710, MODULE = 828, BANNER = 866, TRANSLATIONS = 1198 };
    enum { GADGET = 2300, GADGET_DEFINITION = 2302, TOPIC = 2600 };
    static const int32_t workings[] = {DRAFT,  TIMED_TEXT,        MODULE, BANNER, TRANSLATIONS,
                                       GADGET, GADGET_DEFINITION, TOPIC};
    for (size_t i = 0; i < PRG_COUNT_OF(workings); i++)
        if (number == workings[i])
            return false;
    return number >= FIRST_ADDED_NAMESPACE;
}

/* The namespaces other than 0 that hold much of the content. Added namespaces do if together they
 * have a quarter as many pages as namespace 0, as on Wikisource; a Wikipedia's portals are far
 * fewer. Most wikis have many files, so those count only if they are most of the wiki, as on
 * Commons. */
static prg_namespace_census other_content(const prg_namespace_census *census)
{
    uint64_t articles = pages_in(census, 0);
    prg_namespace_census content = {0};
    for (size_t i = 0; i < census->count; i++)
        if (may_hold_content(census->numbers[i]))
            prg_namespace_census_add(&content, census->numbers[i], census->pages[i]);
    if (4 * all_pages(&content) < articles)
        content.count = 0;
    uint64_t files = pages_in(census, FILE_NAMESPACE);
    if (files > 4 * articles && 2 * files > all_pages(census))
        prg_namespace_census_add(&content, FILE_NAMESPACE, files);
    return content;
}

static prg_namespace_census largest_of(prg_namespace_census census)
{
    prg_namespace_census largest = {0};
    while (largest.count < prg_min(census.count, MAX_NAMED)) {
        size_t best = 0;
        for (size_t i = 1; i < census.count; i++)
            best = census.pages[i] > census.pages[best] ? i : best;
        prg_namespace_census_add(&largest, census.numbers[best], census.pages[best]);
        census.pages[best] = 0;
    }
    return largest;
}

/* Appends such as "namespace 104 (Page) has 9 pages, 106 has 2; to rank them, give --namespaces
 * 0,104,106". */
static void append_advice(prg_error *text, const prg_namespaces *namespaces,
                          const prg_namespace_census *census, bool keep_main)
{
    prg_namespace_census named = largest_of(*census);
    for (size_t i = 0; i < named.count; i++) {
        prg_name prefix = prg_namespace_prefix(namespaces, named.numbers[i]);
        const char *canonical = prg_canonical_prefix(named.numbers[i]);
        if (prefix.length == 0 && canonical)
            prefix = (prg_name){canonical, strlen(canonical)};
        prg_error_append(text, "%s%" PRId32, i == 0 ? "namespace " : ", ", named.numbers[i]);
        if (prefix.length > 0)
            prg_error_append(text, " (%s)", prg_quote(prefix.bytes, prefix.length - 1).text);
        prg_error_append(text, " has %" PRIu64, named.pages[i]);
        if (i == 0)
            prg_error_append(text, " page%s", named.pages[i] == 1 ? "" : "s");
    }
    prg_error_append(text, "; to rank them, give --namespaces %s", keep_main ? "0," : "");
    for (size_t i = 0; i < named.count; i++)
        prg_error_append(text, "%s%" PRId32, i == 0 ? "" : ",", named.numbers[i]);
}

/* Such a number may be mistyped. The census cannot tell for talk namespaces, or once it is full. */
static void tell_empty_namespaces(prg_job *job, const char *file_name,
                                  const prg_namespaces *namespaces,
                                  const prg_namespace_census *census)
{
    for (size_t i = 0; i < namespaces->chosen_count && census->count < PRG_CENSUS_NAMESPACES; i++) {
        int32_t number = namespaces->entries[i].number;
        if (number % 2 == 0 && pages_in(census, number) == 0)
            prg_notice(job, "%s: namespace %" PRId32 " has no page that is not a redirect",
                       file_name, number);
    }
}

void prg_tell_other_content(prg_job *job, const char *file_name, const prg_namespaces *namespaces,
                            const prg_namespace_census *census)
{
    tell_empty_namespaces(job, file_name, namespaces, census);
    prg_namespace_census content = other_content(census);
    if (!namespaces->by_default || content.count == 0)
        return;
    prg_error advice = {0};
    append_advice(&advice, namespaces, &content, true);
    prg_notice(job, "%s: much of this wiki's content lies in other namespaces than 0: %s",
               file_name, advice.message);
}

prg_status prg_fail_no_articles(const char *file_name, const prg_namespaces *namespaces,
                                const prg_namespace_census *census, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT, "%s: the dump has no article (a page of namespace",
                  file_name);
    for (size_t i = 0; i < namespaces->chosen_count; i++)
        prg_error_append(err, "%s%" PRId32, i == 0 ? " " : " or ", namespaces->entries[i].number);
    prg_error_append(err, " that is no redirect)");

    prg_namespace_census content = other_content(census);
    if (census->count > 0) {
        prg_error_append(err, ", but ");
        bool has_main = pages_in(census, 0) > 0;
        append_advice(err, namespaces, content.count > 0 && !has_main ? &content : census, false);
    }
    return PRG_ERR_INPUT;
}
