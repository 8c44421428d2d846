/* The inverse Burrows-Wheeler transform.
 *
 * Each row of the sorted rotations links to the row that follows it in the text, and following that
 * chain misses the cache at every byte. So several cursors, the walkers, follow different stretches
 * of it in one interleaved loop. One row in every ROWS_PER_START is a starting row. A walker goes
 * from one starting row until it reaches another, and the pieces of text that the walkers find are
 * put in order afterwards. */
#include "input/compression/bzip2_block.h"

#define WALKERS 16
#define ROWS_PER_START 512
#define MAX_STARTS (PRG_BZIP2_BLOCK_BYTES / ROWS_PER_START + 1)

typedef struct {
    uint32_t offset; /* of the piece's bytes in block->column, which `walk` overwrites */
    uint32_t length;
    uint32_t next_row;
} text_piece;

/* Fills block->rows. For each sorted rotation, the low 8 bits are its first byte, and the bits
 * above are the index of the rotation that starts one byte later in the text. */
static void link_rows(prg_bzip2_block *block)
{
    uint32_t next_with[256];
    for (uint32_t byte = 0, rows = 0; byte < 256; rows += block->counts[byte++])
        next_with[byte] = rows;
    for (uint32_t row = 0, length = block->length; row < length; row++) {
        uint8_t byte = block->column[row];
        block->rows[next_with[byte]++] = row << 8 | byte;
    }
}

/* Follows WALKERS chains through block->rows at once, writing their bytes to block->column and
 * recording them in `pieces`. Stops when a walker ends a piece and no starting row is left. No row
 * is visited twice, and the walkers advance in lockstep, so each needs only an equal part of
 * block->column. */
static void walk(prg_bzip2_block *block, text_piece *pieces)
{
    uint32_t length = block->length;
    uint32_t phase = block->origin % ROWS_PER_START;
    uint32_t share = length / WALKERS + 1;
    uint32_t next_start = phase;
    uint32_t rows[WALKERS];
    text_piece *current[WALKERS];
    for (uint32_t w = 0; w < WALKERS; w++, next_start += ROWS_PER_START) {
        rows[w] = next_start;
        current[w] = &pieces[w];
        current[w]->offset = w * share;
    }
    for (uint32_t step = 0;; step++) {
        for (uint32_t w = 0, at = step; w < WALKERS; w++, at += share) {
            uint32_t link = block->rows[rows[w]];
            block->column[at] = (uint8_t)link;
            rows[w] = link >> 8;
            if (rows[w] % ROWS_PER_START != phase)
                continue;
            current[w]->length = at + 1 - current[w]->offset;
            current[w]->next_row = rows[w];
            if (next_start >= length)
                return;
            rows[w] = next_start;
            current[w] = &pieces[next_start / ROWS_PER_START];
            current[w]->offset = at + 1;
            next_start += ROWS_PER_START;
        }
    }
}

void prg_bzip2_unsort(prg_bzip2_block *block, uint8_t *text)
{
    text_piece pieces[MAX_STARTS] = {0};
    link_rows(block);
    if (block->length >= WALKERS * ROWS_PER_START)
        walk(block, pieces);

    uint32_t phase = block->origin % ROWS_PER_START;
    for (uint32_t row = block->origin, at = 0; at < block->length;) {
        const text_piece *piece = &pieces[row / ROWS_PER_START];
        if (row % ROWS_PER_START == phase && piece->length > 0) {
            uint32_t bytes = (uint32_t)prg_min(piece->length, block->length - at);
            memcpy(text + at, block->column + piece->offset, bytes);
            at += bytes;
            row = piece->next_row;
        } else {
            text[at++] = (uint8_t)block->rows[row];
            row = block->rows[row] >> 8;
        }
    }
}
