/* The names of all messages, and reading those that name no sound. */
#include "message.h"

#include "loop_plan.h"

#include <float.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

static bool all_finite(Words words)
{
    for (int i = 0; i < words.argc; i++)
        if (!isfinite(atom_getfloat(words.argv + i)))
            return false;
    return true;
}

/* A message with NaN or infinity in it is dropped with no error, since a patch that
 * divides by zero would flood the console. Such a flag is dropped too, and the object
 * is still made. */
static Message unless_nan(Words words, Message message)
{
    return all_finite(words)
               ? message
               : (Message){.kind = is_flag(words) ? MESSAGE_NONE : MESSAGE_REFUSED};
}

static Message read_number(Words words, shepard_setting setting)
{
    const shepard_setting_info *const info = shepard_info(setting);
    const bool may_glide = !is_flag(words) && shepard_can_glide(setting);
    if (words.argc < 1 || words.argc > 1 + may_glide ||
        !shep_all_floats(words.argc, words.argv)) {
        char range[64] = "", expected[MAXPDSTRING];
        if (info->maximum < DBL_MAX)
            snprintf(range, sizeof range, ", %g to %g", info->minimum, info->maximum);
        snprintf(expected, sizeof expected, "one number (%s%s)%s", info->meaning, range,
                 may_glide ? ", then perhaps a glide time in ms" : "");
        return shep_malformed(words, expected);
    }
    const t_float *const ms = words.argc > 1 ? &words.argv[1].a_w.w_float : NULL;
    const double value =
        fmin(fmax(atom_getfloat(words.argv), info->minimum), info->maximum);
    return unless_nan(words, (Message){.kind = MESSAGE_NUMBER,
                                       .setting = setting,
                                       .value = (t_float)value,
                                       .ms = ms});
}

static Message read_inputs(Words words)
{
    if (words.argc == 0 || !shep_all_floats(words.argc, words.argv)) {
        pd_error(words.owner, "shepard~: expected a message by name, or numbers (rate, "
                              "base, octaves)");
        return (Message){.kind = MESSAGE_REFUSED};
    }
    const int count =
        words.argc < SHEPARD_INPUT_COUNT ? words.argc : SHEPARD_INPUT_COUNT;
    return (Message){.kind = MESSAGE_INPUTS, .numbers = words.argv, .count = count};
}

static Message read_scale(Words words)
{
    if (words.argc > SHEPARD_MAX_STEPS || !shep_all_floats(words.argc, words.argv)) {
        char expected[MAXPDSTRING];
        snprintf(expected, sizeof expected, "up to %d numbers (semitones above base)",
                 SHEPARD_MAX_STEPS);
        return shep_malformed(words, expected);
    }
    return unless_nan(
        words,
        (Message){.kind = MESSAGE_SCALE, .numbers = words.argv, .count = words.argc});
}

static Message read_envelope(Words words)
{
    const shepard_envelope envelope = shepard_envelope_named(shep_first_word(words));
    if (words.argc == 1 && envelope != SHEPARD_ENVELOPE_COUNT)
        return (Message){.kind = MESSAGE_ENVELOPE, .envelope = envelope};
    if (!shep_names_an_array(words))
        return shep_malformed(
            words, is_flag(words) ? "'gauss' or 'cosine' (an array needs the message)"
                                  : "'gauss', 'cosine' or 'array <name>'");
    const Array curve = shep_find_array(words, 1, INT_MAX);
    return (Message){.kind = curve.words ? MESSAGE_CURVE : MESSAGE_REFUSED,
                     .curve = curve};
}

static Message read_level(Words words)
{
    const shepard_level level = shepard_level_named(shep_first_word(words));
    if (words.argc != 1 || level == SHEPARD_NO_LEVEL)
        return shep_malformed(words, "'peak' or 'even'");
    return (Message){.kind = MESSAGE_LEVEL, .level = level};
}

static Message read_layout(Words words)
{
    const shepard_layout layout = shepard_layout_named(shep_first_word(words));
    if (words.argc != 1 || layout == SHEPARD_NO_LAYOUT)
        return shep_malformed(words, "'ring', 'wide' or 'line'");
    return (Message){.kind = MESSAGE_LAYOUT, .layout = layout};
}

static Message read_status(Words words)
{
    if (words.argc == 1 && strcmp(shep_first_word(words), "bell") == 0)
        return (Message){.kind = MESSAGE_STATUS_BELL};
    return words.argc == 0 ? (Message){.kind = MESSAGE_STATUS}
                           : shep_malformed(words, "no arguments, or 'bell'");
}

static Message read_loop(Words words)
{
    const bool has_cycles = strcmp(shep_first_word(words), "-cycles") == 0;
    const int first_array = has_cycles ? 3 : 1;
    const double cycles = has_cycles ? atom_getfloatarg(1, words.argc, words.argv) : 1;
    const t_float seconds = atom_getfloatarg(first_array - 1, words.argc, words.argv);
    bool is_valid = words.argc > first_array && seconds > 0 && isfinite(seconds) &&
                    cycles >= 1 && cycles <= MOST_LOOP_CYCLES &&
                    cycles == floor(cycles);
    for (int i = first_array; i < words.argc; i++)
        is_valid &= words.argv[i].a_type == A_SYMBOL;
    if (!is_valid)
        return shep_malformed(words, "perhaps -cycles <1 to 10000>, then seconds (over "
                                     "0), and an array's name for each channel");
    return (Message){.kind = MESSAGE_LOOP,
                     .value = seconds,
                     .cycles = has_cycles ? (int)cycles : 0,
                     .arrays = words.argv + first_array,
                     .count = words.argc - first_array};
}

/* Every message but the engine's numeric settings. A message that takes no atoms has no
 * `read`, and means its `kind` and `value`. */
static const struct {
    const char *name;
    Message (*read)(Words words);
    MessageKind kind;
    t_float value;
    bool can_be_flag;
    bool needs_sound;
} forms[] = {
    {"scale", .read = read_scale, .can_be_flag = true},
    {"envelope", .read = read_envelope, .can_be_flag = true},
    {"wave", .read = shep_read_wave, .can_be_flag = true, .needs_sound = true},
    {"level", .read = read_level, .can_be_flag = true, .needs_sound = true},
    {"layout", .read = read_layout, .can_be_flag = true, .needs_sound = true},
    {"sample", .read = shep_read_sample, .needs_sound = true},
    {"freeze", .read = shep_read_freeze, .needs_sound = true},
    {"make-loop", .read = read_loop, .needs_sound = true},
    {"rising", .kind = MESSAGE_DIRECTION, .value = 1},
    {"falling", .kind = MESSAGE_DIRECTION, .value = -1},
    {"static", .kind = MESSAGE_DIRECTION, .value = 0},
    {"reset", .kind = MESSAGE_RESET},
    {"downbeat", .kind = MESSAGE_DOWNBEAT, .needs_sound = true},
    {"status", .read = read_status},
};

enum { FORM_COUNT = sizeof forms / sizeof *forms };

/* A setting that has an inlet has no flag. */
static bool is_setting(Words words, shepard_setting setting)
{
    return shepard_info(setting) && (!is_flag(words) || setting >= SHEPARD_INPUT_COUNT);
}

static void append_name(char *list, Words words, const char *name)
{
    const size_t used = strlen(list);
    snprintf(list + used, MAXPDSTRING - used, "%s%s%s", used ? ", " : "",
             is_flag(words) ? "-" : "", name);
}

static Message refuse_unknown(Words words)
{
    char names[MAXPDSTRING] = "";
    if (words.other_names && *words.other_names)
        append_name(names, words, words.other_names);
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if (is_setting(words, i))
            append_name(names, words, shepard_info(i)->name);
    for (int i = 0; i < FORM_COUNT; i++)
        if (!is_flag(words) || forms[i].can_be_flag)
            append_name(names, words, forms[i].name);
    if (!is_flag(words))
        pd_error(words.owner, "shepard~: no method for '%.60s': expected %s",
                 words.name, names);
    else
        pd_error(NULL,
                 "shepard~: unknown flag '-%.60s': expected %s, -ch, -mc or -layer",
                 words.name, names);
    return (Message){.kind = MESSAGE_REFUSED};
}

static Message refuse_for_layer(Words words)
{
    return shep_malformed(words,
                          "an object without -layer, which makes no sound of its own");
}

Message shep_read_message(Words words, bool is_layer)
{
    const shepard_setting setting = shepard_setting_named(words.name);
    if (is_layer && (setting == SHEPARD_STRIKE || setting == SHEPARD_SPEAKERS ||
                     setting == SHEPARD_ENSEMBLE))
        return refuse_for_layer(words);
    if (is_setting(words, setting))
        return read_number(words, setting);
    if (!is_flag(words) && strcmp(words.name, "list") == 0)
        return read_inputs(words);
    for (int i = 0; i < FORM_COUNT; i++) {
        if (strcmp(words.name, forms[i].name) != 0 ||
            (is_flag(words) && !forms[i].can_be_flag))
            continue;
        if (is_layer && forms[i].needs_sound)
            return refuse_for_layer(words);
        if (forms[i].read)
            return forms[i].read(words);
        return words.argc > 0
                   ? shep_malformed(words, "no arguments")
                   : (Message){.kind = forms[i].kind, .value = forms[i].value};
    }
    return refuse_unknown(words);
}
