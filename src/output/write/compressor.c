#include "output/write/compressor.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <strings.h>

/* For ZSTD_initStaticCCtx, with which zstd works in memory from the budget. */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

/* Most of the text is digits, which higher levels compress no better. */
#define ZSTD_LEVEL 1
/* At ISA-L's levels 1 and 2, the bytes that it writes depend on the address of its state. */
#define DEFLATE_LEVEL 3
#define CRC_POLYNOMIAL UINT32_C(0xEDB88320)

typedef struct {
    struct isal_zstream stream;
    _Alignas(PRG_LINE_BYTES) uint8_t tables[ISAL_DEF_LVL3_DEFAULT];
} deflater;

prg_compression prg_compression_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && strcasecmp(dot, ".gz") == 0)
        return PRG_GZIP;
    return dot && strcasecmp(dot, ".zst") == 0 ? PRG_ZSTD : PRG_UNCOMPRESSED;
}

/* The product of two polynomials modulo the CRC's. The top bit of each is its constant term. */
static uint32_t multiply(uint32_t a, uint32_t b)
{
    uint32_t product = 0;
    for (; a != 0; a <<= 1, b = b >> 1 ^ (b & 1) * CRC_POLYNOMIAL)
        product ^= (a >> 31) * b;
    return product;
}

/* Each later byte multiplies the earlier CRC by x^8. */
void prg_digest_append(prg_text_digest *digest, prg_text_digest later)
{
    uint32_t power = UINT32_C(1) << (31 - 8);
    for (uint64_t bytes = later.bytes; bytes > 0; bytes /= 2, power = multiply(power, power))
        if (bytes % 2 == 1)
            digest->crc = multiply(digest->crc, power);
    digest->crc ^= later.crc;
    digest->bytes += later.bytes;
}

static size_t workspace_bytes(prg_compression kind)
{
    return kind == PRG_GZIP ? sizeof(deflater) : ZSTD_estimateCCtxSize(ZSTD_LEVEL);
}

size_t prg_compressor_bytes(prg_compression kind, size_t most_text_bytes)
{
    return workspace_bytes(kind) + most_text_bytes + 16 * PRG_KIB;
}

prg_status prg_compressor_open(prg_budget *budget, prg_compression kind, size_t most_text_bytes,
                               prg_compressor *compressor, prg_error *err)
{
    *compressor = (prg_compressor){.kind = kind};
    PRG_TRY_ALLOC(compressor->workspace, budget, workspace_bytes(kind), err);
    PRG_TRY_ALLOC(compressor->text, budget, most_text_bytes, err);
    return PRG_OK;
}

void prg_compressor_close(prg_compressor *compressor)
{
    prg_free(compressor->workspace);
    prg_free(compressor->text);
    *compressor = (prg_compressor){0};
}

static prg_status deflate_piece(prg_compressor *self, size_t text_bytes, char **out, prg_error *err)
{
    deflater *state = self->workspace;
    struct isal_zstream *stream = &state->stream;
    isal_deflate_stateless_init(stream);
    stream->level = DEFLATE_LEVEL;
    stream->level_buf = state->tables;
    stream->level_buf_size = sizeof state->tables;
    stream->flush = FULL_FLUSH;
    stream->next_in = (uint8_t *)self->text;
    stream->avail_in = (uint32_t)text_bytes;
    stream->next_out = (uint8_t *)*out;
    stream->avail_out = (uint32_t)prg_piece_bound(text_bytes);
    int code = isal_deflate_stateless(stream);
    if (code != COMP_OK)
        return prg_fail(err, PRG_ERR_IO, "cannot compress the output: ISA-L's error %d", code);
    *out += stream->total_out;
    return PRG_OK;
}

static prg_status zstd_piece(prg_compressor *self, size_t text_bytes, char **out, prg_error *err)
{
    ZSTD_CCtx *context = ZSTD_initStaticCCtx(self->workspace, workspace_bytes(PRG_ZSTD));
    if (!context)
        return prg_fail(err, PRG_ERR_MEMORY, "cannot compress the output: zstd has no room");
    (void)ZSTD_CCtx_reset(context, ZSTD_reset_session_and_parameters);
    (void)ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, ZSTD_LEVEL);
    (void)ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    size_t bytes =
        ZSTD_compress2(context, *out, prg_piece_bound(text_bytes), self->text, text_bytes);
    if (ZSTD_isError(bytes))
        return prg_fail(err, PRG_ERR_IO, "cannot compress the output: %s",
                        ZSTD_getErrorName(bytes));
    *out += bytes;
    return PRG_OK;
}

prg_status prg_compress_piece(prg_compressor *compressor, size_t text_bytes, char **out,
                              prg_text_digest *digest, prg_error *err)
{
    digest->bytes += text_bytes;
    if (compressor->kind == PRG_ZSTD)
        return zstd_piece(compressor, text_bytes, out, err);
    digest->crc = crc32_gzip_refl(digest->crc, (const uint8_t *)compressor->text, text_bytes);
    return text_bytes > 0 ? deflate_piece(compressor, text_bytes, out, err) : PRG_OK;
}

char *prg_put_compressed_head(prg_compression kind, char *out)
{
    /* The magic number, deflate, no flags, no time, no further flags, Unix. */
    static const uint8_t head[] = {0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3};
    return kind == PRG_GZIP ? mempcpy(out, head, sizeof head) : out;
}

char *prg_put_compressed_tail(prg_compression kind, prg_text_digest digest, char *out)
{
    static const uint8_t empty_last_block[] = {3, 0};
    const uint32_t trailer[] = {digest.crc, (uint32_t)digest.bytes};
    if (kind != PRG_GZIP)
        return out;
    return mempcpy(mempcpy(out, empty_last_block, sizeof empty_last_block), trailer,
                   sizeof trailer);
}
