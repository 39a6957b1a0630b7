/* Modulated spans. Something glides or an input moves, so the sweep is summed sample by
 * sample. Such a span is one tile at most, and ends within the block. */
#include "control/advance.h"

enum { FINE_SPAN = 16 };

static double usable(shepard_sample sample, double last_good, double low, double high)
{
    return is_finite(sample) ? clamp(flush_tiny(sample), low, high) : last_good;
}

static void read_input(const Kernel *kernel, double *out, const shepard_sample *in,
                       int frames, double last_good, double low, double high)
{
    if (kernel->read(out, in, frames, low, high))
        return;
    for (int n = 0; n < frames; n++)
        out[n] = last_good = usable(in[n], last_good, low, high);
}

/* The octaves input at the last of `frames` samples. */
static double octaves_after(const Control *control, const shepard_sample *in,
                            int frames)
{
    const shepard_setting_info *const info = &shep_settings[SHEPARD_OCTAVES];
    int n = frames - 1;
    while (n > 0 && !is_finite(in[n]))
        n--;
    return usable(in[n], control->octaves.value, info->minimum, info->maximum);
}

/* Whether the octaves input strays by over 1 % from a straight line. If it does, a
 * single linear ramp of the gains could not follow it. */
static bool octaves_bend(const Control *control, const shepard_sample *in, int frames)
{
    const double from = control->octaves.value;
    const double step = (octaves_after(control, in, frames) - from) / frames;
    for (int n = FINE_SPAN; n < frames; n += FINE_SPAN)
        if (fabs(octaves_after(control, in, n) - (from + step * n)) > 0.01 * from)
            return true;
    return false;
}

static int span_length(const Control *control, const Signals *signals, int frames)
{
    /* Gains ramp up from 0 over the first span. Making that span one sample long starts
     * the tone at full level. */
    if (!control->started)
        return 1;
    for (int i = 0; i < RAMP_COUNT; i++)
        frames = ramp_limit(&control->ramps[i], frames);
    frames = ramp_limit(&control->cycle.portamento, frames);
    if (control->notes.has_struck)
        frames = shep_notes_limit(control, frames);
    /* No span may climb over an octave, whatever the rate input does. */
    if (frames * control->most_rate > control->sample_rate)
        frames = (int)(control->sample_rate / control->most_rate);
    frames = shep_cycle_limit(&control->cycle,
                              control->rate.value * control->sample_time, frames);
    const shepard_sample *const octaves = signals->input[SHEPARD_OCTAVES];
    return octaves && octaves_bend(control, octaves, frames) ? FINE_SPAN : frames;
}

static void gather(const Control *control, const Kernel *kernel, const Signals *signals,
                   Modulation *modulation, int frames)
{
    const shepard_sample *const rate = signals->input[SHEPARD_RATE];
    const shepard_sample *const base = signals->input[SHEPARD_BASE];
    if (rate)
        read_input(kernel, modulation->rate, rate, frames, control->rate.value,
                   -control->most_rate, control->most_rate);
    else
        for (int n = 0; n < frames; n++)
            modulation->rate[n] = control->rate.value + control->rate.step * (n + 1);
    if (base) {
        const shepard_setting_info *const info = &shep_settings[SHEPARD_BASE];
        read_input(kernel, modulation->base, base, frames,
                   control->setting[SHEPARD_BASE], info->minimum, info->maximum);
    } else {
        const double base_hz = control->pitch.frames_left
                                   ? exp2(ramp_after(&control->pitch, 1))
                                   : control->setting[SHEPARD_BASE];
        for (int n = 0; n < frames; n++)
            modulation->base[n] = base_hz;
    }
    const double bend = control->pitch.step + control->cycle.portamento.step;
    modulation->scale = control->sample_time;
    modulation->bend = bend == 0.0 ? 1.0 : exp2(bend);
    modulation->growth = control->cycle.steps ? 0.0 : control->sample_time * LN2;
}

static SweepSummary sweep(const Kernel *kernel, Modulation *modulation, Tile *tile,
                          int frames)
{
    for (int n = frames; n % MOST_LANES; n++)
        modulation->rate[n] = modulation->base[n] = 0.0;
    tile->done = 0;
    tile->count = frames;
    return kernel->sweep_modulated(tile, modulation);
}

/* Counts the samples up to and including the first at which the sweep is faster than
 * `speed`, in turns a sample. */
static int frames_until(const Tile *tile, double speed)
{
    int n = 0;
    while (n + 1 < tile->count &&
           tile->turns[n] - (n ? tile->turns[n - 1] : 0.0) <= speed)
        n++;
    return n + 1;
}

/* The rest of the control stage sees a signal as a setting that changes with no
 * glide. */
static void follow_input(Control *control, shepard_setting input, double value)
{
    control->setting[input] = value;
    control->held[input] = (shepard_sample)value;
    ramp_jump(&control->ramps[input], input == SHEPARD_BASE ? log2(value) : value);
}

static void follow_inputs(Control *control, const Signals *signals,
                          const Modulation *modulation, int frames)
{
    if (signals->input[SHEPARD_RATE])
        follow_input(control, SHEPARD_RATE, modulation->rate[frames - 1]);
    if (signals->input[SHEPARD_BASE])
        follow_input(control, SHEPARD_BASE, modulation->base[frames - 1]);
    if (signals->input[SHEPARD_OCTAVES])
        follow_input(control, SHEPARD_OCTAVES,
                     octaves_after(control, signals->input[SHEPARD_OCTAVES], frames));
}

/* The band's upper edge in octaves from base, given that half the sample rate lies
 * `headroom` octaves above base. */
static double ceiling_under(const Control *control, double headroom)
{
    if (control->sample_rate > 2 * CEILING_HZ)
        headroom += log2(2 * CEILING_HZ * control->sample_time);
    return control->low_ceiling_frames > 0 ? lesser(headroom, control->low_ceiling)
                                           : headroom;
}

void shep_modulated_plan(Control *control, const Kernel *kernel, const Signals *signals,
                         int frames, double top, Span *span, Tile *tile)
{
    Modulation modulation;
    frames = span_length(control, signals, frames);
    gather(control, kernel, signals, &modulation, frames);
    SweepSummary summary = sweep(kernel, &modulation, tile, frames);

    /* The band's upper edge is worked out for the highest pitch that the sweep reaches.
     * If a sounding layer would pass half the sample rate, the span is cut short at
     * that sample, and the layer's gain ramps to 0 by then. */
    const double headroom = -1.0 - log2(summary.fastest);
    const double ceiling = ceiling_under(control, headroom);
    if (top > headroom) {
        control->low_ceiling = ceiling;
        control->low_ceiling_frames = frames;
        frames = frames_until(tile, 0.5 * exp2(-top));
        summary = sweep(kernel, &modulation, tile, frames);
    }

    const int last = frames - 1;
    const double climb = summary.rate_sum * control->sample_time;
    const double climb_to_last = climb - modulation.rate[last] * control->sample_time;
    span->frames = frames;
    span->sample_rate = control->sample_rate;
    span->climb = control->cycle.portamento.step * last +
                  (control->cycle.steps ? 0.0 : climb_to_last);
    span->ceiling = ceiling + span->climb;
    span->spread_before = control->spread.value;

    follow_inputs(control, signals, &modulation, frames);
    for (int i = 0; i < RAMP_COUNT; i++)
        if (control->ramps[i].frames_left)
            ramp_advance(&control->ramps[i], frames);
    span->floor = control->floor_pitch - control->pitch.value;
    span->octaves = control->octaves.value;
    span->centre = control->brightness.value;
    span->amp = control->amp.value;
    span->shares[0] = control->crossfade.value;
    span->shares[1] = 1.0 - control->crossfade.value;
    span->notes[0] = span->notes[1] = 1.0;
    span->spread = control->spread.value;
    if (control->notes.has_struck)
        shep_notes_plan(control, span);

    control->started = true;
    control->jumped = false;
    control->crossfading = control->crossfade.frames_left > 0;
    control->low_ceiling_frames = greater_int(control->low_ceiling_frames - frames, 0);
    advance_past_span(control, frames, frames, tile->turns[last], climb);
}
