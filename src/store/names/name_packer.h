/* name_packer.h: packing consecutive nodes' names into a name block, which is one chunk of the
 * graph file. */
#ifndef PRG_STORE_NAMES_NAME_PACKER_H
#define PRG_STORE_NAMES_NAME_PACKER_H

#include "store/chunk.h"
#include "store/codec/planes.h"

/* The most names in one chunk of names. Finding a name means decoding its whole chunk, so chunks
 * stay short. */
#define PRG_NAME_BLOCK_NAMES 4096

/* Collects names and packs them into a chunk, for one thread. */
typedef struct {
    size_t most_names;
    prg_name_block_head head;
    size_t before_length;
    char before[PRG_MAX_NAME_BYTES];
    uint8_t text[PRG_MAX_NAME_BLOCK_BYTES];

    /* What prg_name_packer_seal last packed: the count of names, the payload's size, and the chunk,
     * whose length and checksum writer.c fills in. */
    prg_packer packer;
    uint32_t sealed_names;
    uint32_t sealed_bytes;
    uint8_t chunk[PRG_NAME_BLOCK_BOUND + PRG_CHUNK_FRAME_BYTES];
} prg_name_packer;

/* The caller closes *out even on failure. */
prg_status prg_name_packer_open(const prg_job *job, prg_budget *budget, prg_name_packer **out,
                                prg_error *err);
/* Accepts NULL. */
void prg_name_packer_close(prg_name_packer *self);

static inline bool prg_name_fits(const prg_name_packer *self, prg_name name)
{
    return self->head.names < self->most_names &&
           self->head.text_bytes + sizeof(prg_name_head) + name.length <= PRG_MAX_NAME_BLOCK_BYTES;
}

/* Appends a name, for which prg_name_fits must be true. */
void prg_name_packer_add(prg_name_packer *self, prg_name name);
/* Compresses the names added so far into self->chunk, and empties the packer for the next names. */
prg_status prg_name_packer_seal(prg_name_packer *self, prg_error *err);

#endif
