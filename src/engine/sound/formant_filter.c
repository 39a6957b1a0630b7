/* Each mode becomes the section whose impulse response is the mode's own, sampled. So
 * no frequency is warped, and the formants lie in the same place at every sample rate.
 */
#include "sound/formant_filter.h"

#include "number.h"

#include <math.h>

/* A mode above this share of the sample rate would fold back, and is left out. */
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

/* With the pole p and the weight w, the section's response at sample n is Re(w p^n).
 * Returns what the direct path must add. */
static double tune_section(Resonators *resonators, int k, const Mode *mode,
                           double period)
{
    const double angle = mode->angular_frequency * period;
    const bool fits = angle < 2 * PI * HIGHEST_MODE;
    const double radius = fits ? exp(-mode->decay * period) : 0.0;
    const double x = radius * cos(angle), y = radius * sin(angle);
    const double at_0 = fits ? mode->cosine * period : 0.0;
    const double at_1 = (mode->cosine * x + mode->sine * y) * period;
    const double stiffness = (1 - x) * (1 - x) + y * y;
    resonators->stiffness[k] = (float)stiffness;
    resonators->inertia[k] = (float)(2 * x - 1);
    resonators->from_speed[k] = (float)flush_tiny(at_1);
    resonators->from_level[k] =
        (float)flush_tiny((at_1 - radius * radius * at_0) / stiffness);
    /* Sampling folds the mode's tail back, as a leak that is nearly the same at every
     * frequency. So the direct path makes the gain at 0 Hz exact. */
    const double at_0_hz =
        (mode->cosine * mode->decay + mode->sine * mode->angular_frequency) /
        (mode->decay * mode->decay + mode->angular_frequency * mode->angular_frequency);
    return at_0_hz - resonators->from_level[k];
}

void shep_tune_formant_filter(FormantFilter *filter, const Formants *formants,
                              double sample_rate, int speakers)
{
    if (filter->sample_rate == 0.0) {
        filter->opened = 0.0f;
        memset(filter->speakers, 0, (size_t)speakers * sizeof *filter->speakers);
    } else {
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

/* A wave that began at once would click, and a bright filter would make that a bang. */
Series shep_open_formant_filter(FormantFilter *filter, int count)
{
    const float before = filter->opened;
    filter->opened = (float)lesser(before + (double)count / OPENING_FRAMES, 1.0);
    const float step = (filter->opened - before) / (float)count;
    return (Series){before + step, step};
}
