/* How loud a bank of layers is to be. Each way is worked out ahead, and none listens to
 * the sound. */
#ifndef SHEPARD_LEVEL_H
#define SHEPARD_LEVEL_H

#include "layers/bank.h"

/* ---- level.c ---- */

/* The highest that the sum of the layers can reach, known ahead. */

/* A bound for every position, base and sample rate, so that dividing by it gives no
 * cue to the cycle. `mono_octaves` says that the layers are locked an octave apart and
 * all play in one channel. It is continuous in `octaves`, and never under 1. */
double shep_peak_bound(const Envelope *envelope, double octaves, double spacing,
                       bool mono_octaves);

/* ---- even.c ---- */

/* The gain of `level even`, which gives every sound the same RMS. */

/* It takes the place of shep_bank_full_gain(). Like that, it depends on neither base,
 * brightness nor position. */
double shep_even_gain(Bank *bank, const Span *span);

/* How far a layer sounds in the same speakers as the one so many octaves lower, from 0
 * to 1. It is 0 if there is no such layer. */
double shep_togetherness(const Bank *bank, int octaves_apart, double spread);

/* ---- formant_level.c ---- */

/* Keeping a bank as loud as sines would be, while its layers pass through formants. */

/* Scales all the gains that shep_bank_plan() has just worked out for `level`, by one
 * factor. */
void shep_level_formants(Bank *bank, const Span *span, double level);

#endif
