/* decoder.h: decompressing a file, through all of its concatenated streams. One thread at a
 * time. */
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

/* *got is below capacity only at the end. After a failure, only destroy it. */
prg_status prg_decoder_read(prg_decoder *decoder, void *buffer, size_t capacity, size_t *got,
                            prg_error *err);
/* One step of prg_source_decode_ahead. False if there was nothing to do. */
bool prg_decoder_decode_ahead(prg_decoder *decoder);
/* The most that it has taken from the budget so far, or knows that it will. */
uint64_t prg_decoder_peak_bytes(const prg_decoder *decoder);

#endif
