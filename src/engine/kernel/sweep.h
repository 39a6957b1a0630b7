/* The sweep that all layers share: how many turns it has made at each sample. It is
 * kept in doubles, because the highest layer multiplies the sweep, and so its rounding
 * error, by about a thousand. */
#ifndef SHEPARD_SWEEP_H
#define SHEPARD_SWEEP_H

#include "vector.h"

ENTRY void sweep_steadily(Tile *tile, const double *c)
{
    const double c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3];
    const int count = tile->count;
    const double done = tile->done;
    tile->turns_before = done * (c0 + done * (c1 + done * (c2 + done * c3)));
    Doubles m = HALF_LANE_NUMBERS + (double)(tile->done + 1);
    for (int n = 0; n < count; n += LANES) {
        UNROLLED
        for (int half = 0; half < LANES; half += HALF) {
            store_doubles(tile->turns + n + half,
                          m * (c0 + m * (c1 + m * (c2 + m * c3))));
            m += (double)HALF;
        }
    }
}

/* A parallel prefix sum, in log2(HALF) steps. Each lane becomes the sum of itself and
 * all the lanes before it. */
INLINE Doubles running_sum(Doubles x)
{
    const Doubles zeros = {0};
    x += SHUFFLE_DOUBLES(zeros, x, LATER_1);
#if LANES > 4
    x += SHUFFLE_DOUBLES(zeros, x, LATER_2);
#endif
#if LANES > 8
    x += SHUFFLE_DOUBLES(zeros, x, LATER_4);
#endif
    return x;
}

INLINE Doubles running_product(Doubles x)
{
    const Doubles ones = all_doubles(1.0);
    x *= SHUFFLE_DOUBLES(ones, x, LATER_1);
#if LANES > 4
    x *= SHUFFLE_DOUBLES(ones, x, LATER_2);
#endif
#if LANES > 8
    x *= SHUFFLE_DOUBLES(ones, x, LATER_4);
#endif
    return x;
}

ENTRY SweepSummary sweep_modulated(Tile *tile, const Modulation *modulation)
{
    /* The Taylor series of bend * exp(growth * rate), to the fourth power. At 100
     * octaves a second and a sample rate of 8 kHz, the first term left out is 4e-13. */
    const double e0 = modulation->bend, e1 = e0 * modulation->growth,
                 e2 = e1 * modulation->growth / 2;
    const double e3 = e2 * modulation->growth * (1.0 / 3),
                 e4 = e3 * modulation->growth / 4;
    const int padded = (tile->count + LANES - 1) & -LANES;
    tile->turns_before = 0.0;
    Doubles scale = all_doubles(modulation->scale);
    Doubles turns = {0}, rate_sum = {0}, fastest = {0};
    for (int n = 0; n < padded; n += HALF) {
        const Doubles rate = load_doubles(modulation->rate + n);
        const Doubles grown =
            running_product(e0 + rate * (e1 + rate * (e2 + rate * (e3 + rate * e4))));
        const Doubles speed = load_doubles(modulation->base + n) * scale *
                              SHUFFLE_DOUBLES(all_doubles(1.0), grown, LATER_1);
        turns = running_sum(speed) + SHUFFLE_DOUBLES(turns, turns, LAST);
        store_doubles(tile->turns + n, turns);
        scale *= SHUFFLE_DOUBLES(grown, grown, LAST);
        rate_sum += rate;
        fastest = greater_doubles(speed, fastest);
    }
    return (SweepSummary){running_sum(rate_sum)[HALF - 1], greatest_lane(fastest)};
}

#endif
