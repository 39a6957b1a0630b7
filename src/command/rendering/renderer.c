#include "rendering/renderer.h"

#include "report.h"

#include <math.h>

static uint64_t frames_in(const Take *take, double ms)
{
    return (uint64_t)round(ms * take->sample_rate / 1000);
}

bool take_open(Take *take, Options *options)
{
    double *const number = options->number;
    take->channels = (int)number[OPTION_CHANNELS];
    take->sample_rate = (int)number[OPTION_SAMPLE_RATE];
    take->frames = take->period =
        (uint64_t)round(number[OPTION_DURATION] * take->sample_rate);
    take->fade_in = frames_in(take, number[OPTION_FADE] + number[OPTION_FADE_IN]);
    take->fade_out = frames_in(take, number[OPTION_FADE] + number[OPTION_FADE_OUT]);
    take->start = shepard_new(take->sample_rate, take->channels);
    take->tone = shepard_new(take->sample_rate, take->channels);
    if (!take->start || !take->tone)
        return complain("out of memory");
    for (int i = 0; i < SHEPARD_SETTING_END; i++)
        if (i != SHEPARD_AMP && i != OPTION_DURATION && option_is_set(options, i))
            shepard_set(take->start, (shepard_setting)i, number[i]);
    if (options->given[OPTION_SCALE])
        shepard_set_scale(take->start, options->scale, options->scale_count);
    shepard_set_envelope(take->start, options->envelope);
    number[OPTION_DURATION] = (double)take->frames / take->sample_rate;
    return choose_source(&take->source, take->start, options);
}

void take_rewind(Take *take)
{
    take->played = 0;
}

/* A raised cosine, which is 0 at the file's end. */
static float fade_at(uint64_t from_end, uint64_t length)
{
    return from_end < length
               ? (float)(1 - cos(M_PI * (double)from_end / (double)length)) / 2
               : 1.0f;
}

static void fade_ends(Take *take, size_t count)
{
    if (take->played >= take->fade_in &&
        take->played + count + take->fade_out <= take->frames)
        return;
    for (size_t n = 0; n < count; n++) {
        const uint64_t early = take->played + n, late = take->frames - 1 - early;
        const float gain =
            fade_at(early, take->fade_in) * fade_at(late, take->fade_out);
        for (int j = 0; j < take->channels; j++)
            take->chunk[j][n] *= gain;
    }
}

size_t take_next(Take *take)
{
    if (take->played == take->frames)
        return 0;
    const uint64_t left = take->period - take->played % take->period;
    if (left == take->period)
        shepard_copy(take->tone, take->start);
    const size_t count = left < CHUNK_FRAMES ? (size_t)left : CHUNK_FRAMES;
    float *outputs[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < take->channels; j++)
        outputs[j] = take->chunk[j];
    shepard_render(take->tone, NULL, outputs, count);
    fade_ends(take, count);
    take->played += count;
    return count;
}

void take_normalise(Take *take, double amp)
{
    /* A peak for each place in the chunk lets the loop vectorise. */
    float peaks[CHUNK_FRAMES] = {0};
    while (take->played < take->period) {
        const size_t count = take_next(take);
        for (int j = 0; j < take->channels; j++)
            for (size_t n = 0; n < count; n++) {
                const float size = fabsf(take->chunk[j][n]);
                peaks[n] = size > peaks[n] ? size : peaks[n];
            }
        show_progress("Finding the peak", (double)take->played / (double)take->period);
    }
    /* Not fmax(), on which GCC 12 for arm64 crashes here. */
    float peak = 0.0f;
    for (size_t n = 0; n < CHUNK_FRAMES; n++)
        peak = peaks[n] > peak ? peaks[n] : peak;
    take->silent = peak == 0.0f;
    take->gain = take->silent ? 0.0 : amp / peak;
}

void take_close(Take *take)
{
    shepard_free(take->start);
    shepard_free(take->tone);
    shepard_wave_free(take->source.wave);
}
