/* name_table.h: a hash table that gives each distinct name a provisional number, its slot: 0, 1, 2
 * ... in order of arrival.
 *
 * It starts small and grows to a limit. When it is full, its owner clears it and goes on; a name
 * that comes again then gets a second slot, and the sort of the names later merges the two. Only
 * one thread may use a table. */
#ifndef PRG_CONVERT_NUMBERING_NAME_TABLE_H
#define PRG_CONVERT_NUMBERING_NAME_TABLE_H

#include "job/job.h"

#define PRG_NAME_TABLE_LEAST_BYTES (256 * PRG_KIB)
/* Names are looked up this many at a time, so that their cache misses overlap. */
#define PRG_NAME_GROUP 32

/* Zero it, and call prg_name_table_init. */
typedef struct {
    const prg_job *job;
    prg_budget *budget;
    uint32_t count;
    uint64_t *cells; /* each has a hash's high 32 bits and an index into `arena`; 0 if free */
    unsigned cell_bits;
    unsigned most_cell_bits;
    uint32_t *arena; /* for each name: its slot, its length, its bytes */
    size_t arena_words;
    size_t most_arena_words;
    size_t used_words;
} prg_name_table;

void prg_name_table_init(prg_name_table *table, const prg_job *job, prg_budget *budget,
                         uint64_t memory_bytes);
void prg_name_table_free(prg_name_table *table);
void prg_name_table_clear(prg_name_table *table);

/* Finds or adds up to PRG_NAME_GROUP names, which may hold any bytes, and stores their numbers in
 * `slots`. *done is how many got one, which is less than `count` if the table filled up. An empty
 * table always has room for two names. */
prg_status prg_name_table_find(prg_name_table *table, const prg_name *names, size_t count,
                               uint32_t *slots, size_t *done, prg_error *err);

#endif
