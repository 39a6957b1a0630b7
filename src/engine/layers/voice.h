/* A voice: one of n engines that each follow a single layer, to drive the user's own
 * oscillator.
 *
 * Together the voices hold the n layers nearest to the bell's centre. A voice keeps its
 * layer until the layer is n/2 spacings from the centre. It then leaps by n layers,
 * while its gain is 0. A voice reads position, phase and envelope from banks that have
 * no oscillators of their own. */
#ifndef SHEPARD_VOICE_H
#define SHEPARD_VOICE_H

#include "layers/bank.h"
#include "layers/fader.h"

typedef enum {
    VOICE_STARTS,  /* it has no layer yet */
    VOICE_FOLLOWS, /* its layer is one of the live bank's */
    VOICE_LEAVES,  /* the interval has changed, and it fades out on the old one */
    VOICE_HAS_LEFT,
    VOICE_RETURNS /* it fades in on the new interval */
} VoiceState;

typedef struct {
    int index;
    int count; /* 0 if the engine plays all layers, and so is no voice */
    VoiceState state;
    double offset; /* octaves from base, at the next span's first sample */
    double spacing;
    Fader fader;
    SingleLayer layer; /* for the kernel */
} Voice;

/* `old` is NULL unless two banks are crossfading. */
void shep_voice_plan(Voice *voice, const Bank *live, const Bank *old, const Span *span);

void shep_voice_advance(Voice *voice, const Advance *advance);

#endif
