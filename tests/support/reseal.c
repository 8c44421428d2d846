#include "support/reseal.h"

#include "store/chunk.h"

void reseal_graph(uint8_t *bytes, size_t size, const uint8_t *layout)
{
    prg_file_header header;
    if (size < sizeof header)
        return;
    memcpy(&header, bytes, sizeof header);
    prg_store32(bytes + offsetof(prg_file_header, check), prg_header_check(&header));

    uint64_t identity = 0;
    for (size_t at = sizeof header; size - at >= PRG_CHUNK_FRAME_BYTES;) {
        uint8_t *chunk = bytes + at;
        size_t payload_bytes = prg_load32(layout + at);
        size_t end = at + payload_bytes + PRG_CHUNK_FRAME_BYTES;
        if (end > size)
            return;
        if (end == size && payload_bytes == sizeof(prg_file_footer))
            prg_store64(chunk + PRG_CHUNK_HEAD_BYTES + offsetof(prg_file_footer, identity),
                        identity);
        size_t covered = PRG_CHUNK_HEAD_BYTES + payload_bytes;
        prg_store64(chunk + covered, prg_hash(chunk, covered, at));
        identity = prg_extend_identity(identity, prg_load64(chunk + covered));
        at = end;
    }
}
