#include "input/wiki/xml/pages.h"

#include "input/chunker.h"

/* The limit on a page's wikitext: twice what Wikipedia allows. */
#define MAX_TEXT_BYTES (4 * PRG_MIB)
/* A page that does not end within this many bytes is parsed as it comes, by one thread. */
#define LONG_PAGE_BYTES (512 * PRG_KIB)
#define MAX_CHUNK_BYTES (LONG_PAGE_BYTES + 2)

static const char page_end_tag[] = "</page>";
#define PAGE_END_BYTES (sizeof page_end_tag - 1)

typedef struct page_reader page_reader;

typedef struct {
    page_reader *reader;
    unsigned lane;
    prg_xml_parser *parser;
    size_t pages_start; /* offset in its chunk from which the worker parses, to the chunk's end */
} page_worker;

struct page_reader {
    const prg_namespaces *namespaces;
    prg_xml_lane_fn *take;
    void *context;
    page_worker document; /* the parser that cut_chunk runs; it uses the cutting worker's lane */
    page_worker workers[PRG_MAX_THREADS];
};

uint64_t prg_xml_pages_bytes(unsigned workers)
{
    return prg_chunker_memory_bytes(workers, LONG_PAGE_BYTES) + MAX_TEXT_BYTES +
           workers * MAX_CHUNK_BYTES + (workers + 1) * PRG_XML_PARSER_BYTES;
}

static prg_status take_page(void *context, prg_xml_page *page, prg_error *err)
{
    const page_worker *worker = context;
    return worker->reader->take(worker->reader->context, worker->lane, page, err);
}

static prg_status parse_span(prg_xml_parser *parser, const prg_chunk *chunk, size_t start,
                             size_t end, bool last, prg_error *err)
{
    const char *fault;
    prg_status status = prg_xml_parse(parser, chunk->bytes + start, end - start, last, &fault, err);
    return status == PRG_ERR_INPUT ? prg_chunk_locate(chunk, fault, err) : status;
}

/* Offsets that show where a chunk may be cut. A cut follows a "</page>", but inside a comment, a
 * CDATA section or a processing instruction that text is not a tag. Real dumps have none of the
 * three. */
typedef struct {
    size_t plain_from;    /* no "<!" or "<?" begins at this offset or later */
    size_t last_page_end; /* just after the last "</page>"; 0 if there is none */
} chunk_outline;

static chunk_outline outline_of(const prg_chunk *chunk)
{
    chunk_outline outline = {0, 0};
    const char *end = chunk->bytes + chunk->length;
    for (const char *at = chunk->bytes; (at = memchr(at, '<', (size_t)(end - at))); at++) {
        if (at[1] == '!' || at[1] == '?')
            outline.plain_from = (size_t)(at - chunk->bytes) + 1;
        else if (memcmp(at, page_end_tag, PAGE_END_BYTES) == 0)
            outline.last_page_end = (size_t)(at - chunk->bytes) + PAGE_END_BYTES;
    }
    return outline;
}

static size_t next_page_end(const prg_chunk *chunk, size_t from)
{
    const char *tag =
        memmem(chunk->bytes + from, chunk->length - from, page_end_tag, PAGE_END_BYTES);
    return tag ? (size_t)(tag - chunk->bytes) + PAGE_END_BYTES : chunk->length;
}

static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    page_reader *reader = context;
    prg_xml_parser *document = reader->document.parser;
    reader->document.lane = worker;
    reader->workers[worker].pages_start = chunk->length;
    chunk_outline outline = outline_of(chunk);
    if (chunk->last || (outline.last_page_end == 0 && chunk->length >= LONG_PAGE_BYTES))
        return parse_span(document, chunk, 0, chunk->length, chunk->last, err);

    size_t at = 0;
    while (at < chunk->length && (at < outline.plain_from || !prg_xml_is_after_page(document))) {
        size_t end = next_page_end(chunk, at);
        PRG_TRY(parse_span(document, chunk, at, end, false, err));
        at = end;
    }
    reader->workers[worker].pages_start = at;
    chunk->length = prg_max(at, outline.last_page_end);
    return PRG_OK;
}

/* Parses the complete pages that cut_chunk left to this worker. They are wrapped in a root element,
 * so that they form a document. */
static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    static const char opening[] = "<mediawiki>";
    static const char closing[] = "</mediawiki>";
    const page_reader *reader = context;
    prg_xml_parser *parser = reader->workers[worker].parser;
    size_t start = reader->workers[worker].pages_start;
    if (start == chunk->length)
        return PRG_OK;

    const char *fault;
    prg_xml_parser_restart(parser);
    PRG_TRY(prg_xml_parse(parser, opening, sizeof opening - 1, false, &fault, err));
    PRG_TRY(parse_span(parser, chunk, start, chunk->length, false, err));
    prg_status status = prg_xml_parse(parser, closing, sizeof closing - 1, true, &fault, err);
    return status == PRG_ERR_INPUT ? prg_chunk_locate(chunk, chunk->bytes + chunk->length, err)
                                   : status;
}

static prg_status start_worker(prg_budget *budget, page_reader *reader, page_worker *worker,
                               size_t max_text_bytes, prg_error *err)
{
    worker->reader = reader;
    prg_xml_plan plan = {take_page, worker, reader->namespaces, NULL, max_text_bytes};
    return prg_xml_parser_create(budget, &plan, &worker->parser, err);
}

static prg_status read_pages(prg_job *job, prg_source *source, unsigned workers,
                             page_reader *reader, prg_error *err)
{
    prg_budget *budget = prg_source_budget(source);
    PRG_TRY(start_worker(budget, reader, &reader->document, MAX_TEXT_BYTES, err));
    for (unsigned w = 0; w < workers; w++) {
        reader->workers[w].lane = w;
        PRG_TRY(start_worker(budget, reader, &reader->workers[w], MAX_CHUNK_BYTES, err));
    }
    prg_chunk_plan plan = {.cut = cut_chunk,
                           .parse = parse_chunk,
                           .context = reader,
                           .workers = workers,
                           .max_record_bytes = LONG_PAGE_BYTES,
                           .record_noun = "page"};
    return prg_read_chunks(job, source, &plan, err);
}

prg_status prg_xml_read_pages(prg_job *job, prg_source *source, unsigned workers,
                              const prg_namespaces *namespaces, prg_xml_lane_fn *take,
                              void *context, prg_error *err)
{
    page_reader reader = {.namespaces = namespaces, .take = take, .context = context};
    prg_status status = read_pages(job, source, workers, &reader, err);
    prg_xml_parser_destroy(reader.document.parser);
    for (unsigned w = 0; w < workers; w++)
        prg_xml_parser_destroy(reader.workers[w].parser);
    return status;
}
