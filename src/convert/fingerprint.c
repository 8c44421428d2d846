#include "convert/fingerprint.h"

#include "base/io/directory.h"
#include "base/io/path.h"
#include "convert/provenance.h"
#include "store/chunk.h"

#include <inttypes.h>
#include <stdio.h>

static uint64_t add_text(uint64_t hash, const char *text)
{
    return text ? prg_hash(text, strlen(text) + 1, hash) : prg_hash("", 0, hash);
}

/* Mixes a file's name, real path, size and time of change into *hash. False if it is not a regular
 * file. The name counts because it hints at the format and gives a wiki dump's date. */
static bool add_file(uint64_t *hash, const char *path)
{
    prg_file_stamp stamp;
    if (!prg_stamp_file(path, &stamp))
        return false;
    const uint64_t words[] = {stamp.bytes, stamp.changed_nanoseconds};
    *hash = add_text(add_text(*hash, prg_last_component(path)), stamp.real_path);
    *hash = prg_hash(words, sizeof words, *hash);
    return true;
}

prg_fingerprint prg_fingerprint_of(const prg_file_list files[PRG_FILE_ROLES],
                                   const prg_convert_options *options)
{
    const uint64_t words[] = {(unsigned char)options->delimiter,
                              options->header,
                              options->weighted,
                              options->undirected,
                              options->duplicates,
                              options->self_loops,
                              options->fill_ids,
                              options->order,
                              options->reverse};
    uint64_t hash = prg_hash(words, sizeof words, add_text(0, PRG_VERSION));
    hash = add_text(add_text(hash, options->format), options->columns);
    hash = add_text(add_text(hash, options->namespaces), options->key);

    bool regular = true;
    for (size_t role = 0; role < PRG_FILE_ROLES; role++) {
        prg_path_list list = files[role].files;
        hash = prg_hash(&list.count, sizeof list.count, hash);
        for (size_t i = 0; regular && i < list.count; i++)
            regular = add_file(&hash, list.paths[i]);
    }
    prg_fingerprint fingerprint = {""};
    if (regular)
        (void)snprintf(fingerprint.text, sizeof fingerprint.text, "%016" PRIx64, hash);
    return fingerprint;
}

static bool has_fingerprint(const prg_graph *graph, prg_fingerprint fingerprint)
{
    const char *stored = prg_find_property(graph, PRG_FINGERPRINT_KEY);
    return stored && strcmp(stored, fingerprint.text) == 0;
}

static prg_status accept_if_sound(prg_graph *graph, const char *real_path,
                                  prg_convert_summary *summary, prg_error *err)
{
    PRG_TRY(prg_graph_verify(graph, err));
    /* The conversion that made the graph may have been killed just before it did this. */
    PRG_TRY(prg_sync_parent(&graph->job->io, real_path, err));
    summary->nodes = graph->info.nodes;
    summary->edges = graph->info.edges;
    summary->sinks = graph->info.sinks;
    summary->block_bytes = graph->info.block_bytes;
    summary->file_bytes = graph->info.file_bytes;
    summary->skipped = true;
    prg_recall_provenance(graph, summary);
    return PRG_OK;
}

prg_status prg_check_unchanged(prg_job *job, const char *graph_path, prg_fingerprint fingerprint,
                               prg_convert_summary *summary, prg_error *err)
{
    prg_file_stamp stamp;
    if (!fingerprint.text[0] || !prg_stamp_file(graph_path, &stamp) || stamp.bytes == 0)
        return PRG_OK;
    prg_graph *graph;
    prg_status status = prg_graph_open(job, graph_path, &graph, err);
    if (status == PRG_OK && has_fingerprint(graph, fingerprint))
        status = accept_if_sound(graph, stamp.real_path, summary, err);
    prg_graph_close(graph);

    if (status != PRG_ERR_CORRUPT && status != PRG_ERR_IO)
        return status;
    prg_notice(job, "converting, since the old graph will not do: %s", err->message);
    return PRG_OK;
}
