/* The `wave` and `sample` messages. */
#include "object.h"
#include "wave_cache.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What makes an array a sample, and not one cycle. */
typedef struct {
    double root_hz;
    double fade_ms;
    double sample_rate;
} Sample;

/* `sample` is NULL for one cycle. */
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
    shep_cancel_orders(x);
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
    /* The noise takes too long to make here, if this is the first time. */
    if (owner && waveform == SHEPARD_NOISE && !owner->has_noise)
        return shep_order_wave(owner, NULL, 0);
    const shepard_wave *wave = NULL;
    const shepard_status status = shep_retain_waveform(&wave, waveform);
    if (status != SHEPARD_OK)
        return shep_failed(owner, "wave", status);
    shepard_set_wave(tone, wave);
    if (owner) {
        shep_cancel_orders(owner);
        shep_hold_wave(owner, wave);
    }
    return SETTING_TAKEN;
}

/* As in the arguments, 0 means the default. So does NaN or infinity. */
static double given_or(double given, double otherwise)
{
    return given != 0 && isfinite(given) ? given : otherwise;
}

SettingResult shep_take_sample(t_shepard *owner, int argc, const t_atom *argv)
{
    if (!shep_check_array_and_numbers(owner, "sample", 3,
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
