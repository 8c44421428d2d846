#include "model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OUTPUT_STEP_BYTES (1 << 20)

/* 66.5 M pages, of which 7.3 M are articles, and 123 M link targets. */
const id_space page_ids = {800, {73, 115, 477, 0}};
const id_space target_ids = {1600, {73, 115, 622, 420}};

/* Each is the other's inverse modulo both ranges. */
enum { SCATTER = 267, GATHER = 803 };

uint64_t mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

/* SplitMix64. */
uint64_t random_bits(wiki *w)
{
    return mix(w->random += UINT64_C(0x9E3779B97F4A7C15));
}

double fraction_of(uint64_t bits)
{
    return (double)(bits >> 11) * 0x1p-53;
}

double random_fraction(wiki *w)
{
    return fraction_of(random_bits(w));
}

uint64_t id_of(const wiki *w, const id_space *space, page what)
{
    uint64_t group = what.index / space->counts[what.kind];
    uint64_t place = what.index % space->counts[what.kind];
    for (page_kind kind = ARTICLE; kind < what.kind; kind++)
        place += space->counts[kind];
    return 1 + group * space->range + (place * SCATTER + mix(group ^ w->salt) / 2) % space->range;
}

bool page_with_id(const wiki *w, const id_space *space, uint64_t id, page *what)
{
    uint64_t group = (id - 1) / space->range;
    uint64_t shifted = id - 1 + space->range - mix(group ^ w->salt) / 2 % space->range;
    uint64_t place = shifted * GATHER % space->range;
    for (page_kind kind = ARTICLE; kind < PAGE_KINDS; place -= space->counts[kind++]) {
        if (place < space->counts[kind]) {
            *what = (page){kind, group * space->counts[kind] + place};
            return true;
        }
    }
    return false;
}

uint64_t count_of(const wiki *w, page_kind kind)
{
    return w->groups * (kind == MISSING ? target_ids : page_ids).counts[kind];
}

unsigned namespace_of(page what)
{
    static const unsigned others[] = {1, 1, 2, 3, 3, 3, 3, 3, 4, 6, 10, 14};
    return what.kind == OTHER ? others[mix(what.index) % (sizeof others / sizeof *others)] : 0;
}

page redirect_target(const wiki *w, uint64_t redirect)
{
    uint64_t bits = mix(~redirect);
    page_kind kind = bits % 1000 < PAGE_KINDS ? (page_kind)(bits % 1000) : ARTICLE;
    return (page){kind, (bits >> 16) % count_of(w, kind)};
}

void count_links_from_articles(wiki *w, page target, uint64_t links)
{
    enum { SURELY_A_LOOP = 100 };
    unsigned steps = 0;
    for (; target.kind == REDIRECT && steps < SURELY_A_LOOP; steps++)
        target = redirect_target(w, target.index);
    if (target.kind == ARTICLE) {
        w->links_to_articles += links;
        w->redirects_followed += steps > 0 ? links : 0;
    }
}

/* Eight digits, a byte each, the first in the lowest. Each step halves all parts at once. */
static uint64_t eight_digits(uint64_t value)
{
    uint64_t fours = value / 10000 | value % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    return tens | (twos - 10 * tens) << 8;
}

static char *put_digits(char *out, uint64_t digits, unsigned skipped)
{
    uint64_t text = (digits | UINT64_C(0x3030303030303030)) >> 8 * skipped;
    memcpy(out, &text, sizeof text);
    return out + sizeof text - skipped;
}

static char *put_short_decimal(char *out, uint64_t value)
{
    uint64_t digits = eight_digits(value);
    return put_digits(out, digits, (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8);
}

char *put_decimal(char *out, uint64_t value)
{
    const uint64_t power = 100000000;
    if (value < power)
        return put_short_decimal(out, value);
    return put_digits(put_short_decimal(out, value / power), eight_digits(value % power), 0);
}

/* Its digits in base 32 are its syllables, and none of those begins another. */
char *put_word(char *out, uint64_t word)
{
    static const char syllables[32][4] = {"an", "the", "in", "er", "on", "re", "at",  "en",
                                          "ti", "es",  "or", "te", "of", "ed", "is",  "it",
                                          "al", "ar",  "st", "to", "nt", "ha", "cou", "se",
                                          "ly", "ma",  "de", "ri", "po", "vi", "gu",  "lé"};
    do {
        out = stpcpy(out, syllables[word % 32]);
        word /= 32;
    } while (word > 0);
    return out;
}

static char *put_capitalised_word(char *out, uint64_t word)
{
    char *end = put_word(out, word);
    *out = (char)(*out - 'a' + 'A');
    return end;
}

/* The last two words spell a number that no other page has. */
char *put_title(char *out, const wiki *w, page what, char space, const char *apostrophe)
{
    uint64_t number =
        ((what.index * PAGE_KINDS + what.kind) * 0x2545F491 + w->salt) % (UINT64_C(1) << 28);
    uint64_t bits = mix(number);
    if (bits % 4 != 0) {
        out = put_capitalised_word(out, (bits >> 32) % (UINT64_C(32) << (bits >> 8) % 12));
        if (bits % 64 == 1)
            out = stpcpy(stpcpy(out, apostrophe), "s");
        *out++ = space;
    }
    out = put_capitalised_word(out, number % 16384);
    *out++ = space;
    return put_word(out, number / 16384 + (what.index >> 26 << 14));
}

static char output[2 * OUTPUT_STEP_BYTES];
static size_t output_bytes;

char *output_start(void)
{
    return output + output_bytes;
}

void output_advance(const char *end)
{
    output_bytes = (size_t)(end - output);
    if (output_bytes >= OUTPUT_STEP_BYTES)
        output_flush();
}

void output_flush(void)
{
    if (fwrite(output, 1, output_bytes, stdout) != output_bytes || fflush(stdout) != 0) {
        perror("mkwiki");
        exit(1);
    }
    output_bytes = 0;
}
