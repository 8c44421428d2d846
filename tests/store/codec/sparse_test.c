#include "store/codec/sparse.h"
#include "store/sizes.h"
#include "support/support.h"

#include <stdlib.h>

/* Unpacks from a block of exactly that size, so that sanitizers see a read past its end. */
static bool unpacks(const uint8_t *packed, size_t packed_bytes, uint8_t *plane, size_t bytes)
{
    uint8_t *copy = malloc(packed_bytes + (packed_bytes == 0));
    memcpy(copy, packed, packed_bytes);
    bool sound = prg_unpack_sparse(copy, copy + packed_bytes, plane, bytes) == copy + packed_bytes;
    free(copy);
    return sound;
}

Test(sparse, the_bytes_are_those_of_the_document)
{
    const uint8_t plane[] = {0, 7, 0, 0, 0, 0, 0, 255, 0, 1};
    const uint8_t expected[] = {0x82, 0x02, 7, 255, 1};
    uint8_t packed[sizeof expected + 1];
    cr_assert(prg_pack_sparse(packed, plane, sizeof plane) == packed + sizeof expected &&
              memcmp(packed, expected, sizeof expected) == 0);
}

Test(sparse, planes_come_back_at_every_density_and_length)
{
    static uint8_t plane[PRG_MAX_PLANE_BYTES];
    static uint8_t back[PRG_MAX_PLANE_BYTES + 1];
    static uint8_t packed[2 * PRG_MAX_PLANE_BYTES];
    uint64_t random = 1;
    for (unsigned round = 0; round < 9 * 100; round++) {
        size_t bytes = round % 100 == 0 ? PRG_MAX_PLANE_BYTES : round % 100;
        bool thin = round % 10 == 5; /* long, and nearly empty */
        bytes *= thin ? 99 : 1;
        for (size_t i = 0; i < bytes; i++)
            plane[i] = random_below(&random, thin ? 200 : 8) < round / 100
                           ? (uint8_t)random_bits(&random)
                           : 0;
        size_t packed_bytes = (size_t)(prg_pack_sparse(packed, plane, bytes) - packed);

        back[bytes] = 123;
        if (packed_bytes != prg_sparse_bytes(plane, bytes) ||
            !unpacks(packed, packed_bytes, back, bytes) || memcmp(back, plane, bytes) != 0 ||
            unpacks(packed, packed_bytes - 1, back, bytes) ||
            unpacks(packed, packed_bytes + 1, back, bytes) || back[bytes] != 123)
            cr_assert_fail("round %u", round);
    }
}
