/* Public files that came without ranks. The best three scores were computed with igraph, and
 * rounded to nine places. */
#include "input/published.h"

SCRATCH_SUITE(public_graphs);

typedef struct {
    const char *file;
    prg_convert_options options;
    uint64_t nodes;
    uint64_t edges;
    scored best[3]; /* one of a tie may go without its name */
} known_graph;

#define PLAIN                                                                                      \
    {                                                                                              \
        0                                                                                          \
    }
#define WEIGHTED                                                                                   \
    {                                                                                              \
        .weighted = true                                                                           \
    }

/* clang-format off */
static const known_graph graphs[] = {
    {"wikispeedia/links.tsv", PLAIN, 4592, 119882,
     {{"United_States", 0.009564838}, {"France", 0.006444544}, {"Europe", 0.006351681}}},
    {"snap/email-Eu-core.txt", PLAIN, 1005, 25571,
     {{"1", 0.009981137}, {"130", 0.007297438}, {"160", 0.006737997}}},
    {"matrix-market/GD01_b.mtx", PLAIN, 18, 37,
     {{"3", 0.073568388}, {"16", 0.070670611}, {"4", 0.069634908}}},
    {"matrix-market/Ragusa16.mtx", PLAIN, 24, 81,
     {{"11", 0.119895707}, {"5", 0.107640914}, {"12", 0.088829747}}},
    {"matrix-market/LFAT5.mtx", PLAIN, 14, 46,
     {{"6", 0.089155370}, {"7", 0.089155370}, {"8", 0.085914028}}},
    {"konect/out.foodweb-baydry", PLAIN, 128, 2137,
     {{"57", 0.116594869}, {"18", 0.104378739}, {"117", 0.035836685}}},
    {"konect/out.foodweb-baydry", WEIGHTED, 128, 2137,
     {{"57", 0.252867908}, {"18", 0.113661233}, {"128", 0.105798414}}},
    {"konect/out.moreno_train_train", PLAIN, 64, 486,
     {{"1", 0.048779676}, {"3", 0.045109979}, {"7", 0.039817096}}},
    {"konect/out.moreno_train_train", WEIGHTED, 64, 486,
     {{"1", 0.059022959}, {"7", 0.049106474}, {"3", 0.047411406}}},
    {"konect/out.opsahl-powergrid", PLAIN, 4941, 13188,
     {{"602", 0.001214717}, {"932", 0.001056357}, {"3411", 0.001054602}}},
    {"gap/4.el", PLAIN, 13, 58, {{"1", 0.181982628}, {"6", 0.137330458}, {"4", 0.087640621}}},
    {"gap/4.wel", PLAIN, 13, 58, {{"1", 0.181982628}, {"6", 0.137330458}, {"9", 0.087640621}}},
    {"gap/4.graph", PLAIN, 14, 53, {{"2", 0.181328626}, {"7", 0.137027741}, {"5", 0.087557192}}},
    {"gap/4w.graph", PLAIN, 14, 53, {{"2", 0.181328626}, {"7", 0.137027741}, {"5", 0.087557192}}},
    {"metis/tiny_03.graph", PLAIN, 7, 22,
     {{"4", 0.178670600}, {"3", 0.174760554}, {"6", 0.140262871}}},
    {"metis/lesmis.graph", PLAIN, 77, 508,
     {{"12", 0.075430122}, {"1", 0.042779281}, {"49", 0.035767318}}},
    {"metis/polblogs.graph", PLAIN, 1490, 33430,
     {{"855", 0.011995090}, {"155", 0.009883876}, {"963", 0.008321924}}},
    {"csv/marsden-edges.csv", PLAIN, 269, 2174,
     {{"Aldington, Richard", 0.079784886}, {"Ed. of \"The Freewoman\"", 0.076148759},
      {"Foss, William", 0.067478944}}},
    {"csv/marsden-edges.csv", WEIGHTED, 269, 2174,
     {{"Aldington, Richard", 0.090731379}, {"Ed. of \"The Freewoman\"", 0.087932738},
      {"Foss, William", 0.085187368}}},
    {"csv/quaker-edges.csv", PLAIN, 96, 162,
     {{"Margaret Fell", 0.049674247}, {"Thomas Ellwood", 0.045025258},
      {"William Penn", 0.039147082}}},
    {"csv/okinawa-islands.csv", PLAIN, 32, 496,
     {{"Zamami", 0.201753416}, {"Yonaguni", 0.109055900}, {"Yagaji", 0.076530456}}},
    {"csv/red-chamber.csv", PLAIN, 23, 28,
     {{"宝玉", 0.382467502}, {NULL, 0.045802243}, {NULL, 0.045802243}}},
    {"csv/red-chamber.csv", WEIGHTED, 23, 28,
     {{"宝玉", 0.392219771}, {"黛玉", 0.079149789}, {NULL, 0.056924002}}},
    {"csv/sdg-indicators.csv", PLAIN, 89, 123,
     {{"n_sdg8_impslav", 0.041646488}, {"n_sdg9_lpi", 0.037917269},
      {"n_sdg9_articles", 0.037454327}}},
    {"csv/sdg-indicators.csv", {.columns = "2,3,4"}, 89, 123,
     {{"n_sdg8_impslav", 0.042388710}, {"n_sdg9_lpi", 0.038025387},
      {"n_sdg9_articles", 0.037597424}}},
    {"csv/star-wars.csv", PLAIN, 21, 60,
     {{"R2-D2", 0.119636367}, {"LUKE", 0.091146267}, {"WEDGE", 0.079230184}}},
    {"csv/star-wars.csv", WEIGHTED, 21, 60,
     {{"R2-D2", 0.158156234}, {"LUKE", 0.129334162}, {"OBI-WAN", 0.089552453}}},
    {"csv/openflights-routes.dat", {.columns = "3,5"}, 3425, 37595,
     {{"ATL", 0.004679753}, {"IST", 0.004412645}, {"ORD", 0.004291247}}},
    {"csv/long-ids.txt", PLAIN, 6, 6,
     {{"100000000000", 1.0 / 6}, {"200000000000", 1.0 / 6}, {"600000000000", 1.0 / 6}}},
};
/* clang-format on */

static void assert_known(const known_graph *known, double scale)
{
    ranking ranks = rank_public((recipe){known->file, .convert = known->options});
    cr_expect(ranks.info.nodes == known->nodes && ranks.info.edges == known->edges, "%s",
              known->file);
    for (size_t place = 0; place < 3; place++) {
        scored best = known->best[place];
        cr_expect_float_eq(ranks.best_first[place].score, best.score * scale, 1e-9, "%s",
                           known->file);
        if (best.name)
            cr_expect_float_eq(score_of(&ranks, best.name), best.score * scale, 1e-9, "%s: %s",
                               known->file, best.name);
    }
}

Test(public_graphs, sizes_and_best_three)
{
    for (size_t i = 0; i < PRG_COUNT_OF(graphs); i++)
        assert_known(&graphs[i], 1);
}

/* These are 4.el with every id one higher, and a fourteenth node without edges. Such a node only
 * scales the scores of the others, by one less its own. */
Test(public_graphs, declared_nodes_count)
{
    const char *files[] = {"gap/4.gr", "gap/4.mtx", "gap/4w.mtx"};
    for (size_t i = 0; i < PRG_COUNT_OF(files); i++) {
        ranking ranks = rank_public((recipe){.file = files[i]});
        double scale = 1 - ranks.best_first[ranks.count - 1].score;
        known_graph known = {
            files[i], PLAIN, 14, 58, {{"2", 0.181982628}, {"7", 0.137330458}, {"5", 0.087640621}}};
        assert_known(&known, scale);
    }
}

Test(public_graphs, a_cut_off_download_is_refused)
{
    const char *path = public_data("snap/ca-GrQc-truncated.txt.gz");
    prg_job *job = test_job(64, 2);
    ASSERT_FAILS(prg_convert(job, &path, 1, "g.prg", NULL, NULL, &err), PRG_ERR_INPUT,
                 "offset 65536: the gzip archive is cut off");
    cr_assert_str_eq(list_directory("."), "");
    end_job(job);
}
