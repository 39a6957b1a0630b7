#include "prepare/synthesis.h"

#include "number.h"
#include "wave.h"

#include <math.h>
#include <stdlib.h>

enum { EVENING_ROUNDS = 4 };

/* A noise band is cut off this many widths from its centre, where it is 37 dB down. */
#define REACH 1.75
/* Noise that is nearer to a partial than this would beat slowly with it. */
#define NOTCH_OCTAVES 0.02

Synthesis *shep_synthesis_new(Fft *fft)
{
    Synthesis *const synthesis = malloc(sizeof *synthesis);
    if (synthesis) {
        memset(synthesis, 0, sizeof *synthesis);
        synthesis->fft = fft;
    }
    return synthesis;
}

/* The linear congruential generator of Knuth's MMIX. */
double shep_random_turns(uint64_t *seed)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*seed >> 40) * 0x1p-24;
}

void shep_add_partial(Synthesis *synthesis, int bin, double power, double phase_turns)
{
    const double amplitude = sqrt(2 * power), angle = 2 * PI * phase_turns;
    synthesis->bins[bin][0] += (float)(amplitude * sin(angle));
    synthesis->bins[bin][1] += (float)(amplitude * cos(angle));
}

float *shep_clear_band(Fft *fft, int count, int *size)
{
    *size = 4;
    while (*size < 2 * count)
        *size *= 2;
    shep_fft_clear(fft, *size);
    /* The transforms leave the second half of the arrays free. */
    return memset(fft->real + LONGEST_FFT / 2, 0, (size_t)*size * sizeof *fft->real);
}

/* Keeps the phases, and sets the magnitudes: to those given, or else to 1. */
static void set_magnitudes(Fft *fft, int count, const float *magnitudes)
{
    for (int n = 0; n < count; n++) {
        const float x = fft->real[n], y = fft->imaginary[n];
        const float scale =
            (magnitudes ? magnitudes[n] : 1.0f) / sqrtf(x * x + y * y + 1e-20f);
        fft->real[n] = x * scale;
        fft->imaginary[n] = y * scale;
    }
}

/* We alternate between two steps: divide the signal by its own envelope, and restore
 * the magnitudes of its spectrum. */
void shep_even_out(Fft *fft, int size, const float *magnitudes, int rounds)
{
    set_magnitudes(fft, size, magnitudes);
    for (int round = 0; round < rounds; round++) {
        shep_fft_inverse(fft, size);
        set_magnitudes(fft, size, NULL);
        shep_fft_forward(fft, size);
        set_magnitudes(fft, size, magnitudes);
    }
}

/* Makes the spectrum of a noise band, with a total power of 1. Its `count` bins, from
 * `low` up, are left at the start of the FFT's arrays. Shifting the band down like this
 * keeps the transforms short. */
static void make_band(Synthesis *synthesis, NoiseBand band, int low, int count)
{
    Fft *const fft = synthesis->fft;
    int size = 0;
    float *const magnitudes = shep_clear_band(fft, count, &size);
    double power = 0.0;
    for (int n = 0; n < count; n++) {
        const double octaves = log2((double)(low + n) / band.bin);
        const double widths = octaves / band.width_octaves;
        if (!band.notched || fabs(octaves) > NOTCH_OCTAVES)
            magnitudes[n] = (float)exp2(-2 * widths * widths);
        power += magnitudes[n] * magnitudes[n] / 2;
        const double angle = 2 * PI * shep_random_turns(&synthesis->seed);
        fft->real[n] = (float)cos(angle);
        fft->imaginary[n] = (float)sin(angle);
    }
    for (int n = 0; n < count; n++)
        magnitudes[n] /= (float)sqrt(greater(power, TINY));
    shep_even_out(fft, size, magnitudes, EVENING_ROUNDS);
}

void shep_add_noise(Synthesis *synthesis, NoiseBand band)
{
    const double reach = exp2(REACH * band.width_octaves);
    const int low = (int)ceil(band.bin / reach);
    const int count = (int)(band.bin * reach) - low + 1;
    make_band(synthesis, band, low, count);
    for (int octave = 0; octave < band.octaves; octave++) {
        const float gain = (float)sqrt(band.power[octave]);
        for (int n = 0; n < count; n++) {
            float *const bin = synthesis->bins[(low + n) << octave];
            bin[0] += gain * synthesis->fft->real[n];
            bin[1] -= gain * synthesis->fft->imaginary[n];
        }
    }
}

shepard_status shep_finish_synthesis(shepard_wave **wave, Synthesis *synthesis, int bin)
{
    Fft *const fft = synthesis->fft;
    shep_fft_clear(fft, LOOP_POINTS);
    for (int n = 1; n <= HIGHEST_BIN; n++) {
        fft->real[n] = synthesis->bins[n][0];
        fft->imaginary[n] = -synthesis->bins[n][1];
    }
    shep_fft_inverse(fft, LOOP_POINTS);
    shepard_sample *const points = malloc(LOOP_POINTS * sizeof *points);
    if (!points)
        return SHEPARD_OUT_OF_MEMORY;
    for (int n = 0; n < LOOP_POINTS; n++)
        points[n] = fft->real[n];
    const shepard_status status = shepard_wave_new(wave, points, LOOP_POINTS, 0);
    free(points);
    if (status == SHEPARD_OK) {
        (*wave)->periods = bin;
        (*wave)->loudness.has_no_spikes = true;
    }
    return status;
}
