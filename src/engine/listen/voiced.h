/* Finding the voiced part of a clip of speech, and how its pitch moves. */
#ifndef SHEPARD_VOICED_H
#define SHEPARD_VOICED_H

#include "listen/track.h"

enum { LONGEST_RUN = 20 /* frames, which is 0.2 s */ };

/* Neighbouring frames of one note. */
typedef struct {
    Frames frames; /* their count is 0 if the clip is not voiced */
    double pitches[LONGEST_RUN];
    double median;
    /* The standard deviation of the pitch, as a share of it. Loud frames count most. */
    double deviation;
} VoicedRun;

/* The loudest and most periodic run. Under 3200 and over some 470000 points a second
 * the frames do not fit, and none is found. The clip has SHEPARD_STRETCH_POINTS at
 * most. As with shep_pitch_by_autocorrelation(), the pitches may be a half or a third
 * of the true ones. */
VoicedRun shep_find_voiced_run(Fft *fft, Clip clip);

#endif
