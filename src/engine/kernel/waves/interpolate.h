/* Six-point polynomial interpolation of a table. */
#ifndef SHEPARD_INTERPOLATE_H
#define SHEPARD_INTERPOLATE_H

#include "../generated/interpolator_weights.h"
#include "../vector.h"

enum { TAPS = 6 };

/* Where the lanes of one vector read, and how much each tap counts. */
typedef struct {
    Floats weight[TAPS];
    Ints index; /* of each lane's first point, counted from `first` */
    int first;
} Taps;

/* Works out the indices and weights for reading each lane at start + offset. */
INLINE void find_taps(Taps *taps, double start, Floats offset)
{
    taps->first = (int)start;
    const Floats place = (float)(start - taps->first) + offset;
    taps->index = __builtin_convertvector(place, Ints);
    const Floats z = place - 0.5f - __builtin_convertvector(taps->index, Floats);
    const Floats z2 = z * z;
    EACH (j, TAPS / 2) {
        const float *const c = interpolator[j];
        const Floats even = c[0] + z2 * (c[2] + z2 * c[4]);
        const Floats odd = c[1] + z2 * (c[3] + z2 * c[5]);
        taps->weight[TAPS / 2 + j] = even + z * odd;
        taps->weight[TAPS / 2 - 1 - j] = even - z * odd;
    }
}

/* How many of the table's points are needed, up to the last lane's. */
INLINE int points_read(const Taps *taps)
{
    return taps->first + taps->index[LANES - 1] + TAPS;
}

/* In both versions of interpolate(), `window` is the table's address plus
 * taps->first. */
#if LANES == 4

/* Not every CPU with four lanes has a shuffle that takes its pattern from a vector. So
 * each lane's points are loaded as a row, and the rows are transposed to give one
 * vector for each tap. */
INLINE Floats interpolate(const float *window, const Taps *taps, bool wide)
{
    (void)wide;
    Floats early[LANES], late[LANES];
    EACH (lane, LANES) {
        const float *const row = window + taps->index[lane];
        early[lane] = load_floats(row);
        late[lane] = load_floats(row + TAPS - LANES);
    }
    const Floats pairs[TAPS] = {
        SHUFFLE(early[0], early[1], ZIP_LOW),  SHUFFLE(early[2], early[3], ZIP_LOW),
        SHUFFLE(early[0], early[1], ZIP_HIGH), SHUFFLE(early[2], early[3], ZIP_HIGH),
        SHUFFLE(late[0], late[1], ZIP_HIGH),   SHUFFLE(late[2], late[3], ZIP_HIGH)};
    Floats sums[TAPS / 2];
    EACH (j, TAPS / 2) {
        const Floats a = pairs[j + j], b = pairs[j + j + 1];
        sums[j] = taps->weight[j + j] * SHUFFLE(a, b, LOW_HALVES) +
                  taps->weight[j + j + 1] * SHUFFLE(a, b, HIGH_HALVES);
    }
    return sums[0] + sums[1] + sums[2];
}

#else

/* Returns window[index] for each lane. The indices are under LANES, or under 2 * LANES
 * if `wide` is set, so one shuffle does the work of a slow gather. */
INLINE Floats pick(const float *window, Ints index, bool wide)
{
#ifdef __clang__
    const Floats early = load_floats(window), late = load_floats(window + LANES);
    const Ints lane = index & (LANES - 1), is_late = wide ? index >= LANES : (Ints){0};
#define FROM_EARLY(i) early[lane[i]]
#define FROM_LATE(i) late[lane[i]]
    return (Floats)((~is_late & (Ints)(Floats){EACH_LANE(FROM_EARLY)}) |
                    (is_late & (Ints)(Floats){EACH_LANE(FROM_LATE)}));
#else
    return wide ? __builtin_shuffle(load_floats(window), load_floats(window + LANES),
                                    index)
                : __builtin_shuffle(load_floats(window), index);
#endif
}

INLINE Floats interpolate(const float *window, const Taps *taps, bool wide)
{
#if LANES == 16
    /* With AVX-512, a shuffle of two vectors costs no more than a shuffle of one. So
     * all six taps can pick from the same two loaded vectors. */
    if (!wide) {
        Floats sum = taps->weight[0] * pick(window, taps->index, true);
        EACH (t, TAPS - 1)
            sum += taps->weight[t + 1] * pick(window, taps->index + (t + 1), true);
        return sum;
    }
#endif
    Floats sum = taps->weight[0] * pick(window, taps->index, wide);
    EACH (t, TAPS - 1)
        sum += taps->weight[t + 1] * pick(window + t + 1, taps->index, wide);
    return sum;
}

#endif

ENTRY void resample(float *out, const float *table, double start, double step)
{
    for (int n = 0; n < TILE; n += LANES) {
        Taps taps;
        find_taps(&taps, start + n * step, LANE_NUMBERS * (float)step);
        store_floats(out + n, interpolate(table + taps.first, &taps, true));
    }
}

#endif
