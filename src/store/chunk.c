#include "store/chunk.h"

#include <inttypes.h>

void prg_set_damaged(const prg_graph *graph, uint64_t offset, const char *cause, prg_error *err)
{
    prg_set_error(err, PRG_ERR_CORRUPT,
                  "%s: offset %" PRIu64 ": the graph file is damaged (%s); convert it again",
                  graph->file.name, offset, cause);
}

bool prg_section_holds(const prg_section *section, uint64_t offset, uint64_t payload_bytes)
{
    return offset >= section->offset && offset - section->offset <= section->bytes &&
           payload_bytes + PRG_CHUNK_FRAME_BYTES <= section->bytes - (offset - section->offset);
}

prg_status prg_chunk_check(const prg_graph *graph, uint64_t offset, const uint8_t *chunk,
                           size_t payload_bytes, prg_error *err)
{
    size_t covered = PRG_CHUNK_HEAD_BYTES + payload_bytes;
    if (prg_load32(chunk) != payload_bytes ||
        prg_load64(chunk + covered) != prg_hash(chunk, covered, offset))
        return prg_damaged(graph, offset, "wrong checksum", err);
    return PRG_OK;
}

prg_status prg_chunk_read(const prg_graph *graph, uint64_t offset, uint8_t *chunk,
                          size_t payload_bytes, prg_error *err)
{
    PRG_TRY(
        prg_file_read_at(&graph->file, offset, chunk, payload_bytes + PRG_CHUNK_FRAME_BYTES, err));
    return prg_chunk_check(graph, offset, chunk, payload_bytes, err);
}
