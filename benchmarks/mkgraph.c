/* mkgraph.c: seeded graphs for the benchmarks.
 *
 * Ids are scattered by a bijection, so neither they nor the order of lines carry locality. A wiki
 * graph is sorted by source id, as dumps are; a kron graph is in random order. Published figures
 * name their graph by these arguments, so the same arguments must always give the same bytes. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: mkgraph [-b] KIND SIZE DEGREE SEED\n"
    "Writes \"source destination\" lines, or with -b pairs of 32-bit ids.\n"
    "  wiki   SIZE nodes with skewed degrees, nested communities, sinks and small closed groups\n"
    "  kron   2^SIZE nodes, with the Graph500 parameters\n"
    "  flat   SIZE nodes with uniform targets: nothing to exploit\n"
    "  names  the flat graph with each id at the end of a long URL, after \"=\"\n"
    "  hosts  no edges, but a line for each of SIZE ids with a reversed host name, in name order\n";

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)
#define MIXER UINT64_C(0xBF58476D1CE4E5B9)
#define MAX_DEGREE 20000
#define MAX_LINE_BYTES 256

enum { ID_KEY = 1, POPULARITY_KEY = 7 };

typedef enum { AS_DECIMAL, AS_BINARY, AS_URL } notation;

typedef struct {
    uint64_t nodes;
    unsigned id_bits;
    uint64_t random;
    notation notation;
    size_t buffered_bytes;
    char buffer[1 << 20];
} generator;

static _Noreturn void fail(void)
{
    perror("mkgraph");
    exit(1);
}

/* SplitMix64. */
static uint64_t mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * MIXER;
    z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
    return z ^ (z >> 31);
}

static uint64_t random_bits(generator *graph)
{
    graph->random += GOLDEN_RATIO;
    return mix(graph->random);
}

static double random_fraction(generator *graph)
{
    return (double)(random_bits(graph) >> 11) * 0x1p-53;
}

/* The Box-Muller transform. */
static double random_normal(generator *graph)
{
    double radius = sqrt(-2 * log(1 - random_fraction(graph)));
    return radius * cos(2 * M_PI * random_fraction(graph));
}

/* A bijection on the nodes: one on their bits, repeated until it lands on a node. */
static uint64_t scatter(const generator *graph, uint64_t node, uint64_t key)
{
    uint64_t mask = (UINT64_C(1) << graph->id_bits) - 1;
    do {
        node = (node * GOLDEN_RATIO + key) & mask;
        node ^= node >> graph->id_bits / 2;
        node = (node * MIXER + key) & mask;
        node ^= node >> graph->id_bits / 2;
    } while (node >= graph->nodes);
    return node;
}

static void flush(generator *graph)
{
    if (fwrite(graph->buffer, 1, graph->buffered_bytes, stdout) != graph->buffered_bytes ||
        fflush(stdout) != 0)
        fail();
    graph->buffered_bytes = 0;
}

static char *put_decimal(char *out, uint64_t value)
{
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    return mempcpy(out, digits + first, sizeof digits - first);
}

/* As in a crawl, many pages share a host, and the rest of the path does not compress. */
static char *put_url_up_to_id(char *out, uint64_t id)
{
    out = put_decimal(stpcpy(out, "https://www.site"), mix(id) % 50000);
    out = put_decimal(stpcpy(out, ".example.org/archive/articles/"), mix(~id));
    return stpcpy(out, "/index.html?page=");
}

static void put_node(generator *graph, uint64_t node, char separator)
{
    uint32_t id = (uint32_t)scatter(graph, node, ID_KEY);
    char *out = graph->buffer + graph->buffered_bytes;
    if (graph->notation == AS_BINARY) {
        out = mempcpy(out, &id, sizeof id);
    } else {
        out = put_decimal(graph->notation == AS_URL ? put_url_up_to_id(out, id) : out, id);
        *out++ = separator;
    }
    graph->buffered_bytes = (size_t)(out - graph->buffer);
}

static void put_edge(generator *graph, uint64_t source, uint64_t destination)
{
    put_node(graph, source, ' ');
    put_node(graph, destination, '\n');
    if (graph->buffered_bytes > sizeof graph->buffer - MAX_LINE_BYTES)
        flush(graph);
}

static int ascending(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* A page in the source's small community, in its large one, or a popular one anywhere. */
static uint64_t wiki_target(generator *graph, uint64_t source)
{
    double reach = random_fraction(graph);
    double place = random_fraction(graph);
    if (reach >= 0.65)
        return scatter(graph, (uint64_t)((double)graph->nodes * pow(place, 6)), POPULARITY_KEY);
    uint64_t span = reach < 0.35 ? 256 : 32768;
    return (source / span * span + (uint64_t)((double)span * place * place)) % graph->nodes;
}

static void put_wiki_page(generator *graph, uint64_t source, double mean_degree)
{
    /* One group of four in 300 starts with a closed ring, which is what slows convergence. */
    static const uint64_t ring_sizes[] = {2, 2, 3, 4};
    uint64_t draw = mix(source / 4);
    uint64_t ring = ring_sizes[draw >> 62];
    if (draw % 300 == 0 && source % 4 < ring && (source | 3) < graph->nodes) {
        put_edge(graph, source, source / 4 * 4 + (source % 4 + 1) % ring);
        return;
    }
    bool is_sink = random_fraction(graph) < 0.03;
    if (is_sink)
        return;

    uint64_t targets[MAX_DEGREE];
    size_t degree = (size_t)fmin(MAX_DEGREE, 1 + mean_degree * exp(random_normal(graph) - 0.5));
    for (size_t k = 0; k < degree; k++)
        targets[k] = wiki_target(graph, source);
    qsort(targets, degree, sizeof *targets, ascending);
    for (size_t k = 0; k < degree; k++)
        if (targets[k] != source && (k == 0 || targets[k] != targets[k - 1]))
            put_edge(graph, source, targets[k]);
}

static void put_wiki(generator *graph, uint64_t degree)
{
    uint64_t nodes = graph->nodes;
    uint32_t *node_with_id = calloc(nodes, sizeof *node_with_id);
    if (!node_with_id)
        fail();
    for (uint64_t node = 0; node < nodes; node++)
        node_with_id[scatter(graph, node, ID_KEY)] = (uint32_t)node;
    for (uint64_t id = 0; id < nodes; id++)
        put_wiki_page(graph, node_with_id[id], (double)degree);
    free(node_with_id);
}

static void put_kron(generator *graph, uint64_t scale, uint64_t degree)
{
    /* Where each quadrant's share of 2^16 ends: 0.57, 0.19, 0.19 and 0.05. */
    enum { TOP_LEFT = 37355, TOP_RIGHT = 49807, BOTTOM_LEFT = 62259 };
    for (uint64_t edge = 0; edge < graph->nodes * degree; edge++) {
        uint64_t source = 0;
        uint64_t destination = 0;
        uint64_t bits = 0;
        for (uint64_t level = 0; level < scale; level++, bits >>= 16) {
            if (level % 4 == 0)
                bits = random_bits(graph);
            uint16_t draw = (uint16_t)bits;
            bool right = (draw >= TOP_LEFT && draw < TOP_RIGHT) || draw >= BOTTOM_LEFT;
            source = source << 1 | (draw >= TOP_RIGHT);
            destination = destination << 1 | right;
        }
        put_edge(graph, source, destination);
    }
}

static void put_flat(generator *graph, uint64_t degree)
{
    for (uint64_t source = 0; source < graph->nodes; source++)
        for (uint64_t k = 0; k < degree; k++)
            put_edge(graph, source, random_bits(graph) % graph->nodes);
}

static char *put_letters(char *out, uint64_t number, unsigned letters)
{
    for (unsigned i = letters; i-- > 0; number /= 26)
        out[i] = (char)('a' + number % 26);
    return out + letters;
}

/* As in Common Crawl's vertex files. The first letters rise with the id, and the rest are noise. */
static void put_hosts(generator *graph)
{
    static const char *const domains[] = {"cn", "com", "com", "com", "com", "de", "net", "org"};
    static const char *const endings[] = {"\n", "\n", ".www\n", ".blog\n"};
    const uint64_t beginnings = UINT64_C(26) * 26 * 26 * 26 * 26 * 26 * 26;
    for (uint64_t id = 0; id < graph->nodes; id++) {
        uint64_t bits = random_bits(graph);
        char line[MAX_LINE_BYTES];
        char *out = line + sprintf(line, "%" PRIu64 " %s.", id, domains[id * 8 / graph->nodes]);
        out = put_letters(out, id * (beginnings / graph->nodes), 7);
        (void)stpcpy(put_letters(out, bits >> 8, bits % 8), endings[bits >> 4 & 3]);
        if (fputs(line, stdout) == EOF)
            fail();
    }
}

static _Noreturn void refuse(void)
{
    (void)fputs(usage, stderr);
    exit(2);
}

static uint64_t parse_number(const char *text, uint64_t least, uint64_t most)
{
    char *end;
    errno = 0;
    uint64_t value = strtoull(text, &end, 10);
    if (errno != 0 || end == text || *end != '\0' || value < least || value > most)
        refuse();
    return value;
}

int main(int argc, char **argv)
{
    static generator graph;
    bool binary = argc > 1 && strcmp(argv[1], "-b") == 0;
    if (argc != 5 + binary)
        refuse();
    char **words = argv + 1 + binary;
    const char *kind = words[0];
    bool kron = strcmp(kind, "kron") == 0;
    bool names = strcmp(kind, "names") == 0;
    uint64_t size = parse_number(words[1], 1, kron ? 32 : UINT32_MAX);
    uint64_t degree = parse_number(words[2], 1, UINT32_MAX);

    graph.random = mix(parse_number(words[3], 0, UINT64_MAX));
    graph.notation = binary ? AS_BINARY : names ? AS_URL : AS_DECIMAL;
    graph.nodes = kron ? UINT64_C(1) << size : size;
    graph.id_bits = 2;
    while (UINT64_C(1) << graph.id_bits < graph.nodes)
        graph.id_bits++;

    if (kron)
        put_kron(&graph, size, degree);
    else if (strcmp(kind, "wiki") == 0)
        put_wiki(&graph, degree);
    else if (names || strcmp(kind, "flat") == 0)
        put_flat(&graph, degree);
    else if (strcmp(kind, "hosts") == 0 && !binary)
        put_hosts(&graph);
    else
        refuse();
    flush(&graph);
    return 0;
}
