/* A value that moves in a straight line to its target, and arrives exactly. */
#ifndef SHEPARD_RAMP_H
#define SHEPARD_RAMP_H

#include <stdint.h>

typedef struct {
    double value; /* at the last sample rendered */
    double target;
    double step; /* added with each sample; 0 once the target is reached */
    int64_t frames_left;
} Ramp;

static inline void ramp_jump(Ramp *ramp, double value)
{
    *ramp = (Ramp){.value = value, .target = value};
}

static inline void ramp_start(Ramp *ramp, double target, int64_t frames)
{
    if (frames < 1 || target == ramp->value) {
        ramp_jump(ramp, target);
        return;
    }
    ramp->target = target;
    ramp->step = (target - ramp->value) / (double)frames;
    ramp->frames_left = frames;
}

/* The value that the ramp will have `frames` samples from now. */
static inline double ramp_after(const Ramp *ramp, int frames)
{
    return frames >= ramp->frames_left
               ? ramp->target
               : ramp->target - ramp->step * (double)(ramp->frames_left - frames);
}

static inline void ramp_advance(Ramp *ramp, int frames)
{
    if (frames >= ramp->frames_left) {
        ramp_jump(ramp, ramp->target);
        return;
    }
    ramp->value = ramp_after(ramp, frames);
    ramp->frames_left -= frames;
}

/* Shortens a span of `frames`, so that it ends no later than the ramp. */
static inline int ramp_limit(const Ramp *ramp, int frames)
{
    return ramp->frames_left > 0 && ramp->frames_left < frames ? (int)ramp->frames_left
                                                               : frames;
}

#endif
