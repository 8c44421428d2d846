/* planes.h: arrays of numbers as byte planes, each compressed only where that pays.
 *
 * Plane k holds byte k of every number. High bytes are often all alike and low bytes often noise,
 * so each plane gets its own codec. A packer or an unpacker is for one thread. Both remember a
 * failure, so a caller handles all its planes and then checks once. */
#ifndef PRG_STORE_CODEC_PLANES_H
#define PRG_STORE_CODEC_PLANES_H

#include "base/memory.h"
#include "store/sizes.h"

#include <zstd.h>

/* What a packer and an unpacker take from the budget, zstd's own memory included. */
#define PRG_PACKER_BYTES (1280 * PRG_KIB)
#define PRG_UNPACKER_BYTES (320 * PRG_KIB)

/* A zeroed packer or unpacker is closed. */
typedef struct {
    prg_budget *budget;
    ZSTD_CCtx *zstd;
    uint8_t *scratch;
    uint8_t *next; /* where the next plane goes: the caller sets it */
    bool failed;
} prg_packer;

prg_status prg_packer_open(prg_budget *budget, prg_packer *packer, prg_error *err);
void prg_packer_close(prg_packer *packer);
prg_status prg_packer_status(const prg_packer *packer, prg_error *err);

/* What a plane holds, which decides how hard zstd searches it for repeats. */
typedef enum {
    PRG_PLANE_TEXT,    /* always */
    PRG_PLANE_NUMBERS, /* if a sample shows some */
    PRG_PLANE_SYMBOLS  /* a few values, one of them common: only if that makes long runs */
} prg_plane_kind;

/* Packs text as one plane. */
void prg_pack_text(prg_packer *packer, const uint8_t *text, size_t bytes);
/* Packs `count` numbers of `width` bytes each, as `width` planes. */
void prg_pack_numbers(prg_packer *packer, const void *numbers, size_t count, size_t width);
/* Packs one such plane: `count` bytes, which lie `width` apart from `first` on. */
void prg_pack_plane_of(prg_packer *packer, const uint8_t *first, size_t count, size_t width,
                       prg_plane_kind kind);
/* Packs a plane of any length whose bytes are all `value`. */
void prg_pack_constant(prg_packer *packer, uint8_t value);

typedef struct {
    prg_budget *budget;
    ZSTD_DCtx *zstd;
    uint8_t *scratch;
    const uint8_t *next;
    const uint8_t *end;
    bool failed; /* input was malformed; output is arbitrary, but within its buffers */
} prg_unpacker;

prg_status prg_unpacker_open(prg_budget *budget, prg_unpacker *unpacker, prg_error *err);
void prg_unpacker_close(prg_unpacker *unpacker);

void prg_unpack_begin(prg_unpacker *unpacker, const uint8_t *packed, size_t bytes);
/* True if all that was unpacked since prg_unpack_begin was well formed, and no input is left
 * over. */
bool prg_unpack_end(const prg_unpacker *unpacker);

/* Consumes `bytes` of input, at most PRG_MAX_PLANE_BYTES, and returns a pointer to them, undecoded.
 * If too few are left, sets `failed` and returns arbitrary bytes. */
const uint8_t *prg_unpack_plain(prg_unpacker *unpacker, size_t bytes);
/* Returns the next plane. It stays valid until the unpacker's `room`, 0 or 1, is used again, which
 * the calls for numbers do with both. */
const uint8_t *prg_unpack_plane(prg_unpacker *unpacker, size_t bytes, unsigned room);
/* Passes over the next plane, and does not check what it would decode to. */
void prg_skip_plane(prg_unpacker *unpacker, size_t bytes);
/* Passes over the next plane only if prg_pack_constant made it of `value`, and says if it did. */
bool prg_skip_constant(prg_unpacker *unpacker, uint8_t value);
void prg_unpack_numbers(prg_unpacker *unpacker, void *numbers, size_t count, size_t width);
/* Unpacks `count` 16-bit differences from two planes, and writes their running totals, modulo
 * 65536, to `numbers`. */
void prg_unpack_differences(prg_unpacker *unpacker, uint16_t *numbers, size_t count);

#endif
