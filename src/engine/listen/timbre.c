#include "listen/timbre.h"

#include "number.h"

#include <math.h>

/* Widths are in bins of the moment's own length, of which a partial covers six. */
#define FLOOR_BINS 24.0  /* the floor is judged over this many, */
#define FLOOR_SHARE 0.12 /* or over this share of the frequency, if that is more */

/* A quarter of the bins of noise lie under 0.288 of its mean power. */
#define MEAN_OVER_QUARTILE 3.476
#define STANDS_OUT 9.0 /* times the floor; one bin of noise in 8000 does */
#define FAINTEST 1e-5  /* of the highest bin; the window's side lobes are lower */

/* Two peaks are one partial, smeared by vibrato or chorus, if they are this close and
 * the dip between them is no deeper than this. */
#define SMEAR_RATIO 1.035
#define SMEAR_DIP 0.02

enum { MOST_JUDGED = 96 };

typedef struct {
    float *power;
    float *floor;
    int count;      /* bins, up to half the sample rate */
    double padding; /* the FFT's size over the moment's length */
} Spectrum;

double shep_band_frequency(int band)
{
    return 0.5 * exp2(-(band + 0.5) / BANDS_AN_OCTAVE);
}

/* Blackman's window, after the weighted mean is removed: an offset is no sound. */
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

/* The result lies in the FFT's arrays, with a total power of 1 unless it is silent. */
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

/* The mean power of the noise between the partials. Unlike a median, a quartile finds
 * it also between the close harmonics of a low note. */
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
    return kept ? lowest[kept - 1] * (float)MEAN_OVER_QUARTILE : 0.0f;
}

/* Each bin takes the higher of two estimates, from the bins below and above, so that
 * the top of a slope is not mistaken for a partial. */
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

/* Moves what stands over the floor in these bins into one partial. */
static void take_partial(Timbre *timbre, Spectrum spectrum, int from, int to)
{
    double power = 0.0, moment = 0.0;
    for (int n = from; n < to; n++) {
        const float over = spectrum.power[n] - spectrum.floor[n];
        if (over > 0.0f) {
            power += over;
            moment += (double)over * n;
            spectrum.power[n] = spectrum.floor[n];
        }
    }
    if (moment > 0.0)
        keep_if_strong(timbre, (Partial){moment / power / (2 * spectrum.count), power});
}

static void find_partials(Timbre *timbre, Spectrum spectrum)
{
    const float *const power = spectrum.power;
    double faintest = 0.0;
    for (int n = 0; n < spectrum.count; n++)
        faintest = greater(faintest, power[n] * FAINTEST);
    /* The bins of the partial under way. Its highest is 0 if there is none. */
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
