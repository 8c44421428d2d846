#include "input/wiki/xml/base_url.h"

#include "input/text/ascii.h"
#include "input/wiki/escapes.h"

#include <stdio.h>

/* Just after the first `text` between `from` and `end`; NULL if there is none. */
static const char *after(const char *from, const char *end, const char *text)
{
    const char *found = memmem(from, (size_t)(end - from), text, strlen(text));
    return found ? found + strlen(text) : NULL;
}

prg_name prg_host_of(prg_name url)
{
    const char *end = url.bytes + url.length;
    const char *host = after(url.bytes, end, "//");
    if (!host)
        return (prg_name){end, 0};
    const char *host_end = prg_find_or_end(host, prg_find_or_end(host, end, '?'), '/');
    return (prg_name){host, (size_t)(host_end - host)};
}

/* Where the title begins in a path such as "/wiki/Main_Page". A title may hold slashes itself. */
static const char *title_in_path(const char *path, const char *end, bool capitalised)
{
    const char *after_script = after(path, end, ".php/");
    if (after_script)
        return after_script;

    /* Take "Main_Page" at the end, or else the first segment that can begin a title, and follows
     * "/wiki/" or has a title's punctuation. Failing that, take the last one that can begin a
     * title, or else the last. */
    const char *after_wiki = after(path, end, "/wiki/");
    if (!after_wiki && after(path, end, "/Main_Page") == end)
        return end - strlen("Main_Page");
    const char *possible = NULL;
    for (const char *segment = after_wiki ? after_wiki : path + 1;;) {
        const char *slash = prg_find_or_end(segment, end, '/');
        if (segment < slash && !(capitalised && *segment >= 'a' && *segment <= 'z')) {
            if (after_wiki || after(segment, slash, ":") || after(segment, slash, "_"))
                return segment;
            possible = segment;
        }
        if (slash == end)
            return possible ? possible : segment;
        segment = slash + 1;
    }
}

/* The address ends up in other people's pages and programs, so it must be a plain one. */
static bool is_web_address(const char *url, const char *end)
{
    for (const char *at = url; at < end; at++)
        if ((unsigned char)*at <= ' ' || strchr("\"<>\\\x7F", *at))
            return false;
    return prg_begins_with(url, end, "http://") || prg_begins_with(url, end, "https://");
}

bool prg_parse_base(prg_name base, bool capitalised, prg_wiki_address *address)
{
    *address = (prg_wiki_address){0};
    const char *end = prg_find_or_end(base.bytes, base.bytes + base.length, '#');
    prg_name host = prg_host_of((prg_name){base.bytes, (size_t)(end - base.bytes)});
    const char *path = host.bytes + host.length;
    if (!is_web_address(base.bytes, end) || host.length == 0 || path == end)
        return false;

    const char *query = prg_find_or_end(path, end, '?');
    const char *title = after(query, end, "?title=");
    if (!title)
        title = after(query, end, "&title=");
    const char *title_end = title ? prg_find_or_end(title, end, '&') : end;
    if (!title && query == end)
        title = title_in_path(path, end, capitalised);
    if (!title || after(base.bytes, title, "$1") || after(title_end, end, "$1") ||
        (title - base.bytes) + 2 + (end - title_end) > PRG_MAX_URL_PATTERN_BYTES)
        return false;

    (void)snprintf(address->pattern, sizeof address->pattern, "%.*s$1%.*s",
                   (int)(title - base.bytes), base.bytes, (int)(end - title_end), title_end);
    prg_title *main_page = &address->main_page;
    size_t length = prg_min((size_t)(title_end - title), sizeof main_page->bytes);
    main_page->length = prg_decode_percents(memcpy(main_page->bytes, title, length), length);
    return true;
}
