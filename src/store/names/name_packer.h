/* name_packer.h: gathering names, in order, into a block of the graph file. */
#ifndef PRG_STORE_NAMES_NAME_PACKER_H
#define PRG_STORE_NAMES_NAME_PACKER_H

#include "store/chunk.h"
#include "store/codec/planes.h"

/* Finding a name means decoding its block, so blocks stay short. */
#define PRG_NAME_BLOCK_NAMES 4096

/* For one thread. */
typedef struct {
    size_t most_names;
    prg_name_block_head head;
    size_t before_length;
    char before[PRG_MAX_NAME_BYTES];
    uint8_t text[PRG_MAX_NAME_BLOCK_BYTES];

    /* The block last sealed. The writer adds the chunk's length and checksum. */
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

/* The name must fit. */
void prg_name_packer_add(prg_name_packer *self, prg_name name);
/* Packs the names into the chunk, and begins a new block. */
prg_status prg_name_packer_seal(prg_name_packer *self, prg_error *err);

#endif
