#include "store/codec/rice.h"
#include "support/support.h"

Test(rice, numbers_come_back_at_every_density_and_length)
{
    prg_job *job = test_job(32, 1);
    prg_unpacker unpacker;
    ASSERT_OK(prg_unpacker_open(&job->budget, &unpacker, &err));
    prg_rice_table *table = test_alloc(sizeof *table);
    prg_rice_table_init(table);
    static uint16_t differences[PRG_RICE_MOST_NUMBERS];
    static uint16_t numbers[PRG_RICE_MOST_NUMBERS + 1];
    static uint8_t packed[3 * PRG_RICE_MOST_NUMBERS];

    uint64_t random = 1;
    for (unsigned round = 0; round < 17 * 60; round++) {
        size_t count = round % 60 == 0 ? PRG_RICE_MOST_NUMBERS
                                       : 1 + random_below(&random, round % 2 ? 20 : 400);
        for (size_t i = 0; i < count; i++) /* now and then a long jump, which wraps around */
            differences[i] =
                (uint16_t)(1 + random_below(&random, random_below(&random, 3000) ? 1U << round / 60
                                                                                 : 65536));
        prg_packer packer = {.next = packed};
        prg_pack_rice(&packer, differences, count);
        size_t bytes = (size_t)(packer.next - packed);

        numbers[count] = 12345;
        prg_unpack_begin(&unpacker, packed, bytes);
        prg_unpack_rice(&unpacker, table, numbers, count);
        bool right = prg_unpack_end(&unpacker) && bytes == prg_rice_bytes(differences, count) &&
                     numbers[count] == 12345;
        uint16_t total = 0;
        for (size_t i = 0; i < count; i++)
            right &= numbers[i] == (total += differences[i]);

        packed[bytes - 1] ^= 0x80; /* one set bit too many or too few */
        prg_unpack_begin(&unpacker, packed, bytes);
        prg_unpack_rice(&unpacker, table, numbers, count);
        if (!right || prg_unpack_end(&unpacker))
            cr_assert_fail("round %u", round);
    }
    prg_unpacker_close(&unpacker);
    end_job(job);
}
