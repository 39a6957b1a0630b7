/* The filter that keeps a frozen sound's formants where they are. It follows the
 * decimator, in each speaker. */
#ifndef SHEPARD_FORMANT_FILTER_H
#define SHEPARD_FORMANT_FILTER_H

#include "wave.h"

typedef struct {
    double sample_rate; /* the rate that it is tuned for; 0 if it is not tuned */
    float opened;       /* the input's gain, which fades in from 0 to 1 */
    Resonators resonators;
    ResonatorState speakers[SHEPARD_MAX_CHANNELS];
} FormantFilter;

/* Tunes the filter for these formants. If the filter is already tuned, the formants
 * must be the same as before, and its ringing carries on at the new sample rate. */
void shep_tune_formant_filter(FormantFilter *filter, const Formants *formants,
                              double sample_rate, int speakers);

/* Advances the fade-in, and returns the gain ramp for the next `count` samples of
 * input. */
Series shep_open_formant_filter(FormantFilter *filter, int count);

#endif
