/* Tuning the formant filter to a sample rate, by impulse invariance.
 *
 * The wave holds the filter in continuous time, as a sum of modes. Each mode becomes
 * one second-order section, whose impulse response is the mode's own, sampled. Unlike
 * the bilinear transform, this warps no frequency, so the formants lie in the same
 * place at every sample rate.
 *
 * A section has two state variables, like the position and velocity of a mass on a
 * spring. The first is the input after a resonant low-pass filter, whose gain is 1 at
 * 0 Hz. The second is how much the first will change in the next sample, divided by the
 * section's stiffness. kernel/kernel.h gives the update equations. */
#include "sound/formant_filter.h"

#include "number.h"

#include <math.h>

/* A mode above this fraction of the sample rate would alias, and is left out. */
#define HIGHEST_MODE 0.48

enum { OPENING_FRAMES = 128 };

/* The fit with the most modes that this sample rate has room for. */
static const ModalFilter *choose_fit(const Formants *formants, double sample_rate)
{
    int i = 0;
    while (i < FORMANT_FITS - 1 && formants->fits[i].lowest_rate > sample_rate)
        i++;
    return &formants->fits[i];
}

/* Tunes section k to a mode, and returns what the direct path must add for that mode.
 * With T for the sample period and w for the mode's angular frequency,
 *
 *     pole               p = x + i y = exp((-decay + i w) T)
 *     impulse response   h[n] = T Re((cosine - i sine) p^n)
 *
 * The two feedback coefficients put the section's poles at p and its conjugate. The two
 * output weights make its impulse response h[n] from n = 1 on. The section has no
 * output at n = 0, so that sample comes from the direct path. */
static double tune_section(Resonators *resonators, int k, const Mode *mode,
                           double period)
{
    const double angle = mode->angular_frequency * period;
    const bool is_kept = angle < 2 * PI * HIGHEST_MODE;
    const double radius = is_kept ? exp(-mode->decay * period) : 0.0;
    const double x = radius * cos(angle), y = radius * sin(angle);
    const double h0 = is_kept ? mode->cosine * period : 0.0;
    const double h1 = (mode->cosine * x + mode->sine * y) * period;
    const double stiffness = (1 - x) * (1 - x) + y * y;
    resonators->stiffness[k] = (float)stiffness;
    resonators->inertia[k] = (float)(2 * x - 1);
    resonators->from_speed[k] = (float)flush_tiny(h1);
    resonators->from_displacement[k] =
        (float)flush_tiny((h1 - radius * radius * h0) / stiffness);
    /* Sampling aliases the part of the mode's response that lies above half the sample
     * rate. The resulting error is nearly the same at every frequency, so a constant in
     * the direct path can cancel it. The constant is chosen to make the gain at 0 Hz
     * exact. */
    const double dc_gain =
        (mode->cosine * mode->decay + mode->sine * mode->angular_frequency) /
        (mode->decay * mode->decay + mode->angular_frequency * mode->angular_frequency);
    return dc_gain - resonators->from_displacement[k];
}

void shep_tune_formant_filter(FormantFilter *filter, const Formants *formants,
                              double sample_rate, int speakers)
{
    if (filter->sample_rate == 0.0) {
        filter->opened = 0.0f;
        memset(filter->speakers, 0, (size_t)speakers * sizeof *filter->speakers);
    } else {
        /* For the same ringing, the second state variable is in proportion to the
         * sample rate. */
        const float scale = (float)(sample_rate / filter->sample_rate);
        for (int i = 0; i < speakers; i++)
            for (int k = 0; k < SECTIONS; k++)
                filter->speakers[i].speed[k] *= scale;
    }
    filter->sample_rate = sample_rate;
    const ModalFilter *const fit = choose_fit(formants, sample_rate);
    double direct = fit->direct;
    for (int k = 0; k < SECTIONS; k++)
        direct += tune_section(&filter->resonators, k, &fit->modes[k], 1 / sample_rate);
    filter->resonators.direct = (float)direct;
}

/* The filter's input fades in over OPENING_FRAMES. An abrupt start would click, and a
 * filter that boosts the treble would make the click very loud. */
Series shep_open_formant_filter(FormantFilter *filter, int count)
{
    const float before = filter->opened;
    filter->opened = (float)lesser(before + (double)count / OPENING_FRAMES, 1.0);
    const float step = (filter->opened - before) / (float)count;
    return (Series){before + step, step};
}
