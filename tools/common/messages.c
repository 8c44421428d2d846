#include "common/messages.h"

#include <stdio.h>
#include <string.h>

void messages_add(message_list *list, const char *message)
{
    size_t bytes = strlen(message) + 1;
    list->count++;
    if (list->left_out > 0 || bytes > sizeof list->text - list->used_bytes) {
        list->left_out++;
        return;
    }
    memcpy(list->text + list->used_bytes, message, bytes);
    list->used_bytes += bytes;
}

const char *messages_next(message_cursor *cursor)
{
    const message_list *list = cursor->list;
    if (cursor->offset < list->used_bytes) {
        const char *message = list->text + cursor->offset;
        cursor->offset += strlen(message) + 1;
        return message;
    }
    if (list->left_out == 0 || cursor->remainder[0])
        return NULL;
    (void)snprintf(cursor->remainder, sizeof cursor->remainder, "and %zu more", list->left_out);
    return cursor->remainder;
}

void messages_report(const message_list *list, json_writer *json, const char *key)
{
    json_begin_array(json, key);
    message_cursor cursor = {.list = list};
    for (const char *message; (message = messages_next(&cursor));)
        json_string(json, NULL, message);
    json_end_array(json);
}
