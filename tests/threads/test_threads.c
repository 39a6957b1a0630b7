/* What objects share, used from several threads as by several instances of Pd. */
#include "../../shepard~/worker/thread.h"
#include "../../shepard~/worker/worker.h"
#include "../engine/support.h"

#include <pthread.h>
#include <stdlib.h>

enum { THREADS = 4, ROUNDS = 60, LENGTH = 300, FRAMES = 200 };

typedef struct {
    const shepard_wave *saw;
    float sound[ROUNDS][FRAMES];
} Instance;

static pthread_barrier_t start;

/* Each round plays a built-in wave, and then one of three arrays. */
static void *play(void *argument)
{
    Instance *const instance = argument;
    pthread_barrier_wait(&start);
    for (int round = 0; round < ROUNDS; round++) {
        float points[LENGTH], *const out = instance->sound[round];
        for (int n = 0; n < LENGTH; n++)
            points[n] = (float)(n % (7 + round % 3));
        shepard *const tone = shepard_new(44100, 1);
        const shepard_wave *sample = NULL;
        shep_retain_waveform(&instance->saw, SHEPARD_SAW);
        shepard_set_wave(tone, instance->saw);
        shepard_render(tone, NULL, (float *[]){out}, FRAMES / 2);
        shep_retain_wave(&sample, points, LENGTH, 0);
        shepard_set_sample(tone, sample, 44100, 440);
        shepard_render(tone, NULL, (float *[]){out + FRAMES / 2}, FRAMES / 2);
        shepard_free(tone);
        shep_release_wave(sample);
    }
    return NULL;
}

static void test_all_threads_share_one_saw_and_play_the_same(void **state)
{
    static Instance instances[THREADS];
    pthread_t threads[THREADS];
    pthread_barrier_init(&start, NULL, THREADS);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, play, &instances[i]), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    assert_true(instances[0].saw && instances[0].sound[ROUNDS - 1][FRAMES - 1] != 0);
    for (int i = 1; i < THREADS; i++)
        assert_memory_equal(&instances[0], &instances[i], sizeof instances[0]);
}

/* A saw of that period. */
static Job *job_for(int period)
{
    float points[4000];
    for (size_t n = 0; n < COUNT(points); n++)
        points[n] = (float)((int)n % period);
    Freeze *const freeze = calloc(1, sizeof *freeze);
    freeze->sample_rate = 44100;
    freeze->keeps_formants = period % 2;
    shepard_take_excerpt(&freeze->excerpt, points, COUNT(points), 1, SHEPARD_ANY_ONSET);
    return shep_new_job(freeze);
}

/* Each round is an object's life. It gives up two jobs, perhaps while they run. */
static void *freeze(void *argument)
{
    double *const worst_error = argument;
    for (int round = 0; round < ROUNDS / 10; round++) {
        shep_join_users();
        Job *const jobs[] = {job_for(40), job_for(50 + round), shep_new_job(NULL)};
        for (int i = 0; i < 3; i++)
            *worst_error += !shep_start_job(jobs[i]);
        shep_drop_job(jobs[0]);
        const shepard_wave *wave = NULL;
        shep_finish_job(jobs[1], &wave);
        *worst_error = fmax(
            *worst_error, fabs(shepard_wave_moment(wave).frequency * (50 + round) - 1));
        shep_release_wave(wave);
        shep_drop_job(jobs[2]);
        shep_leave_users();
    }
    return NULL;
}

static void test_the_worker_serves_all_threads_and_jobs_can_be_given_up(void **state)
{
    double errors[THREADS] = {0};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, freeze, &errors[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        assert_under(errors[i], 1e-3);
    }
}

static void test_the_thread_does_a_job_by_itself(void **state)
{
    Job *const job = shep_new_job(calloc(1, sizeof(Freeze)));
    assert_true(shep_start_job(job));
    for (int ms = 0; ms < 60000 && !shep_job_is_done(job); ms++)
        shep_sleep_1_ms();
    assert_true(shep_job_is_done(job));
    const shepard_wave *wave = NULL;
    assert_int_equal(shep_finish_job(job, &wave), SHEPARD_OUT_OF_RANGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_all_threads_share_one_saw_and_play_the_same),
        cmocka_unit_test(test_the_worker_serves_all_threads_and_jobs_can_be_given_up),
        cmocka_unit_test(test_the_thread_does_a_job_by_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
