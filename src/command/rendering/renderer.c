#include "rendering/renderer.h"

#include "report.h"

#include <math.h>

static uint64_t frames_in(const Renderer *renderer, double ms)
{
    return (uint64_t)round(ms * renderer->sample_rate / 1000);
}

/* The ear takes the pitch from the lower of the loud layers, since the higher ones pass
 * for their harmonics. So the bell's centre goes an octave above the wanted pitch. */
static double base_for_own_pitch(double pitch_hz)
{
    const shepard_setting_info *const base = shepard_info(SHEPARD_BASE);
    return fmin(fmax(2 * pitch_hz, base->minimum), base->maximum);
}

bool renderer_open(Renderer *renderer, Options *options)
{
    double *const number = options->number;
    renderer->channels = (int)number[OPTION_CHANNELS];
    renderer->sample_rate = (int)number[OPTION_SAMPLE_RATE];
    renderer->frames = renderer->period =
        (uint64_t)round(number[OPTION_DURATION] * renderer->sample_rate);
    renderer->fade_in =
        frames_in(renderer, number[OPTION_FADE] + number[OPTION_FADE_IN]);
    renderer->fade_out =
        frames_in(renderer, number[OPTION_FADE] + number[OPTION_FADE_OUT]);
    renderer->start = shepard_new(renderer->sample_rate, renderer->channels);
    renderer->tone = shepard_new(renderer->sample_rate, renderer->channels);
    if (!renderer->start || !renderer->tone)
        return complain("out of memory");
    if (!choose_layer_sound(&renderer->layer_sound, renderer->start, options))
        return false;
    if (options->given[OPTION_OWN_PITCH] && renderer->layer_sound.pitch_hz > 0.0)
        number[SHEPARD_BASE] = base_for_own_pitch(renderer->layer_sound.pitch_hz);
    if (options->finds_root)
        number[OPTION_ROOT] = renderer->layer_sound.root_hz;
    for (int i = 0; i < SHEPARD_SETTING_END; i++)
        if (i != SHEPARD_AMP && i != OPTION_DURATION && option_is_set(options, i))
            shepard_set(renderer->start, (shepard_setting)i, number[i]);
    if (options->given[OPTION_SCALE])
        shepard_set_scale(renderer->start, options->scale, options->scale_count);
    shepard_set_envelope(renderer->start, options->envelope);
    shepard_set_layout(renderer->start, options->layout);
    number[OPTION_DURATION] = (double)renderer->frames / renderer->sample_rate;
    return true;
}

void renderer_rewind(Renderer *renderer)
{
    renderer->played = 0;
}

/* A raised-cosine fade. `from_end` counts frames from the file's start for a fade in,
 * and from its end for a fade out. page.js draws the same curve. */
static float fade_at(uint64_t from_end, uint64_t length)
{
    return from_end < length
               ? (float)(1 - cos(M_PI * (double)from_end / (double)length)) / 2
               : 1.0f;
}

static void fade_ends(Renderer *renderer, size_t count)
{
    if (renderer->played >= renderer->fade_in &&
        renderer->played + count + renderer->fade_out <= renderer->frames)
        return;
    for (size_t n = 0; n < count; n++) {
        const uint64_t early = renderer->played + n,
                       late = renderer->frames - 1 - early;
        const float gain =
            fade_at(early, renderer->fade_in) * fade_at(late, renderer->fade_out);
        for (int j = 0; j < renderer->channels; j++)
            renderer->chunk[j][n] *= gain;
    }
}

size_t renderer_next(Renderer *renderer)
{
    if (renderer->played == renderer->frames)
        return 0;
    const uint64_t left = renderer->period - renderer->played % renderer->period;
    if (left == renderer->period)
        shepard_copy(renderer->tone, renderer->start);
    const size_t count = left < CHUNK_FRAMES ? (size_t)left : CHUNK_FRAMES;
    float *outputs[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < renderer->channels; j++)
        outputs[j] = renderer->chunk[j];
    shepard_render(renderer->tone, NULL, outputs, count);
    fade_ends(renderer, count);
    renderer->played += count;
    return count;
}

void renderer_normalise(Renderer *renderer, double amp)
{
    /* Keeping a separate peak for each index of the chunk lets the loop vectorise. */
    float peaks[CHUNK_FRAMES] = {0};
    while (renderer->played < renderer->period) {
        const size_t count = renderer_next(renderer);
        for (int j = 0; j < renderer->channels; j++)
            for (size_t n = 0; n < count; n++) {
                const float size = fabsf(renderer->chunk[j][n]);
                peaks[n] = size > peaks[n] ? size : peaks[n];
            }
        show_progress("Finding the peak",
                      (double)renderer->played / (double)renderer->period);
    }
    /* This avoids fmax(), which crashes GCC 12 for arm64 in this loop. */
    float peak = 0.0f;
    for (size_t n = 0; n < CHUNK_FRAMES; n++)
        peak = peaks[n] > peak ? peaks[n] : peak;
    renderer->silent = peak == 0.0f;
    renderer->gain = renderer->silent ? 0.0 : amp / peak;
}

void renderer_close(Renderer *renderer)
{
    shepard_free(renderer->start);
    shepard_free(renderer->tone);
    shepard_wave_free(renderer->layer_sound.wave);
}
