/* The changes that wait for a block: the start, and a strike, and a new interval,
 * envelope, position or set of steps. */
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
        return control->cycle.is_struck ? 0.0
                                        : fraction(-(control->octaves.value - 1) / 2);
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
                     wanted_spacing(control), control_is_rising(control));
    control->notes = (Notes){0};
    shep_start_note(control);
    control->shape = control->next_shape;
    control->clock = 0;
    control->crossfading = false;
    control->low_ceiling_frames = 0;
    pending->crossfade = pending->steps = pending->note = false;
    pending->jump = NO_PLACE;
}

/* Sends the layers to their target over `frames` samples. If `frames` is 0 they jump,
 * and this returns the size of the jump in octaves. */
static double follow(Control *control, int64_t frames)
{
    control->jumped = true;
    return shep_cycle_follow(&control->cycle, frames, control_is_rising(control));
}

/* The new bank takes the envelope and the interval that were last set. Returns whether
 * the interval is new. */
static bool change_banks(Control *control)
{
    const bool is_new_interval = wanted_spacing(control) != control->cycle.spacing;
    control->pending.crossfade = false;
    control->notes.is_hastened = false;
    control->shape = control->next_shape;
    control->cycle.spacing = wanted_spacing(control);
    control->crossfading = control->jumped = true;
    return is_new_interval;
}

/* A note goes on through a crossfade, and the new bank gives it any new decay time. */
static double start_crossfade(Control *control)
{
    const int64_t frames = control->pending.crossfade_frames;
    control->notes.old = control->notes.live;
    control->notes.is_releasing = false;
    if (control->cycle.is_struck)
        control->notes.live.decay_seconds = control->setting[SHEPARD_STRIKE] / 1000;
    else
        shep_start_note(control);
    ramp_jump(&control->crossfade, 0.0);
    ramp_start(&control->crossfade, 1.0, frames);
    /* The position is kept. But a scale's steps are fixed pitches, so a new interval
     * puts them elsewhere in the cycle, and the layers must follow. */
    return change_banks(control) ? follow(control, frames) : 0.0;
}

static void go_to(Control *control, Place place)
{
    shep_cycle_place(&control->cycle, position_of(control, place),
                     control_is_rising(control));
}

/* A `position` with a glide time bends a note, so it waits until that note is struck.
 * With steps it chooses a step instead. */
static bool waits_for_strike(const Control *control)
{
    return control->cycle.strike_is_due && !control->cycle.steps &&
           control->place.setting == SHEPARD_POSITION &&
           control->timed[SHEPARD_POSITION];
}

static double change_place(Control *control)
{
    Pending *const pending = &control->pending;
    double jumped = 0.0;
    bool glides = pending->steps;
    control->cycle.strike_is_due |= control->cycle.is_struck && pending->note;
    pending->note = false;
    /* If a new interval is still waiting for its crossfade, the position or note waits
     * too, because it was meant for that interval. A struck note does not wait, since
     * its strike brings the new interval. */
    const bool is_due =
        wanted_spacing(control) == control->cycle.spacing || control->cycle.is_struck;
    if (is_due && pending->jump.setting != SHEPARD_SETTING_COUNT) {
        go_to(control, pending->jump);
        jumped = follow(control, 0);
        pending->jump = NO_PLACE;
    }
    if (is_due && pending->place && !waits_for_strike(control)) {
        go_to(control, control->place);
        glides = true;
        pending->place = false;
    }
    if (pending->steps)
        shep_cycle_announce_step(&control->cycle);
    pending->steps = false;
    return glides ? jumped + follow(control, pending->place_frames) : jumped;
}

/* Turning `strike` on strikes a note. Turning it off crossfades to a sustained tone,
 * which glides to the pitch of any note that was still due. */
static void switch_strike(Control *control)
{
    Cycle *const cycle = &control->cycle;
    const bool was_due = cycle->strike_is_due;
    cycle->is_struck = !cycle->is_struck;
    cycle->strike_is_due = cycle->is_struck;
    if (was_due)
        follow(control, control->smooth_frames + 1);
}

Change shep_control_take_change(Control *control)
{
    Pending *const pending = &control->pending;
    Cycle *const cycle = &control->cycle;
    Change change = {.kind = control->started ? CHANGE_MOVE : CHANGE_START};
    if (cycle->is_struck != (control->setting[SHEPARD_STRIKE] > 0.0))
        switch_strike(control);
    if (change.kind == CHANGE_START)
        start(control);
    /* A struck tone moves first, since that may call for a strike. */
    if (cycle->is_struck)
        change.move.climb = change_place(control);
    if (change.kind == CHANGE_START && cycle->strike_is_due) {
        shep_start_note(control);
        change.move.climb += follow(control, 0);
    }
    /* There are only two banks, so a strike or a crossfade waits for the previous one
     * to end. */
    if (cycle->strike_is_due && control->crossfading) {
        shep_hasten_crossfade(control);
    } else if (cycle->strike_is_due) {
        change.kind = CHANGE_STRIKE;
        shep_start_release(control);
        change_banks(control);
        change.move.climb += follow(control, 0);
    } else if (pending->crossfade && !control->crossfading) {
        change.kind = CHANGE_CROSSFADE;
        change.move.climb += start_crossfade(control);
    }
    /* A sustained tone moves only now, since it may have waited for its crossfade. So
     * does the bend of a note that has just been struck. */
    change.move.climb += change_place(control);
    change.move.position = cycle->layer_position;
    change.spacing = cycle->spacing;
    change.speakers = (int)control->setting[SHEPARD_SPEAKERS];
    change.is_struck = cycle->is_struck;
    pending->any = pending->crossfade || pending->place || cycle->strike_is_due ||
                   pending->jump.setting != SHEPARD_SETTING_COUNT;
    return change;
}
