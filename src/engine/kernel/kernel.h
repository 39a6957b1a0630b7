/* The kernel: all the work that is done for each sample or for many layers at once.
 * It knows no settings. body.h holds its one source, which is compiled for each
 * instruction set; choose.c picks one at run time. */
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
    /* Interval 1 has 123 layers in the band; the rest are those fading out. */
    LAYER_ROOM = 144
};

/* Neighbouring layers, lowest first, over one span of samples. All follow one sweep:
 * at a sample where that has made `turns` turns, layer i has the phase
 * phase_turns[i] + lowest * ratio^i * turns. */
typedef struct {
    int count;
    double lowest;
    double ratio;
    float gain[LAYER_ROOM];  /* just before the span */
    float slope[LAYER_ROOM]; /* added with each sample */
    double phase_turns[LAYER_ROOM];
} Oscillators;

enum { LEAP_FADE = 64 }; /* samples over which a gain returns after a leap */

/* One such layer by itself. Its phase is phase_turns + speed * turns. */
typedef struct {
    double phase_turns;
    double speed;
    double sample_rate;
    int frames;     /* in the span */
    int since_leap; /* samples before the span; LEAP_FADE at most */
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

/* Where the layers stand on the ring, in speakers from speaker 0. At sample m of the
 * span, counted from 1, layer i is at place + i * gap + m * (speed + i * gap_speed). */
typedef struct {
    int speakers;
    double place;
    double gap;
    double speed;
    double gap_speed;
} Ring;

/* x + i * step for layer i, or for sample i. */
typedef struct {
    float x;
    float step;
} Series;

typedef enum {
    SHAPE_GAUSS,  /* exp(-8 x^2) for |x| <= 5/4 */
    SHAPE_COSINE, /* cos(pi x)^2 for |x| < 1/2 */
    SHAPE_GIVEN   /* the gains are there already */
} Shape;

/* The shape is 0 where |x| is greater than this. */
static inline double shape_reach(Shape shape)
{
    return shape == SHAPE_GAUSS ? 1.25 : 0.5;
}

/* gain = level * shape(offset) * fade_in(above_floor) * fade_in(below_ceiling) */
typedef struct {
    Shape shape;
    float level;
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
    MOST_LEVELS = 22,
    /* The interpolator reads this many points before a place. A table is stored that
     * much later, so that a place is also the index of the first point it needs. */
    TABLE_LEAD = 2,
    /* A table's start is repeated after its end, so that no read has to wrap. */
    TABLE_PADDING = 2 * MOST_LANES + 8
};

/* One loop of sound, as tables that each have half the points and half the bandwidth of
 * the one before. All are oversampled twice. */
typedef struct {
    int length; /* of the first table; a power of two */
    int levels;
    float gain; /* for every point */
    const float *table[MOST_LEVELS];
} Mipmap;

/* A filter whose length is even. */
typedef struct {
    const float *taps;
    int length;
} Filter;

enum { LONGEST_HALVER = 192, DECIMATOR_HISTORY = 56 };

/* What one speaker's decimator remembers: the first and second of each pair. */
typedef struct {
    float history[2][DECIMATOR_HISTORY / 2];
} Decimator;

enum { SECTIONS = 32 };

/* Second-order sections side by side. For the input x, each sample of each one is
 *
 *     out += from_level * level + from_speed * speed
 *     level, speed = level + stiffness * speed, inertia * speed + x - level
 *
 * and direct * x is added once. Unlike a direct form, this keeps a low resonance in
 * tune with floats. */
typedef struct {
    float stiffness[SECTIONS];
    float inertia[SECTIONS];
    float from_level[SECTIONS];
    float from_speed[SECTIONS];
    float direct;
} Resonators;

typedef struct {
    float level[SECTIONS];
    float speed[SECTIONS];
} ResonatorState;

/* Unlike ==, it means the same for NaN under any compiler flags. */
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

    /* The same for a tile of all the inputs that are not NULL. */
    bool (*tile_holds)(const shepard_sample *const *inputs,
                       const shepard_sample *values);

    /* Copies a signal of whole vectors in which nothing needs clamping or flushing.
     * For any other it returns false, with `out` spoilt. */
    bool (*read)(double *out, const shepard_sample *in, int count, double low,
                 double high);

    /* Fills in turns = m (c[0] + m (c[1] + m (c[2] + m c[3]))) for sample m. */
    void (*sweep)(Tile *tile, const double *c);

    /* Fills in turns as the running sum of the modulation's speed. The modulation must
     * be 0 from tile->count to the end of that vector. */
    SweepSummary (*sweep_modulated)(Tile *tile, const Modulation *modulation);

    /* Works out the gains that a span of `frames` ends on, and the slopes to them. */
    void (*plan_gains)(Oscillators *layers, float *end_gain, const Bell *bell,
                       int frames);

    /* Plays up to 32 layers locked an octave apart; only the first's phase is read. */
    void (*play_locked)(shepard_sample *out, bool add, const Oscillators *layers,
                        const Tile *tile);

    /* `sweep` and `play_locked` in one, for the usual case of a whole tile. */
    void (*play_steady_tile)(shepard_sample *out, const Oscillators *layers,
                             const double *c, int done);

    /* Plays any layers to out[speaker] + offset. */
    void (*play_free)(shepard_sample *const *out, size_t offset, bool add,
                      const Oscillators *layers, const Ring *ring, const Tile *tile);

    /* Adds layers that read a wave, one pass for each turn, to out[speaker]. It writes
     * at twice the sample rate. If they are `locked` an octave apart they are 32 at
     * most, and in one channel only the first's phase is read. */
    void (*play_wavetables)(shepard_sample *const *out, const Oscillators *layers,
                            const Ring *ring, bool locked, const Mipmap *mipmap,
                            const Tile *tile);

    /* Turns 2 * count of those samples, which are followed by zeros up to a multiple of
     * 2 * MOST_LANES, into `count` of the output, with a gain for each. */
    void (*play_decimated)(shepard_sample *out, bool add, Decimator *state,
                           const shepard_sample *fine, int count, Series gain);

    /* Filters `count` samples, which are followed by zeros up to a multiple of
     * MOST_LANES, with a gain for each. */
    void (*resonate)(shepard_sample *out, bool add, ResonatorState *state,
                     const Resonators *bank, const shepard_sample *in, int count,
                     Series gain);

    /* Writes a layer's frequency in Hz, gain and phase to out[0 to 2] + offset. */
    void (*write_signals)(shepard_sample *const *out, size_t offset,
                          const SingleLayer *layer, const Tile *tile);

    /* The next three write TILE values. They read as many as those need, and then up to
     * the end of a vector. */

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
