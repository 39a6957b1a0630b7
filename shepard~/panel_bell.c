/* With own_pitch, the bell's centre lies an octave above the sound's pitch. The bell is
 * moved by `brightness`, because a change of `base` would make the layers jump. */
#include "panel.h"

t_float shep_wanted_brightness(const t_panel *x)
{
    const double base_hz = x->controls.inputs[SHEPARD_BASE];
    const bool follows = x->controls.own_pitch && x->pitch_hz > 0;
    return (t_float)(x->controls.brightness +
                     (follows ? log2(2 * x->pitch_hz / base_hz) : 0));
}

void shep_send_brightness(t_panel *x, const t_float *ms)
{
    x->sent_brightness = shep_wanted_brightness(x);
    t_atom atoms[] = {number_atom(x->sent_brightness), number_atom(ms ? *ms : 0)};
    shep_tell_tones(x, "brightness", ms ? 2 : 1, atoms);
}

void shep_update_bell(t_panel *x, const t_float *ms)
{
    if (shep_wanted_brightness(x) != x->sent_brightness)
        shep_send_brightness(x, ms);
}
