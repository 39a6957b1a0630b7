/* The messages that say what each layer plays: `wave`, `sample` and `freeze`. */
#include "object.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- wave and sample ---- */

/* The extra values that are needed to play an array as a sample. */
typedef struct {
    double root_hz;
    double fade_ms;
    double sample_rate;
} Sample;

/* `sample` is NULL if the array is to be played as one cycle of a wave. */
static SettingResult take_array(t_shepard *x, t_symbol *name, const Sample *sample)
{
    const char *const message = sample ? "sample" : "wave";
    const Array whole = shep_find_array(x, message, name, SHEPARD_MAX_POINTS);
    if (!whole.words)
        return SETTING_MALFORMED;
    const Array array = sample ? whole : shep_without_guard_points(whole);
    t_sample *const points = malloc(array.count * sizeof *points);
    if (!points)
        return shep_failed(x, message, SHEPARD_OUT_OF_MEMORY);
    for (size_t i = 0; i < array.count; i++)
        points[i] = array.words[i].w_float;
    const double asked =
        sample ? round(sample->fade_ms * sample->sample_rate / 1000) : 0;
    const double fade = fmin(fmax(asked, 0), (double)array.count / 2);
    const shepard_wave *wave = NULL;
    const shepard_status status =
        shep_retain_wave(&wave, points, array.count, (size_t)fade);
    free(points);
    if (status != SHEPARD_OK)
        return shep_failed(x, message, status);
    if (sample)
        shepard_set_sample(x->tone, wave, sample->sample_rate, sample->root_hz);
    else
        shepard_set_wave(x->tone, wave);
    shep_cancel_requests(x);
    shep_hold_wave(x, wave);
    return SETTING_TAKEN;
}

SettingResult shep_take_wave(t_shepard *owner, shepard *tone, int argc,
                             const t_atom *argv)
{
    if (owner && shep_names_an_array(argc, argv))
        return take_array(owner, atom_getsymbol(argv + 1), NULL);
    const shepard_waveform waveform =
        shepard_waveform_named(atom_getsymbolarg(0, argc, argv)->s_name);
    if (argc != 1 || waveform == SHEPARD_NO_WAVEFORM)
        return shep_malformed(
            owner, "wave",
            owner ? "'sine', 'saw', 'square', 'triangle', 'noise' or 'array <name>'"
                  : "'sine', 'saw', 'square', 'triangle' or 'noise' (an array needs "
                    "the message)");
    /* Making the noise for the first time takes too long for the audio thread, so the
     * worker does it. */
    if (owner && waveform == SHEPARD_NOISE && !owner->has_noise)
        return shep_request_wave(owner, NULL, 0);
    const shepard_wave *wave = NULL;
    const shepard_status status = shep_retain_waveform(&wave, waveform);
    if (status != SHEPARD_OK)
        return shep_failed(owner, "wave", status);
    shepard_set_wave(tone, wave);
    if (owner) {
        shep_cancel_requests(owner);
        shep_hold_wave(owner, wave);
    }
    return SETTING_TAKEN;
}

/* As in the creation arguments, 0 means the default. So does NaN or infinity. */
static double given_or(double given, double otherwise)
{
    return given != 0 && isfinite(given) ? given : otherwise;
}

SettingResult shep_take_sample(t_shepard *owner, int argc, const t_atom *argv)
{
    if (!shep_check_array_and_numbers(owner, "sample", MOST_SAMPLE_NUMBERS,
                                      "an array's name, then perhaps its root in Hz, a "
                                      "fade in ms and its own sample rate",
                                      argc, argv))
        return SETTING_MALFORMED;
    const Sample sample = {
        given_or(atom_getfloatarg(1, argc, argv), shepard_root_info()->initial),
        atom_getfloatarg(2, argc, argv),
        recording_sample_rate(atom_getfloatarg(3, argc, argv))};
    return take_array(owner, atom_getsymbol(argv), &sample);
}

/* ---- freeze ---- */

typedef struct {
    bool formants;
    double rate;
} Flags;

/* An array's name may begin with a dash too. So an atom counts as a flag only if a
 * symbol, which can be the name, comes somewhere after it. */
static bool begins_with_flag(int argc, const t_atom *argv)
{
    return atom_getsymbolarg(0, argc, argv)->s_name[0] == '-' &&
           !shep_all_floats(argc - 1, argv + 1);
}

/* Returns how many atoms the flags took up, or -1 after an error. */
static int read_flags(Flags *flags, t_shepard *owner, int argc, const t_atom *argv)
{
    int at = 0;
    while (begins_with_flag(argc - at, argv + at)) {
        const char *const flag = atom_getsymbol(argv + at++)->s_name;
        if (strcmp(flag, "-formants") == 0) {
            flags->formants = true;
        } else if (strcmp(flag, "-rate") != 0) {
            pd_error(owner,
                     "shepard~: freeze: unknown flag '%.60s': expected -formants or "
                     "-rate <Hz>",
                     flag);
            return -1;
        } else if (argv[at].a_type == A_FLOAT && isfinite(atom_getfloat(argv + at))) {
            flags->rate = atom_getfloat(argv + at++);
        } else {
            shep_malformed(owner, "freeze",
                           "a number after -rate (the recording's sample rate in Hz)");
            return -1;
        }
    }
    return at;
}

SettingResult shep_take_freeze(t_shepard *owner, int argc, const t_atom *argv)
{
    Flags flags = {0};
    const int skipped = read_flags(&flags, owner, argc, argv);
    if (skipped < 0)
        return SETTING_MALFORMED;
    argc -= skipped;
    argv += skipped;
    if (!shep_check_array_and_numbers(owner, "freeze", 1,
                                      "any flags (-formants, -rate <Hz>), an array's "
                                      "name, then perhaps the point to begin at",
                                      argc, argv))
        return SETTING_MALFORMED;
    t_symbol *const name = atom_getsymbol(argv);
    const Array whole = shep_find_array(owner, "freeze", name, INT_MAX);
    if (!whole.words)
        return SETTING_MALFORMED;
    const Array array =
        whole.count < SHEPARD_STRETCH_POINTS ? shep_without_guard_points(whole) : whole;
    const double given = atom_getfloatarg(1, argc, argv);
    const size_t onset = argc > 1 && !isnan(given)
                             ? (size_t)fmin(fmax(given, 0), (double)array.count)
                             : SHEPARD_ANY_ONSET;
    /* With an onset, only the excerpt's first stretch is used, so we allocate less than
     * the whole struct. A real-time Pd locks its memory, which makes every allocated
     * page cost a page fault on the audio thread. */
    const size_t unused = onset == SHEPARD_ANY_ONSET ? 0 : SHEPARD_STRETCHES - 1;
    Freeze *const freeze =
        malloc(sizeof *freeze - unused * SHEPARD_STRETCH_POINTS * sizeof(t_sample));
    if (!freeze)
        return shep_failed(owner, "freeze", SHEPARD_OUT_OF_MEMORY);
    freeze->sample_rate = recording_sample_rate(flags.rate);
    freeze->keeps_formants = flags.formants;
    if (shepard_take_excerpt(&freeze->excerpt, &array.words->w_float, array.count,
                             sizeof(t_word) / sizeof(t_sample), onset) == SHEPARD_OK)
        return shep_request_wave(owner, freeze, flags.rate);
    free(freeze);
    pd_error(owner, "shepard~: freeze: %s: silent%s; expected some sound", name->s_name,
             onset == SHEPARD_ANY_ONSET ? "" : " at that point");
    return SETTING_MALFORMED;
}
