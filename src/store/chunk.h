/* chunk.h: the one path from the bytes on disk to bytes that are trusted.
 *
 * After its header a graph file is nothing but chunks: a length, a payload, and a checksum that is
 * seeded with the chunk's offset, so that a chunk in the wrong place fails too. A checksum proves
 * only that nothing changed: decoders still check every value that memory safety depends on. */
#ifndef PRG_STORE_CHUNK_H
#define PRG_STORE_CHUNK_H

#include "base/hash.h"
#include "store/graph.h"
#include "store/sizes.h"

/* Folds a chunk's checksum into the identity of its file. */
static inline uint64_t prg_extend_identity(uint64_t identity, uint64_t checksum)
{
    return prg_hash(&checksum, sizeof checksum, identity);
}

static inline uint32_t prg_header_check(const prg_file_header *header)
{
    return (uint32_t)prg_hash(header, offsetof(prg_file_header, check), 0);
}

#define prg_damaged(graph, offset, cause, err)                                                     \
    (prg_set_damaged(graph, offset, cause, err), PRG_ERR_CORRUPT)
void prg_set_damaged(const prg_graph *graph, uint64_t offset, const char *cause, prg_error *err);

/* True if a chunk at offset, with a payload of this size, lies within the section. */
bool prg_section_holds(const prg_section *section, uint64_t offset, uint64_t payload_bytes);

/* Checks the length and checksum. `chunk` holds the payload_bytes + PRG_CHUNK_FRAME_BYTES bytes at
 * offset. */
prg_status prg_chunk_check(const prg_graph *graph, uint64_t offset, const uint8_t *chunk,
                           size_t payload_bytes, prg_error *err);
/* Reads into `chunk` and checks. The payload follows PRG_CHUNK_HEAD_BYTES. */
prg_status prg_chunk_read(const prg_graph *graph, uint64_t offset, uint8_t *chunk,
                          size_t payload_bytes, prg_error *err);

#endif
