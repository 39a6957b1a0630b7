#include "panel.h"

/* The panel's own tone comes last, because it may answer at once. */
void shep_tell_tones(t_panel *x, const char *selector, int argc, t_atom *argv)
{
    outlet_anything(x->repeat_outlet, gensym(selector), argc, argv);
    outlet_anything(x->tone_outlet, gensym(selector), argc, argv);
}

void shep_send_settings(t_panel *x, t_outlet *outlet)
{
    send_word(outlet, "level", shepard_level_name(x->controls.level));
    for (shepard_setting i = 0; i < SHEPARD_INPUT_COUNT; i++)
        send_number(outlet, shepard_info(i)->name, x->controls.inputs[i]);
    send_number(outlet, "brightness", x->bell.target);
    if (x->controls.has_spread)
        send_number(outlet, "spread", x->controls.spread);
}

void shep_show_notice(t_panel *x, const char *text)
{
    send_word(x->patch_outlet, "notice", text);
}

void shep_show_marker(t_panel *x)
{
    send_number(x->patch_outlet, "marker", x->marker);
}

void shep_show_controls(t_panel *x)
{
    const Controls controls = x->controls;
    send_number(x->patch_outlet, "rate", controls.inputs[SHEPARD_RATE]);
    send_number(x->patch_outlet, "width", controls.inputs[SHEPARD_OCTAVES]);
    send_number(x->patch_outlet, "formants", controls.formants);
    send_number(x->patch_outlet, "own-pitch", controls.own_pitch);
}
