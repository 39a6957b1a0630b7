/* A tile's sweep, upsampled to twice the sample rate, at which waves are played. A
 * sample at that rate is called a fine sample. */
#ifndef SHEPARD_FINE_H
#define SHEPARD_FINE_H

#include "../vector.h"

enum { FINE_VECTORS = 2 * TILE / LANES };

/* The sweep's turns at the fine samples of vector v are start[v] + offset[v]. Only the
 * start is a double, since the offsets within one vector are small. */
typedef struct {
    int vectors;
    int count;
    double fastest; /* the highest speed, in turns per fine sample */
    double first;   /* the speeds at the tile's two ends, in the same unit */
    double last;
    double start[FINE_VECTORS];
    Floats offset[FINE_VECTORS];
} FineSweep;

/* Upsamples the sweep by linear interpolation. Only every other sample has an error, so
 * the distortion lies at high frequencies, where the decimator removes it. */
INLINE void refine(FineSweep *fine, const Tile *tile)
{
    Doubles last = all_doubles(tile->turns_before), fastest = {0};
    fine->count = 2 * tile->count;
    fine->vectors = (fine->count + LANES - 1) / LANES;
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

/* How far into the tile the lanes of a vector lie, in samples of the output. */
INLINE Floats samples_in(int vector)
{
    return LANE_NUMBERS * 0.5f + (float)(vector * HALF) + 0.5f;
}

#endif
