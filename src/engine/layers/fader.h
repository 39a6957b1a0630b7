/* A gain that moves in a straight line over a span. */
#ifndef SHEPARD_FADER_H
#define SHEPARD_FADER_H

#include "control/span.h"

typedef struct {
    double gain;  /* just before the span */
    double slope; /* added with each sample */
    double end;
} Fader;

static inline void fader_plan(Fader *fader, double end, int frames)
{
    fader->end = end;
    fader->slope = (end - fader->gain) / frames;
}

static inline bool fader_is_silent(const Fader *fader)
{
    return fader->gain == 0.0 && fader->end == 0.0;
}

static inline void fader_advance(Fader *fader, const Advance *advance)
{
    const double gain =
        advance->whole ? fader->end : fader->gain + fader->slope * advance->done;
    *fader = (Fader){.gain = gain, .end = gain};
}

#endif
