#include "input/wiki/join/resolver.h"

#include "base/io/tape.h"
#include "input/wiki/join/items.h"
#include "input/wiki/join/link_tally.h"
#include "input/wiki/join/redirects.h"
#include "input/wiki/namespace_census.h"
#include "store/fields/fields.h"

#include <inttypes.h>

/* The most sorters and merges that are at work at once, including the consumer's sort of the
 * edges. */
#define CONCURRENT_SORTS 4
/* The most id tables and title tables that exist at once. */
#define TABLES 4
#define AMPLE_WORK_BYTES_PER_LANE (24 * PRG_MIB)
#define EDGE_BATCH 1024
/* An integer field holds 15 digits. */
#define MAX_PAGE_ID UINT64_C(999999999999999)

/* A page's record in the sorter is its title and then this tail: a zero byte, 1 for a redirect or
 * else 0, the wiki's id for it with the high byte first, and the reader's. So of two pages with one
 * title, an article sorts first, and then the older. */
#define PAGE_TAIL_BYTES (2 + 2 * sizeof(uint64_t))

typedef struct {
    _Alignas(PRG_LINE_BYTES) size_t edge_count;
    uint32_t edge_ends[2 * EDGE_BATCH];
    prg_link_tally tally;
    prg_namespace_census census;
} link_lane;

struct prg_resolver {
    prg_job *job;
    prg_budget budget;
    prg_consumer *consumer;
    prg_resolver_plan plan;
    prg_join_context join;
    uint64_t reserved_bytes; /* memory to keep free when a table is loaded into memory */

    prg_sorter *titled_pages; /* sorts the pages of the chosen namespaces by title */
    prg_sorter *items;        /* see items.h; NULL if the graph gets no Wikidata ids */
    prg_title_table *titles;  /* what each title refers to */
    prg_id_table *pages;      /* what each page id refers to */
    prg_id_table *steps;      /* what each redirect points at, by the redirect's index */
    prg_id_table *targets;    /* what each id of the linktarget table refers to; NULL if unused */
    size_t page_id_field;
    size_t wikidata_field;

    uint32_t articles;
    uint32_t redirects;
    link_lane lanes[];
};

static uint64_t fixed_bytes(const prg_job *job)
{
    return 2 * PRG_TAPE_BYTES + job->threads * (TABLES * PRG_JOIN_LANE_BYTES + sizeof(link_lane));
}

static uint64_t least_work_bytes(const prg_job *job)
{
    return prg_max(job->threads * PRG_SORTER_LANE_BYTES, 2 * PRG_MERGE_LEAST_BYTES);
}

uint64_t prg_resolver_least_bytes(const prg_job *job)
{
    return fixed_bytes(job) + CONCURRENT_SORTS * least_work_bytes(job);
}

/* Gives the sorters and merges a third of the memory, within bounds, and the allowance a quarter of
 * the rest. The allowance is small because loading the lookup tables into memory matters more than
 * keeping sorted runs off the disk. */
static void divide_memory(prg_resolver *resolver)
{
    prg_job *job = resolver->job;
    uint64_t bytes = prg_excess(resolver->plan.memory_bytes, fixed_bytes(job));
    uint64_t work_bytes = prg_clamp(bytes / 3 / CONCURRENT_SORTS, least_work_bytes(job),
                                    job->threads * AMPLE_WORK_BYTES_PER_LANE);
    resolver->join = (prg_join_context){job, &resolver->budget, work_bytes};
    resolver->reserved_bytes = fixed_bytes(job) + CONCURRENT_SORTS * work_bytes;
    prg_set_allowance(job, &resolver->budget, prg_excess(bytes, CONCURRENT_SORTS * work_bytes) / 4);
}

static uint64_t spare_bytes(const prg_resolver *resolver)
{
    if (resolver->job->tuning.spill_all)
        return 0;
    return prg_excess(prg_budget_left(&resolver->budget), resolver->reserved_bytes);
}

prg_status prg_resolver_create(prg_job *job, prg_budget *budget, prg_consumer *consumer,
                               const prg_resolver_plan *plan, prg_resolver **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out + job->threads * sizeof(link_lane), err);
    prg_resolver *resolver = *out;
    *resolver =
        (prg_resolver){job, prg_budget_share(budget, plan->memory_bytes), consumer, .plan = *plan};
    divide_memory(resolver);

    PRG_TRY(
        prg_join_sorter_create(&resolver->join, PRG_SORT_RECORDS, &resolver->titled_pages, err));
    PRG_TRY(prg_title_table_create(&resolver->join, &resolver->titles, err));
    return prg_id_table_create(&resolver->join, &resolver->pages, err);
}

void prg_resolver_destroy(prg_resolver *resolver)
{
    if (!resolver)
        return;
    prg_sorter_destroy(resolver->titled_pages);
    prg_sorter_destroy(resolver->items);
    prg_title_table_destroy(resolver->titles);
    prg_id_table_destroy(resolver->pages);
    prg_id_table_destroy(resolver->steps);
    prg_id_table_destroy(resolver->targets);
    prg_budget_close(&resolver->budget);
    prg_free(resolver);
}

prg_budget *prg_resolver_budget(prg_resolver *resolver)
{
    return &resolver->budget;
}

void prg_resolver_name_file(prg_resolver *resolver, const char *file_name)
{
    resolver->plan.file_name = file_name;
}

/* Pages. */

prg_status prg_resolver_add_page(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, bool is_redirect, prg_error *err)
{
    return prg_resolver_add_numbered_page(resolver, lane, page, page, title, is_redirect, err);
}

void prg_resolver_count_page(prg_resolver *resolver, unsigned lane, int64_t namespace_number)
{
    prg_namespace_census_add(&resolver->lanes[lane].census, namespace_number, 1);
}

prg_status prg_resolver_add_numbered_page(prg_resolver *resolver, unsigned lane, uint64_t page,
                                          uint64_t page_id, const prg_name *title, bool is_redirect,
                                          prg_error *err)
{
    if (!title)
        return prg_id_table_put(resolver->pages, lane, page, PRG_OTHER_NAMESPACE, err);
    uint8_t record[PRG_MAX_TITLE_BYTES + PAGE_TAIL_BYTES];
    memcpy(record, title->bytes, title->length);
    record[title->length] = 0;
    record[title->length + 1] = is_redirect;
    prg_store64(record + title->length + 2, __builtin_bswap64(page_id));
    prg_store64(record + title->length + 10, page);
    return prg_sorter_add_record(resolver->titled_pages, lane, record,
                                 title->length + PAGE_TAIL_BYTES, err);
}

prg_status prg_resolver_begin_items(prg_resolver *resolver, prg_error *err)
{
    return resolver->items
               ? PRG_OK
               : prg_join_sorter_create(&resolver->join, PRG_SORT_PAIRS, &resolver->items, err);
}

prg_status prg_resolver_add_item(prg_resolver *resolver, unsigned lane, uint64_t page_id,
                                 uint64_t item, prg_error *err)
{
    return prg_items_add_item(resolver->items, lane, page_id, item, err);
}

static prg_status declare_fields(prg_resolver *resolver, prg_error *err)
{
    prg_consumer *consumer = resolver->consumer;
    PRG_TRY(consumer->declare_titles(consumer, resolver->plan.url_pattern, err));
    PRG_TRY(consumer->declare_field(consumer,
                                    (prg_node_field){PRG_PAGE_ID_FIELD, PRG_FIELD_INTEGER},
                                    &resolver->page_id_field, err));
    if (!resolver->items)
        return PRG_OK;
    return consumer->declare_field(consumer, (prg_node_field){PRG_WIKIDATA_FIELD, PRG_FIELD_TEXT},
                                   &resolver->wikidata_field, err);
}

static prg_status number_title(prg_resolver *resolver, prg_name title, bool is_redirect,
                               prg_referent *referent, prg_error *err)
{
    if (resolver->articles + resolver->redirects == PRG_REFERENT_NUMBERS)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: more than %" PRIu32 " articles and redirects, which is the limit",
                        resolver->plan.file_name, PRG_REFERENT_NUMBERS);
    if (is_redirect) {
        *referent = PRG_REDIRECT + resolver->redirects++;
    } else {
        *referent = PRG_ARTICLE + resolver->articles++;
        PRG_TRY(resolver->consumer->append_node(resolver->consumer, title, err));
    }
    return prg_title_table_append(resolver->titles, title, *referent, err);
}

typedef struct {
    prg_resolver *resolver;
    bool told_of_repeats;
    bool told_of_long_ids;
    prg_referent referent; /* what last_title refers to */
    size_t last_length;
    char last_title[PRG_MAX_TITLE_BYTES];
} page_numbering;

static prg_status identify_article(page_numbering *self, prg_name title, uint64_t page_id,
                                   prg_error *err)
{
    prg_resolver *resolver = self->resolver;
    uint32_t node = prg_referent_number(self->referent);
    if (page_id == PRG_NO_PAGE_ID)
        return PRG_OK;
    if (resolver->items)
        PRG_TRY(prg_items_add_article(resolver->items, 0, page_id, node, err));
    if (page_id <= MAX_PAGE_ID)
        return prg_add_number_value(resolver->consumer, node, resolver->page_id_field, "", page_id,
                                    err);
    if (!self->told_of_long_ids)
        prg_notice(resolver->job,
                   "%s: the id of %s has more than 15 digits; such pages get no page_id",
                   resolver->plan.file_name, prg_quote(title.bytes, title.length).text);
    self->told_of_long_ids = true;
    return PRG_OK;
}

/* Takes the next page in title order, numbers its title, and enters its id in resolver->pages.
 * Pages with one title are merged: a page that is renamed while the dump is made can leave a title
 * in the dump twice. The node gets the ids of the first. */
static prg_status number_page(void *context, const void *record, size_t bytes, prg_error *err)
{
    page_numbering *self = context;
    prg_resolver *resolver = self->resolver;
    prg_name title = {record, bytes - PAGE_TAIL_BYTES};
    const char *tail = title.bytes + title.length;
    if (prg_compare_bytes(title.bytes, title.length, self->last_title, self->last_length) != 0) {
        PRG_TRY(number_title(resolver, title, tail[1], &self->referent, err));
        if (!tail[1])
            PRG_TRY(identify_article(self, title, __builtin_bswap64(prg_load64(tail + 2)), err));
        memcpy(self->last_title, title.bytes, title.length);
        self->last_length = title.length;
    } else {
        if (!self->told_of_repeats)
            prg_warn(resolver->job,
                     "%s: more than one page has the title %s; such pages are merged",
                     resolver->plan.file_name, prg_quote(title.bytes, title.length).text);
        self->told_of_repeats = true;
        resolver->consumer->add_count(resolver->consumer, "repeated_titles", 1);
    }
    return prg_id_table_put(resolver->pages, 0, prg_load64(tail + 10), self->referent, err);
}

/* Redirects. The target's title is looked up in resolver->titles, and then the redirect's page id
 * in resolver->pages, to find its index. Links go through the same two lookups. */

static prg_status ask_for_source(void *context, unsigned lane, uint64_t page, prg_referent target,
                                 prg_error *err)
{
    prg_resolver *resolver = context;
    return prg_id_table_ask(resolver->pages, lane, page, target, err);
}

static prg_status take_redirect(void *context, unsigned lane, uint64_t target, prg_referent source,
                                prg_error *err)
{
    prg_resolver *resolver = context;
    if (prg_referent_kind(source) != PRG_REDIRECT)
        return PRG_OK;
    return prg_id_table_put(resolver->steps, lane, prg_referent_number(source),
                            (prg_referent)target, err);
}

static prg_status check_namespaces(const prg_resolver *resolver, prg_error *err)
{
    static const prg_namespaces main_alone = {.by_default = true, .chosen_count = 1, .count = 1};
    const prg_resolver_plan *plan = &resolver->plan;
    const prg_namespaces *namespaces = plan->namespaces ? plan->namespaces : &main_alone;
    prg_namespace_census census = {0};
    for (unsigned lane = 0; lane < resolver->job->threads; lane++)
        prg_namespace_census_merge(&census, &resolver->lanes[lane].census);
    if (resolver->articles == 0)
        return prg_fail_no_articles(plan->file_name, namespaces, &census, err);
    prg_tell_other_content(resolver->job, plan->file_name, namespaces, &census);
    return PRG_OK;
}

prg_status prg_resolver_end_pages(prg_resolver *resolver, prg_error *err)
{
    PRG_TRY(declare_fields(resolver, err));
    PRG_TRY(prg_sorter_finish(resolver->titled_pages, err));
    PRG_TRY(prg_sorter_each(resolver->titled_pages, 0, resolver->join.work_bytes, number_page,
                            &(page_numbering){.resolver = resolver}, err));
    prg_sorter_destroy(resolver->titled_pages);
    resolver->titled_pages = NULL;
    PRG_TRY(check_namespaces(resolver, err));
    resolver->consumer->add_count(resolver->consumer, "articles", resolver->articles);
    resolver->consumer->add_count(resolver->consumer, "redirects", resolver->redirects);
    if (resolver->items)
        PRG_TRY(prg_items_join(&resolver->join, resolver->items, resolver->consumer,
                               resolver->wikidata_field, err));
    prg_sorter_destroy(resolver->items);
    resolver->items = NULL;

    PRG_TRY(prg_id_table_seal(resolver->pages, err));
    PRG_TRY(prg_id_table_load(resolver->pages, spare_bytes(resolver), err));
    PRG_TRY(prg_title_table_load(resolver->titles, spare_bytes(resolver), err));
    PRG_TRY(prg_id_table_create(&resolver->join, &resolver->steps, err));
    PRG_TRY(prg_id_table_begin(resolver->pages, (prg_query){take_redirect, resolver, NULL}, err));
    return prg_title_table_begin(resolver->titles, (prg_query){ask_for_source, resolver, NULL},
                                 false, err);
}

static prg_status take_target(void *context, unsigned lane, uint64_t target, prg_referent referent,
                              prg_error *err)
{
    prg_resolver *resolver = context;
    return prg_id_table_put(resolver->targets, lane, target, referent, err);
}

static prg_status refuse_repeats(const prg_id_table *table, const char *name, prg_error *err)
{
    uint64_t repeats = prg_id_table_repeats(table);
    if (repeats == 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "the %s table repeats an id in %" PRIu64
                    " of its rows; that file is damaged, so get it again",
                    name, repeats);
}

prg_status prg_resolver_end_redirects(prg_resolver *resolver, prg_error *err)
{
    PRG_TRY(prg_title_table_end(resolver->titles, err));
    PRG_TRY(prg_id_table_end(resolver->pages, err));
    PRG_TRY(refuse_repeats(resolver->pages, "page", err));
    PRG_TRY(prg_id_table_seal(resolver->steps, err));
    PRG_TRY(prg_follow_redirects(&resolver->join, &resolver->steps, resolver->titles,
                                 resolver->consumer, err));
    prg_id_table_destroy(resolver->steps);
    resolver->steps = NULL;

    return prg_title_table_load(resolver->titles, spare_bytes(resolver), err);
}

/* Link targets: the rows of the linktarget table, each an id for a title. Once all are added, links
 * are looked up in resolver->targets, and resolver->titles is freed. */

prg_status prg_resolver_begin_targets(prg_resolver *resolver, prg_error *err)
{
    PRG_TRY(prg_id_table_create(&resolver->join, &resolver->targets, err));
    return prg_title_table_begin(resolver->titles, (prg_query){take_target, resolver, NULL}, false,
                                 err);
}

prg_status prg_resolver_add_target(prg_resolver *resolver, unsigned lane, uint64_t target,
                                   const prg_name *title, prg_error *err)
{
    if (!title)
        return take_target(resolver, lane, target, PRG_OTHER_NAMESPACE, err);
    return prg_title_table_ask(resolver->titles, lane, *title, target, err);
}

static prg_status end_targets(prg_resolver *resolver, prg_error *err)
{
    PRG_TRY(prg_title_table_end(resolver->titles, err));
    prg_title_table_destroy(resolver->titles);
    resolver->titles = NULL;
    PRG_TRY(prg_id_table_seal(resolver->targets, err));
    return prg_id_table_load(resolver->targets, spare_bytes(resolver), err);
}

/* Links. */

static prg_status send_edges(prg_resolver *resolver, unsigned lane_index, prg_error *err)
{
    link_lane *lane = &resolver->lanes[lane_index];
    size_t count = lane->edge_count;
    lane->edge_count = 0;
    return resolver->consumer->add_edges_by_id(resolver->consumer, lane_index, lane->edge_ends,
                                               count, err);
}

/* Counts a link whose two ends are resolved (`tag` is the target's referent), and buffers it as an
 * edge if it joins two articles. The ends are stored either way, and only edge_count depends on the
 * test, since a branch would often be mispredicted. */
static prg_status take_link(void *context, unsigned lane_index, uint64_t tag, prg_referent source,
                            prg_error *err)
{
    prg_resolver *resolver = context;
    link_lane *lane = &resolver->lanes[lane_index];
    prg_referent target = (prg_referent)tag;
    prg_link_tally_add(&lane->tally, source, target);
    lane->edge_ends[2 * lane->edge_count] = source;
    lane->edge_ends[2 * lane->edge_count + 1] = prg_referent_number(target);
    lane->edge_count += (size_t)(source < PRG_REDIRECTED) & (target < PRG_REDIRECT);
    return lane->edge_count == EDGE_BATCH ? send_edges(resolver, lane_index, err) : PRG_OK;
}

prg_status prg_resolver_begin_links(prg_resolver *resolver, prg_error *err)
{
    prg_query by_target = {ask_for_source, resolver, "joining link targets"};
    prg_query by_source = {take_link, resolver, "joining link sources"};
    if (resolver->targets) {
        PRG_TRY(end_targets(resolver, err));
        PRG_TRY(prg_id_table_begin(resolver->targets, by_target, err));
    } else {
        PRG_TRY(prg_title_table_begin(resolver->titles, by_target, resolver->plan.capitalise, err));
    }
    PRG_TRY(prg_id_table_begin(resolver->pages, by_source, err));

    /* All lookup tables are built, so the consumer gets the spare memory and the unused
     * allowance. */
    prg_job *job = resolver->job;
    uint64_t spare = spare_bytes(resolver);
    uint64_t for_sorting = prg_min(spare, job->threads * 2 * AMPLE_WORK_BYTES_PER_LANE);
    uint64_t allowance = resolver->budget.held_back_bytes + (spare - for_sorting) / 2;
    prg_budget_allow(&resolver->budget, 0);
    return resolver->consumer->begin_edges_by_id(
        resolver->consumer, resolver->join.work_bytes + for_sorting, allowance, err);
}

prg_status prg_resolver_add_link(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, prg_error *err)
{
    if (!title)
        return ask_for_source(resolver, lane, page, PRG_OTHER_NAMESPACE, err);
    return prg_title_table_ask(resolver->titles, lane, *title, page, err);
}

prg_status prg_resolver_add_link_to_target(prg_resolver *resolver, unsigned lane, uint64_t page,
                                           uint64_t target, prg_error *err)
{
    return prg_id_table_ask(resolver->targets, lane, target, page, err);
}

prg_status prg_resolver_end_links(prg_resolver *resolver, prg_error *err)
{
    if (resolver->targets) {
        PRG_TRY(prg_id_table_end(resolver->targets, err));
        PRG_TRY(refuse_repeats(resolver->targets, "linktarget", err));
    } else {
        PRG_TRY(prg_title_table_end(resolver->titles, err));
    }
    PRG_TRY(prg_id_table_end(resolver->pages, err));
    for (unsigned lane = 0; lane < resolver->job->threads; lane++) {
        PRG_TRY(send_edges(resolver, lane, err));
        prg_link_tally_report(&resolver->lanes[lane].tally, resolver->plan.wikitext,
                              resolver->consumer);
    }
    return PRG_OK;
}
