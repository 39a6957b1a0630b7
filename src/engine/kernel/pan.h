/* Panning layers round a ring of speakers. */
#ifndef SHEPARD_PAN_H
#define SHEPARD_PAN_H

#include "../number.h"
#include "maths.h"

#include <math.h>

/* If a layer moves less than this in a tile, in speaker spacings, a linear ramp follows
 * the pan law to within 1.3e-6. */
#define SLOW_PAN 2e-3

/* The constant-power pan law. A speaker's gain is cos(pi/2 distance) for a layer within
 * one speaker spacing of it, and 0 for a layer further away. */
INLINE Floats pan_law(Floats distance)
{
    const Floats nearness = 1.0f - magnitude(distance);
    return quarter_sine(only_where(nearness > 0.0f, nearness));
}

/* Where the layers stand on the ring in one tile. A layer is slow if it moves little
 * and stays between the same two speakers. Its two pan gains are then linear ramps,
 * which are worked out for many layers at once, one in each lane. */
typedef struct {
    double from[LAYER_ROOM]; /* at the tile's first sample */
    double speed[LAYER_ROOM];
    int slow_speaker[LAYER_ROOM]; /* the one on the left; -1 if not slow */
    float gain[2][LAYER_ROOM];    /* left and right */
    float slope[2][LAYER_ROOM];
} Places;

INLINE int speaker_at(const Ring *ring, int place)
{
    const int speaker = place % ring->speakers;
    return speaker < 0 ? speaker + ring->speakers : speaker;
}

INLINE void find_places(Places *places, const Ring *ring, const Oscillators *layers,
                        int done, int count, double slow_move)
{
    const int layer_count = layers->count;
    const float per_frame = 1.0f / (float)greater_int(count - 1, 1);
    for (int first = 0; first < layer_count; first += LANES) {
        float begin[LANES] = {0}, end[LANES] = {0};
        ROLLED
        for (int i = first; i < lesser_int(first + LANES, layer_count); i++) {
            const double speed = places->speed[i] =
                ring->is_line ? ring->speed * layers->place_slope[i]
                              : ring->speed + i * ring->gap_speed;
            const double from = places->from[i] =
                (ring->is_line ? layers->place[i] : ring->place + i * ring->gap) +
                speed * (done + 1);
            const int left = floor_int(from);
            const double move = speed * (count - 1), along = from - left;
            const bool slow =
                fabs(move) < slow_move && along + move >= 0 && along + move <= 1;
            places->slow_speaker[i] = slow ? speaker_at(ring, left) : -1;
            begin[i - first] = (float)along;
            end[i - first] = (float)(along + move);
        }
        EACH (side, 2) {
            const Floats gain = pan_law(load_floats(begin) - (float)side);
            store_floats(places->gain[side] + first, gain);
            store_floats(places->slope[side] + first,
                         (pan_law(load_floats(end) - (float)side) - gain) * per_frame);
        }
    }
}

ENTRY void clear_channels(shepard_sample *const *out, int channels, size_t offset,
                          int count)
{
    for (int i = 0; i < channels; i++) {
        shepard_sample *const to = out[i] + offset;
        if (count == TILE)
            EACH (v, TILE / LANES)
                put_samples(to + (size_t)v * LANES, false, (Floats){0}, LANES);
        else
            for (int n = 0; n < count; n += LANES)
                put_samples(to + n, false, (Floats){0}, count - n);
    }
}

/* Adds a layer's sound to each speaker that it comes near during the tile. */
INLINE void pan(shepard_sample *const *out, size_t offset, const Floats *sound,
                const Ring *ring, const Places *places, int layer, int count)
{
    const int left = places->slow_speaker[layer];
    if (left >= 0) {
        EACH (side, 2) {
            shepard_sample *const to =
                out[left + side < ring->speakers ? left + side : 0] + offset;
            const float gain = places->gain[side][layer],
                        slope = places->slope[side][layer];
            for (int n = 0; n < count; n += LANES)
                put_samples(to + n, true,
                            sound[n / LANES] *
                                (gain + slope * (LANE_NUMBERS + (float)n)),
                            count - n);
        }
        return;
    }
    const double from = places->from[layer], speed = places->speed[layer];
    const double to = from + speed * (count - 1);
    for (int j = floor_int(lesser(from, to)); j <= floor_int(greater(from, to)) + 1;
         j++) {
        shepard_sample *const to_speaker = out[speaker_at(ring, j)] + offset;
        for (int n = 0; n < count; n += LANES) {
            const Floats distance =
                (float)(from - j) + (LANE_NUMBERS + (float)n) * (float)speed;
            put_samples(to_speaker + n, true, sound[n / LANES] * pan_law(distance),
                        count - n);
        }
    }
}

#endif
