#include "listen/track.h"

#include "band.h"
#include "number.h"

#include <math.h>

/* The range of lags that the autocorrelation searches. The longest is one period of
 * 65 Hz. A voice above 200 Hz is matched at a multiple of its period. */
#define SHORTEST_LAG_SECONDS 0.005
#define LONGEST_LAG_SECONDS 0.0155
/* The autocorrelation is limited to this band. Below the band lies rumble, and above it
 * lies mostly breath noise. */
#define LOW_CUT_HZ 60.0
#define HIGH_CUT_HZ 2000.0
/* This sample rate is enough for that band, so frames are decimated to about this
 * rate. */
#define ENOUGH_SAMPLE_RATE 11000.0
/* A lag's score is its clarity plus two bonuses. CONTINUITY_BONUS is the most that it
 * gets for being close to the previous frame's lag. It also gets OCTAVE_BONUS for each
 * octave by which it is shorter than the longest lag. */
#define CONTINUITY_BONUS 0.15
#define OCTAVE_BONUS 0.03

Track shep_track_pitch(Fft *fft, Clip clip, Frames frames, double expected,
                       Estimator *estimate)
{
    Track track = {.frames = frames, .expected = expected};
    track.frames.count = 0;
    for (int i = 0; i < frames.count; i++) {
        const int start = frames.first + i * frames.hop - frames.length / 2;
        if (start < 0) {
            track.frames.first += frames.hop;
        } else if (start + frames.length <= clip.count) {
            const Pitch pitch =
                estimate(fft, part_of_clip(clip, start, frames.length), &track);
            track.pitches[track.frames.count++] = pitch;
        }
    }
    return track;
}

Pitch shep_pitch_by_partials(Fft *fft, Clip frame, const Track *so_far)
{
    Timbre timbre = shep_find_timbre(fft, frame);
    shep_drop_under(&timbre,
                    lesser(FLOOR_HZ / frame.sample_rate, so_far->expected / 2));
    return shep_find_pitch(&timbre);
}

/* ---- Autocorrelation, after Boersma (1993) ---- */

/* The power gain of a second-order high-pass and a first-order low-pass filter. */
static double band_weight(double hz)
{
    const double low = hz * hz / (LOW_CUT_HZ * LOW_CUT_HZ);
    const double high = hz * hz / (HIGH_CUT_HZ * HIGH_CUT_HZ);
    return low * low / (1 + low * low) / (1 + high);
}

/* The autocorrelation of a Hann window. `share` is the lag divided by the window's
 * length. */
static double hann_autocorrelation(double share)
{
    const double angle = 2 * PI * share;
    return (1 - share) * (2 + cos(angle)) / 3 + sin(angle) / (2 * PI);
}

/* Returns the autocorrelation for lags below `lags`, in one of the FFT's arrays. It is
 * divided by the window's autocorrelation, so a periodic frame reaches 1 at each
 * multiple of its period. The frame is first decimated by averaging each `step` points,
 * and lags are counted in decimated points. */
static const float *autocorrelate(Fft *fft, Clip frame, int step, int lags)
{
    const int count = frame.count / step;
    int size = 64;
    while (size < count + lags)
        size *= 2;
    shep_fft_clear(fft, size);
    const double mean = mean_of(frame);
    for (int n = 0; n < count; n++) {
        const double point = mean_of(part_of_clip(frame, n * step, step)) - mean;
        fft->real[n] = (float)flush_tiny(point * (1 - cos(2 * PI * (n + 0.5) / count)));
    }
    shep_fft_forward(fft, size);
    for (int n = 0; n < size; n++) {
        const double x = fft->real[n], y = fft->imaginary[n];
        const double hz = lesser_int(n, size - n) * frame.sample_rate / step / size;
        fft->real[n] = (float)flush_tiny((x * x + y * y) * band_weight(hz));
        fft->imaginary[n] = 0.0f;
    }
    shep_fft_inverse(fft, size);
    const double energy = fft->real[0] + TINY;
    for (int n = 0; n < lags; n++)
        fft->real[n] =
            (float)(fft->real[n] / energy / hann_autocorrelation((double)n / count));
    return fft->real;
}

/* The top of a parabola through a peak and its two neighbours. */
static Pitch interpolate_peak(const float *correlation, int lag, int step)
{
    const double before = correlation[lag - 1], peak = correlation[lag],
                 after = correlation[lag + 1];
    const double shift = (before - after) / (2 * (before - 2 * peak + after));
    return (Pitch){1 / ((lag + shift) * step),
                   lesser(peak - (before - after) * shift / 4, 1.0)};
}

/* The interval from the previous frame's pitch to this frequency, where 1 means
 * LARGEST_STEP_RATIO. It is HUGE_VAL unless there is a previous frame that is
 * voiced. */
static double distance_from_last(const Track *track, double frequency)
{
    const int count = track->frames.count;
    if (count == 0 || !is_voiced(track->pitches[count - 1]))
        return HUGE_VAL;
    return fabs(log(frequency / track->pitches[count - 1].frequency)) /
           log(LARGEST_STEP_RATIO);
}

Pitch shep_pitch_by_autocorrelation(Fft *fft, Clip frame, const Track *so_far)
{
    const int step = greater_int((int)(frame.sample_rate / ENOUGH_SAMPLE_RATE), 1);
    const int shortest = (int)(SHORTEST_LAG_SECONDS * frame.sample_rate) / step;
    const int longest = (int)(LONGEST_LAG_SECONDS * frame.sample_rate) / step;
    const float *const correlation = autocorrelate(fft, frame, step, longest + 2);
    Pitch best = {0.0, 0.0};
    double best_score = 0.0;
    /* A rising pitch may be followed a little way below the shortest lag. */
    for (int lag = greater_int(shortest * 2 / 3, 1); lag <= longest; lag++) {
        if (correlation[lag] <= correlation[lag - 1] ||
            correlation[lag] < correlation[lag + 1])
            continue;
        const Pitch peak = interpolate_peak(correlation, lag, step);
        const double distance = distance_from_last(so_far, peak.frequency);
        const bool goes_on = distance < 1.0;
        const double score = peak.clarity + OCTAVE_BONUS * log2((double)longest / lag) +
                             (goes_on ? CONTINUITY_BONUS * (1 - distance / 2) : 0.0);
        if (score > best_score && (goes_on || lag >= shortest)) {
            best_score = score;
            best = peak;
        }
    }
    return best;
}
