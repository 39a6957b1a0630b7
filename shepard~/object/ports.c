/* The object's inlets, and its control outlet. */
#include "../host/send.h"
#include "object.h"

#include <math.h>

/* ---- Inlets ---- */

/* Unless a signal is connected, Pd passes an inlet's stored float to every block. That
 * float must therefore match what the engine was told, or the next block would undo the
 * change. */
static void keep_in_inlet(t_shepard *x, shepard_setting inlet, t_float value)
{
    x->known[inlet] = value;
    if (inlet != SHEPARD_RATE) {
        pd_float((t_pd *)(inlet == SHEPARD_BASE ? x->base_inlet : x->octaves_inlet),
                 value);
        return;
    }
    x->rate = value;
    if (value != 0)
        x->speed = value > 0 ? value : -value;
}

void shep_set_number(t_shepard *x, shepard_setting setting, t_float value,
                     const t_float *ms)
{
    /* A connected signal overrides the message. The value is only stored in the inlet,
     * and takes effect when the cord is removed. */
    if (shepard_follows_signal(x->tone, setting)) {
        const shepard_setting_info *const info = shepard_info(setting);
        if (isfinite(value))
            keep_in_inlet(x, setting,
                          (t_float)fmin(fmax(value, info->minimum), info->maximum));
        return;
    }
    const shepard_status status = ms ? shepard_glide(x->tone, setting, value, *ms)
                                     : shepard_set(x->tone, setting, value);
    if (status == SHEPARD_OK && setting < SHEPARD_INPUT_COUNT)
        keep_in_inlet(x, setting, (t_float)shepard_get(x->tone, setting));
}

void shep_set_inlet(t_shepard *x, shepard_setting inlet, t_float value)
{
    shep_set_number(x, inlet, value, NULL);
}

/* ---- The control outlet ---- */

/* A patch may answer this outlet at once, with a message that changes the object. So
 * each function reads all its values before it sends the first. */

/* Called by the clock that the perform routine sets. */
void shep_send_events(t_shepard *x)
{
    const shepard_events events = shepard_take_events(x->tone);
    if (events.cycle != 0)
        send_number(x->control_outlet, "cycle", events.cycle);
    if (events.step >= 0)
        send_number(x->control_outlet, "step", events.step);
}

/* The bell is given at each quarter tone from 20 Hz, which reaches nearly 24 kHz. */
enum { BELL_POINTS = 246 };
_Static_assert(BELL_POINTS >= SHEPARD_MAX_LAYERS, "it is the longest answer");

static void describe_bell(const shepard *tone, double *gains)
{
    double hz[BELL_POINTS];
    for (int i = 0; i < BELL_POINTS; i++)
        hz[i] = 20 * exp2(i / 24.0);
    shepard_describe_bell(tone, hz, gains, BELL_POINTS);
}

void shep_send_status(t_shepard *x, bool with_bell)
{
    /* A patch may send `status` again on each of the messages below. The calls
     * would then multiply at each level, and hang Pd long before its own guard
     * against stack overflow could act. */
    if (x->answering) {
        pd_error(x, "shepard~: status: asked for again by its own answer");
        return;
    }
    shepard_state state;
    shepard_describe(x->tone, &state);
    double bell[BELL_POINTS];
    if (with_bell)
        describe_bell(x->tone, bell);
    /* A position just under 1 can round up to 1 as a Pd float. */
    const double position = (t_float)state.position < 1 ? state.position : 0.0;
    const struct {
        const char *name;
        int count;
        const double *values;
    } lines[] = {
        {"rate", 1, &state.rate},
        {"base", 1, &state.base_hz},
        {"octaves", 1, &state.octaves},
        {"position", 1, &position},
        {"freqs", state.layer_count, state.frequency_hz},
        {"gains", state.layer_count, state.gain},
        {"bell", BELL_POINTS, bell},
    };
    const size_t bells_line = sizeof lines / sizeof *lines - 1;
    x->answering = true;
    for (size_t line = 0; line < bells_line + with_bell; line++) {
        t_atom atoms[BELL_POINTS];
        for (int i = 0; i < lines[line].count; i++)
            SETFLOAT(atoms + i, (t_float)lines[line].values[i]);
        outlet_anything(x->control_outlet, gensym(lines[line].name), lines[line].count,
                        atoms);
    }
    x->answering = false;
}
