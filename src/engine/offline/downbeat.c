/* In a loop, each layer begins with a phase in proportion to its frequency. Let the
 * frequencies grow by the factor g with each frame. A layer that makes v passes through
 * the sample in its first frame then begins at a phase of v / |g - 1| passes. We choose
 * the position at which that phase is a power of two. Every layer whose phase is 1 or
 * more then begins on a whole pass, which is the sample's first point. */
#include "offline/downbeat.h"

#include "engine.h"

#define FAINT_LAYER 0.25 /* 12 dB under the loudest */

static double passes_at(const shepard *tone, double hz)
{
    const double sample_time = tone->control.sample_time;
    const double climb = shepard_get(tone, SHEPARD_RATE) * sample_time;
    return hz * tone->layers.source.turns_per_period * sample_time /
           fabs(expm1(LN2 * climb));
}

/* A static tone's layers start on the first point at any position. */
void shepard_downbeat(shepard *tone)
{
    if (shepard_get(tone, SHEPARD_RATE) != 0.0)
        shepard_set(tone, SHEPARD_POSITION,
                    -log2(passes_at(tone, shepard_get(tone, SHEPARD_BASE))));
    shepard_reset(tone);
    tone->is_on_downbeat = true;
}

bool shep_wants_downbeat(const shepard *tone)
{
    return tone->is_on_downbeat && tone->layers.source.is_sample &&
           shepard_get(tone, SHEPARD_STRIKE) == 0.0;
}

/* A slow layer does not get through the sample in one cycle, and so begins elsewhere.
 */
shepard_status shep_check_downbeat(const shepard *tone)
{
    if (shepard_get(tone, SHEPARD_INTERVAL) != 12 || tone->control.cycle.steps)
        return SHEPARD_LOOP_DOWNBEAT_NEEDS_GLIDE;
    shepard_state state;
    shepard_describe(tone, &state);
    double slow = 0.0, loudest = 0.0;
    for (int i = 0; i < state.layer_count; i++) {
        loudest = greater(loudest, state.gain[i]);
        if (passes_at(tone, state.frequency_hz[i]) < 0.75)
            slow = greater(slow, state.gain[i]);
    }
    return slow > FAINT_LAYER * loudest ? SHEPARD_LOOP_DOWNBEAT_TOO_FAST : SHEPARD_OK;
}
