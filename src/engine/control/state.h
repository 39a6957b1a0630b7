/* What the control stage remembers. */
#ifndef SHEPARD_CONTROL_STATE_H
#define SHEPARD_CONTROL_STATE_H

#include "band.h"
#include "control/cycle.h"
#include "kernel/kernel.h"

#include <math.h>
#include "shepard.h"

/* settings.c: the table behind shepard_info(). */
extern const shepard_setting_info shep_settings[SHEPARD_SETTING_END];

/* A span in which only the position moves. Until it ends, the rest of the state stays
 * as it was at its start. */
typedef struct {
    int frames; /* 0 if no such span is under way */
    int done;
    double sweep[4]; /* the polynomial for Kernel.sweep */
    /* The rest serves for one span after another, until a setting changes. */
    int longest;  /* 0 once a setting has changed */
    double climb; /* octaves a sample */
    Span span;
} Steady;

/* A position or a note. */
typedef struct {
    shepard_setting setting; /* SHEPARD_SETTING_COUNT if there is neither */
    double value;
} Place;

#define NO_PLACE ((Place){SHEPARD_SETTING_COUNT, 0.0})

/* Changes that must wait for the next block, because they depend on its inputs. Each
 * keeps the glide time that was in force when it was asked for. */
typedef struct {
    bool any;
    bool place; /* the layers are to glide to the place last set */
    bool steps;
    bool crossfade; /* a new interval, envelope or wave */
    Place jump;     /* they are first to jump here, or to start here */
    int64_t place_frames;
    int64_t crossfade_frames;
} Pending;

enum { RAMP_COUNT = 7 };

typedef struct {
    /* What every block touches comes first, to share cache lines. */
    shepard_sample held[SHEPARD_INPUT_COUNT]; /* each input's last value */
    uint32_t clock;                           /* samples since the start, wrapping */
    uint8_t signal_bits; /* one for each input that has moved within a block */
    bool inputs_moved;   /* in the last block */
    Steady steady;
    bool started;     /* a sample has been played since the last reset */
    bool jumped;      /* something has changed that the gains do not show yet */
    bool crossfading; /* two banks sound */
    bool has_advance; /* the layers have yet to be given `advance` */
    Pending pending;
    Advance advance;

    double sample_rate;
    double sample_time;
    double floor_pitch; /* log2 of the band's lower edge in Hz */
    double most_rate;   /* the setting's own limit, except at very low sample rates */
    double setting[SHEPARD_SETTING_END];
    int64_t smooth_frames;
    bool timed[SHEPARD_SETTING_END]; /* it was last set with a glide time of its own */
    Place place;                     /* the last one set */
    Shape shape;                     /* of the envelope that sounds */
    Shape next_shape;                /* of the one last set */

    union {
        struct {
            Ramp rate;
            Ramp pitch; /* log2 of base in Hz */
            Ramp octaves;
            Ramp amp;
            Ramp spread;
            Ramp brightness;
            Ramp crossfade;
        };
        Ramp ramps[RAMP_COUNT]; /* those of the inputs come first, in their order */
    };

    /* When a layer comes near half the sample rate, the band's upper edge is lowered,
     * and stays so for the rest of that tile. */
    double low_ceiling;
    int low_ceiling_frames;

    Cycle cycle;
} Control;

static inline bool control_has_signal(const Control *control, int input)
{
    return control->signal_bits >> input & 1;
}

static inline void control_end_signal(Control *control, int input)
{
    control->signal_bits &= (uint8_t) ~(1u << input);
}

/* Whether the next span must be a modulated one, even if no input moves. */
static inline bool control_is_changing(const Control *control)
{
    int64_t frames_left = control->cycle.portamento.frames_left;
    for (int i = 0; i < RAMP_COUNT; i++)
        frames_left |= control->ramps[i].frames_left;
    /* With ||, GCC reads both flags in one load, which must wait for their stores. */
    return frames_left | control->jumped | control->crossfading;
}

static inline bool control_is_rising(const Control *control)
{
    return control->rate.value >= 0.0;
}

/* A span of one sample in which nothing moves: the present state, in other words. */
static inline Span control_at_rest(const Control *control)
{
    const double pitch = control->pitch.value;
    return (Span){
        .frames = 1,
        .sample_rate = control->sample_rate,
        .floor = control->floor_pitch - pitch,
        .ceiling = log2(lesser(control->sample_rate / 2, CEILING_HZ)) - pitch,
        .octaves = control->octaves.value,
        .centre = control->brightness.value,
        .amp = control->amp.value,
        .crossfade = control->crossfade.value,
        .spread_before = control->spread.value,
        .spread = control->spread.value,
    };
}

/* Moves the cycle on past a span, in which the rate added up to `climb` octaves. */
static inline void control_end_span(Control *control, int frames, int done,
                                    double turns, double climb)
{
    Advance *const advance = &control->advance;
    advance->whole = done == frames;
    advance->done = done;
    advance->turns = turns;
    advance->crossfading = control->crossfading;
    control->has_advance = true;
    control->jumped |=
        shep_cycle_advance(&control->cycle, climb, done, control->smooth_frames,
                           control_is_rising(control), &advance->move);
}

#endif
