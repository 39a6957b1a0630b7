/* The layers stage: from how a span moves, it works out each layer's frequency, gain
 * and phase. One bank sounds, or two during a crossfade.
 *
 *     bank.c            the formula, for one bank
 *     voice.c           one layer by itself, in place of a bank's oscillators
 *     envelope.c        a user's own curve
 *     level.c           the highest peak that a bank can reach
 *     even.c            the gain that makes a bank as loud as any other
 *     formant_level.c   the gain that keeps it so under formants
 */
#ifndef SHEPARD_LAYERS_H
#define SHEPARD_LAYERS_H

#include "layers/voice.h"

typedef struct {
    int speakers;
    bool crossfading;
    bool plain_octaves; /* locked sines in one channel: the fastest case */
    Voice voice;
    Bank live;
    Bank old; /* sounds only while crossfading */
    /* Banks that play a plain wave share a filter, which delays them a little. So
     * their gains leave out amp, and their crossfade with other banks. This applies
     * both afterwards. */
    Fader wave_fader;
    /* Once a bank has had an even level or formants, no bound holds, and the sound is
     * clamped. */
    bool clamped;
    double sample_rate;
    double amp;      /* at the end of the span */
    double most_amp; /* in the span */
    /* The rest is as last set, for the next new bank. */
    Source source;
    bool rewind; /* its phases start from 0 */
    bool even;
    Envelope envelope;
} Layers;

static inline bool layers_have_plain_waves(const Layers *layers)
{
    return bank_plays_plain_wave(&layers->live) ||
           (layers->crossfading && bank_plays_plain_wave(&layers->old));
}

static inline bool layers_have_formants(const Layers *layers)
{
    return layers->live.source.formants ||
           (layers->crossfading && layers->old.source.formants);
}

void shep_layers_init(Layers *layers, int speakers);

/* Makes them one layer by itself, voice `index` of `count`. */
void shep_layers_make_voice(Layers *layers, int index, int count);

/* These say what the next bank is to be. Some return whether that is anything new. */
bool shep_layers_set_shape(Layers *layers, Shape shape);
void shep_layers_set_curve(Layers *layers, const double *points, size_t count);
bool shep_layers_set_source(Layers *layers, Source source, bool rewind);
bool shep_layers_set_even(Layers *layers, bool even);

void shep_layers_change(Layers *layers, const Change *change);
void shep_layers_plan(Layers *layers, const Kernel *kernel, const Span *span);
void shep_layers_advance(Layers *layers, const Advance *advance);

/* Whether a bank plays the wave, or the next one will. */
bool shep_layers_use(const Layers *layers, const shepard_wave *wave);

/* The distance in octaves from base to the highest layer that sounds. */
double shep_layers_top(const Layers *layers);

/* Lists the layers of the live bank as they stand in a span of one sample. This spoils
 * the plan of the span under way. */
void shep_layers_list(Layers *layers, const Kernel *kernel, const Span *span,
                      shepard_state *state);

#endif
