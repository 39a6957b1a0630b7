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
    /* Points to two paths, one for each bank of a crossfade. They lie outside this
     * struct, so that an engine without formants need not clear them, copy them or find
     * room for them on the stack. */
    FormantPath *formant_paths;
} Sound;

/* Plays a tile of a span to outputs[speaker] + offset. */
void shep_sound_play(Sound *sound, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset);

/* Plays the next `frames` samples of a steady span, of which `done` samples have
 * already been played. */
void shep_sound_play_steady(Sound *sound, const Kernel *kernel, const Layers *layers,
                            const double *sweep, int done, int frames,
                            shepard_sample *const *outputs, size_t offset);

/* Like shep_sound_play_steady(), with a fast path for the usual case: a whole tile of
 * locked sines in one channel. */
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
