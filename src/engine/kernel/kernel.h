/* The kernel: all the work that is done for each sample or for many layers at once. It
 * knows no settings. body.h holds its one source, which is compiled for each
 * instruction set; choose.c picks one at run time.
 *
 * A span (see control/span.h) is played in tiles of up to TILE samples. The sweep is
 * the phase, in turns, that an oscillator has gained since the span began, if it began
 * on base and moves with the layers. Every layer's phase is worked out from the sweep.
 * A function that takes `add` mixes into its output if `add` is true, and otherwise
 * overwrites the output. */
#ifndef SHEPARD_KERNEL_H
#define SHEPARD_KERNEL_H

#include "../shepard.h"

#include <string.h>

#if defined(__x86_64__) || defined(__i386__)
#define KERNELS_X86 1
#elif defined(__arm__) && defined(__linux__) && defined(__ARM_FP) &&                   \
    __ARM_ARCH >= 6 && !defined(__clang__)
/* 32-bit ARM systems are built for CPUs without NEON, though nearly all have it. */
#define KERNELS_ARM32 1
#endif

enum {
    TILE = 64,       /* the most samples in one call */
    MOST_LANES = 16, /* arrays are padded to whole vectors of this many */
    /* At an interval of one semitone, 123 layers lie in the band. The rest of the room
     * is for layers that are fading out. */
    LAYER_ROOM = 144
};

/* An oscillator bank: neighbouring layers, lowest first, over one span. At a sample
 * where the sweep has reached `turns`, layer i has the phase
 *
 *     phase_turns[i] + lowest * ratio^i * turns */
typedef struct {
    int count;
    double lowest;
    double ratio;
    float ramp_leeway; /* a factor on the error that a wave's gain ramps may have */
    float gain[LAYER_ROOM];  /* just before the span */
    float slope[LAYER_ROOM]; /* added with each sample */
    double phase_turns[LAYER_ROOM];
    /* These two are used only in a line; see Ring. */
    float place[LAYER_ROOM];
    float place_slope[LAYER_ROOM];
} Oscillators;

enum { LEAP_FADE = 64 }; /* samples of fade-in after a leap */

/* The one layer that a voice follows (see layers/voice.h). Its phase is
 * phase_turns + speed * turns. A leap is the voice's jump to another layer. */
typedef struct {
    double phase_turns;
    double speed;
    double sample_rate;
    int frames;     /* in the span */
    int since_leap; /* samples from the leap to the span; LEAP_FADE at most */
    float end_gain; /* at the span's last sample */
    float slope;
} SingleLayer;

/* Up to TILE samples of a span. */
typedef struct {
    double turns[TILE];
    double turns_before; /* at the sample before the first */
    int done;            /* samples of the span before these */
    int count;
} Tile;

/* Where the layers stand on the ring of speakers. Speaker 0 is at place 0, and
 * neighbouring speakers are 1 apart. At sample m of the span, counted from 1, layer i
 * is at place + i * gap + m * (speed + i * gap_speed).
 *
 * A line is a ring that no layer goes all the way round. Its layers are not evenly
 * spaced, so each has its own numbers in Oscillators. Layer i is then at
 * place[i] + m * speed * place_slope[i], and `speed` is 1 at the output's sample rate.
 */
typedef struct {
    int speakers;
    bool is_line;
    double place;
    double gap;
    double speed;
    double gap_speed;
} Ring;

/* A linear ramp, whose value is x + i * step for layer i or for sample i. */
typedef struct {
    float x;
    float step;
} Series;

typedef enum {
    SHAPE_GAUSS,  /* exp(-8 x^2) for |x| <= 5/4 */
    SHAPE_COSINE, /* cos(pi x)^2 for |x| < 1/2 */
    SHAPE_GIVEN   /* the caller has put the shape's values in end_gain */
} Shape;

/* The shape is 0 where |x| is greater than this. */
static inline double shape_reach(Shape shape)
{
    return shape == SHAPE_GAUSS ? 1.25 : 0.5;
}

/* gain = top_gain * shape(offset) * fade_in(above_floor) * fade_in(below_ceiling) */
typedef struct {
    Shape shape;
    float top_gain;
    Series offset;
    Series above_floor;
    Series below_ceiling;
} Bell;

/* A sweep whose speed at sample n is
 * scale * base[n] * (product over m < n of bend * exp(growth * rate[m])). */
typedef struct {
    double rate[TILE];
    double base[TILE];
    double scale;
    double bend;
    double growth;
} Modulation;

typedef struct {
    double rate_sum;
    double fastest; /* turns a sample */
} SweepSummary;

enum {
    MOST_TABLES = 22,
    /* The interpolator starts reading this many points before a position. Each table is
     * stored delayed by as many points, so the whole part of a position is also the
     * index of the first point to read. */
    TABLE_LEAD = 2,
    /* A table's start is repeated after its end, so that no read has to wrap. */
    TABLE_PADDING = 2 * MOST_LANES + 8
};

/* One loop of sound, as tables that each have half the points and half the bandwidth of
 * the one before. All are oversampled twice. */
typedef struct {
    int length; /* of the first table; a power of two */
    int table_count;
    int start;  /* the point of the first table at which a layer's phase is 0 */
    float gain; /* scales every point of every table */
    const float *table[MOST_TABLES];
} Mipmap;

/* An FIR filter with an even number of taps. */
typedef struct {
    const float *taps;
    int length;
} Filter;

enum { LONGEST_HALVER = 192, DECIMATOR_HISTORY = 56 };

/* The past input of one speaker's decimator, split into its two polyphase components:
 * the first sample of each pair, and the second. */
typedef struct {
    float history[2][DECIMATOR_HISTORY / 2];
} Decimator;

enum { SECTIONS = 32 };

/* A parallel bank of second-order sections. Each section has two state variables,
 * `displacement` and `speed`, like the position and velocity of a mass on a spring. For
 * each input sample x, every section computes
 *
 *     out += from_displacement * displacement + from_speed * speed
 *     pull = x - displacement
 *     displacement += stiffness * speed
 *     speed = inertia * speed + pull
 *
 * and direct * x is added to the output once. Unlike a direct form, this structure
 * keeps a low resonance in tune in single precision. */
typedef struct {
    float stiffness[SECTIONS];
    float inertia[SECTIONS];
    float from_displacement[SECTIONS];
    float from_speed[SECTIONS];
    float direct;
} Resonators;

typedef struct {
    float displacement[SECTIONS];
    float speed[SECTIONS];
} ResonatorState;

/* Unlike ==, comparing bits treats NaN the same way under any compiler flags. */
static inline bool same_bits(shepard_sample a, shepard_sample b)
{
    uint64_t a_bits = 0, b_bits = 0;
    memcpy(&a_bits, &a, sizeof a);
    memcpy(&b_bits, &b, sizeof b);
    return a_bits == b_bits;
}

typedef struct {
    const char *name;

    /* Whether every sample is `value`, bit for bit. */
    bool (*holds)(const shepard_sample *in, shepard_sample value, size_t frames);

    /* Whether each inputs[i] that is not NULL stays at values[i] for TILE samples. */
    bool (*tile_holds)(const shepard_sample *const *inputs,
                       const shepard_sample *values);

    /* The fast path for converting an input signal to doubles. It returns false if
     * `count` does not fill whole vectors, or if any sample is NaN, lies outside
     * [low, high] or needs flushing to 0. The contents of `out` are then unusable. */
    bool (*read)(double *out, const shepard_sample *in, int count, double low,
                 double high);

    /* Fills in turns = m (c[0] + m (c[1] + m (c[2] + m c[3]))) for sample m of the
     * span, counted from 1. */
    void (*sweep)(Tile *tile, const double *c);

    /* Fills in turns as the running sum of the modulation's speed. The caller must pad
     * the modulation's rate and base with zeros, from tile->count up to a multiple of
     * MOST_LANES. */
    SweepSummary (*sweep_modulated)(Tile *tile, const Modulation *modulation);

    /* Works out each layer's gain at the end of a span of `frames` samples, and the
     * slope of the ramp that leads to that gain. */
    void (*plan_gains)(Oscillators *layers, float *end_gain, const Bell *bell,
                       int frames);

    /* Writes `count` zeros to out[channel] + offset. */
    void (*clear)(shepard_sample *const *out, int channels, size_t offset, int count);

    /* Plays up to 32 sines that are locked an octave apart. Every phase is derived from
     * the lowest layer's, so only phase_turns[0] is read. */
    void (*play_locked)(shepard_sample *out, bool add, const Oscillators *layers,
                        const Tile *tile);

    /* `sweep` and `play_locked` in one, for the usual case of a whole tile. */
    void (*play_steady_tile)(shepard_sample *out, const Oscillators *layers,
                             const double *c, int done);

    /* Plays sines at any interval, panned round the ring, to out[speaker] + offset. */
    void (*play_free)(shepard_sample *const *out, size_t offset, bool add,
                      const Oscillators *layers, const Ring *ring, const Tile *tile);

    /* Plays layers that read a wave, one pass through the wave for each turn, and adds
     * them to out[speaker] at twice the sample rate. `locked` means that the layers are
     * locked an octave apart. There may then be 32 at most, and with one speaker only
     * phase_turns[0] is read. */
    void (*play_wavetables)(shepard_sample *const *out, const Oscillators *layers,
                            const Ring *ring, bool locked, const Mipmap *mipmap,
                            const Tile *tile);

    /* Decimates 2 * count samples from play_wavetables to `count` samples of output,
     * and applies a gain ramp. `fine` must be padded with zeros up to a multiple of
     * 2 * MOST_LANES. */
    void (*play_decimated)(shepard_sample *out, bool add, Decimator *state,
                           const shepard_sample *fine, int count, Series gain);

    /* Passes `count` samples through the resonators, and applies a gain ramp. `in` must
     * be padded with zeros up to a multiple of MOST_LANES. */
    void (*resonate)(shepard_sample *out, bool add, ResonatorState *state,
                     const Resonators *bank, const shepard_sample *in, int count,
                     Series gain);

    /* Writes a layer's frequency in Hz, gain and phase to out[0 to 2] + offset. */
    void (*write_signals)(shepard_sample *const *out, size_t offset,
                          const SingleLayer *layer, const Tile *tile);

    /* The next three functions each write TILE values. They load whole vectors, so the
     * input must be readable up to the end of a vector past the last value needed. */

    /* out[n] = sum over t of taps[t] * in[n + t] */
    void (*convolve)(float *out, const float *in, Filter filter);

    /* out[n] = sum over t of taps[t] * in[2 n + t] */
    void (*halve)(float *out, const float *in, Filter filter);

    /* out[n] is the table, interpolated at start + n * step; step is 1 at most. */
    void (*resample)(float *out, const float *table, double start, double step);
} Kernel;

extern const Kernel shep_kernel_baseline;
extern const Kernel shep_kernel_avx2;
extern const Kernel shep_kernel_avx512;
extern const Kernel shep_kernel_neon;

/* The kernels that this CPU can run, fastest first; NULL past the last. */
const Kernel *shep_kernel_at(int index);

#endif
