/* weights.h: the weights of a block's edges, which the file holds as eight planes of doubles.
 *
 * Weights are often counts. Those that we call "whole" are the integers from 1 to
 * PRG_MOST_WHOLE_WEIGHT. As doubles they have five low bytes of zero, and a top byte that follows
 * from the one below it. So they can be read from two planes, and from one if none exceeds 32. */
#ifndef PRG_STORE_CODEC_WEIGHTS_H
#define PRG_STORE_CODEC_WEIGHTS_H

#include "store/codec/planes.h"

#define PRG_MOST_WHOLE_WEIGHT 8191

void prg_pack_weights(prg_packer *packer, const double *weights, size_t count);

/* Fails the unpacker unless all weights are finite and have no sign. */
void prg_unpack_weights(prg_unpacker *unpacker, double *weights, size_t count);
/* Returns whether the weights are whole. If not, `weights` is arbitrary, and the unpacker may have
 * stopped within their planes. */
bool prg_unpack_weights_if_whole(prg_unpacker *unpacker, uint16_t *weights, size_t count);
/* The same, faster, for bytes on which prg_unpack_weights_if_whole returned true. Others give
 * arbitrary weights, or fail the unpacker. */
void prg_unpack_whole_weights(prg_unpacker *unpacker, uint16_t *weights, size_t count);

#endif
