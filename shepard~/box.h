/* The inside of [shepard~/rise~], which makes it as [shepard~ -box sound outline]. It
 * holds all of the box's state, so that what the box shows, plays and saves cannot
 * drift apart. The patch keeps the face, the tone, the loader and the recorder. */
#ifndef SHEPARD_BOX_H
#define SHEPARD_BOX_H

#include "m_pd.h"
#include "shepard.h"

#include <stdbool.h>

enum {
    MOMENT_POINTS = 8192, /* the length of a frozen moment */
    ANY_ONSET = -1,       /* the tone chooses the moment */
    /* An onset is a multiple of this, so that the six digits of a saved number hold it.
     */
    ONSET_STEP = 16
};

/* ---- box.c ---- */

void shep_box_setup(void);
void *shep_new_box(int argc, const t_atom *argv);

/* ---- box_controls.c: what is saved with the patch, besides the sound ---- */

typedef struct {
    t_float inputs[SHEPARD_INPUT_COUNT]; /* rate, base and octaves */
    t_float speed;                       /* the size of the last rate that was not 0 */
    t_float brightness;                  /* the user's, before own_pitch adds to it */
    bool formants;
    bool own_pitch;
    int onset;
} Controls;

/* The atoms are the box's arguments, and must be numbers. */
Controls shep_new_controls(int argc, const t_atom *argv);

/* Changes rate, base and octaves as the object would on this message. */
void shep_follow_message(Controls *controls, const char *name, int argc,
                         const t_atom *argv);

/* Sends `saved controls` and the numbers, which the second function takes back. */
void shep_save_controls(const Controls *controls, double marker, t_outlet *outlet);
void shep_restore_controls(Controls *controls, int argc, const t_atom *argv);

/* ---- box_sound.c: looking at the array that holds the box's sound ---- */

/* 0 if there is no such array. */
int shep_sound_length(t_symbol *sound);

/* The distance from the lowest to the highest of some of its points. */
double shep_sound_span(t_symbol *sound, int first, int count);

/* Fills another array with the outline of the sound's peaks, from -1 to 1. */
void shep_draw_outline(t_symbol *outline, t_symbol *sound);

#endif
