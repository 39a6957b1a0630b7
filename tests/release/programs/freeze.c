/* A user's program: it makes every call that release 1.2.0 added, and writes all that
 * it is told to standard output as doubles. */
#include <shepard.h>

#include <math.h>
#include <stdio.h>

enum { FRAMES = 3000, POINTS = 30000, STRIDE = 2 };

static shepard_excerpt excerpt;

static void tell(double number)
{
    fwrite(&number, sizeof number, 1, stdout);
}

static void play(shepard *tone, const shepard_wave *wave)
{
    static float out[FRAMES];
    tell(shepard_set_wave(tone, wave));
    shepard_render(tone, NULL, (float *[]){out}, FRAMES);
    for (int n = 0; n < FRAMES; n++)
        tell(out[n]);
    tell((double)shepard_wave_moment(wave).onset / POINTS);
    tell(shepard_wave_moment(wave).frequency * 100);
}

int main(void)
{
    static float points[POINTS * STRIDE];
    tell(shepard_take_excerpt(&excerpt, points, POINTS, STRIDE, 0) == SHEPARD_SILENT);
    for (size_t n = 0; n < POINTS; n++)
        points[n * STRIDE] =
            (float)((fmod((double)n / 147.3, 1) - 0.5) * sin((double)n / 1e4));
    shepard *const tone = shepard_new(44100, 1);
    shepard_wave *waves[3] = {NULL};
    const size_t onsets[] = {SHEPARD_ANY_ONSET, 4000};
    for (int i = 0; i < 2; i++) {
        tell(shepard_take_excerpt(&excerpt, points, POINTS, STRIDE, onsets[i]));
        tell(excerpt.has_onset);
        tell((double)excerpt.count / POINTS);
        tell((double)excerpt.starts[0] / POINTS);
        tell(shepard_wave_new_frozen(&waves[i], &excerpt));
        play(tone, waves[i]);
        tell(shepard_level_named(shepard_level_name((shepard_level)i)));
        tell(shepard_set_level(tone, (shepard_level)i));
        play(tone, waves[i]);
    }
    tell(shepard_level_named("loud") == SHEPARD_NO_LEVEL);
    tell(shepard_wave_new_waveform(&waves[2], shepard_waveform_named("noise")));
    play(tone, waves[2]);
    shepard_free(tone);
    for (int i = 0; i < 3; i++)
        shepard_wave_free(waves[i]);
    return 0;
}
