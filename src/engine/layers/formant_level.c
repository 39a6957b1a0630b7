/* Make-up gain for a bank whose layers pass through a formant filter.
 *
 * With g[k] for layer k's gain, and P[k] for that layer's power after the filter, the
 * sound's power is
 *
 *     sum over k of g[k] (g[k] P[k] + 2 sum over m of g[k - m] Q[k][m])
 *
 * Q[k][m] is the mean product of layers k and k - m, where those lie whole octaves
 * apart. P and Q come from a table in the wave. The output is never measured, so there
 * is none of a compressor's lag or pumping. */
#include "layers/level.h"

#include "number.h"

#include <math.h>

/* This power ratio limits the make-up gain to 40 dB. Layers that the filter attenuates
 * by more, compared with the loudest formant, stay softer. */
#define FAINTEST_MADE_UP 1e-4

#define USUAL_BAND_OCTAVES 9.8 /* log2(DECIMATOR_HZ / FLOOR_HZ), rounded down */

static void find_neighbours(Bank *bank, double parting)
{
    Neighbours *const found = &bank->neighbours;
    *found = (Neighbours){.is_known = true, .parting = parting};
    for (int m = 1; m <= OCTAVE_LAGS; m++) {
        const double share = flush_tiny(shep_togetherness(bank, m, parting));
        found->octaves_apart[found->count] = m;
        found->layers_apart[found->count] = (int)round(m * bank->per_spacing);
        found->share[found->count] = (float)(2 * share);
        found->count += share != 0.0;
    }
}

/* At a low sample rate the top layers are faded or missing. The level is worked out as
 * if they still sounded, so that the other layers are not raised in their place. This
 * fills `gains` with what all the layers would have at the usual sample rate, and
 * returns the number of layers. */
static int add_lost_layers(float *gains, const Bank *bank, const Span *span,
                           double top_gain)
{
    const double top = span->floor + USUAL_BAND_OCTAVES;
    const double fade_start = span->ceiling - 1 / FADES_PER_OCTAVE;
    int i = 0;
    for (; i < LAYER_ROOM &&
           bank_offset(bank, i) + span->climb < top + 1 / FADES_PER_OCTAVE;
         i++) {
        const double offset = bank_offset(bank, i) + span->climb;
        const double bell = shep_envelope_gain(&bank->envelope,
                                               (offset - span->centre) / span->octaves);
        const double fade = fade_in((top - offset) * FADES_PER_OCTAVE + 1);
        gains[i] = offset > fade_start ? (float)flush_tiny(top_gain * bell * fade)
                   : i < bank->oscillators.count ? bank->end_gain[i]
                                                 : 0.0f;
    }
    return i;
}

/* Layer i's term of the sum at the top of this file, divided by the layer's gain. The
 * table is interpolated linearly between semitones. */
static double layer_power(const Bank *bank, const float *gains, int i, double semitone)
{
    const Neighbours *const neighbours = &bank->neighbours;
    const double place = clamp(semitone, 0, SEMITONES - 1);
    const int low = lesser_int((int)place, SEMITONES - 2);
    const float *const below = bank->source.formants->products[low];
    const float *const above = bank->source.formants->products[low + 1];
    double sums[2] = {(double)gains[i] * below[0], (double)gains[i] * above[0]};
    for (int n = 0; n < neighbours->count && neighbours->layers_apart[n] <= i; n++) {
        const double gain =
            (double)neighbours->share[n] * gains[i - neighbours->layers_apart[n]];
        sums[0] += gain * below[neighbours->octaves_apart[n]];
        sums[1] += gain * above[neighbours->octaves_apart[n]];
    }
    return sums[0] + (place - low) * (sums[1] - sums[0]);
}

void shep_level_formants(Bank *bank, const Span *span, double top_gain)
{
    const double parting = bank_parting(bank, span->octaves, span->spread);
    if (!bank->neighbours.is_known || parting != bank->neighbours.parting)
        find_neighbours(bank, parting);
    Oscillators *const oscillators = &bank->oscillators;
    float restored[LAYER_ROOM];
    const bool loses_layers = span->ceiling - span->floor < USUAL_BAND_OCTAVES;
    const float *const gains = loses_layers ? restored : bank->end_gain;
    const int count = loses_layers ? add_lost_layers(restored, bank, span, top_gain)
                                   : oscillators->count;
    double squares = TINY, power = 0.0;
    for (int i = 0; i < count; i++) {
        const double gain = gains[i];
        squares += gain * gain;
        power +=
            gain * layer_power(bank, gains, i,
                               12 * (bank_offset(bank, i) + span->climb - span->floor));
    }
    /* The filter is scaled so that the loudest layer's P is a sine's, which is 1/2. */
    const float factor =
        (float)sqrt(squares / (2 * greater(power, 0.0) + FAINTEST_MADE_UP * squares));
    const float per_frame = 1.0f / (float)span->frames;
    for (int i = 0; i < oscillators->count; i++) {
        bank->end_gain[i] *= factor;
        oscillators->slope[i] = (bank->end_gain[i] - oscillators->gain[i]) * per_frame;
    }
}
