/* Playing layers that read a loop. This runs at twice the sample rate. Each layer reads
 * the finest table of the mipmap that it passes through at under two points a sample,
 * and the decimator then removes what lies above half the output's rate. */
#ifndef SHEPARD_WAVETABLE_H
#define SHEPARD_WAVETABLE_H

#include "pan.h"
#include "phases.h"
#include "table.h"

enum { FINE_VECTORS = 2 * TILE / LANES };

/* Between these speeds, in points a sample, a layer crossfades to the next table. The
 * two differ only above the band that is kept, but a sudden change there would still
 * click. */
#define BLEND_FROM 1.5
#define BLEND_TO 1.8

/* A tile's sweep at twice the rate. A vector's turns are a double and floats to add. */
typedef struct {
    int vectors;
    int count;
    double fastest; /* turns for each of these samples */
    double first;   /* the same, at the tile's two ends */
    double last;
    Floats sample; /* of the span, for the first vector */
    double start[FINE_VECTORS];
    Floats offset[FINE_VECTORS];
} FineSweep;

/* The new samples lie on straight lines between the old. The error of that alternates
 * from sample to sample, so it falls where the decimator removes it. */
INLINE void refine(FineSweep *fine, const Tile *tile)
{
    Doubles last = all_doubles(tile->turns_before), fastest = {0};
    fine->count = 2 * tile->count;
    fine->vectors = (fine->count + LANES - 1) / LANES;
    fine->sample = (LANE_NUMBERS + 1.0f) * 0.5f + (float)tile->done;
    for (int v = 0; v < fine->vectors; v++) {
        const Doubles turns = load_doubles(tile->turns + (size_t)v * HALF);
        const Doubles half_step = 0.5 * (turns - SHUFFLE_DOUBLES(last, turns, LATER_1));
        const Doubles between = turns - half_step;
        fine->start[v] = between[0];
        const HalfFloats early =
            __builtin_convertvector(between - between[0], HalfFloats);
        const HalfFloats late = __builtin_convertvector(turns - between[0], HalfFloats);
#define INTERLEAVED(lane) early[lane], late[lane]
        fine->offset[v] = (Floats){EACH_HALF_LANE(INTERLEAVED)};
        fastest = greater_doubles(half_step, fastest);
        last = turns;
    }
    fine->fastest = greatest_lane(fastest);
    const double *const end = tile->turns + tile->count - 1;
    fine->first = (tile->turns[0] - tile->turns_before) / 2;
    fine->last = tile->count > 1 ? (end[0] - end[-1]) / 2 : fine->first;
}

/* Reads `table` from the place `start`, at `scale` points for each turn of the sweep.
 * If `slopes` is given, the points grow by those with each sample of the span. */
INLINE void read_table(Floats *sound, const float *table, const float *slopes, int mask,
                       double start, double scale, const FineSweep *fine, bool wide)
{
    ROLLED
    for (int v = 0; v < fine->vectors; v++) {
        const double place = start + scale * fine->start[v];
        const int whole = (int)place;
        const Taps taps =
            taps_at((float)(place - whole) + (float)scale * fine->offset[v]);
        sound[v] = interpolate(table + (whole & mask), &taps, wide);
        if (slopes)
            sound[v] += interpolate(slopes + (whole & mask), &taps, wide) *
                        (fine->sample + (float)(v * HALF));
    }
}

/* The table to read, given the points of the first that a sample would pass. */
INLINE int level_for(double step)
{
    uint64_t bits = 0;
    memcpy(&bits, &step, sizeof step);
    return greater_int((int)(bits >> 52) - 1023, 0);
}

INLINE void read_layer(Floats *sound, const Oscillators *layers, int layer,
                       double phase, double speed, const Mipmap *mipmap, int level,
                       const FineSweep *fine)
{
    const int length = mipmap->length >> level;
    const double start = phase * length, scale = speed * length;
    if (scale * fine->fastest < 0.999)
        read_table(sound, mipmap->table[level], NULL, length - 1, start, scale, fine,
                   false);
    else
        read_table(sound, mipmap->table[level], NULL, length - 1, start, scale, fine,
                   true);
    for (int v = 0; v < fine->vectors; v++)
        sound[v] *=
            mipmap->gain * gain_at(layers, layer, fine->sample + (float)(v * HALF));
}

/* Plays the layers from `first` up, which are locked an octave apart. Each is twice as
 * fast as the one below, in a table half as long, so all read at the same index. Their
 * tables can therefore be mixed first, and the mix interpolated once. */
INLINE void read_octaves(Floats *sound, const Oscillators *layers, int first,
                         double phase, double speed, const Mipmap *mipmap, int level,
                         const FineSweep *fine)
{
    enum { ROOM = 4 * TILE + 4 * MOST_LANES };
    float points[ROOM], slopes[ROOM];
    const int count = lesser_int(layers->count - first, mipmap->levels - level);
    const int length = mipmap->length >> level;
    const double start = phase * length, scale = speed * length;
    const int from = (int)(start + scale * fine->start[0]);
    const int to = (int)(start + scale * fine->start[fine->vectors - 1]);
    ROLLED
    for (int n = 0; n < lesser_int(to - from + 2 * LANES + TAPS + 1, ROOM);
         n += 2 * LANES) {
        Floats point[2] = {{0}}, slope[2] = {{0}};
        ROLLED
        for (int i = 0; i < count; i++) {
            const float *const window =
                mipmap->table[level + i] + ((from + n) & ((length >> i) - 1));
            EACH (v, 2) {
                const Floats x = load_floats(window + (size_t)v * LANES);
                point[v] += x * layers->gain[first + i];
                slope[v] += x * layers->slope[first + i];
            }
        }
        EACH (v, 2) {
            store_floats(&points[n + v * LANES], point[v] * mipmap->gain);
            store_floats(&slopes[n + v * LANES], slope[v] * mipmap->gain);
        }
    }
    read_table(sound, points, slopes, -1, start - from, scale, fine, true);
}

/* One layer, or with `and_octaves` all from it up. Past the last table is silence. */
static KERNEL_TARGET void read_level(Floats *sound, const Oscillators *layers,
                                     int layer, double phase, double speed,
                                     const Mipmap *mipmap, int level,
                                     const FineSweep *fine, bool and_octaves)
{
    if (level >= mipmap->levels)
        memset(sound, 0, (size_t)fine->vectors * sizeof *sound);
    else if (and_octaves)
        read_octaves(sound, layers, layer, phase, speed, mipmap, level, fine);
    else
        read_layer(sound, layers, layer, phase, speed, mipmap, level, fine);
}

/* The same, from whichever two tables suit the speed. */
INLINE void read_blended(Floats *sound, const Oscillators *layers, int layer,
                         double phase, double speed, const Mipmap *mipmap, int level,
                         const FineSweep *fine, bool and_octaves)
{
    const double scale = speed * (mipmap->length >> level);
    const double per_step = 1 / (BLEND_TO - BLEND_FROM);
    const double from = fade_in((scale * fine->first - BLEND_FROM) * per_step);
    const double to = fade_in((scale * fine->last - BLEND_FROM) * per_step);
    const bool is_over = from == 1.0 && to == 1.0;
    read_level(sound, layers, layer, phase, speed, mipmap, level + is_over, fine,
               and_octaves);
    if (is_over || from + to < 1e-6)
        return;
    Floats coarser[FINE_VECTORS];
    read_level(coarser, layers, layer, phase, speed, mipmap, level + 1, fine,
               and_octaves);
    const float slope = (float)((to - from) / fine->count);
    for (int v = 0; v < fine->vectors; v++)
        sound[v] += (coarser[v] - sound[v]) *
                    ((float)from + slope * (LANE_NUMBERS + (float)(v * LANES)));
}

ENTRY void play_wavetables(shepard_sample *const *out, const Oscillators *layers,
                           const Ring *ring, bool mono_octaves, const Mipmap *mipmap,
                           const Tile *tile)
{
    FineSweep fine;
    refine(&fine, tile);
    Places places;
    Ring fine_ring = *ring;
    fine_ring.speed /= 2;
    fine_ring.gap_speed /= 2;
    if (ring->speakers > 1)
        find_places(&places, &fine_ring, layers->count, 2 * tile->done, fine.count);
    double speed = layers->lowest, phase = layers->phase_turns[0];
    for (int layer = 0; layer < layers->count; layer++, speed *= layers->ratio) {
        const double step = speed * mipmap->length * fine.fastest;
        const int level = level_for(step);
        if (level >= mipmap->levels)
            return; /* even the loop's lowest harmonic is too high from here on */
        if (layer > 0)
            phase =
                mono_octaves ? 2 * phase - (phase >= 0.5) : layers->phase_turns[layer];
        Floats sound[FINE_VECTORS];
        const bool with_the_rest = mono_octaves && step >= 1.0;
        read_blended(sound, layers, layer, phase, speed, mipmap, level, &fine,
                     with_the_rest);
        if (ring->speakers > 1)
            pan(out, 0, sound, &fine_ring, &places, layer, fine.count);
        else
            for (int n = 0; n < fine.count; n += LANES)
                put_samples(out[0] + n, true, sound[n / LANES], fine.count - n);
        if (with_the_rest)
            return;
    }
}

#endif
