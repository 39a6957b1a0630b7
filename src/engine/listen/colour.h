/* Splitting a moment into a source and a filter. The layers play the source, whose
 * spectrum is flat. The filter stands still, and follows the moment's spectral
 * envelope. We call the spectral envelope the colour, because "envelope" already means
 * the bell that weights the layers. */
#ifndef SHEPARD_COLOUR_H
#define SHEPARD_COLOUR_H

#include "band.h"
#include "listen/moment.h"

#include <math.h>

typedef struct {
    double pitch_hz;         /* 0 unless the sound is a clear note */
    double power[SEMITONES]; /* at each semitone; the highest is about 1 */
} Colour;

static inline double semitone_hz(double semitone)
{
    return FLOOR_HZ * exp2(semitone / 12);
}

/* Interpolates a spectrum that is stored at semitones. Beyond either end, it returns
 * the value at that end. */
double shep_power_at(const double *power, double hz);

Colour shep_find_colour(const Analysis *analysis);

/* Divides the timbre by the colour. In a clear note, the power of the noise floor is
 * first moved into the harmonics. */
Analysis shep_flatten(Analysis analysis, const Colour *colour);

#endif
