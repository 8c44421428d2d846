#include "input/compression/bzip2_segment.h"

#include <isa-l/crc.h>

#define MARK_BITS 48
#define BLOCK_MARK UINT64_C(0x314159265359)
#define END_MARK UINT64_C(0x177245385090)
#define STREAM_MAGIC 0x425A68 /* "BZh" */
/* In bzip2's run-length encoding, this many equal bytes are followed by a byte that counts the
 * further repeats. */
#define RUN_START_BYTES 4

/* Searches for a block mark, the magic number that begins a block, and sets *found. Returns the
 * number of bytes up to and including the one in which the mark ends, or `length` if there is
 * none. */
static size_t scan(prg_bzip2_scanner *scanner, const uint8_t *bytes, size_t length, bool *found)
{
    /* A quick test before the full comparison. Bit s of shifts_for[k][v] is set if a mark that ends
     * s bits before the end of the newest byte has the value v in the byte k + 1 places earlier. */
    uint8_t shifts_for[2][256] = {{0}};
    for (unsigned shift = 0; shift < 8; shift++)
        for (unsigned back = 0; back < 2; back++)
            shifts_for[back][(uint8_t)(BLOCK_MARK << shift >> (8 + 8 * back))] |=
                (uint8_t)(1 << shift);

    uint64_t recent = scanner->recent_bits;
    size_t at = 0;
    for (*found = false; at < length && !*found;) {
        recent = recent << 8 | bytes[at++];
        unsigned shifts =
            shifts_for[0][(uint8_t)(recent >> 8)] & shifts_for[1][(uint8_t)(recent >> 16)];
        if (shifts) {
            scanner->bits_after_mark = prg_bit_width(shifts) - 1;
            *found = (recent >> scanner->bits_after_mark ^ BLOCK_MARK) << (64 - MARK_BITS) == 0;
        }
    }
    scanner->recent_bits = recent;
    return at;
}

/* A mark may end in the middle of a byte, so each segment begins with a copy of the previous
 * segment's last byte. */
bool prg_bzip2_gather(prg_bzip2_scanner *scanner, prg_bzip2_segment *segment, prg_flow *flow)
{
    if (!scanner->in_segment) {
        segment->first = scanner->offset == 0;
        segment->first_bit = 8 - scanner->bits_after_mark;
        segment->bytes[0] = (uint8_t)scanner->recent_bits;
        segment->length = 1;
    }
    bool found;
    size_t room = PRG_BZIP2_SEGMENT_BYTES - segment->length;
    size_t taken = scan(scanner, flow->in, prg_min(flow->in_left, room), &found);
    if (taken > 0) {
        memcpy(segment->bytes + segment->length, flow->in, taken);
        prg_flow_advance(flow, flow->in_left - taken, flow->out_left);
    }
    segment->length += taken;
    segment->end_offset = scanner->offset += taken;
    segment->last = taken == 0;
    segment->full = segment->last && flow->in_left > 0;
    scanner->in_segment = !found && !segment->last;
    return !scanner->in_segment;
}

bool prg_bzip2_join(const prg_bzip2_segment *segment, prg_bzip2_segment *next)
{
    size_t before = segment->length - 1;
    if (next->verdict == PRG_SEGMENT_GOOD || before + next->length > PRG_BZIP2_SEGMENT_BYTES)
        return false;
    memmove(next->bytes + before, next->bytes, next->length);
    memcpy(next->bytes, segment->bytes, before);
    next->length += before;
    next->first = segment->first;
    next->first_bit = segment->first_bit;
    return true;
}

static bool read_stream_header(prg_bits *bits)
{
    uint64_t magic = prg_bits_take(bits, 24);
    uint64_t level = prg_bits_take(bits, 8);
    return magic == STREAM_MAGIC && level >= '1' && level <= '9' && !prg_bits_overran(bits);
}

/* Reads any stream trailers and headers between the segment's block and the next block's mark. Only
 * the first stream that ends here can have content; any others are empty. */
static prg_segment_verdict read_frames(prg_bzip2_segment *segment, prg_bits *bits)
{
    for (segment->ends_stream = false;; segment->ends_stream = true) {
        size_t start = bits->at / 8;
        if ((segment->first || segment->ends_stream) && !read_stream_header(bits)) {
            segment->trailing_bytes = segment->length - start;
            return PRG_SEGMENT_TRAILING;
        }
        uint64_t mark = prg_bits_take(bits, MARK_BITS);
        if (mark == BLOCK_MARK && !segment->last && (bits->at + 7) / 8 == segment->length)
            return PRG_SEGMENT_GOOD;
        if (mark != END_MARK)
            return prg_bits_overran(bits) ? PRG_SEGMENT_SHORT : PRG_SEGMENT_CORRUPT;

        uint32_t crc = (uint32_t)prg_bits_take(bits, 32);
        bits->at = prg_round_up(bits->at, 8);
        if (prg_bits_overran(bits) || (bits->at == bits->end && !segment->last))
            return PRG_SEGMENT_SHORT;
        if (!segment->ends_stream)
            segment->stream_crc = crc;
        else if (crc != 0)
            return PRG_SEGMENT_CORRUPT;
        size_t rest = segment->length - bits->at / 8;
        if (segment->last && prg_count_zero_bytes(segment->bytes + bits->at / 8, rest) == rest) {
            segment->ends_stream = true;
            segment->padded = rest > 0;
            return PRG_SEGMENT_GOOD;
        }
    }
}

static prg_segment_verdict read_segment(prg_bzip2_segment *segment, prg_bzip2_block *workspace)
{
    prg_bits bits = {segment->bytes, segment->first_bit, 8 * segment->length};
    prg_segment_verdict verdict;
    segment->padded = false;
    if (segment->first || (prg_bzip2_read_block(&bits, workspace) && !prg_bits_overran(&bits)))
        verdict = read_frames(segment, &bits);
    else /* Huffman decoding looks ahead, so a failure near the end may mean missing bits */
        verdict = bits.at + 24 > bits.end ? PRG_SEGMENT_SHORT : PRG_SEGMENT_CORRUPT;

    if (segment->full && !segment->padded &&
        (verdict == PRG_SEGMENT_GOOD || verdict == PRG_SEGMENT_SHORT))
        return PRG_SEGMENT_UNSUPPORTED;
    if (verdict == PRG_SEGMENT_GOOD && !segment->first && workspace->randomised)
        return PRG_SEGMENT_UNSUPPORTED;
    return verdict;
}

void prg_bzip2_decode(prg_bzip2_segment *segment, prg_bzip2_block *workspace)
{
    memset(segment->bytes + segment->length, 0, PRG_BITS_PADDING_BYTES);
    segment->verdict = read_segment(segment, workspace);
    if (segment->verdict != PRG_SEGMENT_GOOD)
        return;

    segment->length = segment->first ? 0 : workspace->length;
    segment->block_crc = segment->first ? 0 : workspace->crc;
    segment->at = segment->literal_end = segment->repeats = segment->crc = 0;
    if (!segment->first)
        prg_bzip2_unsort(workspace, segment->bytes);
}

/* Finds the next RUN_START_BYTES equal bytes from `from` on. Returns the offset of the repeat count
 * that follows them, or `length` if there is none. */
static size_t find_count(const uint8_t *text, size_t from, size_t length)
{
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    for (; from + RUN_START_BYTES < length; from += 8) {
        uint64_t word = prg_load64(text + from);
        uint64_t differences = 0;
        for (size_t i = 1; i < RUN_START_BYTES; i++)
            differences |= word ^ prg_load64(text + from + i);
        uint64_t runs = ~(((differences & low_bits) + low_bits) | differences | low_bits);
        if (runs)
            return prg_min(from + (size_t)__builtin_ctzll(runs) / 8 + RUN_START_BYTES, length);
    }
    return length;
}

/* The bytes from segment->at to segment->literal_end are copied unchanged. The byte after them is a
 * count of further repeats of the last one. */
bool prg_bzip2_expand(prg_bzip2_segment *segment, prg_flow *flow)
{
    const uint8_t *text = segment->bytes;
    uint8_t *out = flow->out;
    size_t made = 0;
    if (segment->at == 0)
        segment->literal_end = find_count(text, 0, segment->length);
    while (made < flow->out_left && (segment->repeats > 0 || segment->at < segment->length)) {
        size_t bytes = 0;
        if (segment->repeats > 0) {
            bytes = prg_min(segment->repeats, flow->out_left - made);
            memset(out + made, text[segment->at - 2], bytes);
            segment->repeats -= bytes;
        } else if (segment->at < segment->literal_end) {
            bytes = prg_min(segment->literal_end - segment->at, flow->out_left - made);
            memcpy(out + made, text + segment->at, bytes);
            segment->at += bytes;
        } else {
            segment->repeats = text[segment->at++];
            segment->literal_end = find_count(text, segment->at, segment->length);
        }
        made += bytes;
    }
    segment->crc = crc32_ieee(segment->crc, out, made);
    prg_flow_advance(flow, flow->in_left, flow->out_left - made);
    return segment->repeats == 0 && segment->at == segment->length;
}
