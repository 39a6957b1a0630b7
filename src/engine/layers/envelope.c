#include "layers/envelope.h"

#include "number.h"

#include <math.h>

/* A curve fades out over this fraction of its width at each end. At 8 octaves that is a
 * third of an octave, the same as the fades at the band's edges. */
#define END_FADE (1.0 / 24)

static double usable_gain(double point)
{
    return is_finite(point) && point > 0.0 ? point : 0.0;
}

/* Resamples the user's curve for one entry of the table. A curve with fewer points than
 * the table is interpolated linearly. A longer curve gives its highest point near the
 * entry, so that no narrow peak is lost. */
static double resampled(const double *points, size_t count, int index, int segments)
{
    const double stride = (double)(count - 1) / segments;
    const double place = (double)(count - 1) * index / segments;
    if (stride <= 1.0) {
        const size_t left = (size_t)lesser(place, (double)(count - 2));
        const double along = place - (double)left;
        return (1.0 - along) * usable_gain(points[left]) +
               along * usable_gain(points[left + 1]);
    }
    const size_t last = (size_t)lesser(place + stride / 2, (double)(count - 1));
    double highest = 0.0;
    for (size_t i = (size_t)ceil(greater(place - stride / 2, 0.0)); i <= last; i++)
        highest = greater(highest, usable_gain(points[i]));
    return highest;
}

static double faded(const double *points, size_t count, int index, int segments)
{
    const double from_end = (double)lesser_int(index, segments - index) / segments;
    /* The value is halved, so that even the largest doubles cannot overflow. The table
     * is normalised afterwards. */
    return 0.5 * fade_in(from_end / END_FADE) *
           resampled(points, count, index, segments);
}

static void measure(Envelope *envelope)
{
    double slope = 0.0;
    envelope->area = envelope->variation = envelope->slope_variation = 0.0;
    for (int i = 0; i < envelope->segments; i++) {
        const double rise = (double)envelope->curve[i + 1] - (double)envelope->curve[i];
        envelope->area += (double)envelope->curve[i] / envelope->segments;
        envelope->variation += fabs(rise);
        envelope->slope_variation += fabs(rise * envelope->segments - slope);
        slope = rise * envelope->segments;
    }
    envelope->slope_variation += fabs(slope);
}

void shep_envelope_from_points(Envelope *envelope, const double *points, size_t count)
{
    /* With a whole number of segments between the user's points, each of those points
     * falls exactly on an entry of the table. */
    const int segments =
        count > CURVE_ROOM ? CURVE_ROOM : CURVE_ROOM - CURVE_ROOM % (int)(count - 1);
    double highest = 0.0;
    for (int i = 0; i <= segments; i++)
        highest = greater(highest, faded(points, count, i, segments));
    for (int i = 0; i <= segments; i++) {
        const double gain =
            highest > 0.0 ? faded(points, count, i, segments) / highest : 0.0;
        envelope->curve[i] = (float)flush_tiny(gain);
    }
    envelope->shape = SHAPE_GIVEN;
    envelope->segments = segments;
    measure(envelope);
}

static float curve_at(const Envelope *envelope, double x)
{
    const double place = clamp(x + 0.5, 0.0, 1.0) * envelope->segments;
    const int left = lesser_int((int)place, envelope->segments - 1);
    const float along = (float)(place - left);
    return (1.0f - along) * envelope->curve[left] + along * envelope->curve[left + 1];
}

double shep_envelope_gain(const Envelope *envelope, double x)
{
    if (fabs(x) > shape_reach(envelope->shape))
        return 0.0;
    return envelope->shape == SHAPE_GAUSS    ? exp(-8 * x * x)
           : envelope->shape == SHAPE_COSINE ? (1 + cos(2 * PI * x)) / 2
                                             : curve_at(envelope, x);
}

void shep_envelope_read(const Envelope *envelope, Series offset, float *gains,
                        int count)
{
    for (int i = 0; i < count; i++)
        gains[i] = curve_at(envelope, (double)offset.x + i * (double)offset.step);
}
