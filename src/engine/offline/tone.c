/* The one call that fills a buffer. */
#include "engine.h"

enum { CHUNK = 1024 };

/* Copies the samples as doubles, and returns their peak. A separate peak is kept for
 * each vector lane, so that the compiler can vectorise the loop. */
static double widen(double *restrict output, const shepard_sample *restrict chunk,
                    size_t count)
{
    shepard_sample peaks[MOST_LANES] = {0};
    for (size_t n = 0; n < count; n++)
        output[n] = chunk[n];
    for (size_t n = 0; n < CHUNK; n += MOST_LANES) {
        for (size_t lane = 0; lane < MOST_LANES; lane++) {
            const shepard_sample sample = chunk[n + lane];
            const shepard_sample size = sample > -sample ? sample : -sample;
            peaks[lane] = size > peaks[lane] ? size : peaks[lane];
        }
    }
    double peak = 0.0;
    for (size_t lane = 0; lane < MOST_LANES; lane++)
        peak = greater(peak, peaks[lane]);
    return peak;
}

/* Scales the output so that its peak is exactly `amplitude`. The gain is rounded up,
 * and the clamp removes any excess in the last bit. This avoids a division for each
 * sample. */
static void normalise(double *output, size_t n, double peak, double amplitude)
{
    double gain = amplitude / peak;
    if (peak * gain < amplitude)
        gain = nextafter(gain, INFINITY);
    for (size_t i = 0; i < n; i++)
        output[i] = clamp(output[i] * gain, -amplitude, amplitude);
}

shepard_status shepard_tone(double *output, size_t n, double amplitude, double base_hz,
                            double sample_rate, double rate, double octaves)
{
    if (!output)
        return SHEPARD_NULL_POINTER;
    shepard tone;
    if (!shepard_in_range(SHEPARD_AMP, amplitude) ||
        !shepard_in_range(SHEPARD_BASE, base_hz) ||
        !shepard_in_range(SHEPARD_RATE, rate) ||
        !shepard_in_range(SHEPARD_OCTAVES, octaves) ||
        !shep_init(&tone, sample_rate, 1) || sample_rate < SHEPARD_MIN_SAMPLE_RATE ||
        sample_rate > SHEPARD_MAX_SAMPLE_RATE || n == 0 ||
        (double)n > SHEPARD_MAX_SECONDS * sample_rate)
        return SHEPARD_OUT_OF_RANGE;
    shepard_set(&tone, SHEPARD_RATE, rate);
    shepard_set(&tone, SHEPARD_BASE, base_hz);
    shepard_set(&tone, SHEPARD_OCTAVES, octaves);

    /* The last chunk may be short. The rest of it then holds zeros or earlier samples,
     * and neither can raise the peak. */
    shepard_sample chunk[CHUNK] = {0};
    shepard_sample *const outputs[] = {chunk};
    double peak = 0.0;
    for (size_t done = 0; done < n; done += CHUNK) {
        const size_t count = n - done < CHUNK ? n - done : CHUNK;
        shepard_render(&tone, NULL, outputs, count);
        peak = greater(peak, widen(output + done, chunk, count));
    }
    if (peak > 0.0)
        normalise(output, n, peak, amplitude);
    return SHEPARD_OK;
}
