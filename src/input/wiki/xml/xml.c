/* Wikipedia's XML dumps. A link may come long before the page that it leads to, so links and
 * redirects wait on tapes until all pages are known. */
#include "base/io/tape.h"
#include "input/wiki/join/resolver.h"
#include "input/wiki/xml/pages.h"
#include "input/wiki/xml/parts.h"
#include "input/wiki/xml/wikitext.h"
#include "job/progress.h"

#include <inttypes.h>

#define LINKS_PER_REPORT 65536

/* The header of a link on a tape. The target's title follows it. */
typedef struct __attribute__((packed)) {
    uint32_t page;
    uint16_t length;
} link_header;

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_tape *redirects;
    prg_tape *links;
    uint32_t page; /* the number of the page whose links are being read */
    uint64_t link_count;
    uint64_t links_within_page;
    uint64_t texts_left_out;
    prg_date latest_date;
} xml_lane;

typedef struct {
    prg_job *job;
    prg_resolver *resolver;
    /* How many pages of namespace 0 have been read. Each takes the next number as its id, whatever
     * id the dump gives it. */
    _Atomic uint32_t pages;
    unsigned lane_count;
    xml_lane lanes[];
} xml_reader;

static uint64_t reader_bytes(unsigned lanes)
{
    return prg_xml_pages_bytes(lanes) + lanes * (2 * PRG_TAPE_BYTES + sizeof(xml_lane));
}

static prg_status open_dump(prg_file_set *files, prg_input_needs *needs, prg_error *err)
{
    if (needs->weighted)
        return prg_fail_unweighted(files, err);
    PRG_TRY_ALLOC(files->state, files->budget, sizeof(prg_xml_dump), err);
    needs->least_bytes = reader_bytes(1) + prg_resolver_least_bytes(files->job);
    needs->wanted_bytes = files->job->cap.memory_bytes;
    needs->by_id = true;
    needs->drops_self_loops = true;
    return prg_xml_check_parts(files, files->state, err);
}

static prg_status write_link(prg_tape *tape, uint32_t page, const prg_title *title, prg_error *err)
{
    link_header header = {page, (uint16_t)title->length};
    PRG_TRY(prg_tape_write(tape, &header, sizeof header, err));
    return prg_tape_write(tape, title->bytes, title->length, err);
}

static prg_status take_link(void *context, char *target, size_t length, prg_error *err)
{
    xml_lane *lane = context;
    prg_title title;
    if (!prg_normalise_title(target, length, &title)) {
        title.length = 0; /* too long for any page: record an empty title, which matches none */
    } else if (title.length == 0) {
        lane->links_within_page++;
        return PRG_OK;
    }
    lane->link_count++;
    return write_link(lane->links, lane->page, &title, err);
}

static prg_status take_page(void *context, unsigned lane_index, prg_xml_page *page, prg_error *err)
{
    xml_reader *reader = context;
    xml_lane *lane = &reader->lanes[lane_index];
    if (strcmp(page->date.text, lane->latest_date.text) > 0)
        lane->latest_date = page->date;
    if (!page->in_main_namespace)
        return PRG_OK;

    lane->page = reader->pages++;
    if (lane->page >= PRG_REFERENT_NUMBERS)
        return prg_fail(err, PRG_ERR_INPUT, "more than %" PRIu32 " pages, which is the limit",
                        PRG_REFERENT_NUMBERS);
    prg_name title = {page->title.bytes, page->title.length};
    PRG_TRY(prg_resolver_add_page(reader->resolver, lane_index, lane->page, &title,
                                  page->is_redirect, err));
    if (page->is_redirect)
        return write_link(lane->redirects, lane->page, &page->redirect_title, err);
    lane->texts_left_out += page->text_left_out;
    return prg_scan_wikitext(page->text, page->text_length, take_link, lane, err);
}

/* Passes the links or redirects on a tape to prg_resolver_add_link. `reports_progress` is set for
 * links only, since the phase's total counts only those. */
static prg_status replay(const xml_reader *reader, unsigned worker, prg_tape *tape,
                         bool reports_progress, prg_error *err)
{
    PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));
    uint64_t links = 0;
    while (prg_tape_left(tape) > 0) {
        link_header header;
        char title[PRG_MAX_TITLE_BYTES];
        PRG_TRY(prg_tape_read(tape, &header, sizeof header, err));
        PRG_TRY(prg_tape_read(tape, title, header.length, err));
        PRG_TRY(prg_resolver_add_link(reader->resolver, worker, header.page,
                                      &(prg_name){title, header.length}, err));
        if (reports_progress && ++links % LINKS_PER_REPORT == 0)
            PRG_TRY(prg_phase_advance(reader->job, LINKS_PER_REPORT, err));
    }
    return reports_progress ? prg_phase_advance(reader->job, links % LINKS_PER_REPORT, err)
                            : PRG_OK;
}

static prg_status replay_redirects(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const xml_reader *reader = context;
    return replay(reader, worker, reader->lanes[lane].redirects, false, err);
}

static prg_status replay_links(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const xml_reader *reader = context;
    return replay(reader, worker, reader->lanes[lane].links, true, err);
}

static prg_status read_parts(const prg_file_set *files, xml_reader *reader, prg_error *err)
{
    prg_job *job = files->job;
    prg_budget *budget = prg_resolver_budget(reader->resolver);
    for (xml_lane *lane = reader->lanes; lane < reader->lanes + reader->lane_count; lane++) {
        PRG_TRY(prg_tape_create(&job->spill, budget, &lane->redirects, err));
        PRG_TRY(prg_tape_create(&job->spill, budget, &lane->links, err));
    }
    prg_begin_reading(job, files->sources, files->count);
    for (size_t f = 0; f < files->count; f++)
        PRG_TRY(
            prg_xml_read_pages(job, files->sources[f], reader->lane_count, take_page, reader, err));
    return PRG_OK;
}

static xml_lane total_of(const xml_reader *reader)
{
    xml_lane total = {0};
    for (const xml_lane *lane = reader->lanes; lane < reader->lanes + reader->lane_count; lane++) {
        total.link_count += lane->link_count;
        total.links_within_page += lane->links_within_page;
        total.texts_left_out += lane->texts_left_out;
        if (strcmp(lane->latest_date.text, total.latest_date.text) > 0)
            total.latest_date = lane->latest_date;
    }
    return total;
}

static prg_status resolve(const prg_xml_dump *dump, xml_reader *reader, prg_consumer *consumer,
                          prg_error *err)
{
    prg_job *job = reader->job;
    unsigned lanes = reader->lane_count;
    xml_lane total = total_of(reader);
    prg_phase_begin(job, "resolving links", PRG_UNIT_EDGES, total.link_count);
    PRG_TRY(prg_resolver_end_pages(reader->resolver, err));
    PRG_TRY(prg_parallel_for(&job->pool, lanes, lanes, replay_redirects, reader, err));
    PRG_TRY(prg_resolver_end_redirects(reader->resolver, err));
    PRG_TRY(prg_resolver_begin_links(reader->resolver, err));
    PRG_TRY(prg_parallel_for(&job->pool, lanes, lanes, replay_links, reader, err));
    PRG_TRY(prg_resolver_end_links(reader->resolver, err));

    consumer->add_count(consumer, "links", total.links_within_page);
    consumer->add_count(consumer, "links_within_page", total.links_within_page);
    if (total.texts_left_out > 0)
        prg_warn(job, "the dump lacks the text of %" PRIu64 " of its articles, and so their links",
                 total.texts_left_out);
    return prg_origins_record(&dump->origins, total.latest_date, consumer, err);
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
    reader->job = job;
    reader->lane_count = lanes;

    prg_resolver_plan plan = {.file_name = prg_source_name(files->sources[0]),
                              .memory_bytes = files->memory_bytes - reader_bytes(lanes),
                              .capitalise = !dump->case_sensitive,
                              .wikitext = true};
    prg_status status =
        prg_resolver_create(job, files->budget, consumer, &plan, &reader->resolver, err);
    if (status == PRG_OK)
        status = read_parts(files, reader, err);
    if (status == PRG_OK)
        status = resolve(dump, reader, consumer, err);
    for (unsigned lane = 0; lane < lanes; lane++) {
        prg_tape_destroy(reader->lanes[lane].redirects);
        prg_tape_destroy(reader->lanes[lane].links);
    }
    prg_resolver_destroy(reader->resolver);
    prg_free(reader);
    return status;
}

const prg_format prg_wiki_xml_format = {.name = "wiki-xml",
                                        .together = true,
                                        .recognises = prg_is_xml_dump,
                                        .open = open_dump,
                                        .read = read_dump};
