/* From phases and gains to samples. */
#ifndef SHEPARD_SINES_H
#define SHEPARD_SINES_H

#include "../number.h"
#include "maths.h"

enum {
    /* Layers that share one sine and cosine. Each doubling of the angle about trebles
     * the rounding error; with four layers the last one's is near -125 dB. */
    GROUP = 4,
    /* Vectors worked on side by side, so that no step waits for the one before. */
    ABREAST = 4
};

/* A layer's phases at LANES samples, in units of 2^-32 turn, which wrap for free.
 * Adding 2^20 leaves just those units in the low word of a double. */
INLINE Bits phases_at(const double *turns, double start_turns, double frequency)
{
    const double start = start_turns + 0x1p20;
    const Bits early = (Bits)(load_doubles(turns) * frequency + start);
    const Bits late = (Bits)(load_doubles(turns + HALF) * frequency + start);
    return SHUFFLE(early, late, LOW_WORD);
}

/* A phase is x quarter turns, |x| <= 1, plus perhaps half a turn, which only flips
 * the sign of its sine and cosine. */
INLINE Floats quarter_turns(Bits phase)
{
    return __builtin_convertvector((Ints)(phase << 1), Floats) * 0x1p-31f;
}

INLINE Floats flipped_by(Bits phase, Floats x)
{
    return (Floats)((Bits)x ^ ((phase ^ (phase << 1)) & SIGN_BIT));
}

INLINE Floats gain_at(const Layers *layers, int layer, Floats sample)
{
    return layers->gain[layer] + layers->slope[layer] * sample;
}

/* Adds `size` layers from `first` up. With c[k] = 2 cos(2^k a), the double-angle
 * identities give c[k+1] = c[k]^2 - 2 and
 *
 *     sum of g[k] sin(2^k a) = sin(a) (g[0] + c[0] (g[1] + c[1] (g[2] + ...)))
 *
 * so a further layer costs three multiply-adds, its gain ramp included. */
INLINE void add_group(Floats *sum, const Bits *lowest_phase, const Floats *sample,
                      int vectors, const Layers *layers, int first, int size)
{
    UNROLLED
    for (int v = 0; v < vectors; v++) {
        const Bits phase = lowest_phase[v] << first;
        const Floats x = quarter_turns(phase);
        Floats c[GROUP] = {twice_quarter_cosine(x)};
        UNROLLED
        for (int k = 1; k < size - 1; k++)
            c[k] = c[k - 1] * c[k - 1] - 2.0f;
        c[0] = flipped_by(phase, c[0]);
        Floats nested = gain_at(layers, first + size - 1, sample[v]);
        UNROLLED
        for (int k = size - 2; k >= 0; k--)
            nested = nested * c[k] + gain_at(layers, first + k, sample[v]);
        sum[v] += flipped_by(phase, quarter_sine(x)) * nested;
    }
}

/* `vectors` is a constant at each call, as is the size of each group, so that the
 * loops over them unroll into registers. */
INLINE void play_vectors(shepard_sample *out, bool add, const Layers *layers,
                         const Tile *tile, int n, int vectors)
{
    Floats sum[ABREAST], sample[ABREAST];
    Bits phase[ABREAST];
    const Floats first_sample = LANE_NUMBERS + (float)(tile->done + n + 1);
    UNROLLED
    for (int v = 0; v < vectors; v++) {
        sum[v] = (Floats){0};
        sample[v] = first_sample + (float)(v * LANES);
        phase[v] = phases_at(&tile->turns[n + v * LANES], layers->phase_turns[0],
                             layers->lowest);
    }
    int first = 0;
    for (; first + GROUP <= layers->count; first += GROUP)
        add_group(sum, phase, sample, vectors, layers, first, GROUP);
    if (layers->count - first == 3)
        add_group(sum, phase, sample, vectors, layers, first, 3);
    else if (layers->count - first == 2)
        add_group(sum, phase, sample, vectors, layers, first, 2);
    else if (layers->count - first == 1)
        add_group(sum, phase, sample, vectors, layers, first, 1);
    UNROLLED
    for (int v = 0; v < vectors; v++)
        put_samples(&out[n + v * LANES], add, sum[v],
                    vectors > 1 ? LANES : tile->count - n);
}

ENTRY void play_locked(shepard_sample *out, bool add, const Layers *layers,
                       const Tile *tile)
{
    int n = 0;
    for (; n + ABREAST * LANES <= tile->count; n += ABREAST * LANES)
        play_vectors(out, add, layers, tile, n, ABREAST);
    for (; n < tile->count; n += LANES)
        play_vectors(out, add, layers, tile, n, 1);
}

/* Adds a layer's sound to each speaker that it comes within one of during the tile,
 * with the gain cos(pi/2 distance): constant power between two neighbours. */
INLINE void pan(shepard_sample *const *out, size_t offset, const Floats *sound,
                const Ring *ring, int layer, int done, int count)
{
    const double speed = ring->speed + layer * ring->gap_speed;
    const double from = ring->place + layer * ring->gap + speed * (done + 1);
    const double to = from + speed * (count - 1);
    const int first = floor_int(lesser(from, to));
    const int last = floor_int(greater(from, to)) + 1;
    int speaker = first % ring->speakers;
    speaker += speaker < 0 ? ring->speakers : 0;
    for (int j = first; j <= last; j++) {
        shepard_sample *const to_speaker = out[speaker] + offset;
        Floats distance = (float)(from - j) + LANE_NUMBERS * (float)speed;
        for (int n = 0; n < count; n += LANES) {
            const Floats nearness = 1.0f - magnitude(distance);
            const Floats gain = quarter_sine(only_where(nearness > 0.0f, nearness));
            put_samples(to_speaker + n, true, sound[n / LANES] * gain, count - n);
            distance += (float)(speed * LANES);
        }
        speaker = speaker + 1 < ring->speakers ? speaker + 1 : 0;
    }
}

/* As above, `count` is a constant in the usual case of a whole tile. */
INLINE void play_each_layer(shepard_sample *const *out, size_t offset, bool add,
                            const Layers *layers, const Ring *ring, const Tile *tile,
                            int count)
{
    for (int speaker = 0; !add && speaker < ring->speakers; speaker++)
        for (int n = 0; n < count; n += LANES)
            put_samples(out[speaker] + offset + n, false, (Floats){0}, count - n);
    const Floats first_sample = LANE_NUMBERS + (float)(tile->done + 1);
    double frequency = layers->lowest;
    for (int layer = 0; layer < layers->count; layer++) {
        Floats sound[TILE / LANES];
        for (int n = 0; n < count; n += LANES) {
            const Bits phase =
                phases_at(tile->turns + n, layers->phase_turns[layer], frequency);
            sound[n / LANES] = flipped_by(phase, quarter_sine(quarter_turns(phase))) *
                               gain_at(layers, layer, first_sample + (float)n);
        }
        if (ring->speakers > 1)
            pan(out, offset, sound, ring, layer, tile->done, count);
        else
            for (int n = 0; n < count; n += LANES)
                put_samples(out[0] + offset + n, true, sound[n / LANES], count - n);
        frequency *= layers->ratio;
    }
}

ENTRY void play_free(shepard_sample *const *out, size_t offset, bool add,
                     const Layers *layers, const Ring *ring, const Tile *tile)
{
    if (tile->count == TILE)
        play_each_layer(out, offset, add, layers, ring, tile, TILE);
    else
        play_each_layer(out, offset, add, layers, ring, tile, tile->count);
}

#endif
