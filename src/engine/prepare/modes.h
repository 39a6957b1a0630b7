/* Fitting a filter to a spectrum. */
#ifndef SHEPARD_MODES_H
#define SHEPARD_MODES_H

#include "listen/colour.h"
#include "wave.h"

/* Sets each of the fits, so that its power response is about the colour's. False if
 * memory is short. */
bool shep_fit_modes(Formants *formants, const Colour *colour);

#endif
