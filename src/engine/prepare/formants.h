/* Giving a flat wave the filter that brings its colour back. */
#ifndef SHEPARD_FORMANTS_H
#define SHEPARD_FORMANTS_H

#include "listen/colour.h"
#include "prepare/synthesis.h"
#include "wave.h"

/* `synthesis` is what the wave was made from. False if memory is short. */
bool shep_add_formants(shepard_wave *wave, const Synthesis *synthesis,
                       const Colour *colour);

/* ---- modes.c ---- */

/* Fitting a filter to a spectrum. */

/* Sets each of the fits, so that its power response is about the colour's. False if
 * memory is short. */
bool shep_fit_modes(Formants *formants, const Colour *colour);

#endif
