/* Telling a live Pd from a batch run, with made-up clocks. */
#include "../../shepard~/worker/pace.h"
#include "../engine/support.h"

typedef struct {
    Pace pace;
    Random random;
    double logical_ms, wall_ms;
    bool has_slept;
    bool cannot_tell; /* whether it has waited */
    double behind_ms; /* what dropouts have cost */
} Host;

/* Each returns for how many ms of that time Pd counted as live. */
static int take_reading(Host *host)
{
    host->logical_ms += READING_MS;
    const bool has_slept = host->has_slept || host->cannot_tell;
    host->has_slept &= !next_reading_ends_period(&host->pace);
    shep_note_pace(&host->pace, host->logical_ms - host->wall_ms, has_slept);
    return READING_MS * pace_is_live(&host->pace);
}

/* A buffer is asked for up to 3 ms late, and computed in a fifth of its time. */
static int play_live(Host *host, int ms, int frames)
{
    const double buffer_ms = frames / 44.1;
    int live = 0;
    for (int done = 0; done < ms; done += READING_MS) {
        const double asked = floor(host->logical_ms / buffer_ms) * buffer_ms * 1.0001 +
                             host->behind_ms + uniform(&host->random, 0, 3);
        host->has_slept |= asked > host->wall_ms;
        host->wall_ms = fmax(host->wall_ms, asked) + READING_MS / 5.0;
        live += take_reading(host);
    }
    return live;
}

static int run_batch(Host *host, int ms, double speed)
{
    int live = 0;
    for (int done = 0; done < ms; done += READING_MS) {
        host->wall_ms += READING_MS / speed * uniform(&host->random, 0.9, 1.1);
        live += take_reading(host);
    }
    return live;
}

static void
test_a_host_with_any_buffer_is_live_within_a_second_and_stays_so(void **state)
{
    for (int frames = 64; frames <= 8192; frames *= 2) {
        Host host = {.random = (Random)frames};
        play_live(&host, frames <= 256 ? 100 : 1000, frames);
        assert_int_equal(play_live(&host, 600000, frames), 600000);
    }
}

static void test_stalls_leave_it_live_whether_or_not_it_catches_up(void **state)
{
    for (int catches_up = 0; catches_up < 2; catches_up++) {
        Host host = {0};
        play_live(&host, 1000, 256);
        for (int stall = 0; stall < 100; stall++) {
            const double stall_ms = uniform(&host.random, 5, 600);
            host.wall_ms += stall_ms;
            host.behind_ms += catches_up ? 0 : stall_ms;
            assert_int_equal(play_live(&host, 1500, 256), 1500);
        }
    }
}

static void test_catching_up_after_a_lag_is_not_taken_for_a_batch_run(void **state)
{
    Host host = {0};
    play_live(&host, 1000, 256);
    host.behind_ms = 100;
    assert_int_equal(play_live(&host, 400, 256), 400);
    host.behind_ms = 0;
    assert_int_equal(play_live(&host, 1500, 256), 1500);
}

static void test_a_batch_run_at_an_even_speed_is_not_live(void **state)
{
    const double speeds[] = {0.01, 0.5, 0.88, 1.15, 2, 1000};
    for (size_t i = 0; i < COUNT(speeds); i++)
        assert_int_equal(run_batch(&(Host){.cannot_tell = true}, 600000, speeds[i]), 0);
    assert_int_equal(run_batch(&(Host){0}, 600000, 1), 0);
}

static void test_a_live_host_that_starts_to_render_offline_is_soon_seen(void **state)
{
    Host fast = {0}, slow = {0};
    play_live(&fast, 5000, 256);
    play_live(&slow, 5000, 256);
    assert_under(run_batch(&fast, 9000, 10), 50);
    assert_under(run_batch(&slow, 9000, 0.5), 3500);
}

static void test_rendering_offline_is_seen_as_soon_after_a_dropout(void **state)
{
    Host host = {0};
    play_live(&host, 1000, 256);
    host.behind_ms = 500;
    play_live(&host, 5000, 256);
    assert_under(run_batch(&host, 9000, 10), 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            test_a_host_with_any_buffer_is_live_within_a_second_and_stays_so),
        cmocka_unit_test(test_stalls_leave_it_live_whether_or_not_it_catches_up),
        cmocka_unit_test(test_catching_up_after_a_lag_is_not_taken_for_a_batch_run),
        cmocka_unit_test(test_a_batch_run_at_an_even_speed_is_not_live),
        cmocka_unit_test(test_a_live_host_that_starts_to_render_offline_is_soon_seen),
        cmocka_unit_test(test_rendering_offline_is_seen_as_soon_after_a_dropout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
