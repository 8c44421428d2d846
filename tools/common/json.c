#include "common/json.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool is_writing(const json_writer *json)
{
    return json->output && json->failure.status == PRG_OK;
}

static void put(json_writer *json, const char *text)
{
    if (is_writing(json))
        json->failure.status = prg_output_text(json->output, text, &json->failure);
}

static void put_string(json_writer *json, const char *text)
{
    if (is_writing(json))
        json->failure.status =
            prg_output_escaped(json->output, PRG_OUTPUT_JSON, text, &json->failure);
}

static void new_line(json_writer *json)
{
    put(json, "\n");
    for (unsigned level = 0; level < json->depth; level++)
        put(json, "  ");
}

static void begin_member(json_writer *json, const char *key)
{
    if (json->has_members)
        put(json, ",");
    json->has_members = true;
    new_line(json);
    if (key) {
        put_string(json, key);
        put(json, ": ");
    }
}

static void descend(json_writer *json, const char *bracket)
{
    put(json, bracket);
    json->depth++;
    json->has_members = false;
}

static void ascend(json_writer *json, const char *bracket)
{
    json->depth--;
    if (json->has_members)
        new_line(json);
    put(json, bracket);
    json->has_members = true;
}

prg_status json_start(json_writer *json, prg_job *job, const char *path, prg_error *err)
{
    *json = (json_writer){0};
    prg_status status = prg_output_open(job, path, &json->output, err);
    descend(json, "{");
    return status;
}

prg_status json_finish(json_writer *json, prg_error *err)
{
    if (!json->output)
        return PRG_OK;
    ascend(json, "}\n");
    prg_output *output = json->output;
    json->output = NULL;
    if (json->failure.status == PRG_OK)
        return prg_output_commit(output, err);
    prg_output_discard(output);
    *err = json->failure;
    return err->status;
}

void json_string(json_writer *json, const char *key, const char *value)
{
    begin_member(json, key);
    if (value)
        put_string(json, value);
    else
        put(json, "null");
}

void json_number(json_writer *json, const char *key, double value)
{
    char text[32] = "null";
    if (isfinite(value))
        (void)snprintf(text, sizeof text, "%.*g", DBL_DECIMAL_DIG, value);
    begin_member(json, key);
    put(json, text);
}

void json_seconds(json_writer *json, const char *key, double seconds)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.6g", seconds);
    begin_member(json, key);
    put(json, text);
}

void json_count(json_writer *json, const char *key, uint64_t value)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%" PRIu64, value);
    begin_member(json, key);
    put(json, text);
}

void json_bool(json_writer *json, const char *key, bool value)
{
    begin_member(json, key);
    put(json, value ? "true" : "false");
}

void json_begin_object(json_writer *json, const char *key)
{
    begin_member(json, key);
    descend(json, "{");
}

void json_end_object(json_writer *json)
{
    ascend(json, "}");
}

void json_begin_array(json_writer *json, const char *key)
{
    begin_member(json, key);
    descend(json, "[");
}

void json_end_array(json_writer *json)
{
    ascend(json, "]");
}
