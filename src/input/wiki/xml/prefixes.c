#include "input/wiki/xml/prefixes.h"

#define FILE_NAMESPACE 6
#define FILE_TALK_NAMESPACE 7
#define CATEGORY_NAMESPACE 14

/* The former names of the namespaces of files, which every wiki still accepts. */
static const char *former_prefix(int64_t number)
{
    if (number == FILE_NAMESPACE)
        return "Image:";
    return number == FILE_TALK_NAMESPACE ? "Image_talk:" : NULL;
}

/* True if `word` and a colon are `prefix`, in any case. `prefix` may be NULL. */
static bool is_prefix(prg_name word, const char *prefix)
{
    return prefix && prg_equal_but_for_case(word, (prg_name){prefix, strlen(prefix) - 1});
}

/* The chosen namespace that `word` names, or 0. The wiki's own names come first. */
static int64_t namespace_named(const prg_namespaces *namespaces, prg_name word)
{
    int64_t found = 0;
    for (size_t index = 0; index < namespaces->chosen_count; index++) {
        int64_t number = namespaces->entries[index].number;
        prg_name own = prg_namespace_prefix(namespaces, number);
        if (own.length > 0 && prg_equal_but_for_case(word, (prg_name){own.bytes, own.length - 1}))
            return number;
        if (is_prefix(word, prg_canonical_prefix(number)) || is_prefix(word, former_prefix(number)))
            found = number;
    }
    return found;
}

/* Sets *name to that of the page `title`, which may point into *name. */
static bool set_name(const prg_xml_site *site, int64_t number, prg_name title, prg_title *name)
{
    prg_name made;
    return prg_page_name(&site->namespaces, number, title, name, &made);
}

bool prg_name_page(const prg_xml_site *site, int64_t namespace_number, prg_title *title)
{
    const char *colon = namespace_number != 0 ? memchr(title->bytes, ':', title->length) : NULL;
    /* If <namespaces> lacks the prefix, the title's own is what the dump says. */
    if (colon && !site->namespaces.entries[prg_site_index(site, namespace_number)].named_by_dump &&
        namespace_named(&site->namespaces,
                        (prg_name){title->bytes, (size_t)(colon - title->bytes)}) == 0)
        return true;
    size_t skipped = colon ? (size_t)(colon + 1 - title->bytes) : 0;
    return set_name(site, namespace_number,
                    (prg_name){title->bytes + skipped, title->length - skipped}, title);
}

/* Unicode has capitals for the Georgian letters, U+10D0 to U+10FF, but titles do not use them. */
static bool begins_in_georgian(prg_name title)
{
    return title.length >= 3 && memcmp(title.bytes, "\xE1\x83", 2) == 0 &&
           (unsigned char)title.bytes[2] >= 0x90;
}

void prg_name_target(const prg_xml_site *site, bool is_bare_link, prg_title *target)
{
    const prg_namespaces *namespaces = &site->namespaces;
    bool main_alone = namespaces->entries[namespaces->chosen_count - 1].number == 0;
    const char *colon = main_alone ? NULL : memchr(target->bytes, ':', target->length);
    if (!colon)
        return;
    prg_name word = {target->bytes, (size_t)(colon - target->bytes)};
    prg_name title = {colon + 1, target->length - word.length - 1};
    if (word.length > 0 && word.bytes[word.length - 1] == '_')
        word.length--;
    if (title.length > 0 && title.bytes[0] == '_')
        title = (prg_name){title.bytes + 1, title.length - 1};
    int64_t number = namespace_named(namespaces, word);
    if (number == 0 && word.length > 0)
        return;

    prg_title capital;
    if (prg_site_capitalises(site, number) && !begins_in_georgian(title) &&
        prg_capitalise_title(title, &capital))
        title = (prg_name){capital.bytes, capital.length};
    bool embeds = is_bare_link && (number == FILE_NAMESPACE || number == CATEGORY_NAMESPACE);
    if (number == 0 || embeds || !set_name(site, number, title, target))
        target->length = 0;
}
