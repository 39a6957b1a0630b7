/* The FIR filtering that prepare/ uses to build a wave's tables. */
#ifndef SHEPARD_FILTER_H
#define SHEPARD_FILTER_H

#include "../../number.h"
#include "../vector.h"

/* This many vectors of output are summed side by side, so that no addition has to wait
 * for the one before. */
enum { FILTER_VECTORS = 4 };

/* Adds every `gap`-th tap from `first` on. The inputs of these taps lie one vector
 * apart, so each tap needs only one new load. That matters because loads that straddle
 * cache lines limit the speed. */
INLINE void add_taps(Floats *sums, const float *in, Filter filter, int first, int gap)
{
    Floats x[FILTER_VECTORS];
    EACH (v, FILTER_VECTORS - 1)
        x[v + 1] = load_floats(in + (size_t)v * LANES);
    ROLLED
    for (int t = first; t < filter.length; t += gap, in += LANES) {
        EACH (v, FILTER_VECTORS - 1)
            x[v] = x[v + 1];
        x[FILTER_VECTORS - 1] = load_floats(in + (size_t)(FILTER_VECTORS - 1) * LANES);
        EACH (v, FILTER_VECTORS)
            sums[v] += filter.taps[t] * x[v];
    }
}

/* The even taps read from `even`, and the odd taps from `odd`. After each pair of taps,
 * both inputs advance by `stride` samples. */
INLINE void filter_pairs(float *out, const float *even, const float *odd, int stride,
                         Filter filter)
{
    /* Only the widest vectors reuse loads. Narrower ones seldom straddle a cache line,
     * and their CPUs have too few registers to keep the loaded vectors. */
    const bool reuse_loads = LANES == MOST_LANES;
    const int gap = reuse_loads ? 2 * LANES / stride : filter.length;
    const int end = lesser_int(gap, filter.length);
    ROLLED
    for (int n = 0; n < TILE; n += FILTER_VECTORS * LANES) {
        Floats sums[2][FILTER_VECTORS] = {{{0}}};
        ROLLED
        for (int t = 0, at = n; t < end; t += 2, at += stride) {
            EACH (side, 2) {
                const float *const in = (side ? odd : even) + at;
                if (reuse_loads)
                    add_taps(sums[side], in, filter, t + side, gap);
                else
                    EACH (v, FILTER_VECTORS)
                        sums[side][v] +=
                            filter.taps[t + side] * load_floats(in + (size_t)v * LANES);
            }
        }
        EACH (v, FILTER_VECTORS)
            store_floats(&out[n + v * LANES], sums[0][v] + sums[1][v]);
    }
}

ENTRY void convolve(float *out, const float *in, Filter filter)
{
    filter_pairs(out, in, in + 1, 2, filter);
}

ENTRY void halve(float *out, const float *in, Filter filter)
{
    float even[TILE + LONGEST_HALVER / 2], odd[TILE + LONGEST_HALVER / 2];
    for (int n = 0; n < TILE + filter.length / 2; n += LANES) {
        const Floats early = load_floats(in + n + n);
        const Floats late = load_floats(in + n + n + LANES);
        store_floats(even + n, SHUFFLE(early, late, EVEN));
        store_floats(odd + n, SHUFFLE(early, late, ODD));
    }
    filter_pairs(out, even, odd, 1, filter);
}

#endif
