/* Seeded random settings, signals, block sizes and sample rates. TRIALS in the
 * environment asks for a longer run. */
#include "support.h"

#include <fenv.h>
#include <stdlib.h>

enum { LONGEST_BLOCK = 700, MOST_POINTS = 600 };

/* Everything that was set, kept apart from the engine so that a new one can be given
 * it. */
typedef struct {
    double sample_rate;
    double most_amp;
    int channels;
    int kernel;
    shepard_setting placed_by;
    shepard_envelope envelope; /* SHEPARD_ENVELOPE_COUNT: the curve */
    size_t scale_count;
    size_t curve_count;
    double scale[SHEPARD_MAX_STEPS];
    double curve[MOST_POINTS];
    const shepard_wave *wave;
    shepard_level level;
    shepard_layout layout;
    double root_hz; /* 0 if the wave is one cycle */
} Setup;

enum { BUILT_IN = 5, FIRST_ENSEMBLE = 17, WAVE_COUNT = 20 };
static shepard_wave *waves[WAVE_COUNT];
static shepard_excerpt excerpt;

static float outputs[SHEPARD_MAX_CHANNELS][LONGEST_BLOCK];

/* Linked with --wrap. libm and the engine's other few calls to libc allocate nothing.
 */
static size_t allocations, allocated_bytes;
static size_t failing_allocation; /* its number; 0 if none is to fail */
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size)
{
    allocations++;
    allocated_bytes += size;
    return allocations == failing_allocation ? NULL : __real_malloc(size);
}

/* The compiler makes one of a malloc() and a memset(). */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size)
{
    allocations++;
    allocated_bytes += count * size;
    return allocations == failing_allocation ? NULL : __real_calloc(count, size);
}

static long trial_count(void)
{
    const char *const asked = getenv("TRIALS");
    return asked ? strtol(asked, NULL, 10) : 1000;
}

static double any_number(Random *random, double low, double high)
{
    const double odd[] = {NAN,   INFINITY, -INFINITY, 0,    -0.0, 1e30, -1e30,
                          1e-30, -1e-30,   low,       high, 1,    12};
    if (below(random, 4) == 0)
        return odd[below(random, COUNT(odd))];
    return low > 0 ? exp(uniform(random, log(low), log(high)))
                   : uniform(random, low, high) * exp2(-below(random, 10));
}

static double any_value(Random *random, shepard_setting setting)
{
    const shepard_setting_info *const info = shepard_info(setting);
    return any_number(random, fmax(info->minimum, -1000), fmin(info->maximum, 24000));
}

static double any_sample_rate(Random *random)
{
    const double usual[] = {8000, 44100, 48000, 192000};
    return below(random, 3) ? usual[below(random, 4)] : exp2(uniform(random, 0, 26));
}

static void change_a_setting(Random *random, shepard *tone, Setup *setup)
{
    const shepard_setting setting = (shepard_setting)below(random, SHEPARD_SETTING_END);
    if (!shepard_info(setting))
        return;
    double value = any_value(random, setting);
    if (setting == SHEPARD_AMP && value > setup->most_amp)
        value = setup->most_amp;
    const shepard_status status =
        below(random, 3)
            ? shepard_set(tone, setting, value)
            : shepard_glide(tone, setting, value, any_number(random, 0, 50));
    if (status != SHEPARD_OK)
        return;
    if (setting == SHEPARD_POSITION || setting == SHEPARD_NOTE)
        setup->placed_by = setting;
    if (setting == SHEPARD_STEPS)
        setup->scale_count = 0;
}

/* The first five are built in. The last are four frozen ones, two with formants, and
 * three ensembles. Of the others, some are noise and some are made of signs, which
 * overshoot most. */
static int prepare_waves(void **state)
{
    static float points[5000];
    Random random = 3;
    for (int i = 0; i < FIRST_ENSEMBLE; i++) {
        const size_t counts[] = {2, 3, 7, 64, 333, 2048, 2049, COUNT(points)};
        for (size_t n = 0; n < COUNT(points); n++)
            points[n] = (float)(i % 2 ? below(&random, 2) : uniform(&random, -9, 9));
        points[40] = NAN;
        shepard_take_excerpt(&excerpt, points, i % 2 ? 99 : COUNT(points), 1, 0);
        const shepard_status status =
            i < BUILT_IN ? shepard_wave_new_waveform(&waves[i], (shepard_waveform)i)
            : i < FIRST_ENSEMBLE - 4
                ? shepard_wave_new(&waves[i], points, counts[i - BUILT_IN],
                                   i % 3 ? 0 : 99)
                : shepard_wave_new_frozen_with(&waves[i], &excerpt, 44100,
                                               i >= FIRST_ENSEMBLE - 2);
        assert_int_equal(status, SHEPARD_OK);
    }
    const shepard_wave *const sources[] = {NULL, waves[BUILT_IN + 7],
                                           waves[FIRST_ENSEMBLE - 1]};
    const double cents[] = {1e-9, 100, 15};
    for (int i = 0; FIRST_ENSEMBLE + i < WAVE_COUNT; i++)
        assert_int_equal(
            shepard_wave_new_ensemble(&waves[FIRST_ENSEMBLE + i], sources[i], cents[i]),
            SHEPARD_OK);
    return 0;
}

static int free_waves(void **state)
{
    for (int i = 0; i < WAVE_COUNT; i++)
        shepard_wave_free(waves[i]);
    return 0;
}

static void set_wave(shepard *tone, const Setup *setup)
{
    if (setup->root_hz > 0)
        shepard_set_sample(tone, setup->wave, 44100, setup->root_hz);
    else
        shepard_set_wave(tone, setup->wave);
}

static void change_something(Random *random, shepard *tone, Setup *setup)
{
    shepard_state state;
    switch (below(random, 24)) {
    case 0:
        setup->sample_rate = any_sample_rate(random);
        assert_int_equal(shepard_set_sample_rate(tone, setup->sample_rate), SHEPARD_OK);
        break;
    case 1:
        setup->scale_count =
            (size_t)below(random, SHEPARD_MAX_STEPS + 1) >> below(random, 8);
        for (size_t i = 0; i < setup->scale_count; i++)
            setup->scale[i] = uniform(random, -50, 50);
        shepard_set_scale(tone, setup->scale, setup->scale_count);
        break;
    case 2:
        setup->envelope = SHEPARD_ENVELOPE_COUNT;
        setup->curve_count =
            2 + ((size_t)below(random, MOST_POINTS - 1) >> below(random, 10));
        for (size_t i = 0; i < setup->curve_count; i++)
            setup->curve[i] = any_number(random, -1, 10);
        shepard_set_curve(tone, setup->curve, setup->curve_count);
        break;
    case 3:
    case 4:
        setup->envelope = below(random, 3) ? SHEPARD_GAUSS : SHEPARD_COSINE;
        shepard_set_envelope(tone, setup->envelope);
        break;
    case 5:
        shepard_set(tone, SHEPARD_INTERVAL, 12);
        break;
    case 6:
        shepard_describe(tone, &state);
        assert_true(state.position >= 0 && state.position < 1);
        break;
    case 7:
        setup->wave = below(random, 3) ? waves[below(random, WAVE_COUNT)] : NULL;
        setup->root_hz =
            setup->wave && below(random, 2) ? exp2(uniform(random, -1, 15)) : 0;
        set_wave(tone, setup);
        break;
    case 8:
        setup->level = (shepard_level)below(random, 2);
        shepard_set_level(tone, setup->level);
        break;
    case 9:
        setup->layout = (shepard_layout)below(random, 3);
        shepard_set_layout(tone, setup->layout);
        break;
    default:
        change_a_setting(random, tone, setup);
    }
}

static const float *any_signal(Random *random, shepard_setting input, float *samples,
                               int frames)
{
    const int kind = below(random, 12);
    if (kind > 2)
        return NULL;
    const double from = any_value(random, input), to = any_value(random, input);
    for (int n = 0; n < frames; n++)
        samples[n] = (float)(kind == 0   ? from
                             : kind == 1 ? from + (to - from) * n / frames
                                         : any_value(random, input));
    return samples;
}

static void render(shepard *tone, const float *const *inputs, int frames)
{
    float *out[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < SHEPARD_MAX_CHANNELS; j++)
        out[j] = outputs[j];
    const size_t before = allocations;
    shepard_render(tone, inputs, out, (size_t)frames);
    assert_int_equal(allocations, before);
}

static void abuse(Random *random, shepard *tone, Setup *setup, int trial)
{
    static float signals[SHEPARD_INPUT_COUNT][LONGEST_BLOCK];
    const bool with_signals = below(random, 2);
    for (int block = 0; block < 40; block++) {
        for (int changes = below(random, 4); changes > 0; changes--)
            change_something(random, tone, setup);
        const int frames = below(random, 2)
                               ? 64
                               : 1 + (below(random, LONGEST_BLOCK) >> below(random, 8));
        const float *inputs[SHEPARD_INPUT_COUNT] = {NULL};
        for (int i = 0; with_signals && i < SHEPARD_INPUT_COUNT; i++)
            inputs[i] = any_signal(random, (shepard_setting)i, signals[i], frames);
        render(tone, inputs, frames);
        for (int j = 0; j < setup->channels; j++)
            for (int n = 0; n < frames; n++)
                if (!(fabsf(outputs[j][n]) <= setup->most_amp))
                    fail_msg("trial %d, block %d: %.9g passes amp %.9g", trial, block,
                             outputs[j][n], setup->most_amp);
    }
}

static shepard *new_like(const shepard *tone, const Setup *setup)
{
    shepard *const fresh = new_tone(setup->sample_rate, setup->channels, setup->kernel);
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if ((i != SHEPARD_POSITION && i != SHEPARD_NOTE) || i == setup->placed_by)
            shepard_set(fresh, i, shepard_get(tone, i));
    if (setup->scale_count)
        shepard_set_scale(fresh, setup->scale, setup->scale_count);
    if (shepard_set_envelope(fresh, setup->envelope) != SHEPARD_OK)
        shepard_set_curve(fresh, setup->curve, setup->curve_count);
    set_wave(fresh, setup);
    shepard_set_level(fresh, setup->level);
    shepard_set_layout(fresh, setup->layout);
    return fresh;
}

/* Signals may make a frequency leap by themselves, so these runs have none. A change of
 * place moves a layer by half a spacing at most, and a leap by a whole one at least. */
static void test_a_single_layer_is_silent_when_it_leaps(void **state)
{
    for (int trial = 0; trial < trial_count() / 2; trial++) {
        Random random = (Random)trial * 0x9e3779b97f4a7c15U;
        const int count =
            3 + (below(&random, SHEPARD_MAX_LAYERS - 2) >> below(&random, 6));
        Setup setup = {.most_amp = 0.5, .sample_rate = 44100};
        shepard *const tone =
            shepard_new_layer(44100, below(&random, (size_t)count), count);
        shepard_use_kernel(tone, shepard_kernel_name(trial % kernel_count()));
        shepard_set(tone, SHEPARD_AMP, setup.most_amp);
        float last_hz = 0, last_gain = 0;
        for (int block = 0; block < 40; block++) {
            const double base_hz = shepard_get(tone, SHEPARD_BASE);
            const double interval = shepard_get(tone, SHEPARD_INTERVAL);
            change_something(&random, tone, &setup);
            shepard_glide(tone, SHEPARD_BASE, base_hz, 0);
            shepard_set_sample_rate(tone, 44100);
            shepard_set(tone, SHEPARD_INTERVAL,
                        trial % 2 ? interval : uniform(&random, 10, 12));
            const int frames = 1 + below(&random, LONGEST_BLOCK);
            render(tone, NULL, frames);
            for (int n = 0; n < frames; n++) {
                const float hz = outputs[0][n], gain = outputs[1][n],
                            phase = outputs[2][n];
                assert_true(hz >= 0 && hz <= 22050 && phase >= 0 && phase < 1);
                assert_true(gain >= 0 && gain <= 0.5f);
                if (last_hz > 1e-9 && fabsf(log2f(hz / last_hz)) > 1.6f &&
                    gain + last_gain > 0)
                    fail_msg("trial %d, block %d: %g Hz to %g", trial, block, last_hz,
                             hz);
                last_hz = hz;
                last_gain = gain;
            }
        }
        shepard_free(tone);
    }
}

static void test_sines_leave_no_gain_behind_for_the_next_wave(void **state)
{
    shepard *const tone = new_tone(44100, 1, 0);
    shepard_set(tone, SHEPARD_SMOOTH, 0);
    for (int change = 0; change < 6; change++) {
        shepard_set_wave(tone, change % 2 ? NULL : waves[SHEPARD_SAW]);
        render(tone, NULL, 333);
        for (int n = 0; n < 333; n++)
            assert_under(fabsf(outputs[0][n]), 1);
    }
    shepard_free(tone);
}

static void test_output_stays_within_amp_and_reset_makes_it_new(void **state)
{
    static float after_reset[SHEPARD_MAX_CHANNELS][LONGEST_BLOCK];
    const int rings[] = {1, 1, 1, 1, 2, 5, 64};
    for (int trial = 0; trial < trial_count(); trial++) {
        Random random = (Random)trial * 0x9e3779b97f4a7c15U;
        Setup setup = {.kernel = trial % kernel_count(),
                       .placed_by = SHEPARD_SETTING_COUNT};
        setup.sample_rate = any_sample_rate(&random);
        setup.most_amp = uniform(&random, 0.1, 1);
        setup.channels = rings[below(&random, COUNT(rings))];
        shepard *const tone = new_tone(setup.sample_rate, setup.channels, setup.kernel);
        shepard_set(tone, SHEPARD_AMP, setup.most_amp);
        abuse(&random, tone, &setup, trial);

        shepard *const fresh = new_like(tone, &setup);
        shepard_reset(tone);
        render(tone, NULL, LONGEST_BLOCK);
        memcpy(after_reset, outputs, sizeof outputs);
        render(fresh, NULL, LONGEST_BLOCK);
        assert_memory_equal(after_reset, outputs, sizeof outputs);
        shepard_free(fresh);
        shepard_free(tone);
    }
}

/* Besides 15 KiB, each speaker has 56 floats of the filter that waves pass through.
 * Each of two formant filters has 1 KiB, and for each speaker those 56 floats and 64
 * more. */
static void test_an_instance_is_one_small_allocation(void **state)
{
    allocations = allocated_bytes = 0;
    shepard_free(shepard_new(48000, SHEPARD_MAX_CHANNELS));
    assert_int_equal(allocations, 1);
    assert_under(allocated_bytes,
                 15 * 1024 + SHEPARD_MAX_CHANNELS * 56 * 4 +
                     2 * (1024 + SHEPARD_MAX_CHANNELS * (56 + 64) * 4) +
                     2 * 2048 /* for each bank's places in a line */);
}

static void
test_a_wave_takes_under_33_bytes_a_point_or_says_that_memory_is_short(void **state)
{
    static float points[(1 << 14) + 1]; /* just over a power of two is the worst */
    shepard_wave *wave = NULL;
    failing_allocation = allocations + 1;
    assert_int_equal(shepard_wave_new(&wave, points, 9, 0), SHEPARD_OUT_OF_MEMORY);
    assert_null(wave);
    allocated_bytes = 0;
    assert_int_equal(shepard_wave_new(&wave, points, COUNT(points), 0), SHEPARD_OK);
    assert_under(allocated_bytes, 33.0 * (int)COUNT(points));
    shepard_wave_free(wave);
}

static void test_freezing_takes_under_4_mib_and_any_allocation_may_fail(void **state)
{
    static float points[SHEPARD_STRETCHES * SHEPARD_STRETCH_POINTS + 9];
    for (size_t n = 0; n < COUNT(points); n++)
        points[n] = (float)(n % 100);
    shepard_wave *wave = NULL;
    allocations = failing_allocation = 0;
    shepard_take_excerpt(&excerpt, points, COUNT(points), 1, SHEPARD_ANY_ONSET);
    assert_int_equal(allocations, 0);
    for (size_t fails = 1; !wave; fails++) {
        allocations = allocated_bytes = 0;
        failing_allocation = fails;
        const shepard_status status =
            shepard_wave_new_frozen_with(&wave, &excerpt, 44100, true);
        assert_int_equal(status, wave ? SHEPARD_OK : SHEPARD_OUT_OF_MEMORY);
        assert_int_equal(wave != NULL, allocations < fails);
    }
    failing_allocation = 0;
    assert_under(allocated_bytes + sizeof excerpt, 4 << 20);
    shepard_wave_free(wave);
}

static void test_an_ensemble_takes_under_32_mb_and_any_allocation_may_fail(void **state)
{
    shepard_wave *wave = NULL;
    for (size_t fails = 1; !wave; fails++) {
        allocations = allocated_bytes = 0;
        failing_allocation = fails;
        const shepard_status status =
            shepard_wave_new_ensemble(&wave, waves[FIRST_ENSEMBLE - 1], 15);
        assert_int_equal(status, wave ? SHEPARD_OK : SHEPARD_OUT_OF_MEMORY);
        assert_int_equal(wave != NULL, allocations < fails);
    }
    failing_allocation = 0;
    assert_under(allocated_bytes, 32e6);
    shepard_wave_free(wave);
}

/* Noise, tones, steps and a few clicks, of any length and height, with odd numbers. */
static size_t any_recording(Random *random, float *points, size_t most)
{
    const size_t count = (size_t)exp2(uniform(random, 1, log2((double)most)));
    const int kind = below(random, 4);
    const double height = exp2(uniform(random, -140, 120));
    const double speed = exp2(uniform(random, -16, 2));
    for (size_t n = 0; n < count; n++)
        points[n] = (float)(height * (kind == 0   ? uniform(random, -1, 1)
                                      : kind == 1 ? sin(speed * (double)n)
                                      : kind == 2 ? floor(fmod(speed * (double)n, 3))
                                                  : 0));
    for (int odd = below(random, 4); odd > 0; odd--)
        points[below(random, count)] = (float)any_number(random, -1, 1);
    return count;
}

static void test_any_recording_freezes_to_a_sound_or_is_called_silent(void **state)
{
    static float points[200000];
    for (int trial = 0; trial < trial_count() / 10; trial++) {
        Random random = (Random)trial * 0x9e3779b97f4a7c15U;
        const size_t count = any_recording(&random, points, COUNT(points));
        const size_t onset =
            trial % 2 ? SHEPARD_ANY_ONSET : (size_t)below(&random, 2 * count);
        const shepard_status status =
            shepard_take_excerpt(&excerpt, points, count, 1, onset);
        if (status == SHEPARD_SILENT)
            continue;
        shepard_wave *wave = NULL;
        if (status ||
            shepard_wave_new_frozen_with(
                &wave, &excerpt, trial % 4 < 2 ? 44100 : any_sample_rate(&random),
                trial % 3 == 0))
            fail_msg("trial %d does not freeze", trial);
        assert_under(shepard_wave_moment(wave).onset, count);
        shepard *const tone = new_tone(44100, 1, 0);
        shepard_set_wave(tone, wave);
        render(tone, NULL, LONGEST_BLOCK);
        double sum = 0;
        for (int n = 0; n < LONGEST_BLOCK; n++)
            sum += fabsf(outputs[0][n]);
        if (!(sum > 1e-3 && sum < LONGEST_BLOCK))
            fail_msg("trial %d adds up to %g", trial, sum);
        shepard_free(tone);
        shepard_wave_free(wave);
    }
}

/* Arithmetic that makes a denormal raises the underflow flag. */
static void test_silence_and_tails_make_no_denormals_and_keep_the_fp_mode(void **state)
{
    const double amps[] = {1, 1e-6, 1e-11, 1e-38, 0};
    volatile float smallest_normal = 0x1p-126f;
    for (int trial = 0; trial < 60 * kernel_count(); trial++) {
        shepard *const tone = new_tone(8000, trial / 30 % 2 + 1, trial / 60);
        shepard_set_envelope(tone, (shepard_envelope)(trial / 15 % 2));
        shepard_set(tone, SHEPARD_BASE, trial / 5 % 3 ? 440 : 2);
        shepard_set(tone, SHEPARD_OCTAVES, trial / 5 % 3 == 1 ? 1 : 4);
        shepard_set_wave(tone, trial % 7 < 3    ? waves[trial % 7 + 1]
                               : trial % 7 == 3 ? waves[WAVE_COUNT - 1]
                                                : NULL);
        feclearexcept(FE_ALL_EXCEPT);
        for (int block = 0; block < 30; block++) {
            if (block == 2)
                shepard_set(tone, SHEPARD_AMP, amps[trial % 5]);
            render(tone, NULL, 640);
        }
        assert_false(fetestexcept(FE_UNDERFLOW));
        assert_true(smallest_normal / 3 > 0 && fetestexcept(FE_UNDERFLOW));
        assert_int_equal(fegetround(), FE_TONEAREST);
        shepard_free(tone);
    }
}

static void test_formants_ring_out_to_zeros_with_no_denormals(void **state)
{
    for (int kernel = 0; kernel < kernel_count(); kernel++) {
        shepard *const tone = new_tone(44100, 1, kernel);
        shepard_set_wave(tone, waves[WAVE_COUNT - 1]);
        shepard_set(tone, SHEPARD_OCTAVES, 1);
        render(tone, NULL, 640);
        assert_true(outputs[0][639] != 0);
        shepard_set(tone, SHEPARD_BASE, 1);
        feclearexcept(FE_ALL_EXCEPT);
        for (int block = 0; block < 100; block++)
            render(tone, NULL, 640);
        assert_false(fetestexcept(FE_UNDERFLOW));
        assert_true(outputs[0][639] == 0);
        shepard_free(tone);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_single_layer_is_silent_when_it_leaps),
        cmocka_unit_test(test_sines_leave_no_gain_behind_for_the_next_wave),
        cmocka_unit_test(test_output_stays_within_amp_and_reset_makes_it_new),
        cmocka_unit_test(test_an_instance_is_one_small_allocation),
        cmocka_unit_test(
            test_a_wave_takes_under_33_bytes_a_point_or_says_that_memory_is_short),
        cmocka_unit_test(
            test_an_ensemble_takes_under_32_mb_and_any_allocation_may_fail),
        cmocka_unit_test(test_freezing_takes_under_4_mib_and_any_allocation_may_fail),
        cmocka_unit_test(test_any_recording_freezes_to_a_sound_or_is_called_silent),
        cmocka_unit_test(test_silence_and_tails_make_no_denormals_and_keep_the_fp_mode),
        cmocka_unit_test(test_formants_ring_out_to_zeros_with_no_denormals),
    };
    return cmocka_run_group_tests(tests, prepare_waves, free_waves);
}
