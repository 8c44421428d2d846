#include "nightly/slot.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STAGED ".new"

/* They follow the graph in this order, so a staged record means that there is work left. */
static const char *const companions[] = {CONVERT_REPORT_NAME, RECORD_NAME};

bool is_member(graph_slot slot)
{
    return slot.step == STEP_MEMBER;
}

path_text slot_path(graph_slot slot, const char *name)
{
    return is_member(slot) ? path_of(MEMBERS "/%s/%s", slot.wiki, name) : path_of("%s", name);
}

static path_text staged_path(graph_slot slot, const char *name)
{
    return path_of("%s" STAGED, slot_path(slot, name).text);
}

/* Where the graph file really is. Its name may be a link to a larger disk. */
static path_text graph_location(graph_slot slot)
{
    path_text name = slot_path(slot, GRAPH_NAME);
    path_text target = {""};
    if (readlink(name.text, target.text, sizeof target.text - 1) <= 0)
        return name;
    if (target.text[0] != '/')
        target = slot_path(slot, target.text);
    path_text resolved;
    return realpath(target.text, resolved.text) ? resolved : target;
}

path_text new_graph_path(graph_slot slot)
{
    return path_of("%s" STAGED, graph_location(slot).text);
}

path_text new_report_path(graph_slot slot)
{
    return slot_path(slot, ATTEMPT "/" CONVERT_REPORT_NAME);
}

static bool has_identity(const prg_graph *graph, const char *identity)
{
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    return strcmp(identity_text(info.identity).text, identity) == 0;
}

static prg_status open_described(prg_job *job, graph_slot slot, const char *record_path,
                                 prg_graph **graph, work_record *record, prg_error *err)
{
    *graph = NULL;
    path_text path = slot_path(slot, GRAPH_NAME);
    prg_status status = PRG_OK;
    if (read_record(record_path, record) && is_regular_file(path.text))
        status = prg_graph_open(job, path.text, graph, err);
    if (*graph && has_identity(*graph, record->identity.text))
        return PRG_OK;
    prg_graph_close(*graph);
    *graph = NULL;
    *record = (work_record){0};
    return status;
}

prg_status open_kept_graph(prg_job *job, graph_slot slot, prg_graph **graph, work_record *record,
                           prg_error *err)
{
    return open_described(job, slot, slot_path(slot, RECORD_NAME).text, graph, record, err);
}

static prg_status install_companions(graph_slot slot, prg_error *err)
{
    for (size_t c = 0; c < COUNT_OF(companions); c++) {
        path_text staged = staged_path(slot, companions[c]);
        if (is_regular_file(staged.text))
            TRY(rename_durably(staged.text, slot_path(slot, companions[c]).text, err));
    }
    return PRG_OK;
}

prg_status open_slot(prg_job *job, graph_slot slot, prg_error *err)
{
    TRY(make_directory(slot_path(slot, "").text, err));
    prg_graph *graph;
    work_record staged;
    if (open_described(job, slot, staged_path(slot, RECORD_NAME).text, &graph, &staged, err) ==
        PRG_ERR_CANCELLED)
        return err->status;
    prg_graph_close(graph);
    if (staged.date.text[0])
        TRY(install_companions(slot, err));
    for (size_t c = COUNT_OF(companions); c > 0; c--)
        TRY(remove_tree(staged_path(slot, companions[c - 1]).text, err));
    return remove_tree(new_graph_path(slot).text, err);
}

prg_status remove_graph(graph_slot slot, prg_error *err)
{
    return remove_tree(graph_location(slot).text, err);
}

prg_status begin_attempt(graph_slot slot, prg_error *err)
{
    TRY(remove_tree(slot_path(slot, ATTEMPT).text, err));
    return make_directory(slot_path(slot, ATTEMPT).text, err);
}

prg_status begin_new_graph(graph_slot slot, prg_error *err)
{
    TRY(begin_attempt(slot, err));
    /* The converter gives its output the owner and permissions of the file that it replaces. */
    (void)!link(graph_location(slot).text, new_graph_path(slot).text);
    return PRG_OK;
}

prg_status keep_new_graph(prg_job *job, graph_slot slot, const work_record *record, prg_error *err)
{
    TRY(rename_durably(new_report_path(slot).text, staged_path(slot, CONVERT_REPORT_NAME).text,
                       err));
    TRY(write_record(job, staged_path(slot, RECORD_NAME).text, record, NO_MEMBERS, err));
    TRY(rename_durably(new_graph_path(slot).text, graph_location(slot).text, err));
    return install_companions(slot, err);
}

void discard_new_graph(graph_slot slot)
{
    (void)unlink(new_graph_path(slot).text);
}
