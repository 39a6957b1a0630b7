/* Reading the messages that say what each layer plays: `wave`, `sample` and
 * `freeze`. */
#include "message.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Whether there are 1 to `most` atoms, which begin with an array's name, and are
 * numbers from the index `first_number` on. */
static bool is_array_and_numbers(Words words, int first_number, int most)
{
    return words.argc >= 1 && words.argc <= most && words.argv->a_type == A_SYMBOL &&
           shep_all_floats(words.argc - first_number, words.argv + first_number);
}

void shep_release_message(const Message *message)
{
    shep_release_wave(message->wave);
    free(message->freeze);
}

/* ---- wave ---- */

/* Prepares the array's wave, and adds it to `message`. */
static Message with_wave(Message message, Words words, Array array, double fade_points)
{
    if (!array.words)
        return (Message){.kind = MESSAGE_REFUSED};
    t_sample *const points = malloc(array.count * sizeof *points);
    if (!points)
        return shep_failed(words.owner, words.name, SHEPARD_OUT_OF_MEMORY);
    for (size_t i = 0; i < array.count; i++)
        points[i] = array.words[i].w_float;
    const double fade = fmin(fmax(round(fade_points), 0), (double)array.count / 2);
    const shepard_status status =
        shep_retain_wave(&message.wave, points, array.count, (size_t)fade);
    free(points);
    return status == SHEPARD_OK ? message
                                : shep_failed(words.owner, words.name, status);
}

Message shep_read_wave(Words words)
{
    Message message = {.kind = MESSAGE_WAVE};
    if (shep_names_an_array(words))
        return with_wave(
            message, words,
            shep_without_guard_points(shep_find_array(words, 1, SHEPARD_MAX_POINTS)),
            0);
    const shepard_waveform waveform = shepard_waveform_named(shep_first_word(words));
    if (words.argc != 1 || waveform == SHEPARD_NO_WAVEFORM)
        return shep_malformed(
            words,
            !is_flag(words)
                ? "'sine', 'saw', 'square', 'triangle', 'noise' or 'array <name>'"
                : "'sine', 'saw', 'square', 'triangle' or 'noise' (an array needs "
                  "the message)");
    if (!is_flag(words) && waveform == SHEPARD_NOISE)
        return (Message){.kind = MESSAGE_NOISE};
    message.is_noise = waveform == SHEPARD_NOISE;
    const shepard_status status = shep_retain_waveform(&message.wave, waveform);
    return status == SHEPARD_OK ? message
                                : shep_failed(words.owner, words.name, status);
}

/* ---- freeze ---- */

typedef struct {
    bool formants;
    bool replaces_last;
    double rate;
} Flags;

/* An array's name may begin with a dash too. So an atom counts as a flag only if a
 * symbol, which can be the name, comes somewhere after it. */
static bool begins_with_flag(Words words)
{
    return shep_first_word(words)[0] == '-' &&
           !shep_all_floats(words.argc - 1, words.argv + 1);
}

static const t_atom *take_atom(Words *words)
{
    words->argc--;
    return words->argv++;
}

/* Takes the flags off the front of the words. Returns false after an error. */
static bool take_flags(Flags *flags, Words *words)
{
    while (begins_with_flag(*words)) {
        const char *const flag = atom_getsymbol(take_atom(words))->s_name;
        if (strcmp(flag, "-formants") == 0) {
            flags->formants = true;
        } else if (strcmp(flag, "-instead") == 0) {
            flags->replaces_last = true;
        } else if (strcmp(flag, "-rate") != 0) {
            pd_error(words->owner,
                     "shepard~: freeze: unknown flag '%.60s': expected -formants or "
                     "-rate <Hz>",
                     flag);
            return false;
        } else if (words->argv->a_type == A_FLOAT &&
                   isfinite(atom_getfloat(words->argv))) {
            flags->rate = atom_getfloat(take_atom(words));
        } else {
            shep_malformed(*words,
                           "a number after -rate (the recording's sample rate in Hz)");
            return false;
        }
    }
    return true;
}

/* Copies the part of the array that freezing needs. The caller frees the result. */
static shepard_status new_freeze(Freeze **made, Array whole, size_t onset, Flags flags)
{
    const Array array =
        whole.count < SHEPARD_STRETCH_POINTS ? shep_without_guard_points(whole) : whole;
    /* With an onset, only the excerpt's first stretch is used, so we allocate less than
     * the whole struct. A real-time Pd locks its memory, which makes every allocated
     * page cost a page fault on the audio thread. */
    const size_t unused = onset == SHEPARD_ANY_ONSET ? 0 : SHEPARD_STRETCHES - 1;
    Freeze *const freeze =
        malloc(sizeof *freeze - unused * SHEPARD_STRETCH_POINTS * sizeof(t_sample));
    if (!freeze)
        return SHEPARD_OUT_OF_MEMORY;
    freeze->sample_rate = recording_sample_rate(flags.rate);
    freeze->keeps_formants = flags.formants;
    const shepard_status status =
        shepard_take_excerpt(&freeze->excerpt, &array.words->w_float, array.count,
                             sizeof(t_word) / sizeof(t_sample), onset);
    if (status == SHEPARD_OK)
        *made = freeze;
    else
        free(freeze);
    return status;
}

Message shep_read_freeze(Words words)
{
    Flags flags = {0};
    if (!take_flags(&flags, &words))
        return (Message){.kind = MESSAGE_REFUSED};
    if (!is_array_and_numbers(words, 1, 2))
        return shep_malformed(words, "any flags (-formants, -rate <Hz>), an array's "
                                     "name, then perhaps the point to begin at");
    const Array whole = shep_find_array(words, 0, INT_MAX);
    if (!whole.words)
        return (Message){.kind = MESSAGE_REFUSED};
    const double given = atom_getfloatarg(1, words.argc, words.argv);
    const size_t onset = words.argc > 1 && !isnan(given)
                             ? (size_t)fmin(fmax(given, 0), (double)whole.count)
                             : SHEPARD_ANY_ONSET;
    Freeze *freeze = NULL;
    const shepard_status status = new_freeze(&freeze, whole, onset, flags);
    if (status == SHEPARD_OK)
        return (Message){.kind = MESSAGE_FREEZE,
                         .sample_rate = flags.rate,
                         .replaces_last = flags.replaces_last,
                         .freeze = freeze};
    if (status != SHEPARD_SILENT)
        return shep_failed(words.owner, words.name, status);
    pd_error(words.owner, "shepard~: freeze: %s: silent%s; expected some sound",
             shep_first_word(words),
             onset == SHEPARD_ANY_ONSET ? "" : " at that point");
    return (Message){.kind = MESSAGE_REFUSED};
}

/* ---- sample ---- */

static Message with_found_root(Message message, Words words, Array array)
{
    Freeze *freeze = NULL;
    double frequency = 0;
    shepard_status status = new_freeze(&freeze, array, SHEPARD_ANY_ONSET, (Flags){0});
    if (status == SHEPARD_OK)
        status = shepard_find_root(&frequency, &freeze->excerpt, message.sample_rate);
    free(freeze);
    const double pitch_hz = frequency * message.sample_rate;
    if (status == SHEPARD_OUT_OF_MEMORY) {
        shep_release_message(&message);
        return shep_failed(words.owner, words.name, status);
    }
    if (pitch_hz > 0)
        message.value = (t_float)pitch_hz;
    else
        logpost(words.owner, PD_NORMAL,
                "shepard~: sample: %s has no pitch, so its root is %g Hz",
                shep_first_word(words), message.value);
    message.root_is_auto = true;
    return message;
}

Message shep_read_sample(Words words)
{
    const bool is_auto = atom_getsymbolarg(1, words.argc, words.argv) == gensym("auto");
    if (!is_array_and_numbers(words, 1 + is_auto, 4))
        return shep_malformed(
            words, "an array's name, then perhaps its root in Hz or 'auto', a "
                   "fade in ms and its own sample rate");
    const t_float root_hz = atom_getfloatarg(1, words.argc, words.argv);
    const double fade_ms = atom_getfloatarg(2, words.argc, words.argv);
    /* As in the creation arguments, 0 means the default. So does NaN or infinity. */
    Message message = {.kind = MESSAGE_SAMPLE,
                       .value = root_hz != 0 && isfinite(root_hz)
                                    ? root_hz
                                    : (t_float)shepard_root_info()->initial,
                       .sample_rate = recording_sample_rate(
                           atom_getfloatarg(3, words.argc, words.argv))};
    const Array array = shep_find_array(words, 0, SHEPARD_MAX_POINTS);
    message = with_wave(message, words, array, fade_ms * message.sample_rate / 1000);
    return is_auto && message.kind != MESSAGE_REFUSED
               ? with_found_root(message, words, array)
               : message;
}
