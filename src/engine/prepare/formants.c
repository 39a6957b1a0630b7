/* Fitting the formant filter to a wave whose spectrum has been flattened.
 *
 * The layers of such a wave do not add up to a flat spectrum. The bell weights them,
 * and components that two layers share add in phase. So the filter's target is
 *
 *     wanted power = colour / (power of all layers under the default bell)
 *
 * After the fit, we tabulate the power that a layer has at the filter's output, for
 * each pitch. layers/formant_level.c uses that table to keep the level steady. */
#include "prepare/formants.h"

#include "number.h"
#include "prepare/response.h"

#include <stdlib.h>

enum { LOOP_SEMITONES = 15 * 12 + 1, LOWEST_LAYER = 2 /* semitones above FLOOR_HZ */ };

_Static_assert(HIGHEST_BIN < 1 << 15, "every bin has a semitone");

/* The largest boost, as a power ratio, where the layers leave a gap in the spectrum. */
#define MOST_MADE_UP 100.0

/* The loop's spectrum, in bands of one semitone. at[i][0] is a layer's power in band i.
 * at[i][m] is the cross-power in that band: the mean product of the layer and another
 * that lies m octaves lower. */
typedef struct {
    int own; /* the band that holds the layer's nominal frequency */
    double at[LOOP_SEMITONES][1 + OCTAVE_LAGS];
} Products;

/* `bins` holds a real and an imaginary part for each bin of a loop. That loop has so
 * many periods, and the given power. */
static void find_products(Products *products, const float *bins, int periods,
                          double wave_power)
{
    *products = (Products){.own = (int)round(12 * log2(periods))};
    double power = TINY;
    for (int bin = 1; bin <= HIGHEST_BIN; bin++) {
        const float *const own = bins + 2 * (size_t)bin;
        if (own[0] == 0.0f && own[1] == 0.0f)
            continue;
        double *const at = products->at[(int)round(12 * log2(bin))];
        for (int m = 0; m <= OCTAVE_LAGS && bin << m <= HIGHEST_BIN; m++) {
            const float *const lower = bins + 2 * ((size_t)bin << m);
            at[m] += (double)own[0] * lower[0] + (double)own[1] * lower[1];
        }
        power += (double)own[0] * own[0] + (double)own[1] * own[1];
    }
    for (int i = 0; i < LOOP_SEMITONES; i++)
        for (int m = 0; m <= OCTAVE_LAGS; m++)
            products->at[i][m] *= wave_power / power;
}

/* The power and cross-powers that a layer contributes at one frequency. Both `layer`
 * and `semitone` count semitones above FLOOR_HZ. */
static const double *products_at(const Products *products, int layer, int semitone)
{
    static const double none[1 + OCTAVE_LAGS];
    const int at = products->own + semitone - layer;
    return at >= 0 && at < LOOP_SEMITONES ? products->at[at] : none;
}

static Colour divide_by_default_bell(const Colour *colour, const Products *products)
{
    double gain[SEMITONES] = {0}, sum[SEMITONES] = {0}, most = TINY;
    for (int layer = LOWEST_LAYER; layer < SEMITONES; layer++) {
        const double x = log2(semitone_hz(layer) / USUAL_BASE_HZ) / USUAL_OCTAVES;
        gain[layer] = exp(-8 * x * x);
    }
    for (int i = 0; i < SEMITONES; i++) {
        for (int layer = 0; layer < SEMITONES; layer++) {
            const double *const at = products_at(products, layer, i);
            for (int m = 0; m <= OCTAVE_LAGS && 12 * m <= layer; m++)
                sum[i] += (m ? 2 : 1) * at[m] * gain[layer] * gain[layer - 12 * m];
        }
        most = greater(most, sum[i]);
    }
    Colour wanted = *colour;
    for (int i = 0; i < SEMITONES; i++)
        wanted.power[i] /= greater(sum[i], 0.0) / most + 1 / MOST_MADE_UP;
    return wanted;
}

static void amplify(ModalFilter *filter, double gain)
{
    filter->direct *= gain;
    for (int k = 0; k < filter->count; k++) {
        filter->modes[k].cosine *= gain;
        filter->modes[k].sine *= gain;
    }
}

/* Fills in formants->products. It also scales the filter, so that the loudest layer
 * comes out with a power of 1/2, like a sine of amplitude 1. */
static void measure_layers(Formants *formants, const Products *products)
{
    double response[SEMITONES] = {0}, sums[SEMITONES][1 + OCTAVE_LAGS] = {{0}},
           most = TINY;
    for (int i = 0; semitone_hz(i) < DECIMATOR_HZ; i++)
        response[i] = shep_filter_power(&formants->fits[0], semitone_hz(i));
    for (int layer = 0; layer < SEMITONES; layer++) {
        for (int i = 0; i < SEMITONES; i++)
            for (int m = 0; m <= OCTAVE_LAGS; m++)
                sums[layer][m] += products_at(products, layer, i)[m] * response[i];
        most = greater(most, sums[layer][0]);
    }
    for (int layer = 0; layer < SEMITONES; layer++)
        for (int m = 0; m <= OCTAVE_LAGS; m++)
            formants->products[layer][m] =
                (float)flush_tiny(sums[layer][m] / (2 * most));
    for (int i = 0; i < FORMANT_FITS; i++)
        amplify(&formants->fits[i], sqrt(1 / (2 * most)));
}

bool shep_add_formants(shepard_wave *wave, const Synthesis *synthesis,
                       const Colour *colour)
{
    Products products;
    find_products(&products, synthesis->bins[0], wave->periods,
                  wave->loudness.power[0]);
    const Colour wanted = divide_by_default_bell(colour, &products);
    wave->formants = malloc(sizeof *wave->formants);
    if (!wave->formants || !shep_fit_modes(wave->formants, &wanted))
        return false;
    measure_layers(wave->formants, &products);
    return true;
}

bool shep_take_formants(shepard_wave *ensemble, const shepard_wave *source,
                        const float *partials)
{
    ensemble->formants = malloc(sizeof *ensemble->formants);
    if (!ensemble->formants)
        return false;
    *ensemble->formants = *source->formants;
    Products products;
    find_products(&products, partials, source->periods, ensemble->loudness.power[0]);
    measure_layers(ensemble->formants, &products);
    return true;
}
