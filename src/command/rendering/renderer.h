/* The sound that the options ask for, played in chunks at its final level. */
#ifndef SHEPARD_RENDERER_H
#define SHEPARD_RENDERER_H

#include "rendering/layer_sound.h"

enum { CHUNK_FRAMES = 4096 };

typedef struct {
    int channels;
    int sample_rate;
    uint64_t frames;
    uint64_t period; /* the sound starts again after so many frames */
    uint64_t played;
    uint64_t fade_in; /* in frames */
    uint64_t fade_out;
    double key;         /* of a loop, as a MIDI note with its fraction */
    double nudge_cents; /* by which base was moved, to make the loop */
    double gain;
    bool silent; /* every sample is 0 */
    LayerSound layer_sound;
    shepard *start;
    shepard *tone;
    float chunk[SHEPARD_MAX_CHANNELS][CHUNK_FRAMES];
} Renderer;

/* It rounds the duration in `options` to whole frames, and sets the base there for
 * --own-pitch. False after a complaint. */
bool renderer_open(Renderer *renderer, Options *options);

/* Plays it once, to find the gain that makes its peak `amp`. */
void renderer_normalise(Renderer *renderer, double amp);

/* Goes back to the first frame. */
void renderer_rewind(Renderer *renderer);

/* Fills `chunk` with the next frames, before the gain, and returns how many. */
size_t renderer_next(Renderer *renderer);

void renderer_close(Renderer *renderer);

#endif
