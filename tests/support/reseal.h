/* Making the checksums of a changed graph file right again, so that its decoders are reached. */
#ifndef TESTS_RESEAL_H
#define TESTS_RESEAL_H

#include <stddef.h>
#include <stdint.h>

/* `layout`, of the same size, says where the chunks are. It may be `bytes` itself, or any bytes. */
void reseal_graph(uint8_t *bytes, size_t size, const uint8_t *layout);

#endif
