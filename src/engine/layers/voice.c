#include "layers/voice.h"

#include "band.h"

#include <math.h>

/* Before a voice leaps, its gain fades out over this fraction of a spacing. */
#define EDGE_FADE (1.0 / 3)

/* The bank's number k for the layer that lies `offset` octaves from base. */
static int layer_in(const Bank *bank, double offset)
{
    return floor_int(offset * bank->per_spacing - bank->position + 0.5);
}

static void take_layer(Voice *voice, const Bank *bank, int k)
{
    voice->offset = (k + bank->position) * bank->spacing;
    voice->spacing = bank->spacing;
    voice->layer.phase_turns = shep_bank_phase(bank, k);
}

/* The voices count upward from the lowest layer. */
static void take_first_layer(Voice *voice, const Bank *bank, const Span *span)
{
    const double lowest = span->centre * bank->per_spacing - voice->count / 2.0;
    take_layer(voice, bank, -floor_int(bank->position - lowest) + voice->index);
}

/* Returns whether the voice has leapt. */
static bool follow(Voice *voice, const Bank *bank, const Span *span)
{
    const int k = layer_in(bank, voice->offset);
    /* The offset, and the phase of a locked layer, are read afresh from the bank in
     * each span, so that they cannot drift. */
    voice->offset = (k + bank->position) * bank->spacing;
    if (bank_locks(bank, k))
        voice->layer.phase_turns = shep_bank_phase(bank, k);
    const double away =
        (voice->offset + span->climb - span->centre) * bank->per_spacing;
    const int rounds = floor_int(away / voice->count + 0.5);
    if (rounds == 0 || voice->fader.gain > 0.0)
        return false;
    take_layer(voice, bank, k - rounds * voice->count);
    return true;
}

static bool choose_layer(Voice *voice, const Bank *live, const Span *span)
{
    if (voice->state == VOICE_STARTS || voice->state == VOICE_HAS_LEFT) {
        const bool leaps = voice->state == VOICE_HAS_LEFT;
        voice->state = leaps ? VOICE_RETURNS : VOICE_FOLLOWS;
        take_first_layer(voice, live, span);
        return leaps;
    }
    if (voice->spacing == live->spacing)
        return follow(voice, live, span);
    voice->state = VOICE_LEAVES;
    return false;
}

/* A change of envelope is a crossfade. A change of interval cannot be one, since an
 * oscillator has only one frequency. The gain then dips to 0 half way through, and the
 * voice changes layer there. */
static double envelope_at(const Voice *voice, const Bank *live, const Bank *old,
                          double share, double x)
{
    if (voice->state == VOICE_LEAVES)
        return greater(1 - 2 * share, 0.0) * shep_envelope_gain(&old->envelope, x);
    const double gain = shep_envelope_gain(&live->envelope, x);
    if (voice->state == VOICE_RETURNS)
        return greater(2 * share - 1, 0.0) * gain;
    return old ? share * gain + (1 - share) * shep_envelope_gain(&old->envelope, x)
               : gain;
}

static double gain_at(const Voice *voice, const Bank *live, const Bank *old,
                      const Span *span, double offset)
{
    const double distance = offset - span->centre;
    const double to_edge = voice->count / 2.0 - fabs(distance) / voice->spacing;
    return flush_tiny(
        span->amp * fade_in(to_edge / EDGE_FADE) *
        fade_in((span->ceiling - offset) * FADES_PER_OCTAVE) *
        envelope_at(voice, live, old, span->shares[0], distance / span->octaves));
}

void shep_voice_plan(Voice *voice, const Bank *live, const Bank *old, const Span *span)
{
    SingleLayer *const layer = &voice->layer;
    if (voice->state == VOICE_STARTS) {
        voice->fader.gain = 0.0;
        layer->since_leap = LEAP_FADE;
    }
    /* A span can be long, so after a leap the kernel fades the gain in by itself. */
    if (choose_layer(voice, live, span)) {
        voice->fader.gain = gain_at(voice, live, old, span, voice->offset);
        layer->since_leap = 0;
    }
    fader_plan(&voice->fader,
               gain_at(voice, live, old, span, voice->offset + span->climb),
               span->frames);
    layer->speed = exp2(voice->offset);
    layer->sample_rate = span->sample_rate;
    layer->frames = span->frames;
    layer->end_gain = (float)voice->fader.end;
    layer->slope = (float)voice->fader.slope;
    if (voice->state == VOICE_LEAVES && span->shares[0] >= 0.5)
        voice->state = VOICE_HAS_LEFT;
    else if (voice->state == VOICE_RETURNS && span->shares[0] == 1.0)
        voice->state = VOICE_FOLLOWS;
}

void shep_voice_advance(Voice *voice, const Advance *advance)
{
    SingleLayer *const layer = &voice->layer;
    layer->phase_turns = fraction(layer->phase_turns + layer->speed * advance->turns);
    layer->since_leap = lesser_int(layer->since_leap + advance->done, LEAP_FADE);
    fader_advance(&voice->fader, advance);
}
