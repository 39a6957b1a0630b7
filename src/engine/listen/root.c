/* Finding the root of a sample. A freeze listens to one loud moment, but a sample plays
 * the whole note, whose loudest moment may be a scoop or a thump. So the root starts as
 * the pitch of that moment, and two steps correct it. A pitch that is right already is
 * left exactly as it is. Frequencies are in cycles per point. */
#include "listen/listen.h"

#include "number.h"

#include <stdlib.h>

enum { MOST_ROOT_FRAMES = 100 };

/* ---- A thump ---- */

#define ATTACK_SECONDS 0.025
#define LONE_PARTIAL 0.7 /* of the power */
#define THUMP_RATIO 4.5  /* a note is this many times as high as its thump, at least */
/* Only notes between these pitches die away fast enough to lose to their thump. The
 * highest is a little above a piano's top key. */
#define LOWEST_BRIEF_HZ 2000.0
#define HIGHEST_BRIEF_HZ 4700.0

static Clip loudest_part(Clip clip, double seconds)
{
    const int length =
        (int)clamp(seconds * clip.sample_rate, SHORTEST_MOMENT, LONGEST_CLIP);
    Clip loudest = part_of_clip(clip, 0, lesser_int(length, clip.count));
    double most = 0.0;
    for (int at = 0; at + length <= clip.count; at += length / 4) {
        const Clip part = part_of_clip(clip, at, length);
        const double energy = energy_of(part, mean_of(part));
        if (energy > most) {
            most = energy;
            loudest = part;
        }
    }
    return loudest;
}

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

/* A top key of a piano or a harp can be over before the thump of its attack is. The
 * moment then has the thump's pitch, or none. */
static double without_thump(Fft *fft, Clip clip, const Heard *heard)
{
    const double pitch = heard->moment.frequency;
    const Analysis *const moment = &heard->recorded;
    /* A thump has no series of harmonics. */
    if (is_clear_note(moment->pitch) && moment->timbre.partials[0].power < LONE_PARTIAL)
        return pitch;
    double note = brief_note_in(moment->timbre);
    if (note == 0.0)
        note = brief_note_in(shep_find_timbre(fft, loudest_part(clip, ATTACK_SECONDS)));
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
 * this long. Speech and melodies do not. */
#define HELD_SHARE 0.6
#define HELD_SECONDS 0.25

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
    const Clip loudest = loudest_part(clip, length / clip.sample_rate);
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

/* The mean of the middle half. It ignores a scoop as a median would, and finds the
 * centre of a vibrato as a mean would. */
static double interquartile_mean(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, by_size);
    const int left_out = count / 4;
    double sum = 0.0;
    for (int i = left_out; i < count - left_out; i++)
        sum += values[i];
    return sum / (count - 2 * left_out);
}

static double as_held(Fft *fft, Clip clip, double pitch)
{
    if (pitch == 0.0)
        return pitch;
    Deviations found = track_note(fft, clip, pitch);
    if (found.count < HELD_SHARE * found.heard || found.seconds < HELD_SECONDS)
        return pitch;
    const double octaves = interquartile_mean(found.octaves, found.count);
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
