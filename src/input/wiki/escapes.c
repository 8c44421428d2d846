#include "input/wiki/escapes.h"

#include "input/text/ascii.h"

#include <stdlib.h>
#include <utf8proc.h>

#define LAST_CODE_POINT 0x10FFFF
#define REPLACEMENT_CHARACTER 0xFFFD

typedef struct {
    char name[32];
    uint32_t code_points[2];
} named_entity;

static const named_entity named_entities[] = {
#include "input/wiki/entities.inc"
};

static bool is_escape(const char *bytes, size_t length)
{
    return bytes[0] == '%' && length >= 3 && prg_hex_digit(bytes[1]) < 16 &&
           prg_hex_digit(bytes[2]) < 16;
}

bool prg_percents_are_valid(const char *bytes, size_t length)
{
    for (size_t at = 0; at < length; at++)
        if (bytes[at] == '%' && !is_escape(bytes + at, length - at))
            return false;
    return true;
}

size_t prg_decode_percents(char *bytes, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        char byte = bytes[at];
        if (is_escape(bytes + at, length - at)) {
            byte = (char)(prg_hex_digit(bytes[at + 1]) << 4 | prg_hex_digit(bytes[at + 2]));
            at += 2;
        }
        bytes[kept++] = byte;
    }
    return kept;
}

static void append(prg_entity_text *text, uint32_t code_point)
{
    text->length += (size_t)utf8proc_encode_char((utf8proc_int32_t)code_point,
                                                 (utf8proc_uint8_t *)text->bytes + text->length);
}

static size_t decode_number(const char *bytes, size_t length, prg_entity_text *text)
{
    unsigned base = bytes[2] == 'x' || bytes[2] == 'X' ? 16 : 10;
    size_t first = base == 16 ? 3 : 2;
    size_t at = first;
    uint32_t value = 0;
    for (; at < length && prg_hex_digit(bytes[at]) < base; at++)
        value = (uint32_t)prg_min(value * base + prg_hex_digit(bytes[at]), LAST_CODE_POINT + 1);
    if (at == first || at == length || bytes[at] != ';')
        return 0;
    bool valid = value != 0 && utf8proc_codepoint_valid((utf8proc_int32_t)value);
    append(text, valid ? value : REPLACEMENT_CHARACTER);
    return at + 1;
}

static int compare_name(const void *name, const void *entity)
{
    return memcmp(name, ((const named_entity *)entity)->name, sizeof named_entities->name);
}

static size_t decode_name(const char *bytes, size_t length, prg_entity_text *text)
{
    char name[sizeof named_entities->name] = {0};
    const char *semicolon = memchr(bytes + 1, ';', prg_min(length - 1, sizeof name));
    if (!semicolon)
        return 0;
    size_t name_length = (size_t)(semicolon - bytes) - 1;
    memcpy(name, bytes + 1, name_length);
    const named_entity *entity =
        bsearch(name, named_entities, PRG_COUNT_OF(named_entities), sizeof *entity, compare_name);
    if (!entity || strlen(name) != name_length)
        return 0;
    append(text, entity->code_points[0]);
    if (entity->code_points[1])
        append(text, entity->code_points[1]);
    return name_length + 2;
}

size_t prg_decode_entity(const char *bytes, size_t length, prg_entity_text *text)
{
    if (length < 4 || bytes[0] != '&')
        return 0;
    text->length = 0;
    return bytes[1] == '#' ? decode_number(bytes, length, text) : decode_name(bytes, length, text);
}
