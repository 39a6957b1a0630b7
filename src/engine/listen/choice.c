/* Choosing the moment to freeze. Up to a dozen of the louder moments are analysed, and
 * the clearest is taken. A clear pitch and a high share of partials over noise count
 * equally, so that a bell or a chord has a clearest moment too. */
#include "listen/moment.h"

#include "band.h"
#include "number.h"

#include <math.h>

enum {
    STRETCH = SHEPARD_STRETCH_POINTS,
    HOP = 1024, /* from one possible onset to the next */
    MOST_HOPS = SHEPARD_STRETCHES * STRETCH / HOP,
    MOST_TRIED = 12
};

_Static_assert((int)STRETCH <= (int)LONGEST_CLIP, "a whole stretch can be analysed");

#define LOUD_ENOUGH 0.1  /* of the loudest moment's power */
#define WORTH_A_DB 0.015 /* the clarity that makes up for being 1 dB softer */
#define VOWEL_SECONDS 0.08
/* With fewer periods than this, a moment's harmonics run into each other. */
#define ENOUGH_PERIODS 9.0

/* The points are halved first, so that no difference can overflow. */
void shep_scale_points(float *to, const shepard_sample *points, int count)
{
    const double first = finite_or_zero(points[0]) / 2;
    double height = 1e-300;
    for (int n = 0; n < count; n++)
        height = greater(height, fabs(finite_or_zero(points[n]) / 2 - first));
    const double scale = 1.0 / height;
    for (int n = 0; n < count; n++)
        to[n] = (float)flush_tiny((finite_or_zero(points[n]) / 2 - first) * scale);
}

/* Four one-pole high-pass sections, with their corners at 40 Hz. */
static void filter_out_rumble(float *points, int count, double sample_rate)
{
    const double share = -expm1(-2 * PI * 2 * (FLOOR_HZ / sample_rate));
    double means[4] = {0};
    for (int n = 0; n < count; n++) {
        double point = points[n];
        for (int i = 0; i < 4; i++) {
            point -= means[i];
            means[i] = flush_tiny(means[i] + share * point);
        }
        points[n] = (float)flush_tiny(point);
    }
}

/* The points from `at` to the end of its stretch. No moment may cross that end, because
 * the next stretch may come from elsewhere in the recording. */
static int left_in_stretch(int at, int count)
{
    return lesser_int(STRETCH - at % STRETCH, count - at);
}

static Moment moment_at(Fft *fft, Clip excerpt, int at)
{
    const int start = at - at % STRETCH;
    const int count = lesser_int(left_in_stretch(at, excerpt.count), MOMENT_POINTS);
    const Analysis analysis = shep_analyse(fft, part_of_clip(excerpt, at, count));
    return (Moment){
        .excerpt = excerpt,
        .stretch = part_of_clip(excerpt, start, left_in_stretch(start, excerpt.count)),
        .stretch_index = at / STRETCH,
        .onset = at % STRETCH,
        .analysis = analysis,
        .reported_pitch = analysis.pitch.frequency};
}

typedef struct {
    /* The energy of the moment that begins at each hop, or -1 if none fits there. */
    double energies[MOST_HOPS];
    double most;
} Hops;

static Hops measure_hops(Clip excerpt)
{
    Hops measured = {0};
    double *const energies = measured.energies;
    const int count = excerpt.count, hops = (count + HOP - 1) / HOP;
    double means[MOST_HOPS] = {0}, own[MOST_HOPS] = {0};
    for (int i = 0, at = 0; i < hops; i++, at += HOP) {
        const Clip hop = part_of_clip(excerpt, at, lesser_int(HOP, count - at));
        means[i] = mean_of(hop);
        own[i] = energy_of(hop, means[i]);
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

typedef struct {
    Moment best;
    /* Whether any moment that was tried had much power below 20 Hz. If so, rumble may
     * have distorted the energies. */
    bool any_was_deep;
} Choice;

static Choice find_clearest(Fft *fft, Clip excerpt, Hops hops)
{
    const double *const energies = hops.energies;
    int loud[MOST_HOPS], loud_count = 0;
    for (int i = 0; i * HOP < excerpt.count; i++)
        if (energies[i] >= LOUD_ENOUGH * hops.most)
            loud[loud_count++] = i;
    Choice choice = {0};
    double best_score = -HUGE_VAL;
    const int tries = lesser_int((loud_count + 1) / 2, MOST_TRIED);
    for (int try = 0; try < tries; try++) {
        /* The loud moments are split into `tries` consecutive groups, and the loudest
         * of each group is analysed. */
        int hop = loud[try * loud_count / tries];
        for (int i = try * loud_count / tries; i < (try + 1) * loud_count / tries; i++)
            hop = energies[loud[i]] > energies[hop] ? loud[i] : hop;
        const Moment moment = moment_at(fft, excerpt, hop * HOP);
        const Analysis *const analysis = &moment.analysis;
        const double score = (analysis->pitch.clarity + analysis->timbre.tonal) / 2 +
                             WORTH_A_DB * 10 * log10(energies[hop] + 1e-300);
        choice.any_was_deep |= analysis->was_deep;
        if (score > best_score) {
            best_score = score;
            choice.best = moment;
        }
    }
    return choice;
}

Moment shep_choose_moment(Fft *fft, float *room, const shepard_excerpt *excerpt,
                          double sample_rate)
{
    const int count = (int)excerpt->count;
    const Clip scaled = {room, count, sample_rate};
    if (excerpt->has_onset) {
        /* The moment is first scaled alone, since what follows may be far louder. */
        shep_scale_points(room, excerpt->points, lesser_int(count, MOMENT_POINTS));
        const Moment moment = moment_at(fft, scaled, 0);
        shep_scale_points(room, excerpt->points, count);
        return moment;
    }
    shep_scale_points(room, excerpt->points, count);
    const Choice first = find_clearest(fft, scaled, measure_hops(scaled));
    if (!first.any_was_deep)
        return first.best;
    /* A thump may have outweighed the sound itself, so the loudness is measured again
     * without what lies under the range of hearing. */
    filter_out_rumble(room, count, sample_rate);
    const Hops audible = measure_hops(scaled);
    shep_scale_points(room, excerpt->points, count);
    const Moment second = find_clearest(fft, scaled, audible).best;
    return shep_is_deep(&second.analysis.timbre) ? first.best : second;
}

Clip shep_loudest_part(Clip excerpt, double seconds)
{
    const int length =
        (int)clamp(seconds * excerpt.sample_rate, SHORTEST_MOMENT, STRETCH);
    Clip loudest = part_of_clip(excerpt, 0, 1);
    double most = 0.0;
    for (int at = 0; at < excerpt.count; at += length / 4) {
        const Clip part = part_of_clip(
            excerpt, at, lesser_int(left_in_stretch(at, excerpt.count), length));
        const double energy = energy_of(part, mean_of(part));
        if (energy > most) {
            most = energy;
            loudest = part;
        }
    }
    return loudest;
}

Moment shep_loudest_moment(Fft *fft, Clip excerpt)
{
    const Clip vowel = shep_loudest_part(excerpt, VOWEL_SECONDS);
    const int middle = (int)(vowel.points - excerpt.points) + vowel.count / 2;
    const int points = syllable_points(excerpt);
    const int earliest = middle - middle % STRETCH;
    const int latest = earliest + left_in_stretch(earliest, excerpt.count) - points;
    return moment_at(fft, excerpt,
                     greater_int(lesser_int(middle - points / 2, latest), earliest));
}

Moment shep_lengthen_if_low(Fft *fft, Moment moment)
{
    const double lowest = ENOUGH_PERIODS / MOMENT_POINTS;
    const Pitch before = moment.analysis.pitch;
    if (moment.stretch.count <= MOMENT_POINTS || before.frequency > 2 * lowest)
        return moment;
    const Analysis longer = shep_analyse(fft, moment.stretch);
    if (longer.pitch.frequency < lowest && longer.pitch.clarity > 0.0 &&
        longer.pitch.clarity > before.clarity - NEARLY_AS_CLEAR) {
        moment.onset = 0;
        moment.analysis = longer;
        moment.reported_pitch = longer.pitch.frequency;
    }
    return moment;
}
