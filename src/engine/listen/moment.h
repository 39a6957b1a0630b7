/* A moment of a recording, and the steps that refine it. Each step takes a moment and
 * returns one; listen.c gives their order. */
#ifndef SHEPARD_MOMENT_H
#define SHEPARD_MOMENT_H

#include "band.h"
#include "listen/timbre.h"
#include "number.h"
#include "shepard.h"

enum { MOMENT_POINTS = 8192, SHORTEST_MOMENT = 256 };

/* Wind often has a faint pitch by chance, but must stay noise. So only a sound with
 * three quarters of its power in harmonics counts as a clear note. */
static inline bool is_clear_note(Pitch pitch)
{
    return pitch.clarity > 0.75;
}

/* The points in which a voice is sought. They are those of a moment or, at a high
 * sample rate, as many as last as long as a moment does at 44.1 kHz. */
static inline int syllable_points(Clip clip)
{
    return (int)clamp(MOMENT_POINTS * clip.sample_rate / USUAL_SAMPLE_RATE,
                      MOMENT_POINTS, SHEPARD_STRETCH_POINTS);
}

/* What a clip sounds like, with any rumble left out. */
typedef struct {
    Timbre timbre;
    Pitch pitch;
    bool was_deep; /* shep_is_deep(), before the rumble was left out */
} Analysis;

/* How the pitch was found to move. */
typedef enum { NO_MOTION_FOUND, VIBRATO, GLIDING } Motion;

typedef struct {
    Clip excerpt;
    Clip stretch;      /* the excerpt's stretch in which the moment lies */
    int stretch_index; /* which of the excerpt's stretches that is */
    int onset;         /* the moment's first point in that stretch */
    Analysis analysis;
    double reported_pitch; /* of a vibrato its middle, and of a glide its median */
    Motion motion;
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

/* The moment round the loudest part of the excerpt. In speech that is a vowel. */
Moment shep_loudest_moment(Fft *fft, Clip excerpt);

/* A low note, or a high sample rate, leaves too few periods in a moment. Its whole
 * stretch is analysed then. */
Moment shep_lengthen_if_low(Fft *fft, Moment moment);

/* ---- vibrato.c ---- */

/* If the pitch swings to and fro, the reported pitch becomes the middle of the swings.
 */
Moment shep_centre_vibrato(Fft *fft, Moment moment);

/* ---- glide.c ---- */

/* If the moment holds a voice whose pitch moves, the analysis becomes that of the voice
 * at a steady pitch. `room` is for SHEPARD_STRETCH_POINTS, and is only used meanwhile.
 */
Moment shep_steady_glide(Fft *fft, float *room, Moment moment);

/* ---- hum.c ---- */

/* Leaves out the weak partials at 50, 60, 100 and 120 Hz, or within that share of them.
 */
Timbre shep_without_mains(const Timbre *timbre, double tolerance);

/* If the moment is a clear note, the weak partials under its pitch are left out. */
Moment shep_drop_hum(Moment moment);

#endif
