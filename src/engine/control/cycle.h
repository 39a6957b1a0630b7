/* Where in its cycle the tone is.
 *
 * The position moves at the rate, and the layers have a target. In a glide, the target
 * is the position itself. With steps, it is the pitch of the step that lies nearest to
 * the position. When the target jumps, the layers follow by portamento, which means
 * that their distance from the target ramps down to 0.
 *
 * Struck steps differ in two ways. A step lasts until the position reaches the place of
 * another step. And the layers do not follow: they stay at their pitch until the
 * strike. */
#ifndef SHEPARD_CYCLE_H
#define SHEPARD_CYCLE_H

#include "control/ramp.h"
#include "control/span.h"
#include "shepard.h"

typedef struct {
    shepard_events events; /* not yet taken; `cycle` is a signed count here */
    double position;       /* in [0, 1) */
    double layer_position; /* where the layers are, in [0, 1) */
    double spacing;        /* octaves between layers, and so in one cycle */
    Ramp portamento;       /* octaves from the target to the layers */
    uint32_t wraps;        /* whole cycles that the layers have climbed, modulo 2^32 */
    int steps;             /* in a cycle; 0 for a continuous glide */
    int step;              /* that sounds; `steps` itself is the next cycle's step 0 */
    bool is_struck;        /* follows the setting at the next block, in changes.c */
    bool strike_is_due;
    bool has_scale;
    double semitones[SHEPARD_MAX_STEPS];
} Cycle;

/* Equal steps if `semitones` is NULL, and otherwise a scale. */
void shep_cycle_set_steps(Cycle *cycle, int steps, const double *semitones,
                          bool rising);

/* Sets the position, and puts the layers on their target with no glide. Between two
 * struck steps, `rising` says which of them sounds. */
void shep_cycle_start(Cycle *cycle, double position, double spacing, bool rising);

/* Moves to `position`, the shorter way round. The layers stay where they are until
 * shep_cycle_follow() is called. */
void shep_cycle_place(Cycle *cycle, double position, bool rising);

/* Reports the present step as a new one, if there are steps. A struck one is then due.
 */
void shep_cycle_announce_step(Cycle *cycle);

/* Starts the layers gliding towards their target, the shorter way round. If both ways
 * are equally long, `rising` decides. If `frames` is 0 the layers jump, and this
 * returns the size of the jump in octaves. While a strike is due, they stay where they
 * are. */
double shep_cycle_follow(Cycle *cycle, int64_t frames, bool rising);

/* Advances by `frames` samples, over which the integral of the rate is `climb` octaves.
 * The glide to a new step takes at most `smooth_frames`. Returns whether a new step
 * began. */
bool shep_cycle_advance(Cycle *cycle, double climb, int frames, int64_t smooth_frames,
                        bool rising, Move *move);

/* The position that puts a layer `pitch` octaves above base. With a scale or struck
 * steps, it is the position of the step that comes nearest to that pitch. */
double shep_cycle_position_for(const Cycle *cycle, double pitch, double spacing);

/* Shortens a span so that it ends where the next cycle or step begins. `climb` is in
 * octaves a sample. */
int shep_cycle_limit(const Cycle *cycle, double climb, int frames);

#endif
