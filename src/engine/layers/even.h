/* The gain of `level even`, which gives every sound the same RMS. */
#ifndef SHEPARD_EVEN_H
#define SHEPARD_EVEN_H

#include "layers/bank.h"

/* It takes the place of shep_bank_full_gain(). Like that, it depends on neither base,
 * brightness nor position. */
double shep_even_gain(Bank *bank, const Span *span);

/* How far a layer sounds in the same speakers as the one so many octaves lower, from 0
 * to 1. It is 0 if there is no such layer. */
double shep_togetherness(const Bank *bank, int octaves_apart, double spread);

#endif
