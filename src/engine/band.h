/* The band of frequencies in which layers sound. */
#ifndef SHEPARD_BAND_H
#define SHEPARD_BAND_H

#define FLOOR_HZ 20.0
#define CEILING_HZ 24000.0  /* or half the sample rate, if that is lower */
#define BAND_OCTAVES 10.229 /* log2(CEILING_HZ / FLOOR_HZ), rounded up */

/* Spectra are stored with one value for each semitone, from FLOOR_HZ to CEILING_HZ. */
enum { SEMITONES = 124 };

/* Levels and filters that are worked out in advance assume the default bell and this
 * sample rate. */
#define USUAL_BASE_HZ 440.0
#define USUAL_OCTAVES 8.0
#define USUAL_SAMPLE_RATE 44100.0

/* The -3 dB point of the decimator, at USUAL_SAMPLE_RATE. The decimator is the low-pass
 * filter that every wave passes through. */
#define DECIMATOR_HZ 18000.0

/* Takes the place of log2(FLOOR_HZ) when the band is to have no lower edge. No layer
 * ever gets this low. */
#define NO_FLOOR_PITCH (-1000.0)

/* A layer fades over the third of an octave inside each edge. */
#define FADES_PER_OCTAVE 3.0

#endif
