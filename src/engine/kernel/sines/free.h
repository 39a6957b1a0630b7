/* Playing sines one by one: at any interval, and round a ring of speakers. */
#ifndef SHEPARD_FREE_H
#define SHEPARD_FREE_H

#include "../pan.h"
#include "../phases.h"

/* This is inlined twice, so that `count` is a compile-time constant in the usual case
 * of a whole tile. */
INLINE void play_each_layer(shepard_sample *const *out, size_t offset, bool add,
                            const Oscillators *layers, const Ring *ring,
                            const Tile *tile, int count)
{
    Places places;
    const int speakers = ring->speakers;
    if (speakers > 1)
        find_places(&places, ring, layers, tile->done, count, SLOW_PAN);
    for (int speaker = 0; !add && speaker < speakers; speaker++) {
        shepard_sample *const to = out[speaker] + offset;
        for (int n = 0; n < count; n += LANES)
            put_samples(to + n, false, (Floats){0}, count - n);
    }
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
        if (speakers > 1) {
            pan(out, offset, sound, ring, &places, layer, count);
        } else {
            shepard_sample *const to = out[0] + offset;
            for (int n = 0; n < count; n += LANES)
                put_samples(to + n, true, sound[n / LANES], count - n);
        }
        frequency *= layers->ratio;
    }
}

ENTRY void play_free(shepard_sample *const *out, size_t offset, bool add,
                     const Oscillators *layers, const Ring *ring, const Tile *tile)
{
    if (tile->count == TILE)
        play_each_layer(out, offset, add, layers, ring, tile, TILE);
    else
        play_each_layer(out, offset, add, layers, ring, tile, tile->count);
}

#endif
