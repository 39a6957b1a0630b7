/* With g(d) for the envelope and P(d) for the power of the layer d octaves from base,
 * the power of all layers in all speakers, averaged over a cycle, is
 *
 *     1 / spacing * integral of g(d) P(d) (g(d) + 2 sum over m of c[m] g(d - m))
 *
 * c[m] is the share that adds in phase with the layer m whole octaves lower. The band's
 * edges are taken where they lie for the default base. Layers with formants count as
 * sines, since formant_level.c makes them as loud as those. */
#include "layers/level.h"

#include "band.h"

#include <math.h>

#define EVEN_RMS 0.12589254 /* -18 dB */

/* The middles of the fades at 20 Hz and 22050 Hz, in octaves from the usual base. */
#define LOWEST_OFFSET (-4.29)
#define HIGHEST_OFFSET 5.48

/* The layers of a sample start together, but soon run apart. Their peak is taken for
 * one layer's, and this share of the sum of all. Of the recordings of `make accuracy`,
 * the worst needs 0.45. */
#define SAMPLE_PILE 0.55

/* Nothing bounds what comes out of a formant filter. This leaves one layer 14 dB
 * between its RMS and amp. */
#define FORMANT_PEAK 3.5

enum {
    POINTS = 128, /* in the integral */
    /* The gain is worked out at these widths, with straight lines between, so that a
     * signal in octaves costs little. */
    KNOTS_AN_OCTAVE = 4
};

/* A faster layer has lost more of its top, as the later tables have. */
static double power_at(const Source *source, double offset)
{
    const shepard_wave *const wave = source->wave;
    if (!wave || source->formants)
        return 0.5;
    const int last = wave->mipmap.levels - 1;
    const double top_hz =
        wave->mipmap.length * 0.25 * source->turns_per_period * USUAL_BASE_HZ;
    const double place = clamp(offset + log2(top_hz / DECIMATOR_HZ), 0, last + 1);
    const int level = lesser_int((int)place, last);
    const double *const power = wave->loudness.power + level;
    return power[0] + (place - level) * ((level < last ? power[1] : 0.0) - power[0]);
}

/* How far two layers sound in the same speakers, on average, if they stand so many
 * turns apart. It is the pan law's autocorrelation, taken both ways round the ring. */
static double shared_speakers(double turns, int speakers)
{
    if (speakers == 1)
        return 1.0;
    double sum = 0.0;
    for (int way = 0; way < 2; way++) {
        const double gap = fabs(fraction(turns) - way) * speakers;
        if (gap < 2)
            sum += (1 - gap / 2) * cos(PI / 2 * gap) + sin(PI / 2 * gap) / PI;
    }
    return sum;
}

double shep_togetherness(const Bank *bank, int octaves_apart, double spread)
{
    const double layers_apart = octaves_apart * bank->per_spacing;
    return fabs(layers_apart - round(layers_apart)) > 1e-9
               ? 0.0
               : shared_speakers(octaves_apart * spread, bank->ring.speakers);
}

static double in_phase(const Bank *bank, int octaves_apart, double spread)
{
    if (!bank_plays_plain_wave(bank))
        return 0.0;
    return bank->source.wave->loudness.overlap[octaves_apart - 1] *
           shep_togetherness(bank, octaves_apart, spread);
}

static double mean_power(const Bank *bank, double octaves, double spread)
{
    const double reach = shape_reach(bank->envelope.shape) * octaves;
    const double low = greater(-reach, LOWEST_OFFSET);
    const double width = lesser(reach, HIGHEST_OFFSET) - low;
    const int an_octave = (int)(POINTS / width);
    double gain[POINTS], share[OCTAVE_LAGS], sum = 0.0;
    for (int m = 1; m <= OCTAVE_LAGS; m++)
        share[m - 1] = in_phase(bank, m, spread);
    for (int i = 0; i < lesser_int((int)(width * an_octave), POINTS); i++) {
        const double offset = low + (i + 0.5) / an_octave;
        double together = gain[i] =
            shep_envelope_gain(&bank->envelope, offset / octaves);
        for (int m = 1; m <= OCTAVE_LAGS && m * an_octave <= i; m++)
            together += 2 * share[m - 1] * gain[i - m * an_octave];
        sum += gain[i] * together * power_at(&bank->source, offset);
    }
    return sum * bank->per_spacing / an_octave;
}

/* What the sum of the layers is not expected to pass. For locked sines in one channel
 * it is a true bound, so they need no clamp. */
static double likely_peak(const Bank *bank, double octaves)
{
    const shepard_wave *const wave = bank->source.wave;
    const double bound = shep_peak_bound(&bank->envelope, octaves, bank->spacing,
                                         bank->mono_octaves && !wave);
    if (!wave)
        return bank->mono_octaves ? bound : 1.0;
    if (bank->source.formants)
        return FORMANT_PEAK;
    if (wave->loudness.has_no_spikes)
        return wave->loudness.peak;
    /* One cycle's peaks do meet in every octave, but not in the layers between. */
    const double pile = bank->source.turns_per_period == 1.0
                            ? bound * sqrt(lesser(bank->spacing, 1.0))
                            : 1.0 + SAMPLE_PILE * bound;
    return wave->loudness.peak * clamp(pile, 1.0, bound);
}

double shep_even_gain(Bank *bank, const Span *span)
{
    Even *const even = &bank->even;
    const double place = span->octaves * KNOTS_AN_OCTAVE;
    if ((int)place != even->knot || span->spread != even->spread) {
        even->knot = (int)place;
        even->spread = span->spread;
        for (int side = 0; side < 2; side++) {
            const double octaves = (double)(even->knot + side) / KNOTS_AN_OCTAVE;
            const double power = mean_power(bank, octaves, span->spread);
            even->gain[side] = EVEN_RMS / sqrt(greater(power, TINY));
        }
    }
    if (span->octaves != even->octaves) {
        even->octaves = span->octaves;
        even->most_gain = 1.0 / likely_peak(bank, span->octaves);
    }
    return lesser(even->gain[0] +
                      (place - even->knot) * (even->gain[1] - even->gain[0]),
                  even->most_gain);
}
