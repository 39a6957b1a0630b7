/* Finding the voiced part of a clip of speech, and how its pitch moves. */
#ifndef SHEPARD_VOICED_H
#define SHEPARD_VOICED_H

#include "listen/track.h"

enum { LONGEST_RUN = 20 /* frames, which is 0.2 s */ };

/* Consecutive voiced frames of one note. */
typedef struct {
    Frames frames; /* their count is 0 if the clip is not voiced */
    double pitches[LONGEST_RUN];
    double median;
    /* The standard deviation of the pitch's natural logarithm, which is about the
     * relative deviation of the pitch. Loud frames count most. */
    double deviation;
} VoicedRun;

/* Returns the loudest and most periodic run. The clip may have SHEPARD_STRETCH_POINTS
 * at most. At sample rates below 3200 Hz or above about 940 kHz the frames do not fit,
 * and no run is found. As with shep_pitch_by_autocorrelation(), the pitches may be the
 * true ones divided by a whole number. */
VoicedRun shep_find_voiced_run(Fft *fft, Clip clip);

#endif
