/* The gain for `level even`, from a prediction of the tone's mean power.
 *
 * With g(d) for the envelope and P(d) for the power of the layer d octaves from base,
 * the power of all layers in all speakers, averaged over a cycle, is
 *
 *     1 / spacing * integral of g(d) P(d) (g(d) + 2 sum over m of c[m] g(d - m))
 *
 * c[m] is the correlation between a layer and the layer m whole octaves lower. The
 * integral runs between the band's edges as they lie for the default base. Layers with
 * formants count as sines, since formant_level.c makes them as loud as sines. */
#include "layers/level.h"

#include "band.h"

#include <math.h>

#define EVEN_RMS 0.12589254 /* -18 dB */

/* The middles of the fades at 20 Hz and 22050 Hz, in octaves from the usual base. */
#define LOWEST_OFFSET (-4.29)
#define HIGHEST_OFFSET 5.48

/* The layers of a sample start together but soon drift apart, so their peaks seldom
 * coincide. The tone's peak is estimated as one layer's peak, plus this fraction of the
 * sum of all the layers' peaks. The worst of the recordings that `make accuracy` uses
 * needs 0.45. */
#define SAMPLE_PILE 0.55

/* The output of a formant filter has no known bound, so this peak is assumed. It leaves
 * a single layer 14 dB of headroom between its RMS and amp. */
#define FORMANT_PEAK 3.5

/* The control stage plays a struck note at half of the gain, to leave room for the tail
 * of the note before. This undoes that, and begins a note 5 dB above the sustained
 * level. */
#define STRUCK_GAIN (2 * 1.8)

/* Many unrelated layers seldom peak together, so their peak grows only with the square
 * root of their number. These are the factors on that root, for sines in one speaker,
 * for sines on a ring, and for a sample. They were chosen by trial, so that notes peak
 * near half of amp. */
#define SINE_CROWD 1.9
#define RING_CROWD 1.2
#define SAMPLE_CROWD 0.85

/* A struck wave is taken to peak at this part of the estimate for a sustained one. */
#define STRUCK_WAVE_FACTOR 0.8

enum {
    POINTS = 128, /* in the integral */
    /* The integral is evaluated only at widths that are multiples of a quarter octave,
     * the knots. The gain is interpolated linearly between knots, so that a signal at
     * the octaves input costs little. */
    KNOTS_AN_OCTAVE = 4
};

/* The power of a layer `offset` octaves from base. A higher layer loses more of its
 * partials above the band. Each table of the mipmap has half the bandwidth of the one
 * before, so the power is interpolated between the measured powers of two tables. */
static double power_at(const Source *source, double offset)
{
    const shepard_wave *const wave = source->wave;
    if (!wave || source->formants)
        return 0.5;
    const int last = wave->mipmap.table_count - 1;
    const double top_hz =
        wave->mipmap.length * 0.25 * source->turns_per_period * USUAL_BASE_HZ;
    const double place = clamp(offset + log2(top_hz / DECIMATOR_HZ), 0, last + 1);
    const int table = lesser_int((int)place, last);
    const double *const power = wave->loudness.power + table;
    return power[0] + (place - table) * ((table < last ? power[1] : 0.0) - power[0]);
}

double shep_heard_power(const Source *source, double above_floor)
{
    if (!source->formants)
        return power_at(source, above_floor - log2(USUAL_BASE_HZ / FLOOR_HZ));
    const double place = clamp(12 * above_floor, 0, SEMITONES - 1);
    const int low = lesser_int((int)place, SEMITONES - 2);
    const double below = source->formants->products[low][0];
    return below + (place - low) * (source->formants->products[low + 1][0] - below);
}

/* How much two layers share the same speakers, on average, if they stand `gap` speakers
 * apart. This is the autocorrelation of the pan law. */
static double shared_speakers(double gap)
{
    return gap < 2 ? (1 - gap / 2) * cos(PI / 2 * gap) + sin(PI / 2 * gap) / PI : 0.0;
}

/* On a ring, the layers are near each other both ways round. */
static double shared_on_ring(double turns, int speakers)
{
    return shared_speakers(fraction(turns) * speakers) +
           shared_speakers((1 - fraction(turns)) * speakers);
}

/* In a line, the gap is in proportion to the power that lies between the two layers.
 * The Gaussian bell's power is exp(-16 x^2). For two layers `widths` apart under that
 * bell, the share between them is about erf(1.5 widths), on average. */
static double shared_in_line(double widths, int speakers)
{
    return shared_speakers(erf(1.5 * widths) * speakers);
}

double shep_togetherness(const Bank *bank, int octaves_apart, double parting)
{
    const double layers_apart = octaves_apart * bank->per_spacing;
    const int speakers = bank->ring.speakers;
    if (fabs(layers_apart - round(layers_apart)) > 1e-9)
        return 0.0;
    return speakers == 1        ? 1.0
           : bank->ring.is_line ? shared_in_line(octaves_apart / parting, speakers)
                                : shared_on_ring(octaves_apart * parting, speakers);
}

static double in_phase(const Bank *bank, int octaves_apart, double parting)
{
    if (!bank_plays_plain_wave(bank))
        return 0.0;
    return bank->source.wave->loudness.overlap[octaves_apart - 1] *
           shep_togetherness(bank, octaves_apart, parting);
}

static double mean_power(const Bank *bank, double octaves, double spread)
{
    const double reach = shape_reach(bank->envelope.shape) * octaves;
    const double low = greater(-reach, LOWEST_OFFSET);
    const double width = lesser(reach, HIGHEST_OFFSET) - low;
    const int an_octave = (int)(POINTS / width);
    double gain[POINTS], share[OCTAVE_LAGS], sum = 0.0;
    for (int m = 1; m <= OCTAVE_LAGS; m++)
        share[m - 1] = in_phase(bank, m, bank_parting(bank, octaves, spread));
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

/* An estimate of the highest peak of the layers' sum. For locked sines in one channel
 * it is a true bound, which is why sound_play_steady() may play them without
 * clamping. */
static double likely_peak(const Bank *bank, double octaves)
{
    const shepard_wave *const wave = bank->source.wave;
    const double bound = shep_peak_bound(&bank->envelope, octaves, bank->spacing,
                                         bank->mono_octaves && !wave);
    if (!wave && bank->mono_octaves)
        return bound;
    const double crowd = bank->ring.speakers > 1 ? RING_CROWD : SINE_CROWD;
    if (!wave)
        return bank->is_struck ? lesser(bound, crowd * sqrt(bound)) : 1.0;
    /* A note is given STRUCK_GAIN times as much, which about cancels FORMANT_PEAK. */
    if (bank->source.formants)
        return bank->is_struck ? 1.0 : FORMANT_PEAK;
    if (bank_plays_once(bank))
        return wave->loudness.peak * SAMPLE_CROWD * sqrt(bound);
    if (wave->loudness.has_no_spikes)
        return wave->loudness.peak;
    /* With a single-cycle wave, the peaks of layers whole octaves apart do coincide.
     * The peaks of the layers in between do not. */
    const double pile = bank->source.turns_per_period == 1.0
                            ? bound * sqrt(lesser(bank->spacing, 1.0))
                            : 1.0 + SAMPLE_PILE * bound;
    return wave->loudness.peak * clamp(pile, 1.0, bound) *
           (bank->is_struck ? STRUCK_WAVE_FACTOR : 1.0);
}

static double gain_of_one_copy(Bank *bank, const Span *span)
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
    const double gain =
        even->gain[0] + (place - even->knot) * (even->gain[1] - even->gain[0]);
    /* A struck sample's mean power says little, since it may be mostly silence. */
    if (bank_plays_once(bank))
        return even->most_gain;
    return lesser(bank->is_struck ? STRUCK_GAIN * gain : gain, even->most_gain);
}

double shep_even_gain(Bank *bank, const Span *span)
{
    const double gain = gain_of_one_copy(bank, span);
    return bank->copies == 1 ? gain : gain / sqrt(bank->copies);
}
