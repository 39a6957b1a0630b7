/* The public calls that make an engine, change it, and ask about it. */
#include "engine.h"

#include "wave.h"

#include <stdlib.h>
#include <string.h>

bool shep_init(shepard *tone, double sample_rate, int channels)
{
    tone->kernel = shep_kernel_at(0);
    tone->is_on_downbeat = false;
    memset(&tone->sound, 0, sizeof tone->sound);
    shep_layers_init(&tone->layers, channels);
    return shep_control_init(&tone->control, sample_rate) == SHEPARD_OK &&
           channels >= 1 && channels <= SHEPARD_MAX_CHANNELS;
}

shepard *shepard_new(double sample_rate, int channels)
{
    struct {
        shepard tone;
        FormantPath paths[2];
    } *const made = malloc(sizeof *made);
    if (!made || !shep_init(&made->tone, sample_rate, channels)) {
        free(made);
        return NULL;
    }
    made->tone.sound.formant_paths = made->paths;
    return &made->tone;
}

shepard *shepard_new_layer(double sample_rate, int index, int count)
{
    const bool fits = index >= 0 && index < count && count <= SHEPARD_MAX_LAYERS;
    shepard *const tone = fits ? shepard_new(sample_rate, 1) : NULL;
    if (tone) {
        shep_layers_make_voice(&tone->layers, index, count);
        shep_control_remove_floor(&tone->control);
    }
    return tone;
}

void shepard_free(shepard *tone)
{
    free(tone);
}

void shepard_copy(shepard *to, const shepard *from)
{
    FormantPath *const paths = to->sound.formant_paths;
    *to = *from;
    if (layers_have_formants(&from->layers))
        memmove(paths, from->sound.formant_paths, 2 * sizeof *paths);
    to->sound.formant_paths = paths;
}

void shepard_reset(shepard *tone)
{
    shep_control_reset(&tone->control);
}

shepard_status shepard_set_sample_rate(shepard *tone, double sample_rate)
{
    return shep_control_set_sample_rate(&tone->control, sample_rate);
}

static shepard_status after_setting(shepard *tone, shepard_setting setting,
                                    shepard_status status)
{
    if (status == SHEPARD_OK &&
        (setting == SHEPARD_POSITION || setting == SHEPARD_NOTE))
        tone->is_on_downbeat = false;
    return status;
}

shepard_status shepard_set(shepard *tone, shepard_setting setting, double value)
{
    if ((setting == SHEPARD_STRIKE || setting == SHEPARD_SPEAKERS ||
         setting == SHEPARD_ENSEMBLE) &&
        tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    return after_setting(tone, setting,
                         shep_control_set(&tone->control, setting, value));
}

shepard_status shepard_glide(shepard *tone, shepard_setting setting, double value,
                             double ms)
{
    return after_setting(tone, setting,
                         shep_control_glide(&tone->control, setting, value, ms));
}

double shepard_get(const shepard *tone, shepard_setting setting)
{
    return shepard_info(setting) ? tone->control.setting[setting] : 0.0;
}

shepard_status shepard_set_scale(shepard *tone, const double *semitones, size_t count)
{
    return shep_control_set_scale(&tone->control, semitones, count);
}

/* Starts a crossfade to a new bank, which takes the envelope, source, level and layout
 * that were last set. */
static void crossfade(shepard *tone)
{
    shep_control_crossfade(&tone->control, tone->layers.envelope.shape);
}

shepard_status shepard_set_envelope(shepard *tone, shepard_envelope envelope)
{
    if (!shepard_envelope_name(envelope))
        return SHEPARD_OUT_OF_RANGE;
    const Shape shape = envelope == SHEPARD_GAUSS ? SHAPE_GAUSS : SHAPE_COSINE;
    if (shep_layers_set_shape(&tone->layers, shape))
        crossfade(tone);
    return SHEPARD_OK;
}

shepard_status shepard_set_curve(shepard *tone, const double *points, size_t count)
{
    if (!points)
        return SHEPARD_NULL_POINTER;
    if (count < 2)
        return SHEPARD_OUT_OF_RANGE;
    shep_layers_set_curve(&tone->layers, points, count);
    crossfade(tone);
    return SHEPARD_OK;
}

shepard_status shepard_set_wave(shepard *tone, const shepard_wave *wave)
{
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    const Source source = {wave, wave ? 1.0 / wave->periods : 1.0,
                           wave ? wave->formants : NULL, false};
    if (shep_layers_set_source(&tone->layers, source))
        crossfade(tone);
    return SHEPARD_OK;
}

shepard_status shepard_set_sample(shepard *tone, const shepard_wave *wave,
                                  double sample_rate, double root_hz)
{
    if (!wave)
        return SHEPARD_NULL_POINTER;
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    if (!is_sample_rate(sample_rate) || !is_finite(root_hz))
        return SHEPARD_OUT_OF_RANGE;
    const shepard_setting_info *const root = shepard_root_info();
    const double periods = clamp(root_hz, root->minimum, root->maximum) *
                           (double)wave->points / sample_rate;
    shep_layers_set_source(&tone->layers, (Source){wave, 1.0 / periods, NULL, true});
    crossfade(tone);
    return SHEPARD_OK;
}

shepard_status shepard_set_level(shepard *tone, shepard_level level)
{
    if (!shepard_level_name(level))
        return SHEPARD_OUT_OF_RANGE;
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    if (shep_layers_set_even(&tone->layers, level == SHEPARD_LEVEL_EVEN))
        crossfade(tone);
    return SHEPARD_OK;
}

shepard_status shepard_set_layout(shepard *tone, shepard_layout layout)
{
    if (!shepard_layout_name(layout))
        return SHEPARD_OUT_OF_RANGE;
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    if (shep_layers_set_layout(&tone->layers, layout))
        crossfade(tone);
    return SHEPARD_OK;
}

int shepard_speaker_count(const shepard *tone)
{
    return layers_speakers_for(&tone->layers,
                               (int)tone->control.setting[SHEPARD_SPEAKERS]);
}

bool shepard_uses_wave(const shepard *tone, const shepard_wave *wave)
{
    return shep_layers_use(&tone->layers, wave);
}

shepard_status shepard_use_kernel(shepard *tone, const char *name)
{
    if (!name)
        return SHEPARD_NULL_POINTER;
    for (int i = 0; shep_kernel_at(i); i++) {
        if (strcmp(name, shep_kernel_at(i)->name) == 0) {
            tone->kernel = shep_kernel_at(i);
            return SHEPARD_OK;
        }
    }
    return SHEPARD_NO_SUCH_KERNEL;
}

bool shepard_follows_signal(const shepard *tone, shepard_setting input)
{
    return (unsigned)input < SHEPARD_INPUT_COUNT &&
           control_has_signal(&tone->control, (int)input);
}

shepard_events shepard_take_events(shepard *tone)
{
    return shep_control_take_events(&tone->control);
}

/* A description is worked out on copies, so that asking changes no sample. */
static void copy_up_to_date(const shepard *tone, Control *control, Layers *layers)
{
    *control = tone->control;
    *layers = tone->layers;
    shep_control_interrupt(control);
    pass_changes(control, layers);
}

void shepard_describe(const shepard *tone, shepard_state *state)
{
    Control control;
    Layers layers;
    copy_up_to_date(tone, &control, &layers);
    state->rate = control.rate.value;
    state->base_hz = control.pitch.frames_left ? exp2(control.pitch.value)
                                               : control.setting[SHEPARD_BASE];
    state->octaves = control.octaves.value;
    state->position =
        control.cycle.steps ? control.cycle.position : control.cycle.layer_position;
    const Span span = control_at_rest(&control);
    shep_layers_list(&layers, tone->kernel, &span, state);
}

void shepard_describe_bell(const shepard *tone, const double *frequency_hz,
                           double *gain, size_t count)
{
    Control control;
    Layers layers;
    copy_up_to_date(tone, &control, &layers);
    const Span span = control_at_rest(&control);
    for (size_t i = 0; i < count; i++)
        gain[i] = shep_layers_gain_at(&layers, &span,
                                      log2(frequency_hz[i]) - control.pitch.value);
}
