/* Setting a number, so that the engine and the inlets agree on it. */
#include "object.h"

#include <math.h>

/* The next block brings the inlet's float, unless a signal is connected. So that float
 * must be kept in step with what the engine is told. */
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
    /* A signal overrides the message, which only waits in the inlet until the cord
     * goes. */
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
