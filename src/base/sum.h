/* sum.h: a sum of doubles that keeps what each addition rounds off (Knuth's TwoSum).
 * The total is as good as one summed in twice the precision and rounded once. */
#ifndef PRG_BASE_SUM_H
#define PRG_BASE_SUM_H

typedef struct {
    double high;
    double low;
} prg_sum;

static inline void prg_sum_add(prg_sum *sum, double term)
{
    double high = sum->high + term;
    double term_kept = high - sum->high;
    sum->low += (sum->high - (high - term_kept)) + (term - term_kept);
    sum->high = high;
}

static inline void prg_sum_merge(prg_sum *sum, prg_sum other)
{
    prg_sum_add(sum, other.high);
    sum->low += other.low;
}

static inline double prg_sum_total(prg_sum sum)
{
    return sum.high + sum.low;
}

#endif
