/* The plain values that the control stage hands to the layers.
 *
 * Time is cut into spans. A span is a run of samples over which every layer's gain can
 * move in a straight line, so gains are worked out only at its ends. The layers get a
 * Span before it is played, an Advance after it, and now and then a Change between two.
 */
#ifndef SHEPARD_SPAN_H
#define SHEPARD_SPAN_H

#include "number.h"

/* How things will stand at the last sample of a span. */
typedef struct {
    int frames;
    double sample_rate;
    double climb;   /* octaves that the layers move from the first sample to the last */
    double floor;   /* the lower edge of the band, in octaves from base */
    double ceiling; /* its upper edge */
    double octaves; /* the width of the bell */
    double centre;  /* its middle, in octaves from base */
    double amp;
    /* These two are for the live bank and then the old one, and run from 0 to 1. */
    double shares[2]; /* in a crossfade */
    double notes[2];  /* the gain of a struck note's envelope; 1 for a sustained tone */
    double spread_before; /* the spread just before the span */
    double spread;
} Span;

/* The layers climb by about `climb` octaves, and end exactly at `position`. A sum of
 * climbs would drift, and a position alone would not say how many cycles have passed.
 */
typedef struct {
    double climb;
    double position;
} Move;

/* What happened in a span, which may have been cut short. */
typedef struct {
    int done;     /* samples played */
    bool whole;   /* they are all that were planned */
    double turns; /* made by an oscillator that began the span on base */
    Move move;
    bool crossfading; /* the older bank goes on sounding after the span */
} Advance;

typedef enum {
    CHANGE_MOVE,      /* the layers only move, perhaps by nothing */
    CHANGE_CROSSFADE, /* a new bank begins to fade in, and then the layers move */
    CHANGE_STRIKE,    /* a new bank moves and begins a note; the old one stays */
    CHANGE_START      /* everything begins afresh at the move's position */
} ChangeKind;

typedef struct {
    ChangeKind kind;
    double spacing; /* octaves between layers from now on */
    bool is_struck; /* a new bank plays a note, and not a sustained tone */
    int speakers;   /* that a new bank may use; 0 for all */
    Move move;
} Change;

/* How often a move from the position `from` passes a whole cycle, counted upward. */
static inline int wraps_in(Move move, double from, double spacing)
{
    const double gap = move.climb + (from - move.position) * spacing;
    return 4 * gap * gap < spacing * spacing ? 0 : floor_int(gap / spacing + 0.5);
}

#endif
