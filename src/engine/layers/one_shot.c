/* A struck sample plays once in each layer. The kernel only knows loops, so each
 * layer's gain fades to 0 before the layer would come round to the sample's start
 * again. */
#include "layers/bank.h"

#include <math.h>

#define FADE_SECONDS 0.01

/* bank.c starts the count of turns again from 0 when that gets very large, which would
 * play the sample again. At this count, every layer has long finished. */
#define MOST_PASSES 0x1p30

void shep_play_once(Bank *bank, const Span *span)
{
    Oscillators *const oscillators = &bank->oscillators;
    const Mipmap *const mipmap = &bank->source.wave->from_onset;
    bank->turns = lesser(bank->turns, MOST_PASSES);
    /* This is the lowest layer's speed, in passes through the whole wave a frame. */
    const double speed =
        oscillators->lowest * FLOOR_HZ * exp2(-span->floor) / span->sample_rate;
    /* All layers began together, and each is `ratio` times as fast as the one below.
     * The times below are in frames, at the present speed. */
    const double played = bank->turns / bank->lowest_to_layer_0 / speed + span->frames;
    double length = (1.0 - (double)mipmap->start / mipmap->length) / speed;
    const double shorter = 1.0 / oscillators->ratio;
    const float per_frame = 1.0f / (float)span->frames;
    for (int i = 0; i < oscillators->count; i++, length *= shorter) {
        /* The gain is 0 a tile before the end, since a span may last that long. A very
         * short layer gives up no more than half of its length. */
        const double left = length - lesser(TILE, length / 4) - played;
        const double fade = lesser(FADE_SECONDS * span->sample_rate, length / 4);
        if (left >= fade)
            continue;
        bank->end_gain[i] *=
            left > 0.0 ? (float)flush_tiny(fade_in(left / fade)) : 0.0f;
        oscillators->slope[i] = (bank->end_gain[i] - oscillators->gain[i]) * per_frame;
    }
}
