/* Giving a flat wave the filter that brings its colour back. */
#ifndef SHEPARD_PREPARE_FORMANTS_H
#define SHEPARD_PREPARE_FORMANTS_H

#include "listen/colour.h"
#include "prepare/synthesis.h"

/* `synthesis` is what the wave was made from. False if memory is short. */
bool shep_add_formants(shepard_wave *wave, const Synthesis *synthesis,
                       const Colour *colour);

#endif
