#include "input/wiki/html/links.h"

#include "input/text/ascii.h"

/* Elements whose content is plain text, in which a '<' begins no tag but their closing one. */
static const char *const raw_text_elements[] = {"script", "style", "textarea", "title"};

typedef struct {
    prg_name name;
    bool closing;
    bool empty;    /* self-closing, like <div/>; the pages are XHTML */
    prg_name href; /* here and in `id`, bytes is NULL if the attribute is absent */
    prg_name id;
} html_tag;

static const char *skip_spaces(const char *at, const char *end)
{
    while (at < end && prg_is_space(*at))
        at++;
    return at;
}

static bool is_word(prg_name name, const char *word)
{
    return name.length > 0 &&
           prg_match_word(name.bytes, name.bytes + name.length, word) == name.length;
}

/* Reads a tag's or an attribute's name into *name, and returns its end. The first byte always
 * counts as part of the name, whatever it is. */
static const char *take_name(const char *start, const char *end, prg_name *name)
{
    const char *at = start + 1;
    while (at < end && !prg_is_space(*at) && *at != '/' && *at != '>' && *at != '=')
        at++;
    *name = (prg_name){start, (size_t)(at - start)};
    return at;
}

static const char *take_value(const char *start, const char *end, prg_name *value)
{
    if (start < end && (*start == '"' || *start == '\'')) {
        const char *close = prg_find_or_end(start + 1, end, *start);
        *value = (prg_name){start + 1, (size_t)(close - start) - 1};
        return close + (close < end);
    }
    const char *at = start;
    while (at < end && !prg_is_space(*at) && *at != '>')
        at++;
    *value = (prg_name){start, (size_t)(at - start)};
    return at;
}

/* Parses a tag whose name begins at `at`. Returns a pointer to its '>', or `end` if it has none. */
static const char *take_tag(const char *at, const char *end, html_tag *tag)
{
    at = take_name(at, end, &tag->name);
    while ((at = skip_spaces(at, end)) < end && *at != '>') {
        tag->empty = *at == '/';
        if (tag->empty) {
            at++;
            continue;
        }
        prg_name name;
        prg_name value = {at, 0};
        at = skip_spaces(take_name(at, end, &name), end);
        if (at < end && *at == '=')
            at = take_value(skip_spaces(at + 1, end), end, &value);
        if (!tag->href.bytes && is_word(name, "href"))
            tag->href = value;
        else if (!tag->id.bytes && is_word(name, "id"))
            tag->id = value;
    }
    return at;
}

static const char *skip_raw_text(const char *at, const char *end, const html_tag *tag)
{
    for (size_t e = 0; e < PRG_COUNT_OF(raw_text_elements); e++) {
        if (!is_word(tag->name, raw_text_elements[e]))
            continue;
        while (
            (at = prg_find_or_end(at, end, '<')) < end &&
            !(prg_match_word(at, end, "</") && prg_match_word(at + 2, end, raw_text_elements[e])))
            at++;
    }
    return at;
}

/* Parses the next tag from *place on into *tag, and advances *place to its '>', or past the content
 * of an element such as <script>. False if no complete tag is left. */
static bool next_tag(const char **place, const char *end, html_tag *tag)
{
    const char *at = *place;
    while ((at = prg_find_or_end(at, end, '<')) < end && ++at < end) {
        *tag = (html_tag){.closing = *at == '/'};
        const char *name = at + tag->closing;
        if (name < end && prg_is_letter(*name)) {
            at = take_tag(name, end, tag);
            *place = tag->closing || tag->empty ? at : skip_raw_text(at, end, tag);
            return at < end;
        }
        if (prg_match_word(at, end, "!--")) {
            const char *close = memmem(at + 1, (size_t)(end - at) - 1, "-->", 3);
            at = close ? close : end;
        } else if (*at == '!' || *at == '?' || *at == '/') {
            at = prg_find_or_end(at, end, '>');
        }
    }
    return false;
}

static bool opens_body(const html_tag *tag)
{
    static const char id[] = "bodyContent";
    return tag->id.length == sizeof id - 1 && memcmp(tag->id.bytes, id, sizeof id - 1) == 0;
}

prg_status prg_scan_html(const char *html, const char *end, prg_href_fn *take, void *context,
                         bool *has_body, prg_error *err)
{
    *has_body = false;
    size_t depth = 0;
    for (html_tag tag; next_tag(&html, end, &tag);) {
        if (!is_word(tag.name, "div")) {
            if (depth > 0 && !tag.closing && tag.href.bytes && is_word(tag.name, "a"))
                PRG_TRY(take(context, tag.href, err));
        } else if (tag.closing) {
            depth -= depth > 0;
        } else if (depth > 0 || opens_body(&tag)) {
            *has_body = true;
            depth += !tag.empty;
        }
    }
    return PRG_OK;
}
