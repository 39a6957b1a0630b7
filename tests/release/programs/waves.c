/* A user's program: it makes every call that release 1.1.0 added, and writes all that
 * it is told to standard output as doubles. */
#include <shepard.h>

#include <math.h>
#include <stdio.h>

enum { FRAMES = 3000 };

static void tell(double number)
{
    fwrite(&number, sizeof number, 1, stdout);
}

/* The first output of a layer is in Hz, and its last wraps. */
static void play(shepard *tone, bool is_layer)
{
    static float out[SHEPARD_LAYER_OUTPUTS][FRAMES];
    shepard_render(tone, NULL, (float *[]){out[0], out[1], out[2]}, FRAMES);
    for (int n = 0; n < FRAMES; n++) {
        tell(is_layer ? out[SHEPARD_FREQUENCY_OUTPUT][n] / 24000 : out[0][n]);
        tell(is_layer ? cos(6.283185307 * out[SHEPARD_PHASE_OUTPUT][n]) : 0);
        tell(out[SHEPARD_GAIN_OUTPUT][n]);
    }
}

int main(void)
{
    static float points[5000];
    for (int n = 0; n < 5000; n++)
        points[n] = (float)sin(n * n / 9000.0);
    shepard *const tone = shepard_new(44100, 2);
    shepard_wave *waves[5] = {NULL};
    for (shepard_waveform i = SHEPARD_SINE; i <= SHEPARD_TRIANGLE; i++) {
        tell(shepard_waveform_named(shepard_waveform_name(i)) == i);
        tell(shepard_wave_new_waveform(&waves[i], i));
        tell(shepard_set_wave(tone, waves[i]));
        play(tone, false);
    }
    tell(shepard_waveform_named("wobble") == SHEPARD_NO_WAVEFORM);
    tell(shepard_wave_new(&waves[4], points, 1, 0) == SHEPARD_OUT_OF_RANGE);
    tell(shepard_wave_new(&waves[4], points, 5000, 100));
    tell(shepard_set_sample(tone, waves[4], 48000, shepard_root_info()->initial));
    /* Later releases have more settings after these. */
    for (shepard_setting i = 0; i <= SHEPARD_BRIGHTNESS; i++) {
        tell(shepard_can_glide(i));
        tell(shepard_glide(tone, i, i == SHEPARD_BASE ? 600 : 3.3, 30) == SHEPARD_OK);
        tell(shepard_uses_wave(tone, waves[SHEPARD_TRIANGLE]));
        play(tone, false);
    }
    tell(shepard_follows_signal(tone, SHEPARD_BASE));
    tell(shepard_fit_loop(tone, 20000, 2));
    play(tone, false);
    shepard_free(tone);
    shepard *const layer = shepard_new_layer(48000, 6, 12);
    tell(shepard_set_wave(layer, waves[4]) == SHEPARD_MAKES_NO_SOUND);
    play(layer, true);
    shepard_free(layer);
    for (int i = 0; i < 5; i++)
        shepard_wave_free(waves[i]);
    return 0;
}
