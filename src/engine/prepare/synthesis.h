/* Making a steady wave from its spectrum, by an inverse FFT. Every component has a
 * whole number of cycles in the loop, so there is no seam. */
#ifndef SHEPARD_SYNTHESIS_H
#define SHEPARD_SYNTHESIS_H

#include "fft/fft.h"
#include "shepard.h"

#include <stdint.h>

/* Bin n has n cycles in the loop. The mipmap's filters would remove anything above
 * HIGHEST_BIN. */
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
 * The copies are the same noise sped up. They therefore add in phase with the higher
 * layers, where independent noise would beat. */
typedef struct {
    int bin;              /* the centre; HIGHEST_NOISE_BIN at most, in every copy too */
    double width_octaves; /* the width at half power; 1/6 at most */
    bool notched;         /* it leaves room for a partial in the middle */
    int octaves;          /* how many bands there are, with the copies */
    const double *power;  /* the power in each of those octaves */
} NoiseBand;

/* The spectrum starts silent. Returns NULL if memory runs out. Release it with
 * free(). */
Synthesis *shep_synthesis_new(Fft *fft);

/* Returns a pseudo-random phase in turns. Every synthesis starts from the same seed. */
double shep_random_turns(uint64_t *seed);

/* Clears the FFT's arrays for a band of `count` bins, and sets the size of its
 * transform. Returns room for that many magnitudes, all 0. */
float *shep_clear_band(Fft *fft, int count, int *size);

/* A narrow band of noise swells and fades. This gives the spectrum that lies in the
 * FFT's arrays the magnitudes that are wanted, and phases with which its envelope is
 * nearly even. The band must fill half of `size` at most. */
void shep_even_out(Fft *fft, int size, const float *magnitudes, int rounds);

void shep_add_partial(Synthesis *synthesis, int bin, double power, double phase_turns);
void shep_add_noise(Synthesis *synthesis, NoiseBand band);

/* Makes the wave. `bin` is the bin that will sound at a layer's nominal frequency. */
shepard_status shep_finish_synthesis(shepard_wave **wave, Synthesis *synthesis,
                                     int bin);

#endif
