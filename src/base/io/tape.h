/* tape.h: a stream of bytes of unknown length, written once and then read from the start.
 *
 * A tape is a list of extents, so it stays in memory while the allowance lasts. Later extents are
 * larger, so the list stays short however long the stream gets. One thread at a time. */
#ifndef PRG_BASE_IO_TAPE_H
#define PRG_BASE_IO_TAPE_H

#include "base/io/spill.h"

/* What a tape takes from the budget for its struct and buffer, not counting its extents. */
#define PRG_TAPE_BYTES (80 * PRG_KIB)

typedef struct prg_tape prg_tape;

prg_status prg_tape_create(prg_spill *spill, prg_budget *budget, prg_tape **out, prg_error *err);
/* Accepts NULL. */
void prg_tape_destroy(prg_tape *tape);

prg_status prg_tape_write(prg_tape *tape, const void *data, size_t bytes, prg_error *err);

typedef enum {
    PRG_TAPE_KEEP,   /* the tape will be read again */
    PRG_TAPE_CONSUME /* free each extent once it has been read */
} prg_tape_use;

/* Ends the writing, and goes back to the start for reading. */
prg_status prg_tape_rewind(prg_tape *tape, prg_tape_use use, prg_error *err);
/* The bytes still to be read; before the first rewind, all that were written. */
uint64_t prg_tape_left(const prg_tape *tape);
/* Reads exactly `bytes`, which must not exceed what is left. */
prg_status prg_tape_read(prg_tape *tape, void *data, size_t bytes, prg_error *err);

/* A record is up to 65,535 bytes, which are read back together. `data` has room for the longest
 * that was written. */
prg_status prg_tape_write_record(prg_tape *tape, const void *data, size_t bytes, prg_error *err);
prg_status prg_tape_read_record(prg_tape *tape, void *data, size_t *bytes, prg_error *err);

#endif
