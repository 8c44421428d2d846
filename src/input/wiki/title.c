#include "input/wiki/title.h"

#include "input/wiki/escapes.h"

#include <utf8proc.h>

#define SHARP_S 0xDF

typedef enum { VISIBLE, SPACE, DIRECTION_MARK } character_class;

/* Copies the target to *title up to any '#', decoding HTML entities. Sets *had_entity if there was
 * an entity, even after the '#'. False if the title is too long. */
static bool decode_entities(const char *target, size_t length, prg_title *title, bool *had_entity)
{
    bool in_fragment = false;
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        prg_entity_text text;
        size_t width = target[at] == '&' ? prg_decode_entity(target + at, length - at, &text) : 0;
        if (width > 0) {
            *had_entity = true;
            at += width;
        } else {
            text.bytes[0] = target[at++];
            text.length = 1;
        }
        in_fragment |= text.bytes[0] == '#';
        if (in_fragment)
            continue;
        if (kept + text.length > sizeof title->bytes)
            return false;
        for (size_t i = 0; i < text.length; i++)
            title->bytes[kept++] = text.bytes[i];
    }
    title->length = kept;
    return true;
}

/* Normalises the title to Unicode's NFC; false if it gets too long. Invalid UTF-8 stays as it is,
 * and will match no page. */
static bool compose(prg_title *title)
{
    utf8proc_int32_t code_points[PRG_MAX_TITLE_BYTES + 1];
    utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    utf8proc_ssize_t count =
        utf8proc_decompose((const utf8proc_uint8_t *)title->bytes, (utf8proc_ssize_t)title->length,
                           code_points, PRG_MAX_TITLE_BYTES, options);
    if (count < 0)
        return true;
    if (count > PRG_MAX_TITLE_BYTES)
        return false;
    size_t length = (size_t)utf8proc_reencode(code_points, count, options);
    if (length > sizeof title->bytes)
        return false;
    memcpy(title->bytes, code_points, length);
    title->length = length;
    return true;
}

static character_class class_of(utf8proc_int32_t c)
{
    if (c == 0x200E || c == 0x200F || (c >= 0x202A && c <= 0x202E))
        return DIRECTION_MARK;
    if (c == 0xA0 || c == 0x1680 || c == 0x180E || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
        c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000)
        return SPACE;
    return VISIBLE;
}

/* The class of the UTF-8 character at `bytes`. *width is how many bytes to advance: the character's
 * length, or 1 if it is VISIBLE. */
static character_class classify(const char *bytes, size_t length, size_t *width)
{
    unsigned char first = (unsigned char)bytes[0];
    *width = 1;
    if (first != 0xC2 && (first < 0xE1 || first > 0xE3))
        return first == ' ' || first == '_' ? SPACE : VISIBLE;

    utf8proc_int32_t code_point;
    utf8proc_ssize_t decoded =
        utf8proc_iterate((const utf8proc_uint8_t *)bytes, (utf8proc_ssize_t)length, &code_point);
    character_class found = decoded > 0 ? class_of(code_point) : VISIBLE;
    if (found != VISIBLE)
        *width = (size_t)decoded;
    return found;
}

/* Also removes a leading colon, and returns whether there was one. */
static bool tidy_spaces(prg_title *title)
{
    size_t length = title->length;
    size_t kept = 0;
    bool after_space = false;
    bool at_start = true;
    bool had_colon = false;
    for (size_t at = 0, width; at < length; at += width) {
        character_class found = classify(title->bytes + at, length - at, &width);
        if (found != VISIBLE) {
            after_space |= found == SPACE;
            continue;
        }
        char byte = title->bytes[at];
        if (after_space && kept > 0)
            title->bytes[kept++] = '_';
        if (at_start && byte == ':')
            had_colon = true;
        else
            title->bytes[kept++] = byte;
        after_space = false;
        at_start = false;
    }
    title->length = kept;
    return had_colon;
}

bool prg_normalise_title(char *target, size_t length, prg_title *title, bool *had_colon)
{
    if (memchr(target, '%', length))
        length = prg_decode_percents(target, length);
    bool had_entity = false;
    if (!decode_entities(target, length, title, &had_entity) || (had_entity && !compose(title)))
        return false;
    *had_colon = tidy_spaces(title);
    return true;
}

/* Takes the first character off a text that is not empty, and returns it in a form that is the same
 * for either case; -1 if it is not UTF-8. Going through the capital also joins letters that share
 * one, such as the two forms of sigma. */
static utf8proc_int32_t take_folded(prg_name *text)
{
    utf8proc_int32_t c;
    utf8proc_ssize_t width =
        utf8proc_iterate((const utf8proc_uint8_t *)text->bytes, (utf8proc_ssize_t)text->length, &c);
    if (width <= 0)
        return -1;
    *text = (prg_name){text->bytes + width, text->length - (size_t)width};
    return utf8proc_tolower(utf8proc_toupper(c));
}

bool prg_equal_but_for_case(prg_name a, prg_name b)
{
    while (a.length > 0 && b.length > 0) {
        utf8proc_int32_t c = take_folded(&a);
        if (c < 0 || c != take_folded(&b))
            return false;
    }
    return a.length == b.length;
}

bool prg_capitalise_title(prg_name title, prg_title *capital)
{
    utf8proc_int32_t first;
    utf8proc_ssize_t width = utf8proc_iterate((const utf8proc_uint8_t *)title.bytes,
                                              (utf8proc_ssize_t)title.length, &first);
    /* The sharp s is left alone: utf8proc gives it a capital, but Unicode's simple mapping does
     * not. */
    if (width <= 0 || first == SHARP_S || utf8proc_toupper(first) == first)
        return false;
    size_t rest = title.length - (size_t)width;
    size_t new_width =
        (size_t)utf8proc_encode_char(utf8proc_toupper(first), (utf8proc_uint8_t *)capital->bytes);
    if (new_width + rest > sizeof capital->bytes)
        return false;
    memcpy(capital->bytes + new_width, title.bytes + width, rest);
    capital->length = new_width + rest;
    return true;
}
