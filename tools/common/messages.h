/* messages.h: a list of notices or warnings, kept for a report. Its room is fixed, since it is
 * outside the budget: messages that do not fit are only counted. A zeroed list is empty. */
#ifndef TOOLS_COMMON_MESSAGES_H
#define TOOLS_COMMON_MESSAGES_H

#include "common/json.h"

typedef struct {
    size_t count;
    size_t left_out; /* of that count */
    size_t used_bytes;
    char text[16384]; /* one string after another */
} message_list;

void messages_add(message_list *list, const char *message);

/* Set `list`, and zero the rest. */
typedef struct {
    const message_list *list;
    size_t offset;
    char remainder[40];
} message_cursor;

/* Each message that was kept, then "and 3 more" if some were not, and then NULL. */
const char *messages_next(message_cursor *cursor);

/* Writes those as an array of strings. */
void messages_report(const message_list *list, json_writer *json, const char *key);

#endif
