/* A prepared wave. This is all that the audio path knows about prepare/. */
#ifndef SHEPARD_WAVE_H
#define SHEPARD_WAVE_H

#include "band.h"
#include "kernel/kernel.h"

enum { OCTAVE_LAGS = 6 };

/* Measurements of a wave, from which the level of its layers is predicted. */
typedef struct {
    double peak;               /* of one layer at a gain of 1 */
    double power[MOST_TABLES]; /* that layer's mean square, for each table */
    /* The correlation of two layers 1, 2, ... octaves apart: their mean product divided
     * by the power of one layer. It is 0 unless harmonics of the lower layer coincide
     * with partials of the higher one. */
    double overlap[OCTAVE_LAGS];
    bool has_no_spikes; /* it is synthesised, so its layers' peaks do not pile up */
} Loudness;

/* One mode, or resonance, of a filter. Its impulse response at t seconds is
 *
 *     exp(-decay t) (cosine cos(w t) + sine sin(w t))
 */
typedef struct {
    double angular_frequency; /* w, in radians a second */
    double decay;
    double cosine;
    double sine;
} Mode;

/* A filter in continuous time: the sum of some modes and a direct path. */
typedef struct {
    double lowest_rate; /* the lowest sample rate that this fit is meant for */
    double direct;
    int count; /* how many of the modes are in use */
    Mode modes[SECTIONS];
} ModalFilter;

/* The modes' weights largely cancel each other, so a mode that lies above half the
 * sample rate cannot simply be left out. The filter is therefore fitted several times.
 * Each fit keeps its modes under a limit half an octave lower than the fit before. */
enum { FORMANT_FITS = 12 };

/* The filter that a wave's layers are to pass through. */
typedef struct {
    ModalFilter fits[FORMANT_FITS]; /* the first has all the modes */
    /* One row for a layer at each semitone, measured after the filter. Column 0 is the
     * layer's power, which is 1/2 at most. Column m is its mean product with the layer
     * m octaves lower. */
    float products[SEMITONES][1 + OCTAVE_LAGS];
} Formants;

struct shepard_wave {
    size_t points; /* the loop's length as it was given, less its crossfade */
    int periods;   /* a layer's periods in one loop, for shepard_set_wave() */
    shepard_moment moment;
    Loudness loudness;
    Formants *formants; /* NULL if the wave has none; freed with the wave */
    /* An ensemble has its loop backward too, for a second speaker. It is NULL for any
     * other wave, and is freed with the wave. */
    shepard_wave *backward;
    Mipmap mipmap;
    Mipmap from_onset; /* the same tables, started where the sound begins */
    float tables[];
};

/* Measures the finished tables; see prepare/loudness.c. It fills in wave->loudness, and
 * sets the mipmap's gain so that no single layer can exceed 1. */
void shep_measure_wave(shepard_wave *wave);

#define FILTER(taps) ((Filter){(taps), (int)(sizeof(taps) / sizeof *(taps))})

#endif
