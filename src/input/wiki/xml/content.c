#include "input/wiki/xml/content.h"

#include "base/common.h"
#include "base/text.h"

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
    /* The text inside the elements from here on is collected in prg_xml_content's `value`. */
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

static void begin_revision(prg_xml_content *content)
{
    content->page.date = (prg_date){""};
    content->page.text_length = 0;
    content->page.text_left_out = false;
    content->is_wikitext = true;
}

static prg_status begin(prg_xml_content *content, element opened, const char **attributes,
                        prg_error *err)
{
    prg_xml_page *page = &content->page;
    const char *value;
    switch (opened) {
    case NAMESPACE:
        value = attribute(attributes, "key");
        if (value && strcmp(value, "0") == 0 && (value = attribute(attributes, "case"))) {
            content->site.case_sensitive = strcmp(value, "case-sensitive") == 0;
            content->main_case_known = true;
        }
        return PRG_OK;
    case PAGE:
        page->title.length = 0;
        page->is_redirect = false;
        page->in_main_namespace = true;
        content->has_namespace = false;
        begin_revision(content);
        return PRG_OK;
    case REDIRECT:
        page->is_redirect = true;
        value = attribute(attributes, "title");
        return set_title(&page->redirect_title, value ? value : "", value ? strlen(value) : 0, err);
    case REVISION:
        begin_revision(content);
        return PRG_OK;
    case TEXT:
        value = attribute(attributes, "bytes");
        page->text_left_out =
            value && value[0] >= '1' && value[0] <= '9' && !attribute(attributes, "deleted");
        return PRG_OK;
    default:
        if (opened >= DBNAME)
            content->value.length = 0;
        return PRG_OK;
    }
}

static bool keeps_text(const prg_xml_content *content)
{
    return content->page.in_main_namespace && !content->page.is_redirect && content->is_wikitext;
}

static prg_status end_page(prg_xml_content *content, prg_error *err)
{
    prg_xml_page *page = &content->page;
    if (page->title.length == 0 || !content->has_namespace)
        return prg_fail(err, PRG_ERR_INPUT,
                        "this page has no <%s>; give an export in schema 0.8 or later",
                        page->title.length == 0 ? "title" : "ns");
    page->text = content->text;
    if (!keeps_text(content))
        page->text_length = 0;
    return content->take(content->context, page, err);
}

static prg_status end_namespace(prg_xml_content *content, prg_error *err)
{
    prg_title *value = &content->value;
    size_t sign = value->length > 0 && value->bytes[0] == '-';
    uint64_t number;
    if (!prg_parse_decimal(value->bytes + sign, value->length - sign, &number))
        return prg_fail(err, PRG_ERR_INPUT, "<ns> holds %s, which is no number",
                        prg_quote(value->bytes, value->length).text);
    content->has_namespace = true;
    content->page.in_main_namespace = number == 0;
    return PRG_OK;
}

static prg_status end(prg_xml_content *content, element closed, prg_error *err)
{
    const prg_title *value = &content->value;
    switch (closed) {
    case PAGE:
        return end_page(content, err);
    case NS:
        return end_namespace(content, err);
    case TITLE:
        return set_title(&content->page.title, value->bytes, value->length, err);
    case DBNAME:
        content->site.wiki = *value;
        break;
    case BASE:
        content->site.base = *value;
        break;
    case CASE:
        if (!content->main_case_known)
            content->site.case_sensitive = equals(value, "case-sensitive");
        break;
    case TIMESTAMP:
        content->page.date = prg_date_at(value->bytes, value->length);
        break;
    case MODEL:
        content->is_wikitext = equals(value, "wikitext");
        break;
    default:
        break;
    }
    return PRG_OK;
}

static prg_status add_text(prg_xml_content *content, const char *bytes, size_t length,
                           prg_error *err)
{
    prg_xml_page *page = &content->page;
    page->text_left_out = false;
    if (!keeps_text(content))
        return PRG_OK;
    if (length > content->max_text_bytes - page->text_length)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the text of %s is longer than the limit of %s (Wikipedia's is 2M)",
                        prg_quote(page->title.bytes, page->title.length).text,
                        prg_size_text(content->max_text_bytes).text);
    memcpy(content->text + page->text_length, bytes, length);
    page->text_length += length;
    return PRG_OK;
}

/* Checks an element that `elements` does not list under its parent. Most are ignored, but a
 * misplaced <page> or <revision> is an error, since a page or its links would be lost. Besides,
 * pages.c may cut a chunk after any "</page>", so that tag must end a real page. */
static prg_status check_unknown(const char *name, prg_error *err)
{
    bool is_page = strcmp(name, "page") == 0;
    if (!is_page && strcmp(name, "revision") != 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "this <%s> is not directly in <%s>; download the dump again", name,
                    is_page ? "mediawiki" : "page");
}

prg_status prg_xml_open_element(prg_xml_content *content, const char *name, const char **attributes,
                                prg_error *err)
{
    if (content->depth == PRG_XML_MAX_DEPTH)
        return prg_fail(err, PRG_ERR_INPUT,
                        "elements are nested more than %d deep, as in no MediaWiki export",
                        PRG_XML_MAX_DEPTH);
    element parent = content->open[content->depth];
    element opened = OTHER;
    for (size_t e = 0; e < PRG_COUNT_OF(elements) && opened == OTHER; e++)
        if (elements[e].parent == parent && strcmp(elements[e].name, name) == 0)
            opened = elements[e].self;
    if (parent == DOCUMENT && opened != MEDIAWIKI)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "the root element is %s; give a MediaWiki export, whose root is <mediawiki>",
            prg_quote(name, strlen(name)).text);
    if (opened == OTHER)
        PRG_TRY(check_unknown(name, err));
    content->open[++content->depth] = (uint8_t)opened;
    return begin(content, opened, attributes, err);
}

prg_status prg_xml_add_characters(prg_xml_content *content, const char *bytes, size_t length,
                                  prg_error *err)
{
    element inside = content->open[content->depth];
    if (inside < TEXT)
        return PRG_OK;
    return inside == TEXT ? add_text(content, bytes, length, err)
                          : append(&content->value, bytes, length, err);
}

prg_status prg_xml_close_element(prg_xml_content *content, prg_error *err)
{
    return end(content, content->open[content->depth--], err);
}

bool prg_xml_is_in_page(const prg_xml_content *content)
{
    return content->open[content->depth] == PAGE;
}

void prg_xml_content_restart(prg_xml_content *content)
{
    content->depth = 0;
    content->open[0] = DOCUMENT;
    content->site.wiki.length = 0;
    content->site.base.length = 0;
    content->site.case_sensitive = false;
    content->main_case_known = false;
}
