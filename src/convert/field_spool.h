/* field_spool.h: the nodes' values and aliases, on their way to the graph file.
 *
 * They arrive in any order while other stages need the memory, so they only go on tapes. They are
 * sorted and packed at the end, after the edges. */
#ifndef PRG_CONVERT_FIELD_SPOOL_H
#define PRG_CONVERT_FIELD_SPOOL_H

#include "base/io/tape.h"
#include "store/fields/fields.h"
#include "store/writer.h"

/* Some of a node's values. Where several such rows give a field, the lowest precedence counts. */
typedef struct {
    uint32_t node;
    uint32_t precedence;
    size_t count;
    const size_t *fields;
    const prg_name *values; /* empty ones are not given; at most PRG_MAX_VALUE_BYTES together */
} prg_value_row;

/* The precedence of what the user says. Two such rows must not contradict each other. */
#define PRG_USERS_PRECEDENCE 0
/* That of what the first input says. Further inputs count on from it. */
#define PRG_INPUTS_PRECEDENCE 1

/* The tapes are made when they are first needed. */
typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_tape *values;
    prg_tape *aliases;
} prg_field_lane;

/* A zeroed spool is closed. */
typedef struct {
    prg_job *job;
    prg_budget budget;
    bool in_use;         /* the file gets the sections for fields */
    prg_field_list list; /* the owner sets its flags and its pattern of URLs */
    char names[PRG_MAX_STORED_FIELDS][PRG_MAX_FIELD_NAME_BYTES + 1];
    size_t key; /* the field whose values are the names, and so no aliases; or PRG_NO_FIELD */

    /* The values need no sort if all are on lane 0, in strictly rising order of node. */
    uint64_t next_node;
    bool out_of_order;
    prg_field_lane *lanes;

    /* Set when prg_field_spool_sort fails because two of the user's rows disagree. */
    uint32_t disputed_node;
    size_t disputed_field;
} prg_field_spool;

/* Close the spool even on failure. The owner may give spool->budget an allowance. */
prg_status prg_field_spool_open(prg_field_spool *spool, prg_job *job, prg_budget *budget,
                                prg_error *err);
void prg_field_spool_close(prg_field_spool *spool);

/* Sets *index to that of the field with this name, which is added if it is new. It holds integers
 * only if it was always declared so, and all its values turn out to be. */
prg_status prg_field_spool_declare(prg_field_spool *spool, prg_node_field field, size_t *index,
                                   prg_error *err);

/* Calls of these two on different lanes may overlap. */
prg_status prg_field_spool_add_values(prg_field_spool *spool, unsigned lane,
                                      const prg_value_row *row, prg_error *err);
prg_status prg_field_spool_add_alias(prg_field_spool *spool, unsigned lane, uint32_t node,
                                     prg_name alias, prg_error *err);

/* Puts the values so far in node order, one row for each node, with what `budget` has left. Writing
 * does this too; call it earlier to learn of a contradiction before the long work. */
prg_status prg_field_spool_sort(prg_field_spool *spool, prg_budget *budget, prg_error *err);

/* Reads the next row of a sorted spool: its node, and values[f] for each field. They point into
 * `record`. */
#define PRG_VALUE_RECORD_BYTES (8 + 2 * PRG_MAX_STORED_FIELDS + PRG_MAX_VALUE_BYTES)
prg_status prg_field_spool_read(prg_field_spool *spool, char record[PRG_VALUE_RECORD_BYTES],
                                uint32_t *node, prg_name *values, prg_error *err);

#endif
