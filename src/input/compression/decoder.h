/* decoder.h: decompressing a file, through all of its concatenated streams. Only one thread at a
 * time may use a decoder, except to decode ahead. */
#ifndef PRG_INPUT_COMPRESSION_DECODER_H
#define PRG_INPUT_COMPRESSION_DECODER_H

#include "input/compression/codec.h"
#include "input/compression/stored.h"

/* The codec of a stream that begins with these bytes; NULL if they are not compressed. */
const prg_codec *prg_codec_of(const uint8_t *bytes, size_t length);

typedef struct prg_decoder prg_decoder;

/* `stored` must be at the start of the first stream, and must outlive the decoder. */
prg_status prg_decoder_create(const prg_codec *codec, prg_stored *stored, prg_decoder **out,
                              prg_error *err);
/* Accepts NULL. */
void prg_decoder_destroy(prg_decoder *decoder);

/* Decompresses into `buffer`. The bytes written, *got, are below capacity only at the end of the
 * file. After a failure, the decoder may only be destroyed. */
prg_status prg_decoder_read(prg_decoder *decoder, void *buffer, size_t capacity, size_t *got,
                            prg_error *err);
/* Calls the codec's decode_ahead once, for prg_source_decode_ahead. False if there was nothing to
 * decode. */
bool prg_decoder_decode_ahead(prg_decoder *decoder);
/* The decoder's peak memory so far, counting a request that was refused, or the peak that its codec
 * predicts for the whole file. */
uint64_t prg_decoder_peak_bytes(const prg_decoder *decoder);

#endif
