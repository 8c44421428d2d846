#include "lookup/json_scores.h"

#include "input/lists/rank_header.h"
#include "input/text/number.h"
#include "lookup/json_tokens.h"

typedef struct {
    prg_json_tokens tokens;
    const prg_list_reader *reader;
    uint64_t entries;
    uint64_t nameless_records;
    prg_list_entry entry; /* the one being read; its name is empty and number -1 until found */
    size_t key_rank;      /* of the member that gave the name (rank_header.h) */
    bool exact_name;      /* the entry's name came from "name_hex", so "name" is ignored */
    char name[PRG_MAX_NAME_BYTES];
} json_reader;

static const char *skip_space(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

bool prg_looks_like_json(const prg_head *head)
{
    const char *at = skip_space(head->bytes);
    if (*at != '[' && *at != '{')
        return false;
    /* A tab and a digit in the first line mean TSV: a name that begins with a bracket, then its
     * score. */
    const char *tab = at + strcspn(at, "\t\r\n");
    if (*tab == '\t' && tab[1] >= '0' && tab[1] <= '9')
        return false;
    const char *next = skip_space(at + 1);
    return *next == '\0' || strchr(*at == '[' ? "{]" : "\"}", *next);
}

/* Whether the text has a member with this key that a dictionary of scores would not have: one whose
 * value is text, or whose object is followed by another. */
static bool has_record_member(const char *text, const char *key, bool text_counts)
{
    size_t length = strlen(key);
    for (const char *at = text + 1; (at = strstr(at, key)); at += length) {
        const char *colon = at[-1] == '"' && at[length] == '"' ? skip_space(at + length + 1) : "";
        const char *end = *colon == ':' ? strchr(colon, '}') : NULL;
        if (!end)
            continue;
        char value = *skip_space(colon + 1);
        return (text_counts && (value == '"' || value == 'n')) || *skip_space(end + 1) == '{';
    }
    return false;
}

/* True if the text has records, {"name": "a", "score": 0.5}, and not a dictionary, {"a": 0.5}. A
 * dictionary may have a node called "name" too. */
static bool holds_records(const prg_head *head)
{
    for (size_t rank = 0; rank < PRG_KEY_HEADING_COUNT; rank++)
        if (has_record_member(head->bytes, prg_key_headings[rank], true))
            return true;
    return has_record_member(head->bytes, "score", false);
}

static bool at_mark(const json_reader *self, char mark)
{
    return self->tokens.kind == PRG_TOKEN_MARK && self->tokens.text[0] == mark;
}

static bool token_is(const json_reader *self, const char *text)
{
    return prg_compare_bytes(self->tokens.text, self->tokens.length, text, strlen(text)) == 0;
}

static prg_status fail_expected(const json_reader *self, const char *expected, prg_error *err)
{
    const prg_json_tokens *tokens = &self->tokens;
    if (tokens->kind == PRG_TOKEN_END)
        prg_set_error(err, PRG_ERR_INPUT,
                      "expected %s, but the file ends; it may be cut short, so make it again",
                      expected);
    else
        prg_set_error(err, PRG_ERR_INPUT,
                      "expected %s, but found %s; give ranks as --output-format json writes them",
                      expected, prg_quote(tokens->text, tokens->length).text);
    return prg_json_locate(tokens, err);
}

static prg_status pass_mark(json_reader *self, char mark, prg_error *err)
{
    if (!at_mark(self, mark))
        return fail_expected(self, prg_quote(&mark, 1).text, err);
    return prg_json_next(&self->tokens, err);
}

/* A function that parses one piece of JSON, such as a value or a record. It starts at the piece's
 * first token, and stops at the token after its last. */
typedef prg_status part_reader(json_reader *self, prg_error *err);

static prg_status keep_name(json_reader *self, prg_error *err)
{
    const prg_json_tokens *tokens = &self->tokens;
    if (tokens->kind == PRG_TOKEN_MARK || tokens->length == 0 ||
        tokens->length > PRG_MAX_NAME_BYTES || memchr(tokens->text, 0, tokens->length))
        return fail_expected(self, "the name of a node", err);
    if (!self->exact_name) {
        memcpy(self->name, tokens->text, tokens->length);
        self->entry.name.length = tokens->length;
        self->entry.line = tokens->line_ends + 1;
    }
    return prg_json_next(&self->tokens, err);
}

static prg_status keep_hex_name(json_reader *self, prg_error *err)
{
    prg_json_tokens *tokens = &self->tokens;
    for (size_t at = 0; at < tokens->length; at++)
        if (prg_hex_digit(tokens->text[at]) == 16 || tokens->length % 2 != 0)
            return fail_expected(self, "pairs of hexadecimal digits", err);
    tokens->length /= 2;
    for (size_t at = 0; at < tokens->length; at++)
        tokens->text[at] = (char)(prg_hex_digit(tokens->text[2 * at]) * 16 +
                                  prg_hex_digit(tokens->text[2 * at + 1]));
    self->exact_name = false;
    self->key_rank = 0;
    self->entry.field_value = false;
    PRG_TRY(keep_name(self, err));
    self->exact_name = true;
    return PRG_OK;
}

static prg_status skip_value(json_reader *self, prg_error *err)
{
    if (self->tokens.kind != PRG_TOKEN_STRING && self->tokens.kind != PRG_TOKEN_WORD)
        return fail_expected(self, "a string or a number", err);
    return prg_json_next(&self->tokens, err);
}

/* For a member that stands in for the name, and may be null. */
static prg_status keep_alias(json_reader *self, prg_error *err)
{
    self->entry.name.length = 0;
    bool missing = self->tokens.kind == PRG_TOKEN_WORD && token_is(self, "null");
    return missing ? skip_value(self, err) : keep_name(self, err);
}

static prg_status keep_score(json_reader *self, prg_error *err)
{
    if (!self->reader->wants_numbers)
        return skip_value(self, err);
    prg_field field = {self->tokens.text, self->tokens.length, PRG_UNQUOTED};
    if (prg_parse_wide_weight(field, PRG_MARK_POINT, &self->entry.number, err) != PRG_OK)
        return fail_expected(self, "a score of 0 or more", err);
    return prg_json_next(&self->tokens, err);
}

static void begin_entry(json_reader *self)
{
    self->entry =
        (prg_list_entry){.name = {self->name, 0}, .number = self->reader->wants_numbers ? -1 : 1};
    self->key_rank = PRG_NO_KEY;
    self->exact_name = false;
}

static prg_status end_entry(json_reader *self, prg_error *err)
{
    if (self->entry.name.length == 0) {
        self->nameless_records++;
        return PRG_OK;
    }
    self->entries++;
    return self->reader->take(self->reader->context, &self->entry, err);
}

/* Reads the comma-separated items of an array or object, and stops at the closing bracket. */
static prg_status read_items(json_reader *self, char opening, char closing, part_reader *read_item,
                             prg_error *err)
{
    PRG_TRY(pass_mark(self, opening, err));
    for (bool first = true; !at_mark(self, closing); first = false) {
        if (!first)
            PRG_TRY(pass_mark(self, ',', err));
        PRG_TRY(read_item(self, err));
    }
    return PRG_OK;
}

/* Chooses how to read the value of the member whose key is the current token. */
static part_reader *begin_member(json_reader *self)
{
    prg_field key = {self->tokens.text, self->tokens.length, PRG_UNQUOTED};
    size_t rank = prg_key_rank(self->reader, key);
    if (rank != PRG_NO_KEY && rank <= self->key_rank) {
        self->key_rank = rank;
        self->entry.field_value = prg_key_has_field_values(self->reader, key);
        return rank == 0 ? keep_name : keep_alias;
    }
    return token_is(self, "name_hex") ? keep_hex_name
           : token_is(self, "score")  ? keep_score
                                      : skip_value;
}

static prg_status read_member(json_reader *self, prg_error *err)
{
    if (self->tokens.kind != PRG_TOKEN_STRING)
        return fail_expected(self, "a key in quotes", err);
    part_reader *read_value = begin_member(self);
    PRG_TRY(prg_json_next(&self->tokens, err));
    PRG_TRY(pass_mark(self, ':', err));
    return read_value(self, err);
}

static prg_status read_record(json_reader *self, prg_error *err)
{
    begin_entry(self);
    PRG_TRY(read_items(self, '{', '}', read_member, err));
    if (self->key_rank == PRG_NO_KEY || self->entry.number < 0)
        return fail_expected(self, self->entry.number < 0 ? "a \"score\"" : "a \"name\"", err);
    PRG_TRY(end_entry(self, err));
    return prg_json_next(&self->tokens, err);
}

static prg_status read_pair(json_reader *self, prg_error *err)
{
    begin_entry(self);
    PRG_TRY(keep_name(self, err));
    PRG_TRY(pass_mark(self, ':', err));
    PRG_TRY(keep_score(self, err));
    return end_entry(self, err);
}

static prg_status read_document(json_reader *self, prg_job *job, prg_error *err)
{
    prg_json_tokens *tokens = &self->tokens;
    prg_head head;
    PRG_TRY(prg_source_peek(tokens->source, &head, err));
    bool records = holds_records(&head);

    PRG_TRY(prg_json_next(tokens, err));
    while (tokens->kind != PRG_TOKEN_END) {
        if (records && at_mark(self, '{')) {
            PRG_TRY(read_record(self, err));
            continue;
        }
        PRG_TRY(at_mark(self, '{') ? read_items(self, '{', '}', read_pair, err)
                                   : read_items(self, '[', ']', read_record, err));
        PRG_TRY(prg_json_next(tokens, err));
    }
    return prg_end_list(job, tokens->source, self->entries, self->nameless_records, err);
}

prg_status prg_json_scores_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                                prg_error *err)
{
    json_reader *self;
    PRG_TRY_ALLOC(self, prg_source_budget(source), sizeof *self, err);
    self->tokens.source = source;
    self->reader = reader;
    prg_status status = read_document(self, job, err);
    if (status == PRG_ERR_INPUT)
        prg_source_check_damage(source, err);
    prg_source_suspend(source);
    prg_free(self);
    return status;
}
