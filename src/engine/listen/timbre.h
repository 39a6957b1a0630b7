/* The timbre of a short clip of a recording: partials, and a noise floor beneath them.
 * Frequencies are in cycles per point, and powers are fractions of the total power. */
#ifndef SHEPARD_TIMBRE_H
#define SHEPARD_TIMBRE_H

#include "fft/fft.h"

#include <stdbool.h>

enum {
    MOST_PARTIALS = 256,
    BANDS_AN_OCTAVE = 6,
    FLOOR_BANDS = 16 * BANDS_AN_OCTAVE, /* counted down from half the sample rate */
    LONGEST_CLIP = LONGEST_FFT
};

/* A partial matters if it has this share of the strongest one's power: -30 dB. */
#define SIGNIFICANT_POWER 1e-3
#define NEGLIGIBLE_POWER 1e-4 /* of the total power */
#define SNAP_RATIO 1.0133     /* the furthest that a partial is moved: 23 cents */

/* Consecutive points of a recording, scaled to a peak of about 1. */
typedef struct {
    const float *points;
    int count;
    double sample_rate;
} Clip;

static inline Clip part_of_clip(Clip clip, int start, int count)
{
    return (Clip){clip.points + start, count, clip.sample_rate};
}

static inline double mean_of(Clip clip)
{
    double sum = 0.0;
    for (int n = 0; n < clip.count; n++)
        sum += clip.points[n];
    return sum / clip.count;
}

static inline double energy_of(Clip clip, double mean)
{
    double sum = 0.0;
    for (int n = 0; n < clip.count; n++)
        sum += (clip.points[n] - mean) * (clip.points[n] - mean);
    return sum;
}

typedef struct {
    double frequency;
    double power;
} Partial;

typedef struct {
    double sample_rate;
    double resolution; /* 1 / the clip's length */
    double tonal;      /* the power of all partials */
    int count;
    /* The partials are sorted with the strongest first. shep_flatten() does not keep
     * that order: it changes the powers, and lists a note's harmonics from the
     * fundamental up. */
    Partial partials[MOST_PARTIALS];
    double floor[FLOOR_BANDS];
} Timbre;

typedef struct {
    double frequency; /* 0 if there is no pitch */
    /* From 0 to 1. It is the fraction of all power that lies in the harmonics. If the
     * pitch was found by autocorrelation, it is the height of the autocorrelation's
     * peak. */
    double clarity;
} Pitch;

/* ---- timbre.c ---- */

/* The clip must have 2 to LONGEST_CLIP points. */
Timbre shep_find_timbre(Fft *fft, Clip clip);

/* The sum of the spectrum's magnitudes (its L1 norm), at a total power of 1. It grows
 * as the power spreads to more bins. Only clips of equal length can be compared. */
double shep_spectral_blur(Fft *fft, Clip clip);

/* The centre frequency of a band of the noise floor. */
double shep_band_frequency(int band);

double shep_power_under(const Timbre *timbre, double frequency);

/* Drops all that lies under that frequency, and scales the rest to a power of 1. */
void shep_drop_under(Timbre *timbre, double frequency);

/* ---- pitch.c ---- */

Pitch shep_find_pitch(const Timbre *timbre);

#endif
