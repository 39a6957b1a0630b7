/* What each layer plays: a waveform, a sample or a frozen sound. */
#ifndef SHEPARD_LAYER_SOUND_H
#define SHEPARD_LAYER_SOUND_H

#include "options.h"

typedef struct {
    shepard_wave *wave; /* the caller frees it; NULL for sines */
    double periods;     /* of a layer's own frequency, in one pass of a sample */
    /* The rest is of a frozen sound. */
    double moment_seconds;
    double pitch_hz; /* 0 if it has none */
} LayerSound;

/* Prepares it, and gives it to the engine. False after a complaint. */
bool choose_layer_sound(LayerSound *sound, shepard *tone, const Options *options);

#endif
