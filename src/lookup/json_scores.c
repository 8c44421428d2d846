#include "lookup/json_scores.h"

#include "input/guess/headings.h"
#include "input/lists/rank_header.h"
#include "input/text/number.h"
#include "job/progress.h"
#include "lookup/json_tokens.h"

/* The members that can give a record its number, the best last. */
typedef enum { NO_NUMBER, IMPORTANCE, SCORE } number_member;

static const char *const number_keys[] = {[IMPORTANCE] = "importance", [SCORE] = "score"};

typedef struct {
    prg_json_tokens tokens;
    const prg_list_reader *reader;
    uint64_t entries;
    uint64_t nameless_records;
    prg_list_entry entry;  /* the one being read; its name is empty until found */
    size_t key_priority;   /* of the member that gave the name (rank_header.h) */
    bool exact_name;       /* the entry's name came from "name_hex", so "name" is ignored */
    number_member number;  /* the member that gave the entry its number */
    bool has_other_number; /* the record has a member that may be meant as its weight */
    uint64_t records;
    number_member first_number; /* that of the first record, which all must have */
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
    for (size_t k = 0; k < PRG_KEY_HEADING_COUNT; k++)
        if (has_record_member(head->bytes, prg_key_headings[k], true))
            return true;
    return has_record_member(head->bytes, "score", false);
}

/* Sets *found to whether the text begins with a record that names no node, such as {"page_id": 7}:
 * its keys, up to the first text among the values, are headings of ranks and no nodes. */
static prg_status find_nameless_record(const prg_list_reader *reader, const char *text, bool *found,
                                       prg_error *err)
{
    *found = false;
    for (const char *at = skip_space(text); *at == '{' || *at == ',';) {
        at = skip_space(at + 1);
        if (*at != '"')
            return PRG_OK;
        prg_field key = {at + 1, strcspn(at + 1, "\""), PRG_UNQUOTED};
        if (!prg_is_rank_heading(reader, key))
            return PRG_OK;
        bool exists;
        PRG_TRY(reader->exists(reader->context, (prg_name){key.bytes, key.length}, &exists, err));
        at = key.bytes + key.length;
        at += *at == '"';
        at += strcspn(at, ",}\"");
        *found = !exists && (*at == '"' || *at == '}');
        if (exists)
            return PRG_OK;
    }
    return PRG_OK;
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
    self->key_priority = 0;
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

static prg_status note_other_number(json_reader *self, prg_error *err)
{
    prg_field value = {self->tokens.text, self->tokens.length, PRG_UNQUOTED};
    self->has_other_number |= self->tokens.kind == PRG_TOKEN_WORD && prg_is_number(value);
    return skip_value(self, err);
}

static void begin_entry(json_reader *self)
{
    self->entry = (prg_list_entry){.name = {self->name, 0}, .number = 1};
    self->number = NO_NUMBER;
    self->has_other_number = false;
    self->key_priority = PRG_NO_KEY;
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
    size_t priority = prg_key_priority(self->reader, key);
    if (priority != PRG_NO_KEY && priority <= self->key_priority) {
        self->key_priority = priority;
        self->entry.field_value = prg_key_has_field_values(self->reader, key);
        return priority == 0 ? keep_name : keep_alias;
    }
    if (token_is(self, "name_hex"))
        return keep_hex_name;
    number_member number = token_is(self, number_keys[SCORE]) ? SCORE : NO_NUMBER;
    if (token_is(self, number_keys[IMPORTANCE]) && !self->reader->needs_numbers)
        number = IMPORTANCE;
    if (number != NO_NUMBER && number >= self->number) {
        self->number = number;
        return keep_score;
    }
    prg_heading kind = prg_heading_of(key);
    self->has_other_number |= kind == PRG_HEADING_WEIGHT || kind == PRG_HEADING_AMOUNT;
    bool never_weighs =
        priority != PRG_NO_KEY || token_is(self, "place") || token_is(self, "page_id");
    return never_weighs ? skip_value : note_other_number;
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

/* Seeds may do without numbers, but not so that a weight goes unread. */
static prg_status check_record(const json_reader *self, prg_error *err)
{
    const prg_list_reader *reader = self->reader;
    bool lacks_score = reader->needs_numbers && self->number != SCORE;
    if (lacks_score || self->key_priority == PRG_NO_KEY) {
        const char *missing = lacks_score ? "score" : "name";
        return prg_fail(
            err, PRG_ERR_INPUT,
            "expected a \"%s\", but found \"}\"; write the ranks with %s among --fields", missing,
            missing);
    }
    if (reader->wants_numbers && self->number != self->first_number)
        return prg_fail(err, PRG_ERR_INPUT,
                        "only some records have \"%s\"; give it to all or to none",
                        number_keys[prg_max(self->number, self->first_number)]);
    if (reader->wants_numbers && self->number == NO_NUMBER && self->has_other_number)
        return prg_fail(err, PRG_ERR_INPUT,
                        "this record has a number, but no \"score\" or \"importance\"; call it "
                        "\"score\" if it is the weight, and else leave it out");
    return PRG_OK;
}

static prg_status read_record(json_reader *self, prg_error *err)
{
    begin_entry(self);
    PRG_TRY(read_items(self, '{', '}', read_member, err));
    if (self->records++ == 0)
        self->first_number = self->number;
    if (check_record(self, err) != PRG_OK)
        return prg_json_locate(&self->tokens, err);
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

static void tell_weights(const json_reader *self, prg_job *job)
{
    const char *file_name = prg_source_name(self->tokens.source);
    if (self->first_number == NO_NUMBER)
        prg_notice(job, "%s: read as JSON records, with no weights", file_name);
    else
        prg_notice(job, "%s: read as JSON records, with the weights in \"%s\"", file_name,
                   number_keys[self->first_number]);
}

static prg_status read_document(json_reader *self, prg_job *job, prg_error *err)
{
    prg_json_tokens *tokens = &self->tokens;
    prg_head head;
    PRG_TRY(prg_source_peek(tokens->source, &head, err));
    bool records = holds_records(&head);
    if (!records)
        PRG_TRY(find_nameless_record(self->reader, head.bytes, &records, err));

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
    if (self->records > 0 && self->reader->wants_numbers && !self->reader->needs_numbers)
        tell_weights(self, job);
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
