/* Mixing layers that are locked an octave apart into one table, which is then
 * interpolated once for them all. Such a set of layers is called a stack.
 *
 * One layer, the pivot, passes through the mipmap's first table at about one to two
 * points per fine sample (see fine.h). Each layer above the pivot is twice as fast as
 * the one before, in a table half as long. So the pivot and all the layers above it
 * read at the same index, and their tables can simply be added. Their sum is stage 0,
 * the top of the stack.
 *
 * Each layer below the pivot reads the first table at half the speed of the layer
 * above, and has a stage of its own. Mixing starts at the lowest stage. The mix is
 * upsampled by two with the `doubler` filter, the next stage is added, and so on up to
 * the top. */
#ifndef SHEPARD_STACK_H
#define SHEPARD_STACK_H

#include "../../number.h"
#include "fine.h"
#include "interpolate.h"

#include <math.h>

enum {
    MOST_STACKED = 32,
    CHUNK_VECTORS = LANES == 16 ? 2 : 4, /* of a stage, worked on side by side */
    CHUNK = CHUNK_VECTORS * LANES,
    DOUBLER_LEAD = 3, /* points that the doubler reads on each side */
    STAGE_ROOM = 4 * TILE + 8 * MOST_LANES
};

_Static_assert((int)CHUNK <= (int)TABLE_PADDING, "a chunk never wraps");

/* As the top's speed rises between these limits, in points per fine sample, its layers
 * crossfade to their next coarser tables. The code calls this crossfade the blend. The
 * finer and coarser tables differ only above the band that the decimator keeps, but a
 * sudden switch would still click. */
#define BLEND_FROM 1.5
#define BLEND_TO 1.8

/* A gain ramp can be applied in two ways. The exact way mixes the gains' slopes into a
 * second table, which has to be upsampled and interpolated too. The cheap way
 * multiplies each point of a stage by the gain at the time when the point is played.
 * The error of the cheap way is about the change in gain over RAMP_POINTS points. The
 * cheap way is used if that error is at most RAMP_ERROR times the layers' total gain
 * (-100 dB). */
#define RAMP_POINTS 0.8
#define RAMP_ERROR 1e-5f

/* In that estimate of the error, only this share of the blend's slope is counted. */
#define BLEND_LEAK 0.1f

/* The product of two linear ramps is a parabola, which strays from a straight line by a
 * quarter of the product of their changes. It is treated as straight if the product of
 * the changes is at most this share of the layers' total gain. */
#define STRAIGHT_ENOUGH 1e-5f

/* Where a stack reads in one tile. Stage 0 is its top. */
typedef struct {
    const Mipmap *mipmap;
    int pivot; /* a layer index; under 0 if even layer 0 needs a coarser table */
    int stages;
    int vectors;
    /* Whether the finest table's read position may advance by more than one point for
     * each oversampled sample. */
    bool wide;
    bool blends;
    float blend[2];       /* the coarser tables' share, at the tile's two ends */
    float per_sample;     /* one over the samples in the tile */
    float unevenness;     /* how far the sweep can stray from a line, in samples */
    double place;         /* the read position in the top, just before the tile */
    double point_samples; /* output samples between two points of the top */
    int64_t from[MOST_STACKED]; /* each stage's first index, which is even */
    int count[MOST_STACKED];
    Taps taps[FINE_VECTORS];
} Stack;

/* Each layer's gain just before the tile, and at its last sample. */
typedef struct {
    uint32_t members; /* a bit for each layer in the mix */
    float change;     /* the sum of |end - begin| over those layers */
    float begin[MOST_STACKED];
    float end[MOST_STACKED];
} Mix;

INLINE void add_to_mix(Mix *mix, int layer, float begin, float end)
{
    mix->members |= UINT32_C(1) << layer;
    mix->change += fabsf(end - begin);
    mix->begin[layer] = begin;
    mix->end[layer] = end;
}

INLINE int exponent_of(double x)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof x);
    return (int)(bits >> 52) - 1023;
}

INLINE double power_of_two(int exponent)
{
    const uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double x = 0.0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

INLINE float blend_at(double step)
{
    const double share = fade_in((step - BLEND_FROM) * (1 / (BLEND_TO - BLEND_FROM)));
    return share > 1e-6 ? (float)share : 0.0f;
}

/* The first index that the doubler reads from the stage below, to make a stage that
 * begins at the even index `from`. */
INLINE int64_t index_below(int64_t from)
{
    return (from + TABLE_LEAD) / 2 - DOUBLER_LEAD;
}

/* Sets each stage's range, so that stage s + 1 holds every point that the doubler reads
 * to make stage s. */
INLINE void size_stages(Stack *stack, int64_t from, int count)
{
    for (int stage = 0; stage < stack->stages; stage++) {
        stack->from[stage] = from & ~INT64_C(1);
        stack->count[stage] = count + (int)(from & 1);
        from = index_below(stack->from[stage]);
        count = (stack->count[stage] + 1) / 2 + 2 * DOUBLER_LEAD;
    }
}

/* `phase` and `speed` are those of the lowest layer. Returns false if that layer is too
 * fast even for the coarsest table, so that nothing can sound. */
static KERNEL_TARGET bool plan_stack(Stack *stack, const Mipmap *mipmap, int layers,
                                     double phase, double speed, const FineSweep *fine,
                                     const Tile *tile)
{
    int pivot =
        lesser_int(-exponent_of(speed * mipmap->length * fine->fastest), layers - 1);
    double length = mipmap->length * power_of_two(pivot);
    stack->blend[0] = blend_at(speed * length * fine->first);
    stack->blend[1] = blend_at(speed * length * fine->last);
    if (stack->blend[0] == 1.0f && stack->blend[1] == 1.0f) {
        stack->blend[0] = stack->blend[1] = 0.0f;
        length /= 2;
        pivot--;
    }
    if (-pivot >= mipmap->table_count)
        return false;
    /* The blend's shares come from the speeds at the tile's two ends. Both are moved
     * back by one fine sample, to line up with the gain ramps. */
    const float half_step = (stack->blend[1] - stack->blend[0]) / (float)fine->count;
    stack->blends = stack->blend[0] + stack->blend[1] > 0.0f;
    stack->blend[0] -= half_step;
    stack->blend[1] -= half_step;
    const double scale = speed * length;
    const int64_t from =
        (int64_t)(phase * length + scale * fine->start[0]) & ~INT64_C(1);
    const double start = phase * length - (double)from;
    ROLLED
    for (int v = 0; v < fine->vectors; v++)
        find_taps(&stack->taps[v], start + scale * fine->start[v],
                  (float)scale * fine->offset[v]);
    const double turns = tile->turns[tile->count - 1] - tile->turns_before;
    stack->mipmap = mipmap;
    stack->pivot = pivot;
    stack->stages = 1 + greater_int(pivot, stack->blends);
    stack->vectors = fine->vectors;
    stack->wide = scale * fine->fastest > 0.999;
    stack->per_sample = 1.0f / (float)tile->count;
    stack->unevenness = (float)fabs(tile->count - turns / (2 * fine->fastest));
    stack->place = phase * length + scale * tile->turns_before;
    stack->point_samples = tile->count / (scale * turns);
    size_stages(stack, from, points_read(&stack->taps[fine->vectors - 1]));
    return true;
}

/* One table's contribution to a stage: its points times a gain ramp. */
typedef struct {
    const float *table;
    int mask;
    int start;
    float gain;
    float slope; /* for each sample */
} Term;

typedef struct {
    int count;
    Term terms[MOST_STACKED + 1];
} Terms;

/* Returns the magnitude of the term's slope. A term that is too faint to matter is left
 * out, because it could produce denormals. */
INLINE float add_term(Terms *terms, const Stack *stack, int table, float begin,
                      float end)
{
    const Mipmap *const mipmap = stack->mipmap;
    if (table >= mipmap->table_count || fabsf(begin) + fabsf(end) < 1e-13f)
        return 0.0f;
    const float slope = (end - begin) * stack->per_sample;
    terms->terms[terms->count++] =
        (Term){mipmap->table[table], (mipmap->length >> table) - 1,
               mipmap->start >> table, begin * mipmap->gain, slope * mipmap->gain};
    return fabsf(slope);
}

/* Lists the tables that are mixed into one stage, and returns the sum of the magnitudes
 * of their slopes. During a blend, the top's coarser tables have half as many points as
 * the top, so they join stage 1. */
INLINE float list_terms(Terms *terms, const Stack *stack, const Mix *mix,
                        const float *blend, int stage)
{
    const int pivot = stack->pivot;
    float slopes = 0.0f;
    terms->count = 0;
    if (stage > 0 && stage <= pivot && mix->members >> (pivot - stage) & 1)
        slopes = add_term(terms, stack, 0, mix->begin[pivot - stage],
                          mix->end[pivot - stage]);
    if (stage > 1 || (stage == 1 && blend[0] == 0.0f && blend[1] == 0.0f))
        return slopes;
    const float begin = stage ? blend[0] : 1.0f - blend[0];
    const float end = stage ? blend[1] : 1.0f - blend[1];
    for (uint32_t left = mix->members & UINT32_MAX << greater_int(pivot, 0); left;
         left &= left - 1) {
        const int i = __builtin_ctz(left);
        slopes += add_term(terms, stack, i - pivot + stage, mix->begin[i] * begin,
                           mix->end[i] * end);
    }
    return slopes;
}

/* Upsamples one vector of the stage below to two vectors. The symmetric doubler is
 * applied in polyphase form, with one branch for even points and one for odd. */
INLINE void double_points(Floats *doubled, const float *below)
{
    Floats x[2 * DOUBLER_LEAD + 1];
    EACH (t, 2 * DOUBLER_LEAD + 1)
        x[t] = load_floats(below + t);
    const Floats even = doubler[0] * x[3] + doubler[2] * (x[2] + x[4]) +
                        doubler[4] * (x[1] + x[5]) + doubler[6] * (x[0] + x[6]);
    const Floats odd = doubler[1] * (x[3] + x[4]) + doubler[3] * (x[2] + x[5]) +
                       doubler[5] * (x[1] + x[6]);
    doubled[0] = SHUFFLE(even, odd, ZIP_LOW);
    doubled[1] = SHUFFLE(even, odd, ZIP_HIGH);
}

/* The mix so far. At t samples into the tile, its sound is interpolated from
 * points + t * slopes. Once the gain ramps are in the points, there are no slopes. */
typedef struct {
    bool has_points;
    bool has_slopes;
    _Alignas(Floats) float points[STAGE_ROOM];
    float slopes[STAGE_ROOM];
} Stage;

INLINE void mix_stage(Stage *mixed, const Stage *below, const Stack *stack, int stage,
                      const Terms *terms, bool applies_ramp, int vectors)
{
    const int64_t from = stack->from[stage];
    const int skipped = (int)(index_below(from) & 1);
    const double size = power_of_two(stage);
    const float step = applies_ramp ? (float)(size * stack->point_samples) : 0.0f;
    const float first = (float)(((double)(from - TABLE_LEAD) * size - stack->place) *
                                stack->point_samples);
    /* These are local copies. The compiler would otherwise have to assume that each
     * store could change the originals, and reload them. */
    const bool has_points = below->has_points, has_slopes = below->has_slopes;
    const Term *const end = terms->terms + terms->count;
    const int count = stack->count[stage];
    Floats time = first + step * LANE_NUMBERS;
    int n = 0;
    ROLLED
    for (; n < count; n += vectors * LANES) {
        Floats point[CHUNK_VECTORS] = {{0}}, slope[CHUNK_VECTORS] = {{0}};
        if (has_points)
            EACH (v, vectors / 2)
                double_points(&point[v + v],
                              &below->points[skipped + n / 2 + v * LANES]);
        if (has_slopes)
            EACH (v, vectors / 2)
                double_points(&slope[v + v],
                              &below->slopes[skipped + n / 2 + v * LANES]);
        ROLLED
        for (const Term *term = terms->terms; term < end; term++) {
            const float *const window =
                term->table + ((from + n + term->start) & term->mask);
            EACH (v, vectors) {
                const Floats x = load_floats(window + (size_t)v * LANES);
                point[v] += x * term->gain;
                slope[v] += x * term->slope;
            }
        }
        EACH (v, vectors) {
            if (applies_ramp)
                point[v] += slope[v] * time;
            else
                store_floats(&mixed->slopes[n + v * LANES], slope[v]);
            store_floats(&mixed->points[n + v * LANES], point[v]);
            time += step * LANES;
        }
    }
    /* The stage above works in whole chunks, so it reads past this stage's end. Those
     * points are never heard, but they are zeroed so that none is a denormal. */
    EACH (v, CHUNK_VECTORS / 2 + 1) {
        store_floats(&mixed->points[n + v * LANES], (Floats){0});
        store_floats(&mixed->slopes[n + v * LANES], (Floats){0});
    }
    mixed->has_points = true;
    mixed->has_slopes = !applies_ramp;
}

INLINE void read_top(Floats *sound, const Stage *top, const Stack *stack, bool wide)
{
    ROLLED
    for (int v = 0; v < stack->vectors; v++)
        sound[v] =
            interpolate(top->points + stack->taps[v].first, &stack->taps[v], wide);
    if (!top->has_slopes)
        return;
    ROLLED
    for (int v = 0; v < stack->vectors; v++)
        sound[v] +=
            interpolate(top->slopes + stack->taps[v].first, &stack->taps[v], wide) *
            samples_in(v);
}

/* A single layer that is not blending needs no mix, and reads its table directly. The
 * caller must apply the mipmap's gain. */
INLINE void read_table(Floats *sound, const Stack *stack, bool wide)
{
    const float *const table = stack->mipmap->table[-stack->pivot];
    const int mask = (stack->mipmap->length >> -stack->pivot) - 1;
    const int64_t from = stack->from[0] + (stack->mipmap->start >> -stack->pivot);
    ROLLED
    for (int v = 0; v < stack->vectors; v++)
        sound[v] = interpolate(table + ((from + stack->taps[v].first) & mask),
                               &stack->taps[v], wide);
}

/* Mixes the stages from the lowest up, and interpolates the top into `sound`. Returns
 * whether any layer sounds. `gain` is the layers' total gain, against which errors are
 * measured. */
static KERNEL_TARGET bool read_blend(Floats *sound, const Stack *stack, const Mix *mix,
                                     const float *blend, float gain)
{
    Stage stages[2];
    Stage *mixed = stages, *below = stages + 1;
    below->has_points = below->has_slopes = false;
    float slopes = 0.0f;
    for (int stage = stack->stages - 1; stage >= 0; stage--) {
        Terms terms;
        slopes = (below->has_slopes ? slopes : 0.0f) +
                 list_terms(&terms, stack, mix, blend, stage);
        if (!terms.count && !below->has_points)
            continue;
        /* At the top, the finer tables fade out as the coarser ones fade in. Within the
         * band they hold the same sound, so their slopes almost cancel. */
        if (stage == 0)
            slopes = (mix->change + BLEND_LEAK * gain * fabsf(blend[1] - blend[0])) *
                     stack->per_sample;
        const double samples =
            RAMP_POINTS * stack->point_samples * power_of_two(stage) +
            stack->unevenness;
        const bool applies_ramp = slopes * samples <= RAMP_ERROR * gain;
        /* The lowest stages of a slow wave have few points, so a smaller chunk is
         * enough. */
        if (LANES == 8 && stack->count[stage] <= 2 * LANES)
            mix_stage(mixed, below, stack, stage, &terms, applies_ramp, 2);
        else
            mix_stage(mixed, below, stack, stage, &terms, applies_ramp, CHUNK_VECTORS);
        Stage *const spare = below;
        below = mixed;
        mixed = spare;
    }
    if (!below->has_points)
        memset(sound, 0, (size_t)stack->vectors * sizeof *sound);
    else if (LANES > 4 && !stack->wide)
        read_top(sound, below, stack, false);
    else
        read_top(sound, below, stack, true);
    return below->has_points;
}

/* Writes the sum of the layers to `sound`, and returns whether any of them sounds. */
INLINE bool read_stack(Floats *sound, const Stack *stack, const Mix *mix, float gain)
{
    const float *const blend = stack->blend;
    if (mix->change * fabsf(blend[1] - blend[0]) <= STRAIGHT_ENOUGH * gain)
        return read_blend(sound, stack, mix, blend, gain);
    /* The gain ramps times the blend are too curved to treat as straight. So both sets
     * of tables are read in full, and crossfaded sample by sample. */
    static const float finer[2] = {0.0f, 0.0f}, coarser[2] = {1.0f, 1.0f};
    Floats other[FINE_VECTORS];
    read_blend(sound, stack, mix, finer, gain);
    read_blend(other, stack, mix, coarser, gain);
    const float slope = (blend[1] - blend[0]) * stack->per_sample;
    for (int v = 0; v < stack->vectors; v++)
        sound[v] += (other[v] - sound[v]) * (blend[0] + slope * samples_in(v));
    return true;
}

#endif
