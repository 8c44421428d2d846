#include "input/wiki/namespaces.h"

#include "input/text/digits.h"
#include "store/names/name_order.h"

#include <inttypes.h>
#include <stdio.h>

const char *prg_canonical_prefix(int64_t number)
{
    static const char *const prefixes[] = {
        "Media:",    "Special:",       NULL,    "Talk:",      "User:",      "User_talk:",
        "Project:",  "Project_talk:",  "File:", "File_talk:", "MediaWiki:", "MediaWiki_talk:",
        "Template:", "Template_talk:", "Help:", "Help_talk:", "Category:",  "Category_talk:"};
    return number >= -2 && number + 2 < (int64_t)PRG_COUNT_OF(prefixes) ? prefixes[number + 2]
                                                                        : NULL;
}

/* The namespace's index among the first `count` entries, or `count`. */
static size_t index_of(const prg_namespaces *namespaces, size_t count, int64_t number)
{
    size_t index = 0;
    while (index < count && namespaces->entries[index].number != number)
        index++;
    return index;
}

static prg_name prefix_of(const prg_namespaces *namespaces, size_t index)
{
    const prg_namespace *entry = &namespaces->entries[index];
    return (prg_name){namespaces->text + entry->prefix_offset, entry->prefix_length};
}

/* Makes `name`, with underscores for spaces and a colon after it, the entry's prefix. False if
 * there is no room. */
static bool store_prefix(prg_namespaces *namespaces, prg_namespace *entry, prg_name name)
{
    if (name.length >= sizeof namespaces->text - namespaces->text_bytes)
        return false;
    char *prefix = namespaces->text + namespaces->text_bytes;
    prg_underscore_spaces(memcpy(prefix, name.bytes, name.length), name.length);
    prefix[name.length] = ':';
    entry->prefix_offset = (uint16_t)namespaces->text_bytes;
    entry->prefix_length = (uint16_t)(name.length + 1);
    namespaces->text_bytes += entry->prefix_length;
    return true;
}

static void choose(prg_namespaces *namespaces, int32_t number)
{
    size_t index = namespaces->count++;
    for (; index > 0 && namespaces->entries[index - 1].number > number; index--)
        namespaces->entries[index] = namespaces->entries[index - 1];
    prg_namespace *entry = &namespaces->entries[index];
    *entry = (prg_namespace){.number = number};
    namespaces->chosen_count = namespaces->count;
    if (number == 0)
        return;

    char numbered[16];
    (void)snprintf(numbered, sizeof numbered, "ns%" PRId32 ":", number);
    const char *canonical = prg_canonical_prefix(number);
    const char *prefix = canonical ? canonical : numbered;
    (void)store_prefix(namespaces, entry, (prg_name){prefix, strlen(prefix) - 1});
}

prg_status prg_namespaces_parse(const char *list, prg_namespaces *namespaces, prg_error *err)
{
    *namespaces = (prg_namespaces){.by_default = !list};
    for (const char *at = list ? list : "0";; at++) {
        at += strspn(at, " ");
        const char *item = at;
        int64_t number = 0;
        for (; prg_is_digit(*at) && number <= INT32_MAX; at++)
            number = 10 * number + (*at - '0');
        bool is_number = at > item && number <= INT32_MAX;
        at += strspn(at, " ");
        if (!is_number || (*at && *at != ','))
            return prg_fail(err, PRG_ERR_USAGE,
                            "--namespaces: %s is not the number of a namespace that has pages; "
                            "give a list such as 0,14 for articles and categories",
                            prg_quote(item, strcspn(item, ",")).text);
        if (!prg_namespaces_has(namespaces, number)) {
            if (namespaces->count == PRG_MAX_CHOSEN_NAMESPACES)
                return prg_fail(err, PRG_ERR_USAGE, "--namespaces: the limit is %d namespaces",
                                PRG_MAX_CHOSEN_NAMESPACES);
            choose(namespaces, (int32_t)number);
        }
        if (!*at)
            return PRG_OK;
    }
}

prg_status prg_namespaces_set_name(prg_namespaces *namespaces, int64_t number, prg_name name,
                                   prg_error *err)
{
    if (number == 0 || number < INT32_MIN || number > INT32_MAX || name.length == 0)
        return PRG_OK;
    size_t index = index_of(namespaces, namespaces->count, number);
    if (index < namespaces->chosen_count) {
        prg_namespace *entry = &namespaces->entries[index];
        if (entry->named_by_dump || store_prefix(namespaces, entry, name)) {
            entry->named_by_dump = true;
            return PRG_OK;
        }
        return prg_fail(err, PRG_ERR_INPUT, "the name of namespace %" PRId64 " is too long: %s",
                        number, prg_quote(name.bytes, name.length).text);
    }
    /* The second half of the text is kept for the chosen namespaces. */
    if (index == namespaces->count && index < PRG_MAX_NAMESPACES &&
        namespaces->text_bytes + name.length < sizeof namespaces->text / 2) {
        prg_namespace *entry = &namespaces->entries[namespaces->count++];
        *entry = (prg_namespace){.number = (int32_t)number, .named_by_dump = true};
        (void)store_prefix(namespaces, entry, name);
    }
    return PRG_OK;
}

bool prg_namespaces_has(const prg_namespaces *namespaces, int64_t number)
{
    return index_of(namespaces, namespaces->chosen_count, number) < namespaces->chosen_count;
}

prg_name prg_namespace_prefix(const prg_namespaces *namespaces, int64_t number)
{
    size_t index = index_of(namespaces, namespaces->count, number);
    return index < namespaces->count ? prefix_of(namespaces, index) : (prg_name){"", 0};
}

static bool begins_with_chosen_prefix(const prg_namespaces *namespaces, prg_name title)
{
    for (size_t index = 0; index < namespaces->chosen_count; index++) {
        prg_name prefix = prefix_of(namespaces, index);
        if (prefix.length > 0 && prefix.length <= title.length &&
            memcmp(title.bytes, prefix.bytes, prefix.length) == 0)
            return true;
    }
    return false;
}

bool prg_page_name(const prg_namespaces *namespaces, int64_t number, prg_name title,
                   prg_title *room, prg_name *name)
{
    *name = title;
    if (number == 0 && !begins_with_chosen_prefix(namespaces, title))
        return title.length <= PRG_MAX_TITLE_BYTES;
    prg_name prefix = number == 0 ? (prg_name){":", 1} : prg_namespace_prefix(namespaces, number);
    if (prefix.length + title.length > sizeof room->bytes)
        return false;
    memmove(room->bytes + prefix.length, title.bytes, title.length);
    memcpy(room->bytes, prefix.bytes, prefix.length);
    room->length = prefix.length + title.length;
    *name = (prg_name){room->bytes, room->length};
    return true;
}
