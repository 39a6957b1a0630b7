/* Following a pitch through time, in frames so short that it barely moves in each. */
#ifndef SHEPARD_TRACK_H
#define SHEPARD_TRACK_H

#include "listen/timbre.h"

enum { MOST_FRAMES = 128 };

/* The most that a pitch may move from one frame to the next, and be the same note. */
#define LARGEST_STEP_RATIO 1.06
/* A frame that is more periodic than this is voiced. */
#define VOICED_CLARITY 0.65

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

/* Fits harmonics to the frame's partials. It needs seven periods or so in a frame, and
 * then it finds the right octave. */
Estimator shep_pitch_by_partials;

/* Looks for the delay after which the frame repeats. Three periods are enough, so it
 * follows a man's voice too. The delay may span several periods: the result tells how
 * the pitch moves, but may be a half or a third of the true pitch. */
Estimator shep_pitch_by_autocorrelation;

Track shep_track_pitch(Fft *fft, Clip clip, Frames frames, double expected,
                       Estimator *estimate);

#endif
