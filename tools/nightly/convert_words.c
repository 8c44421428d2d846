#include "nightly/convert_words.h"

#include "common/console.h"

#include <string.h>

typedef enum { NO_VALUE, TEXT_VALUE, PATH_VALUE } value_kind;

typedef struct known_option {
    const char *name;
    value_kind value;
    conversion_step steps;
    bool neutral;
} known_option;

static const known_option known_options[] = {
    {"--namespaces", TEXT_VALUE, STEP_MEMBER, false},
    {"--format", TEXT_VALUE, STEP_MEMBER, false},
    {"--self-loops", TEXT_VALUE, STEP_BOTH, false},
    {"--key", TEXT_VALUE, STEP_JOIN, false},
    {"--duplicates", TEXT_VALUE, STEP_JOIN, false},
    {"--columns", TEXT_VALUE, STEP_JOIN, false},
    {"--delimiter", TEXT_VALUE, STEP_JOIN, false},
    {"--header", TEXT_VALUE, STEP_JOIN, false},
    {"--labels", PATH_VALUE, STEP_JOIN, false},
    {"--nodes", PATH_VALUE, STEP_JOIN, false},
    {"--remove", PATH_VALUE, STEP_JOIN, false},
    {"--order", TEXT_VALUE, STEP_JOIN, true},
    {"--memory", TEXT_VALUE, STEP_BOTH, true},
    {"--threads", TEXT_VALUE, STEP_BOTH, true},
    {"--temp-dir", TEXT_VALUE, STEP_BOTH, true},
    {"--quiet", NO_VALUE, STEP_BOTH, true},
    {"-q", NO_VALUE, STEP_BOTH, true},
    /* For no step, since a conversion that is skipped would not tell the gate what it needs. */
    {"--if-changed", NO_VALUE, 0, true},
};

/* A flag such as --reverse, or a further input. */
static const known_option other_word = {"", PATH_VALUE, STEP_JOIN, false};

static const known_option *find_option(const char *text)
{
    size_t length = strcspn(text, "=");
    for (const known_option *option = known_options;
         option < known_options + COUNT_OF(known_options); option++)
        if (strlen(option->name) == length && strncmp(text, option->name, length) == 0)
            return option;
    return &other_word;
}

/* Returns the option that the word belongs to. */
static const known_option *read_word_of(word_cursor *cursor, const char *text, const char **value)
{
    const known_option *option = cursor->awaits_value;
    cursor->awaits_value = NULL;
    *value = text;
    if (option)
        return option;
    if (cursor->options_ended || text[0] != '-' || text[1] == '\0')
        return &other_word;

    cursor->options_ended = strcmp(text, "--") == 0;
    const char *equals = strchr(text, '=');
    *value = equals ? equals + 1 : NULL;
    option = find_option(text);
    if (!equals && option != &other_word && option->value != NO_VALUE)
        cursor->awaits_value = option;
    return option;
}

bool next_convert_word(word_cursor *cursor, convert_word *word)
{
    const wordexp_t *words = &cursor->settings->convert_words;
    while (cursor->next < words->we_wordc) {
        word->text = words->we_wordv[cursor->next++];
        const known_option *option = read_word_of(cursor, word->text, &word->value);
        word->option = option->name;
        word->neutral = option->neutral;
        word->may_be_path = word->value && option->value == PATH_VALUE;
        if (option->steps & cursor->step)
            return true;
    }
    return false;
}

const char *convert_option(const job_settings *settings, const char *option)
{
    word_cursor cursor = {.settings = settings, .step = STEP_BOTH};
    const char *value = NULL;
    for (convert_word word; next_convert_word(&cursor, &word);)
        if (word.value && strcmp(word.option, option) == 0)
            value = word.value;
    return value;
}

const char *naming_field(const job_settings *settings)
{
    const char *key = convert_option(settings, "--key");
    return key ? key : has_several_wikis(settings) ? ID_FIELD : "";
}
