/* Measuring the peak and power of a wave's finished tables, and how strongly its layers
 * are correlated. */
#include "wave.h"

#include "kernel/generated/decimator_taps.h"
#include "kernel/generated/interpolator_weights.h"
#include "number.h"

#include <math.h>

enum {
    PLACES = 4, /* the oversampling factor of the search for the peak */
    PAIRS = sizeof interpolator / sizeof *interpolator,
    /* To save time, compare_octaves() starts from the first table that has at most this
     * many points. */
    LONGEST_COMPARED = 1 << 17
};

/* The true peak may lie between two of the oversampled points. A table holds nothing
 * above 0.31 cycles per point, so that peak is at most 1 / cos(0.31 pi / 4) times
 * higher. The rest of the margin covers rounding. */
#define PEAK_MARGIN 1.035

typedef struct {
    double peak;
    double power;
} Size;

static void interpolator_at(float *taps, float z)
{
    for (int j = 0; j < PAIRS; j++) {
        float after = 0.0f, before = 0.0f;
        for (int power = sizeof *interpolator / sizeof(float); power-- > 0;) {
            after = after * z + interpolator[j][power];
            before = before * -z + interpolator[j][power];
        }
        taps[PAIRS + j] = after;
        taps[PAIRS - 1 - j] = before;
    }
}

/* The peak and the mean square of a table as the interpolator reads it. The peak
 * includes values between the points. Reads may run into the padding after the table's
 * end. A table that is shorter than a tile is repeated to fill one. */
static Size size_of(const Kernel *kernel, const float *table, int length)
{
    float taps[PLACES][2 * PAIRS], repeated[TILE + TABLE_PADDING];
    for (int place = 0; place < PLACES; place++)
        interpolator_at(taps[place], (float)place / PLACES - 0.5f);
    for (int n = 0; length < TILE && n < TILE + TABLE_PADDING; n++)
        repeated[n] = table[n % length];
    float tiles[PLACES][TILE], peaks[TILE] = {0}, squares[TILE] = {0};
    for (int at = 0; at < length; at += TILE) {
        for (int place = 0; place < PLACES; place++)
            kernel->convolve(tiles[place], length < TILE ? repeated : table + at,
                             FILTER(taps[place]));
        for (int n = 0; n < TILE; n++) {
            squares[n] += tiles[0][n] * tiles[0][n];
            for (int place = 0; place < PLACES; place++) {
                const float size = fabsf(tiles[place][n]);
                peaks[n] = size > peaks[n] ? size : peaks[n];
            }
        }
    }
    Size size = {0.0, 0.0};
    for (int n = 0; n < TILE; n++) {
        size.peak = greater(size.peak, peaks[n]);
        size.power += (double)squares[n] / greater_int(length, TILE);
    }
    return size;
}

/* The mean product of two tables, point by point. The shorter table is repeated to the
 * length of the longer one. */
static double mean_product(const float *table, int length, const float *shorter,
                           int shorter_length)
{
    const int run = lesser_int(shorter_length, TILE);
    float sums[TILE] = {0};
    for (int at = 0; at < length; at += run) {
        const float *const beside = shorter + (at & (shorter_length - 1));
        for (int n = 0; n < run; n++)
            sums[n] += table[at + n] * beside[n];
    }
    double sum = 0.0;
    for (int n = 0; n < run; n++)
        sum += sums[n];
    return sum / length;
}

/* Finds the correlation between layers that are 1, 2, ... octaves apart. Locked layers
 * read their tables at the same index, so we can correlate the tables themselves. */
static void compare_octaves(Loudness *loudness, const Mipmap *mipmap)
{
    int first = 0;
    while (mipmap->length >> first > LONGEST_COMPARED)
        first++;
    const int length = mipmap->length >> first;
    const double power =
        mean_product(mipmap->table[first], length, mipmap->table[first], length);
    for (int m = 1; m <= OCTAVE_LAGS && first + m < mipmap->table_count; m++) {
        const float *const higher = mipmap->table[first + m];
        const double product =
            mean_product(mipmap->table[first], length, higher, length >> m);
        loudness->overlap[m - 1] = product / greater(power, 1e-9);
    }
}

void shep_measure_wave(shepard_wave *wave)
{
    Mipmap *const mipmap = &wave->mipmap;
    Loudness *const loudness = &wave->loudness;
    *loudness = (Loudness){.peak = 1.0 / DECIMATOR_PEAK};
    /* Starting from 0.5 limits the gain. A sound that the filters have nearly removed
     * must not be turned up again. */
    double peak = 0.5;
    for (int i = 0; i < mipmap->table_count; i++) {
        const Size size =
            size_of(shep_kernel_at(0), mipmap->table[i], mipmap->length >> i);
        peak = greater(peak, size.peak);
        loudness->power[i] = size.power;
    }
    const double gain = 1.0 / (peak * PEAK_MARGIN * DECIMATOR_PEAK);
    mipmap->gain = (float)gain;
    for (int i = 0; i < mipmap->table_count; i++)
        loudness->power[i] *= gain * gain;
    compare_octaves(loudness, mipmap);
}
