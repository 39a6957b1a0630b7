/* Following a pitch through time, in frames so short that it barely moves in each. */
#ifndef SHEPARD_TRACK_H
#define SHEPARD_TRACK_H

#include "listen/timbre.h"

enum { MOST_FRAMES = 128 };

/* The largest ratio between the pitches of successive frames of one note. */
#define LARGEST_STEP_RATIO 1.06

static inline bool is_voiced(Pitch frame)
{
    return frame.clarity > 0.65;
}

/* Where the frames lie in a clip, in points. */
typedef struct {
    int first; /* the middle of the first frame */
    int hop;   /* from one frame to the next */
    int length;
    int count; /* MOST_FRAMES at most */
} Frames;

typedef struct {
    Frames frames;   /* those that were asked for, less any that did not fit the clip */
    double expected; /* the pitch of the clip as a whole, or 0 if that is not known */
    Pitch pitches[MOST_FRAMES];
} Track;

/* Finds the pitch of a track's next frame. */
typedef Pitch Estimator(Fft *fft, Clip frame, const Track *so_far);

/* Fits harmonics to the frame's partials. It needs about seven periods in a frame, but
 * it finds the right octave. */
Estimator shep_pitch_by_partials;

/* Looks for the lag after which the frame repeats. Three periods are enough, so it can
 * follow a man's voice too. The lag may span several periods. The result therefore
 * shows how the pitch moves, but may be the true pitch divided by a whole number. */
Estimator shep_pitch_by_autocorrelation;

Track shep_track_pitch(Fft *fft, Clip clip, Frames frames, double expected,
                       Estimator *estimate);

#endif
