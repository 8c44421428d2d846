/* json_file.h: reading the JSON objects that the job and its programs wrote. Any of those may be
 * missing or damaged, which is never an error here: its members then read as absent. */
#ifndef TOOLS_NIGHTLY_JSON_FILE_H
#define TOOLS_NIGHTLY_JSON_FILE_H

#include "common/messages.h"

typedef struct cJSON json_file;

/* NULL if it cannot be read. The other functions accept that. */
json_file *open_json(const char *path);
void close_json(json_file *file);

/* An absent member, or one of another type, is NULL, "", 0 or false. */
const json_file *object_in(const json_file *file, const char *key);
const char *text_in(const json_file *file, const char *key);
uint64_t count_in(const json_file *file, const char *key);
bool flag_in(const json_file *file, const char *key);
void add_messages_in(const json_file *file, const char *key, message_list *list);

#define COPY_TEXT(array, text) (void)snprintf(array, sizeof(array), "%s", text)
#define COPY_TEXT_IN(array, file, key) COPY_TEXT(array, text_in(file, key))

#endif
