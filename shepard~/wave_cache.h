/* The prepared waves, which all objects share. A host may run several instances of Pd
 * on different threads, so these functions take a lock; no perform routine calls
 * them. */
#ifndef SHEPARD_WAVE_CACHE_H
#define SHEPARD_WAVE_CACHE_H

#include "shepard.h"

/* A built-in wave is prepared on first use and then kept; it need not be released. */
shepard_status shep_retain_waveform(const shepard_wave **wave,
                                    shepard_waveform waveform);

/* As shepard_wave_new(), but the same points and fade give the same wave again. */
shepard_status shep_retain_wave(const shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade);

typedef struct {
    double sample_rate;
    bool keeps_formants;
    shepard_excerpt excerpt; /* last, since its unused points may have no memory */
} Freeze;

/* The same for shepard_wave_new_frozen_with(). */
shepard_status shep_retain_frozen(const shepard_wave **wave, const Freeze *freeze);

/* Undoes one of those. The last frees the wave. */
void shep_release_wave(const shepard_wave *wave);

#endif
