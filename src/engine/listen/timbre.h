/* What one moment of a recording consists of: partials, over a floor of noise.
 * Frequencies are in cycles a point, and powers are shares of the whole. */
#ifndef SHEPARD_TIMBRE_H
#define SHEPARD_TIMBRE_H

#include "fft/fft.h"

enum {
    MOST_PARTIALS = 256,
    BANDS_AN_OCTAVE = 6,
    FLOOR_BANDS = 16 * BANDS_AN_OCTAVE, /* counted down from half the sample rate */
    LONGEST_MOMENT = LONGEST_FFT
};

#define HEEDED_POWER 1e-3 /* of a partial that matters, over the strongest */
#define SNAP_RATIO 1.0133 /* the furthest that a partial is moved: 23 cents */

typedef struct {
    double frequency;
    double power;
} Partial;

typedef struct {
    double resolution; /* one over the moment's length */
    double tonal;      /* the power of all partials */
    int count;
    Partial partials[MOST_PARTIALS]; /* the strongest first */
    double floor[FLOOR_BANDS];
} Timbre;

/* It takes 2 to LONGEST_MOMENT points, whose height is about 1. */
void shep_find_timbre(Timbre *timbre, Fft *fft, const float *points, int count);

/* The middle of a band of the floor. */
double shep_band_frequency(int band);

#endif
