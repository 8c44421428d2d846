/* convert_words.h: the words of PRGRAPH_CONVERT_OPTIONS, and which conversion each is for.
 *
 * One wiki has one conversion, which gets them all. Several wikis have one each, and then the join.
 * A word that is not known here is for the join, since that makes the graph to be ranked. */
#ifndef TOOLS_NIGHTLY_CONVERT_WORDS_H
#define TOOLS_NIGHTLY_CONVERT_WORDS_H

#include "nightly/settings.h"

typedef enum {
    STEP_MEMBER = 1, /* of one wiki among several */
    STEP_JOIN = 2,
    STEP_BOTH = STEP_MEMBER | STEP_JOIN /* as the conversion of a lone wiki is */
} conversion_step;

#define ID_FIELD "wikidata"

typedef struct {
    const char *text;
    const char *option; /* the known option that it is, or is the value of; else "" */
    const char *value;  /* the word, or what follows its "="; NULL if it is only an option's name */
    bool neutral;       /* it cannot change the nodes or the edges */
    bool may_be_path;   /* the value may name an input */
} convert_word;

/* Set the first two members, and zero the rest. */
typedef struct {
    const job_settings *settings;
    conversion_step step;
    size_t next;
    const struct known_option *awaits_value;
    bool options_ended;
} word_cursor;

/* The next word for the cursor's step. False past the last. */
bool next_convert_word(word_cursor *cursor, convert_word *word);

/* The user's value for an option such as "--key", or NULL. */
const char *convert_option(const job_settings *settings, const char *option);

/* The field that names the nodes of the graph to be ranked; "" if their titles do. */
const char *naming_field(const job_settings *settings);

#endif
