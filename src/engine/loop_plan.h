/* Choosing the length and the key of a seamless loop. The command's --loop and the
 * object's `make-loop` share this code, so that they make the same loop. It is not part
 * of the installed library. */
#ifndef SHEPARD_LOOP_PLAN_H
#define SHEPARD_LOOP_PLAN_H

#include "shepard.h"

#include <math.h>

enum { MOST_LOOP_CYCLES = 10000, MIDDLE_C = 60, HIGHEST_KEY = 127 };

/* A falling loop doubles any error in its phases for each octave that it falls, so the
 * depth of one period is limited. */
#define MOST_LOOP_OCTAVES 12.0

typedef struct {
    shepard_status status;
    uint64_t frames; /* a whole number of periods */
    uint64_t period; /* the sound starts again after so many frames */
} LoopPlan;

static inline uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Prepares the engine to render one period of a loop. If `cycles` is 0, `frames` is
 * rounded to the nearest number of periods, and at least one. Otherwise the length is
 * kept, and the rate is fitted to it. The period is then the fewest cycles that take a
 * whole number of frames. */
static inline LoopPlan plan_loop_of(shepard *tone, double sample_rate, uint64_t frames,
                                    int cycles)
{
    LoopPlan plan = {.frames = frames, .period = frames};
    if (cycles > 0) {
        const uint64_t periods = common_divisor(frames, (uint64_t)cycles);
        plan.period = frames / periods;
        plan.status = shepard_fit_loop(tone, plan.period, cycles / (int)periods);
        return plan;
    }
    plan.status = shepard_make_loop(tone, &plan.period);
    const double period = (double)plan.period;
    const double most = floor(SHEPARD_MAX_SECONDS * sample_rate / period);
    plan.frames =
        plan.period * (uint64_t)fmax(1, fmin(round((double)frames / period), most));
    return plan;
}

/* The root key that a loop's file gives a sampler, as a MIDI note with a fraction. For
 * a static tone it is the pitch of the layer nearest to `note`, after base has been
 * nudged to close the loop. A moving tone has no fixed pitch, so its key is the note
 * itself. */
static inline double loop_key(const shepard_state *state, double interval, double note)
{
    const double own = state->rate == 0.0 && state->layer_count > 0
                           ? 69 + 12 * log2(state->frequency_hz[0] / 440)
                           : note;
    const double wanted = fmin(fmax(note, 0), HIGHEST_KEY);
    const double key = wanted + remainder(own - wanted, interval);
    const double cents = round(100 * key);
    return key + (cents < 0                          ? interval
                  : cents >= 100 * (HIGHEST_KEY + 1) ? -interval
                                                     : 0);
}

#endif
