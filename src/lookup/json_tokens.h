/* json_tokens.h: splitting an input file into JSON tokens, in fixed memory however long its lines
 * are. */
#ifndef PRG_LOOKUP_JSON_TOKENS_H
#define PRG_LOOKUP_JSON_TOKENS_H

#include "input/source.h"

/* Enough for the longest name, written in hexadecimal. */
#define PRG_MAX_TOKEN_BYTES (2 * (size_t)PRG_MAX_NAME_BYTES)

typedef enum {
    PRG_TOKEN_END,
    PRG_TOKEN_MARK,   /* one of [ ] { } : , */
    PRG_TOKEN_STRING, /* with its escapes undone */
    PRG_TOKEN_WORD    /* a number, true, false or null; or anything invalid */
} prg_token_kind;

/* A tokenizer and its current token. Zero it, and set `source`. */
typedef struct {
    prg_source *source;
    uint64_t line_ends; /* how many newlines came before the current token */
    prg_token_kind kind;
    size_t length;
    char text[PRG_MAX_TOKEN_BYTES + 4];

    bool drained;
    size_t at;
    size_t buffered;
    char buffer[64 * PRG_KIB];
} prg_json_tokens;

prg_status prg_json_next(prg_json_tokens *tokens, prg_error *err);
/* Puts "FILE: line N: " before the message in *err, and returns PRG_ERR_INPUT. */
prg_status prg_json_locate(const prg_json_tokens *tokens, prg_error *err);

#endif
