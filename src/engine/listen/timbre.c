#include "listen/timbre.h"

#include "number.h"

#include <math.h>

/* The noise floor is estimated from FLOOR_BINS bins at a time, or from FLOOR_SHARE of
 * the frequency if that is wider. These bins are those of an FFT with no zero padding,
 * in which a partial's main lobe covers six. */
#define FLOOR_BINS 24.0
#define FLOOR_SHARE 0.12

/* In noise, a quarter of the bins have less than 0.288 of the mean power. So the lower
 * quartile times this factor is the mean. */
#define QUARTILE_TO_MEAN 3.476
/* A peak must be this many times the floor. Only one bin of noise in 8000 reaches that
 * level by chance. */
#define STANDS_OUT 9.0
/* A peak must also have this fraction of the highest bin's power. The window's side
 * lobes have less. */
#define FAINTEST 1e-5

/* Vibrato or chorus can smear one partial into several peaks. Two peaks are merged if
 * their frequencies are within SMEAR_RATIO, and if the dip between them keeps at least
 * SMEAR_DIP of the weaker peak's power. */
#define SMEAR_RATIO 1.035
#define SMEAR_DIP 0.02

/* The noise in a band is estimated from at most this many of its bins. */
enum { MOST_JUDGED = 96 };

typedef struct {
    float *power;
    float *floor;
    int count;      /* bins, up to half the sample rate */
    double padding; /* the FFT's size divided by the clip's length */
} Spectrum;

double shep_band_frequency(int band)
{
    return 0.5 * exp2(-(band + 0.5) / BANDS_AN_OCTAVE);
}

/* Applies a Blackman window. The window-weighted mean is removed first, because a DC
 * offset is not part of the sound. */
static void apply_window(Fft *fft, const float *points, int count)
{
    const double twice_step = 2 * cos(2 * PI / count);
    double cosine = cos(PI / count), before = cosine, sum = 0.0, weights = 0.0;
    for (int n = 0; n < count; n++) {
        const double window = 0.34 + cosine * (0.16 * cosine - 0.5);
        const double next = twice_step * cosine - before;
        before = cosine;
        cosine = next;
        fft->imaginary[n] = (float)window;
        sum += window * points[n];
        weights += window;
    }
    const float mean = (float)(sum / weights);
    for (int n = 0; n < count; n++) {
        fft->real[n] = (points[n] - mean) * fft->imaginary[n];
        fft->imaginary[n] = 0.0f;
    }
}

/* Returns the power spectrum, which is stored in the FFT's arrays. Its total power is
 * 1, unless the clip is silent. */
static Spectrum spectrum_of(Fft *fft, const float *points, int count)
{
    int size = 64;
    while (size < count)
        size *= 2;
    shep_fft_clear(fft, size);
    apply_window(fft, points, count);
    shep_fft_forward(fft, size);
    const Spectrum spectrum = {fft->real, fft->imaginary, size / 2,
                               (double)size / count};
    double total = 0.0;
    for (int n = 0; n < spectrum.count; n++)
        total += (double)fft->real[n] * fft->real[n] +
                 (double)fft->imaginary[n] * fft->imaginary[n];
    const double scale = total > 0.0 ? 1.0 / total : 0.0;
    for (int n = 0; n < spectrum.count; n++)
        spectrum.power[n] = (float)(((double)fft->real[n] * fft->real[n] +
                                     (double)fft->imaginary[n] * fft->imaginary[n]) *
                                    scale);
    return spectrum;
}

/* Estimates the mean power of the noise between the partials, from the lower quartile
 * of the bins. Unlike the median, the quartile works even between the close harmonics
 * of a low note. */
static float noise_in(const float *power, int count)
{
    const int step = count / MOST_JUDGED + 1, quarter = count / step / 4;
    float lowest[MOST_JUDGED / 4 + 2];
    int kept = 0;
    for (int n = 0; n < count; n += step) {
        int at = kept;
        for (; at > 0 && lowest[at - 1] > power[n]; at--)
            lowest[at] = lowest[at - 1];
        lowest[at] = power[n];
        kept = lesser_int(kept + 1, quarter + 1);
    }
    return kept ? lowest[kept - 1] * (float)QUARTILE_TO_MEAN : 0.0f;
}

/* Estimates the noise floor in windows that overlap by half. Each bin lies in two
 * windows and takes the higher estimate, so that the top of a slope is not mistaken for
 * a partial. */
static void find_floor(Spectrum spectrum)
{
    float below = 0.0f;
    for (int from = 0, half = 0; from < spectrum.count; from += half) {
        half = (int)(greater(FLOOR_BINS * spectrum.padding, FLOOR_SHARE * from) / 2);
        const int left = spectrum.count - from;
        const float above =
            left > half || from == 0
                ? noise_in(spectrum.power + from, lesser_int(2 * half, left))
                : below;
        for (int n = from; n < from + lesser_int(half, left); n++)
            spectrum.floor[n] = above > below ? above : below;
        below = above;
    }
}

static void keep_if_strong(Timbre *timbre, Partial partial)
{
    int at = lesser_int(timbre->count, MOST_PARTIALS - 1);
    if (at < timbre->count && timbre->partials[at].power >= partial.power)
        return;
    timbre->count = at + 1;
    for (; at > 0 && timbre->partials[at - 1].power < partial.power; at--)
        timbre->partials[at] = timbre->partials[at - 1];
    timbre->partials[at] = partial;
}

/* Moves the power above the floor in these bins into one partial. The partial's
 * frequency is the centroid of that power. */
static void take_partial(Timbre *timbre, Spectrum spectrum, int from, int to)
{
    double power = 0.0, weighted_bins = 0.0;
    for (int n = from; n < to; n++) {
        const float excess = spectrum.power[n] - spectrum.floor[n];
        if (excess > 0.0f) {
            power += excess;
            weighted_bins += (double)excess * n;
            spectrum.power[n] = spectrum.floor[n];
        }
    }
    if (weighted_bins > 0.0)
        keep_if_strong(timbre,
                       (Partial){weighted_bins / power / (2 * spectrum.count), power});
}

static void find_partials(Timbre *timbre, Spectrum spectrum)
{
    const float *const power = spectrum.power;
    double faintest = 0.0;
    for (int n = 0; n < spectrum.count; n++)
        faintest = greater(faintest, power[n] * FAINTEST);
    /* The partial that is being collected covers the bins `from` to `to`, and peaks at
     * the bin `highest`. Until the first peak is found, `highest` is 0. */
    int from = 0, to = 0, highest = 0;
    for (int dip = 0, n = 1; n < spectrum.count - 1; dip = n++) {
        while (n < spectrum.count - 1 && power[n + 1] >= power[n])
            n++;
        const int top = n;
        while (n < spectrum.count - 1 && power[n + 1] < power[n])
            n++;
        if (power[top] <= greater(STANDS_OUT * spectrum.floor[top], faintest) ||
            power[top] <= power[dip])
            continue;
        if (!highest || dip != to || top > highest * SMEAR_RATIO ||
            power[dip] < SMEAR_DIP * lesser(power[top], power[highest])) {
            take_partial(timbre, spectrum, from, to);
            from = dip;
            highest = top;
        }
        highest = power[top] > power[highest] ? top : highest;
        to = n;
    }
    take_partial(timbre, spectrum, from, to);
}

static void gather_floor(Timbre *timbre, Spectrum spectrum)
{
    int n = spectrum.count - 1;
    for (int band = 0; band < FLOOR_BANDS; band++) {
        const double edge = spectrum.count * exp2(-(band + 1.0) / BANDS_AN_OCTAVE);
        for (; n > 0 && n >= edge; n--)
            timbre->floor[band] += spectrum.power[n];
    }
}

Timbre shep_find_timbre(Fft *fft, Clip clip)
{
    Timbre timbre = {.sample_rate = clip.sample_rate, .resolution = 1.0 / clip.count};
    const Spectrum spectrum = spectrum_of(fft, clip.points, clip.count);
    find_floor(spectrum);
    find_partials(&timbre, spectrum);
    gather_floor(&timbre, spectrum);
    for (int i = 0; i < timbre.count; i++)
        timbre.tonal += timbre.partials[i].power;
    return timbre;
}

double shep_spectral_blur(Fft *fft, Clip clip)
{
    const Spectrum spectrum = spectrum_of(fft, clip.points, clip.count);
    double sum = 0.0;
    for (int n = 0; n < spectrum.count; n++)
        sum += sqrtf(spectrum.power[n]);
    return sum;
}

double shep_power_under(const Timbre *timbre, double frequency)
{
    double power = 0.0;
    for (int i = 0; i < timbre->count; i++)
        power +=
            timbre->partials[i].frequency < frequency ? timbre->partials[i].power : 0;
    for (int band = 0; band < FLOOR_BANDS; band++)
        power += shep_band_frequency(band) < frequency ? timbre->floor[band] : 0;
    return power;
}

void shep_drop_under(Timbre *timbre, double frequency)
{
    const double scale =
        1 / greater(1 - shep_power_under(timbre, frequency), NEGLIGIBLE_POWER);
    int kept = 0;
    timbre->tonal = 0.0;
    for (int i = 0; i < timbre->count; i++) {
        const Partial partial = {timbre->partials[i].frequency,
                                 timbre->partials[i].power * scale};
        if (partial.frequency >= frequency) {
            timbre->partials[kept++] = partial;
            timbre->tonal += partial.power;
        }
    }
    if (kept == 0)
        timbre->partials[0] = (Partial){0.0, 0.0};
    timbre->count = kept;
    for (int band = 0; band < FLOOR_BANDS; band++)
        timbre->floor[band] *= shep_band_frequency(band) < frequency ? 0.0 : scale;
}
