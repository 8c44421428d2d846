/* compressor.h: compressing a file in pieces that share nothing, so that threads can make them.
 *
 * A zstd piece is a frame. A gzip piece is some deflate blocks that end on a byte, so that the file
 * is a single gzip member: several popular readers stop after the first, without an error. */
#ifndef PRG_OUTPUT_WRITE_COMPRESSOR_H
#define PRG_OUTPUT_WRITE_COMPRESSOR_H

#include "base/memory.h"

#include <prgraph/output.h>

/* The text to aim for in a piece. */
#define PRG_PIECE_BYTES (256 * PRG_KIB)

/* The most bytes that a piece of so much text takes. */
static inline size_t prg_piece_bound(size_t text_bytes)
{
    return text_bytes + text_bytes / 128 + PRG_KIB;
}

/* What the end of a gzip file says of its text. It starts zeroed. */
typedef struct {
    uint32_t crc;
    uint64_t bytes;
} prg_text_digest;

/* Makes *digest that of its text followed by the text of `later`. */
void prg_digest_append(prg_text_digest *digest, prg_text_digest later);

/* For one thread at a time. A zeroed compressor is closed. */
typedef struct {
    prg_compression kind;
    void *workspace;
    char *text; /* the caller puts a piece's text here */
} prg_compressor;

/* What a compressor takes from the budget. */
size_t prg_compressor_bytes(prg_compression kind, size_t most_text_bytes);
/* Close the compressor even if this fails. */
prg_status prg_compressor_open(prg_budget *budget, prg_compression kind, size_t most_text_bytes,
                               prg_compressor *compressor, prg_error *err);
void prg_compressor_close(prg_compressor *compressor);

/* Writes a piece at *out, which it advances, and adds the text to *digest. */
prg_status prg_compress_piece(prg_compressor *compressor, size_t text_bytes, char **out,
                              prg_text_digest *digest, prg_error *err);

/* What comes before the first piece, and after the last. They return the end of what they wrote. */
char *prg_put_compressed_head(prg_compression kind, char *out);
char *prg_put_compressed_tail(prg_compression kind, prg_text_digest digest, char *out);

#endif
