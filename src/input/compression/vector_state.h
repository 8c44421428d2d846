/* vector_state.h: cleaning up after ISA-L.
 *
 * Its AVX-512 checksums return with the upper halves of the vector registers still marked as in
 * use. Until those are cleared, the thread's SSE instructions are slow: counting lines takes three
 * times as long. */
#ifndef PRG_INPUT_COMPRESSION_VECTOR_STATE_H
#define PRG_INPUT_COMPRESSION_VECTOR_STATE_H

/* Call it after ISA-L has computed a checksum, which inflating does too. */
void prg_clear_vector_state(void);

#endif
