/* name_block.h: a block of names, which names.c reads and name_packer.c writes.
 *
 * The payload is a count of names and the length of their text, then the text as one plane. In
 * the text each name is a prg_name_head and the bytes that it does not share with the one before.
 */
#ifndef PRG_STORE_NAMES_NAME_BLOCK_H
#define PRG_STORE_NAMES_NAME_BLOCK_H

#include "store/codec/planes.h"
#include "store/format.h"

typedef struct {
    uint32_t names;
    uint32_t text_bytes;
} prg_name_block_head;

typedef struct {
    uint16_t shared_bytes;
    uint16_t own_bytes;
} prg_name_head;

#define PRG_NAME_BLOCK_BOUND                                                                       \
    (sizeof(prg_name_block_head) + PRG_PLANES_BOUND(1, PRG_MAX_NAME_BLOCK_BYTES))

#endif
