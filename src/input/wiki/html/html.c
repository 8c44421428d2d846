/* Wikipedia's static HTML dump, with a page on each line: "Name:<html>...". A name with a tilde,
 * such as "Talk~Name", is not an article and is left out. Names are not normalised, and one that is
 * only linked to is a node too. */
#include "input/batch.h"
#include "input/text/ascii.h"
#include "input/wiki/escapes.h"
#include "input/wiki/html/links.h"
#include "job/progress.h"

#include <inttypes.h>

/* Four times the longest wikitext that Wikipedia allows. */
#define MAX_LINE_BYTES (8 * PRG_MIB)
#define SUFFIX ".html"
#define SUFFIX_BYTES (sizeof SUFFIX - 1)

typedef enum {
    ARTICLES,
    OTHER_PAGES,
    PAGES_WITHOUT_BODY,
    LINKS,
    LINKS_TO_OTHER_NAMESPACES,
    LINKS_OUTWARD,
    COUNTERS
} counter;

static const char *const counter_keys[COUNTERS] = {
    "articles", "pages_in_other_namespaces", "articles_without_body",
    "links",    "links_to_other_namespaces", "links_to_no_page"};

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_batch *batch;
    prg_name page;
    uint64_t counts[COUNTERS];
    char address[PRG_MAX_NAME_BYTES];
} html_lane;

typedef struct {
    prg_batches batches;
    html_lane lanes[];
} html_reader;

static bool recognises(const prg_head *head)
{
    const char *end = prg_line_end(head->bytes, head->bytes + head->length);
    const char *colon = memchr(head->bytes, ':', (size_t)(end - head->bytes));
    const char *html = colon ? prg_skip_blanks(colon + 1, end) : end;
    return prg_begins_with(html, end, "<html") || prg_begins_with(html, end, "<!doctype html") ||
           prg_begins_with(html, end, "<?xml");
}

static prg_status to_name(html_lane *lane, size_t buffer, const char *bytes, size_t length,
                          prg_name *name, prg_error *err)
{
    static const prg_dialect plain = {.delimiter = PRG_NO_DELIMITER};
    return prg_field_name(&plain, (prg_field){bytes, length, PRG_UNQUOTED},
                          &lane->batch->name_buffers[buffer], name, err);
}

/* Copies a link's href to `address`, decoding its entities, and its percent escapes if all are
 * valid and none is %00. Returns the length, or 0 if it does not fit. */
static size_t decode_address(prg_name written, char address[PRG_MAX_NAME_BYTES])
{
    size_t length = 0;
    for (size_t at = 0; at < written.length;) {
        prg_entity_text text;
        if (length + sizeof text.bytes > PRG_MAX_NAME_BYTES)
            return 0;
        size_t width = written.bytes[at] == '&'
                           ? prg_decode_entity(written.bytes + at, written.length - at, &text)
                           : 0;
        if (width == 0) {
            address[length++] = written.bytes[at++];
            continue;
        }
        memcpy(address + length, text.bytes, text.length);
        length += text.length;
        at += width;
    }
    bool decodes = memchr(address, '%', length) && prg_percents_are_valid(address, length) &&
                   !memmem(address, length, "%00", 3);
    return decodes ? prg_decode_percents(address, length) : length;
}

static prg_status take_link(void *context, prg_name written, prg_error *err)
{
    html_lane *lane = context;
    const char *address = lane->address;
    size_t length = decode_address(written, lane->address);
    const char *slash = memrchr(address, '/', length);
    size_t name_length =
        slash ? prg_excess((size_t)(address + length - slash), 1 + SUFFIX_BYTES) : 0;

    lane->counts[LINKS]++;
    if (name_length == 0 || address[0] != '.' ||
        memcmp(address + length - SUFFIX_BYTES, SUFFIX, SUFFIX_BYTES) != 0) {
        lane->counts[LINKS_OUTWARD]++;
        return PRG_OK;
    }
    if (memchr(slash + 1, '~', name_length)) {
        lane->counts[LINKS_TO_OTHER_NAMESPACES]++;
        return PRG_OK;
    }
    prg_name target;
    PRG_TRY(to_name(lane, 1, slash + 1, name_length, &target, err));
    return prg_batch_add_edge(lane->batch, lane->page, target, 1, err);
}

static bool has_closing_tag(const char *html, const char *end)
{
    for (; (html = memchr(html, '<', (size_t)(end - html))); html++)
        if (prg_match_word(html, end, "</html>"))
            return true;
    return false;
}

static prg_status take_page(html_lane *lane, const char *line, const char *end, bool ends_file,
                            prg_error *err)
{
    const char *colon = memchr(line, ':', (size_t)(end - line));
    if (!colon)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s has no colon; each line must be a name, a colon and a whole page",
                        prg_quote_line(line, end).text);
    if (ends_file && !has_closing_tag(colon, end))
        return prg_fail(err, PRG_ERR_INPUT, "the file ends before </html>; download it again");
    if (memchr(line, '~', (size_t)(colon - line))) {
        lane->counts[OTHER_PAGES]++;
        return PRG_OK;
    }
    bool has_body;
    PRG_TRY(to_name(lane, 0, line, (size_t)(colon - line), &lane->page, err));
    PRG_TRY(prg_batch_add_node(lane->batch, lane->page, err));
    PRG_TRY(prg_scan_html(colon + 1, end, take_link, lane, &has_body, err));
    lane->counts[ARTICLES]++;
    lane->counts[PAGES_WITHOUT_BODY] += !has_body;
    return PRG_OK;
}

/* Cuts the chunk after its last line feed. A carriage return does not end a page's line, since HTML
 * treats it as a space. */
static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)context;
    (void)worker;
    (void)err;
    const char *feed = memrchr(chunk->bytes, '\n', chunk->length);
    if (!chunk->last)
        chunk->length = feed ? (size_t)(feed - chunk->bytes) + 1 : 0;
    return PRG_OK;
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    html_reader *reader = context;
    html_lane *lane = &reader->lanes[worker];
    lane->batch = &reader->batches.lanes[worker];
    const char *chunk_end = chunk->bytes + chunk->length;
    for (const char *line = chunk->bytes; (line = prg_skip_spaces(line)) < chunk_end;) {
        const char *end = prg_find_or_end(line, chunk_end, '\n');
        if (take_page(lane, line, end, end == chunk_end, err) != PRG_OK)
            return prg_chunk_locate(chunk, line, err);
        line = end;
    }
    return PRG_OK;
}

static uint64_t memory_for(const prg_job *job, unsigned workers)
{
    return job->threads * sizeof(prg_batch) + workers * sizeof(html_lane) +
           prg_chunker_memory_bytes(workers, MAX_LINE_BYTES);
}

static prg_status open_pages(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    needs->least_bytes = memory_for(file->job, 1);
    needs->wanted_bytes = memory_for(file->job, file->job->threads);
    needs->drops_self_loops = true;
    return needs->weighted ? prg_fail_unweighted(file, err) : PRG_OK;
}

static void report_counts(const prg_file_set *file, html_lane *lanes, unsigned workers,
                          prg_consumer *consumer)
{
    for (counter f = 0; f < COUNTERS; f++) {
        for (unsigned w = 1; w < workers; w++)
            lanes[0].counts[f] += lanes[w].counts[f];
        consumer->add_count(consumer, counter_keys[f], lanes[0].counts[f]);
    }
    if (lanes[0].counts[PAGES_WITHOUT_BODY] > 0)
        prg_warn(file->job,
                 "%s: no <div id=\"bodyContent\">, and so no links, in %" PRIu64 " of its pages",
                 prg_source_name(file->sources[0]), lanes[0].counts[PAGES_WITHOUT_BODY]);
}

static prg_status read_pages(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    unsigned workers = file->job->threads;
    while (workers > 1 && memory_for(file->job, workers) > file->memory_bytes)
        workers--;
    html_reader *reader;
    PRG_TRY_ALLOC(reader, file->budget, sizeof *reader + workers * sizeof(html_lane), err);
    reader->batches.consumer = consumer;
    prg_chunk_plan plan = {.cut = cut_chunk,
                           .parse = parse_chunk,
                           .context = reader,
                           .workers = workers,
                           .max_record_bytes = MAX_LINE_BYTES};
    prg_status status = prg_batches_read(file, &reader->batches, &plan, err);
    if (status == PRG_OK)
        report_counts(file, reader->lanes, workers, consumer);
    prg_free(reader);
    return status;
}

const prg_format prg_wiki_html_format = {
    .name = "wiki-html", .recognises = recognises, .open = open_pages, .read = read_pages};
