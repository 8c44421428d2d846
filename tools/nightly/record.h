/* record.h: what a graph or a result was made from. It is kept as a JSON file beside either, and
 * for each refused dump, so that a later run can tell, without any download, whether there is work
 * to do. recipe.h computes its checksums. */
#ifndef TOOLS_NIGHTLY_RECORD_H
#define TOOLS_NIGHTLY_RECORD_H

#include "nightly/json_file.h"
#include "nightly/source.h"

#include <prgraph/graph.h>

#define RECORD_NAME "record.json"
/* The `wiki` of a join. No real one has such a name. */
#define JOINED_WIKIS "(joined)"

typedef struct {
    char wiki[MAX_WIKI_BYTES + 1];
    char source[8];
    char key[PRG_MAX_FIELD_NAME_BYTES + 1]; /* the field that names the nodes, if any */
    dump_date date;
    checksum options; /* of those that can change the nodes or the edges, and of a join's wikis */
    checksum recipe;  /* of our version, the options, the files they name, and the inputs */

    phrase identity; /* of the graph file */
    uint64_t nodes;
    uint64_t edges;
    uint64_t ids;                                    /* a dump's pages with a Wikidata id */
    char defect[sizeof((prg_error *)NULL)->message]; /* what was wrong with the dump, if anything */

    /* Of a result. */
    checksum seeds; /* of its --personalize file, if any */
    checksum only;  /* of its --only file, if any */
    bool partial;   /* its ranks lack some nodes, or the names or the scores */
} work_record;

/* For a result of the first release, which kept no record. It ranked the SQL tables, and gave the
 * conversion no options. */
prg_status assume_record(const char *wiki, dump_date date, work_record *record, prg_error *err);

/* False, with *record zeroed, if the file is missing or damaged. */
bool read_record(const char *path, work_record *record);
/* From a record's file: the record of that wiki, whether it stood alone or was joined. Zeroed if it
 * had no part. */
work_record record_of_wiki(const json_file *file, const char *wiki);

/* The records of the wikis in a join. */
typedef struct {
    const work_record *records;
    size_t count;
} member_records;

#define NO_MEMBERS ((member_records){0})

prg_status write_record(prg_job *job, const char *path, const work_record *record,
                        member_records members, prg_error *err);

/* Whether both are of one wiki, source and options, so that their sizes should be alike. */
bool are_comparable(const work_record *record, const work_record *other);

#endif
