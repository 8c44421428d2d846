#include "input/wiki/xml/newest.h"

#include "base/memory.h"
#include "sort/sorter.h"

#include <inttypes.h>
#include <xxhash.h>

#define CONCURRENT_SORTS 3
#define AMPLE_BYTES_PER_LANE (24 * PRG_MIB)
#define RECORDS_PER_REPORT 65536
/* An element's place is its lane, above this many bits of its index in that lane's log. */
#define INDEX_BITS 48

/* An element, as the sorters hold it. Records are compared bytewise, and the times and ids have
 * gone through `descending`. So the newest sorts first, and of its copies one that has the text. */
typedef struct __attribute__((packed)) {
    int32_t namespace_number;
    uint64_t seconds;
    uint64_t revision_id;
    uint8_t text_state;
    uint64_t content_hash;
    uint64_t page_id;
    uint32_t file;
    uint64_t place;
} version;

/* A record by title is the name, a zero byte and the version. A record by id has these first: */
typedef struct __attribute__((packed)) {
    uint64_t page_id;
    uint64_t seconds;
    uint64_t revision_id;
} id_key;

#define MAX_RECORD_BYTES (sizeof(id_key) + PRG_MAX_TITLE_BYTES + 1 + sizeof(version))

typedef struct {
    prg_name name;
    version version;
} element;

typedef struct {
    prg_title name;
    version version;
} saved_element;

/* The elements that one rule has dropped from the chosen namespaces. */
typedef struct {
    uint64_t count;
    prg_snippet first_name;
} drop_tally;

/* The last id that a file was seen to have, and its title there. */
typedef struct {
    uint64_t page_id;
    uint64_t title_hash;
} sighting;

struct prg_newest {
    const prg_file_set *files;
    prg_budget *budget;
    unsigned lanes;
    uint64_t sort_bytes;
    prg_page_log *const *logs;
    const prg_namespaces *namespaces;

    prg_sorter *hashes; /* of each element's title, and of its id */
    uint64_t last_hash;
    bool has_repeats;

    prg_sorter *by_id;
    prg_sorter *by_title;
    prg_sorter *dropped; /* places */
    unsigned lane;       /* whose log is being sorted */
    uint64_t records_read;
    saved_element first; /* the newest element with the current id or title */
    uint64_t kept_hash;  /* the content of the last element that was kept under this title */
    sighting *sightings; /* one for each file */
    bool ids_are_reused;
    uint64_t elements_with_id;
    drop_tally renamed;
    drop_tally repeated;
};

/* Turns a number into bytes that sort in descending order, or back. */
static uint64_t descending(uint64_t number)
{
    return ~__builtin_bswap64(number);
}

static uint64_t hash_title(prg_name name, int32_t namespace_number)
{
    return XXH3_64bits(name.bytes, name.length) + (uint64_t)namespace_number;
}

static prg_status create_sorter(const prg_newest *newest, prg_sort_kind kind, unsigned lanes,
                                prg_sorter **out, prg_error *err)
{
    prg_sort_plan plan = {.kind = kind, .lanes = lanes, .memory_bytes = newest->sort_bytes};
    return prg_sorter_create(newest->files->job, newest->budget, &plan, out, err);
}

static void destroy_sorter(prg_sorter **sorter)
{
    prg_sorter_destroy(*sorter);
    *sorter = NULL;
}

static prg_status visit(prg_newest *newest, const prg_sorter *sorter, prg_items_fn *take,
                        prg_error *err)
{
    newest->first = (saved_element){0};
    return prg_sorter_each(sorter, 0, newest->sort_bytes, take, newest, err);
}

/* Finishes a sorter, visits its items, and destroys it. */
static prg_status drain(prg_newest *newest, prg_sorter **sorter, prg_items_fn *take, prg_error *err)
{
    PRG_TRY(prg_sorter_finish(*sorter, err));
    PRG_TRY(visit(newest, *sorter, take, err));
    destroy_sorter(sorter);
    return PRG_OK;
}

prg_status prg_newest_create(const prg_file_set *files, prg_budget *budget, unsigned lanes,
                             prg_newest **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_newest *newest = *out;
    *newest = (prg_newest){.files = files, .budget = budget, .lanes = lanes};
    newest->sort_bytes = prg_clamp(prg_budget_left(budget) / (CONCURRENT_SORTS + 1),
                                   prg_max(lanes * PRG_SORTER_LANE_BYTES, PRG_MERGE_LEAST_BYTES),
                                   lanes * AMPLE_BYTES_PER_LANE);
    return create_sorter(newest, PRG_SORT_KEYS, lanes, &newest->hashes, err);
}

void prg_newest_destroy(prg_newest *newest)
{
    if (!newest)
        return;
    prg_sorter_destroy(newest->hashes);
    prg_sorter_destroy(newest->by_id);
    prg_sorter_destroy(newest->by_title);
    prg_sorter_destroy(newest->dropped);
    prg_free(newest->sightings);
    prg_free(newest);
}

/* The quick check. Two hashes that are equal by chance only cost time. */

static bool may_be_renamed(const prg_newest *newest, const prg_page_facts *facts)
{
    return facts->id != 0 && newest->files->count > 1;
}

prg_status prg_newest_note(prg_newest *newest, unsigned lane, const prg_page_facts *facts,
                           const char *name, prg_error *err)
{
    const uint64_t hashes[] = {
        hash_title((prg_name){name, facts->name_length}, facts->namespace_number),
        facts->id * UINT64_C(0x9E3779B97F4A7C15)};
    return prg_sorter_add(newest->hashes, lane, hashes, 1 + may_be_renamed(newest, facts), err);
}

static prg_status find_repeats(void *context, const void *items, size_t count, prg_error *err)
{
    prg_newest *newest = context;
    const uint64_t *hashes = items;
    for (size_t i = 0; i < count; i++) {
        newest->has_repeats |= hashes[i] == newest->last_hash;
        newest->last_hash = hashes[i];
    }
    return prg_phase_advance(newest->files->job, 0, err);
}

/* Records. */

static prg_status sort_page(void *context, const prg_logged_page *page, prg_error *err)
{
    prg_newest *newest = context;
    const prg_page_facts *facts = &page->facts;
    version packed = {.namespace_number = facts->namespace_number,
                      .seconds = descending(facts->revision.seconds),
                      .revision_id = descending(facts->revision.id),
                      .text_state = facts->text_state,
                      .content_hash = facts->content_hash,
                      .page_id = descending(facts->id),
                      .file = facts->file,
                      .place = (uint64_t)newest->lane << INDEX_BITS | page->index};
    id_key key = {packed.page_id, packed.seconds, packed.revision_id};
    char record[MAX_RECORD_BYTES];
    char *name = mempcpy(record, &key, sizeof key);
    char *end = mempcpy(name, page->name.bytes, page->name.length);
    *end++ = '\0';
    end = mempcpy(end, &packed, sizeof packed);
    return may_be_renamed(newest, facts)
               ? prg_sorter_add_record(newest->by_id, 0, record, (size_t)(end - record), err)
               : prg_sorter_add_record(newest->by_title, 0, name, (size_t)(end - name), err);
}

/* Reads a record by title, or one by id less its key. */
static prg_status unpack(prg_newest *newest, const char *record, size_t bytes, element *out,
                         prg_error *err)
{
    out->name = (prg_name){record, bytes - 1 - sizeof(version)};
    memcpy(&out->version, record + bytes - sizeof(version), sizeof(version));
    if (++newest->records_read % RECORDS_PER_REPORT != 0)
        return PRG_OK;
    return prg_phase_advance(newest->files->job, 0, err);
}

static void start_group(prg_newest *newest, const element *next)
{
    memcpy(newest->first.name.bytes, next->name.bytes, next->name.length);
    newest->first.name.length = next->name.length;
    newest->first.version = next->version;
}

static bool has_title_of(const element *next, const saved_element *first)
{
    return next->version.namespace_number == first->version.namespace_number &&
           prg_compare_bytes(next->name.bytes, next->name.length, first->name.bytes,
                             first->name.length) == 0;
}

static prg_status drop(prg_newest *newest, const element *old, drop_tally *tally, prg_error *err)
{
    if (prg_namespaces_has(newest->namespaces, old->version.namespace_number) &&
        tally->count++ == 0)
        tally->first_name = prg_quote(old->name.bytes, old->name.length);
    uint64_t place = old->version.place;
    return prg_sorter_add(newest->dropped, 0, &place, 1, err);
}

/* Rule 1: renamed pages. */

/* Renaming a page adds a revision to it, which has a later time and a higher id. */
static bool may_precede_renaming(const version *old, const version *renamed)
{
    uint64_t seconds = descending(old->seconds);
    uint64_t id = descending(old->revision_id);
    return seconds != 0 && seconds < descending(renamed->seconds) && id != 0 &&
           id < descending(renamed->revision_id);
}

static prg_status check_id(void *context, const void *record, size_t bytes, prg_error *err)
{
    prg_newest *newest = context;
    const saved_element *first = &newest->first;
    element next;
    PRG_TRY(
        unpack(newest, (const char *)record + sizeof(id_key), bytes - sizeof(id_key), &next, err));
    if (first->name.length == 0 || next.version.page_id != first->version.page_id)
        start_group(newest, &next);

    /* One export gives all revisions of a page under the same title. */
    sighting now = {descending(next.version.page_id),
                    hash_title(next.name, next.version.namespace_number)};
    sighting *before = &newest->sightings[next.version.file];
    bool is_reused =
        (before->page_id == now.page_id && before->title_hash != now.title_hash) ||
        (!has_title_of(&next, first) && !may_precede_renaming(&next.version, &first->version));
    *before = now;
    if (is_reused && !newest->ids_are_reused)
        prg_notice(newest->files->job,
                   "%s: the page id %" PRIu64 " of %s is also another page's, so pages are told "
                   "apart by their titles alone",
                   prg_source_name(newest->files->sources[next.version.file]), now.page_id,
                   prg_quote(next.name.bytes, next.name.length).text);
    newest->ids_are_reused |= is_reused;
    newest->elements_with_id++;
    return PRG_OK;
}

static prg_status drop_old_titles(void *context, const void *record, size_t bytes, prg_error *err)
{
    prg_newest *newest = context;
    const char *by_title = (const char *)record + sizeof(id_key);
    element next;
    PRG_TRY(unpack(newest, by_title, bytes - sizeof(id_key), &next, err));
    if (newest->first.name.length == 0 || next.version.page_id != newest->first.version.page_id)
        start_group(newest, &next);
    if (!newest->ids_are_reused && !has_title_of(&next, &newest->first))
        return drop(newest, &next, &newest->renamed, err);
    return prg_sorter_add_record(newest->by_title, 0, by_title, bytes - sizeof(id_key), err);
}

/* Rule 2: elements with one title. */

static prg_status drop_old_revisions(void *context, const void *record, size_t bytes,
                                     prg_error *err)
{
    prg_newest *newest = context;
    const version *best = &newest->first.version;
    element next;
    PRG_TRY(unpack(newest, record, bytes, &next, err));
    if (!has_title_of(&next, &newest->first))
        start_group(newest, &next);
    else if (next.version.seconds != best->seconds ||
             next.version.revision_id != best->revision_id ||
             next.version.text_state != best->text_state ||
             next.version.content_hash == newest->kept_hash)
        return drop(newest, &next, &newest->repeated, err);
    newest->kept_hash = next.version.content_hash;
    return PRG_OK;
}

static prg_status supersede(void *context, const void *items, size_t count, prg_error *err)
{
    const prg_newest *newest = context;
    const uint64_t *places = items;
    for (size_t i = 0; i < count; i++)
        PRG_TRY(prg_page_log_supersede(newest->logs[places[i] >> INDEX_BITS],
                                       places[i] & ((UINT64_C(1) << INDEX_BITS) - 1), err));
    return prg_phase_advance(newest->files->job, 0, err);
}

static prg_status apply_rules(prg_newest *newest, prg_error *err)
{
    PRG_TRY_ALLOC(newest->sightings, newest->budget, newest->files->count * sizeof(sighting), err);
    PRG_TRY(create_sorter(newest, PRG_SORT_RECORDS, 1, &newest->by_id, err));
    PRG_TRY(create_sorter(newest, PRG_SORT_RECORDS, 1, &newest->by_title, err));
    PRG_TRY(create_sorter(newest, PRG_SORT_KEYS, 1, &newest->dropped, err));
    for (newest->lane = 0; newest->lane < newest->lanes; newest->lane++)
        PRG_TRY(prg_page_log_each_page(newest->logs[newest->lane], sort_page, newest, err));

    PRG_TRY(prg_sorter_finish(newest->by_id, err));
    PRG_TRY(visit(newest, newest->by_id, check_id, err));
    PRG_TRY(visit(newest, newest->by_id, drop_old_titles, err));
    destroy_sorter(&newest->by_id);
    PRG_TRY(drain(newest, &newest->by_title, drop_old_revisions, err));
    return drain(newest, &newest->dropped, supersede, err);
}

prg_status prg_newest_choose(prg_newest *newest, prg_page_log *const *logs,
                             const prg_namespaces *namespaces, prg_consumer *consumer,
                             prg_error *err)
{
    newest->logs = logs;
    newest->namespaces = namespaces;
    PRG_TRY(drain(newest, &newest->hashes, find_repeats, err));
    if (newest->has_repeats)
        PRG_TRY(apply_rules(newest, err));

    prg_job *job = newest->files->job;
    if (newest->renamed.count > 0) {
        consumer->add_count(consumer, "renamed_pages", newest->renamed.count);
        /* So many are more likely from files that were made apart, and only share their ids. */
        bool is_doubtful = newest->renamed.count > newest->elements_with_id / 10 + 1;
        (is_doubtful ? prg_warn : prg_notice)(
            job,
            "left out %" PRIu64 " of the <page> elements, such as %s, whose page id has "
            "another title in a newer export",
            newest->renamed.count, newest->renamed.first_name.text);
    }
    if (newest->repeated.count > 0) {
        consumer->add_count(consumer, "repeated_titles", newest->repeated.count);
        prg_notice(job,
                   "left out %" PRIu64 " of the <page> elements, such as %s, whose title comes "
                   "again with the same or a newer revision",
                   newest->repeated.count, newest->repeated.first_name.text);
    }
    return PRG_OK;
}
