/* A moment is about one swing of a vibrato long, and is clearest at a turning point, so
 * its own pitch is off by most of the vibrato's depth. This follows the pitch in short
 * frames to either side. */
#include "listen/vibrato.h"

#include "band.h"
#include "listen/rumble.h"
#include "number.h"

#include <math.h>

enum { REACH = 24 /* frames to either side */, LEAST_CROSSINGS = 3 };

#define HOP_SECONDS 0.02
#define FRAME_PERIODS 7.0
/* In octaves: how far the same note may swing, and how far is worth calling a swing. */
#define WIDEST 0.25
#define NARROWEST 0.01
#define UNEVEN_SWINGS 1.8 /* the most that one swing may outlast another by */

typedef struct {
    int count;
    double octaves[2 * REACH + 1]; /* from the moment's pitch */
} Track;

static bool follow(double *octaves, Fft *fft, const float *points, int count,
                   double pitch, double sample_rate)
{
    Timbre timbre;
    shep_find_timbre(&timbre, fft, points, count);
    shep_drop_rumble(&timbre, lesser(FLOOR_HZ / sample_rate, pitch / 2));
    *octaves = log2(shep_find_pitch(&timbre).frequency / pitch + TINY);
    return fabs(*octaves) < WIDEST;
}

/* The mean between the first and the last crossing of the middle that go the same way,
 * or HUGE_VAL unless there are enough, at even times. */
static double middle_of(const Track *track)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < track->count; i++) {
        low = lesser(low, track->octaves[i]);
        high = greater(high, track->octaves[i]);
    }
    const double middle = (low + high) / 2,
                 margin = greater((high - low) / 4, NARROWEST);
    int at[2 * REACH + 1], crossings = 0, side = 0, shortest = 2 * REACH, longest = 0;
    for (int i = 0; i < track->count; i++) {
        const int now = (track->octaves[i] > middle + margin) -
                        (track->octaves[i] < middle - margin);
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
        sum += track->octaves[i];
    return sum / (end - at[0]);
}

double shep_vibrato_middle(Fft *fft, const float *points, int count, int middle,
                           double pitch, double sample_rate)
{
    const double length =
        greater(VIBRATO_FRAME_SECONDS * sample_rate, FRAME_PERIODS / pitch);
    if (3 * length > count)
        return 0.0;
    const int frame = (int)length,
              hop = greater_int((int)(HOP_SECONDS * sample_rate), 1);
    Track track = {0};
    for (int at = middle - frame / 2 - REACH * hop, i = -REACH; i <= REACH;
         i++, at += hop) {
        if (at < 0 || at + frame > count)
            continue;
        if (follow(&track.octaves[track.count], fft, points + at, frame, pitch,
                   sample_rate))
            track.count++;
        else if (i < 0)
            track.count = 0;
        else
            break;
    }
    const double octaves = middle_of(&track);
    return octaves < HUGE_VAL ? pitch * exp2(octaves) : 0.0;
}
