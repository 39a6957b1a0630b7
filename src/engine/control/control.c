/* Changing the settings. Most changes start a ramp at once. The others wait for the
 * next block, when changes.c applies them. */
#include "control/control.h"

void shep_control_interrupt(Control *control)
{
    if (control->steady.frames)
        shep_steady_end(control);
    control->steady.longest = 0;
    control->jumped = true;
}

static int64_t frames_in(const Control *control, double ms)
{
    return (int64_t)(ms * 0.001 * control->sample_rate + 0.5);
}

static double limited_rate(const Control *control, double rate)
{
    return clamp(rate, -control->most_rate, control->most_rate);
}

static Ramp *ramp_of(Control *control, shepard_setting setting)
{
    if (setting < SHEPARD_INPUT_COUNT)
        return &control->ramps[setting];
    return setting == SHEPARD_AMP          ? &control->amp
           : setting == SHEPARD_SPREAD     ? &control->spread
           : setting == SHEPARD_BRIGHTNESS ? &control->brightness
                                           : NULL;
}

/* Base is ramped as log2 of its frequency, so that it glides evenly in pitch. */
static void start_ramp(Control *control, shepard_setting setting, int64_t frames)
{
    const double value = control->setting[setting];
    const double target = setting == SHEPARD_RATE   ? limited_rate(control, value)
                          : setting == SHEPARD_BASE ? log2(value)
                                                    : value;
    shep_control_interrupt(control);
    ramp_start(ramp_of(control, setting), target, frames);
}

static void postpone(Control *control, bool *change)
{
    shep_control_interrupt(control);
    *change = control->pending.any = true;
}

/* As with Pd's [line~], a jump and then a glide may both arrive before one block. The
 * jump is stored separately, so that the glide starts from there. A struck note is
 * always a jump. */
static void set_place(Control *control, shepard_setting setting, int64_t frames)
{
    Pending *const pending = &control->pending;
    control->place = (Place){setting, control->setting[setting]};
    postpone(control, &pending->place);
    pending->place_frames = frames;
    const bool strikes =
        setting == SHEPARD_NOTE && control->setting[SHEPARD_STRIKE] > 0.0;
    pending->note |= setting == SHEPARD_NOTE;
    if (strikes || (frames == 0 && (control->timed[setting] || !control->started))) {
        pending->jump = control->place;
        pending->place = false;
    }
}

static void set_steps(Control *control, int steps, const double *semitones)
{
    Pending *const pending = &control->pending;
    postpone(control, &pending->steps);
    if (!pending->place || !control->timed[control->place.setting])
        pending->place_frames = control->smooth_frames;
    shep_cycle_set_steps(&control->cycle, steps, semitones, control_is_rising(control));
}

/* `frames` is the time that the change is to take. */
static void act_on(Control *control, shepard_setting setting, int64_t frames)
{
    const double value = control->setting[setting];
    if (ramp_of(control, setting))
        start_ramp(control, setting, frames);
    else if (setting == SHEPARD_POSITION || setting == SHEPARD_NOTE)
        set_place(control, setting, frames);
    else if (setting == SHEPARD_STEPS)
        set_steps(control, (int)value, NULL);
    else if (setting == SHEPARD_INTERVAL || setting == SHEPARD_STRIKE ||
             setting == SHEPARD_SPEAKERS)
        shep_control_crossfade(control, control->next_shape);
    else if (setting == SHEPARD_SMOOTH)
        control->smooth_frames = frames_in(control, value);
}

shepard_status shep_control_init(Control *control, double sample_rate)
{
    *control = (Control){
        .floor_pitch = log2(FLOOR_HZ),
        .place = NO_PLACE,
        .next_shape = SHAPE_GAUSS,
    };
    for (int i = 0; i < SHEPARD_SETTING_END; i++)
        control->setting[i] = shep_settings[i].initial;
    for (int i = 0; i < SHEPARD_INPUT_COUNT; i++)
        control->held[i] = (shepard_sample)control->setting[i];
    const shepard_status status = shep_control_set_sample_rate(control, sample_rate);
    shep_control_reset(control);
    return status;
}

void shep_control_reset(Control *control)
{
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if (ramp_of(control, i))
            start_ramp(control, i, 0);
    control->started = false;
    control->pending = (Pending){.any = true, .jump = control->place};
    control->cycle.events = (shepard_events){0, -1};
}

/* Converts a duration in frames to a new sample rate, which is `stretch` times the old
 * one. */
static int64_t stretched(int64_t frames, double stretch, double sample_rate)
{
    return (int64_t)ceil(
        lesser((double)frames * stretch, SHEPARD_MAX_GLIDE_MS * 0.001 * sample_rate));
}

static void stretch_ramp(Ramp *ramp, double stretch, double sample_rate)
{
    ramp_start(ramp, ramp->target, stretched(ramp->frames_left, stretch, sample_rate));
}

shepard_status shep_control_set_sample_rate(Control *control, double sample_rate)
{
    if (!is_sample_rate(sample_rate))
        return SHEPARD_OUT_OF_RANGE;
    if (sample_rate == control->sample_rate)
        return SHEPARD_OK;
    shep_control_interrupt(control);
    const double stretch = sample_rate * control->sample_time;
    control->sample_rate = sample_rate;
    control->sample_time = 1.0 / sample_rate;
    control->smooth_frames = frames_in(control, control->setting[SHEPARD_SMOOTH]);
    /* The series for the sweep are accurate up to an eighth of an octave a sample. */
    control->most_rate = lesser(shepard_info(SHEPARD_RATE)->maximum, sample_rate / 8);
    control->rate.value = limited_rate(control, control->rate.value);
    control->rate.target = limited_rate(control, control->setting[SHEPARD_RATE]);
    for (int i = 0; i < RAMP_COUNT; i++)
        stretch_ramp(&control->ramps[i], stretch, sample_rate);
    stretch_ramp(&control->cycle.portamento, stretch, sample_rate);
    Pending *const pending = &control->pending;
    if (pending->place && control->timed[control->place.setting])
        pending->place_frames = stretched(pending->place_frames, stretch, sample_rate);
    return SHEPARD_OK;
}

static shepard_status change(Control *control, shepard_setting setting, double value,
                             bool timed, int64_t frames)
{
    const shepard_setting_info *const info = shepard_info(setting);
    if (!info || !is_finite(value))
        return SHEPARD_OUT_OF_RANGE;
    value = clamp(flush_tiny(value), info->minimum, info->maximum);
    value = info->whole ? floor(value) : value;
    if (setting < SHEPARD_INPUT_COUNT)
        control_end_signal(control, (int)setting);
    /* A repeated value is ignored, because a slider repeats its value and must not
     * restart the glide. There are three exceptions:
     * - a position or note, because the tone has moved on since it was last set;
     * - `steps` while a scale is in use, because `steps` replaces the scale;
     * - a change with its own glide time, or the next change after such a one. */
    const bool acts_again = setting == SHEPARD_POSITION || setting == SHEPARD_NOTE ||
                            (setting == SHEPARD_STEPS && control->cycle.has_scale) ||
                            timed || control->timed[setting];
    if (value == control->setting[setting] && !acts_again)
        return SHEPARD_OK;
    control->setting[setting] = value;
    control->timed[setting] = timed;
    if (setting < SHEPARD_INPUT_COUNT)
        control->held[setting] = (shepard_sample)value;
    act_on(control, setting, frames);
    return SHEPARD_OK;
}

/* Before the first sample there is nothing to smooth. */
shepard_status shep_control_set(Control *control, shepard_setting setting, double value)
{
    return change(control, setting, value, false,
                  control->started ? control->smooth_frames : 0);
}

shepard_status shep_control_glide(Control *control, shepard_setting setting,
                                  double value, double ms)
{
    if (!shepard_can_glide(setting) || !is_finite(ms))
        return SHEPARD_OUT_OF_RANGE;
    return change(control, setting, value, true,
                  frames_in(control, clamp(ms, 0, SHEPARD_MAX_GLIDE_MS)));
}

shepard_status shep_control_set_scale(Control *control, const double *semitones,
                                      size_t count)
{
    if (count && !semitones)
        return SHEPARD_NULL_POINTER;
    if (count > SHEPARD_MAX_STEPS)
        return SHEPARD_OUT_OF_RANGE;
    for (size_t i = 0; i < count; i++)
        if (!is_finite(semitones[i]))
            return SHEPARD_OUT_OF_RANGE;
    set_steps(control, (int)count, semitones);
    control->setting[SHEPARD_STEPS] = 0.0;
    return SHEPARD_OK;
}

shepard_events shep_control_take_events(Control *control)
{
    shepard_events events = control->cycle.events;
    events.cycle = (events.cycle > 0) - (events.cycle < 0);
    control->cycle.events = (shepard_events){0, -1};
    return events;
}

void shep_control_remove_floor(Control *control)
{
    control->floor_pitch = NO_FLOOR_PITCH;
}

void shep_control_crossfade(Control *control, Shape shape)
{
    control->next_shape = shape;
    postpone(control, &control->pending.crossfade);
    control->pending.crossfade_frames = control->smooth_frames;
}
