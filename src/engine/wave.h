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
 * exp(-decay t) (cosine cos(w t) + sine sin(w t)). */
typedef struct {
    double angular_frequency; /* w, in radians a second */
    double decay;
    double cosine;
    double sine;
} Mode;

/* A filter in continuous time: the sum of some modes and a direct path. */
typedef struct {
    double lowest_rate; /* of the sample rates that it is meant for */
    double direct;
    int count; /* how many of the modes are in use */
    Mode modes[SECTIONS];
} ModalFilter;

/* The modes' weights largely cancel each other, so none can simply be left out when it
 * lies above half the sample rate. The filter is therefore fitted several times, each
 * time with the modes under a ceiling that is half an octave lower. */
enum { FORMANT_FITS = 12 };

/* The filter that a wave's layers are to pass through. */
typedef struct {
    ModalFilter fits[FORMANT_FITS]; /* the first has all the modes */
    /* For a layer at each semitone, after the filter: its power, which is 1/2 at most,
     * and then its mean product with the layer 1, 2, ... octaves lower. */
    float products[SEMITONES][1 + OCTAVE_LAGS];
} Formants;

struct shepard_wave {
    size_t points; /* in the loop as it was given, less its fade */
    int periods;   /* of a layer's own frequency in it, if it is played as a wave */
    shepard_moment moment;
    Loudness loudness;
    Formants *formants; /* NULL unless they are kept; freed with the wave */
    Mipmap mipmap;
    float tables[];
};

/* prepare/loudness.c: measures the finished tables. It fills in the wave's loudness,
 * and the gain at which no layer of it can pass 1. */
void shep_measure_wave(shepard_wave *wave);

#define FILTER(taps) ((Filter){(taps), (int)(sizeof(taps) / sizeof *(taps))})

#endif
