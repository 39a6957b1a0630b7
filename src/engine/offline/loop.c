/* Loops with no seam and no crossfade. */
#include "engine.h"

/* A falling loop magnifies the error of its phases by 2 for each octave it spans. */
#define MOST_LOOP_OCTAVES 12.0

/* In this time the narrowest formant dies down by 120 dB. */
#define RINGING_SECONDS 0.15

enum { MOST_CYCLES = 10000 };

static void skip(shepard *tone, uint64_t frames)
{
    const uint64_t most = UINT64_C(1) << 30;
    for (; frames > most; frames -= most)
        shep_skip(tone, (size_t)most);
    shep_skip(tone, (size_t)frames);
    shep_control_interrupt(&tone->control);
    pass_advance(&tone->control, &tone->layers);
}

/* Over one cycle each layer takes the place of another, and the sound repeats if it
 * arrives with that one's phase too. Let every phase be in proportion to its layer's
 * frequency. Layer 0 starts with p turns and makes t more, while all frequencies grow
 * by the factor r. The layer that is then called 0 has (p + t) / r turns, which is p
 * again if p = t / (r - 1). A trial run from p = 0 measures t / r. */
static shepard_status match_phases(shepard *tone, uint64_t frames, int cycles)
{
    const Control *const control = &tone->control;
    Bank *const bank = &tone->layers.live;
    const double spacing = shepard_get(tone, SHEPARD_INTERVAL) / 12;
    const double speed = cycles * spacing * control->sample_rate / (double)frames;
    if (speed > control->most_rate * (1 + TINY))
        return SHEPARD_OUT_OF_RANGE;
    shepard_set(tone, SHEPARD_RATE, copysign(speed, shepard_get(tone, SHEPARD_RATE)));

    /* After one cycle, a step's glide is as far along as it will be at every seam. */
    skip(tone, frames);
    shep_bank_set_turns(bank, 0.0);
    shepard trial = *tone;
    skip(&trial, frames);
    /* Rounding may leave the two on either side of a wrap. */
    const int late = shep_bank_move(&trial.layers.live, (Move){0.0, bank->position});
    const int wraps =
        (int32_t)(trial.control.cycle.wraps - control->cycle.wraps) + late;
    if (wraps == 0 || fabs(wraps * spacing) > cycles * MOST_LOOP_OCTAVES)
        return SHEPARD_LOOP_BAD_STEPS;
    if (wraps * spacing < -MOST_LOOP_OCTAVES)
        return SHEPARD_LOOP_TOO_DEEP;
    shep_bank_set_turns(bank, trial.layers.live.turns / (1 - exp2(-wraps * spacing)));
    return SHEPARD_OK;
}

static shepard_status loop_moving(shepard *tone, uint64_t *frames)
{
    const Control *const control = &tone->control;
    const double spacing = shepard_get(tone, SHEPARD_INTERVAL) / 12;
    const double seconds = spacing / fabs(shepard_get(tone, SHEPARD_RATE));
    if (seconds > SHEPARD_MAX_SECONDS)
        return SHEPARD_LOOP_TOO_LONG;
    const double shortest = ceil(spacing / control->most_rate * control->sample_rate);
    *frames = (uint64_t)greater(round(seconds * control->sample_rate), shortest);
    return match_phases(tone, *frames, 1);
}

/* If the lowest layer makes whole turns, so do those whole octaves above it. */
static shepard_status loop_static(shepard *tone, uint64_t *frames)
{
    shepard_state before, after;
    shepard_describe(tone, &before);
    if (before.layer_count == 0)
        return SHEPARD_OK;
    if (before.layer_count > 1 &&
        fraction(shepard_get(tone, SHEPARD_INTERVAL) / 12) != 0.0)
        return SHEPARD_LOOP_INHARMONIC;
    /* A note would hold the layers still while the base moved. */
    shepard_set(tone, SHEPARD_POSITION, before.position);
    const double turns_per_period = tone->layers.source.turns_per_period;
    const double speed =
        before.frequency_hz[0] * turns_per_period * tone->control.sample_time;
    /* A recording takes so long to pass that no small nudge of base would do. */
    if (turns_per_period != 1.0) {
        const double length =
            ceil(greater(round(speed * (double)*frames), 1.0) / speed);
        if (length > SHEPARD_MAX_SECONDS * tone->control.sample_rate)
            return SHEPARD_LOOP_TOO_LONG;
        *frames = (uint64_t)length;
    }
    const double turns = speed * (double)*frames;
    const double choices[] = {round(turns), floor(turns), ceil(turns)};
    for (int i = 0; i < 3 && turns >= 1.0; i++) {
        const double nudge = choices[i] / turns;
        if (!shepard_in_range(SHEPARD_BASE, before.base_hz * nudge))
            continue;
        shepard_set(tone, SHEPARD_BASE, before.base_hz * nudge);
        shepard_describe(tone, &after);
        /* A nudge upward can lift a lower layer into the band. */
        if (!after.layer_count ||
            after.frequency_hz[0] > 0.99 * nudge * before.frequency_hz[0])
            return SHEPARD_OK;
    }
    return SHEPARD_LOOP_TOO_SHORT;
}

/* The filters that waves pass through remember their last samples. At the loop's start
 * those must be the loop's last, which trial runs find: one, or several of a loop that
 * is shorter than that memory. */
static void fill_filters(shepard *tone, uint64_t frames)
{
    shepard_sample discarded[TILE], *outputs[SHEPARD_MAX_CHANNELS];
    for (int i = 0; i < SHEPARD_MAX_CHANNELS; i++)
        outputs[i] = discarded;
    if (!tone->control.started)
        skip(tone, 1);
    uint64_t left = TILE;
    if (tone->layers.source.formants) {
        left += (uint64_t)(RINGING_SECONDS * tone->control.sample_rate);
        memset(tone->sound.formant_paths, 0, 2 * sizeof(FormantPath));
    }
    while (left > 0) {
        const uint64_t end = left - ((left - 1) % frames + 1);
        shepard trial = *tone;
        skip(&trial, frames - (left - end));
        for (size_t count = 0; left > end; left -= count) {
            count = left - end < TILE ? (size_t)(left - end) : TILE;
            shepard_render(&trial, NULL, outputs, count);
        }
        tone->sound = trial.sound;
    }
}

/* `cycles` is 0 if the rate is to be kept, and the length fitted to it. The work is
 * done on a copy, so that a failure changes nothing. */
static shepard_status make_loop(shepard *tone, uint64_t *frames, int cycles)
{
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    shepard looped = *tone;
    uint64_t length = *frames;
    shepard_reset(&looped);
    const shepard_status status = cycles ? match_phases(&looped, length, cycles)
                                  : shepard_get(&looped, SHEPARD_RATE) == 0.0
                                      ? loop_static(&looped, &length)
                                      : loop_moving(&looped, &length);
    if (status != SHEPARD_OK)
        return status;
    if (looped.layers.source.wave && length > 0)
        fill_filters(&looped, length);
    shepard_take_events(&looped);
    *tone = looped;
    *frames = length;
    return SHEPARD_OK;
}

shepard_status shepard_make_loop(shepard *tone, uint64_t *frames)
{
    return frames ? make_loop(tone, frames, 0) : SHEPARD_NULL_POINTER;
}

shepard_status shepard_fit_loop(shepard *tone, uint64_t frames, int cycles)
{
    if (frames == 0 || cycles < 1 || cycles > MOST_CYCLES)
        return SHEPARD_OUT_OF_RANGE;
    if ((double)frames > SHEPARD_MAX_SECONDS * tone->control.sample_rate)
        return SHEPARD_LOOP_TOO_LONG;
    return make_loop(tone, &frames, cycles);
}
