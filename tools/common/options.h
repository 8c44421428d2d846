/* options.h: a command line, read and explained from one table.
 *
 * Options and operands may mix, and "--" ends the options. A value is the next word, or follows
 * "=" (or the letter of a short option) directly. Names are never abbreviated, so that a new
 * option cannot break a script. values.h has the readers. */
#ifndef TOOLS_COMMON_OPTIONS_H
#define TOOLS_COMMON_OPTIONS_H

#include <prgraph/status.h>

#include <stdio.h>

typedef struct option_spec option_spec;

/* Stores the value, which is NULL for a flag, in the option's target. */
typedef prg_status option_reader(const option_spec *option, const char *value, prg_error *err);

struct option_spec {
    const char *name;       /* without the dashes */
    const char *value_name; /* NULL for a flag */
    option_reader *read;
    void *target;
    const char *help;
    /* For read_choice: the name of each value from first_choice on, and NULL past the last. */
    const char *(*choice)(size_t value);
    unsigned first_choice;
    char letter; /* of its short form, if any */
};

typedef struct {
    const char *title;
    const option_spec *options;
    size_t count;
} option_group;

/* The words are the command line's own. */
typedef struct {
    const char **words; /* for the owner to free */
    size_t count;
} word_list;

prg_status word_list_add(word_list *list, const char *word, prg_error *err);

/* `words` ends with NULL, as argv does. */
prg_status parse_options(const option_group *groups, size_t group_count, char *const *words,
                         word_list *operands, prg_error *err);

void print_options(FILE *out, const option_group *groups, size_t group_count);

typedef struct {
    char text[256];
} choice_list;

/* "auto, rows or columns"; empty for an option without choices. */
choice_list list_choices(const option_spec *option);

#endif
