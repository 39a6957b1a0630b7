/* The formula of the tone. For every whole k, layer k has
 *
 *     offset      d = (k + position) * spacing                  octaves from base
 *     frequency   f = base * 2^d
 *     gain        g = top_gain * envelope((d - brightness) / octaves) * band(f)
 *     phase       p = the sum of f / fs over all samples so far, in turns
 *
 * and the tone is the sum of g sin(2 pi p). The position grows by rate / spacing each
 * second. When it reaches 1 it wraps to 0, and layer k is called k + 1 from then on.
 * band(f) is 1, but fades to 0 over the third of an octave inside each edge of the
 * band. top_gain is amp over the highest peak that the sum can reach; see level.c.
 * With `level even` it comes from even.c.
 *
 * With a wave, the sine gives way to one pass through the wave for each turn. For a
 * recording, p then sums f / fs times the passes that it makes in a period of its root.
 *
 * The three parts of this file work out phase, frequency and gain, in that order. */
#include "layers/bank.h"

#include "band.h"
#include "layers/level.h"

#include <math.h>
#include <string.h>

/* ---- Phase ----
 *
 * Frequencies keep their ratios, so phases do too: p[k] = p[0] * 2^(k * spacing). When
 * the layers are an octave apart that is a shift, and every phase is read off one
 * 64-bit integer. No layer can then drift from the others. */

enum { LOCKED_ROOM = 32 }; /* the most layers that a locked bank plays */

/* In a falling tone `turns` doubles with every cycle. Past this size it has no fraction
 * left, and starts again from 0. */
#define MOST_TURNS 0x1p40

static uint64_t root_phase_of(double turns)
{
    return (uint64_t)(int64_t)(fraction(turns / (1 << ROOT_DEPTH)) * 0x1p63) << 1;
}

double shep_bank_phase(const Bank *bank, int k)
{
    if (!bank_locks(bank, k))
        return fraction(bank->turns * exp2(k * bank->spacing));
    return (double)(int64_t)(bank->root_phase << (k + ROOT_DEPTH) >> 11) * 0x1p-53;
}

static void derive_phases(Bank *bank, int count)
{
    for (int i = 0; i < count; i++)
        bank->oscillators.phase_turns[i] = shep_bank_phase(bank, bank->first + i);
}

void shep_bank_set_turns(Bank *bank, double turns)
{
    bank->turns = turns;
    bank->root_phase = root_phase_of(turns);
    derive_phases(bank, bank->oscillators.count);
}

static void advance_phases(Bank *bank, double turns)
{
    Oscillators *const oscillators = &bank->oscillators;
    double layer_turns = oscillators->lowest * turns;
    const double layer_0_turns = layer_turns * bank->lowest_to_layer_0;
    bank->turns += layer_0_turns;
    bank->root_phase += root_phase_of(layer_0_turns);
    for (int i = 0; !bank->locked && i < oscillators->count; i++) {
        oscillators->phase_turns[i] =
            fraction(oscillators->phase_turns[i] + layer_turns);
        layer_turns *= oscillators->ratio;
    }
}

/* The layer that is now called 0 was called -wraps before. */
static void wrap_phases(Bank *bank, int wraps)
{
    bank->turns *= exp2(-wraps * bank->spacing);
    if (fabs(bank->turns) > MOST_TURNS)
        bank->turns = 0.0;
    if (bank->locked)
        bank->root_phase =
            wraps > 0 ? bank->root_phase >> wraps : bank->root_phase << -wraps;
}

/* ---- Frequency ---- */

static void set_first(Bank *bank, int first)
{
    bank->first = first;
    bank->lowest_to_layer_0 = exp2(-first * bank->spacing);
}

int shep_bank_move(Bank *bank, Move move)
{
    const int wraps = wraps_in(move, bank->position, bank->spacing);
    bank->position = move.position;
    if (wraps != 0) {
        set_first(bank, bank->first + wraps);
        wrap_phases(bank, wraps);
    }
    return wraps;
}

/* Gives an oscillator to each layer from `low` to `high` - 1. Any other layer that
 * still sounds keeps its oscillator, so that it can fade out. If a leap in pitch leaves
 * too little room for both, the new layers wait for the next span. */
static void assign_oscillators(Bank *bank, int low, int high)
{
    Oscillators *const oscillators = &bank->oscillators;
    const int room = bank->locked ? LOCKED_ROOM : LAYER_ROOM;
    int from = 0, to = oscillators->count;
    while (from < to && oscillators->gain[from] == 0.0f)
        from++;
    while (from < to && oscillators->gain[to - 1] == 0.0f)
        to--;
    if (from < to) {
        const bool none = low >= high;
        from += bank->first;
        to += bank->first;
        low = none ? from : greater_int(lesser_int(low, from), to - room);
        high = none ? to : lesser_int(greater_int(high, to), low + room);
    }
    const int old_count = oscillators->count;
    float old_gain[LAYER_ROOM];
    double old_phase[LAYER_ROOM];
    float old_place[LAYER_ROOM];
    for (int i = 0; i < old_count; i++) {
        old_gain[i] = oscillators->gain[i];
        old_phase[i] = oscillators->phase_turns[i];
        old_place[i] = oscillators->place[i];
    }
    oscillators->count = high - low;
    for (int i = 0; i < oscillators->count; i++) {
        const int was = low + i - bank->first;
        const bool kept = was >= 0 && was < old_count;
        oscillators->gain[i] = kept ? old_gain[was] : 0.0f;
        oscillators->place[i] = kept ? old_place[was] : 0.0f;
        oscillators->phase_turns[i] =
            kept ? old_phase[was] : shep_bank_phase(bank, low + i);
    }
    set_first(bank, low);
}

/* A layer needs an oscillator if it ends the span both in the band and under the bell.
 * A silent bank needs no oscillators. */
static void plan_frequencies(Bank *bank, const Span *span, bool silent)
{
    const double reach = shape_reach(bank->envelope.shape) * span->octaves;
    const double layer_0 = bank->position * bank->spacing + span->climb;
    const int low = -floor_int((layer_0 - greater(span->floor, span->centre - reach)) *
                               bank->per_spacing);
    const int top = floor_int((lesser(span->ceiling, span->centre + reach) - layer_0) *
                              bank->per_spacing);
    const int high = silent ? low : greater_int(low, top + 1);
    if (low != bank->first || high - low != bank->oscillators.count)
        assign_oscillators(bank, low, high);
    bank->oscillators.lowest =
        bank->source.turns_per_period * exp2(bank_offset(bank, 0));
}

/* ---- Gain ---- */

double shep_bank_full_gain(Bank *bank, double octaves)
{
    if (octaves != bank->full_gain_octaves) {
        bank->full_gain_octaves = octaves;
        bank->full_gain =
            1.0 / shep_peak_bound(&bank->envelope, octaves, bank->spacing,
                                  bank->mono_octaves && !bank->source.wave);
    }
    return bank->full_gain;
}

/* The envelope and the two band fades each take an argument that is linear in the
 * layer's index, so the kernel needs only a first value and a step for each. */
static void plan_gains(Bank *bank, const Kernel *kernel, const Span *span,
                       double top_gain)
{
    const double offset = bank_offset(bank, 0) + span->climb;
    const double per_width = 1.0 / span->octaves;
    const float fade_step = (float)(bank->spacing * FADES_PER_OCTAVE);
    const Bell bell = {
        .shape = bank->envelope.shape,
        .top_gain = (float)top_gain,
        .offset = {(float)flush_tiny((offset - span->centre) * per_width),
                   (float)(bank->spacing * per_width)},
        .above_floor = {(float)((offset - span->floor) * FADES_PER_OCTAVE), fade_step},
        .below_ceiling = {(float)((span->ceiling - offset) * FADES_PER_OCTAVE),
                          -fade_step},
    };
    if (bell.shape == SHAPE_GIVEN)
        shep_envelope_read(&bank->envelope, bell.offset, bank->end_gain,
                           bank->oscillators.count);
    kernel->plan_gains(&bank->oscillators, bank->end_gain, &bell, span->frames);
}

/* A layer stands d * spread turns round the ring of speakers. */
static void plan_ring(Bank *bank, const Span *span)
{
    Ring *const ring = &bank->ring;
    const double per_frame = 1.0 / span->frames;
    const double one_sample = span->climb / greater_int(span->frames - 1, 1);
    const double before = span->spread_before * ring->speakers;
    const double after = span->spread * ring->speakers;
    const double offset = bank_offset(bank, 0);
    ring->place = (offset - one_sample) * before;
    ring->gap = bank->spacing * before;
    ring->speed =
        flush_tiny(((offset + span->climb) * after - ring->place) * per_frame);
    ring->gap_speed = flush_tiny(bank->spacing * (after - before) * per_frame);
}

static void advance_gains(Bank *bank, const Advance *advance)
{
    Oscillators *const oscillators = &bank->oscillators;
    if (advance->whole)
        for (int i = 0; i < oscillators->count; i += MOST_LANES)
            memcpy(oscillators->gain + i, bank->end_gain + i,
                   MOST_LANES * sizeof(float));
    else
        for (int i = 0; i < oscillators->count; i++)
            oscillators->gain[i] += oscillators->slope[i] * (float)advance->done;
}

/* ---- All three ---- */

/* A struck note's gains always move, and exact ramps would double the cost of a wave.
 * So the kernel may err by -70 dB there, in place of -100 dB. */
#define STRUCK_RAMP_LEEWAY 30.0f

void shep_bank_start(Bank *bank, double position)
{
    memset(bank, 0, sizeof *bank);
    bank->position = position;
}

void shep_bank_lay_out(Bank *bank, shepard_layout layout, int speakers)
{
    bank->copies = layout == SHEPARD_WIDE ? speakers : 1;
    bank->ring.speakers = speakers / bank->copies;
    bank->ring.is_line = layout == SHEPARD_LINE && speakers > 1;
    bank->line.octaves = 0.0;
}

void shep_bank_reshape(Bank *bank, double spacing, const Envelope *envelope,
                       Source source, bool even)
{
    if (bank->locked)
        derive_phases(bank, bank->oscillators.count);
    memset(bank->oscillators.gain, 0, sizeof bank->oscillators.gain);
    bank->spacing = spacing;
    bank->per_spacing = 1.0 / spacing;
    bank->locked = spacing == 1.0;
    bank->mono_octaves = bank->locked && bank->ring.speakers == 1;
    bank->oscillators.ratio = exp2(spacing);
    bank->oscillators.ramp_leeway = bank->is_struck ? STRUCK_RAMP_LEEWAY : 1.0f;
    bank->envelope = *envelope;
    bank->source = source;
    bank->full_gain_octaves = 0.0;
    bank->even = (Even){.on = even};
    bank->neighbours.is_known = false;
    bank->fader = (Fader){0};
    bank->filter = !bank->filter;
    set_first(bank, bank->first);
}

void shep_bank_plan(Bank *bank, const Kernel *kernel, const Span *span, double top_gain)
{
    plan_frequencies(bank, span, top_gain <= 0.0);
    plan_gains(bank, kernel, span, top_gain);
    /* In one channel, the kernel doubles the lowest phase to get the others. */
    const int count = bank->oscillators.count;
    if (bank->locked)
        derive_phases(bank, bank->mono_octaves ? lesser_int(count, 1) : count);
    if (bank->ring.is_line)
        shep_plan_line(bank, span);
    else if (bank->ring.speakers > 1)
        plan_ring(bank, span);
}

void shep_bank_advance(Bank *bank, const Advance *advance)
{
    advance_phases(bank, advance->turns);
    advance_gains(bank, advance);
    Oscillators *const oscillators = &bank->oscillators;
    for (int i = 0; bank->ring.is_line && i < oscillators->count; i++)
        oscillators->place[i] += oscillators->place_slope[i] * (float)advance->done;
    if (bank->source.formants)
        fader_advance(&bank->fader, advance);
}
