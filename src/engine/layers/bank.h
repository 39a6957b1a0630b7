/* A bank of oscillators: the layers of one interval, envelope and source. bank.c has
 * the formula of the tone. */
#ifndef SHEPARD_BANK_H
#define SHEPARD_BANK_H

#include "control/span.h"
#include "layers/envelope.h"
#include "layers/fader.h"
#include "wave.h"

/* root_phase belongs to layer -20. No layer under -15 is ever in the band, so the bits
 * between hold the whole turns that a rising layer makes before it enters. */
enum { ROOT_DEPTH = 20 };

/* What each layer plays. This stage never reads the wave's tables. */
typedef struct {
    const shepard_wave *wave; /* NULL for sines */
    double turns_per_period;  /* under 1 if the wave is a recording of many periods */
    const Formants *formants; /* the wave's, or NULL */
} Source;

/* What even.c keeps from span to span. */
typedef struct {
    bool on;
    int knot; /* the width, in its steps, at which gain[0] holds */
    double spread;
    double gain[2];
    double octaves; /* the width at which most_gain holds */
    double most_gain;
} Even;

/* What formant_level.c keeps. */
typedef struct {
    bool is_known;
    double spread;
    int count; /* of the lower layers that a layer may share components with */
    int octaves_apart[OCTAVE_LAGS];
    int layers_apart[OCTAVE_LAGS];
    float share[OCTAVE_LAGS];
} Neighbours;

typedef struct {
    bool mono_octaves; /* the layers are locked, and all play in one channel */
    bool locked;       /* they are an octave apart, each phase twice the one below */
    Source source;
    int first;          /* k of the lowest layer in `oscillators` */
    double position;    /* at the next span's first sample, in [0, 1) */
    double spacing;     /* octaves between layers */
    double per_spacing; /* one over that, since a division would hold up the plan */
    double lowest_to_layer_0; /* layer 0's frequency over the lowest layer's */
    uint64_t root_phase;      /* of a layer far below the band, in 2^-64 turn */
    double turns;             /* layer 0's phase, with its whole turns */
    double full_gain;         /* at which the sum of the layers peaks at 1 at most */
    double full_gain_octaves; /* the width for which that was worked out */
    Even even;
    Neighbours neighbours;
    /* With formants, amp and the crossfade come after the bank's own filter. That is
     * one of two, which new banks take in turn. */
    Fader fader;
    int filter;
    Ring ring;
    Oscillators oscillators;
    float end_gain[LAYER_ROOM]; /* at the span's last sample */
    Envelope envelope;
} Bank;

/* Begins with no layers, and with all phases 0. */
void shep_bank_start(Bank *bank, double position, int speakers);

/* Sets the interval, envelope, source and level. The layers fall silent, but keep their
 * phases. */
void shep_bank_reshape(Bank *bank, double spacing, const Envelope *envelope,
                       Source source, bool even);

/* The phase with which layer k would enter now. */
double shep_bank_phase(const Bank *bank, int k);

/* Gives layer 0 this phase, and the others one in proportion to frequency. */
void shep_bank_set_turns(Bank *bank, double turns);

/* The gain at which the sum of the layers peaks at 1 at most. */
double shep_bank_full_gain(Bank *bank, double octaves);

/* Readies the oscillators for a span that ends with the bell's top at `level`. */
void shep_bank_plan(Bank *bank, const Kernel *kernel, const Span *span, double level);

/* Moves phases and gains on, past the samples that were played. */
void shep_bank_advance(Bank *bank, const Advance *advance);

/* Returns how many whole cycles the layers passed, counted upward. */
int shep_bank_move(Bank *bank, Move move);

/* The distance in octaves from base to the bank's i-th layer. */
static inline double bank_offset(const Bank *bank, int i)
{
    return (bank->first + i + bank->position) * bank->spacing;
}

static inline bool bank_plays_plain_wave(const Bank *bank)
{
    return bank->source.wave && !bank->source.formants;
}

/* Whether layer k's phase is read off root_phase. */
static inline bool bank_locks(const Bank *bank, int k)
{
    return bank->locked && k >= -ROOT_DEPTH && k <= ROOT_DEPTH;
}

#endif
