/* Following a pitch through time, in frames so short that it barely moves in each. */
#ifndef SHEPARD_TRACK_H
#define SHEPARD_TRACK_H

#include "listen/timbre.h"

enum { MOST_FRAMES = 128 };

/* Where the frames lie in a clip, in points. */
typedef struct {
    int first; /* the middle of the first frame */
    int hop;   /* from one frame to the next */
    int length;
    int count; /* MOST_FRAMES at most */
} Frames;

typedef struct {
    Frames frames; /* those that were asked for, less any that did not fit the clip */
    Pitch pitches[MOST_FRAMES];
} Track;

/* What lies under `lowest`, in cycles a point, is ignored. */
Track shep_track_pitch(Fft *fft, Clip clip, Frames frames, double lowest);

#endif
