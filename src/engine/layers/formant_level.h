/* Keeping a bank as loud as sines would be, while its layers pass through formants. */
#ifndef SHEPARD_FORMANT_LEVEL_H
#define SHEPARD_FORMANT_LEVEL_H

#include "layers/bank.h"

/* Scales all the gains that shep_bank_plan() has just worked out for `level`, by one
 * factor. */
void shep_level_formants(Bank *bank, const Span *span, double level);

#endif
