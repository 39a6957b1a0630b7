/* The answer goes to a [receive], and not to the fourth outlet, because a patch takes
 * whatever comes from that outlet for a change. */
#include "panel.h"

/* Returns false unless `name` is that of a control, of `amp` or of the moment. */
static bool find_value(const t_panel *x, t_symbol *name, t_float *value)
{
    if (name == gensym("moment")) {
        *value = (t_float)shep_moment_place(x);
        return true;
    }
    const shepard_setting setting = shepard_setting_named(name->s_name);
    if (setting == SHEPARD_AMP)
        *value = x->others.numbers[SHEPARD_AMP];
    else if (shep_is_a_control(setting))
        *value = shep_control_value(&x->controls, setting);
    else
        return false;
    return true;
}

void shep_tell_setting(t_panel *x, int argc, const t_atom *argv)
{
    t_pd *const receiver = atom_getsymbolarg(1, argc, argv)->s_thing;
    t_float value = 0;
    if (argc == 2 && receiver && find_value(x, atom_getsymbol(argv), &value))
        pd_float(receiver, value);
    else
        pd_error(x, "shepard~/rise~: 'tell' takes rate, base, octaves, brightness, "
                    "amp, ensemble, moment or spread, and the name of a [receive].");
}
