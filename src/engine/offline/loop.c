/* Loops with no seam and no crossfade. */
#include "engine.h"
#include "loop_plan.h"
#include "offline/downbeat.h"

/* In this time the narrowest formant dies down by 120 dB. */
#define RINGING_SECONDS 0.15

/* The output frame in which a sample's first point is heard. The decimator delays the
 * sound by 14 frames, but the phase has already advanced by one when the first is
 * played. */
enum { FIRST_POINT_FRAME = 13 };

static void skip(shepard *tone, uint64_t frames)
{
    const uint64_t most = UINT64_C(1) << 30;
    for (; frames > most; frames -= most)
        shep_skip(tone, (size_t)most);
    shep_skip(tone, (size_t)frames);
    shep_control_interrupt(&tone->control);
    pass_advance(&tone->control, &tone->layers);
}

/* Over one cycle each layer takes the place of another. The sound repeats if each layer
 * also arrives with the phase that the other started with.
 *
 * Let every phase be in proportion to its layer's frequency. Layer 0 starts with p
 * turns and makes t more, while all frequencies grow by the factor r. The layer that is
 * then called 0 has (p + t) / r turns, which is p again if p = t / (r - 1). A trial run
 * from p = 0 measures t / r. */
static shepard_status match_phases(shepard *tone, uint64_t frames, int cycles)
{
    const Control *const control = &tone->control;
    Bank *const bank = &tone->layers.live;
    const double spacing = shepard_get(tone, SHEPARD_INTERVAL) / 12;

    /* Run through the loop once first. Any glide between steps is then as far along as
     * it will be at every later seam. */
    skip(tone, frames);
    shep_bank_set_turns(bank, 0.0);
    shepard trial = *tone;
    skip(&trial, frames);
    /* Rounding may leave the trial's position and the starting position on opposite
     * sides of a wrap. */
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

static void discard(shepard *tone, uint64_t frames)
{
    shepard_sample discarded[TILE], *outputs[SHEPARD_MAX_CHANNELS];
    for (int i = 0; i < SHEPARD_MAX_CHANNELS; i++)
        outputs[i] = discarded;
    for (size_t count = 0; frames > 0; frames -= count) {
        count = frames < TILE ? (size_t)frames : TILE;
        shepard_render(tone, NULL, outputs, count);
    }
}

/* Clears the formant filters, and returns how many frames fill all the filters again.
 */
static uint64_t clear_filters(shepard *tone)
{
    if (!tone->layers.source.formants)
        return TILE;
    memset(tone->sound.formant_paths, 0, 2 * sizeof(FormantPath));
    return TILE + (uint64_t)(RINGING_SECONDS * tone->control.sample_rate);
}

/* Every note starts its phases afresh, so struck notes repeat by themselves. The loop
 * begins on the step that the tone starts in. It is run through once, so that the last
 * note's tail lies under the first. */
static void lead_into_notes(shepard *tone, uint64_t frames)
{
    const Cycle *const cycle = &tone->control.cycle;
    pass_changes(&tone->control, &tone->layers);
    shepard_set(tone, SHEPARD_POSITION, (double)cycle->step / cycle->steps);
    shepard_reset(tone);
    const uint64_t filling = clear_filters(tone);
    skip(tone, frames - filling % frames);
    discard(tone, filling);
}

static bool is_struck(const shepard *tone)
{
    return shepard_get(tone, SHEPARD_STRIKE) > 0.0;
}

static shepard_status fit_rate(shepard *tone, uint64_t frames, int cycles)
{
    const double spacing = shepard_get(tone, SHEPARD_INTERVAL) / 12;
    const double speed = cycles * spacing * tone->control.sample_rate / (double)frames;
    if (speed > tone->control.most_rate * (1 + TINY))
        return SHEPARD_OUT_OF_RANGE;
    shepard_set(tone, SHEPARD_RATE, copysign(speed, shepard_get(tone, SHEPARD_RATE)));
    if (shep_wants_downbeat(tone)) {
        shepard_downbeat(tone);
        const shepard_status status = shep_check_downbeat(tone);
        if (status != SHEPARD_OK)
            return status;
    }
    if (!is_struck(tone))
        return match_phases(tone, frames, cycles);
    lead_into_notes(tone, frames);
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
    return fit_rate(tone, *frames, 1);
}

/* Nudges base so that the lowest layer makes a whole number of turns in the loop. Every
 * layer that is whole octaves above it then does so too. */
static shepard_status loop_static(shepard *tone, uint64_t *frames)
{
    shepard_state before, after;
    shepard_describe(tone, &before);
    if (before.layer_count == 0)
        return SHEPARD_OK;
    if (before.layer_count > 1 &&
        fraction(shepard_get(tone, SHEPARD_INTERVAL) / 12) != 0.0)
        return SHEPARD_LOOP_INHARMONIC;
    /* Replace any note with its position. A note would keep the layers at their pitch
     * when base is nudged. */
    shepard_set(tone, SHEPARD_POSITION, before.position);
    const double turns_per_period = tone->layers.source.turns_per_period;
    const double speed =
        before.frequency_hz[0] * turns_per_period * tone->control.sample_time;
    /* One pass through a recording is so long that no small nudge of base could fit it
     * to the loop. So the loop's length is first rounded to whole passes. */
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

/* The decimator and the formant filter have memory. At the start of the loop they must
 * hold the state that the end of the loop leaves. This finds that state by rendering
 * the end of the loop on a copy of the engine. A loop shorter than the filters' memory
 * is rendered several times. */
static void fill_filters(shepard *tone, uint64_t frames)
{
    if (!tone->control.started)
        skip(tone, 1);
    for (uint64_t left = clear_filters(tone); left > 0;) {
        const uint64_t part = (left - 1) % frames + 1;
        shepard trial = *tone;
        skip(&trial, frames - part);
        discard(&trial, part);
        tone->sound = trial.sound;
        left -= part;
    }
}

/* If `cycles` is 0, the length is fitted to the rate. Otherwise the rate is fitted to
 * the length. The work is done on a copy, so that a failure changes nothing. */
static shepard_status make_loop(shepard *tone, uint64_t *frames, int cycles)
{
    if (tone->layers.voice.count)
        return SHEPARD_MAKES_NO_SOUND;
    if (is_struck(tone) && (!tone->control.cycle.steps ||
                            (!cycles && shepard_get(tone, SHEPARD_RATE) == 0.0)))
        return SHEPARD_LOOP_NEEDS_STEPS;
    shepard looped = *tone;
    uint64_t length = *frames;
    shepard_reset(&looped);
    const shepard_status status = cycles ? fit_rate(&looped, length, cycles)
                                  : shepard_get(&looped, SHEPARD_RATE) == 0.0
                                      ? loop_static(&looped, &length)
                                      : loop_moving(&looped, &length);
    if (status != SHEPARD_OK)
        return status;
    if (looped.layers.source.wave && length > 0 && !is_struck(tone))
        fill_filters(&looped, length);
    /* This rotates the loop. A static one has begun a frame along, in fill_filters().
     */
    if (shep_wants_downbeat(tone))
        discard(&looped,
                FIRST_POINT_FRAME - (shepard_get(&looped, SHEPARD_RATE) == 0.0));
    looped.is_on_downbeat = tone->is_on_downbeat;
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
    if (frames == 0 || cycles < 1 || cycles > MOST_LOOP_CYCLES)
        return SHEPARD_OUT_OF_RANGE;
    if ((double)frames > SHEPARD_MAX_SECONDS * tone->control.sample_rate)
        return SHEPARD_LOOP_TOO_LONG;
    return make_loop(tone, &frames, cycles);
}
