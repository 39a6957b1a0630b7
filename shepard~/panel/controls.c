#include "panel.h"

#define DEFAULT_RATE 0.1
#define DEFAULT_OCTAVES 4
/* A layer's place in the ring of speakers follows its pitch, and the bell stands still.
 * So under a narrow bell the object's default of 0.25 leaves one side of the ring soft.
 * At 0.75 the loud layers reach all the way round. */
#define DEFAULT_SPREAD 0.75

/* The order in which the controls are saved. A patch from release 1.3.0 has them only
 * as far as SAVED_MARKER, one from 1.4.0 as far as SAVED_BRIGHTNESS, and one from 1.5.0
 * as far as SAVED_IS_LEVEL_PEAK. */
enum {
    SAVED_RATE,
    SAVED_OCTAVES,
    SAVED_FORMANTS,
    SAVED_ONSET_STEPS,
    SAVED_MARKER,
    SAVED_OWN_PITCH,
    SAVED_BASE,
    SAVED_BRIGHTNESS,
    SAVED_HAS_SPREAD,
    SAVED_SPREAD,
    SAVED_SPEED,
    SAVED_IS_LEVEL_PEAK,
    SAVED_ENSEMBLE,
    SAVED_COUNT
};

static void set_input(Controls *controls, shepard_setting input, double value)
{
    const shepard_setting_info *const info = shepard_info(input);
    if (!isfinite(value))
        return;
    value = fmin(fmax(value, info->minimum), info->maximum);
    controls->inputs[input] = (t_float)value;
    if (input == SHEPARD_RATE && value != 0)
        controls->speed = (t_float)fabs(value);
}

Controls shep_new_controls(void)
{
    Controls controls = {.spread = DEFAULT_SPREAD,
                         .has_spread = true,
                         .level = SHEPARD_LEVEL_EVEN,
                         .formants = true,
                         .own_pitch = true,
                         .onset = ANY_ONSET};
    set_input(&controls, SHEPARD_RATE, DEFAULT_RATE);
    set_input(&controls, SHEPARD_BASE, shepard_info(SHEPARD_BASE)->initial);
    set_input(&controls, SHEPARD_OCTAVES, DEFAULT_OCTAVES);
    return controls;
}

/* As for the object, a base or a width of 0 means the default. */
void shep_set_inputs(Controls *controls, int argc, const t_atom *argv)
{
    for (int i = 0; i < argc && i < SHEPARD_INPUT_COUNT; i++)
        if (i == SHEPARD_RATE || atom_getfloat(argv + i) != 0)
            set_input(controls, (shepard_setting)i, atom_getfloat(argv + i));
}

bool shep_is_a_control(shepard_setting setting)
{
    return setting < SHEPARD_INPUT_COUNT || setting == SHEPARD_BRIGHTNESS ||
           setting == SHEPARD_SPREAD || setting == SHEPARD_ENSEMBLE;
}

t_float shep_control_value(const Controls *controls, shepard_setting setting)
{
    if (setting < SHEPARD_INPUT_COUNT)
        return controls->inputs[setting];
    if (setting == SHEPARD_SPREAD)
        return controls->has_spread ? controls->spread
                                    : (t_float)shepard_info(setting)->initial;
    return setting == SHEPARD_BRIGHTNESS ? controls->brightness : controls->ensemble;
}

void shep_change_controls(Controls *controls, const Message *message)
{
    if (message->kind == MESSAGE_NUMBER && message->setting < SHEPARD_INPUT_COUNT)
        set_input(controls, message->setting, message->value);
    else if (sets(message, SHEPARD_BRIGHTNESS))
        controls->brightness = message->value;
    else if (sets(message, SHEPARD_SPREAD))
        controls->spread = message->value;
    else if (sets(message, SHEPARD_ENSEMBLE))
        controls->ensemble = message->value;
    else if (message->kind == MESSAGE_LEVEL)
        controls->level = message->level;
    else if (message->kind == MESSAGE_DIRECTION)
        set_input(controls, SHEPARD_RATE, message->value * controls->speed);
    controls->has_spread |= sets(message, SHEPARD_SPREAD);
}

void shep_save_controls(const Controls *controls, double marker, t_outlet *outlet)
{
    const int steps =
        controls->onset == ANY_ONSET ? ANY_ONSET : controls->onset / ONSET_STEP;
    const double numbers[SAVED_COUNT] = {
        [SAVED_RATE] = controls->inputs[SHEPARD_RATE],
        [SAVED_OCTAVES] = controls->inputs[SHEPARD_OCTAVES],
        [SAVED_FORMANTS] = controls->formants,
        [SAVED_ONSET_STEPS] = steps,
        [SAVED_MARKER] = marker,
        [SAVED_OWN_PITCH] = controls->own_pitch,
        [SAVED_BASE] = controls->inputs[SHEPARD_BASE],
        [SAVED_BRIGHTNESS] = controls->brightness,
        [SAVED_HAS_SPREAD] = controls->has_spread,
        [SAVED_SPREAD] = controls->spread,
        [SAVED_SPEED] = controls->speed,
        [SAVED_IS_LEVEL_PEAK] = controls->level == SHEPARD_LEVEL_PEAK,
        [SAVED_ENSEMBLE] = controls->ensemble,
    };
    t_atom atoms[1 + SAVED_COUNT];
    SETSYMBOL(atoms, gensym("controls"));
    for (int i = 0; i < SAVED_COUNT; i++)
        SETFLOAT(atoms + 1 + i, (t_float)numbers[i]);
    outlet_anything(outlet, gensym("saved"), 1 + SAVED_COUNT, atoms);
}

/* A number that was not saved reads as 0. The marker is worked out anew. */
void shep_restore_controls(Controls *controls, int argc, const t_atom *argv)
{
    const double steps = atom_getfloatarg(SAVED_ONSET_STEPS, argc, argv);
    const double base_hz = atom_getfloatarg(SAVED_BASE, argc, argv);
    /* The speed is set as a rate, and then stays if the saved rate is 0. */
    set_input(controls, SHEPARD_RATE, atom_getfloatarg(SAVED_SPEED, argc, argv));
    set_input(controls, SHEPARD_RATE, atom_getfloatarg(SAVED_RATE, argc, argv));
    set_input(controls, SHEPARD_OCTAVES, atom_getfloatarg(SAVED_OCTAVES, argc, argv));
    set_input(controls, SHEPARD_BASE,
              base_hz > 0 ? base_hz : shepard_info(SHEPARD_BASE)->initial);
    controls->formants = atom_getfloatarg(SAVED_FORMANTS, argc, argv) != 0;
    controls->onset =
        steps >= 0 ? (int)fmin(steps, SHEPARD_MAX_POINTS) * ONSET_STEP : ANY_ONSET;
    controls->own_pitch = atom_getfloatarg(SAVED_OWN_PITCH, argc, argv) != 0;
    controls->brightness = atom_getfloatarg(SAVED_BRIGHTNESS, argc, argv);
    controls->has_spread = atom_getfloatarg(SAVED_HAS_SPREAD, argc, argv) != 0;
    controls->spread = atom_getfloatarg(SAVED_SPREAD, argc, argv);
    controls->ensemble = atom_getfloatarg(SAVED_ENSEMBLE, argc, argv);
    controls->level = atom_getfloatarg(SAVED_IS_LEVEL_PEAK, argc, argv) != 0
                          ? SHEPARD_LEVEL_PEAK
                          : SHEPARD_LEVEL_EVEN;
}
