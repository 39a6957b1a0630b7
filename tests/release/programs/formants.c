/* A user's program: it makes the call that release 1.3.0 added, and writes all that it
 * is told to standard output as doubles. */
#include <shepard.h>

#include <math.h>
#include <stdio.h>

enum { FRAMES = 3000, POINTS = 30000, HARMONICS = 12 };

static shepard_excerpt excerpt;

static void tell(double number)
{
    fwrite(&number, sizeof number, 1, stdout);
}

static void freeze_and_play(double sample_rate, bool keeps_formants)
{
    static float out[FRAMES];
    shepard_wave *wave = NULL;
    shepard *const tone = shepard_new(44100, 1);
    tell(shepard_wave_new_frozen_with(&wave, &excerpt, sample_rate, keeps_formants));
    tell(shepard_set_wave(tone, wave));
    shepard_render(tone, NULL, (float *[]){out}, FRAMES);
    for (int n = 0; n < FRAMES; n++)
        tell(out[n]);
    tell((double)shepard_wave_moment(wave).onset / POINTS);
    tell(shepard_wave_moment(wave).frequency * 100);
    shepard_free(tone);
    shepard_wave_free(wave);
}

int main(void)
{
    static float points[POINTS];
    for (int n = 0; n < POINTS; n++)
        for (int h = 1; h <= HARMONICS; h++)
            points[n] += (float)(sin(0.04 * h * n) / h);
    tell(shepard_take_excerpt(&excerpt, points, POINTS, 1, 4000));
    freeze_and_play(44100, true);
    freeze_and_play(22050, true);
    freeze_and_play(96000, false);
    freeze_and_play(0, true); /* refused */
    return 0;
}
