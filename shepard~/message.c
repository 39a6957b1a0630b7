/* Applying a setting from its name and atoms, whether they came as a creation flag or
 * as a message. */
#include "object.h"

#include <float.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* Names the settings from `first` on, for an error message. */
void shep_list_settings(char *text, size_t size, const char *prefix, int first)
{
    size_t used = 0;
    for (int i = first; i < SHEPARD_SETTING_END && used < size; i++)
        if (i != SHEPARD_SETTING_COUNT)
            used += (size_t)snprintf(text + used, size - used, "%s%s, ", prefix,
                                     shepard_info((shepard_setting)i)->name);
    if (used < size)
        snprintf(text + used, size - used, "%sscale, %senvelope, %swave, %slevel",
                 prefix, prefix, prefix, prefix);
}

static SettingResult take_number(t_shepard *owner, shepard *tone,
                                 shepard_setting setting, int argc, const t_atom *argv)
{
    const bool may_glide = owner && shepard_can_glide(setting);
    if (argc < 1 || argc > 1 + may_glide || !shep_all_floats(argc, argv)) {
        const shepard_setting_info *const info = shepard_info(setting);
        char range[64] = "", expected[MAXPDSTRING];
        if (info->maximum < DBL_MAX)
            snprintf(range, sizeof range, ", %g to %g", info->minimum, info->maximum);
        snprintf(expected, sizeof expected, "one number (%s%s)%s", info->meaning, range,
                 may_glide ? ", then perhaps a glide time in ms" : "");
        return shep_malformed(owner, info->name, expected);
    }
    if (owner)
        shep_set_number(owner, setting, atom_getfloat(argv),
                        argc > 1 ? &argv[1].a_w.w_float : NULL);
    else
        shepard_set(tone, setting, atom_getfloat(argv));
    return SETTING_TAKEN;
}

static SettingResult take_scale(t_shepard *owner, shepard *tone, int argc,
                                const t_atom *argv)
{
    double semitones[SHEPARD_MAX_STEPS];
    if (argc > SHEPARD_MAX_STEPS || !shep_all_floats(argc, argv)) {
        char expected[MAXPDSTRING];
        snprintf(expected, sizeof expected, "up to %d numbers (semitones above base)",
                 SHEPARD_MAX_STEPS);
        return shep_malformed(owner, "scale", expected);
    }
    for (int i = 0; i < argc; i++)
        semitones[i] = atom_getfloat(argv + i);
    shepard_set_scale(tone, semitones, (size_t)argc);
    return SETTING_TAKEN;
}

static SettingResult take_curve(t_shepard *owner, t_symbol *name)
{
    const Array array = shep_find_array(owner, "envelope", name, INT_MAX);
    const size_t size = array.count * sizeof(double);
    double *const points = array.words ? getbytes(size) : NULL;
    if (!points)
        return SETTING_MALFORMED; /* getbytes() reports its own failure */
    for (size_t i = 0; i < array.count; i++)
        points[i] = array.words[i].w_float;
    shepard_set_curve(owner->tone, points, array.count);
    freebytes(points, size);
    return SETTING_TAKEN;
}

static SettingResult take_envelope(t_shepard *owner, shepard *tone, int argc,
                                   const t_atom *argv)
{
    const char *const kind = atom_getsymbolarg(0, argc, argv)->s_name;
    if (argc == 1 &&
        shepard_set_envelope(tone, shepard_envelope_named(kind)) == SHEPARD_OK)
        return SETTING_TAKEN;
    if (owner && shep_names_an_array(argc, argv))
        return take_curve(owner, atom_getsymbol(argv + 1));
    return shep_malformed(owner, "envelope",
                          owner ? "'gauss', 'cosine' or 'array <name>'"
                                : "'gauss' or 'cosine' (an array needs the message)");
}

static SettingResult take_level(t_shepard *owner, shepard *tone, int argc,
                                const t_atom *argv)
{
    const shepard_level level =
        shepard_level_named(atom_getsymbolarg(0, argc, argv)->s_name);
    if (argc != 1 || level == SHEPARD_NO_LEVEL)
        return shep_malformed(owner, "level", "'peak' or 'even'");
    shepard_set_level(tone, level);
    return SETTING_TAKEN;
}

SettingResult shep_take_setting(t_shepard *owner, shepard *tone, const char *name,
                                int argc, const t_atom *argv)
{
    const shepard_setting setting = shepard_setting_named(name);
    if (setting < SHEPARD_INPUT_COUNT && !owner)
        return SETTING_UNKNOWN; /* a setting with an inlet has no flag */
    if (setting != SHEPARD_SETTING_COUNT)
        return take_number(owner, tone, setting, argc, argv);
    if (strcmp(name, "scale") == 0)
        return take_scale(owner, tone, argc, argv);
    if (strcmp(name, "envelope") == 0)
        return take_envelope(owner, tone, argc, argv);
    const bool is_sound = strcmp(name, "wave") == 0 || strcmp(name, "sample") == 0 ||
                          strcmp(name, "freeze") == 0 || strcmp(name, "level") == 0;
    if (is_sound && owner && owner->is_layer)
        return shep_malformed(
            owner, name, "an object without -layer, which makes no sound of its own");
    if (strcmp(name, "wave") == 0)
        return shep_take_wave(owner, tone, argc, argv);
    if (strcmp(name, "sample") == 0)
        return shep_take_sample(owner, argc, argv);
    if (strcmp(name, "freeze") == 0)
        return shep_take_freeze(owner, argc, argv);
    if (strcmp(name, "level") == 0)
        return take_level(owner, tone, argc, argv);
    return SETTING_UNKNOWN;
}
