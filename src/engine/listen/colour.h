/* Splitting a moment into its colour, which is to stand still, and a flat source, which
 * the layers are to play. The colour is the spectral envelope; here "envelope" already
 * means the bell over the layers. */
#ifndef SHEPARD_COLOUR_H
#define SHEPARD_COLOUR_H

#include "band.h"
#include "listen/moment.h"

#include <math.h>

typedef struct {
    double pitch_hz;         /* 0 if there is none */
    double power[SEMITONES]; /* in each; the highest is 1 */
} Colour;

static inline double semitone_hz(double semitone)
{
    return FLOOR_HZ * exp2(semitone / 12);
}

/* Reads a spectrum between its semitones. Beyond its ends it stays level. */
double shep_power_at(const double *power, double hz);

Colour shep_find_colour(const Analysis *analysis);

/* Divides the timbre by the colour. If it has a pitch, its noise becomes harmonics. */
Analysis shep_flatten(Analysis analysis, const Colour *colour);

#endif
