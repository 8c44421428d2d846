/* settings.h: the job's command line and environment variables. */
#ifndef TOOLS_NIGHTLY_SETTINGS_H
#define TOOLS_NIGHTLY_SETTINGS_H

#include "common/options.h"
#include "nightly/dates.h"

#include <wordexp.h>

#define NIGHTLY_NAME "prgraph-nightly"
#define MAX_WIKI_BYTES 63

typedef enum { SOURCE_SQL, SOURCE_XML } source_kind;

typedef struct {
    char text[MAX_WIKI_BYTES + 1];
} wiki_name;

/* The strings are those of the command line and the environment. */
typedef struct {
    const char *wiki_list; /* "enwiki", or "enwiki,dewiki" */
    const char *directory;
    char *const *run_words; /* ends with NULL */

    wiki_name *wikis; /* in order of name, since that of the list must not matter */
    size_t wiki_count;

    const char *mirror;
    const char *contact; /* this and the next two are NULL if they are not set */
    const char *memory;
    const char *threads;
    dump_date date; /* empty for the newest */
    source_kind source;
    wordexp_t convert_words; /* zeroed if there are none */
    double max_shrink;
    double max_age_days; /* infinite if there is no limit */
    double retry_seconds;
} job_settings;

void print_usage(FILE *out);

/* Fills in the first three members. False if the command line lacks the wikis' names and a
 * directory. */
bool read_operands(char *const *argv, job_settings *settings);
/* Fills in the next two. */
prg_status read_wikis(job_settings *settings, prg_error *err);
/* Fills in the rest but convert_words. An empty variable counts as not set. */
prg_status read_variables(job_settings *settings, prg_error *err);
/* Call it in the job's directory, since a pattern among the words is matched against files. */
prg_status read_convert_words(job_settings *settings, prg_error *err);
/* Call it even if those failed. */
void free_settings(job_settings *settings);

bool has_several_wikis(const job_settings *settings);
bool has_wiki(const job_settings *settings, const char *wiki);

/* As PRGRAPH_SOURCE takes it; NULL past the last. */
const char *source_name(size_t source);

#endif
