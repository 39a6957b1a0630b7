/* One layer as three signals: its frequency, its gain and its phase. */
#ifndef SHEPARD_WRITE_LAYER_H
#define SHEPARD_WRITE_LAYER_H

#include "phases.h"

/* This is added to every frequency, so that no float is denormal. */
#define LOWEST_HZ 1e-12

/* This is inlined twice, so that `count` is a compile-time constant in the usual case
 * of a whole tile. */
INLINE void write_each_signal(shepard_sample *const *out, size_t offset,
                              const SingleLayer *layer, const Tile *tile, int count)
{
    shepard_sample *const frequency = out[0] + offset, *const gain = out[1] + offset;
    shepard_sample *const phase = out[2] + offset;
    const SingleLayer at = *layer;
    const double most_hz = at.sample_rate / 2;
    /* The speed is capped to keep the results finite. A layer that fast is far above
     * the band, so its gain is 0 and its phase does not matter. */
    const double speed = at.speed < 0x1p40 ? at.speed : 0x1p40;
    const double hz_per_turn = speed * at.sample_rate;
    const Floats to_end = LANE_NUMBERS + (float)(tile->done + 1 - at.frames);
    const Floats since_leap = LANE_NUMBERS + (float)(tile->done + at.since_leap);
    const bool fades_in = tile->done + at.since_leap < LEAP_FADE;
    Doubles last = all_doubles(tile->turns_before);
    for (int n = 0; n < count; n += LANES) {
        HalfFloats hz[2];
        EACH (half, 2) {
            const Doubles turns = load_doubles(&tile->turns[n + half * HALF]);
            const Doubles step = turns - SHUFFLE_DOUBLES(last, turns, LATER_1);
            hz[half] =
                __builtin_convertvector(step * hz_per_turn + LOWEST_HZ, HalfFloats);
            last = turns;
        }
#define EARLY(lane) hz[0][lane]
#define LATE(lane) hz[1][lane]
        put_samples(frequency + n, false,
                    at_most((Floats){EACH_HALF_LANE(EARLY), EACH_HALF_LANE(LATE)},
                            (float)most_hz),
                    count - n);
        /* The ramp is measured back from the span's end, so that a fade-out ends on
         * exactly 0. */
        Floats gains = at.end_gain + at.slope * (to_end + (float)n);
        if (fades_in)
            gains *= at_most((since_leap + (float)n) * (1.0f / LEAP_FADE), 1.0f);
        put_samples(gain + n, false, gains, count - n);
        const Bits bits = phases_at(tile->turns + n, at.phase_turns, speed);
        put_samples(phase + n, false,
                    __builtin_convertvector((Ints)(bits >> 8), Floats) * 0x1p-24f,
                    count - n);
    }
}

ENTRY void write_signals(shepard_sample *const *out, size_t offset,
                         const SingleLayer *layer, const Tile *tile)
{
    if (tile->count == TILE)
        write_each_signal(out, offset, layer, tile, TILE);
    else
        write_each_signal(out, offset, layer, tile, tile->count);
}

#endif
