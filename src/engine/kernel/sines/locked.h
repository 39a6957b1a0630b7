/* Playing layers that are locked an octave apart, in one channel. */
#ifndef SHEPARD_LOCKED_H
#define SHEPARD_LOCKED_H

#include "../phases.h"

enum {
    /* This many layers are derived from one sine and cosine. Each doubling of the angle
     * about trebles the rounding error. With four layers, the error of the highest is
     * near -125 dB. */
    GROUP = 4,
    /* Vectors worked on side by side, so that no step waits for the one before. */
    ABREAST = 4
};

/* Adds `size` layers from `first` up. With c[k] = 2 cos(2^k a), the double-angle
 * identities give c[k+1] = c[k]^2 - 2 and
 *
 *     sum of g[k] sin(2^k a) = sin(a) (g[0] + c[0] (g[1] + c[1] (g[2] + ...)))
 *
 * so a further layer costs three multiply-adds, its gain ramp included. */
INLINE void add_group(Floats *sum, const Bits *phase, const Floats *sample, int vectors,
                      const Oscillators *layers, int first, int size)
{
    Floats c[GROUP][ABREAST], sine[ABREAST], nested[ABREAST];
    EACH (v, vectors) {
        const Floats x = quarter_turns(phase[v]);
        c[0][v] = flipped_by(phase[v], twice_quarter_cosine(x));
        sine[v] = flipped_by(phase[v], quarter_sine(x));
    }
    EACH (k, size - 2)
        EACH (v, vectors)
            c[k + 1][v] = c[k][v] * c[k][v] - 2.0f;
    EACH (v, vectors)
        nested[v] = gain_at(layers, first + size - 1, sample[v]);
    EACH (i, size - 1) {
        const int k = size - 2 - i;
        EACH (v, vectors)
            nested[v] = nested[v] * c[k][v] + gain_at(layers, first + k, sample[v]);
    }
    EACH (v, vectors)
        sum[v] += sine[v] * nested[v];
}

/* Plays `vectors` vectors of samples, starting `done` samples into the span. `phase`
 * holds the lowest layer's phases. `vectors` and the size of each group are
 * compile-time constants, so that the loops unroll and their arrays stay in
 * registers. */
INLINE void play_vectors(shepard_sample *out, bool add, const Oscillators *layers,
                         Bits *phase, int done, int vectors, int count)
{
    Floats sum[ABREAST], sample[ABREAST];
    const Floats first_sample = LANE_NUMBERS + (float)(done + 1);
    EACH (v, vectors) {
        sum[v] = (Floats){0};
        sample[v] = first_sample + (float)(v * LANES);
    }
    int first = 0;
    ROLLED
    for (; first + GROUP <= layers->count; first += GROUP) {
        add_group(sum, phase, sample, vectors, layers, first, GROUP);
        EACH (v, vectors)
            phase[v] <<= GROUP;
    }
    if (layers->count - first == 3)
        add_group(sum, phase, sample, vectors, layers, first, 3);
    else if (layers->count - first == 2)
        add_group(sum, phase, sample, vectors, layers, first, 2);
    else if (layers->count - first == 1)
        add_group(sum, phase, sample, vectors, layers, first, 1);
    EACH (v, vectors)
        put_samples(out + (size_t)v * LANES, add, sum[v], count);
}

ENTRY void play_locked(shepard_sample *out, bool add, const Oscillators *layers,
                       const Tile *tile)
{
    Bits phase[ABREAST];
    int n = 0;
    for (; n + ABREAST * LANES <= tile->count; n += ABREAST * LANES) {
        EACH (v, ABREAST)
            phase[v] = phases_at(&tile->turns[n + v * LANES], layers->phase_turns[0],
                                 layers->lowest);
        play_vectors(out + n, add, layers, phase, tile->done + n, ABREAST, LANES);
    }
    for (; n < tile->count; n += LANES) {
        phase[0] = phases_at(&tile->turns[n], layers->phase_turns[0], layers->lowest);
        play_vectors(out + n, add, layers, phase, tile->done + n, 1, tile->count - n);
    }
}

ENTRY void play_steady_tile(shepard_sample *out, const Oscillators *layers,
                            const double *sweep, int done)
{
    if (layers->count == 0) {
        EACH (v, TILE / LANES)
            put_samples(out + (size_t)v * LANES, false, (Floats){0}, LANES);
        return;
    }
    const double start = layers->phase_turns[0] + PHASE_BIAS;
    const double c0 = sweep[0] * layers->lowest, c1 = sweep[1] * layers->lowest;
    const double c2 = sweep[2] * layers->lowest, c3 = sweep[3] * layers->lowest;
    ROLLED
    for (int n = 0; n < TILE; n += ABREAST * LANES) {
        const Doubles first_sample = HALF_LANE_NUMBERS + (double)(done + n + 1);
        Bits phase[ABREAST];
        EACH (v, ABREAST) {
            Doubles turns[2];
            EACH (half, 2) {
                const Doubles m = first_sample + (double)(v * LANES + half * HALF);
                turns[half] = start + m * (c0 + m * (c1 + m * (c2 + m * c3)));
            }
            phase[v] = SHUFFLE((Bits)turns[0], (Bits)turns[1], LOW_WORD);
        }
        play_vectors(out + n, false, layers, phase, done + n, ABREAST, LANES);
    }
}

#endif
