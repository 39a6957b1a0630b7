/* The ways of setting a bank's level. Each predicts the level from the settings, and
 * none measures the output. */
#ifndef SHEPARD_LEVEL_H
#define SHEPARD_LEVEL_H

#include "layers/bank.h"

/* ---- level.c ---- */

/* An upper bound on the peak of the layers' sum. It holds for every position, base and
 * sample rate, so dividing by it gives the listener no cue to the cycle. The bound is
 * continuous in `octaves`, and never under 1. `mono_octaves` says that the layers are
 * locked an octave apart and all play in one channel. */
double shep_peak_bound(const Envelope *envelope, double octaves, double spacing,
                       bool mono_octaves);

/* ---- even.c ---- */

/* The gain for `level even`, which gives every sound the same RMS unless its peaks
 * would then pass amp. It is used in place of shep_bank_full_gain(). Neither gain
 * depends on base, brightness or position. */
double shep_even_gain(Bank *bank, const Span *span);

/* How much a layer shares its speakers with the layer `octaves_apart` octaves lower,
 * from 0 to 1. The result is 0 if the interval puts no layer there. `parting` is from
 * bank_parting(). */
double shep_togetherness(const Bank *bank, int octaves_apart, double parting);

/* The power at the output of one layer that lies so many octaves above the band's lower
 * edge, in proportion to that of the others. */
double shep_heard_power(const Source *source, double above_floor);

/* ---- formant_level.c ---- */

/* Keeps a bank with formants as loud as a bank of sines. Call it straight after
 * shep_bank_plan(), with the same `top_gain`. It scales all the planned gains by one
 * factor. */
void shep_level_formants(Bank *bank, const Span *span, double top_gain);

#endif
