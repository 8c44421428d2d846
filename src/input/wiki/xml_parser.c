#include "input/wiki/xml_parser.h"

#include "base/memory.h"
#include "base/text.h"
#include "input/wiki/expat_heap.h"

/* expat copies what it is given, and keeps a tag or a comment whole. */
#define SLICE_BYTES (32 * PRG_KIB)
#define MAX_TOKEN_BYTES (64 * PRG_KIB)
#define MAX_DEPTH 32

typedef enum {
    OTHER,
    DOCUMENT,
    MEDIAWIKI,
    SITEINFO,
    NAMESPACES,
    NAMESPACE,
    PAGE,
    REDIRECT,
    REVISION,
    TEXT,
    /* The content of these is collected as a value. */
    DBNAME,
    BASE,
    CASE,
    TITLE,
    NS,
    TIMESTAMP,
    MODEL
} element;

static const struct {
    const char *name;
    element parent;
    element self;
} elements[] = {
    {"mediawiki", DOCUMENT, MEDIAWIKI},
    {"siteinfo", MEDIAWIKI, SITEINFO},
    {"dbname", SITEINFO, DBNAME},
    {"base", SITEINFO, BASE},
    {"case", SITEINFO, CASE},
    {"namespaces", SITEINFO, NAMESPACES},
    {"namespace", NAMESPACES, NAMESPACE},
    {"page", MEDIAWIKI, PAGE},
    {"title", PAGE, TITLE},
    {"ns", PAGE, NS},
    {"redirect", PAGE, REDIRECT},
    {"revision", PAGE, REVISION},
    {"timestamp", REVISION, TIMESTAMP},
    {"model", REVISION, MODEL},
    {"text", REVISION, TEXT},
};

struct prg_xml_parser {
    XML_Parser expat;
    prg_expat_heap heap;
    prg_xml_page_fn *take;
    void *context;
    size_t max_text_bytes;
    char *text;

    prg_error failure; /* of a handler */
    XML_Index fed_bytes;
    XML_Index page_end; /* in the bytes fed */
    size_t depth;
    element open[MAX_DEPTH + 1];
    prg_title value;

    prg_xml_site site;
    bool main_case_known;
    prg_xml_page page;
    bool has_namespace;
    bool is_wikitext;
};

static bool equals(const prg_title *value, const char *text)
{
    return prg_compare_bytes(value->bytes, value->length, text, strlen(text)) == 0;
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; attributes[0]; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return NULL;
}

static prg_status append(prg_title *value, const char *bytes, size_t length, prg_error *err)
{
    size_t taken = prg_min(length, sizeof value->bytes - value->length);
    memcpy(value->bytes + value->length, bytes, taken);
    value->length += taken;
    if (taken == length)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s is longer than the limit of %d bytes for a title (Wikipedia's is 255)",
                    prg_quote(value->bytes, value->length).text, PRG_MAX_TITLE_BYTES);
}

static prg_status set_title(prg_title *title, const char *bytes, size_t length, prg_error *err)
{
    title->length = 0;
    PRG_TRY(append(title, bytes, length, err));
    for (size_t i = 0; i < length; i++)
        if (title->bytes[i] == ' ')
            title->bytes[i] = '_';
    return PRG_OK;
}

static void begin_revision(prg_xml_parser *parser)
{
    parser->page.date = (prg_date){""};
    parser->page.text_length = 0;
    parser->page.text_left_out = false;
    parser->is_wikitext = true;
}

static prg_status begin(prg_xml_parser *parser, element opened, const char **attributes)
{
    prg_xml_page *page = &parser->page;
    const char *value;
    switch (opened) {
    case NAMESPACE:
        value = attribute(attributes, "key");
        if (value && strcmp(value, "0") == 0 && (value = attribute(attributes, "case"))) {
            parser->site.case_sensitive = strcmp(value, "case-sensitive") == 0;
            parser->main_case_known = true;
        }
        return PRG_OK;
    case PAGE:
        page->title.length = 0;
        page->is_redirect = false;
        page->in_main_namespace = true;
        parser->has_namespace = false;
        begin_revision(parser);
        return PRG_OK;
    case REDIRECT:
        page->is_redirect = true;
        value = attribute(attributes, "title");
        return set_title(&page->redirect_title, value ? value : "", value ? strlen(value) : 0,
                         &parser->failure);
    case REVISION:
        begin_revision(parser);
        return PRG_OK;
    case TEXT:
        value = attribute(attributes, "bytes");
        page->text_left_out =
            value && value[0] >= '1' && value[0] <= '9' && !attribute(attributes, "deleted");
        return PRG_OK;
    default:
        if (opened >= DBNAME)
            parser->value.length = 0;
        return PRG_OK;
    }
}

static bool keeps_text(const prg_xml_parser *parser)
{
    return parser->page.in_main_namespace && !parser->page.is_redirect && parser->is_wikitext;
}

static prg_status end_page(prg_xml_parser *parser)
{
    prg_xml_page *page = &parser->page;
    if (page->title.length == 0 || !parser->has_namespace)
        return prg_fail(&parser->failure, PRG_ERR_INPUT,
                        "this page has no <%s>; give an export in schema 0.8 or later",
                        page->title.length == 0 ? "title" : "ns");
    page->text = parser->text;
    if (!keeps_text(parser))
        page->text_length = 0;
    parser->page_end =
        XML_GetCurrentByteIndex(parser->expat) + XML_GetCurrentByteCount(parser->expat);
    return parser->take(parser->context, page, &parser->failure);
}

static prg_status end_namespace(prg_xml_parser *parser)
{
    prg_title *value = &parser->value;
    size_t sign = value->length > 0 && value->bytes[0] == '-';
    uint64_t number;
    if (!prg_parse_decimal(value->bytes + sign, value->length - sign, &number))
        return prg_fail(&parser->failure, PRG_ERR_INPUT, "<ns> holds %s, which is no number",
                        prg_quote(value->bytes, value->length).text);
    parser->has_namespace = true;
    parser->page.in_main_namespace = number == 0;
    return PRG_OK;
}

static prg_status end(prg_xml_parser *parser, element closed)
{
    const prg_title *value = &parser->value;
    switch (closed) {
    case PAGE:
        return end_page(parser);
    case NS:
        return end_namespace(parser);
    case TITLE:
        return set_title(&parser->page.title, value->bytes, value->length, &parser->failure);
    case DBNAME:
        parser->site.wiki = *value;
        break;
    case BASE:
        parser->site.base = *value;
        break;
    case CASE:
        if (!parser->main_case_known)
            parser->site.case_sensitive = equals(value, "case-sensitive");
        break;
    case TIMESTAMP:
        parser->page.date = prg_date_at(value->bytes, value->length);
        break;
    case MODEL:
        parser->is_wikitext = equals(value, "wikitext");
        break;
    default:
        break;
    }
    return PRG_OK;
}

static prg_status add_text(prg_xml_parser *parser, const char *bytes, size_t length)
{
    prg_xml_page *page = &parser->page;
    page->text_left_out = false;
    if (!keeps_text(parser))
        return PRG_OK;
    if (length > parser->max_text_bytes - page->text_length)
        return prg_fail(&parser->failure, PRG_ERR_INPUT,
                        "the text of %s is longer than the limit of %s (Wikipedia's is 2M)",
                        prg_quote(page->title.bytes, page->title.length).text,
                        prg_size_text(parser->max_text_bytes).text);
    memcpy(parser->text + page->text_length, bytes, length);
    page->text_length += length;
    return PRG_OK;
}

/* The handlers. expat may call one or two more after it is told to stop. */

static void stop_on_failure(prg_xml_parser *parser, prg_status status)
{
    if (status != PRG_OK)
        (void)XML_StopParser(parser->expat, XML_FALSE);
}

static prg_status open_element(prg_xml_parser *parser, const char *name, const char **attributes)
{
    if (parser->depth == MAX_DEPTH)
        return prg_fail(&parser->failure, PRG_ERR_INPUT,
                        "elements are nested more than %d deep, as in no MediaWiki export",
                        MAX_DEPTH);
    element parent = parser->open[parser->depth];
    element opened = OTHER;
    for (size_t e = 0; e < PRG_COUNT_OF(elements) && opened == OTHER; e++)
        if (elements[e].parent == parent && strcmp(elements[e].name, name) == 0)
            opened = elements[e].self;
    if (parent == DOCUMENT && opened != MEDIAWIKI)
        return prg_fail(
            &parser->failure, PRG_ERR_INPUT,
            "the root element is %s; give a MediaWiki export, whose root is <mediawiki>",
            prg_quote(name, strlen(name)).text);
    parser->open[++parser->depth] = opened;
    return begin(parser, opened, attributes);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    prg_xml_parser *parser = context;
    if (parser->failure.status == PRG_OK)
        stop_on_failure(parser, open_element(parser, name, attributes));
}

static void on_end(void *context, const char *name)
{
    (void)name;
    prg_xml_parser *parser = context;
    if (parser->failure.status == PRG_OK)
        stop_on_failure(parser, end(parser, parser->open[parser->depth--]));
}

static void on_characters(void *context, const char *bytes, int length)
{
    prg_xml_parser *parser = context;
    element inside = parser->open[parser->depth];
    if (inside < TEXT || parser->failure.status != PRG_OK)
        return;
    stop_on_failure(parser, inside == TEXT
                                ? add_text(parser, bytes, (size_t)length)
                                : append(&parser->value, bytes, (size_t)length, &parser->failure));
}

static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset)
{
    (void)name;
    (void)system_id;
    (void)public_id;
    (void)has_subset;
    prg_xml_parser *parser = context;
    stop_on_failure(parser, prg_fail(&parser->failure, PRG_ERR_INPUT,
                                     "a DOCTYPE is refused, as no MediaWiki export has one; "
                                     "remove it, and the entities that it declares"));
}

prg_status prg_xml_parser_create(prg_job *job, size_t max_text_bytes, prg_xml_page_fn *take,
                                 void *context, prg_xml_parser **out, prg_error *err)
{
    prg_xml_parser *parser = *out = prg_alloc(job, sizeof *parser, err);
    if (!parser || !(parser->text = prg_alloc(job, max_text_bytes, err)))
        return PRG_ERR_MEMORY;
    parser->heap.job = job;
    parser->take = take;
    parser->context = context;
    parser->max_text_bytes = max_text_bytes;
    prg_expat_use_heap(&parser->heap);
    parser->expat = XML_ParserCreate_MM(NULL, &prg_expat_hooks, NULL);
    if (parser->expat)
        prg_xml_parser_restart(parser);
    if (parser->heap.failure.status == PRG_OK)
        return PRG_OK;
    *err = parser->heap.failure;
    return PRG_ERR_MEMORY;
}

void prg_xml_parser_destroy(prg_xml_parser *parser)
{
    if (!parser)
        return;
    if (parser->expat)
        XML_ParserFree(parser->expat);
    prg_free(parser->text);
    prg_free(parser);
}

/* The source has made the text UTF-8, whatever the document declares. */
void prg_xml_parser_restart(prg_xml_parser *parser)
{
    prg_expat_use_heap(&parser->heap);
    (void)XML_ParserReset(parser->expat, "UTF-8");
    XML_SetUserData(parser->expat, parser);
    XML_SetElementHandler(parser->expat, on_start, on_end);
    XML_SetCharacterDataHandler(parser->expat, on_characters);
    XML_SetStartDoctypeDeclHandler(parser->expat, on_doctype);
    parser->failure.status = PRG_OK;
    parser->fed_bytes = 0;
    parser->page_end = -1;
    parser->depth = 0;
    parser->open[0] = DOCUMENT;
    parser->site.wiki.length = 0;
    parser->site.base.length = 0;
    parser->site.case_sensitive = false;
    parser->main_case_known = false;
}

static prg_status explain(const prg_xml_parser *parser, prg_error *err)
{
    enum XML_Error code = XML_GetErrorCode(parser->expat);
    if (parser->failure.status != PRG_OK || parser->heap.failure.status != PRG_OK) {
        *err = parser->failure.status != PRG_OK ? parser->failure : parser->heap.failure;
        return err->status;
    }
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
        code == XML_ERROR_PARTIAL_CHAR || code == XML_ERROR_UNCLOSED_CDATA_SECTION)
        return prg_fail(err, PRG_ERR_INPUT, "the dump ends before </mediawiki>; download it again");
    if (code == XML_ERROR_JUNK_AFTER_DOC_ELEMENT)
        return prg_fail(err, PRG_ERR_INPUT,
                        "something follows </mediawiki>; give each part of a dump as a file of "
                        "its own");
    return prg_fail(err, PRG_ERR_INPUT, "malformed XML: %s; download the dump again",
                    XML_ErrorString(code));
}

static prg_status parse_slice(prg_xml_parser *parser, const char *bytes, size_t length, bool last,
                              prg_error *err)
{
    parser->fed_bytes += (XML_Index)length;
    if (XML_Parse(parser->expat, bytes, (int)length, last) != XML_STATUS_OK ||
        parser->heap.failure.status != PRG_OK)
        return explain(parser, err);
    XML_Index parsed_bytes = XML_GetCurrentByteIndex(parser->expat);
    if (parsed_bytes >= 0 && parser->fed_bytes - parsed_bytes > (XML_Index)MAX_TOKEN_BYTES)
        return prg_fail(err, PRG_ERR_INPUT,
                        "a tag or a comment is longer than the limit of %zu bytes; download the "
                        "dump again",
                        MAX_TOKEN_BYTES);
    return PRG_OK;
}

prg_status prg_xml_parse(prg_xml_parser *parser, const char *bytes, size_t length, bool last,
                         const char **fault, prg_error *err)
{
    prg_expat_use_heap(&parser->heap);
    XML_Index start = parser->fed_bytes;
    prg_status status;
    size_t at = 0;
    do {
        size_t slice = prg_min(length - at, SLICE_BYTES);
        status = parse_slice(parser, bytes + at, slice, last && at + slice == length, err);
        at += slice;
    } while (status == PRG_OK && at < length);
    if (status != PRG_OK) {
        XML_Index place = XML_GetCurrentByteIndex(parser->expat) - start;
        *fault = bytes + (place > 0 ? prg_min((size_t)place, length) : 0);
    }
    return status;
}

bool prg_xml_is_after_page(const prg_xml_parser *parser)
{
    return parser->page_end == parser->fed_bytes;
}

const prg_xml_site *prg_xml_site_of(const prg_xml_parser *parser)
{
    return &parser->site;
}
