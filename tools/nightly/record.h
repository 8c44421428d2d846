/* record.h: what a graph or a result was made from. It is kept as a JSON file beside either, and
 * for each refused dump, so that a later run can tell, without any download, whether there is work
 * to do. */
#ifndef TOOLS_NIGHTLY_RECORD_H
#define TOOLS_NIGHTLY_RECORD_H

#include "nightly/source.h"

#define RECORD_NAME "record.json"

typedef struct {
    char wiki[MAX_WIKI_BYTES + 1];
    char source[8];
    dump_date date;
    checksum options; /* of the conversion's options that can change the nodes or the edges */
    checksum
        recipe; /* of our version, all its options, the files they name, and the dump's files */

    phrase identity; /* of the graph file */
    uint64_t nodes;
    uint64_t edges;
    char defect[sizeof((prg_error *)NULL)->message]; /* what was wrong with the dump, if anything */

    checksum seeds; /* of a result: of its --personalize file, if any */
} work_record;

/* Fills in the first five members, for converting this dump with these settings. */
prg_status plan_record(const job_settings *settings, const wiki_dump *dump, work_record *record,
                       prg_error *err);
/* For a result of the first release, which kept no record: the first four members. It ranked the
 * SQL tables, and gave the conversion no options. */
prg_status assume_record(const char *wiki, dump_date date, work_record *record, prg_error *err);

/* False, with *record zeroed, if the file is missing or damaged. */
bool read_record(const char *path, work_record *record);
prg_status write_record(prg_job *job, const char *path, const work_record *record, prg_error *err);

/* Whether both are of one wiki, source and options, so that their sizes should be alike. */
bool are_comparable(const work_record *record, const work_record *other);

#endif
