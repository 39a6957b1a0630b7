/* A bank of oscillators: the layers of one interval, envelope and source. bank.c has
 * the formula of the tone. */
#ifndef SHEPARD_BANK_H
#define SHEPARD_BANK_H

#include "control/span.h"
#include "layers/envelope.h"
#include "layers/fader.h"
#include "wave.h"

/* root_phase is the phase of layer -20, and a locked layer's phase is root_phase
 * shifted left. No layer below -15 is ever in the band. So five bits are spare, and
 * they hold the whole turns that a rising layer makes before it enters the band. */
enum { ROOT_DEPTH = 20 };

/* What each layer plays. This stage never reads the wave's tables. */
typedef struct {
    const shepard_wave *wave; /* NULL for sines */
    double turns_per_period;  /* under 1 if the wave is a recording of many periods */
    const Formants *formants; /* the wave's, or NULL */
    bool is_sample;           /* it has a beginning and an end */
} Source;

/* What even.c caches from span to span. */
typedef struct {
    bool on;
    int knot; /* gain[0] is for a width of knot / KNOTS_AN_OCTAVE octaves */
    double spread;
    double gain[2];
    double octaves; /* the width that most_gain was worked out for */
    double most_gain;
} Even;

/* What line.c caches: the place in the row for a layer at each knot. The knots lie
 * `step` octaves apart, from the band's lower edge up. */
enum { LINE_KNOTS = 168 };

typedef struct {
    double octaves; /* these three are those of the span that it was worked out for */
    double centre;
    double floor;
    double step;
    float places[LINE_KNOTS];
} Line;

/* What formant_level.c caches: the layers that lie whole octaves below any given layer,
 * and so may have partials in common with it. */
typedef struct {
    bool is_known;
    double parting; /* see bank_parting() */
    int count;      /* entries in use in each array */
    int octaves_apart[OCTAVE_LAGS];
    int layers_apart[OCTAVE_LAGS];
    float share[OCTAVE_LAGS];
} Neighbours;

typedef struct {
    bool mono_octaves; /* the layers are locked, and all play in one channel */
    bool locked;       /* they are an octave apart, each phase twice the one below */
    bool is_struck;    /* it plays a note, and not a sustained tone */
    Source source;
    int first;                /* k of the lowest layer in `oscillators` */
    double position;          /* at the next span's first sample, in [0, 1) */
    double spacing;           /* octaves between layers */
    double per_spacing;       /* 1 / spacing, to spare each span a division */
    double lowest_to_layer_0; /* layer 0's frequency over the lowest layer's */
    uint64_t root_phase;      /* of a layer far below the band, in 2^-64 turn */
    double turns;             /* layer 0's phase, with its whole turns */
    double full_gain;         /* keeps the peak of the layers' sum at or under 1 */
    double full_gain_octaves; /* the width that full_gain was worked out for */
    Even even;
    Neighbours neighbours;
    /* With formants, `fader` applies amp and the crossfade after the bank's formant
     * filter. The engine has two such filters, which new banks take in turn, and
     * `filter` is the index of this bank's. */
    Fader fader;
    int filter;
    int copies; /* in a wide layout, each of so many speakers plays all of the layers */
    Ring ring;
    Oscillators oscillators;
    float end_gain[LAYER_ROOM]; /* at the span's last sample */
    Envelope envelope;
    Line line;
} Bank;

/* Begins with no layers, and with all phases 0. */
void shep_bank_start(Bank *bank, double position);

/* Call this before shep_bank_reshape(). */
void shep_bank_lay_out(Bank *bank, shepard_layout layout, int speakers);

/* Sets the interval, envelope, source and level. The layers fall silent, but keep their
 * phases. */
void shep_bank_reshape(Bank *bank, double spacing, const Envelope *envelope,
                       Source source, bool even);

/* The phase with which layer k would enter now. */
double shep_bank_phase(const Bank *bank, int k);

/* Gives layer 0 this phase, and every other layer a phase in proportion to its
 * frequency. */
void shep_bank_set_turns(Bank *bank, double turns);

/* The gain that keeps the peak of the layers' sum at or under 1. */
double shep_bank_full_gain(Bank *bank, double octaves);

/* Prepares the oscillators for a span. `top_gain` is the gain at the top of the bell
 * when the span ends. */
void shep_bank_plan(Bank *bank, const Kernel *kernel, const Span *span,
                    double top_gain);

/* Moves phases and gains on, past the samples that were played. */
void shep_bank_advance(Bank *bank, const Advance *advance);

/* Returns how many whole cycles the layers passed, counted upward. */
int shep_bank_move(Bank *bank, Move move);

/* The distance in octaves from base to the bank's i-th layer. */
static inline double bank_offset(const Bank *bank, int i)
{
    return (bank->first + i + bank->position) * bank->spacing;
}

static inline int bank_speakers(const Bank *bank)
{
    return bank->ring.speakers * bank->copies;
}

/* The setting that decides how far apart the layers stand: the bell's width in a line,
 * and the spread on a ring. */
static inline double bank_parting(const Bank *bank, double octaves, double spread)
{
    return bank->ring.is_line ? octaves : spread;
}

/* line.c: plans the layers' places in a row. Call it once their gains are planned. */
void shep_plan_line(Bank *bank, const Span *span);

/* one_shot.c: silences each layer of a struck sample when it has played the sample
 * once. Call it straight after shep_bank_plan(). */
void shep_play_once(Bank *bank, const Span *span);

static inline bool bank_plays_once(const Bank *bank)
{
    return bank->is_struck && bank->source.is_sample;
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
