/* Speech glides in pitch. That smears the harmonics of a moment, until they pass for
 * noise or for a chord. This step resamples the moment's voiced part along its pitch
 * track, so that the pitch stands still at its median. The method is known as time
 * warping. */
#include "listen/moment.h"

#include "listen/voiced.h"
#include "number.h"

#include <math.h>

enum { SINC_REACH = 4 /* points to either side */ };

/* The pitch track of a bell or a chord wavers too, as its partials beat. But only a
 * true glide has a sharper spectrum after warping. So a sound is a glide in two cases:
 *
 * - Its pitch deviates by SLIGHT_DEVIATION, and warping sharpens it by SHARPER.
 * - Its pitch deviates by PLAIN_DEVIATION in a run of at least PLAIN_FRAMES, and
 *   warping leaves it at least HARDLY_BLURRED times as sharp.
 *
 * The limits were read off a plot of some 400 spoken recordings against Sonic Pi's
 * instruments. */
#define SLIGHT_DEVIATION 0.004
#define SHARPER 1.025
#define PLAIN_DEVIATION 0.01
#define PLAIN_FRAMES 8
#define HARDLY_BLURRED 0.97

/* Jitter leaves a voice's partials a little off their harmonics, even after warping. A
 * partial is snapped to a harmonic if it is within a fraction of that harmonic's
 * frequency. The fraction is JUDGED_JITTER while we judge whether the sound is one
 * note, and FORGIVEN_JITTER once we know that it is. No partial moves by more than
 * MOST_JITTER_OF_PITCH times the pitch. */
#define JUDGED_JITTER 0.06
#define FORGIVEN_JITTER 0.2
#define MOST_JITTER_OF_PITCH 0.3

#define WARPED_MAINS_TOLERANCE 0.08 /* warping bends a steady hum */

/* ---- Warping ---- */

/* The pitch at a point of the clip, interpolated linearly between frames. Beyond the
 * run's ends it is extrapolated. */
static double pitch_at(const VoicedRun *run, double point)
{
    const double place = (point - run->frames.first) / run->frames.hop;
    const int frame = floor_int(clamp(place, 0, run->frames.count - 2));
    const double slope = run->pitches[frame + 1] - run->pitches[frame];
    return run->pitches[frame] + (place - frame) * slope;
}

/* Reads between the clip's points, by windowed-sinc interpolation. */
static float interpolate(Clip clip, double point)
{
    const int whole = floor_int(point);
    const double part = clamp(point - whole, 1e-9, 1 - 1e-9);
    const double sine = sin(PI * part) / PI;
    double sum = 0.0;
    for (int k = 1 - SINC_REACH; k <= SINC_REACH; k++) {
        const double away = part - k;
        const double sinc = (k % 2 ? -sine : sine) / away;
        const double taper = 1 - away * away / (SINC_REACH * SINC_REACH);
        if (whole + k >= 0 && whole + k < clip.count)
            sum += clip.points[whole + k] * sinc * taper * taper;
    }
    return (float)flush_tiny(sum);
}

/* Reads slowly where the pitch is high, and fast where it is low. */
static Clip warp(float *room, Clip clip, const VoicedRun *run, int start, int end)
{
    int count = 0;
    double point = start;
    while (point < end && count < SHEPARD_STRETCH_POINTS) {
        room[count++] = interpolate(clip, point);
        point += run->median / pitch_at(run, point);
    }
    return (Clip){room, count, clip.sample_rate};
}

static bool is_a_glide(Fft *fft, const VoicedRun *run, Clip recorded, Clip warped)
{
    const int count = lesser_int(recorded.count, warped.count);
    const double sharpening =
        shep_spectral_blur(fft, part_of_clip(recorded, 0, count)) /
        (shep_spectral_blur(fft, part_of_clip(warped, 0, count)) + TINY);
    const bool moves_plainly =
        run->deviation > PLAIN_DEVIATION && run->frames.count >= PLAIN_FRAMES;
    return sharpening > (moves_plainly ? HARDLY_BLURRED : SHARPER);
}

/* ---- The warped sound as one note ---- */

static void snap_to_harmonics(Timbre *timbre, double pitch, double jitter)
{
    for (int i = 0; i < timbre->count; i++) {
        const double ratio = timbre->partials[i].frequency / pitch;
        const double harmonic = round(ratio);
        if (fabs(ratio - harmonic) < lesser(MOST_JITTER_OF_PITCH, jitter * harmonic))
            timbre->partials[i].frequency = harmonic * pitch;
    }
}

/* The tracked pitch may be the true pitch divided by a whole number, so the partials
 * decide which multiple is right. Breath noise and hum would only mislead here, and are
 * ignored. */
static Pitch true_pitch(const Timbre *timbre, double tracked)
{
    Timbre voice = shep_without_mains(timbre, WARPED_MAINS_TOLERANCE);
    /* The clarity is then a share of the partials' power, and not of all power. */
    voice.tonal = 1.0;
    snap_to_harmonics(&voice, tracked, JUDGED_JITTER);
    return shep_find_pitch(&voice);
}

Moment shep_steady_glide(Fft *fft, float *room, Moment moment)
{
    const int left = moment.stretch.count - moment.onset;
    const Clip clip = part_of_clip(moment.stretch, moment.onset,
                                   lesser_int(syllable_points(moment.stretch), left));
    const VoicedRun run = shep_find_voiced_run(fft, clip);
    if (run.deviation < SLIGHT_DEVIATION)
        return moment;
    const Frames frames = run.frames;
    const int start = frames.first - frames.length / 2;
    const int count = (frames.count - 1) * frames.hop + frames.length;
    const Clip warped = warp(room, clip, &run, start, start + count);
    if (!is_a_glide(fft, &run, part_of_clip(clip, start, count), warped))
        return moment;
    Analysis steady = shep_analyse(fft, warped);
    steady.pitch = true_pitch(&steady.timbre, run.median);
    if (!is_clear_note(steady.pitch))
        return moment;
    snap_to_harmonics(&steady.timbre, steady.pitch.frequency, FORGIVEN_JITTER);
    moment.analysis = steady;
    if (moment.motion != VIBRATO) {
        moment.motion = GLIDING;
        moment.reported_pitch = steady.pitch.frequency;
    }
    return moment;
}
