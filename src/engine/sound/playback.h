/* Playing the banks whose layers are a wave or a recording. They are summed at twice
 * the sample rate, and each speaker's sum is then filtered and decimated. */
#ifndef SHEPARD_PLAYBACK_H
#define SHEPARD_PLAYBACK_H

#include "layers/layers.h"

typedef struct {
    Decimator speakers[SHEPARD_MAX_CHANNELS];
} Decimators;

/* Writes a tile to outputs[speaker] + offset, or adds it to what is there. */
void shep_play_waves(Decimators *decimators, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset,
                     bool add);

#endif
