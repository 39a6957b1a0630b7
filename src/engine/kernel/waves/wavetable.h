/* Playing layers that read a wave. This runs at twice the sample rate. Each layer reads
 * the finest table of the mipmap that it passes through at under two points per fine
 * sample (see fine.h). The decimator then removes what lies above half the output's
 * rate.
 *
 * Locked layers form one stack (see stack.h), which is mixed once for each speaker. Any
 * other layer is read as a stack of one, and is scaled and panned afterwards. */
#ifndef SHEPARD_WAVETABLE_H
#define SHEPARD_WAVETABLE_H

#include "../pan.h"
#include "../phases.h"
#include "stack.h"

/* If a layer moves less than this in a tile, in speaker spacings, a linear ramp follows
 * the pan law to within 8e-6. */
#define SLOW_WAVE_PAN 5e-3

/* There is one mix for each speaker, and mixes are used only if there are at least as
 * many layers as speakers. The band has room for no more octave layers than this. */
enum { MOST_MIXES = 12 };

INLINE void add_sound(shepard_sample *out, const Floats *sound, int count)
{
    if (count == 2 * TILE)
        EACH (v, FINE_VECTORS)
            put_samples(out + (size_t)v * LANES, true, sound[v], LANES);
    else
        for (int n = 0; n < count; n += LANES)
            put_samples(out + n, true, sound[n / LANES], count - n);
}

/* Adds a layer to the mixes of the two speakers that it lies between. Returns false,
 * and adds nothing, if linear ramps cannot follow its panned gains. */
INLINE bool pan_into(Mix *mixes, int speakers, const Places *places, int layer,
                     const Mix *all, float gain, int count)
{
    const int left = places->slow_speaker[layer];
    const float begin = all->begin[layer], end = all->end[layer];
    const float move = fabsf(places->slope[0][layer]) + fabsf(places->slope[1][layer]);
    if (left < 0 || fabsf(end - begin) * move * (float)count > STRAIGHT_ENOUGH * gain)
        return false;
    EACH (side, 2) {
        const float pan = places->gain[side][layer], slope = places->slope[side][layer];
        add_to_mix(&mixes[left + side < speakers ? left + side : 0], layer,
                   begin * (pan - slope), end * (pan + slope * (float)(count - 1)));
    }
    return true;
}

/* Plays locked layers as one stack, and returns a bit for each layer that it has dealt
 * with. The caller must play the other layers one by one. */
INLINE uint32_t play_stacked(shepard_sample *const *out, const Oscillators *layers,
                             int speakers, const Places *places, const Mipmap *mipmap,
                             const FineSweep *fine, const Tile *tile)
{
    Mix all, panned[MOST_MIXES];
    all.members = 0;
    all.change = 0.0f;
    float gain = 0.0f;
    for (int i = 0; i < layers->count; i++) {
        const float begin = layers->gain[i] + layers->slope[i] * (float)tile->done;
        add_to_mix(&all, i, begin, begin + layers->slope[i] * (float)tile->count);
        gain += (begin + all.end[i]) / 2;
    }
    gain *= layers->ramp_leeway;
    uint32_t stacked = all.members;
    if (speakers > 1) {
        for (int speaker = 0; speaker < speakers; speaker++) {
            panned[speaker].members = 0;
            panned[speaker].change = 0.0f;
        }
        int count = 0;
        for (int i = 0; i < layers->count; i++) {
            const bool fits =
                pan_into(panned, speakers, places, i, &all, gain, fine->count);
            stacked ^= (uint32_t)!fits << i;
            count += fits;
        }
        /* With more speakers than layers, the mixes would cost more than they save. */
        if (count < speakers)
            return 0;
        gain /= 2;
    }
    Stack stack;
    if (!plan_stack(&stack, mipmap, layers->count, layers->phase_turns[0],
                    layers->lowest, fine, tile))
        return stacked;
    for (int speaker = 0; speaker < speakers; speaker++) {
        Floats sound[FINE_VECTORS];
        if (read_stack(sound, &stack, speakers > 1 ? &panned[speaker] : &all, gain))
            add_sound(out[speaker], sound, fine->count);
    }
    return stacked;
}

/* Reads one layer into `sound`, with its gain ramp. Returns false if the layer is too
 * high to sound. */
INLINE bool read_alone(Floats *sound, const Oscillators *layers, int layer,
                       double speed, const Mipmap *mipmap, const FineSweep *fine,
                       const Tile *tile)
{
    static const Mix whole = {1, 0.0f, {1.0f}, {1.0f}};
    Stack stack;
    if (!plan_stack(&stack, mipmap, 1, layers->phase_turns[layer], speed, fine, tile))
        return false;
    if (stack.blends)
        read_stack(sound, &stack, &whole, 1.0f);
    else if (LANES > 4 && !stack.wide)
        read_table(sound, &stack, false);
    else
        read_table(sound, &stack, true);
    const float gain = stack.blends ? 1.0f : mipmap->gain;
    for (int v = 0; v < fine->vectors; v++)
        sound[v] *= gain * gain_at(layers, layer, samples_in(v) + (float)tile->done);
    return true;
}

ENTRY void play_wavetables(shepard_sample *const *out, const Oscillators *layers,
                           const Ring *ring, bool locked, const Mipmap *mipmap,
                           const Tile *tile)
{
    FineSweep fine;
    refine(&fine, tile);
    Places places;
    Ring fine_ring = *ring;
    fine_ring.speed /= 2;
    fine_ring.gap_speed /= 2;
    if (ring->speakers > 1)
        find_places(&places, &fine_ring, layers, 2 * tile->done, fine.count,
                    SLOW_WAVE_PAN);
    const uint32_t stacked =
        locked && ring->speakers <= lesser_int(layers->count, MOST_MIXES)
            ? play_stacked(out, layers, ring->speakers, &places, mipmap, &fine, tile)
            : 0;
    double speed = layers->lowest;
    for (int layer = 0; layer < layers->count; layer++, speed *= layers->ratio) {
        Floats sound[FINE_VECTORS];
        if ((stacked && stacked >> layer & 1) ||
            !read_alone(sound, layers, layer, speed, mipmap, &fine, tile))
            continue;
        if (ring->speakers > 1)
            pan(out, 0, sound, &fine_ring, &places, layer, fine.count);
        else
            add_sound(out[0], sound, fine.count);
    }
}

#endif
