/* What the left inlet understands. */
#include "object.h"

#include <string.h>

static void on_rising(t_shepard *x)
{
    shep_set_inlet(x, SHEPARD_RATE, x->speed);
}

static void on_falling(t_shepard *x)
{
    shep_set_inlet(x, SHEPARD_RATE, -x->speed);
}

static void on_static(t_shepard *x)
{
    shep_set_inlet(x, SHEPARD_RATE, 0);
}

static void on_reset(t_shepard *x)
{
    shepard_reset(x->tone);
}

static const struct {
    const char *name;
    void (*act)(t_shepard *x);
} actions[] = {
    {"rising", on_rising}, {"falling", on_falling},      {"static", on_static},
    {"reset", on_reset},   {"status", shep_send_status},
};

static void on_float(t_shepard *x, t_floatarg value)
{
    shep_set_inlet(x, SHEPARD_RATE, value);
}

/* Pd sends a bang and a symbol here too. */
static void on_list(t_shepard *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    if (argc == 0 || !shep_all_floats(argc, argv)) {
        pd_error(
            x,
            "shepard~: expected a message by name, or numbers (rate, base, octaves)");
        return;
    }
    for (int i = 0; i < argc && i < SHEPARD_INPUT_COUNT; i++)
        shep_set_inlet(x, (shepard_setting)i, atom_getfloat(argv + i));
}

static void on_anything(t_shepard *x, t_symbol *selector, int argc, t_atom *argv)
{
    const char *const name = selector->s_name;
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++) {
        if (strcmp(name, actions[i].name) != 0)
            continue;
        if (argc == 0)
            actions[i].act(x);
        else
            pd_error(x, "shepard~: %s: expected no arguments", name);
        return;
    }
    if (shep_take_setting(x, x->tone, name, argc, argv) == SETTING_UNKNOWN) {
        char names[MAXPDSTRING];
        shep_list_settings(names, sizeof names, "", 0);
        pd_error(x,
                 "shepard~: no method for '%.60s': expected %s, sample, freeze, "
                 "rising, falling, static, reset or status",
                 name, names);
    }
}

void shep_add_message_methods(t_class *pd_class)
{
    class_addfloat(pd_class, on_float);
    class_addlist(pd_class, on_list);
    class_addanything(pd_class, on_anything);
}
