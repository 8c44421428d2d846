#include "input/wiki/xml/parser.h"

#include "base/memory.h"

#include <expat.h>

/* These bound expat's buffer. It copies its input, so it is given SLICE_BYTES at a time; and it
 * holds a whole tag or comment at once, so one longer than MAX_TOKEN_BYTES is refused. */
#define SLICE_BYTES (32 * PRG_KIB)
#define MAX_TOKEN_BYTES (64 * PRG_KIB)

struct prg_xml_parser {
    XML_Parser expat;
    prg_budget *budget;
    prg_error memory_failure; /* why expat was refused memory */
    prg_xml_content content;

    prg_error failure; /* the first error in one of the handlers that expat calls */
    XML_Index fed_bytes;
    XML_Index page_end; /* what fed_bytes would be just after the last </page>; -1 before any */
};

/* expat's allocation hooks take no context, so they find the budget through this. A thread sets it
 * before each call into expat that may allocate. */
static _Thread_local prg_xml_parser *current_parser;

static void *allocate(size_t bytes)
{
    return prg_alloc(current_parser->budget, bytes, &current_parser->memory_failure);
}

static void *reallocate(void *block, size_t bytes)
{
    return prg_grow(current_parser->budget, block, bytes, 1, &current_parser->memory_failure);
}

static const XML_Memory_Handling_Suite memory_hooks = {allocate, reallocate, prg_free};

/* The handlers that expat calls. It may still call one or two after XML_StopParser, so those for
 * tags and text check for an earlier failure. */

static void stop_on_failure(prg_xml_parser *parser, prg_status status)
{
    if (status != PRG_OK)
        (void)XML_StopParser(parser->expat, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    prg_xml_parser *parser = context;
    if (parser->failure.status == PRG_OK)
        stop_on_failure(parser,
                        prg_xml_open_element(&parser->content, name, attributes, &parser->failure));
}

static void on_end(void *context, const char *name)
{
    (void)name;
    prg_xml_parser *parser = context;
    if (parser->failure.status != PRG_OK)
        return;
    if (prg_xml_is_in_page(&parser->content))
        parser->page_end =
            XML_GetCurrentByteIndex(parser->expat) + XML_GetCurrentByteCount(parser->expat);
    stop_on_failure(parser, prg_xml_close_element(&parser->content, &parser->failure));
}

static void on_characters(void *context, const char *bytes, int length)
{
    prg_xml_parser *parser = context;
    if (parser->failure.status == PRG_OK)
        stop_on_failure(parser, prg_xml_add_characters(&parser->content, bytes, (size_t)length,
                                                       &parser->failure));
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

prg_status prg_xml_parser_create(prg_budget *budget, const prg_xml_plan *plan, prg_xml_parser **out,
                                 prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_xml_parser *parser = *out;
    PRG_TRY_ALLOC(parser->content.text, budget, plan->max_text_bytes, err);
    parser->budget = budget;
    parser->content.plan = *plan;
    current_parser = parser;
    parser->expat = XML_ParserCreate_MM(NULL, &memory_hooks, NULL);
    if (parser->expat)
        prg_xml_parser_restart(parser);
    if (parser->memory_failure.status == PRG_OK)
        return PRG_OK;
    *err = parser->memory_failure;
    return PRG_ERR_MEMORY;
}

void prg_xml_parser_destroy(prg_xml_parser *parser)
{
    if (!parser)
        return;
    if (parser->expat)
        XML_ParserFree(parser->expat);
    prg_free(parser->content.text);
    prg_free(parser);
}

/* Newer versions of expat have "reparse deferral", which lets input pile up behind an unfinished
 * token to avoid parsing the token again and again. prg_xml_parser_restart turns it off, since it
 * hides the token's length, and MAX_TOKEN_BYTES already bounds that cost. With older versions this
 * macro makes the call do nothing. */
#ifndef PRG_HAVE_REPARSE_DEFERRAL
#define XML_SetReparseDeferralEnabled(expat, enabled) XML_FALSE
#endif

/* The encoding is forced to UTF-8, whatever the document declares, since prg_source has already
 * converted any UTF-16. */
void prg_xml_parser_restart(prg_xml_parser *parser)
{
    current_parser = parser;
    (void)XML_ParserReset(parser->expat, "UTF-8");
    (void)XML_SetReparseDeferralEnabled(parser->expat, XML_FALSE);
    XML_SetUserData(parser->expat, parser);
    XML_SetElementHandler(parser->expat, on_start, on_end);
    XML_SetCharacterDataHandler(parser->expat, on_characters);
    XML_SetStartDoctypeDeclHandler(parser->expat, on_doctype);
    parser->failure.status = PRG_OK;
    parser->fed_bytes = 0;
    parser->page_end = -1;
    prg_xml_content_restart(&parser->content);
}

static prg_status explain(const prg_xml_parser *parser, prg_error *err)
{
    enum XML_Error code = XML_GetErrorCode(parser->expat);
    if (parser->failure.status != PRG_OK || parser->memory_failure.status != PRG_OK) {
        *err = parser->failure.status != PRG_OK ? parser->failure : parser->memory_failure;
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
        parser->memory_failure.status != PRG_OK)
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
    current_parser = parser;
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
