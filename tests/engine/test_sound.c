/* Every kernel against the model. The bells are narrow enough to stay clear of the
 * band's edges, so the samples can be compared one by one. */
#include "support.h"

enum { FRAMES = 12000, MOST_SPEAKERS = 3 };
#define SAMPLE_RATE 48000.0
#define POSITION 0.9
#define SPREAD 0.25

typedef struct {
    double rate;
    double interval;
    int speakers;
    bool cosine;
    bool moving;
} Case;

static float inputs[SHEPARD_INPUT_COUNT][FRAMES];
static float played[MOST_SPEAKERS][FRAMES];
static double wanted[MOST_SPEAKERS][FRAMES];

static void add_layer(const Case *sound, int n, double d, double turns)
{
    const double octaves = inputs[SHEPARD_OCTAVES][n], sigma = octaves / 4;
    const double gauss = fabs(d) <= 5 * sigma ? exp(-d * d / (2 * sigma * sigma)) : 0;
    const double cosine = fabs(d) < octaves / 2 ? (1 + cos(TURN * d / octaves)) / 2 : 0;
    const double sample = (sound->cosine ? cosine : gauss) * sin(TURN * fmod(turns, 1));
    if (sound->speakers == 1) {
        wanted[0][n] += sample;
        return;
    }
    const double place = (d * SPREAD + 100) * sound->speakers;
    const double angle = fmod(place, 1) * TURN / 4;
    wanted[(int)place % sound->speakers][n] += sample * cos(angle);
    wanted[((int)place + 1) % sound->speakers][n] += sample * sin(angle);
}

static void model(const Case *sound)
{
    const double spacing = sound->interval / 12;
    double d = POSITION * spacing, turns = 0;
    memset(wanted, 0, sizeof wanted);
    for (int n = 0; n < FRAMES; n++) {
        const double swing = sound->moving ? n / 9000.0 : 0;
        inputs[SHEPARD_RATE][n] = (float)(sound->rate + swing);
        inputs[SHEPARD_BASE][n] = (float)(700 + 30 * swing);
        inputs[SHEPARD_OCTAVES][n] = 3;
        turns += inputs[SHEPARD_BASE][n] * exp2(d) / SAMPLE_RATE;
        for (int k = (int)(-6 / spacing); k < 5 / spacing; k++)
            add_layer(sound, n, d + k * spacing, turns * exp2(k * spacing));
        d += inputs[SHEPARD_RATE][n] / SAMPLE_RATE;
    }
}

static void play(const Case *sound, int kernel, int block)
{
    shepard *const tone = new_tone(SAMPLE_RATE, sound->speakers, kernel);
    shepard_set(tone, SHEPARD_SMOOTH, 0);
    shepard_set(tone, SHEPARD_POSITION, POSITION);
    shepard_set(tone, SHEPARD_INTERVAL, sound->interval);
    shepard_set_envelope(tone, sound->cosine ? SHEPARD_COSINE : SHEPARD_GAUSS);
    for (int n = 0; n < FRAMES; n += block) {
        const float *const in[] = {inputs[0] + n, inputs[1] + n, inputs[2] + n};
        float *const out[] = {played[0] + n, played[1] + n, played[2] + n};
        shepard_render(tone, in, out,
                       (size_t)(FRAMES - n < block ? FRAMES - n : block));
    }
    shepard_free(tone);
}

static double null_db(int speakers)
{
    double cross = 0, model_power = 0, power = 0, left = 0;
    for (int j = 0; j < speakers; j++)
        for (int n = 0; n < FRAMES; n++) {
            cross += played[j][n] * wanted[j][n];
            model_power += wanted[j][n] * wanted[j][n];
            power += played[j][n] * played[j][n];
        }
    assert_true(cross > 0);
    for (int j = 0; j < speakers; j++)
        for (int n = 0; n < FRAMES; n++)
            left += pow(played[j][n] - cross / model_power * wanted[j][n], 2);
    return 10 * log10(left / power);
}

static void check(Case sound)
{
    const int blocks[] = {1, 7, 64, 1000};
    model(&sound);
    for (int kernel = 0; kernel < kernel_count(); kernel++)
        for (size_t i = 0; i < COUNT(blocks); i++) {
            play(&sound, kernel, blocks[i]);
            assert_under(null_db(sound.speakers), -110);
        }
}

static void test_octaves_rise_fall_and_stand(void **state)
{
    check((Case){.rate = 0.5, .interval = 12, .speakers = 1});
    check((Case){.rate = -0.5, .interval = 12, .speakers = 1});
    check((Case){.rate = 0, .interval = 12, .speakers = 1});
}

static void test_other_intervals_and_the_cosine_bell(void **state)
{
    check((Case){.rate = 0.5, .interval = 2, .speakers = 1});
    check((Case){.rate = 0.25, .interval = 12, .speakers = 1, .cosine = true});
}

static void test_a_ring_of_speakers(void **state)
{
    check((Case){.rate = 0.5, .interval = 12, .speakers = 3});
    check((Case){.rate = -0.5, .interval = 7, .speakers = 2});
}

static void test_moving_inputs(void **state)
{
    check((Case){.rate = -0.5, .interval = 12, .speakers = 1, .moving = true});
    check((Case){.rate = -0.5, .interval = 5, .speakers = 3, .moving = true});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_octaves_rise_fall_and_stand),
        cmocka_unit_test(test_other_intervals_and_the_cosine_bell),
        cmocka_unit_test(test_a_ring_of_speakers),
        cmocka_unit_test(test_moving_inputs),
    };
    for (int kernel = 0; kernel < kernel_count(); kernel++)
        printf("kernel %s\n", shepard_kernel_name(kernel));
    return cmocka_run_group_tests(tests, NULL, NULL);
}
