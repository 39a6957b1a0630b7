/* The name, range and default of every setting. Flags, messages and options all
 * read them here. */
#include "control/state.h"

#include "number.h"

#include <float.h>
#include <string.h>

const shepard_setting_info shep_settings[SHEPARD_SETTING_END] = {
    [SHEPARD_RATE] = {"rate", "octaves a second", -100, 100, 0.5, false},
    [SHEPARD_BASE] = {"base", "a frequency in Hz", 1, 24000, 440, false},
    [SHEPARD_OCTAVES] = {"octaves", "a width in octaves", 1, 32, 8, false},
    [SHEPARD_AMP] = {"amp", "a peak level", 0, 1, 1, false},
    [SHEPARD_SMOOTH] = {"smooth", "a time in ms", 0, 10000, 20, false},
    [SHEPARD_POSITION] = {"position", "a place in the cycle, modulo 1", -DBL_MAX,
                          DBL_MAX, 0, false},
    [SHEPARD_NOTE] = {"note", "a MIDI note number", -DBL_MAX, DBL_MAX, 0, false},
    [SHEPARD_STEPS] = {"steps", "a whole number of steps", 0, SHEPARD_MAX_STEPS, 0,
                       true},
    [SHEPARD_INTERVAL] = {"interval", "semitones", 1, 48, 12, false},
    [SHEPARD_SPREAD] = {"spread", "turns an octave", -4, 4, 0.25, false},
    [SHEPARD_BRIGHTNESS] = {"brightness", "octaves above base", -8, 8, 0, false},
    [SHEPARD_STRIKE] = {"strike", "a decay time in ms", 0, 60000, 0, false},
    [SHEPARD_SPEAKERS] = {"speakers", "a whole number of speakers", 0,
                          SHEPARD_MAX_CHANNELS, 0, true},
    [SHEPARD_ENSEMBLE] = {"ensemble", "a width in cents", 0, SHEPARD_MAX_ENSEMBLE_CENTS,
                          0, false},
};

static const char *const envelope_names[SHEPARD_ENVELOPE_COUNT] = {
    [SHEPARD_GAUSS] = "gauss",
    [SHEPARD_COSINE] = "cosine",
};

static const char *const waveform_names[] = {
    [SHEPARD_SINE] = "sine",     [SHEPARD_SAW] = "saw",
    [SHEPARD_SQUARE] = "square", [SHEPARD_TRIANGLE] = "triangle",
    [SHEPARD_NOISE] = "noise",
};

static const char *const level_names[] = {
    [SHEPARD_LEVEL_PEAK] = "peak",
    [SHEPARD_LEVEL_EVEN] = "even",
};

static const char *const layout_names[] = {
    [SHEPARD_RING] = "ring",
    [SHEPARD_WIDE] = "wide",
    [SHEPARD_LINE] = "line",
};

enum {
    LAYOUT_COUNT = sizeof layout_names / sizeof *layout_names,
    WAVEFORM_COUNT = sizeof waveform_names / sizeof *waveform_names,
    LEVEL_COUNT = sizeof level_names / sizeof *level_names
};

/* The index of `name` in `names`, or `none` if it is not there. */
static int index_of(const char *name, const char *const *names, int count, int none)
{
    for (int i = 0; name && i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    return none;
}

const shepard_setting_info *shepard_root_info(void)
{
    static const shepard_setting_info root = {
        "root", "a frequency in Hz", 1, 24000, 440, false};
    return &root;
}

const shepard_setting_info *shepard_info(shepard_setting setting)
{
    return (unsigned)setting < SHEPARD_SETTING_END && shep_settings[setting].name
               ? &shep_settings[setting]
               : NULL;
}

shepard_setting shepard_setting_named(const char *name)
{
    for (int i = 0; name && i < SHEPARD_SETTING_END; i++)
        if (shep_settings[i].name && strcmp(name, shep_settings[i].name) == 0)
            return (shepard_setting)i;
    return SHEPARD_SETTING_COUNT;
}

bool shepard_in_range(shepard_setting setting, double value)
{
    const shepard_setting_info *const info = shepard_info(setting);
    return info && is_finite(value) && value >= info->minimum &&
           value <= info->maximum && (!info->whole || fraction(value) == 0.0);
}

bool shepard_can_glide(shepard_setting setting)
{
    return shepard_info(setting) && setting != SHEPARD_SMOOTH &&
           setting != SHEPARD_STEPS && setting != SHEPARD_INTERVAL &&
           setting != SHEPARD_STRIKE && setting != SHEPARD_SPEAKERS &&
           setting != SHEPARD_ENSEMBLE;
}

const char *shepard_envelope_name(shepard_envelope envelope)
{
    return (unsigned)envelope < SHEPARD_ENVELOPE_COUNT ? envelope_names[envelope]
                                                       : NULL;
}

shepard_envelope shepard_envelope_named(const char *name)
{
    return (shepard_envelope)index_of(name, envelope_names, SHEPARD_ENVELOPE_COUNT,
                                      SHEPARD_ENVELOPE_COUNT);
}

const char *shepard_waveform_name(shepard_waveform waveform)
{
    return (unsigned)waveform < WAVEFORM_COUNT ? waveform_names[waveform] : NULL;
}

shepard_waveform shepard_waveform_named(const char *name)
{
    return (shepard_waveform)index_of(name, waveform_names, WAVEFORM_COUNT,
                                      SHEPARD_NO_WAVEFORM);
}

const char *shepard_level_name(shepard_level level)
{
    return (unsigned)level < LEVEL_COUNT ? level_names[level] : NULL;
}

shepard_level shepard_level_named(const char *name)
{
    return (shepard_level)index_of(name, level_names, LEVEL_COUNT, SHEPARD_NO_LEVEL);
}

const char *shepard_layout_name(shepard_layout layout)
{
    return (unsigned)layout < LAYOUT_COUNT ? layout_names[layout] : NULL;
}

shepard_layout shepard_layout_named(const char *name)
{
    return (shepard_layout)index_of(name, layout_names, LAYOUT_COUNT,
                                    SHEPARD_NO_LAYOUT);
}

const char *shepard_status_text(shepard_status status)
{
    switch (status) {
    case SHEPARD_OK:
        return "no error";
    case SHEPARD_NULL_POINTER:
        return "a pointer is null";
    case SHEPARD_OUT_OF_RANGE:
        return "a value is out of range";
    case SHEPARD_NO_SUCH_KERNEL:
        return "this CPU has no such kernel";
    case SHEPARD_LOOP_TOO_LONG:
        return "one cycle of it lasts over 24 hours";
    case SHEPARD_LOOP_TOO_SHORT:
        return "it is shorter than one period of the lowest layer";
    case SHEPARD_LOOP_INHARMONIC:
        return "static layers share a period only at an interval of 12, 24, 36 or 48";
    case SHEPARD_LOOP_BAD_STEPS:
        return "a cycle of steps must end higher or lower, by 12 octaves at most";
    case SHEPARD_LOOP_DOWNBEAT_NEEDS_GLIDE:
        return "a downbeat needs layers that glide an octave apart";
    case SHEPARD_LOOP_DOWNBEAT_TOO_FAST:
        return "a downbeat needs a longer cycle, or fewer octaves";
    case SHEPARD_OUT_OF_MEMORY:
        return "out of memory";
    case SHEPARD_LOOP_TOO_DEEP:
        return "cycles that are no whole number of samples may fall by 12 octaves at "
               "most";
    case SHEPARD_MAKES_NO_SOUND:
        return "a single layer makes no sound of its own";
    case SHEPARD_SILENT:
        return "it is silent";
    case SHEPARD_LOOP_NEEDS_STEPS:
        return "struck notes repeat only with steps or a scale, and a rate";
    }
    return "unknown status";
}
