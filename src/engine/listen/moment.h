/* Choosing the moment of an excerpt that is to be frozen. */
#ifndef SHEPARD_MOMENT_H
#define SHEPARD_MOMENT_H

#include "listen/pitch.h"
#include "shepard.h"

enum { MOMENT_POINTS = 8192 };

typedef struct {
    int onset; /* in the excerpt's points */
    Pitch pitch;
    double note; /* that pitch or, if it has vibrato, the middle of that */
    Timbre timbre;
} Moment;

/* False if memory is short. */
bool shep_choose_moment(Moment *moment, Fft *fft, const shepard_excerpt *excerpt,
                        double sample_rate);

#endif
