/* The filter that keeps a frozen sound's formants where they are. It follows the
 * decimator, in each speaker. */
#ifndef SHEPARD_FORMANT_FILTER_H
#define SHEPARD_FORMANT_FILTER_H

#include "wave.h"

typedef struct {
    double sample_rate; /* that the resonators are tuned for; 0 if they are not */
    float opened;       /* the gain of its input, from 0 at the start to 1 */
    Resonators resonators;
    ResonatorState speakers[SHEPARD_MAX_CHANNELS];
} FormantFilter;

/* Readies it for these formants. If it was tuned already, they must be the same, and
 * what rings in it goes on at the new rate. */
void shep_tune_formant_filter(FormantFilter *filter, const Formants *formants,
                              double sample_rate, int speakers);

/* The gain for its next `count` samples of input. */
Series shep_open_formant_filter(FormantFilter *filter, int count);

#endif
