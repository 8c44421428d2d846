/* fingerprint.h: telling whether a graph file is up to date with its inputs and options.
 *
 * A fingerprint is a hash of prgraph's version, the options, and each input's name, real path, size
 * and time of change. It is taken before the inputs are opened and again after, and the graph gets
 * one only if the two agree. The budget and the thread count do not affect it. */
#ifndef PRG_CONVERT_FINGERPRINT_H
#define PRG_CONVERT_FINGERPRINT_H

#include "base/io/file_list.h"

/* What a conversion has files for. */
enum { PRG_INPUT_FILES, PRG_NODE_FILES, PRG_LABEL_FILES, PRG_REMOVAL_FILES, PRG_FILE_ROLES };

#define PRG_FINGERPRINT_KEY "fingerprint"

typedef struct {
    char text[17]; /* hexadecimal; empty if some input is not a regular file */
} prg_fingerprint;

prg_fingerprint prg_fingerprint_of(const prg_file_list files[PRG_FILE_ROLES],
                                   const prg_convert_options *options);

/* If the graph file has this fingerprint and passes prg_graph_verify, fills in *summary from it and
 * sets summary->skipped. A missing, unreadable or damaged graph is not an error. */
prg_status prg_check_unchanged(prg_job *job, const char *graph_path, prg_fingerprint fingerprint,
                               prg_convert_summary *summary, prg_error *err);

#endif
