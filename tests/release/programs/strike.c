/* A user's program: it uses what release 1.5.0 added, and writes all that it is told to
 * standard output as doubles. */
#include <shepard.h>

#include <math.h>
#include <stdio.h>

enum { FRAMES = 9000, SILENCE = 2000, POINTS = 12000, BELL_POINTS = 3 };

static void tell(double number)
{
    fwrite(&number, sizeof number, 1, stdout);
}

static void play(shepard *tone)
{
    static float out[FRAMES];
    shepard_render(tone, NULL, (float *[]){out}, FRAMES);
    for (int n = 0; n < FRAMES; n++)
        tell(out[n]);
    double gains[BELL_POINTS];
    shepard_describe_bell(tone, (double[]){100, 440, 3000}, gains, BELL_POINTS);
    for (int i = 0; i < BELL_POINTS; i++)
        tell(gains[i]);
}

int main(void)
{
    static float points[POINTS];
    for (int n = SILENCE; n < POINTS; n++)
        points[n] = (float)(sin(0.05 * n) * exp((SILENCE - n) / 2000.0));
    shepard_wave *wave = NULL;
    shepard *const tone = shepard_new(44100, 1);
    uint64_t frames = FRAMES;
    tell(shepard_set(tone, SHEPARD_STRIKE, 300));
    play(tone);
    tell(shepard_make_loop(tone, &frames)); /* refused */
    tell(shepard_set(tone, SHEPARD_STEPS, 24));
    tell(shepard_wave_new(&wave, points, POINTS, 0));
    tell(shepard_set_sample(tone, wave, 44100, 350));
    play(tone);
    tell(shepard_make_loop(tone, &frames));
    tell((double)frames / 44100);
    play(tone);
    shepard_free(tone);
    shepard_wave_free(wave);
    return 0;
}
