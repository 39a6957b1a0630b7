/* A prepared wave: all that the audio path knows of prepare/. */
#ifndef SHEPARD_WAVE_H
#define SHEPARD_WAVE_H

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

struct shepard_wave {
    size_t points; /* in the loop as it was given, less its fade */
    int periods;   /* of a layer's own frequency in it, if it is played as a wave */
    shepard_moment moment;
    Loudness loudness;
    Mipmap mipmap;
    float tables[];
};

#define FILTER(taps) ((Filter){(taps), (int)(sizeof(taps) / sizeof *(taps))})

#endif
