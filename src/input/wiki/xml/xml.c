/* MediaWiki's XML exports. A link may come long before the page that it leads to, and a page before
 * a newer copy of itself. So all pages and links wait in logs until the last file has been read. */
#include "input/wiki/join/resolver.h"
#include "input/wiki/sql/page_props.h"
#include "input/wiki/xml/newest.h"
#include "input/wiki/xml/pages.h"
#include "input/wiki/xml/part_ranges.h"
#include "input/wiki/xml/parts.h"
#include "input/wiki/xml/prefixes.h"
#include "input/wiki/xml/wikitext.h"
#include "job/progress.h"

#include <inttypes.h>
#include <xxhash.h>

typedef struct {
    /* Of all <page> elements. */
    prg_date latest_date;
    uint64_t bad_timestamps;
    bool has_main_page;
    /* Of the articles that count. */
    uint64_t articles;
    uint64_t links_within_page;
    uint64_t texts_deleted;
    uint64_t texts_left_out;
} xml_tally;

typedef struct xml_reader xml_reader;

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_page_log log;
    xml_reader *reader;
    prg_page_facts page; /* whose links are being read */
    xml_tally tally;
    /* The resolver knows a page by this plus its index in the log, as ids may repeat or be absent.
     */
    uint64_t first_page;
    unsigned worker; /* that is passing the log to the resolver */
} xml_lane;

struct xml_reader {
    const prg_file_set *files;
    const prg_xml_dump *dump;
    prg_resolver *resolver;
    prg_newest *newest;
    uint32_t file; /* the index of the one being read */
    unsigned lane_count;
    xml_lane lanes[];
};

/* The parsers are gone by the time that a log needs its further tape. */
static uint64_t reader_bytes(unsigned lanes)
{
    return prg_xml_pages_bytes(lanes) + lanes * (PRG_PAGE_LOG_BYTES + sizeof(xml_lane));
}

static prg_status open_dump(prg_file_set *files, prg_input_needs *needs, prg_error *err)
{
    if (needs->weighted)
        return prg_fail_unweighted(files, err);
    PRG_TRY_ALLOC(files->state, files->budget,
                  sizeof(prg_xml_dump) + files->count * sizeof(prg_source *), err);
    prg_xml_dump *dump = files->state;
    prg_origin of_ids = {0};
    PRG_TRY(prg_take_page_props(files, dump->parts, &dump->page_props, &of_ids, err));
    if (!dump->page_props)
        PRG_TRY(prg_check_key_without_ids(files, err));
    needs->least_bytes = reader_bytes(1) + prg_resolver_least_bytes(files->job);
    needs->wanted_bytes = files->job->cap.memory_bytes;
    needs->by_id = true;
    needs->drops_self_loops = true;
    PRG_TRY(prg_xml_check_parts(files, dump, err));
    return dump->page_props ? prg_origins_add(files->job, &dump->origins, &of_ids, err) : PRG_OK;
}

/* From the files to the logs. */

static prg_status take_link(void *context, char *target, size_t length, prg_error *err)
{
    xml_lane *lane = context;
    prg_title title;
    bool had_colon = false;
    if (!prg_normalise_title(target, length, &title, &had_colon)) {
        title.length = 0; /* too long for any page: record an empty title, which matches none */
    } else if (title.length == 0) {
        lane->page.links_within_page++;
        return PRG_OK;
    }
    prg_name_target(&lane->reader->dump->site, !had_colon, &title);
    lane->page.links++;
    return prg_page_log_add_link(&lane->log, &title, err);
}

/* Reads the name, and the links or the target, of a page in a chosen namespace. */
static prg_status take_content(xml_lane *lane, prg_xml_page *page, prg_error *err)
{
    const prg_xml_site *site = &lane->reader->dump->site;
    if (!prg_name_page(site, page->namespace_number, &page->title))
        return prg_fail(err, PRG_ERR_INPUT,
                        "with its prefix, %s is longer than the limit of %d bytes for a title",
                        prg_quote(page->title.bytes, page->title.length).text, PRG_MAX_TITLE_BYTES);
    if (page->is_redirect) {
        prg_title *target = &page->redirect_title;
        prg_name_target(site, false, target);
        lane->page.target_length = (uint16_t)target->length;
        lane->page.content_hash = ~XXH3_64bits(target->bytes, target->length);
        return PRG_OK;
    }
    lane->page.content_hash = XXH3_64bits(page->text, page->revision.text_length);
    return prg_scan_wikitext(page->text, page->revision.text_length, take_link, lane, err);
}

static void note_date(xml_tally *tally, prg_date date)
{
    if (strcmp(date.text, tally->latest_date.text) > 0)
        tally->latest_date = date;
}

static prg_status take_page(void *context, unsigned lane_index, prg_xml_page *page, prg_error *err)
{
    xml_reader *reader = context;
    xml_lane *lane = &reader->lanes[lane_index];
    const prg_title *title = &page->title;
    const prg_title *main_page = &reader->dump->address.main_page;
    note_date(&lane->tally, page->revision.date);
    lane->tally.bad_timestamps += page->has_bad_timestamp;
    lane->tally.has_main_page |= title->length == main_page->length &&
                                 memcmp(title->bytes, main_page->bytes, title->length) == 0;

    lane->page = (prg_page_facts){.id = page->id,
                                  .revision = page->revision.order,
                                  .file = reader->file,
                                  .namespace_number = page->namespace_number,
                                  .text_state = (uint8_t)page->revision.text_state,
                                  .is_redirect = page->is_redirect};
    if (page->is_chosen)
        PRG_TRY(take_content(lane, page, err));
    lane->page.name_length = (uint16_t)title->length;
    PRG_TRY(prg_newest_note(reader->newest, lane_index, &lane->page, title->bytes, err));
    return prg_page_log_add_page(&lane->log, &lane->page, title->bytes, page->redirect_title.bytes,
                                 err);
}

static prg_status read_parts(xml_reader *reader, prg_error *err)
{
    const prg_file_set *files = reader->files;
    prg_budget *budget = prg_resolver_budget(reader->resolver);
    for (xml_lane *lane = reader->lanes; lane < reader->lanes + reader->lane_count; lane++) {
        lane->reader = reader;
        PRG_TRY(prg_page_log_open(&lane->log, files->job, budget, err));
    }
    PRG_TRY(prg_newest_create(files, budget, reader->lane_count, &reader->newest, err));
    prg_begin_reading(files->job, files->sources, files->count);
    for (; reader->file < files->count; reader->file++)
        PRG_TRY(prg_xml_read_pages(files->job, files->sources[reader->file], reader->lane_count,
                                   &reader->dump->site.namespaces, take_page, reader, err));
    return PRG_OK;
}

/* From the logs to the resolver. */

static bool is_chosen(const xml_lane *lane, const prg_logged_page *page)
{
    return prg_namespaces_has(&lane->reader->dump->site.namespaces, page->facts.namespace_number);
}

static prg_status send_page(void *context, const prg_logged_page *page, prg_error *err)
{
    xml_lane *lane = context;
    prg_resolver *resolver = lane->reader->resolver;
    const prg_page_facts *facts = &page->facts;
    if (!facts->is_redirect)
        prg_resolver_count_page(resolver, lane->worker, facts->namespace_number);
    if (!is_chosen(lane, page))
        return PRG_OK;
    if (!facts->is_redirect) {
        lane->tally.articles++;
        lane->tally.links_within_page += facts->links_within_page;
        lane->tally.texts_deleted += facts->text_state == PRG_TEXT_DELETED;
        lane->tally.texts_left_out += facts->text_state == PRG_TEXT_LEFT_OUT;
    }
    return prg_resolver_add_numbered_page(resolver, lane->worker, lane->first_page + page->index,
                                          facts->id ? facts->id : PRG_NO_PAGE_ID, &page->name,
                                          facts->is_redirect, err);
}

static prg_status send_link(void *context, uint64_t page_index, prg_name target, prg_error *err)
{
    const xml_lane *lane = context;
    return prg_resolver_add_link(lane->reader->resolver, lane->worker,
                                 lane->first_page + page_index, &target, err);
}

static prg_status send_redirect(void *context, const prg_logged_page *page, prg_error *err)
{
    if (!page->facts.is_redirect || !is_chosen(context, page))
        return PRG_OK;
    return send_link(context, page->index, page->target, err);
}

typedef struct {
    xml_reader *reader;
    prg_logged_page_fn *send; /* NULL to send the links */
} replay_stage;

static prg_status replay_lane(void *context, unsigned worker, uint64_t lane_index, prg_error *err)
{
    const replay_stage *stage = context;
    xml_lane *lane = &stage->reader->lanes[lane_index];
    lane->worker = worker;
    return stage->send ? prg_page_log_each_page(&lane->log, stage->send, lane, err)
                       : prg_page_log_each_link(&lane->log, send_link, lane, err);
}

static prg_status replay(xml_reader *reader, prg_logged_page_fn *send, prg_error *err)
{
    return prg_parallel_for(&reader->files->job->pool, reader->lane_count, reader->lane_count,
                            replay_lane, &(replay_stage){reader, send}, err);
}

static xml_tally total_of(const xml_reader *reader)
{
    xml_tally total = {0};
    for (const xml_lane *lane = reader->lanes; lane < reader->lanes + reader->lane_count; lane++) {
        note_date(&total, lane->tally.latest_date);
        total.bad_timestamps += lane->tally.bad_timestamps;
        total.has_main_page |= lane->tally.has_main_page;
        total.articles += lane->tally.articles;
        total.links_within_page += lane->tally.links_within_page;
        total.texts_deleted += lane->tally.texts_deleted;
        total.texts_left_out += lane->tally.texts_left_out;
    }
    return total;
}

/* Tells the user what the dump lacks. */
static prg_status check_completeness(const prg_file_set *files, const xml_tally *total,
                                     prg_error *err)
{
    prg_job *job = files->job;
    if (total->texts_deleted > 0 && total->texts_deleted == total->articles)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: no page has any wikitext: every <text> is marked deleted; export the "
                        "wiki again with the right to read it",
                        prg_source_name(files->sources[0]));
    /* A whole dump can have a few, so only a majority casts doubt on the graph. */
    if (total->texts_deleted > 0)
        (total->texts_deleted > total->articles / 2 ? prg_warn : prg_notice)(
            job, "the text of %" PRIu64 " of the articles is marked deleted, so they have no links",
            total->texts_deleted);
    if (total->texts_left_out > 0)
        prg_warn(job, "the dump lacks the text of %" PRIu64 " of its articles, and so their links",
                 total->texts_left_out);
    if (total->bad_timestamps > 0)
        prg_notice(job,
                   "%" PRIu64 " of the pages have a <timestamp> that is not like "
                   "2024-05-01T10:00:00Z; such a revision counts as the oldest",
                   total->bad_timestamps);
    return prg_warn_of_missing_parts(files, total->has_main_page, err);
}

static prg_status choose_pages(xml_reader *reader, prg_consumer *consumer, prg_error *err)
{
    prg_page_log *logs[PRG_MAX_THREADS];
    uint64_t pages = 0;
    uint64_t links = 0;
    for (unsigned index = 0; index < reader->lane_count; index++) {
        xml_lane *lane = &reader->lanes[index];
        logs[index] = &lane->log;
        lane->first_page = pages;
        pages += lane->log.page_count;
        links += lane->log.link_count;
    }
    prg_phase_begin(reader->files->job, "resolving links", PRG_UNIT_EDGES, links);
    return prg_newest_choose(reader->newest, logs, &reader->dump->site.namespaces, consumer, err);
}

static prg_status resolve(xml_reader *reader, prg_consumer *consumer, prg_error *err)
{
    if (reader->dump->page_props)
        PRG_TRY(prg_read_page_props(reader->files, reader->dump->page_props, reader->resolver,
                                    consumer, err));
    PRG_TRY(choose_pages(reader, consumer, err));
    PRG_TRY(replay(reader, send_page, err));
    xml_tally total = total_of(reader);
    PRG_TRY(check_completeness(reader->files, &total, err));
    PRG_TRY(prg_resolver_end_pages(reader->resolver, err));
    PRG_TRY(replay(reader, send_redirect, err));
    PRG_TRY(prg_resolver_end_redirects(reader->resolver, err));
    PRG_TRY(prg_resolver_begin_links(reader->resolver, err));
    PRG_TRY(replay(reader, NULL, err));
    PRG_TRY(prg_resolver_end_links(reader->resolver, err));

    consumer->add_count(consumer, "links", total.links_within_page);
    consumer->add_count(consumer, "links_within_page", total.links_within_page);
    return prg_origins_record(&reader->dump->origins, total.latest_date, consumer, err);
}

/* Only an export without any <base> has its address guessed from its name. */
static const char *url_pattern_of(const prg_xml_dump *dump)
{
    bool may_guess =
        dump->site.base.length == 0 && !prg_is_common_private_name(dump->origins.with_wiki.wiki);
    return may_guess ? NULL : dump->address.pattern;
}

static prg_status read_dump(prg_file_set *files, prg_consumer *consumer, prg_error *err)
{
    prg_job *job = files->job;
    const prg_xml_dump *dump = files->state;
    unsigned lanes = job->threads;
    while (lanes > 1 && reader_bytes(lanes) + prg_resolver_least_bytes(job) > files->memory_bytes)
        lanes--;
    xml_reader *reader;
    PRG_TRY_ALLOC(reader, files->budget, sizeof *reader + lanes * sizeof(xml_lane), err);
    reader->files = files;
    reader->dump = dump;
    reader->lane_count = lanes;

    prg_resolver_plan plan = {.file_name = prg_source_name(files->sources[0]),
                              .memory_bytes = files->memory_bytes - reader_bytes(lanes),
                              .capitalise = prg_site_capitalises(&dump->site, 0),
                              .wikitext = true,
                              .namespaces = &dump->site.namespaces,
                              .url_pattern = url_pattern_of(dump)};
    prg_status status =
        prg_resolver_create(job, files->budget, consumer, &plan, &reader->resolver, err);
    if (status == PRG_OK)
        status = read_parts(reader, err);
    if (status == PRG_OK)
        status = resolve(reader, consumer, err);
    for (unsigned lane = 0; lane < lanes; lane++)
        prg_page_log_close(&reader->lanes[lane].log);
    prg_newest_destroy(reader->newest);
    prg_resolver_destroy(reader->resolver);
    prg_free(reader);
    return status;
}

const prg_format prg_wiki_xml_format = {.name = "wiki-xml",
                                        .together = true,
                                        .takes_companions = true,
                                        .recognises = prg_is_xml_dump,
                                        .origin = prg_xml_origin,
                                        .open = open_dump,
                                        .read = read_dump};
