/* A prepared wave: all that the audio path knows of prepare/. */
#ifndef SHEPARD_WAVE_H
#define SHEPARD_WAVE_H

#include "band.h"
#include "kernel/kernel.h"

enum { OCTAVE_LAGS = 6 };

/* What it takes to know ahead how loud layers of a wave will be. */
typedef struct {
    double peak;               /* of one layer at a gain of 1 */
    double power[MOST_LEVELS]; /* the mean square of that layer, from each table */
    /* The mean product of two layers 1, 2, ... octaves apart, over the power of one. It
     * is not 0 if the lower one has harmonics that lie on the higher. */
    double overlap[OCTAVE_LAGS];
    bool has_no_spikes; /* it is synthesised, so its layers' peaks do not pile up */
} Loudness;

/* One mode of a filter. Its impulse response, t seconds on, is
 * exp(-decay t) (cosine cos(speed t) + sine sin(speed t)). */
typedef struct {
    double speed; /* radians a second */
    double decay;
    double cosine;
    double sine;
} Mode;

/* The filter that a wave's layers are to pass through. It is stated in continuous time,
 * so that it serves every sample rate. */
typedef struct {
    double direct; /* the gain of a path beside the modes */
    Mode modes[SECTIONS];
    /* For a layer at each semitone, after the filter: its power, which is 1/2 at most,
     * and then its mean product with the layer 1, 2, ... octaves lower. */
    float products[SEMITONES][1 + OCTAVE_LAGS];
} Formants;

struct shepard_wave {
    size_t points; /* in the loop as it was given, less its fade */
    int periods;   /* of a layer's own frequency in it, if it is played as a wave */
    shepard_moment moment;
    Loudness loudness;
    bool has_formants;
    Formants formants;
    Mipmap mipmap;
    float tables[];
};

#define FILTER(taps) ((Filter){(taps), (int)(sizeof(taps) / sizeof *(taps))})

#endif
