#include "panel.h"

/* The panel's own tone comes last, because it may answer at once. */
void shep_tell_tones(t_panel *x, const char *selector, int argc, t_atom *argv)
{
    outlet_anything(x->repeat_outlet, gensym(selector), argc, argv);
    outlet_anything(x->tone_outlet, gensym(selector), argc, argv);
}

double shep_glide_ms_left(const t_panel *x, shepard_setting setting)
{
    return fmax(-clock_gettimesince(x->glide_ends_at[setting]), 0);
}

static void send_glide(t_outlet *outlet, shepard_setting setting, t_float value,
                       double ms)
{
    t_atom atoms[] = {number_atom(value), number_atom(ms)};
    outlet_anything(outlet, gensym(shepard_info(setting)->name), ms > 0 ? 2 : 1, atoms);
}

void shep_send_setting(t_panel *x, t_outlet *outlet, shepard_setting setting,
                       t_float value)
{
    send_glide(outlet, setting, value, shep_glide_ms_left(x, setting));
}

/* A glide of base can move the bell too; see bell.c. */
void shep_send_controls(t_panel *x, t_outlet *outlet)
{
    send_word(outlet, "level", shepard_level_name(x->controls.level));
    for (shepard_setting i = 0; i < SHEPARD_INPUT_COUNT; i++)
        shep_send_setting(x, outlet, i, x->controls.inputs[i]);
    send_glide(outlet, SHEPARD_BRIGHTNESS, x->bell.target,
               fmax(shep_glide_ms_left(x, SHEPARD_BRIGHTNESS),
                    shep_glide_ms_left(x, SHEPARD_BASE)));
    if (x->controls.has_spread)
        shep_send_setting(x, outlet, SHEPARD_SPREAD, x->controls.spread);
    /* A patch from an earlier release gets only what it got then, as it opens. */
    if (x->controls.ensemble != 0)
        shep_send_setting(x, outlet, SHEPARD_ENSEMBLE, x->controls.ensemble);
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
    send_number(x->patch_outlet, "base", controls.inputs[SHEPARD_BASE]);
    send_number(x->patch_outlet, "brightness", controls.brightness);
    send_number(x->patch_outlet, "ensemble", controls.ensemble);
    send_number(x->patch_outlet, "formants", controls.formants);
    send_number(x->patch_outlet, "own-pitch", controls.own_pitch);
}
