#include "input/wiki/xml/content.h"

#include "base/common.h"
#include "base/text.h"
#include "input/text/ascii.h"

typedef enum {
    OTHER,
    DOCUMENT,
    MEDIAWIKI,
    SITEINFO,
    NAMESPACES,
    PAGE,
    REDIRECT,
    REVISION,
    TEXT,
    /* The text inside the elements from here on is collected in prg_xml_content's `value`. */
    DBNAME,
    BASE,
    CASE,
    NAMESPACE,
    TITLE,
    NS,
    PAGE_ID,
    REVISION_ID,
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
    {"id", PAGE, PAGE_ID},
    {"redirect", PAGE, REDIRECT},
    {"revision", PAGE, REVISION},
    {"id", REVISION, REVISION_ID},
    {"timestamp", REVISION, TIMESTAMP},
    {"model", REVISION, MODEL},
    {"text", REVISION, TEXT},
};

static bool equals(prg_name value, const char *text)
{
    return prg_compare_bytes(value.bytes, value.length, text, strlen(text)) == 0;
}

static prg_name trimmed(prg_name value)
{
    while (value.length > 0 && prg_is_space(value.bytes[0]))
        value = (prg_name){value.bytes + 1, value.length - 1};
    while (value.length > 0 && prg_is_space(value.bytes[value.length - 1]))
        value.length--;
    return value;
}

/* The number in an <id>; 0, as for a missing one, if it holds something else. */
static uint64_t id_in(prg_name value)
{
    uint64_t id;
    value = trimmed(value);
    return prg_parse_decimal(value.bytes, value.length, &id) ? id : 0;
}

/* MediaWiki's namespace numbers have 32 bits. Larger ones all become -1, which is never chosen. */
static bool parse_namespace(prg_name value, int32_t *number)
{
    size_t sign = value.length > 0 && value.bytes[0] == '-';
    uint64_t size;
    if (!prg_parse_decimal(value.bytes + sign, value.length - sign, &size))
        return false;
    *number = size > INT32_MAX ? -1 : (int32_t)size * (sign ? -1 : 1);
    return true;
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

/* The wiki's details. */

static prg_case_rule case_rule(prg_name value)
{
    return equals(value, "case-sensitive") ? PRG_CASE_SENSITIVE : PRG_FIRST_LETTER;
}

static void begin_namespace(prg_xml_content *content, prg_xml_site *site, const char **attributes)
{
    const char *key = attribute(attributes, "key");
    const char *rule = attribute(attributes, "case");
    content->namespace_key = 0;
    if (!key || !parse_namespace((prg_name){key, strlen(key)}, &content->namespace_key))
        return;
    size_t index = prg_site_index(site, content->namespace_key);
    if (rule && index < site->namespaces.chosen_count)
        site->cases[index] = case_rule((prg_name){rule, strlen(rule)});
}

static prg_status end_site_detail(const prg_xml_content *content, prg_xml_site *site,
                                  element closed, prg_error *err)
{
    prg_name value = {content->value.bytes, content->value.length};
    switch (closed) {
    case DBNAME:
        site->wiki = content->value;
        return PRG_OK;
    case BASE:
        value = trimmed(value);
        site->base.length = 0;
        return append(&site->base, value.bytes, prg_min(value.length, sizeof site->base.bytes),
                      err);
    case CASE:
        site->default_case = case_rule(value);
        return PRG_OK;
    case NAMESPACE:
        return prg_namespaces_set_name(&site->namespaces, content->namespace_key, trimmed(value),
                                       err);
    default:
        return PRG_OK;
    }
}

/* Revisions. */

static prg_text_state text_state_of(const char **attributes)
{
    const char *bytes = attribute(attributes, "bytes");
    if (attribute(attributes, "deleted"))
        return PRG_TEXT_DELETED;
    return bytes && bytes[0] >= '1' && bytes[0] <= '9' ? PRG_TEXT_LEFT_OUT : PRG_TEXT_GIVEN;
}

static bool keeps_text(const prg_xml_page *page, const prg_xml_revision *revision)
{
    return page->is_chosen && !page->is_redirect && revision->is_wikitext;
}

/* Moves the open revision's text to the start of the buffer, over that of the newest so far. */
static void replace_text(prg_xml_content *content)
{
    prg_xml_revision *replaced = &content->page.revision;
    if (replaced->text_length == 0)
        return;
    memmove(content->text, content->text + replaced->text_length, content->reading.text_length);
    replaced->text_length = 0;
    replaced->text_overflowed = true;
}

/* The elements of a revision may come in any order, so both texts are kept until its end. If they
 * do not fit together, the timestamp and the id that have come so far decide. */
static void add_text(prg_xml_content *content, const char *bytes, size_t length)
{
    const prg_xml_revision *newest = &content->page.revision;
    prg_xml_revision *reading = &content->reading;
    reading->text_state = PRG_TEXT_GIVEN;
    if (!keeps_text(&content->page, reading) || reading->text_overflowed)
        return;
    size_t needed = reading->text_length + length;
    if (newest->text_length + needed > content->plan.max_text_bytes &&
        !prg_is_older(reading->order, newest->order))
        replace_text(content);
    reading->text_overflowed = newest->text_length + needed > content->plan.max_text_bytes;
    if (reading->text_overflowed)
        return;
    memcpy(content->text + newest->text_length + reading->text_length, bytes, length);
    reading->text_length = needed;
}

static void end_timestamp(prg_xml_content *content, prg_name value)
{
    content->reading.date = prg_date_at(value.bytes, value.length);
    content->reading.order.seconds = prg_parse_timestamp(value.bytes, value.length);
    content->page.has_bad_timestamp |= value.length > 0 && content->reading.order.seconds == 0;
}

static void end_revision(prg_xml_content *content)
{
    if (prg_is_older(content->reading.order, content->page.revision.order))
        return;
    replace_text(content);
    content->page.revision = content->reading;
}

/* Pages. */

static void begin_page(prg_xml_content *content)
{
    prg_xml_page *page = &content->page;
    page->title.length = 0;
    page->id = 0;
    page->is_chosen = true;
    page->is_redirect = false;
    page->has_bad_timestamp = false;
    page->revision = (prg_xml_revision){.is_wikitext = true};
    content->has_namespace = false;
}

static prg_status end_ns(prg_xml_content *content, prg_name value, prg_error *err)
{
    prg_xml_page *page = &content->page;
    if (!parse_namespace(value, &page->namespace_number))
        return prg_fail(err, PRG_ERR_INPUT, "<ns> holds %s, which is no number",
                        prg_quote(value.bytes, value.length).text);
    content->has_namespace = true;
    page->is_chosen = prg_namespaces_has(content->plan.namespaces, page->namespace_number);
    return PRG_OK;
}

static prg_status end_page(prg_xml_content *content, prg_error *err)
{
    prg_xml_page *page = &content->page;
    if (page->title.length == 0 || !content->has_namespace)
        return prg_fail(err, PRG_ERR_INPUT,
                        "this page has no <%s>; give an export in schema 0.8 or later",
                        page->title.length == 0 ? "title" : "ns");
    page->text = content->text;
    if (!keeps_text(page, &page->revision))
        page->revision.text_length = 0;
    else if (page->revision.text_overflowed)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the text of %s is longer than the limit of %s (Wikipedia's is 2M)",
                        prg_quote(page->title.bytes, page->title.length).text,
                        prg_size_text(content->plan.max_text_bytes).text);
    return content->plan.take(content->plan.context, page, err);
}

/* Elements. */

static prg_status begin(prg_xml_content *content, element opened, const char **attributes,
                        prg_error *err)
{
    const char *target;
    if (opened >= DBNAME)
        content->value.length = 0;
    switch (opened) {
    case NAMESPACE:
        if (content->plan.site)
            begin_namespace(content, content->plan.site, attributes);
        return PRG_OK;
    case PAGE:
        begin_page(content);
        return PRG_OK;
    case REDIRECT:
        content->page.is_redirect = true;
        target = attribute(attributes, "title");
        return set_title(&content->page.redirect_title, target ? target : "",
                         target ? strlen(target) : 0, err);
    case REVISION:
        content->reading = (prg_xml_revision){.is_wikitext = true};
        return PRG_OK;
    case TEXT:
        content->reading.text_state = text_state_of(attributes);
        return PRG_OK;
    default:
        return PRG_OK;
    }
}

static prg_status end(prg_xml_content *content, element closed, prg_error *err)
{
    prg_name value = {content->value.bytes, content->value.length};
    switch (closed) {
    case PAGE:
        return end_page(content, err);
    case NS:
        return end_ns(content, value, err);
    case TITLE:
        return set_title(&content->page.title, value.bytes, value.length, err);
    case PAGE_ID:
        content->page.id = id_in(value);
        return PRG_OK;
    case REVISION:
        end_revision(content);
        return PRG_OK;
    case REVISION_ID:
        content->reading.order.id = id_in(value);
        return PRG_OK;
    case TIMESTAMP:
        end_timestamp(content, trimmed(value));
        return PRG_OK;
    case MODEL:
        content->reading.is_wikitext = equals(value, "wikitext");
        return PRG_OK;
    default:
        return content->plan.site ? end_site_detail(content, content->plan.site, closed, err)
                                  : PRG_OK;
    }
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
    if (inside == TEXT)
        add_text(content, bytes, length);
    return inside >= DBNAME ? append(&content->value, bytes, length, err) : PRG_OK;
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
}
