/* What the control stage remembers. */
#ifndef SHEPARD_CONTROL_STATE_H
#define SHEPARD_CONTROL_STATE_H

#include "band.h"
#include "control/cycle.h"
#include "control/note.h"
#include "kernel/kernel.h"
#include "shepard.h"

#include <math.h>

/* The table behind shepard_info(), defined in settings.c. */
extern const shepard_setting_info shep_settings[SHEPARD_SETTING_END];

/* A steady span is one in which only the position moves. While it plays, the rest of
 * the control state is not updated, and stays as it was at the span's start. */
typedef struct {
    int frames; /* 0 if no such span is under way */
    int done;
    double sweep[4]; /* the polynomial for Kernel.sweep */
    /* The fields below are reused from span to span, until a setting changes. */
    int longest;  /* the most frames in a span; 0 once a setting has changed */
    double climb; /* octaves a sample */
    Span span;
} Steady;

/* Where in the cycle the layers are asked to go, as either a position or a note. */
typedef struct {
    shepard_setting setting; /* SHEPARD_SETTING_COUNT if there is neither */
    double value;
} Place;

#define NO_PLACE ((Place){SHEPARD_SETTING_COUNT, 0.0})

/* Changes that must wait for the next block, because they depend on that block's
 * inputs. Each change keeps the glide time that was in force when it was asked for. */
typedef struct {
    bool any;
    bool place; /* the layers are to glide to the place last set */
    bool note;  /* one has come, though a position may have replaced it since */
    bool steps;
    bool crossfade; /* a new interval, envelope, wave or decay time */
    Place jump;     /* where the layers jump or start, before any glide */
    int64_t place_frames;
    int64_t crossfade_frames;
} Pending;

/* The envelopes of the two banks. */
typedef struct {
    bool has_struck;   /* since the last reset */
    bool is_releasing; /* the last change of banks was a strike */
    bool is_hastened;  /* the present change of banks has been shortened */
    Note live;
    Note old;
} Notes;

enum { RAMP_COUNT = 7 };

typedef struct {
    /* What every block touches comes first, to share cache lines. */
    shepard_sample held[SHEPARD_INPUT_COUNT]; /* each input's last value */
    uint32_t clock;                           /* samples since the start, wrapping */
    uint8_t signal_bits; /* one for each input that has moved within a block */
    bool inputs_moved;   /* in the last block */
    Steady steady;
    bool started;     /* a sample has been played since the last reset */
    bool jumped;      /* the gains do not yet reflect the latest change */
    bool crossfading; /* two banks sound */
    bool has_advance; /* the layers have yet to be given `advance` */
    Pending pending;
    Advance advance;
    Notes notes;

    double sample_rate;
    double sample_time;
    double floor_pitch; /* log2 of the band's lower edge in Hz */
    double most_rate;   /* the setting's own limit, except at very low sample rates */
    double setting[SHEPARD_SETTING_END];
    int64_t smooth_frames;
    bool timed[SHEPARD_SETTING_END]; /* last set with its own glide time */
    Place place;                     /* the position or note last set */
    Shape shape;                     /* of the envelope that sounds */
    Shape next_shape;                /* of the envelope last set */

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
        Ramp ramps[RAMP_COUNT]; /* the first three are in the order of the inputs */
    };

    /* When a layer is about to pass half the sample rate, the span is cut short. The
     * band's upper edge is then held down at low_ceiling, for the frames that the span
     * would have lasted. */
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
    /* The | is deliberate. With ||, GCC reads both flags in one load, which stalls
     * until the separate stores to them have finished. */
    return frames_left | control->jumped | control->crossfading;
}

static inline bool control_is_rising(const Control *control)
{
    return control->rate.value >= 0.0;
}

/* Describes the present state, as a span of one sample in which nothing moves. */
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
        .shares = {control->crossfade.value, 1.0 - control->crossfade.value},
        .notes = {1.0, 1.0},
        .spread_before = control->spread.value,
        .spread = control->spread.value,
    };
}

#endif
