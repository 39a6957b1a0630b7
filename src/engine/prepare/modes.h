/* Fitting a filter to a spectrum. */
#ifndef SHEPARD_MODES_H
#define SHEPARD_MODES_H

#include "listen/colour.h"
#include "wave.h"

/* Sets `direct` and the modes, so that the filter's power response is about the
 * colour's. False if memory is short. */
bool shep_fit_modes(Formants *formants, const Colour *colour);

/* That response, as it came out. */
double shep_filter_power(const Formants *formants, double hz);

#endif
