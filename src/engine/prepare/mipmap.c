/* Making a wave's mipmap. The loop is oversampled, stretched to a length that is a
 * power of two, and then halved again and again. Each step uses circular convolution,
 * so the loop has no seam. The steps use the two halves of the wave's own memory in
 * turn, as input and output. */
#include "wave.h"

#include "number.h"
#include "prepare/filters.h"
#include "prepare/onset.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* A loop of up to this many points is interpolated exactly, with a periodic sinc.
     * That would be too slow for a longer loop, which gets a windowed sinc and loses
     * the top 3 % of its band. */
    LONGEST_EXACT = 2048,
    SINC_LENGTH = 256,
    SHORTEST_TABLE = 4 /* which holds the first harmonic alone */
};

enum { ONSET_LEAD = 16, ONSET_GRID = 64 };

/* Points under this count as 0, so that no filter's tail becomes denormal. */
#define QUIETEST 1e-9f

typedef struct {
    float *points;
    int length;
} Loop;

/* Copies `count` points, going round the loop as often as need be. */
static void copy_round(float *to, Loop loop, int from, int count)
{
    from = (from % loop.length + loop.length) % loop.length;
    while (count > 0) {
        const int run = lesser_int(count, loop.length - from);
        memcpy(to, loop.points + from, (size_t)run * sizeof *to);
        to += run;
        count -= run;
        from = 0;
    }
}

/* Returns `count` consecutive points of the loop. They are copied to `room` only if
 * they wrap round its end. */
static const float *window_at(float *room, Loop loop, int from, int count)
{
    if (from >= 0 && from + count <= loop.length)
        return loop.points + from;
    copy_round(room, loop, from, count);
    return room;
}

/* Stores a tile at the index `at`, and drops any part that would pass the loop's
 * end. */
static void put(Loop loop, int at, const float *tile)
{
    float *const to = loop.points + at;
    const int count = lesser_int(TILE, loop.length - at);
    for (int n = 0; n < count; n++)
        to[n] = fabsf(tile[n]) > QUIETEST ? tile[n] : 0.0f;
}

static void pad(Loop loop)
{
    copy_round(loop.points + loop.length, loop, 0, TABLE_PADDING);
}

/* ---- Taking the points ---- */

/* Copies the points into the loop, removes their mean, and scales them to a peak of
 * about 1. A constant input gives silence. The `fade` points after the loop's end are
 * crossfaded into its start. */
static void take_points(Loop loop, const shepard_sample *points, int fade)
{
    const int count = loop.length + fade;
    double low = finite_or_zero(points[0]), high = low, mean = 0.0;
    for (int n = 0; n < count; n++) {
        low = lesser(low, finite_or_zero(points[n]));
        high = greater(high, finite_or_zero(points[n]));
        mean += finite_or_zero(points[n]) * (0.5 / SHEPARD_MAX_POINTS);
    }
    /* The mean and the height are computed from halved points, so that the largest
     * doubles do not overflow. */
    mean *= (double)SHEPARD_MAX_POINTS / count;
    const double height = greater(high / 2 - mean, mean - low / 2);
    const double scale = low < high && height > 1e-300 ? 1.0 / height : 0.0;
    double sum = 0.0;
    for (int n = 0; n < loop.length; n++) {
        double point = (finite_or_zero(points[n]) / 2 - mean) * scale;
        if (n < fade) {
            /* The two ends are seldom correlated, so this is an equal-power
             * crossfade. */
            const double angle = PI / 2 * fade_in((n + 0.5) / fade);
            const double late =
                (finite_or_zero(points[loop.length + n]) / 2 - mean) * scale;
            point = point * sin(angle) + late * cos(angle);
        }
        sum += point;
        loop.points[n] = (float)flush_tiny(point);
    }
    for (int n = 0; fade && n < loop.length; n++)
        loop.points[n] -= (float)flush_tiny(sum / loop.length);
}

/* Where in the first table a struck sample begins: just before its note does. A
 * multiple of ONSET_GRID lies on a point of the next six tables too. In coarser ones it
 * is rounded down by less than a point. */
static int find_onset(Loop loop, int table_length)
{
    const int first = shep_first_point_of_note(loop.points, loop.length);
    const int point =
        (int)((double)greater_int(first - ONSET_LEAD, 0) * table_length / loop.length);
    return point / ONSET_GRID * ONSET_GRID;
}

/* ---- Oversampling ---- */

/* The periodic sinc for a loop of this length. It is valid only where x is 0 or lies
 * half way between two points. */
static double exact_sinc(double x, int length)
{
    const double angle = PI * x / length;
    if (x == 0.0)
        return 1.0;
    const double crest = floor_int(x) % 2 ? -1.0 : 1.0; /* sin(pi x) */
    return crest / (length * (length % 2 ? sin(angle) : tan(angle)));
}

/* A windowed-sinc low-pass filter, which is 95 dB down at half the sample rate and
 * above. Its window, exp(beta (sqrt(1 - u^2) - 1)), is a cheap approximation to the
 * Kaiser window. */
static double windowed_sinc(double x)
{
    const double cutoff = 0.4875, u = 2 * x / SINC_LENGTH, angle = 2 * PI * cutoff * x;
    const double window = exp(9.6 * (sqrt(greater(1 - u * u, 0.0)) - 1));
    return 2 * cutoff * window * (x == 0.0 ? 1.0 : sin(angle) / angle);
}

static void oversample(const Kernel *kernel, Loop to, Loop from)
{
    float taps[LONGEST_EXACT], room[LONGEST_EXACT + TILE], tile[TILE];
    const bool exact = from.length <= LONGEST_EXACT;
    for (int half = 0; half < 2; half++) {
        /* Exact interpolation leaves the loop's own points as they are. */
        const int length = !exact ? SINC_LENGTH : half ? from.length : 1;
        const int lead = (length - 1) / 2;
        const Filter filter = {taps, length + length % 2};
        taps[filter.length - 1] = 0.0f;
        for (int t = 0; t < length; t++) {
            const double x = t - lead - half / 2.0;
            taps[t] = (float)(exact ? exact_sinc(x, length) : windowed_sinc(x));
        }
        for (int at = 0; at < from.length; at += TILE) {
            kernel->convolve(
                tile, window_at(room, from, at - lead, TILE + filter.length), filter);
            for (int n = 0; n < lesser_int(TILE, from.length - at); n++)
                to.points[2 * (at + n) + half] = (float)flush_tiny(tile[n]);
        }
    }
}

/* ---- Making tables ---- */

/* Pre-emphasis: makes up for the interpolator's droop, so that interpolating the table
 * gives back the loop. */
static void emphasise(const Kernel *kernel, Loop to, Loop from)
{
    float room[TILE + sizeof emphasis / sizeof *emphasis], tile[TILE];
    const Filter filter = FILTER(emphasis);
    const int lead = filter.length / 2 - 1 + TABLE_LEAD;
    for (int at = 0; at < to.length; at += TILE) {
        kernel->convolve(tile, window_at(room, from, at - lead, TILE + filter.length),
                         filter);
        put(to, at, tile);
    }
}

static void stretch(const Kernel *kernel, Loop to, Loop table)
{
    float room[TILE + TABLE_PADDING], tile[TILE];
    const double step = (double)table.length / to.length;
    for (int at = 0; at < to.length; at += TILE) {
        const int from = (int)(at * step);
        kernel->resample(tile, window_at(room, table, from, TILE + TABLE_PADDING),
                         at * step - from, step);
        put(to, at, tile);
    }
}

static void halve(const Kernel *kernel, Loop to, Loop table)
{
    enum { WINDOW = 2 * TILE + LONGEST_HALVER };
    float room[WINDOW], tile[TILE];
    const Filter filter = FILTER(halver);
    const int lead = filter.length / 2 - 1 + TABLE_LEAD;
    for (int at = 0; at < to.length; at += TILE) {
        kernel->halve(tile, window_at(room, table, 2 * at - lead, WINDOW), filter);
        put(to, at, tile);
    }
}

/* Returns the result of find_onset(). */
static int make_tables(shepard_wave *wave, const shepard_sample *points, int fade)
{
    const Kernel *const kernel = shep_kernel_at(0);
    Mipmap *const mipmap = &wave->mipmap;
    const int length = (int)wave->points;
    float *const first = wave->tables;
    float *const second = first + mipmap->length + TABLE_PADDING;
    Loop table = {first, mipmap->length};
    take_points((Loop){first, length}, points, fade);
    const int onset = find_onset((Loop){first, length}, table.length);
    oversample(kernel, (Loop){second, 2 * length}, (Loop){first, length});
    if (2 * length < table.length) {
        emphasise(kernel, (Loop){first, 2 * length}, (Loop){second, 2 * length});
        stretch(kernel, (Loop){second, table.length}, (Loop){first, 2 * length});
    }
    emphasise(kernel, table, (Loop){second, table.length});

    for (int i = 0; i < mipmap->table_count; i++) {
        if (i > 0) {
            const Loop half = {table.points + table.length + TABLE_PADDING,
                               table.length / 2};
            halve(kernel, half, table);
            table = half;
        }
        pad(table);
        mipmap->table[i] = table.points;
    }
    return onset;
}

shepard_status shepard_wave_new(shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade)
{
    if (!wave || !points)
        return SHEPARD_NULL_POINTER;
    if (count < 2 || count > SHEPARD_MAX_POINTS)
        return SHEPARD_OUT_OF_RANGE;
    const int kept =
        greater_int((int)(count - (fade < count / 2 ? fade : count / 2)), 2);
    Mipmap mipmap = {.length = SHORTEST_TABLE, .table_count = 1};
    for (; mipmap.length < 2 * kept; mipmap.table_count++)
        mipmap.length *= 2;
    const int floats = 2 * mipmap.length + mipmap.table_count * TABLE_PADDING;
    shepard_wave *const made = malloc(sizeof *made + (size_t)floats * sizeof(float));
    if (!made)
        return SHEPARD_OUT_OF_MEMORY;
    made->points = (size_t)kept;
    made->periods = 1;
    made->backward = NULL;
    made->moment = (shepard_moment){0, 0.0};
    made->formants = NULL;
    made->mipmap = mipmap;
    const int onset = make_tables(made, points, (int)count - kept);
    shep_measure_wave(made);
    made->from_onset = made->mipmap;
    made->from_onset.start = onset;
    *wave = made;
    return SHEPARD_OK;
}

void shepard_wave_free(shepard_wave *wave)
{
    if (wave) {
        free(wave->formants);
        free(wave->backward);
    }
    free(wave);
}
