/* What a short clip of a recording consists of: partials, over a floor of noise.
 * Frequencies are in cycles a point, and powers are shares of the whole. */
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
#define NEGLIGIBLE_POWER 1e-4 /* of the whole */
#define SNAP_RATIO 1.0133     /* the furthest that a partial is moved: 23 cents */

/* Neighbouring points of a recording, scaled to a peak of about 1. */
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
    double resolution; /* one over the clip's length */
    double tonal;      /* the power of all partials */
    int count;
    /* The strongest comes first. Only shep_flatten() puts a note's fundamental there.
     */
    Partial partials[MOST_PARTIALS];
    double floor[FLOOR_BANDS];
} Timbre;

typedef struct {
    double frequency; /* 0 if there is no pitch */
    /* From 0 to 1. It is the share of all power that lies in the harmonics or, if the
     * pitch was found by autocorrelation, the height of that peak. */
    double clarity;
} Pitch;

/* ---- timbre.c ---- */

/* The clip must have 2 to LONGEST_CLIP points. */
Timbre shep_find_timbre(Fft *fft, Clip clip);

/* The sum of the spectrum's magnitudes, at a total power of 1. It is the greater, the
 * more bins the power is spread over. Only clips of one length can be compared. */
double shep_spectral_blur(Fft *fft, Clip clip);

/* The middle of a band of the floor. */
double shep_band_frequency(int band);

double shep_power_under(const Timbre *timbre, double frequency);

/* Drops all that lies under that frequency, and scales the rest to a power of 1. */
void shep_drop_under(Timbre *timbre, double frequency);

/* ---- pitch.c ---- */

Pitch shep_find_pitch(const Timbre *timbre);

#endif
