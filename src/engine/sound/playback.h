/* Playing the banks whose layers are a wave or a recording. They are summed at twice
 * the sample rate, and each speaker's sum is then filtered and decimated. */
#ifndef SHEPARD_PLAYBACK_H
#define SHEPARD_PLAYBACK_H

#include "layers/layers.h"
#include "sound/formant_filter.h"

typedef struct {
    Decimator speakers[SHEPARD_MAX_CHANNELS];
} Decimators;

/* A bank with formants has its own filter, so it needs its own decimators too. */
typedef struct {
    FormantFilter filter;
    Decimators decimators;
} FormantPath;

/* These write a tile to outputs[speaker] + offset, or add it to what is there. */
void shep_play_plain_waves(Decimators *decimators, const Kernel *kernel,
                           const Layers *layers, const Tile *tile,
                           shepard_sample *const *outputs, size_t offset, bool add);
void shep_play_formants(FormantPath *path, const Kernel *kernel, const Layers *layers,
                        const Bank *bank, const Tile *tile,
                        shepard_sample *const *outputs, size_t offset, bool add);

#endif
