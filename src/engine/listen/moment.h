/* A moment of a recording, and the steps that refine it. Each step takes a moment and
 * returns one; listen.c gives their order. */
#ifndef SHEPARD_MOMENT_H
#define SHEPARD_MOMENT_H

#include "listen/timbre.h"
#include "shepard.h"

enum { MOMENT_POINTS = 8192, SHORTEST_MOMENT = 256 };

/* What a clip sounds like, with any rumble left out. */
typedef struct {
    Timbre timbre;
    Pitch pitch;
    bool was_deep; /* shep_is_deep(), before the rumble was left out */
} Analysis;

typedef struct {
    Clip stretch;      /* the excerpt's stretch in which the moment lies */
    int stretch_index; /* which of the excerpt's stretches that is */
    int onset;         /* the moment's first point in that stretch */
    Analysis analysis;
    double note; /* the pitch to report: of a vibrato, its middle */
} Moment;

/* ---- analysis.c ---- */

Analysis shep_analyse(Fft *fft, Clip clip);

/* Whether much of the power lies under 20 Hz, be it rumble or a note. */
bool shep_is_deep(const Timbre *timbre);

/* ---- choice.c ---- */

/* The moment at the excerpt's onset or, if it has none, a loud and clear one. `room`
 * takes as many points as the excerpt has, and must outlast the moment. */
Moment shep_choose_moment(Fft *fft, float *room, const shepard_excerpt *excerpt,
                          double sample_rate);

/* A low note, or a high sample rate, leaves too few periods in a moment. Its whole
 * stretch is analysed then. */
Moment shep_lengthen_if_low(Fft *fft, Moment moment);

/* ---- vibrato.c ---- */

/* If the pitch swings to and fro, `note` becomes the middle of the swings. */
Moment shep_centre_vibrato(Fft *fft, Moment moment);

#endif
