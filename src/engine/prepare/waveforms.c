/* The built-in waveforms. All but the noise are sums of harmonics. Each such waveform
 * rises through 0 at its start, as the sine does, so that a crossfade between two
 * waveforms cancels nothing. */
#include "number.h"
#include "prepare/synthesis.h"
#include "wave.h"

#include <math.h>
#include <stdlib.h>

/* One cycle of this length holds 1023 harmonics, which reach 20 kHz even from a layer
 * at 20 Hz. */
enum { POINTS = 2048 };

static double amplitude_of(shepard_waveform waveform, int harmonic)
{
    const bool odd = harmonic % 2;
    /* This is a falling saw. A rising saw has its even harmonics inverted, and they
     * would cancel the higher layers at the same frequencies. */
    if (waveform == SHEPARD_SAW)
        return 1.0 / harmonic;
    if (waveform == SHEPARD_SQUARE)
        return odd ? 1.0 / harmonic : 0.0;
    return odd ? (harmonic % 4 == 1 ? 1.0 : -1.0) / (harmonic * harmonic) : 0.0;
}

/* Four points to a period are enough for so narrow a band. At 440 Hz the loop then
 * lasts 37 seconds. */
static shepard_status new_noise(shepard_wave **wave)
{
    const double power = 1.0;
    const NoiseBand band = {LOOP_POINTS / 4, 1.0 / 6, false, 1, &power};
    Fft *const fft = shep_fft_new();
    Synthesis *const synthesis = fft ? shep_synthesis_new(fft) : NULL;
    shepard_status status = SHEPARD_OUT_OF_MEMORY;
    if (synthesis) {
        shep_add_noise(synthesis, band);
        status = shep_finish_synthesis(wave, synthesis, band.bin);
    }
    free(synthesis);
    free(fft);
    return status;
}

shepard_status shepard_wave_new_waveform(shepard_wave **wave, shepard_waveform waveform)
{
    if (!wave)
        return SHEPARD_NULL_POINTER;
    if (waveform < SHEPARD_SINE || waveform > SHEPARD_NOISE)
        return SHEPARD_OUT_OF_RANGE;
    if (waveform == SHEPARD_SINE) {
        *wave = NULL;
        return SHEPARD_OK;
    }
    if (waveform == SHEPARD_NOISE)
        return new_noise(wave);
    double sine[POINTS], amplitudes[POINTS / 2];
    for (int n = 0; n < POINTS; n++)
        sine[n] = sin(2 * PI * n / POINTS);
    for (int harmonic = 1; harmonic < POINTS / 2; harmonic++)
        amplitudes[harmonic] = amplitude_of(waveform, harmonic);
    /* A sum of sines is an odd function, so the second half is the first half reversed
     * and negated. */
    shepard_sample points[POINTS] = {0};
    for (int n = 1; n < POINTS / 2; n++) {
        double sum = 0.0;
        for (int harmonic = 1; harmonic < POINTS / 2; harmonic++)
            sum += amplitudes[harmonic] * sine[harmonic * n & (POINTS - 1)];
        points[n] = (shepard_sample)sum;
        points[POINTS - n] = -points[n];
    }
    const shepard_status status = shepard_wave_new(wave, points, POINTS, 0);
    if (status == SHEPARD_OK)
        (*wave)->loudness.has_no_spikes = true;
    return status;
}
