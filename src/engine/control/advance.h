/* Ending a span. This is inline because a modulated span ends in every tile. */
#ifndef SHEPARD_ADVANCE_H
#define SHEPARD_ADVANCE_H

#include "control/control.h"

/* Records how a span ended, and advances the cycle past it. `climb` is the integral of
 * the rate over the samples played, in octaves. */
static inline void advance_past_span(Control *control, int frames, int done,
                                     double turns, double climb)
{
    Advance *const advance = &control->advance;
    advance->whole = done == frames;
    advance->done = done;
    advance->turns = turns;
    advance->crossfading = control->crossfading;
    control->has_advance = true;
    control->jumped |=
        shep_cycle_advance(&control->cycle, climb, done, control->smooth_frames,
                           control_is_rising(control), &advance->move);
    if (control->notes.has_struck)
        shep_notes_advance(control, done);
}

#endif
