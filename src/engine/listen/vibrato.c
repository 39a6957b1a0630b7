/* Finding the centre of a vibrato. A moment lasts about one swing of a vibrato, and the
 * clearest moment lies at a turning point. So the moment's pitch is off by most of the
 * vibrato's depth. To correct that, we track the pitch in short frames before and after
 * the moment's middle. */
#include "listen/moment.h"

#include "listen/track.h"
#include "number.h"

#include <math.h>

enum { REACH = 24 /* frames to either side */, LEAST_CROSSINGS = 3 };

#define HOP_SECONDS 0.02
#define FRAME_SECONDS 0.04 /* in which a vibrato moves too little to matter */
#define FRAME_PERIODS 7.0
/* Both are in octaves. A frame further than WIDEST from the moment's pitch is another
 * note. A swing must reach further than NARROWEST from the centre to count. */
#define WIDEST 0.25
#define NARROWEST 0.01
#define UNEVEN_SWINGS 1.8 /* the largest ratio between two swings' durations */

/* The pitch of one note in successive frames. */
typedef struct {
    int count;
    double octaves[2 * REACH + 1]; /* from the moment's pitch */
} Contour;

/* The unbroken run of frames, round the point `middle`, that stay near `pitch`. */
static Contour contour_of(const Track *track, int middle, double pitch)
{
    const Frames frames = track->frames;
    Contour contour = {0};
    for (int i = 0; i < frames.count; i++) {
        const double octaves = log2(track->pitches[i].frequency / pitch + TINY);
        if (fabs(octaves) < WIDEST)
            contour.octaves[contour.count++] = octaves;
        else if (frames.first + i * frames.hop < middle)
            contour.count = 0;
        else
            break;
    }
    return contour;
}

/* Returns the contour's mean across a whole number of vibrato cycles. The cycles are
 * found from the crossings of the middle of its range, with hysteresis. Returns
 * HUGE_VAL if the crossings are too few or too unevenly spaced for a vibrato. */
static double middle_of(const Contour *contour)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < contour->count; i++) {
        low = lesser(low, contour->octaves[i]);
        high = greater(high, contour->octaves[i]);
    }
    const double middle = (low + high) / 2,
                 margin = greater((high - low) / 4, NARROWEST);
    int at[2 * REACH + 1], crossings = 0, side = 0, shortest = 2 * REACH, longest = 0;
    for (int i = 0; i < contour->count; i++) {
        const int now = (contour->octaves[i] > middle + margin) -
                        (contour->octaves[i] < middle - margin);
        if (now && now == -side)
            at[crossings++] = i;
        side = now ? now : side;
    }
    for (int i = 1; i < crossings; i++) {
        shortest = lesser_int(shortest, at[i] - at[i - 1]);
        longest = greater_int(longest, at[i] - at[i - 1]);
    }
    if (crossings < LEAST_CROSSINGS || longest > UNEVEN_SWINGS * shortest)
        return HUGE_VAL;
    const int end = at[(crossings - 1) & ~1];
    double sum = 0.0;
    for (int i = at[0]; i < end; i++)
        sum += contour->octaves[i];
    return sum / (end - at[0]);
}

/* Returns the centre frequency of the vibrato round the point `middle`, or 0 if there
 * is no vibrato. `pitch` is the pitch that was found at that point. */
static double find_centre(Fft *fft, Clip stretch, int middle, double pitch)
{
    const double sample_rate = stretch.sample_rate;
    const double length = greater(FRAME_SECONDS * sample_rate, FRAME_PERIODS / pitch);
    if (3 * length > stretch.count)
        return 0.0;
    const int hop = greater_int((int)(HOP_SECONDS * sample_rate), 1);
    const Frames frames = {middle - REACH * hop, hop, (int)length, 2 * REACH + 1};
    const Track track =
        shep_track_pitch(fft, stretch, frames, pitch, shep_pitch_by_partials);
    const Contour contour = contour_of(&track, middle, pitch);
    const double octaves = middle_of(&contour);
    return octaves < HUGE_VAL ? pitch * exp2(octaves) : 0.0;
}

/* A wide vibrato may smear a moment's spectrum so much that no pitch is found. One
 * short frame from the moment's middle is then analysed instead. */
Moment shep_centre_vibrato(Fft *fft, Moment moment)
{
    const Clip stretch = moment.stretch;
    const int middle =
        moment.onset + lesser_int(stretch.count - moment.onset, MOMENT_POINTS) / 2;
    const int frame = (int)(FRAME_SECONDS * stretch.sample_rate);
    Analysis clear = moment.analysis;
    if (clear.pitch.frequency == 0.0 && frame >= SHORTEST_MOMENT &&
        frame / 2 < middle && middle + frame < stretch.count)
        clear = shep_analyse(fft, part_of_clip(stretch, middle - frame / 2, frame));
    const double pitch = clear.pitch.frequency;
    const double centre = pitch > 0.0 ? find_centre(fft, stretch, middle, pitch) : 0.0;
    if (centre > 0.0) {
        moment.analysis = clear;
        moment.reported_pitch = centre;
        moment.motion = VIBRATO;
    }
    return moment;
}
