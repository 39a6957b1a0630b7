/* The layers of a flat wave do not add up to a flat spectrum: the bell weighs them, and
 * components that meet in two layers add in phase. So the filter is fitted to the
 * colour over what the default bell makes of the wave. Then it is noted how loud a
 * layer comes through at each pitch, for layers/formant_level.c. */
#include "prepare/formants.h"

#include "number.h"
#include "prepare/response.h"

#include <stdlib.h>

enum { LOOP_SEMITONES = 15 * 12 + 1, LOWEST_LAYER = 2 /* semitones into the band */ };

_Static_assert(HIGHEST_BIN < 1 << 15, "every bin has a semitone");

#define MOST_MADE_UP 100.0 /* in power, for what the default bell lacks */

/* For each semitone of the loop's spectrum, the power there, and then its mean product
 * with what a layer 1, 2, ... octaves lower brings to the same frequency. */
typedef struct {
    int own; /* the semitone of a layer's own frequency */
    double at[LOOP_SEMITONES][1 + OCTAVE_LAGS];
} Products;

static void find_products(Products *products, const Synthesis *synthesis,
                          const shepard_wave *wave)
{
    *products = (Products){.own = (int)round(12 * log2(wave->periods))};
    double power = TINY;
    for (int bin = 1; bin <= HIGHEST_BIN; bin++) {
        const float *const own = synthesis->bins[bin];
        if (own[0] == 0.0f && own[1] == 0.0f)
            continue;
        double *const at = products->at[(int)round(12 * log2(bin))];
        for (int m = 0; m <= OCTAVE_LAGS && bin << m <= HIGHEST_BIN; m++) {
            const float *const lower = synthesis->bins[bin << m];
            at[m] += (double)own[0] * lower[0] + (double)own[1] * lower[1];
        }
        power += (double)own[0] * own[0] + (double)own[1] * own[1];
    }
    for (int i = 0; i < LOOP_SEMITONES; i++)
        for (int m = 0; m <= OCTAVE_LAGS; m++)
            products->at[i][m] *= wave->loudness.power[0] / power;
}

/* What a layer brings to a semitone of the band. */
static const double *products_at(const Products *products, int layer, int semitone)
{
    static const double none[1 + OCTAVE_LAGS];
    const int at = products->own + semitone - layer;
    return at >= 0 && at < LOOP_SEMITONES ? products->at[at] : none;
}

static Colour over_default_bell(const Colour *colour, const Products *products)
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

/* It also scales the filter, so that the loudest layer is as loud as a sine. */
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
    find_products(&products, synthesis, wave);
    const Colour wanted = over_default_bell(colour, &products);
    wave->formants = malloc(sizeof *wave->formants);
    if (!wave->formants || !shep_fit_modes(wave->formants, &wanted))
        return false;
    measure_layers(wave->formants, &products);
    return true;
}
