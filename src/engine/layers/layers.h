/* The layers stage: from how a span moves, it works out each layer's frequency, gain
 * and phase. One bank sounds, or two during a crossfade.
 *
 *     bank.c            the formula, for one bank
 *     voice.c           one layer by itself, in place of a bank's oscillators
 *     one_shot.c        the end of a struck sample
 *     line.c            where the layers stand in a row of speakers
 *     envelope.c        a user's own curve
 *     level.c           the highest peak that a bank can reach
 *     even.c            the gain that makes a bank as loud as any other
 *     formant_level.c   the gain that makes up for a formant filter
 */
#ifndef SHEPARD_LAYERS_H
#define SHEPARD_LAYERS_H

#include "layers/voice.h"

typedef struct {
    int channels;
    /* The channels that may sound. That includes those of the old bank, and any whose
     * decimator still holds the end of that bank's fade. */
    int speakers;
    int frames_since_fade;
    bool crossfading;
    bool plain_octaves; /* locked sines in one channel: the fastest case */
    Voice voice;
    Bank live;
    Bank old; /* sounds only while crossfading */
    /* A plain wave is one without formants. Banks that play plain waves share a
     * decimator, which delays them a little. Their layers' gains therefore leave out
     * amp, and any crossfade with another kind of bank. This fader applies both after
     * the decimator. */
    Fader wave_fader;
    /* The peak has no strict bound with an even level or with formants. Once any bank
     * has used either, the output is clamped to amp until the next reset. */
    bool clamped;
    double sample_rate;
    double amp;      /* at the end of the span */
    double most_amp; /* the highest amp during the span */
    /* The fields below hold what was last set, for the next new bank to take. */
    Source source;
    bool rewind; /* the new bank's phases start from 0 */
    bool even;
    shepard_layout layout;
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

/* How many channels a bank uses, for that value of SHEPARD_SPEAKERS. */
static inline int layers_speakers_for(const Layers *layers, int setting)
{
    return setting > 0 ? lesser_int(setting, layers->channels) : layers->channels;
}

void shep_layers_init(Layers *layers, int channels);

/* Makes the engine follow a single layer, as voice `index` of `count`. */
void shep_layers_make_voice(Layers *layers, int index, int count);

/* These set what the next bank is to be. Those that return a bool say whether anything
 * changed, in which case a crossfade is needed. */
bool shep_layers_set_shape(Layers *layers, Shape shape);
void shep_layers_set_curve(Layers *layers, const double *points, size_t count);
bool shep_layers_set_source(Layers *layers, Source source);
bool shep_layers_set_even(Layers *layers, bool even);
bool shep_layers_set_layout(Layers *layers, shepard_layout layout);

void shep_layers_change(Layers *layers, const Change *change);
void shep_layers_plan(Layers *layers, const Kernel *kernel, const Span *span);
void shep_layers_advance(Layers *layers, const Advance *advance);

/* Whether a bank plays the wave, or the next one will. */
bool shep_layers_use(const Layers *layers, const shepard_wave *wave);

/* The distance in octaves from base to the highest layer that sounds. */
double shep_layers_top(const Layers *layers);

/* Lists the live bank's layers, given a span of one sample. It overwrites the plan of
 * the span under way, so call it on a copy. */
void shep_layers_list(Layers *layers, const Kernel *kernel, const Span *span,
                      shepard_state *state);

/* The gain that a layer would have, `offset` octaves from base. */
double shep_layers_gain_at(const Layers *layers, const Span *span, double offset);

#endif
