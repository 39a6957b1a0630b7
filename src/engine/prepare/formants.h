/* Building the formant filter, which gives a flattened wave its colour (its spectral
 * envelope) back. */
#ifndef SHEPARD_FORMANTS_H
#define SHEPARD_FORMANTS_H

#include "listen/colour.h"
#include "prepare/synthesis.h"
#include "wave.h"

/* `synthesis` holds the spectrum that the wave was made from. Returns false if memory
 * runs out. */
bool shep_add_formants(shepard_wave *wave, const Synthesis *synthesis,
                       const Colour *colour);

/* ---- modes.c ---- */

/* Fitting a filter to a spectrum. */

/* Fits each filter in formants->fits, so that its power response approximates the
 * colour. Returns false if memory runs out. */
bool shep_fit_modes(Formants *formants, const Colour *colour);

/* Gives an ensemble the formants of the wave that it was made from. Returns false if
 * memory runs out. */
bool shep_take_formants(shepard_wave *ensemble, const shepard_wave *source,
                        const float *partials);

#endif
