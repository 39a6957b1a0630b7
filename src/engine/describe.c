/* The sound as it stands. */
#include "engine.h"

#include <math.h>

void shepard_describe(const shepard *tone, shepard_state *state)
{
    /* Worked out on a copy, so that asking changes no sample. */
    shepard now = *tone;
    before_change(&now);
    if (now.waiting.any)
        shep_apply_changes(&now);
    Bank *const bank = live_bank(&now);
    const Aim aim = shep_span_at_rest(&now);
    shep_bank_plan(bank, now.kernel, &aim, 1.0);

    state->rate = now.rate.value;
    state->base_hz =
        now.pitch.frames_left ? exp2(now.pitch.value) : now.setting[SHEPARD_BASE];
    state->octaves = now.octaves.value;
    state->position = now.course.steps ? now.course.position : bank->position;
    int count = 0;
    for (int i = 0; i < bank->layers.count && count < SHEPARD_MAX_LAYERS; i++) {
        if (bank->end_gain[i] > 0.0f) {
            state->frequency_hz[count] = state->base_hz * exp2(bank_offset(bank, i));
            state->gain[count++] = fmin((double)bank->end_gain[i], 1.0);
        }
    }
    state->layer_count = count;
}
