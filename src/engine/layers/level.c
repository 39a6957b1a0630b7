#include "layers/level.h"

#include "band.h"
#include "number.h"

#include <math.h>

/* A safety margin for the kernel's rounding error, which stays under 1e-5. */
#define MARGIN 1.0001

/* The peak of the sum of gain[k] sin(2^k phase) under the Gaussian bell, for widths of
 * 1, 1.5, ... 32 octaves. scripts/fit_constants.py searches all phases, positions and
 * band edges. It then raises the entries until linear interpolation between them also
 * clears the true peak, and adds 0.05 %. */
static const double locked_peaks[] = {
    1.0007, 1.0231, 1.1273, 1.3089, 1.4805, 1.6252, 1.7483, 1.8538, 1.9448,
    2.0236, 2.0923, 2.1560, 2.2324, 2.3530, 2.4982, 2.6419, 2.7802, 2.9193,
    3.0536, 3.1831, 3.3075, 3.4263, 3.5393, 3.6465, 3.7479, 3.8435, 3.9336,
    4.0184, 4.0981, 4.1730, 4.2434, 4.3095, 4.3716, 4.4300, 4.4850, 4.5366,
    4.5852, 4.6310, 4.6742, 4.7149, 4.7534, 4.7896, 4.8239, 4.8563, 4.8870,
    4.9160, 4.9436, 4.9697, 4.9945, 5.0180, 5.0404, 5.0617, 5.0819, 5.1012,
    5.1196, 5.1371, 5.1539, 5.1698, 5.1851, 5.1997, 5.2136, 5.2269, 5.2397,
};

static double locked_peak(double octaves)
{
    const int last = (int)(sizeof locked_peaks / sizeof *locked_peaks) - 1;
    const double place = 2.0 * (octaves - 1.0);
    const int left = lesser_int((int)place, last - 1);
    return locked_peaks[left] +
           (place - left) * (locked_peaks[left + 1] - locked_peaks[left]);
}

/* Each of the next three functions bounds the plain sum of the layers' gains, over all
 * positions, for an envelope `width` layers wide. */

/* The sum is largest with a layer on the centre. For a narrow bell, a few terms of the
 * sum are enough. For a wide bell, Poisson summation gives a series that converges as
 * quickly. The terms left out add up to under 2e-12. */
static double gauss_sum(double width)
{
    const double area = width * sqrt(PI / 8);
    const double q = area < 1.0 ? exp(-8.0 / (width * width)) : exp(-PI * area * area);
    return greater(area, 1.0) * (1.0 + 2.0 * q + 2.0 * q * q * q * q);
}

/* The sum is largest with floor(width) layers centred under the bell. It then has the
 * closed form of Dirichlet's kernel. */
static double cosine_sum(double width)
{
    if (width < 2.0)
        return 1.0;
    const int layers = (int)width;
    return 0.5 * (layers + sin(layers * PI / width) / sin(PI / width));
}

/* A sum of evenly spaced points is close to the area under the curve. The
 * Euler-Maclaurin formula gives two bounds on the excess, one from the total variation
 * of the curve and one from that of its slope. This takes the tighter bound. */
static double curve_sum(const Envelope *envelope, double width)
{
    const double excess =
        lesser(envelope->variation / 2, envelope->slope_variation / (12 * width));
    return clamp(envelope->area * width + excess, 1.0, greater(width + 1.0, 1.0));
}

double shep_peak_bound(const Envelope *envelope, double octaves, double spacing,
                       bool mono_octaves)
{
    if (mono_octaves && envelope->shape == SHAPE_GAUSS)
        return locked_peak(octaves);
    const double width = octaves / spacing;
    const double sum = envelope->shape == SHAPE_GAUSS    ? gauss_sum(width)
                       : envelope->shape == SHAPE_COSINE ? cosine_sum(width)
                                                         : curve_sum(envelope, width);
    const int most_in_band = (int)(BAND_OCTAVES / spacing) + 1;
    return MARGIN * lesser(sum, most_in_band);
}
