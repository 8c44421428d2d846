#include "input/wiki/xml/wikitext.h"

#include "input/text/ascii.h"

/* The byte that stands in for an OPAQUE or NESTED element, such as <nowiki>...</nowiki>. A link
 * whose target holds it is not a link. */
#define MARKER 0x7F

typedef enum {
    TAG_ALONE, /* only the tag is removed */
    DELETED,   /* the element is removed; if it is never closed, so is the rest of the text */
    OPAQUE,    /* the element is replaced by MARKER */
    NESTED     /* the element is replaced by MARKER, and its content scanned separately */
} tag_rule;

typedef struct {
    const char *name;
    tag_rule rule;
} tag;

static const tag tags[] = {
    {"ref", NESTED},
    {"references", NESTED},
    {"gallery", NESTED},
    {"poem", NESTED},
    {"imagemap", NESTED},
    {"indicator", NESTED},
    {"nowiki", OPAQUE},
    {"pre", OPAQUE},
    {"math", OPAQUE},
    {"chem", OPAQUE},
    {"ce", OPAQUE},
    {"source", OPAQUE},
    {"syntaxhighlight", OPAQUE},
    {"score", OPAQUE},
    {"timeline", OPAQUE},
    {"hiero", OPAQUE},
    {"graph", OPAQUE},
    {"templatedata", OPAQUE},
    {"mapframe", OPAQUE},
    {"maplink", OPAQUE},
    {"inputbox", OPAQUE},
    {"categorytree", OPAQUE},
    {"charinsert", OPAQUE},
    {"includeonly", DELETED},
    {"noinclude", TAG_ALONE},
    {"/noinclude", TAG_ALONE},
    {"onlyinclude", TAG_ALONE},
    {"/onlyinclude", TAG_ALONE},
};

/* The state of the first pass over a text, which removes comments and the elements in `tags`.
 * Failed searches, for a '>' or a closing tag, are remembered and never repeated, which keeps the
 * pass linear. */
typedef struct {
    char *end;
    bool no_tag_end;
    bool no_closing_tag[PRG_COUNT_OF(tags)];
} first_pass;

/* A piece of markup that starts at a '<' and ends before `after`, and whether to keep it, delete it
 * or replace it by MARKER. */
typedef struct {
    enum { KEEP, DELETE, MARK } action;
    char *after;
    char *content; /* a NESTED element's content, to be scanned for links separately */
    size_t content_length;
} markup;

static char *find_byte(char *from, const char *end, char byte)
{
    return memchr(from, byte, (size_t)(end - from));
}

/* The first place where `byte` occurs twice in a row, or `end`. */
static char *find_pair(char *from, char *end, char byte)
{
    for (char *at; (at = find_byte(from, end, byte)) && at + 1 < end; from = at + 2)
        if (at[1] == byte)
            return at;
    return end;
}

static const tag *tag_named_at(const char *name, const char *end)
{
    for (size_t t = 0; t < PRG_COUNT_OF(tags); t++) {
        const char *after = name + prg_match_word(name, end, tags[t].name);
        if (after > name && after < end &&
            (prg_is_space(*after) || *after == '>' || prg_match_word(after, end, "/>")))
            return &tags[t];
    }
    return NULL;
}

static char *find_closing_tag(char *from, char *end, const char *name, char **after)
{
    for (char *open; (open = find_byte(from, end, '<')) && open + 1 < end; from = open + 1) {
        size_t length = open[1] == '/' ? prg_match_word(open + 2, end, name) : 0;
        if (length == 0)
            continue;
        char *at = open + 2 + length;
        while (at < end && prg_is_space(*at))
            at++;
        if (at < end && *at == '>') {
            *after = at + 1;
            return open;
        }
    }
    return NULL;
}

static markup read_element(first_pass *pass, const tag *opened, char *content)
{
    markup found = {opened->rule == OPAQUE || opened->rule == NESTED ? MARK : DELETE, content,
                    content, 0};
    if (opened->rule == TAG_ALONE || content[-2] == '/')
        return found;

    bool *unclosed = &pass->no_closing_tag[opened - tags];
    char *closing =
        *unclosed ? NULL : find_closing_tag(content, pass->end, opened->name, &found.after);
    *unclosed = !closing;
    if (closing && opened->rule == NESTED)
        found.content_length = (size_t)(closing - content);
    else if (!closing && opened->rule == DELETED)
        found.after = pass->end;
    else if (!closing)
        found.action = KEEP;
    return found;
}

static markup read_markup(first_pass *pass, char *open)
{
    char *end = pass->end;
    if (prg_match_word(open, end, "<!--")) {
        char *close = memmem(open + 4, (size_t)(end - open) - 4, "-->", 3);
        return (markup){.action = DELETE, .after = close ? close + 3 : end};
    }
    const tag *opened = pass->no_tag_end ? NULL : tag_named_at(open + 1, end);
    char *tag_end = opened ? find_byte(open, end, '>') : NULL;
    if (tag_end)
        return read_element(pass, opened, tag_end + 1);
    pass->no_tag_end |= opened != NULL;
    return (markup){.action = KEEP, .after = open + 1};
}

static bool may_be_in_target(char c)
{
    return (unsigned char)c >= ' ' && c != MARKER && c != '<' && c != '>' && c != '[' && c != ']' &&
           c != '{' && c != '}' && c != '|';
}

/* `piece` is the text after a "[[". Returns the length of the link's target, or 0 if it is no
 * link. */
static size_t target_length(char *piece, char *end)
{
    char *at = piece;
    while (at < end && may_be_in_target(*at))
        at++;
    if (end - at < 2)
        return 0;
    bool closed = *at == '|' ? find_pair(at + 2, end, ']') < end : at[0] == ']' && at[1] == ']';
    return closed ? (size_t)(at - piece) : 0;
}

static prg_status take_links(char *text, char *end, prg_wikilink_fn *take, void *context,
                             prg_error *err)
{
    for (char *open = find_pair(text, end, '['); open < end;) {
        char *piece = open + 2;
        open = find_pair(piece, end, '[');
        size_t length = target_length(piece, open);
        if (length > 0)
            PRG_TRY(take(context, piece, length, err));
    }
    return PRG_OK;
}

static char *keep(char *kept, const char *from, const char *end)
{
    size_t length = (size_t)(end - from);
    if (kept != from)
        memmove(kept, from, length);
    return kept + length;
}

/* This recurses into the content of NESTED elements. Content ends at the first closing tag of the
 * element's name, so no element holds another of that name, and the depth is at most the number of
 * NESTED entries in `tags`. */
prg_status prg_scan_wikitext(char *text, size_t length, prg_wikilink_fn *take, void *context,
                             prg_error *err)
{
    first_pass pass = {.end = text + length};
    char *kept = text;
    char *unmoved = text;
    char *open;
    for (char *at = text; (open = find_byte(at, pass.end, '<'));) {
        markup found = read_markup(&pass, open);
        at = found.after;
        if (found.action == KEEP)
            continue;
        if (found.content_length > 0)
            PRG_TRY(prg_scan_wikitext(found.content, found.content_length, take, context, err));
        kept = keep(kept, unmoved, open);
        unmoved = at;
        if (found.action == MARK)
            *kept++ = MARKER;
    }
    return take_links(text, keep(kept, unmoved, pass.end), take, context, err);
}
