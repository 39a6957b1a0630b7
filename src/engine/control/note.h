/* The envelope of one struck note. At t seconds after its strike, its gain is
 *
 *     NOTE_PEAK * rise(t / ATTACK_SECONDS) * 10^(-3 fallen)
 *
 * rise() is a raised cosine. `fallen` grows by 1 in each decay time.
 * From 1 on, which is 60 dB down, the note fades out and ends. */
#ifndef SHEPARD_NOTE_H
#define SHEPARD_NOTE_H

#include "number.h"

#include <math.h>

/* The curve takes 1.5 ms from a tenth of the peak to nine tenths. */
#define ATTACK_SECONDS 0.0025
#define ENDING_SECONDS 0.005

/* A note sounds together with the tail of the note before, so each gets half of amp. */
#define NOTE_PEAK 0.5

typedef struct {
    double decay_seconds; /* 0 for a tone that is sustained, and not struck */
    double seconds;       /* since the strike */
    double fallen;
    bool has_ended;
} Note;

static inline double note_rise(double x)
{
    return x < 1.0 ? 0.5 - 0.5 * cos(PI * x) : 1.0;
}

/* The note as it will be `seconds` from now. */
static inline Note note_after(Note note, double seconds)
{
    if (note.decay_seconds == 0.0 || note.has_ended)
        return note;
    note.seconds += seconds;
    note.fallen += seconds / note.decay_seconds;
    note.has_ended = (note.fallen - 1.0) * note.decay_seconds >= ENDING_SECONDS;
    return note;
}

static inline double note_gain(Note note)
{
    if (note.decay_seconds == 0.0 || note.has_ended)
        return note.has_ended ? 0.0 : 1.0;
    const double ending =
        greater(note.fallen - 1.0, 0.0) * note.decay_seconds / ENDING_SECONDS;
    return flush_tiny(NOTE_PEAK * note_rise(note.seconds / ATTACK_SECONDS) *
                      greater(1.0 - ending, 0.0) *
                      exp(-3 * LN10 * lesser(note.fallen, 9.0)));
}

#endif
