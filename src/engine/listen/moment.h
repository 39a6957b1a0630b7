/* A moment is the short part of a recording that is frozen. This file declares the
 * steps that choose and refine it. Each refining step takes a moment and returns one,
 * and listen.c gives their order.
 *
 * They do not see the whole recording, but an excerpt of it. That is up to four
 * stretches of 32768 points; see shepard_excerpt in shepard.h. */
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

/* Two clarities that differ by less than this are taken to be equally good. */
#define NEARLY_AS_CLEAR 0.1

/* How many points are searched for a voice. It is MOMENT_POINTS up to 44.1 kHz. At
 * higher sample rates it grows to keep the same duration, up to one stretch. */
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
    /* The pitch that the user is told. It is the centre of a vibrato, or the median of
     * a glide. */
    double reported_pitch;
    Motion motion;
} Moment;

/* ---- analysis.c ---- */

Analysis shep_analyse(Fft *fft, Clip clip);

/* Whether much of the power lies below 20 Hz, either as rumble or as a note. */
bool shep_is_deep(const Timbre *timbre);

/* ---- choice.c ---- */

/* Subtracts the first point, and scales to a peak of 1. */
void shep_scale_points(float *to, const shepard_sample *points, int count);

/* Returns the moment at the excerpt's onset. If no onset was given, it chooses a loud
 * moment with a clear pitch. `room` must hold as many points as the excerpt has. The
 * moment points into `room`, which must therefore outlive it. */
Moment shep_choose_moment(Fft *fft, float *room, const shepard_excerpt *excerpt,
                          double sample_rate);

/* The loudest part of about that length. It lies within one stretch. */
Clip shep_loudest_part(Clip excerpt, double seconds);

/* Returns the moment round the loudest part of the excerpt. In speech that part is a
 * vowel. */
Moment shep_loudest_moment(Fft *fft, Clip excerpt);

/* With a low note or a high sample rate, a moment holds too few periods to resolve the
 * harmonics. In that case this step analyses the moment's whole stretch. */
Moment shep_lengthen_if_low(Fft *fft, Moment moment);

/* ---- vibrato.c ---- */

/* If the note has vibrato, the reported pitch becomes the vibrato's centre. */
Moment shep_centre_vibrato(Fft *fft, Moment moment);

/* ---- glide.c ---- */

/* If the moment holds a voice whose pitch moves, this step resamples the voice to a
 * steady pitch and analyses it again. `room` is scratch space for
 * SHEPARD_STRETCH_POINTS points. */
Moment shep_steady_glide(Fft *fft, float *room, Moment moment);

/* ---- hum.c ---- */

/* Removes the weak partials at 50, 60, 100 and 120 Hz. `tolerance` is the fraction by
 * which a partial's frequency may differ from one of those. */
Timbre shep_without_mains(const Timbre *timbre, double tolerance);

/* If the moment is a clear note, the weak partials under its pitch are left out. */
Moment shep_drop_hum(Moment moment);

#endif
