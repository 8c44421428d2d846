#include "store/codec/rice.h"

#include "store/codec/running_total.h"

#define LANES 8
#define WORD_BITS 16
#define ROW_BYTES (LANES * sizeof(uint16_t))

/* The header of a Rice-coded array. After it come the low `low_bits` bits of each gap between
 * numbers, and then the rest of each gap in unary. */
typedef struct {
    uint16_t first;
    uint16_t low_bits;
    uint16_t unary_bytes;
} rice_head;

_Static_assert((PRG_RICE_MOST_NUMBERS + LANES) * sizeof(uint16_t) <=
                   2 * (size_t)PRG_MAX_PLANE_BYTES,
               "the places of the unary bits fit an unpacker's scratch");

/* The gap between numbers i and i + 1: their difference minus 1, since they rise strictly. */
static uint16_t gap_at(const uint16_t *differences, size_t i)
{
    return (uint16_t)(differences[i + 1] - 1);
}

static size_t low_bytes(size_t gaps, unsigned low_bits)
{
    return prg_ceil_div(prg_ceil_div(gaps, LANES) * low_bits, WORD_BITS) * ROW_BYTES;
}

/* Computes the header. low_bits is one less than the bit width of the mean gap, so the unary part
 * takes under 3 bits a gap. */
static rice_head head_for(const uint16_t *differences, size_t gaps)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < gaps; i++)
        sum += gap_at(differences, i);
    unsigned low_bits = prg_bit_width(sum / prg_max(gaps, 1) / 2);
    uint32_t unary_bits = (uint32_t)gaps;
    for (size_t i = 0; i < gaps; i++)
        unary_bits += (uint32_t)gap_at(differences, i) >> low_bits;
    return (rice_head){differences[0], (uint16_t)low_bits, (uint16_t)prg_ceil_div(unary_bits, 8)};
}

size_t prg_rice_bytes(const uint16_t *differences, size_t count)
{
    rice_head head = head_for(differences, count - 1);
    return sizeof head + low_bytes(count - 1, head.low_bits) + head.unary_bytes;
}

static uint8_t *pack_low(uint8_t *out, const uint16_t *differences, size_t gaps, unsigned low_bits)
{
    uint32_t pending[LANES] = {0};
    unsigned pending_bits = 0;
    for (size_t first = 0; first < gaps || pending_bits > 0; first += LANES) {
        uint16_t row[LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
        if (first + LANES <= gaps)
            memcpy(row, differences + 1 + first, sizeof row);
        else if (first < gaps)
            memcpy(row, differences + 1 + first, (gaps - first) * sizeof *row);
        for (size_t lane = 0; lane < LANES; lane++)
            pending[lane] |= ((row[lane] - 1U) & ((1U << low_bits) - 1)) << pending_bits;
        pending_bits = first < gaps ? pending_bits + low_bits : WORD_BITS;
        if (pending_bits < WORD_BITS)
            continue;
        for (size_t lane = 0; lane < LANES; lane++) {
            row[lane] = (uint16_t)pending[lane];
            pending[lane] >>= WORD_BITS;
        }
        out = mempcpy(out, row, sizeof row);
        pending_bits -= WORD_BITS;
    }
    return out;
}

void prg_pack_rice(prg_packer *packer, const uint16_t *differences, size_t count)
{
    size_t gaps = count - 1;
    rice_head head = head_for(differences, gaps);
    uint8_t *unary =
        pack_low(mempcpy(packer->next, &head, sizeof head), differences, gaps, head.low_bits);
    memset(unary, 0, head.unary_bytes);
    packer->next = unary + head.unary_bytes;

    uint64_t word = 0;
    for (size_t i = 0, place = SIZE_MAX; i < gaps; i++) {
        size_t next = place + 1 + (gap_at(differences, i) >> head.low_bits);
        word = (word & -(uint64_t)((next ^ place) < 64)) | UINT64_C(1) << next % 64;
        prg_store64(unary + next / 64 * 8, word);
        place = next;
    }
}

void prg_rice_table_init(prg_rice_table *table)
{
    *table = (prg_rice_table){0};
    for (unsigned byte = 0; byte < 256; byte++)
        for (uint16_t bit = 0; bit < 8; bit++)
            if (byte >> bit & 1)
                table->places[byte][table->counts[byte]++] = bit;
}

/* Writes the index of each set bit of `bytes`, counted from 1, to `places`. Returns how many, and
 * stops early once that exceeds `most`. */
static size_t find_set_bits(const prg_rice_table *table, const uint8_t *bytes, size_t byte_count,
                            uint16_t *places, size_t most)
{
    typedef uint16_t eight __attribute__((vector_size(ROW_BYTES)));
    eight base = {1, 1, 1, 1, 1, 1, 1, 1};
    size_t found = 0;
    for (size_t i = 0; i < byte_count && found <= most; i++, base += 8) {
        unsigned byte = bytes[i];
        eight row;
        memcpy(&row, table->places[byte], sizeof row);
        row += base;
        memcpy(places + found, &row, sizeof row);
        found += table->counts[byte];
    }
    return found;
}

/* The state of a Rice decoder. places[i] is the index, from 1, of the set bit that ends gap i's
 * unary part, so it already sums the unary parts of gaps 0 to i, each plus 1. Number i + 1 is then
 * (places[i] << low_bits) + total, where `total` starts at the first number and adds, for each gap,
 * its low bits + 1 - (1 << low_bits). */
typedef struct {
    const uint8_t *low;
    unsigned low_bits;
    const uint16_t *places;
    uint16_t total;
} decoding;

#ifdef __SSE2__
/* The SSE2 part of prg_unpack_rice. Returns how many numbers it wrote. */
static size_t decode_vectors(decoding *self, uint16_t *out, size_t gaps)
{
    const decoding in = *self;
    const __m128i mask = _mm_set1_epi16((short)((1 << in.low_bits) - 1));
    const __m128i unary_shift = _mm_cvtsi32_si128((int)in.low_bits);
    __m128i carry = _mm_set1_epi16((short)in.total);
    size_t i = 0;
    for (size_t bit = 0; i + LANES <= gaps; i += LANES, bit += in.low_bits) {
        const uint8_t *first = in.low + bit / WORD_BITS * ROW_BYTES;
        const uint8_t *last = in.low + (bit + in.low_bits - 1) / WORD_BITS * ROW_BYTES;
        int shift = (int)(bit % WORD_BITS);
        __m128i low = _mm_or_si128(
            _mm_srl_epi16(_mm_loadu_si128((const __m128i *)first), _mm_cvtsi32_si128(shift)),
            _mm_sll_epi16(_mm_loadu_si128((const __m128i *)last),
                          _mm_cvtsi32_si128(WORD_BITS - shift)));
        __m128i totals = prg_add_up_eight(_mm_sub_epi16(_mm_and_si128(low, mask), mask), &carry);
        __m128i high =
            _mm_sll_epi16(_mm_loadu_si128((const __m128i *)(in.places + i)), unary_shift);
        _mm_storeu_si128((__m128i *)(out + i), _mm_add_epi16(totals, high));
    }
    self->total = (uint16_t)_mm_cvtsi128_si32(carry);
    return i;
}
#else
#define decode_vectors(self, out, gaps) ((size_t)0)
#endif

static unsigned low_at(const decoding *self, size_t i)
{
    size_t bit = i / LANES * self->low_bits;
    const uint8_t *lane = self->low + i % LANES * sizeof(uint16_t);
    const uint8_t *first = lane + bit / WORD_BITS * ROW_BYTES;
    const uint8_t *last = lane + (bit + self->low_bits - 1) / WORD_BITS * ROW_BYTES;
    uint32_t words =
        first[0] | (uint32_t)first[1] << 8 | (uint32_t)last[0] << 16 | (uint32_t)last[1] << 24;
    return words >> bit % WORD_BITS;
}

void prg_unpack_rice(prg_unpacker *unpacker, const prg_rice_table *table, uint16_t *numbers,
                     size_t count)
{
    size_t gaps = count - 1;
    rice_head head;
    memcpy(&head, prg_unpack_plain(unpacker, sizeof head), sizeof head);
    unpacker->failed |= head.low_bits >= WORD_BITS;
    const uint8_t *low = prg_unpack_plain(unpacker, low_bytes(gaps, head.low_bits));
    const uint8_t *unary = prg_unpack_plain(unpacker, head.unary_bytes);
    uint16_t *places = (uint16_t *)unpacker->scratch;
    if (unpacker->failed || find_set_bits(table, unary, head.unary_bytes, places, gaps) != gaps) {
        unpacker->failed = true;
        return;
    }

    decoding self = {low, head.low_bits, places, head.first};
    unsigned mask = (1U << head.low_bits) - 1;
    *numbers++ = head.first;
    if (head.low_bits == 0) {
        for (size_t i = 0; i < gaps; i++)
            numbers[i] = (uint16_t)(head.first + places[i]);
        return;
    }
    for (size_t i = decode_vectors(&self, numbers, gaps); i < gaps; i++) {
        self.total = (uint16_t)(self.total + (low_at(&self, i) & mask) - mask);
        numbers[i] = (uint16_t)(self.total + (places[i] << head.low_bits));
    }
}
