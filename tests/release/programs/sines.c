/* A user's program: it makes every call of release 1.0.0, and writes all that it is
 * told to standard output as doubles. */
#include <shepard.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FRAMES = 3000 };

static void tell(double number)
{
    fwrite(&number, sizeof number, 1, stdout);
}

static void play(shepard *tone, const float *base)
{
    static float left[FRAMES], right[FRAMES];
    tell(shepard_render(tone, (const float *[]){NULL, base, NULL},
                        (float *[]){left, right}, FRAMES));
    for (int n = 0; n < FRAMES; n++) {
        tell(left[n]);
        tell(right[n]);
    }
    const shepard_events events = shepard_take_events(tone);
    tell(events.cycle);
    tell(events.step);
    shepard_state state;
    shepard_describe(tone, &state);
    tell(state.rate / 100);
    tell(state.base_hz / 24000);
    tell(state.octaves / 32);
    tell(state.position);
    for (int i = 0; i < state.layer_count; i++) {
        tell(state.frequency_hz[i] / 24000);
        tell(state.gain[i]);
    }
}

static void ask_about_names(shepard *tone)
{
    for (shepard_setting i = 0; i < SHEPARD_SETTING_COUNT; i++) {
        const shepard_setting_info *const info = shepard_info(i);
        tell(shepard_setting_named(info->name) == i);
        tell(shepard_get(tone, i) == info->initial);
        tell(shepard_in_range(i, 2.5));
        tell(tanh(info->minimum / 100) + tanh(info->maximum / 10000));
    }
    tell(shepard_info(SHEPARD_SETTING_COUNT) == NULL);
    tell(shepard_setting_named("wobble") == SHEPARD_SETTING_COUNT);
    tell(shepard_set(tone, SHEPARD_SETTING_COUNT, 1) == SHEPARD_OUT_OF_RANGE);
    tell(shepard_envelope_named("wobble") == SHEPARD_ENVELOPE_COUNT);
    tell(strcmp(shepard_envelope_name(SHEPARD_COSINE), "cosine") == 0);
    tell(strcmp(shepard_status_text(SHEPARD_OK), "no error") == 0);
    tell(shepard_use_kernel(tone, "mmx") == SHEPARD_NO_SUCH_KERNEL);
    tell(shepard_use_kernel(tone, shepard_kernel_name(0)));
}

int main(void)
{
    static double once[FRAMES];
    static float vibrato[FRAMES];
    tell(shepard_tone(once, FRAMES, 0.8, 300, 48000, -1, 7));
    for (int n = 0; n < FRAMES; n++) {
        tell(once[n]);
        vibrato[n] = (float)(500 + 50 * sin(n / 100.0));
    }
    shepard *const tone = shepard_new(44100, 2), *const copy = shepard_new(8000, 1);
    ask_about_names(tone);
    for (shepard_setting i = 0; i < SHEPARD_SETTING_COUNT; i++) {
        tell(shepard_set(tone, i, i == SHEPARD_BASE ? 600 : 3.3));
        play(tone, NULL);
    }
    play(tone, vibrato);
    tell(shepard_set_scale(tone, (const double[]){0, 1, 2.5}, 3));
    tell(shepard_set_envelope(tone, SHEPARD_COSINE));
    play(tone, NULL);
    tell(shepard_set_curve(tone, (const double[]){0, 1, 0.5, 1}, 4));
    tell(shepard_set_sample_rate(tone, 96000));
    shepard_copy(copy, tone);
    play(copy, NULL);
    shepard_reset(tone);
    play(tone, NULL);
    uint64_t frames = 0;
    tell(shepard_make_loop(tone, &frames));
    tell((double)frames / 10000);
    play(tone, NULL);
    shepard_free(copy);
    shepard_free(tone);
    return 0;
}
