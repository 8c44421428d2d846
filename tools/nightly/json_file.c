#include "nightly/json_file.h"

#include "nightly/files.h"

#include <cJSON.h>

#include <stdlib.h>

json_file *open_json(const char *path)
{
    char *text = read_small_file(path);
    json_file *file = text ? cJSON_Parse(text) : NULL;
    free(text);
    return file;
}

void close_json(json_file *file)
{
    cJSON_Delete(file);
}

const json_file *object_in(const json_file *file, const char *key)
{
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(file, key);
    return cJSON_IsObject(member) ? member : NULL;
}

const char *text_in(const json_file *file, const char *key)
{
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(file, key);
    return cJSON_IsString(member) ? member->valuestring : "";
}

uint64_t count_in(const json_file *file, const char *key)
{
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(file, key);
    double number = cJSON_IsNumber(member) ? member->valuedouble : 0;
    return number > 0 && number < 0x1p64 ? (uint64_t)number : 0;
}

bool flag_in(const json_file *file, const char *key)
{
    return cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(file, key));
}

void add_messages_in(const json_file *file, const char *key, message_list *list)
{
    const cJSON *array = cJSON_GetObjectItemCaseSensitive(file, key);
    for (const cJSON *item = array ? array->child : NULL; item; item = item->next)
        if (cJSON_IsString(item))
            messages_add(list, item->valuestring);
}
