#include "lookup/json_tokens.h"

#include "input/text/ascii.h"

#include <inttypes.h>
#include <utf8proc.h>

#define NO_BYTE (-1)

prg_status prg_json_locate(const prg_json_tokens *tokens, prg_error *err)
{
    prg_error_prepend(err, "%s: line %" PRIu64 ": ", prg_source_name(tokens->source),
                      tokens->line_ends + 1);
    return PRG_ERR_INPUT;
}

static prg_status refuse(const prg_json_tokens *self, const char *cause, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT, "%s after %s; check the step that made the file", cause,
                  prg_quote(self->text, self->length).text);
    return prg_json_locate(self, err);
}

static prg_status peek_byte(prg_json_tokens *self, int *byte, prg_error *err)
{
    if (self->at == self->buffered && !self->drained) {
        self->at = 0;
        PRG_TRY(
            prg_source_read(self->source, self->buffer, sizeof self->buffer, &self->buffered, err));
        self->drained = self->buffered < sizeof self->buffer;
    }
    *byte = self->at < self->buffered ? (unsigned char)self->buffer[self->at] : NO_BYTE;
    return PRG_OK;
}

static prg_status take_byte(prg_json_tokens *self, int *byte, prg_error *err)
{
    PRG_TRY(peek_byte(self, byte, err));
    self->at += *byte != NO_BYTE;
    return PRG_OK;
}

/* Reads input that must match `pattern`, in which X stands for a hexadecimal digit and any other
 * byte for itself. *unit is the value of the digits, a UTF-16 code unit. */
static prg_status take_unit(prg_json_tokens *self, const char *pattern, int32_t *unit,
                            prg_error *err)
{
    for (*unit = 0; *pattern; pattern++) {
        int byte;
        PRG_TRY(take_byte(self, &byte, err));
        if (*pattern == 'X' ? prg_hex_digit((char)byte) == 16 : byte != *pattern)
            return refuse(self, "a \\u escape is incomplete", err);
        if (*pattern == 'X')
            *unit = *unit * 16 + (int32_t)prg_hex_digit((char)byte);
    }
    return PRG_OK;
}

static prg_status take_code_point(prg_json_tokens *self, prg_error *err)
{
    int32_t point;
    PRG_TRY(take_unit(self, "XXXX", &point, err));
    if (point >= 0xD800 && point < 0xDC00) {
        int32_t low;
        PRG_TRY(take_unit(self, "\\uXXXX", &low, err));
        if (low >= 0xDC00 && low < 0xE000)
            point = 0x10000 + (point - 0xD800) * 0x400 + (low - 0xDC00);
    }
    if (!utf8proc_codepoint_valid(point))
        return refuse(self, "a \\u escape is half of a pair", err);
    self->length += (size_t)utf8proc_encode_char(point, (uint8_t *)self->text + self->length);
    return PRG_OK;
}

static prg_status take_escape(prg_json_tokens *self, prg_error *err)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    int byte;
    PRG_TRY(take_byte(self, &byte, err));
    if (byte == 'u')
        return take_code_point(self, err);
    const char *letter = byte > 0 ? strchr(letters, byte) : NULL;
    if (!letter)
        return refuse(self, "there is an unknown escape", err);
    self->text[self->length++] = meanings[letter - letters];
    return PRG_OK;
}

static prg_status take_string(prg_json_tokens *self, prg_error *err)
{
    while (self->length <= PRG_MAX_TOKEN_BYTES) {
        int byte;
        PRG_TRY(take_byte(self, &byte, err));
        if (byte == '"')
            return PRG_OK;
        if (byte == NO_BYTE || byte == '\n')
            return refuse(self, "a quote is missing", err);
        if (byte == '\\')
            PRG_TRY(take_escape(self, err));
        else
            self->text[self->length++] = (char)byte;
    }
    return refuse(self, "a string goes on too long", err);
}

static bool is_space(int byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static bool is_mark(int byte)
{
    return byte == '[' || byte == ']' || byte == '{' || byte == '}' || byte == ':' || byte == ',';
}

static prg_status take_word(prg_json_tokens *self, prg_error *err)
{
    for (; self->length <= PRG_MAX_TOKEN_BYTES; self->at++) {
        int byte;
        PRG_TRY(peek_byte(self, &byte, err));
        if (byte == NO_BYTE || byte == '"' || is_space(byte) || is_mark(byte))
            return PRG_OK;
        self->text[self->length++] = (char)byte;
    }
    return refuse(self, "a word goes on too long", err);
}

prg_status prg_json_next(prg_json_tokens *tokens, prg_error *err)
{
    int byte;
    do {
        PRG_TRY(take_byte(tokens, &byte, err));
        tokens->line_ends += byte == '\n';
    } while (is_space(byte));

    tokens->length = 0;
    if (byte == NO_BYTE) {
        tokens->kind = PRG_TOKEN_END;
        return PRG_OK;
    }
    if (byte == '"') {
        tokens->kind = PRG_TOKEN_STRING;
        return take_string(tokens, err);
    }
    tokens->text[tokens->length++] = (char)byte;
    tokens->kind = is_mark(byte) ? PRG_TOKEN_MARK : PRG_TOKEN_WORD;
    return is_mark(byte) ? PRG_OK : take_word(tokens, err);
}
