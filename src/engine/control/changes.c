/* The changes that wait for a block: the start, and a new interval, envelope, position
 * or set of steps. */
#include "control/control.h"

static double wanted_spacing(const Control *control)
{
    return control->setting[SHEPARD_INTERVAL] / 12;
}

static double position_of(const Control *control, Place place)
{
    if (place.setting == SHEPARD_POSITION)
        return fraction(place.value);
    if (place.setting != SHEPARD_NOTE)
        return fraction(-(control->octaves.value - 1) / 2);
    /* The pitch is measured from the target of base, so the note is in tune once base
     * has finished any glide. */
    const double pitch =
        (place.value - 69) / 12 + log2(440 / control->setting[SHEPARD_BASE]);
    return shep_cycle_position_for(&control->cycle, pitch, wanted_spacing(control));
}

/* Starts afresh. This settles every pending change except a position or note that has
 * its own glide time. */
static void start(Control *control)
{
    Pending *const pending = &control->pending;
    ramp_jump(&control->crossfade, 1.0);
    shep_cycle_start(&control->cycle, position_of(control, pending->jump),
                     wanted_spacing(control));
    control->shape = control->next_shape;
    control->clock = 0;
    control->crossfading = false;
    control->low_ceiling_frames = 0;
    pending->crossfade = pending->steps = false;
    pending->jump = NO_PLACE;
}

/* Sends the layers to their target over `frames` samples. If `frames` is 0 they jump,
 * and this returns the size of the jump in octaves. */
static double follow(Control *control, int64_t frames)
{
    control->jumped = true;
    return shep_cycle_follow(&control->cycle, frames, control_is_rising(control));
}

static double start_crossfade(Control *control)
{
    const int64_t frames = control->pending.crossfade_frames;
    control->pending.crossfade = false;
    control->shape = control->next_shape;
    control->crossfading = control->jumped = true;
    ramp_jump(&control->crossfade, 0.0);
    ramp_start(&control->crossfade, 1.0, frames);
    if (wanted_spacing(control) == control->cycle.spacing)
        return 0.0;
    /* The position is kept. But a scale's steps are fixed pitches, so a new interval
     * puts them elsewhere in the cycle, and the layers must follow. */
    control->cycle.spacing = wanted_spacing(control);
    return follow(control, frames);
}

static double change_place(Control *control)
{
    Pending *const pending = &control->pending;
    double jumped = 0.0;
    bool glides = pending->steps;
    /* If a new interval is still waiting for its crossfade, the position or note waits
     * too, because it was meant for that interval. */
    const bool is_due = wanted_spacing(control) == control->cycle.spacing;
    if (is_due && pending->jump.setting != SHEPARD_SETTING_COUNT) {
        shep_cycle_place(&control->cycle, position_of(control, pending->jump));
        jumped = follow(control, 0);
        pending->jump = NO_PLACE;
    }
    if (is_due && pending->place) {
        shep_cycle_place(&control->cycle, position_of(control, control->place));
        glides = true;
        pending->place = false;
    }
    if (pending->steps)
        shep_cycle_announce_step(&control->cycle);
    pending->steps = false;
    return glides ? jumped + follow(control, pending->place_frames) : jumped;
}

Change shep_control_take_change(Control *control)
{
    Pending *const pending = &control->pending;
    Change change = {.kind = control->started ? CHANGE_MOVE : CHANGE_START};
    if (change.kind == CHANGE_START)
        start(control);
    /* There are only two banks, so a new crossfade waits for the previous one to
     * end. */
    if (pending->crossfade && !control->crossfading) {
        change.kind = CHANGE_CROSSFADE;
        change.move.climb = start_crossfade(control);
    }
    change.move.climb += change_place(control);
    change.move.position = control->cycle.layer_position;
    change.spacing = control->cycle.spacing;
    pending->any = pending->crossfade || pending->place ||
                   pending->jump.setting != SHEPARD_SETTING_COUNT;
    return change;
}
