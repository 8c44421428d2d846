/* chunk.h: reading chunks and verifying their checksums, which every reader of a graph file does
 * through here.
 *
 * After its header a graph file is nothing but chunks: a length, a payload, and a checksum that is
 * seeded with the chunk's offset, so that a chunk in the wrong place fails too. A checksum proves
 * only that nothing changed: decoders still check every value that memory safety depends on. */
#ifndef PRG_STORE_CHUNK_H
#define PRG_STORE_CHUNK_H

#include "base/hash.h"
#include "store/graph.h"
#include "store/sizes.h"

/* Adds a chunk's checksum to `identity`, the running hash of all checksums that identifies a graph
 * file, and returns the new hash. */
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

/* Checks a chunk's stored length and checksum. `chunk` holds the payload_bytes +
 * PRG_CHUNK_FRAME_BYTES bytes that were read at `offset` in the file. */
prg_status prg_chunk_check(const prg_graph *graph, uint64_t offset, const uint8_t *chunk,
                           size_t payload_bytes, prg_error *err);
/* Reads the chunk at `offset` into `chunk`, and checks it as prg_chunk_check does. The payload
 * starts at chunk + PRG_CHUNK_HEAD_BYTES. */
prg_status prg_chunk_read(const prg_graph *graph, uint64_t offset, uint8_t *chunk,
                          size_t payload_bytes, prg_error *err);

#endif
