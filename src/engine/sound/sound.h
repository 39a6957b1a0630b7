/* The sound stage: it turns the layers' frequencies, gains and phases into samples.
 *
 *     sound.c            plays sines and a voice's signals, and adds waves to the sines
 *     playback.c         plays waves and recordings from their finished tables
 *     formant_filter.c   tunes the filter that a wave with formants then passes through
 */
#ifndef SHEPARD_SOUND_H
#define SHEPARD_SOUND_H

#include "sound/playback.h"

typedef struct {
    Decimators decimators;
    /* Two, which lie outside the engine, so that one that has no formants need neither
     * clear them, copy them nor have room for them on the stack. */
    FormantPath *formant_paths;
} Sound;

/* Plays a tile of a span to outputs[speaker] + offset. */
void shep_sound_play(Sound *sound, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset);

/* The same for `frames` of a steady span, of which `done` have been played. */
void shep_sound_play_steady(Sound *sound, const Kernel *kernel, const Layers *layers,
                            const double *sweep, int done, int frames,
                            shepard_sample *const *outputs, size_t offset);

/* It does what shep_sound_play_steady() does, with a short cut for the usual case. */
static inline void sound_play_steady(Sound *sound, const Kernel *kernel,
                                     const Layers *layers, const double *sweep,
                                     int done, int frames,
                                     shepard_sample *const *outputs, size_t offset)
{
    if (frames == TILE && layers->plain_octaves)
        kernel->play_steady_tile(outputs[0] + offset, &layers->live.oscillators, sweep,
                                 done);
    else
        shep_sound_play_steady(sound, kernel, layers, sweep, done, frames, outputs,
                               offset);
}

#endif
