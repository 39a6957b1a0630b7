#include "listen/rumble.h"

#include "number.h"

#include <math.h>

/* Every noise has a little down there. It is rumble if it is this much of the whole, */
#define PLAIN_RUMBLE 0.25
/* or as little as this, but with more power than the two octaves above it. */
#define FAINT_RUMBLE 0.003
#define NEGLIGIBLE 1e-4

static double power_under(const Timbre *timbre, double frequency)
{
    double power = 0.0;
    for (int i = 0; i < timbre->count; i++)
        power +=
            timbre->partials[i].frequency < frequency ? timbre->partials[i].power : 0;
    for (int band = 0; band < FLOOR_BANDS; band++)
        power += shep_band_frequency(band) < frequency ? timbre->floor[band] : 0;
    return power;
}

bool shep_is_deep(const Timbre *timbre, double lowest)
{
    return power_under(timbre, lowest) > PLAIN_RUMBLE;
}

/* A note can seem to lie down there, if its recording has a higher sample rate than was
 * assumed. It is then alone, or most of what lies above is its harmonics. */
bool shep_has_rumble(const Timbre *timbre, Pitch pitch, double lowest)
{
    const double under = power_under(timbre, lowest), above = 1 - under;
    const bool is_a_note = above < NEGLIGIBLE || (pitch.frequency < lowest &&
                                                  pitch.clarity - under > above / 2);
    const bool stands_out =
        under > FAINT_RUMBLE && 2 * under > power_under(timbre, 4 * lowest);
    return !is_a_note && (under > PLAIN_RUMBLE || stands_out);
}

void shep_drop_rumble(Timbre *timbre, double lowest)
{
    const double scale = 1 / greater(1 - power_under(timbre, lowest), NEGLIGIBLE);
    int kept = 0;
    timbre->tonal = 0.0;
    for (int i = 0; i < timbre->count; i++) {
        const Partial partial = {timbre->partials[i].frequency,
                                 timbre->partials[i].power * scale};
        if (partial.frequency >= lowest) {
            timbre->partials[kept++] = partial;
            timbre->tonal += partial.power;
        }
    }
    if (kept == 0)
        timbre->partials[0] = (Partial){0.0, 0.0};
    timbre->count = kept;
    for (int band = 0; band < FLOOR_BANDS; band++)
        timbre->floor[band] *= shep_band_frequency(band) < lowest ? 0.0 : scale;
}

/* Four one-pole sections, with their corners an octave above `lowest`. */
void shep_high_pass(float *points, int count, double lowest)
{
    const double share = -expm1(-2 * PI * 2 * lowest);
    double means[4] = {0};
    for (int n = 0; n < count; n++) {
        double point = points[n];
        for (int i = 0; i < 4; i++) {
            point -= means[i];
            means[i] = flush_tiny(means[i] + share * point);
        }
        points[n] = (float)flush_tiny(point);
    }
}
