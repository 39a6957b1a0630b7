/* The band in which layers sound. */
#ifndef SHEPARD_BAND_H
#define SHEPARD_BAND_H

#define FLOOR_HZ 20.0
#define CEILING_HZ 24000.0  /* or half the sample rate, if that is lower */
#define BAND_OCTAVES 10.229 /* log2(CEILING_HZ / FLOOR_HZ), rounded up */

/* Spectra are kept at semitones, from FLOOR_HZ up to CEILING_HZ. */
enum { SEMITONES = 124 };

/* What is worked out ahead takes the default bell, and this sample rate. */
#define USUAL_BASE_HZ 440.0
#define USUAL_OCTAVES 8.0
#define USUAL_SAMPLE_RATE 44100.0

/* Where the filter that waves pass through halves their power, at that rate. */
#define DECIMATOR_HZ 18000.0

/* log2 of a lower edge that no layer ever reaches. */
#define NO_FLOOR_PITCH (-1000.0)

/* A layer fades over the third of an octave inside each edge. */
#define FADES_PER_OCTAVE 3.0

#endif
