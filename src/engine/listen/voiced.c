#include "listen/voiced.h"

#include "number.h"

#include <math.h>

enum { SHORTEST_RUN = 4 /* frames */, SHORTEST_HOP = 32 /* points */ };

#define HOP_SECONDS 0.01
#define FRAME_SECONDS 0.04
/* Noise has a voiced frame now and then, by chance. So a clip counts as voiced only if
 * this share of its energy lies in such frames. */
#define LEAST_VOICED_SHARE 0.4

/* Each frame's share of the clip's energy. The energies are weighted by a Hann window
 * across the clip, because the window of a moment's spectrum also favours the
 * middle. */
typedef struct {
    double of[MOST_FRAMES];
} Shares;

static Shares energy_shares(Clip clip, Frames frames)
{
    Shares shares = {0};
    double total = 0.0;
    for (int i = 0; i < frames.count; i++) {
        const int middle = frames.first + i * frames.hop;
        const Clip around = part_of_clip(clip, middle - frames.hop, 2 * frames.hop);
        const double sine = sin(PI * middle / clip.count);
        shares.of[i] = sine * sine * energy_of(around, mean_of(around));
        total += shares.of[i];
    }
    for (int i = 0; i < frames.count; i++)
        shares.of[i] = total > 0.0 ? shares.of[i] / total : 0.0;
    return shares;
}

static double voiced_share(const Track *track, const Shares *shares)
{
    double share = 0.0;
    for (int i = 0; i < track->frames.count; i++)
        share += is_voiced(track->pitches[i]) ? shares->of[i] : 0.0;
    return share;
}

/* How many frames, from `first` on, are voiced and have no leap between them. */
static int length_of_run(const Track *track, int first)
{
    const Pitch *const pitches = track->pitches + first;
    const int most = lesser_int(track->frames.count - first, LONGEST_RUN);
    int count = 0;
    for (; count < most && is_voiced(pitches[count]); count++) {
        const double step =
            pitches[count].frequency / pitches[greater_int(count - 1, 0)].frequency;
        if (greater(step, 1 / step) >= LARGEST_STEP_RATIO)
            break;
    }
    return count;
}

static double median_of(const double *values, int count)
{
    double sorted[LONGEST_RUN] = {0};
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > values[i]; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = values[i];
    }
    return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
}

static VoicedRun run_from(const Track *track, const Shares *shares, int first)
{
    VoicedRun run = {.frames = track->frames};
    run.frames.first += first * run.frames.hop;
    run.frames.count = length_of_run(track, first);
    double weights = TINY, sum = 0.0, squares = 0.0;
    for (int i = 0; i < run.frames.count; i++) {
        run.pitches[i] = track->pitches[first + i].frequency;
        const double weight = shares->of[first + i];
        const double change = log(run.pitches[i] / run.pitches[0]);
        weights += weight;
        sum += weight * change;
        squares += weight * change * change;
    }
    const double mean = sum / weights;
    run.deviation = sqrt(greater(squares / weights - mean * mean, 0.0));
    run.median = median_of(run.pitches, run.frames.count);
    return run;
}

static VoicedRun find_run(Fft *fft, Clip clip)
{
    const VoicedRun none = {0};
    const int hop = (int)(HOP_SECONDS * clip.sample_rate);
    const int length = (int)(FRAME_SECONDS * clip.sample_rate);
    if (hop < SHORTEST_HOP)
        return none;
    const Frames frames = {length / 2, hop, length, MOST_FRAMES};
    const Track track =
        shep_track_pitch(fft, clip, frames, 0.0, shep_pitch_by_autocorrelation);
    const Shares shares = energy_shares(clip, track.frames);
    if (voiced_share(&track, &shares) < LEAST_VOICED_SHARE)
        return none;
    int best = -1;
    double best_score = 0.0;
    for (int first = 0; first < track.frames.count; first++) {
        const int count = length_of_run(&track, first);
        double score = 0.0;
        for (int i = first; i < first + count; i++)
            score += track.pitches[i].clarity * shares.of[i];
        if (count >= SHORTEST_RUN && score > best_score) {
            best_score = score;
            best = first;
        }
    }
    return best < 0 ? none : run_from(&track, &shares, best);
}

/* A stressed word can fall by an octave in a tenth of a second, which smears even one
 * frame. So if no run is found, we try again as if the sample rate were half as high.
 * That halves the frames and the lags, which suits the high pitch from which such a
 * fall begins. */
VoicedRun shep_find_voiced_run(Fft *fft, Clip clip)
{
    const VoicedRun run = find_run(fft, clip);
    clip.sample_rate /= 2;
    return run.frames.count > 0 ? run : find_run(fft, clip);
}
