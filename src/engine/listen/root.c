/* Finding the root of a sample. A freeze listens to one loud moment, but a sample plays
 * the whole note, whose loudest moment may be a scoop or a thump. So the root starts as
 * the pitch of that moment, and two steps correct it. A pitch that is right already is
 * left exactly as it is. Frequencies are in cycles per point. */
#include "listen/listen.h"

#include "number.h"

#include <stdlib.h>

enum { MOST_ROOT_FRAMES = 100, LEAST_CROSSINGS = 6 };

/* ---- A thump ---- */

#define ATTACK_SECONDS 0.025
#define LONE_PARTIAL 0.7 /* of the power */
#define THUMP_RATIO 4.5  /* a note is this many times as high as its thump, at least */
/* Only notes between these pitches die away fast enough to lose to their thump. The
 * highest is a little above a piano's top key. */
#define LOWEST_BRIEF_HZ 2000.0
#define HIGHEST_BRIEF_HZ 4700.0

/* The frequency of the strongest partial, if that is such a note, and otherwise 0. A
 * high harmonic of a low note does not count, since it has neighbours. */
static double brief_note_in(Timbre timbre)
{
    const double strongest = timbre.count > 0 ? timbre.partials[0].frequency : 0.0;
    const double hz = strongest * timbre.sample_rate;
    if (hz < LOWEST_BRIEF_HZ || hz > HIGHEST_BRIEF_HZ)
        return 0.0;
    shep_drop_under(&timbre, strongest / 2);
    return timbre.partials[0].power > LONE_PARTIAL ? strongest : 0.0;
}

/* Whether a partial at this frequency can hold most of the clip's energy. The
 * difference of successive points has a gain of 2 sin(pi f), and so all but removes
 * what lies far below that partial. */
static bool has_most_energy(Clip clip, double frequency)
{
    double differences = 0.0;
    for (int n = 1; n < clip.count; n++) {
        const double step = clip.points[n] - clip.points[n - 1];
        differences += step * step;
    }
    const double gain = 2 * sin(PI * frequency);
    return differences / (gain * gain) > energy_of(clip, mean_of(clip)) / 2;
}

/* A top key of a piano or a harp can be over before the thump of its attack is. The
 * moment then has the thump's pitch, or none. A kalimba is the other way round: its
 * note is the low one, and the ping of its attack has less energy. */
static double without_thump(Fft *fft, Clip clip, const Heard *heard)
{
    const double pitch = heard->moment.frequency;
    const Analysis *const moment = &heard->recorded;
    /* A thump has no series of harmonics. */
    if (is_clear_note(moment->pitch) && moment->timbre.partials[0].power < LONE_PARTIAL)
        return pitch;
    double note = brief_note_in(moment->timbre);
    if (note == 0.0) {
        const Clip attack = shep_loudest_part(clip, ATTACK_SECONDS);
        note = attack.count > 1 ? brief_note_in(shep_find_timbre(fft, attack)) : 0.0;
        note = note > 0.0 && has_most_energy(clip, note) ? note : 0.0;
    }
    return note > THUMP_RATIO * pitch ? note : pitch;
}

/* ---- A scoop, a fall or a drift ---- */

#define FRAME_SECONDS 0.04
#define FRAME_PERIODS 7.0
#define HEARD_ENERGY 1e-3 /* of the loudest frame's: -30 dB */
/* These two are in octaves. */
#define SAME_NOTE 0.25
#define IN_TUNE (12 / 1200.0)
/* A recording holds a note if this share of its frames are that note, and they last
 * this long. Speech and wide melodies do not. */
#define HELD_SHARE 0.6
#define HELD_SECONDS 0.25
/* A pitch that this share of the frames have is held, even if another is held longer.
 */
#define RIGHT_SHARE 0.33

typedef struct {
    int heard; /* how many frames are loud enough to count */
    int count; /* how many of those are the note */
    double seconds;
    double octaves[MOST_ROOT_FRAMES]; /* from the pitch that was expected */
} Deviations;

static Deviations track_note(Fft *fft, Clip clip, double pitch)
{
    const int length =
        (int)clamp(greater(FRAME_SECONDS * clip.sample_rate, FRAME_PERIODS / pitch),
                   SHORTEST_MOMENT, LONGEST_CLIP);
    const int hop = greater_int(length / 2, clip.count / MOST_ROOT_FRAMES + 1);
    const Clip loudest = shep_loudest_part(clip, length / clip.sample_rate);
    const double least = HEARD_ENERGY * energy_of(loudest, mean_of(loudest));
    Deviations found = {0};
    for (int at = 0; at + length <= clip.count; at += hop) {
        const Clip frame = part_of_clip(clip, at, length);
        if (energy_of(frame, mean_of(frame)) <= least)
            continue;
        found.heard++;
        const double frequency = shep_analyse(fft, frame).pitch.frequency;
        const double octaves = log2(frequency / pitch + TINY);
        if (fabs(octaves) < SAME_NOTE)
            found.octaves[found.count++] = octaves;
    }
    found.seconds = found.count * hop / clip.sample_rate;
    return found;
}

static int by_size(const void *one, const void *other)
{
    const double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/* The mean of the middle half of values that have been sorted. */
static double interquartile_mean(const double *sorted, int count)
{
    const int left_out = count / 4;
    double sum = 0.0;
    for (int i = left_out; i < count - left_out; i++)
        sum += sorted[i];
    return sum / (count - 2 * left_out);
}

static bool swings_round(const Deviations *found, double centre)
{
    int crossings = 0;
    for (int i = 1; i < found->count; i++)
        crossings += (found->octaves[i] > centre) != (found->octaves[i - 1] > centre);
    return crossings >= LEAST_CROSSINGS;
}

/* The interquartile mean ignores a scoop, and finds the centre of a vibrato. But of two
 * notes it is neither, so a pitch that does not swing round it gets the median. */
static double as_held(Fft *fft, Clip clip, double pitch)
{
    if (pitch == 0.0)
        return pitch;
    const Deviations found = track_note(fft, clip, pitch);
    if (found.count < HELD_SHARE * found.heard || found.seconds < HELD_SECONDS)
        return pitch;
    Deviations sorted = found;
    qsort(sorted.octaves, (size_t)sorted.count, sizeof *sorted.octaves, by_size);
    int in_tune = 0;
    for (int i = 0; i < found.count; i++)
        in_tune += fabs(found.octaves[i]) < IN_TUNE;
    const double centre = interquartile_mean(sorted.octaves, sorted.count);
    const double octaves = swings_round(&found, centre) ? centre
                           : in_tune > RIGHT_SHARE * found.count
                               ? 0.0
                               : sorted.octaves[sorted.count / 2];
    return fabs(octaves) > IN_TUNE ? pitch * exp2(octaves) : pitch;
}

shepard_status shepard_find_root(double *frequency, const shepard_excerpt *excerpt,
                                 double sample_rate)
{
    if (!frequency || !excerpt)
        return SHEPARD_NULL_POINTER;
    if (!is_sample_rate(sample_rate) || !is_excerpt(excerpt))
        return SHEPARD_OUT_OF_RANGE;
    Fft *const fft = shep_fft_new();
    Heard *const heard = malloc(sizeof *heard);
    float *const points = malloc(excerpt->count * sizeof *points);
    const bool has_heard =
        fft && heard && points && shep_listen(heard, fft, excerpt, sample_rate, false);
    if (has_heard) {
        const Clip clip = {points, (int)excerpt->count, sample_rate};
        shep_scale_points(points, excerpt->points, clip.count);
        *frequency = heard->is_one_cycle
                         ? heard->moment.frequency
                         : as_held(fft, clip, without_thump(fft, clip, heard));
    }
    free(points);
    free(heard);
    free(fft);
    return has_heard ? SHEPARD_OK : SHEPARD_OUT_OF_MEMORY;
}
