#include "store/block.h"
#include "store/column_writer.h"
#include "support/graphs.h"

SCRATCH_SUITE(store_limits);

Test(store_limits, edge_keys_keep_their_order_at_the_largest_node_count)
{
    prg_edge_coding coding =
        prg_edge_coding_for(&(prg_counts){.nodes = PRG_MAX_NODES, .column_bits = 16});
    uint32_t last = PRG_MAX_NODES - 1;
    cr_assert_eq(prg_edge_key(coding, last, last), UINT64_C(0xFFFFFFFFFFFDFFFD));
    cr_assert_eq(prg_edge_key(coding, 0x12345678, 0x9ABCDEF0), UINT64_C(0x12349ABCDEF05678));
}

Test(store_limits, zstd_takes_no_more_than_it_is_charged)
{
    prg_job *job = test_job(32, 1);
    prg_packer packer;
    prg_unpacker unpacker;
    ASSERT_OK(prg_packer_open(&job->budget, &packer, &err));
    ASSERT_OK(prg_unpacker_open(&job->budget, &unpacker, &err));
    uint8_t *plane = test_alloc(PRG_MAX_PLANE_BYTES);
    uint8_t *unpacked = test_alloc(PRG_MAX_PLANE_BYTES);
    uint8_t *packed = test_alloc(PRG_PLANES_BOUND(2, PRG_MAX_PLANE_BYTES));
    uint64_t random = 1;
    for (size_t bytes = 1; bytes <= PRG_MAX_PLANE_BYTES; bytes *= 2) {
        for (unsigned style = 0; style < 3; style++) { /* repeats, skew and noise */
            for (size_t i = 0; i < bytes; i++)
                plane[i] =
                    (uint8_t)(style == 0 ? i % 24 : random_below(&random, style == 1 ? 9 : 256));
            packer.next = packed;
            prg_pack_numbers(&packer, plane, bytes, 1);
            prg_pack_text(&packer, plane, bytes);
            cr_assert_lt(ZSTD_sizeof_CCtx(packer.zstd) + 2 * (size_t)PRG_MAX_PLANE_BYTES,
                         PRG_PACKER_BYTES);
            prg_unpack_begin(&unpacker, packed, (size_t)(packer.next - packed));
            for (int twice = 0; twice < 2; twice++) {
                prg_unpack_numbers(&unpacker, memset(unpacked, 0, bytes), bytes, 1);
                cr_assert(memcmp(plane, unpacked, bytes) == 0);
            }
            cr_assert(prg_unpack_end(&unpacker) && !packer.failed);
        }
    }
    cr_assert_lt(ZSTD_sizeof_DCtx(unpacker.zstd) + 2 * (size_t)PRG_MAX_PLANE_BYTES,
                 PRG_UNPACKER_BYTES);
    prg_packer_close(&packer);
    prg_unpacker_close(&unpacker);
    end_job(job);
}

Test(store_limits, out_weights_that_a_rank_cannot_be_divided_by_are_refused)
{
    prg_job *job = test_job(32, 1);
    prg_convert_options options = {.size = sizeof options, .weighted = true};
    const char *inputs[] = {"edges.txt"};
    write_text("edges.txt", "1 2 1e308\n1 2 1e308\n");
    ASSERT_FAILS(prg_convert(job, inputs, 1, "g.prg", &options, NULL, &err), PRG_ERR_INPUT,
                 "1 out-edge add up to inf, which is more than 1e250");
    write_text("edges.txt", "1 2 1\n2 1 1e250\n2 3 5e249\n");
    ASSERT_FAILS(prg_convert(job, inputs, 1, "g.prg", &options, NULL, &err), PRG_ERR_INPUT,
                 "2 out-edges add up to 1.5e+250, which is more than 1e250");
    write_text("edges.txt", "1 2 1e-300\n");
    ASSERT_FAILS(prg_convert(job, inputs, 1, "g.prg", &options, NULL, &err), PRG_ERR_INPUT,
                 "1 out-edge add up to 1e-300, which is less than 1e-250");

    convert_text(job, "1 2 1e250\n2 1 1e-250\n2 2 1e-300\n", &options, "g.prg");
    ranking result =
        rank_file(job, "g.prg", &(prg_rank_options){sizeof(prg_rank_options), .tolerance = 1e-12});
    cr_assert_float_eq(result.scores[0], 0.5, 1e-12);
    end_job(job);
}
