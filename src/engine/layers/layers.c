#include "layers/layers.h"

#include "layers/level.h"

#include <math.h>
#include <string.h>

void shep_layers_init(Layers *layers, int channels)
{
    memset(layers, 0, sizeof *layers);
    layers->channels = channels;
    layers->envelope.shape = SHAPE_GAUSS;
    layers->source.turns_per_period = 1.0;
}

void shep_layers_make_voice(Layers *layers, int index, int count)
{
    layers->voice = (Voice){.index = index, .count = count};
}

bool shep_layers_set_shape(Layers *layers, Shape shape)
{
    const bool is_new = shape != layers->envelope.shape;
    layers->envelope.shape = shape;
    return is_new;
}

void shep_layers_set_curve(Layers *layers, const double *points, size_t count)
{
    shep_envelope_from_points(&layers->envelope, points, count);
}

bool shep_layers_set_source(Layers *layers, Source source)
{
    if (!source.is_sample && !layers->source.is_sample &&
        source.wave == layers->source.wave &&
        source.turns_per_period == layers->source.turns_per_period)
        return false;
    layers->source = source;
    layers->rewind = source.is_sample;
    return true;
}

bool shep_layers_set_even(Layers *layers, bool even)
{
    const bool is_new = even != layers->even;
    layers->even = even;
    return is_new;
}

bool shep_layers_set_layout(Layers *layers, shepard_layout layout)
{
    const bool is_new = layout != layers->layout;
    layers->layout = layout;
    return is_new;
}

/* The old bank may have another spacing, so move.position does not apply to it. Its
 * position is worked out from the climb instead. */
static void move_banks(Layers *layers, Move move)
{
    layers->voice.offset += move.climb;
    shep_bank_move(&layers->live, move);
    if (layers->crossfading) {
        Bank *const old = &layers->old;
        move.position = fraction(old->position + move.climb / old->spacing);
        shep_bank_move(old, move);
    }
}

void shep_layers_change(Layers *layers, const Change *change)
{
    if (change->kind == CHANGE_START) {
        shep_bank_start(&layers->live, change->move.position);
        layers->speakers = 0;
        layers->wave_fader = (Fader){0};
        layers->clamped = false;
        layers->amp = 0.0;
        layers->voice.state = VOICE_STARTS;
    }
    if (change->kind != CHANGE_MOVE) {
        layers->crossfading = change->kind != CHANGE_START;
        if (layers->crossfading)
            layers->old = layers->live;
        /* A new interval changes each layer's speed, so we could not tell how much of a
         * struck sample it has played. The sample therefore starts again. */
        layers->rewind |= change->kind == CHANGE_STRIKE ||
                          (change->is_struck && layers->source.is_sample &&
                           change->spacing != layers->live.spacing);
        layers->live.is_struck = change->is_struck;
        const int speakers = layers_speakers_for(layers, change->speakers);
        layers->speakers = greater_int(layers->speakers, speakers);
        shep_bank_lay_out(&layers->live, layers->layout, speakers);
        shep_bank_reshape(&layers->live, change->spacing, &layers->envelope,
                          layers->source, layers->even);
        layers->clamped |= layers->even || layers->source.formants;
        if (layers->rewind)
            shep_bank_set_turns(&layers->live, 0.0);
        layers->rewind = false;
        layers->plain_octaves = layers->channels == 1 && layers->live.mono_octaves &&
                                !layers->source.wave && !layers->voice.count;
    }
    if (change->kind == CHANGE_STRIKE)
        shep_bank_move(&layers->live, change->move);
    else
        move_banks(layers, change->move);
}

static void plan_bank(Bank *bank, const Kernel *kernel, const Span *span, double gain)
{
    if (bank->source.formants) {
        fader_plan(&bank->fader, gain, span->frames);
        const double top_gain = shep_even_gain(bank, span);
        shep_bank_plan(bank, kernel, span, top_gain);
        shep_level_formants(bank, span, top_gain);
        return;
    }
    const double full_gain = bank->even.on ? shep_even_gain(bank, span)
                                           : shep_bank_full_gain(bank, span->octaves);
    shep_bank_plan(bank, kernel, span, gain * full_gain);
    if (bank_plays_once(bank))
        shep_play_once(bank, span);
}

static void plan_with_waves(Layers *layers, const Kernel *kernel, const Span *span)
{
    Bank *const banks[] = {&layers->live, &layers->old};
    const double *const shares = span->shares;
    const bool is_wave[] = {bank_plays_plain_wave(&layers->live),
                            bank_plays_plain_wave(&layers->old)};
    const bool two_waves = layers->crossfading && is_wave[0] && is_wave[1];
    Fader *const fader = &layers->wave_fader;
    fader_plan(fader, span->amp * (two_waves ? 1.0 : shares[!is_wave[0]]),
               span->frames);
    for (int i = 0; i <= layers->crossfading; i++) {
        const double before_fader = two_waves ? shares[i] : 1.0;
        plan_bank(banks[i], kernel, span,
                  span->notes[i] * (is_wave[i] ? before_fader : span->amp * shares[i]));
    }
}

/* The live bank plays nothing, but keeps the phase that the voice reads. */
static void plan_voice(Layers *layers, const Kernel *kernel, const Span *span)
{
    shep_bank_plan(&layers->live, kernel, span, 0.0);
    shep_voice_plan(&layers->voice, &layers->live,
                    layers->crossfading ? &layers->old : NULL, span);
}

void shep_layers_plan(Layers *layers, const Kernel *kernel, const Span *span)
{
    if (layers->voice.count) {
        plan_voice(layers, kernel, span);
        return;
    }
    layers->most_amp = greater(layers->amp, span->amp);
    layers->amp = span->amp;
    layers->sample_rate = span->sample_rate;
    if (layers_have_plain_waves(layers)) {
        plan_with_waves(layers, kernel, span);
        return;
    }
    plan_bank(&layers->live, kernel, span,
              span->notes[0] * span->amp * span->shares[0]);
    if (layers->crossfading)
        plan_bank(&layers->old, kernel, span,
                  span->notes[1] * span->amp * span->shares[1]);
}

/* A decimator is empty one tile after its input has ended. The count begins with the
 * fade's last span, which may be a tile long too. */
static void drop_unused_speakers(Layers *layers, const Advance *advance)
{
    layers->frames_since_fade =
        advance->crossfading ? 0 : layers->frames_since_fade + advance->done;
    if (layers->frames_since_fade >= 2 * TILE) {
        layers->speakers = bank_speakers(&layers->live);
        layers->frames_since_fade = 0;
    }
}

void shep_layers_advance(Layers *layers, const Advance *advance)
{
    fader_advance(&layers->wave_fader, advance);
    if (layers->voice.count)
        shep_voice_advance(&layers->voice, advance);
    layers->crossfading = advance->crossfading;
    if (layers->speakers > bank_speakers(&layers->live))
        drop_unused_speakers(layers, advance);
    shep_bank_advance(&layers->live, advance);
    if (layers->crossfading)
        shep_bank_advance(&layers->old, advance);
    move_banks(layers, advance->move);
}

bool shep_layers_use(const Layers *layers, const shepard_wave *wave)
{
    return wave == layers->source.wave || wave == layers->live.source.wave ||
           (layers->crossfading && wave == layers->old.source.wave);
}

static double top_of(const Bank *bank)
{
    const int count = bank->oscillators.count;
    return count ? bank_offset(bank, count - 1) : -HUGE_VAL;
}

double shep_layers_top(const Layers *layers)
{
    const double top = top_of(&layers->live);
    return layers->crossfading ? greater(top, top_of(&layers->old)) : top;
}

void shep_layers_list(Layers *layers, const Kernel *kernel, const Span *span,
                      shepard_state *state)
{
    if (layers->voice.count) {
        Span full = *span;
        full.amp = 1.0;
        plan_voice(layers, kernel, &full);
        state->layer_count = 1;
        state->frequency_hz[0] =
            lesser(state->base_hz * layers->voice.layer.speed, span->sample_rate / 2);
        state->gain[0] = layers->voice.fader.end;
        return;
    }
    Bank *const bank = &layers->live;
    shep_bank_plan(bank, kernel, span, 1.0);
    int count = 0;
    for (int i = 0; i < bank->oscillators.count && count < SHEPARD_MAX_LAYERS; i++) {
        if (bank->end_gain[i] > 0.0f) {
            state->frequency_hz[count] = state->base_hz * exp2(bank_offset(bank, i));
            state->gain[count++] = lesser(bank->end_gain[i], 1.0);
        }
    }
    state->layer_count = count;
}

double shep_layers_gain_at(const Layers *layers, const Span *span, double offset)
{
    return shep_envelope_gain(&layers->live.envelope,
                              (offset - span->centre) / span->octaves) *
           fade_in((offset - span->floor) * FADES_PER_OCTAVE) *
           fade_in((span->ceiling - offset) * FADES_PER_OCTAVE);
}
