/* json.h: writes one JSON object, a member at a time, as its facts become known.
 *
 * The writer remembers its first failure and reports it at the finish. A zeroed writer ignores
 * all it is given, so callers need not ask whether a report is wanted. Keys are NULL in arrays. */
#ifndef TOOLS_COMMON_JSON_H
#define TOOLS_COMMON_JSON_H

#include <prgraph/output.h>

typedef struct {
    prg_output *output;
    unsigned depth;
    bool has_members; /* of the innermost object or array */
    prg_error failure;
} json_writer;

prg_status json_start(json_writer *json, prg_job *job, const char *path, prg_error *err);
/* Publishes the file if all went well, and frees it in any case. */
prg_status json_finish(json_writer *json, prg_error *err);

/* NULL is written as null, and so is a number that is not finite. */
void json_string(json_writer *json, const char *key, const char *value);
void json_number(json_writer *json, const char *key, double value);
/* With six digits, where json_number keeps them all. */
void json_seconds(json_writer *json, const char *key, double seconds);
void json_count(json_writer *json, const char *key, uint64_t value);
void json_bool(json_writer *json, const char *key, bool value);

void json_begin_object(json_writer *json, const char *key);
void json_end_object(json_writer *json);
void json_begin_array(json_writer *json, const char *key);
void json_end_array(json_writer *json);

#endif
