/* Of a dozen of the louder moments, the one with the clearest pitch is taken. */
#include "listen/moment.h"

#include "band.h"
#include "listen/points.h"
#include "listen/rumble.h"
#include "listen/vibrato.h"

#include <math.h>
#include <stdlib.h>

enum {
    STRETCH = SHEPARD_STRETCH_POINTS,
    HOP = 1024,
    MOST_HOPS = SHEPARD_STRETCHES * STRETCH / HOP,
    MOST_TRIED = 12,
    SHORTEST_MOMENT = 256
};

_Static_assert((int)STRETCH <= (int)LONGEST_MOMENT, "a whole stretch can be a moment");

#define LOUD_ENOUGH 0.1  /* of the loudest moment's power */
#define WORTH_A_DB 0.015 /* the clarity that makes up for being 1 dB softer */
#define QUIET_END 1e-4   /* of a moment's energy is left off at each end */
/* With fewer periods than this, a moment's harmonics run into each other. */
#define ENOUGH_PERIODS 9.0

typedef struct {
    Fft *fft;
    const float *points;
    int count;
    double lowest; /* FLOOR_HZ, in cycles a point */
} Search;

/* Subtracts the first point, and scales to a peak of 1. The points are halved first,
 * so that no difference can overflow. */
static void scale_points(float *to, const shepard_sample *points, int count)
{
    const double first = usable(points[0]) / 2;
    double height = 1e-300;
    for (int n = 0; n < count; n++)
        height = greater(height, fabs(usable(points[n]) / 2 - first));
    const double scale = 1.0 / height;
    for (int n = 0; n < count; n++)
        to[n] = (float)flush_tiny((usable(points[n]) / 2 - first) * scale);
}

static double mean_of(const float *points, int count)
{
    double sum = 0.0;
    for (int n = 0; n < count; n++)
        sum += points[n];
    return sum / count;
}

static double energy_of(const float *points, int count, double mean)
{
    double sum = 0.0;
    for (int n = 0; n < count; n++)
        sum += (points[n] - mean) * (points[n] - mean);
    return sum;
}

/* The window would all but hide a short sound at either end of the moment. So the
 * silence round it is left off. Returns whether much of its loudness may be rumble. */
static bool examine(Moment *moment, const Search *search, int onset, int count)
{
    const float *from = search->points + onset, *to = from + count;
    const double mean = mean_of(from, count);
    const double quiet = QUIET_END * energy_of(from, count, mean);
    for (double sum = 0.0; to - from > SHORTEST_MOMENT && sum < quiet; to--)
        sum += energy_of(to - 2, 1, mean);
    for (double sum = 0.0; to - from > SHORTEST_MOMENT && sum < quiet; from++)
        sum += energy_of(from + 1, 1, mean);
    moment->onset = onset;
    shep_find_timbre(&moment->timbre, search->fft, from, (int)(to - from));
    moment->pitch = shep_find_pitch(&moment->timbre);
    const bool is_deep = shep_is_deep(&moment->timbre, search->lowest);
    if (shep_has_rumble(&moment->timbre, moment->pitch, search->lowest)) {
        shep_drop_rumble(&moment->timbre, search->lowest);
        moment->pitch = shep_find_pitch(&moment->timbre);
    }
    return is_deep;
}

/* Stretches need not have been neighbours, so no moment passes the end of one. */
static int left_in_stretch(int onset, int count)
{
    return lesser_int(STRETCH - onset % STRETCH, count - onset);
}

typedef struct {
    double
        energies[MOST_HOPS]; /* of the moment at each hop, or -1 if none fits there */
    double most;
} Hops;

static Hops measure_hops(const float *points, int count)
{
    Hops measured = {0};
    double *const energies = measured.energies;
    const int hops = (count + HOP - 1) / HOP;
    double means[MOST_HOPS] = {0}, own[MOST_HOPS] = {0};
    for (int i = 0, at = 0; i < hops; i++, at += HOP) {
        means[i] = mean_of(points + at, lesser_int(HOP, count - at));
        own[i] = energy_of(points + at, lesser_int(HOP, count - at), means[i]);
    }
    for (int i = 0; i < hops; i++) {
        const int left = left_in_stretch(i * HOP, count);
        const int end = i + (lesser_int(left, MOMENT_POINTS) + HOP - 1) / HOP;
        const bool fits = left > MOMENT_POINTS - HOP || i * HOP % STRETCH == 0;
        double mean = 0.0;
        for (int j = i; j < end; j++)
            mean += means[j] / (end - i);
        energies[i] = fits && left > 1 ? 0.0 : -1.0;
        for (int j = i; j < end && energies[i] >= 0.0; j++)
            energies[i] += own[j] + HOP * (means[j] - mean) * (means[j] - mean);
        measured.most = greater(measured.most, energies[i]);
    }
    return measured;
}

/* Returns whether rumble may have swayed the energies. */
static bool find_clearest(Moment *best, const Search *search, Hops hops)
{
    const int count = search->count;
    bool has_rumble = false;
    const double *const energies = hops.energies;
    double best_score = -HUGE_VAL;
    int loud[MOST_HOPS], loud_count = 0;
    for (int i = 0; i * HOP < count; i++)
        if (energies[i] >= LOUD_ENOUGH * hops.most)
            loud[loud_count++] = i;
    const int tries = lesser_int((loud_count + 1) / 2, MOST_TRIED);
    for (int try = 0; try < tries; try++) {
        /* The loud moments are dealt into runs, and the loudest of each is tried. */
        int hop = loud[try * loud_count / tries];
        for (int i = try * loud_count / tries; i < (try + 1) * loud_count / tries; i++)
            hop = energies[loud[i]] > energies[hop] ? loud[i] : hop;
        Moment moment;
        has_rumble |=
            examine(&moment, search, hop * HOP,
                    lesser_int(left_in_stretch(hop * HOP, count), MOMENT_POINTS));
        const double score = (moment.pitch.clarity + moment.timbre.tonal) / 2 +
                             WORTH_A_DB * 10 * log10(energies[hop] + 1e-300);
        if (score > best_score) {
            best_score = score;
            *best = moment;
        }
    }
    return has_rumble;
}

/* A low note, or a high sample rate, needs a longer look. */
static void lengthen_if_low(Moment *moment, const Search *search)
{
    const double lowest = ENOUGH_PERIODS / MOMENT_POINTS;
    const int start = moment->onset - moment->onset % STRETCH;
    const int length = left_in_stretch(start, search->count);
    if (length <= MOMENT_POINTS || moment->pitch.frequency > 2 * lowest)
        return;
    Moment longer;
    examine(&longer, search, start, length);
    if (longer.pitch.frequency < lowest && longer.pitch.clarity > 0.0 &&
        longer.pitch.clarity > moment->pitch.clarity - 0.1)
        *moment = longer;
}

/* A wide vibrato may smear a whole moment so that it has no pitch. A short piece from
 * its middle then takes its place. */
static void allow_for_vibrato(Moment *moment, const Search *search, double sample_rate)
{
    const int within = moment->onset % STRETCH, start = moment->onset - within;
    const int length = left_in_stretch(start, search->count);
    const int middle = within + lesser_int(length - within, MOMENT_POINTS) / 2;
    const int piece = (int)(VIBRATO_FRAME_SECONDS * sample_rate);
    Moment clear = *moment;
    if (clear.pitch.frequency == 0.0 && piece >= SHORTEST_MOMENT &&
        piece / 2 < middle && middle + piece < length)
        examine(&clear, search, start + middle - piece / 2, piece);
    const double pitch = clear.pitch.frequency;
    const double note = pitch > 0.0
                            ? shep_vibrato_middle(search->fft, search->points + start,
                                                  length, middle, pitch, sample_rate)
                            : 0.0;
    if (note > 0.0) {
        moment->timbre = clear.timbre;
        moment->pitch = clear.pitch;
    }
    moment->note = note > 0.0 ? note : moment->pitch.frequency;
}

bool shep_choose_moment(Moment *moment, Fft *fft, const shepard_excerpt *excerpt,
                        double sample_rate)
{
    const int count = (int)excerpt->count;
    float *const points = malloc(excerpt->count * sizeof *points);
    if (!points)
        return false;
    const Search search = {fft, points, count, FLOOR_HZ / sample_rate};
    if (excerpt->has_onset) {
        /* It is scaled alone, since what follows may be far louder. */
        scale_points(points, excerpt->points, lesser_int(count, MOMENT_POINTS));
        examine(moment, &search, 0, lesser_int(count, MOMENT_POINTS));
    }
    scale_points(points, excerpt->points, count);
    if (!excerpt->has_onset &&
        find_clearest(moment, &search, measure_hops(points, count))) {
        /* A thump may have outweighed the sound itself. */
        shep_high_pass(points, count, search.lowest);
        const Hops heard = measure_hops(points, count);
        scale_points(points, excerpt->points, count);
        Moment other = *moment;
        find_clearest(&other, &search, heard);
        if (!shep_is_deep(&other.timbre, search.lowest))
            *moment = other;
    }
    lengthen_if_low(moment, &search);
    allow_for_vibrato(moment, &search, sample_rate);
    free(points);
    return true;
}
