/* lexer.h: splitting a MySQL dump into tokens, except for the rows of an INSERT, which values.h
 * reads faster. A lexer may be given any stretch of the file that begins between tokens. */
#ifndef PRG_INPUT_WIKI_SQL_LEXER_H
#define PRG_INPUT_WIKI_SQL_LEXER_H

#include <prgraph/graph.h>

typedef struct {
    const char *at;
    const char *end;
    bool ends_file;
} prg_sql_lexer;

typedef enum {
    PRG_SQL_END,
    PRG_SQL_UNFINISHED, /* the text ends within a token or a comment */
    PRG_SQL_WORD,       /* a keyword, a bare name or a number */
    PRG_SQL_NAME,       /* in backquotes, or in double quotes as ANSI has it */
    PRG_SQL_STRING,
    PRG_SQL_SYMBOL
} prg_sql_token_kind;

typedef struct {
    prg_sql_token_kind kind;
    const char *start;
    prg_name text; /* without quotes */
} prg_sql_token;

/* Skips white space, and then a comment if a whole one follows. True if it did. */
bool prg_sql_take_comment(prg_sql_lexer *lexer, prg_name *comment);
/* Skips white space and comments, and returns the token after them. */
prg_sql_token prg_sql_next(prg_sql_lexer *lexer);

static inline bool prg_sql_is_over(prg_sql_token token)
{
    return token.kind <= PRG_SQL_UNFINISHED;
}

/* True if the token is the keyword or symbol `text`, ignoring case. Give `text` in lower case. */
bool prg_sql_is(prg_sql_token token, const char *text);
/* True for the first word of a statement that adds rows. */
bool prg_sql_begins_insert(prg_sql_token token);

/* Skips the rest of the statement that `token` is in. False if the text ends first. */
bool prg_sql_skip_statement(prg_sql_lexer *lexer, prg_sql_token token);

#endif
