#include "input/compression/bzip2_block.h"

#define MAX_CODES 6
#define MAX_SYMBOLS 258
#define MAX_CODE_BITS 20
#define QUICK_BITS 10
#define GROUP_SYMBOLS 50
#define MAX_GROUPS (PRG_BZIP2_BLOCK_BYTES / GROUP_SYMBOLS + 2)
/* Symbols 0 and 1 (bzip2's RUNA and RUNB) are the digits of a repeat count for the byte at the
 * front of the move-to-front list. Symbol n > 1 is the byte at index n - 1 of that list. */
#define RUN_SYMBOLS 2
#define SHORT_RUN 16
#define NEAR_PLACES 16

/* A canonical Huffman code. */
typedef struct {
    /* Indexed by the next QUICK_BITS bits of input: 16 * symbol + the length of its code, or 0 if
     * the code is longer than QUICK_BITS. */
    uint16_t quick[1 << QUICK_BITS];
    /* For each length: one more than its last code, left-aligned to MAX_CODE_BITS bits. */
    uint32_t limits[MAX_CODE_BITS + 1];
    /* For each length: what to add to a code to get its index in `symbols`. */
    uint32_t offsets[MAX_CODE_BITS + 1];
    uint16_t symbols[MAX_SYMBOLS];
} huffman_code;

typedef struct {
    unsigned symbol_count; /* the size of the alphabet; its last symbol means "end of block" */
    unsigned code_count;
    size_t group_count;
    uint8_t group_codes[MAX_GROUPS];
    huffman_code codes[MAX_CODES];

    uint8_t recent[256]; /* the move-to-front list */
    /* For each index i below NEAR_PLACES, a 16-byte mask of recent[0..i]: the bytes that change
     * when recent[i] moves to the front. */
    uint64_t near_masks[NEAR_PLACES][2];
} block_coding;

static void read_used_bytes(prg_bits *bits, block_coding *coding)
{
    unsigned used = 0;
    uint64_t ranges = prg_bits_take(bits, 16);
    for (unsigned range = 0; range < 16; range++) {
        uint64_t members = ranges >> (15 - range) & 1 ? prg_bits_take(bits, 16) : 0;
        for (unsigned member = 0; member < 16; member++)
            if (members >> (15 - member) & 1)
                coding->recent[used++] = (uint8_t)(16 * range + member);
    }
    coding->symbol_count = used + RUN_SYMBOLS;
    for (size_t place = 0; place < NEAR_PLACES; place++)
        memset(coding->near_masks[place], 0xFF, place + 1);
}

/* Reads bzip2's selectors: which Huffman code each group of GROUP_SYMBOLS symbols uses. Those past
 * MAX_GROUPS are dropped, since some encoders declare more than a block can use. */
static bool read_group_codes(prg_bits *bits, block_coding *coding)
{
    coding->code_count = (unsigned)prg_bits_take(bits, 3);
    size_t declared = prg_bits_take(bits, 15);
    if (coding->code_count < 2 || coding->code_count > MAX_CODES)
        return false;
    uint8_t recent[MAX_CODES] = {0, 1, 2, 3, 4, 5};
    for (size_t group = 0; group < declared; group++) {
        unsigned place = 0;
        while (place < coding->code_count && prg_bits_take(bits, 1))
            place++;
        if (place == coding->code_count || prg_bits_overran(bits))
            return false;
        uint8_t code = recent[place];
        memmove(recent + 1, recent, place);
        recent[0] = code;
        if (group < MAX_GROUPS)
            coding->group_codes[coding->group_count++] = code;
    }
    return true;
}

/* Builds the decoding tables from each symbol's code length. If the lengths ask for more codes than
 * exist, the excess symbols get none. That is not an error, since the block may never use this
 * Huffman code. */
static void build_code(huffman_code *code, const uint8_t *lengths, unsigned symbol_count)
{
    uint32_t next = 0;
    uint32_t listed = 0;
    for (unsigned length = 1; length <= MAX_CODE_BITS; length++, next *= 2) {
        code->offsets[length] = listed - next;
        for (unsigned symbol = 0; symbol < symbol_count && next >> length == 0; symbol++) {
            if (lengths[symbol] != length)
                continue;
            code->symbols[listed++] = (uint16_t)symbol;
            for (uint32_t i = 0; length <= QUICK_BITS && i >> (QUICK_BITS - length) == 0; i++)
                code->quick[next << (QUICK_BITS - length) | i] = (uint16_t)(16 * symbol + length);
            next++;
        }
        code->limits[length] = next << (MAX_CODE_BITS - length);
    }
}

static bool read_code(prg_bits *bits, huffman_code *code, unsigned symbol_count)
{
    uint8_t lengths[MAX_SYMBOLS];
    uint64_t length = prg_bits_take(bits, 5);
    for (unsigned symbol = 0; symbol < symbol_count;) {
        if (length < 1 || length > MAX_CODE_BITS || prg_bits_overran(bits))
            return false;
        if (prg_bits_take(bits, 1))
            length = prg_bits_take(bits, 1) ? length - 1 : length + 1;
        else
            lengths[symbol++] = (uint8_t)length;
    }
    build_code(code, lengths, symbol_count);
    return true;
}

/* Returns MAX_SYMBOLS if the bits match no code. */
static unsigned read_symbol(prg_bits *bits, const huffman_code *code)
{
    unsigned quick = code->quick[prg_bits_peek(bits, QUICK_BITS)];
    if (quick) {
        bits->at += quick % 16;
        return quick / 16;
    }
    uint64_t ahead = prg_bits_peek(bits, MAX_CODE_BITS);
    for (unsigned length = QUICK_BITS + 1; length <= MAX_CODE_BITS; length++)
        if (ahead < code->limits[length])
            return code->symbols[(uint32_t)prg_bits_take(bits, length) + code->offsets[length]];
    return MAX_SYMBOLS;
}

static uint8_t move_to_front(block_coding *coding, unsigned place)
{
    uint8_t *recent = coding->recent;
    uint8_t byte = recent[place];
    if (place >= NEAR_PLACES) {
        memmove(recent + 1, recent, place);
        recent[0] = byte;
        return byte;
    }
    const uint64_t *masks = coding->near_masks[place];
    uint64_t low = prg_load64(recent);
    uint64_t high = prg_load64(recent + 8);
    prg_store64(recent, low ^ ((low ^ (low << 8 | byte)) & masks[0]));
    prg_store64(recent + 8, high ^ ((high ^ (high << 8 | low >> 56)) & masks[1]));
    return byte;
}

/* Decodes the symbols into block->column, the last column of the Burrows-Wheeler matrix. A branch
 * on whether a symbol is a digit of a repeat count would be unpredictable, so all symbols take one
 * path: a digit stands for some copies of the byte at the front of the move-to-front list. */
static bool read_column(prg_bits *bits, block_coding *coding, prg_bzip2_block *block)
{
    unsigned last_symbol = coding->symbol_count - 1;
    uint32_t length = 0;
    uint32_t run_digits = 0;
    for (size_t group = 0; group < coding->group_count && !prg_bits_overran(bits); group++) {
        const huffman_code *code = &coding->codes[coding->group_codes[group]];
        for (unsigned i = 0; i < GROUP_SYMBOLS; i++) {
            unsigned symbol = read_symbol(bits, code);
            if (symbol >= last_symbol) {
                block->length = length;
                return symbol == last_symbol;
            }
            uint32_t in_run = -(uint32_t)(symbol < RUN_SYMBOLS);
            uint32_t copies = UINT32_C(1) << ((run_digits + symbol) & in_run);
            run_digits = (run_digits + 1) & in_run;
            uint8_t byte = move_to_front(coding, (symbol - 1) & ~in_run);
            if (copies > PRG_BZIP2_BLOCK_BYTES - length)
                return false;
            memset(block->column + length, byte, SHORT_RUN);
            if (copies > SHORT_RUN)
                memset(block->column + length, byte, copies);
            block->counts[byte] += copies;
            length += copies;
        }
    }
    return false;
}

bool prg_bzip2_read_block(prg_bits *bits, prg_bzip2_block *block)
{
    block->crc = (uint32_t)prg_bits_take(bits, 32);
    block->randomised = prg_bits_take(bits, 1);
    block->origin = (uint32_t)prg_bits_take(bits, 24);
    memset(block->counts, 0, sizeof block->counts);

    block_coding coding = {0};
    read_used_bytes(bits, &coding);
    if (coding.symbol_count == RUN_SYMBOLS || !read_group_codes(bits, &coding))
        return false;
    for (unsigned code = 0; code < coding.code_count; code++)
        if (!read_code(bits, &coding.codes[code], coding.symbol_count))
            return false;

    prg_bits own = *bits; /* a copy that no store can alias, so it stays in registers */
    bool whole = read_column(&own, &coding, block);
    *bits = own;
    return whole && block->origin < block->length;
}
