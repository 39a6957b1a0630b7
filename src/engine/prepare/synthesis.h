/* Making a steady wave from its spectrum. Every component makes whole turns in the
 * loop, so there is no seam. */
#ifndef SHEPARD_SYNTHESIS_H
#define SHEPARD_SYNTHESIS_H

#include "fft/fft.h"
#include "shepard.h"

#include <stdint.h>

/* A bin is so many turns in the loop. Above the highest, the mipmap would lose them. */
enum {
    LOOP_POINTS = LONGEST_FFT,
    HIGHEST_BIN = LOOP_POINTS * 15 / 32,
    HIGHEST_NOISE_BIN = HIGHEST_BIN * 4 / 5
};

typedef struct {
    Fft *fft; /* borrowed */
    uint64_t seed;
    float bins[HIGHEST_BIN + 1][2]; /* the amplitudes of the cosine and the sine */
} Synthesis;

/* A band of noise with an even envelope, and perhaps copies of it in the octaves above.
 * The copies are the same noise sped up, so that on the layers there they add in phase,
 * where other noise would beat. */
typedef struct {
    int bin;              /* its middle; HIGHEST_NOISE_BIN at most, in every octave */
    double width_octaves; /* at half power; a sixth at most */
    bool notched;         /* it leaves room for a partial in the middle */
    int octaves;
    const double *power; /* in each of them */
} NoiseBand;

/* Begins with silence. NULL if memory is short; free() undoes it. */
Synthesis *shep_synthesis_new(Fft *fft);

/* The next of a series of phases that is random, but always the same. */
double shep_random_turns(Synthesis *synthesis);

void shep_add_partial(Synthesis *synthesis, int bin, double power, double phase_turns);
void shep_add_noise(Synthesis *synthesis, NoiseBand band);

/* Makes the wave, in which a layer's own frequency is that of `bin`. */
shepard_status shep_finish_synthesis(shepard_wave **wave, Synthesis *synthesis,
                                     int bin);

#endif
