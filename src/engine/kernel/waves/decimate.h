/* Decimation from twice the sample rate to the output's rate, with a polyphase FIR
 * filter. Each speaker has its own decimator, so on a ring this is most of the work of
 * playing a wave. */
#ifndef SHEPARD_DECIMATE_H
#define SHEPARD_DECIMATE_H

#include "../generated/decimator_taps.h"
#include "../vector.h"

enum {
    PAST = DECIMATOR_HISTORY / 2,
    PADDED = sizeof decimator / sizeof *decimator / 2, /* taps of each parity */
    SUMS = LANES == 4 ? 8 : TILE / LANES
};

_Static_assert(DECIMATOR_TAPS == DECIMATOR_HISTORY + 1 && PADDED % LANES == 0,
               "the history holds all that the decimator reads");

/* Adds one polyphase branch to `sums`: the even taps if `parity` is 0, and the odd taps
 * if it is 1. `in` holds the samples that this branch reads. */
INLINE void add_parity(Floats *sums, const float *in, int parity)
{
#if LANES == 4
    const int last = PAST - parity;
    /* The filter is symmetric, so the two samples that share a coefficient are added
     * first, and multiplied once. */
    ROLLED
    for (int t = 0; t < PAST / 2; t++)
        EACH (v, SUMS)
            sums[v] +=
                decimator[2 * t + parity] * (load_floats(&in[t + v * LANES]) +
                                             load_floats(&in[last - t + v * LANES]));
    if (parity == 0)
        EACH (v, SUMS)
            sums[v] += decimator[PAST] * load_floats(&in[PAST / 2 + v * LANES]);
#else
    /* Loads that straddle cache lines are the main cost. So each loaded vector is used
     * for every tap that needs it. In the branch, those taps lie LANES apart. */
    ROLLED
    for (int first = 0; first < LANES; first++)
        EACH (load, SUMS + PADDED / LANES - 1) {
            const Floats x = load_floats(&in[first + load * LANES]);
            EACH (k, PADDED / LANES)
                if (load - k >= 0 && load - k < SUMS)
                    sums[load - k] += decimator[2 * (first + k * LANES) + parity] * x;
        }
#endif
}

ENTRY void play_decimated(shepard_sample *out, bool add, Decimator *state,
                          const shepard_sample *fine, int count, Series gain)
{
    /* halves[0] holds the first sample of each pair, and halves[1] the second. The
     * history ends on a vector boundary, so that the new samples are stored aligned. */
    _Alignas(Floats) float halves[2][PADDED + TILE + LANES];
    EACH (side, 2)
        memcpy(&halves[side][PADDED - PAST], state->history[side],
               sizeof *state->history);
    EACH (v, TILE / LANES + 1) {
        Floats early = {0}, late = {0};
        if (v < TILE / LANES && v * LANES < count) {
            early = load_samples(fine + (size_t)v * 2 * LANES);
            late = load_samples(fine + (size_t)v * 2 * LANES + LANES);
        }
        store_floats(&halves[0][PADDED + v * LANES], SHUFFLE(early, late, EVEN));
        store_floats(&halves[1][PADDED + v * LANES], SHUFFLE(early, late, ODD));
    }
    ROLLED
    for (int n = 0; n < count; n += SUMS * LANES) {
        Floats sums[SUMS] = {{0}};
        add_parity(sums, &halves[1][PADDED - PAST + n], 0);
        add_parity(sums, &halves[0][PADDED - PAST + n + 1], 1);
        EACH (v, SUMS) {
            const int at = n + v * LANES;
            if (at < count)
                put_samples(out + at, add,
                            sums[v] * (gain.x + gain.step * (LANE_NUMBERS + (float)at)),
                            count - at);
        }
    }
    EACH (side, 2)
        memcpy(state->history[side], &halves[side][PADDED - PAST + count],
               sizeof *state->history);
}

#endif
