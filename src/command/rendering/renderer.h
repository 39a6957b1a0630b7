/* The sound that the options ask for. */
#ifndef SHEPARD_RENDERER_H
#define SHEPARD_RENDERER_H

#include "options.h"

/* ---- layer_sound.c ---- */

/* What each layer plays: a waveform, a sample or a frozen sound. */

typedef enum { ROOT_FROM_OPTIONS, ROOT_FROM_PITCH, ROOT_FROM_FILE } RootSource;

typedef struct {
    shepard_wave *wave;    /* the caller frees it; NULL for sines */
    double moment_seconds; /* of a frozen sound */
    double pitch_hz; /* of that moment, or found by --root auto; 0 if there is none */
    double root_hz;  /* of a sample */
    RootSource root_source;
} LayerSound;

/* Prepares the layers' sound, and gives it to the engine. False after a complaint. */
bool choose_layer_sound(LayerSound *sound, shepard *tone, const Options *options);

/* ---- renderer.c ---- */

/* Playing the sound in chunks, and finding the gain for its final level. */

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

/* Sets up the engine. This changes `options`: the duration is rounded to whole frames,
 * --own-pitch sets the base, and --root auto the root. False after a complaint. */
bool renderer_open(Renderer *renderer, Options *options);

/* Plays the sound once, to find the gain that makes its peak `amp`. */
void renderer_normalise(Renderer *renderer, double amp);

/* Goes back to the first frame. */
void renderer_rewind(Renderer *renderer);

/* Fills `chunk` with the next frames, before the gain, and returns how many. */
size_t renderer_next(Renderer *renderer);

void renderer_close(Renderer *renderer);

/* ---- seamless_loop.c ---- */

/* Making the sound repeat with no seam. */

/* Fits the sound to a seamless loop. This may change the duration, the rate or the
 * base, and writes the new values to `options`. False after a complaint. */
bool plan_loop(Renderer *renderer, Options *options);

#endif
