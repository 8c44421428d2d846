/* Graph files that are damaged, and files whose checksums are right but whose contents are not. */
#include "store/order.h"
#include "support/graphs.h"
#include "support/model.h"
#include "support/reseal.h"

#include <unistd.h>

SCRATCH_SUITE(damage);

typedef struct {
    prg_job *job;
    uint8_t *bytes;
    size_t size;
    ranking ranks;
} sample;

static sample make_sample(bool weighted, prg_node_order order)
{
    model_graph graph = sample_graph(NAMES_TEXT);
    write_edge_list(&graph, weighted, "edges.tsv");
    sample made = {.job = test_job(32, 1)};
    made.job->tuning = (prg_tuning){
        .column_bits = 4, .block_edges = 90, .name_block_names = 9, .any_order_pays = true};
    prg_convert_options options = {.size = sizeof options,
                                   .weighted = weighted,
                                   .order = order,
                                   .labels = {(const char *[]){"labels.tsv"}, 1}};
    char *labels = "id\tlabel\tsize\n";
    for (uint32_t node = 0; node < graph.nodes; node += 2)
        labels = test_format("%s%s\tlabel %u\t%u\n", labels, graph.names[node], node / 3, node);
    write_text("labels.tsv", labels);
    ASSERT_OK(
        prg_convert(made.job, (const char *[]){"edges.tsv"}, 1, "g.prg", &options, NULL, &err));
    made.bytes = (uint8_t *)read_file("g.prg", &made.size);
    made.ranks = rank_file(made.job, "g.prg", NULL);
    return made;
}

static prg_status verify(const sample *self)
{
    (void)unlink("bad.prg");
    write_bytes("bad.prg", self->bytes, self->size);
    prg_graph *graph;
    PRG_TRY(prg_graph_open(self->job, "bad.prg", &graph, &err));
    prg_status status = prg_graph_verify(graph, &err);
    prg_graph_close(graph);
    return status;
}

Test(damage, any_flipped_byte_fails_verifying_and_never_changes_the_ranks)
{
    sample self = make_sample(false, PRG_ORDER_COMMUNITIES); /* which has every section */
    ASSERT_OK(verify(&self));
    for (size_t at = 0; at < self.size; at++) {
        self.bytes[at] ^= 1 << at % 8;
        if (verify(&self) != PRG_ERR_CORRUPT || !strstr(err.message, "bad.prg: offset "))
            cr_assert_fail("offset %zu: %s", at, err.message);
        ranking ranks;
        prg_status status = try_ranking(self.job, "bad.prg", NULL, &ranks);
        if (status == PRG_OK
                ? memcmp(ranks.scores, self.ranks.scores, ranks.nodes * sizeof(double)) != 0
                : status != PRG_ERR_CORRUPT)
            cr_assert_fail("ranking with offset %zu flipped", at);
        self.bytes[at] ^= 1 << at % 8;
    }
    end_job(self.job);
}

Test(damage, any_truncation_is_refused_on_opening)
{
    sample self = make_sample(false, PRG_ORDER_NAMES);
    for (size_t size = self.size; size-- > 0;) {
        prg_graph *graph;
        if (truncate("g.prg", (off_t)size) != 0 ||
            prg_graph_open(self.job, "g.prg", &graph, &err) != PRG_ERR_CORRUPT)
            cr_assert_fail("cut to %zu bytes", size);
    }
    end_job(self.job);
}

/* Under the sanitizers, this also catches reads and writes out of bounds. */
Test(damage, impossible_contents_under_right_checksums_are_refused_or_harmless)
{
    for (int weighted = 0; weighted < 2; weighted++) {
        sample self = make_sample(weighted, weighted ? PRG_ORDER_NAMES : PRG_ORDER_COMMUNITIES);
        const uint8_t *original = (uint8_t *)read_file("g.prg", NULL);
        uint64_t random = 1;
        size_t refused = 0;
        uint64_t rounds = seed_count(1500);
        for (uint64_t round = 0; round < rounds; round++) {
            memcpy(self.bytes, original, self.size);
            self.bytes[random_below(&random, self.size)] =
                (uint8_t[]){0, 1, 0xFF, (uint8_t)random_bits(&random)}[round % 4];
            reseal_graph(self.bytes, self.size, original);
            prg_status verified = verify(&self);
            prg_status ranked = try_ranking(self.job, "bad.prg", NULL, &(ranking){0});
            prg_status copied = round % 8 ? verified
                                          : prg_convert(self.job, (const char *[]){"bad.prg"}, 1,
                                                        "/dev/null", NULL, NULL, &err);
            if (copied != PRG_OK && verified == PRG_OK)
                cr_assert_fail("round %zu: %s", (size_t)round, err.message);
            refused += verified != PRG_OK;
            if ((verified != PRG_OK && verified != PRG_ERR_CORRUPT) ||
                (ranked != PRG_OK && (ranked != PRG_ERR_CORRUPT || verified == PRG_OK)))
                cr_assert_fail("round %zu: %s", (size_t)round, err.message);
        }
        cr_assert(refused > rounds / 4 && refused < rounds, "%zu refused", refused);
        end_job(self.job);
    }
}

Test(damage, an_order_that_is_no_permutation_is_refused)
{
    sample self = make_sample(false, PRG_ORDER_COMMUNITIES);
    const uint8_t *original = (uint8_t *)read_file("g.prg", NULL);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(self.job, "g.prg", &graph, &err));
    cr_assert(graph->info.nodes >= 32 && graph->info.nodes < 63, "a number takes 6 bits");
    size_t first = graph->sections[PRG_SECTION_ORDER].offset + PRG_CHUNK_HEAD_BYTES;

    for (uint8_t node = 0; node < 64; node++) {
        self.bytes[first] = (original[first] & 0xC0) | node;
        if (self.bytes[first] == original[first])
            continue;
        reseal_graph(self.bytes, self.size, original);
        const char *cause = node < graph->info.nodes ? "two positions" : "a position has no node";
        ASSERT_FAILS(verify(&self), PRG_ERR_CORRUPT, cause);
        ASSERT_FAILS(try_ranking(self.job, "bad.prg", NULL, &(ranking){0}), PRG_ERR_CORRUPT, cause);
    }
    prg_graph_close(graph);
    end_job(self.job);
}

Test(damage, a_newer_file_is_told_from_a_damaged_one)
{
    sample self = make_sample(false, PRG_ORDER_NAMES);
    const uint8_t *original = (uint8_t *)read_file("g.prg", NULL);
    self.bytes[offsetof(prg_file_header, version)] = 2;
    ASSERT_FAILS(verify(&self), PRG_ERR_CORRUPT, "offset 8: the graph file is damaged");
    reseal_graph(self.bytes, self.size, original);
    ASSERT_FAILS(verify(&self), PRG_ERR_CORRUPT, "format version 2, and so needs a newer prgraph");

    memcpy(self.bytes, original, self.size);
    uint8_t *tag = memmem(self.bytes, self.size, "PROP", 4);
    cr_assert(tag);
    tag[0] = 'X';
    reseal_graph(self.bytes, self.size, original);
    ASSERT_FAILS(verify(&self), PRG_ERR_CORRUPT, "an unknown section, and so needs a newer");
    end_job(self.job);
}
