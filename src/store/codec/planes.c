#define ZSTD_STATIC_LINKING_ONLY /* for ZSTD_c_literalCompressionMode */
#include "store/codec/planes.h"

#include "store/codec/running_total.h"
#include "store/codec/sparse.h"

#include <zstd_errors.h>

enum { CODEC_RAW, CODEC_ZSTD, CODEC_CONSTANT, CODEC_SPARSE };

#define ZSTD_HEAD_BYTES 5 /* the codec, and the length of the frame */
#define SCRATCH_BYTES (2 * (size_t)PRG_MAX_PLANE_BYTES)
#define PACKER_ZSTD_BYTES (PRG_PACKER_BYTES - SCRATCH_BYTES - 4 * PRG_KIB)
#define UNPACKER_ZSTD_BYTES (PRG_UNPACKER_BYTES - SCRATCH_BYTES - 4 * PRG_KIB)

typedef struct {
    int level;
    int hash_log; /* for this and the rest, 0 means the level's default */
    int min_match;
    int stride; /* between the places at which a match is tried */
} effort;

/* ENTROPY_ONLY finds almost no matches, and so leaves the work to zstd's Huffman stage. Chance
 * matches in noisy numbers cost more bits than they save, and are slow to decode. */
static const effort ENTROPY_ONLY = {1, 6, 7, 0};
/* Where one value is common, even that finds many short matches, which triple the time to decode.
 */
static const effort NO_MATCHES = {1, 6, 7, PRG_MAX_PLANE_BYTES};
static const effort QUICK = {1, 0, 0, 0};
static const effort THOROUGH = {7, 15, 0, 0};

static prg_status no_context(prg_error *err)
{
    return prg_fail(err, PRG_ERR_MEMORY, "the system is out of memory for zstd; lower --memory");
}

prg_status prg_packer_open(prg_budget *budget, prg_packer *packer, prg_error *err)
{
    PRG_TRY(prg_charge(budget, PACKER_ZSTD_BYTES, err));
    *packer = (prg_packer){.budget = budget, .zstd = ZSTD_createCCtx()};
    if (!packer->zstd)
        return no_context(err);
    PRG_TRY_ALLOC(packer->scratch, budget, SCRATCH_BYTES, err);
    return PRG_OK;
}

void prg_packer_close(prg_packer *packer)
{
    if (!packer->budget)
        return;
    ZSTD_freeCCtx(packer->zstd);
    prg_free(packer->scratch);
    prg_refund(packer->budget, PACKER_ZSTD_BYTES);
    *packer = (prg_packer){0};
}

prg_status prg_packer_status(const prg_packer *packer, prg_error *err)
{
    return packer->failed ? no_context(err) : PRG_OK;
}

/* Compresses the plane with zstd, and writes it at packer->next, without advancing that, if it
 * takes fewer than `limit` bytes. Returns the bytes written, or else 0. */
static size_t try_zstd(prg_packer *packer, const uint8_t *plane, size_t bytes, effort how,
                       size_t limit)
{
    if (limit <= ZSTD_HEAD_BYTES)
        return 0;
    ZSTD_CCtx_reset(packer->zstd, ZSTD_reset_session_only);
    ZSTD_CCtx_setParameter(packer->zstd, ZSTD_c_compressionLevel, how.level);
    ZSTD_CCtx_setParameter(packer->zstd, ZSTD_c_hashLog, how.hash_log);
    ZSTD_CCtx_setParameter(packer->zstd, ZSTD_c_minMatch, how.min_match);
    ZSTD_CCtx_setParameter(packer->zstd, ZSTD_c_targetLength, how.stride);
    /* A stride turns the Huffman stage off, unless this is 1. Its 0 leaves the choice to zstd. */
    ZSTD_CCtx_setParameter(packer->zstd, ZSTD_c_literalCompressionMode, how.stride > 0);

    uint8_t *frame = packer->scratch + PRG_MAX_PLANE_BYTES;
    size_t frame_bytes = ZSTD_compress2(packer->zstd, frame, PRG_MAX_PLANE_BYTES, plane, bytes);
    if (ZSTD_isError(frame_bytes)) {
        packer->failed |= ZSTD_getErrorCode(frame_bytes) != ZSTD_error_dstSize_tooSmall;
        return 0;
    }
    if (ZSTD_HEAD_BYTES + frame_bytes >= limit)
        return 0;
    packer->next[0] = CODEC_ZSTD;
    prg_store32(packer->next + 1, (uint32_t)frame_bytes);
    memcpy(packer->next + ZSTD_HEAD_BYTES, frame, frame_bytes);
    return ZSTD_HEAD_BYTES + frame_bytes;
}

/* Whether eight-byte sequences often repeat, judged at every fourth offset of a sample. */
static bool has_repeats(const uint8_t *plane, size_t bytes)
{
    enum { SLOT_BITS = 9, SAMPLE_BYTES = 4096 };
    uint64_t seen[1 << SLOT_BITS] = {0};
    size_t sampled = prg_min(bytes, SAMPLE_BYTES);
    const uint8_t *sample = plane + (bytes - sampled) / 2;
    size_t repeats = 0;
    for (size_t at = 0; at + sizeof *seen <= sampled; at += 4) {
        uint64_t word = prg_load64(sample + at);
        uint64_t *slot = &seen[word * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SLOT_BITS)];
        repeats += *slot == word;
        *slot = word;
    }
    return repeats > sampled / 4 / 8;
}

/* Whether runs of equal bytes are so long that they decode faster as matches than by Huffman. */
static bool has_long_runs(const uint8_t *plane, size_t bytes)
{
    enum { LONG_RUN_BYTES = 48 };
    uint32_t runs = 0;
    for (size_t i = 1; i < bytes; i++)
        runs += plane[i] != plane[i - 1];
    return runs < bytes / LONG_RUN_BYTES;
}

static effort effort_for(const uint8_t *plane, size_t bytes, prg_plane_kind kind)
{
    if (kind == PRG_PLANE_NUMBERS)
        return has_repeats(plane, bytes) ? THOROUGH : ENTROPY_ONLY;
    return kind == PRG_PLANE_TEXT || has_long_runs(plane, bytes) ? QUICK : NO_MATCHES;
}

void prg_pack_constant(prg_packer *packer, uint8_t value)
{
    *packer->next++ = CODEC_CONSTANT;
    *packer->next++ = value;
}

static void pack_plane(prg_packer *packer, const uint8_t *plane, size_t bytes, prg_plane_kind kind)
{
    if (bytes > 0 && memcmp(plane, plane + 1, bytes - 1) == 0) {
        prg_pack_constant(packer, plane[0]);
        return;
    }
    /* Compress only if that saves a quarter of the plane: decoding costs time in every pass. */
    size_t worthwhile = bytes - bytes / 4;
    effort how = effort_for(plane, bytes, kind);
    /* The sparse code (sparse.h) decodes much faster than zstd, so where it saves enough, zstd is
     * used only if it is a quarter shorter than the sparse code. */
    size_t sparse_bytes = kind == PRG_PLANE_TEXT ? bytes : prg_sparse_bytes(plane, bytes);
    bool sparse_pays = sparse_bytes < worthwhile;
    size_t limit = sparse_pays ? sparse_bytes - sparse_bytes / 4 : worthwhile;
    /* For symbols, speed is worth a bit each, and zstd has it only if nearly all are 0. */
    if (sparse_pays && kind == PRG_PLANE_SYMBOLS && sparse_bytes > bytes / 8 + bytes / 1024)
        limit = 0;
    size_t packed_bytes = try_zstd(packer, plane, bytes, how, limit);
    if (packed_bytes == 0 && sparse_pays) {
        *packer->next++ = CODEC_SPARSE;
        packer->next = prg_pack_sparse(packer->next, plane, bytes);
        return;
    }
    if (packed_bytes == 0) {
        packer->next[0] = CODEC_RAW;
        memcpy(packer->next + 1, plane, bytes);
        packed_bytes = 1 + bytes;
    }
    packer->next += packed_bytes;
}

void prg_pack_text(prg_packer *packer, const uint8_t *text, size_t bytes)
{
    pack_plane(packer, text, bytes, PRG_PLANE_TEXT);
}

PRG_SPECIALISED void take_plane(uint8_t *restrict plane, const uint8_t *restrict numbers,
                                size_t count, size_t width)
{
    for (size_t i = 0; i < count; i++)
        plane[i] = numbers[i * width];
}

void prg_pack_plane_of(prg_packer *packer, const uint8_t *first, size_t count, size_t width,
                       prg_plane_kind kind)
{
    if (width == 2)
        take_plane(packer->scratch, first, count, 2);
    else
        take_plane(packer->scratch, first, count, width);
    pack_plane(packer, packer->scratch, count, kind);
}

void prg_pack_numbers(prg_packer *packer, const void *numbers, size_t count, size_t width)
{
    for (size_t k = 0; k < width; k++)
        prg_pack_plane_of(packer, (const uint8_t *)numbers + k, count, width, PRG_PLANE_NUMBERS);
}

prg_status prg_unpacker_open(prg_budget *budget, prg_unpacker *unpacker, prg_error *err)
{
    PRG_TRY(prg_charge(budget, UNPACKER_ZSTD_BYTES, err));
    *unpacker = (prg_unpacker){.budget = budget, .zstd = ZSTD_createDCtx()};
    if (!unpacker->zstd)
        return no_context(err);
    PRG_TRY_ALLOC(unpacker->scratch, budget, SCRATCH_BYTES, err);
    return PRG_OK;
}

void prg_unpacker_close(prg_unpacker *unpacker)
{
    if (!unpacker->budget)
        return;
    ZSTD_freeDCtx(unpacker->zstd);
    prg_free(unpacker->scratch);
    prg_refund(unpacker->budget, UNPACKER_ZSTD_BYTES);
    *unpacker = (prg_unpacker){0};
}

void prg_unpack_begin(prg_unpacker *unpacker, const uint8_t *packed, size_t bytes)
{
    unpacker->next = packed;
    unpacker->end = packed + bytes;
    unpacker->failed = false;
}

bool prg_unpack_end(const prg_unpacker *unpacker)
{
    return !unpacker->failed && unpacker->next == unpacker->end;
}

const uint8_t *prg_unpack_plain(prg_unpacker *unpacker, size_t bytes)
{
    unpacker->failed |= bytes > (size_t)(unpacker->end - unpacker->next);
    if (unpacker->failed)
        return unpacker->scratch;
    unpacker->next += bytes;
    return unpacker->next - bytes;
}

/* Returns the next plane: in place if it is stored raw, else decoded into `room`. */
static const uint8_t *unpack_plane(prg_unpacker *unpacker, size_t bytes, uint8_t *room)
{
    switch (*prg_unpack_plain(unpacker, 1)) {
    case CODEC_RAW:
        return prg_unpack_plain(unpacker, bytes);
    case CODEC_CONSTANT:
        return memset(room, *prg_unpack_plain(unpacker, 1), bytes);
    case CODEC_SPARSE: {
        const uint8_t *next = prg_unpack_sparse(unpacker->next, unpacker->end, room, bytes);
        if (!next)
            break;
        unpacker->next = next;
        return room;
    }
    case CODEC_ZSTD: {
        size_t frame_bytes = prg_load32(prg_unpack_plain(unpacker, 4));
        const uint8_t *frame = prg_unpack_plain(unpacker, frame_bytes);
        if (!unpacker->failed &&
            ZSTD_decompressDCtx(unpacker->zstd, room, bytes, frame, frame_bytes) == bytes)
            return room;
        break;
    }
    default:
        break;
    }
    unpacker->failed = true;
    return room;
}

const uint8_t *prg_unpack_plane(prg_unpacker *unpacker, size_t bytes, unsigned room)
{
    return unpack_plane(unpacker, bytes, unpacker->scratch + room * (size_t)PRG_MAX_PLANE_BYTES);
}

void prg_skip_plane(prg_unpacker *unpacker, size_t bytes)
{
    /* Only a zstd frame is slow to decode, and it alone says its length. */
    if (unpacker->next == unpacker->end || *unpacker->next != CODEC_ZSTD)
        (void)prg_unpack_plane(unpacker, bytes, 0);
    else
        (void)prg_unpack_plain(unpacker,
                               prg_load32(prg_unpack_plain(unpacker, ZSTD_HEAD_BYTES) + 1));
}

bool prg_skip_constant(prg_unpacker *unpacker, uint8_t value)
{
    const uint8_t *next = unpacker->next;
    bool found = unpacker->end - next >= 2 && next[0] == CODEC_CONSTANT && next[1] == value;
    unpacker->next += found ? 2 : 0;
    return found;
}

void prg_unpack_numbers(prg_unpacker *unpacker, void *numbers, size_t count, size_t width)
{
    uint8_t *out = numbers;
    if (width == 1) {
        memmove(out, unpack_plane(unpacker, count, out), count);
        return;
    }
    /* Interleave two planes at a time, which halves the number of strided stores. */
    for (size_t k = 0; k < width; k += 2) {
        const uint8_t *low = prg_unpack_plane(unpacker, count, 0);
        const uint8_t *high = prg_unpack_plane(unpacker, count, 1);
        for (size_t i = 0; i < count; i++) {
            uint16_t pair = (uint16_t)(low[i] | high[i] << 8);
            memcpy(out + i * width + k, &pair, sizeof pair);
        }
    }
}

#ifdef __SSE2__
/* The SSE2 part of prg_unpack_differences. Returns how many numbers it wrote. */
static size_t add_up_vectors(const uint8_t *low, const uint8_t *high, uint16_t *out, size_t count)
{
    __m128i carry = _mm_setzero_si128();
    size_t i = 0;
    for (; i + 16 <= count; i += 16) {
        __m128i lows = _mm_loadu_si128((const __m128i *)(low + i));
        __m128i highs = _mm_loadu_si128((const __m128i *)(high + i));
        _mm_storeu_si128((__m128i *)(out + i),
                         prg_add_up_eight(_mm_unpacklo_epi8(lows, highs), &carry));
        _mm_storeu_si128((__m128i *)(out + i + 8),
                         prg_add_up_eight(_mm_unpackhi_epi8(lows, highs), &carry));
    }
    return i;
}
#else
#define add_up_vectors(low, high, out, count) ((size_t)0)
#endif

void prg_unpack_differences(prg_unpacker *unpacker, uint16_t *numbers, size_t count)
{
    const uint8_t *low = prg_unpack_plane(unpacker, count, 0);
    const uint8_t *high = prg_unpack_plane(unpacker, count, 1);
    size_t i = add_up_vectors(low, high, numbers, count);
    for (uint16_t total = i > 0 ? numbers[i - 1] : 0; i < count; i++) {
        total = (uint16_t)(total + (low[i] | high[i] << 8));
        numbers[i] = total;
    }
}
