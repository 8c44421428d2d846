#include "common/options.h"

#include "common/console.h"

#include <stdlib.h>
#include <string.h>

#define HELP_COLUMN 26
#define NARROW_HELP_COLUMN 6
/* Below this likeness a suggestion would puzzle more than help. */
#define LEAST_LIKENESS 0.5

typedef struct {
    const option_group *groups;
    size_t group_count;
    char *const *next_word;
} parser;

prg_status word_list_add(word_list *list, const char *word, prg_error *err)
{
    const char **words = realloc(list->words, (list->count + 1) * sizeof *words);
    if (!words)
        return fail_for_memory(err);
    words[list->count++] = word;
    list->words = words;
    return PRG_OK;
}

/* For index 0, 1, ... through all groups; NULL past the last. */
static const option_spec *option_at(const parser *self, size_t index)
{
    for (size_t g = 0; g < self->group_count; index -= self->groups[g++].count)
        if (index < self->groups[g].count)
            return &self->groups[g].options[index];
    return NULL;
}

/* Counts the word's letters, and its pairs of neighbouring letters, that the other word has too. */
static size_t shared_pieces(const char *word, size_t length, const char *other, size_t other_length)
{
    size_t shared = 0;
    for (size_t i = 0; i < length; i++) {
        shared += memchr(other, word[i], other_length) != NULL;
        shared += i > 0 && memmem(other, other_length, word + i - 1, 2);
    }
    return shared;
}

/* From 0 to 1. A prefix of the name is as good as the whole name. */
static double likeness(const char *typed, size_t length, const char *name)
{
    if (length > 1 && strncasecmp(typed, name, length) == 0)
        return 1;
    size_t name_length = strlen(name);
    size_t shared = shared_pieces(typed, length, name, name_length) +
                    shared_pieces(name, name_length, typed, length);
    return (double)shared / (double)(2 * (length + name_length - 1));
}

static prg_status fail_unknown(const parser *self, const char *word, prg_error *err)
{
    const char *typed = word + strspn(word, "-");
    size_t length = strcspn(typed, "=");
    const option_spec *nearest = NULL;
    double best = LEAST_LIKENESS;
    const option_spec *option;
    for (size_t i = 0; (option = option_at(self, i)); i++) {
        double like = likeness(typed, length, option->name);
        if (like > best) {
            best = like;
            nearest = option;
        }
    }
    int shown = (int)strcspn(word, "=");
    if (!nearest)
        return fail(err, PRG_ERR_USAGE, "unknown option %.*s; --help lists them", shown, word);
    return fail(err, PRG_ERR_USAGE, "unknown option %.*s; did you mean --%s?", shown, word,
                nearest->name);
}

static const option_spec *find_long(const parser *self, const char *name, const char **value)
{
    size_t length = strcspn(name, "=");
    *value = name[length] ? name + length + 1 : NULL;
    const option_spec *option;
    for (size_t i = 0; (option = option_at(self, i)); i++)
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            break;
    return option;
}

static const option_spec *find_short(const parser *self, const char *letters, const char **value)
{
    /* "-output" lacks a dash, and does not ask for a file named "utput". */
    if (find_long(self, letters, value))
        return NULL;
    *value = letters[1] ? letters + 1 + (letters[1] == '=') : NULL;
    const option_spec *option;
    for (size_t i = 0; (option = option_at(self, i)); i++)
        if (option->letter == letters[0] && (option->value_name || !*value))
            break;
    return option;
}

static const option_spec *find_option(const parser *self, const char *word, const char **value)
{
    if (word[0] != '-' || word[1] == '\0')
        return NULL;
    return word[1] == '-' ? find_long(self, word + 2, value) : find_short(self, word + 1, value);
}

/* A value may begin with a dash. But if the word is one of our options, the value was forgotten. */
static bool can_be_value(const parser *self, const char *word)
{
    const char *attached;
    return word && !(find_option(self, word, &attached) && (word[1] == '-' || !attached));
}

static prg_status parse_option(parser *self, const char *word, prg_error *err)
{
    const char *value;
    const option_spec *option = find_option(self, word, &value);
    if (!option)
        return fail_unknown(self, word, err);
    if (!option->value_name && value)
        return fail(err, PRG_ERR_USAGE, "--%s takes no value", option->name);
    if (option->value_name && !value) {
        if (!can_be_value(self, *self->next_word))
            return fail(err, PRG_ERR_USAGE, "%s needs a value: %s %s", word, word,
                        option->value_name);
        value = *self->next_word++;
    }
    return option->read(option, value, err);
}

prg_status parse_options(const option_group *groups, size_t group_count, char *const *words,
                         word_list *operands, prg_error *err)
{
    parser self = {groups, group_count, words};
    bool options_ended = false;
    prg_status status = PRG_OK;
    while (status == PRG_OK && *self.next_word) {
        const char *word = *self.next_word++;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            status = word_list_add(operands, word, err);
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            status = parse_option(&self, word, err);
    }
    return status;
}

choice_list list_choices(const option_spec *option)
{
    choice_list list = {""};
    for (size_t value = option->first_choice; option->choice && option->choice(value); value++) {
        size_t used = strlen(list.text);
        const char *joint = option->choice(value + 1) ? ", " : " or ";
        (void)snprintf(list.text + used, sizeof list.text - used, "%s%s", used > 0 ? joint : "",
                       option->choice(value));
    }
    return list;
}

typedef struct {
    FILE *out;
    int indent;
    int width;
} help_layout;

/* Goes on from `column`, wrapping between words. Returns the column reached. */
static int print_wrapped(help_layout layout, int column, const char *text)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > layout.width) {
            (void)fputc('\n', layout.out);
            column = 0;
        }
        int gap = column < layout.indent ? layout.indent - column : 1;
        column += fprintf(layout.out, "%*s%.*s", gap, "", length, text);
        text += length + (text[length] == ' ');
    }
    return column;
}

static void print_option(help_layout layout, const option_spec *option)
{
    FILE *out = layout.out;
    int column = option->letter ? fprintf(out, "  -%c, ", option->letter) : fprintf(out, "  ");
    column += fprintf(out, "--%s %s", option->name, option->value_name ? option->value_name : "");
    if (layout.indent == NARROW_HELP_COLUMN)
        column = layout.width; /* the words go below the option */
    column = print_wrapped(layout, column, option->help);
    print_wrapped(layout, column, list_choices(option).text);
    (void)fputc('\n', out);
}

void print_options(FILE *out, const option_group *groups, size_t group_count)
{
    int width = (int)usable_columns(fileno(out));
    help_layout layout = {out, width < 2 * HELP_COLUMN ? NARROW_HELP_COLUMN : HELP_COLUMN,
                          width < USUAL_COLUMNS ? width : USUAL_COLUMNS - 1};
    for (size_t g = 0; g < group_count; g++) {
        (void)fprintf(out, "\n%s:\n", groups[g].title);
        for (size_t i = 0; i < groups[g].count; i++)
            print_option(layout, &groups[g].options[i]);
    }
}
