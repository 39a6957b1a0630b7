/* The C side of "the box", the abstraction [shepard~/rise~], which creates it as
 * [shepard~ -box sound outline]. It holds all of the box's state, so that what the box
 * shows, plays and saves cannot drift apart. The abstraction keeps the face (the
 * controls that show on the parent), the tone, the loader and the recorder. */
#ifndef SHEPARD_BOX_H
#define SHEPARD_BOX_H

#include "message.h"

enum {
    MOMENT_POINTS = 8192, /* the length of a frozen moment */
    ANY_ONSET = -1,       /* the tone chooses the moment */
    /* Pd saves only six digits of a number. So an onset is a multiple of this step, and
     * is saved as a count of steps. */
    ONSET_STEP = 16
};

/* ---- box.c ---- */

void shep_box_setup(void);
void *shep_new_box(int argc, const t_atom *argv);

/* ---- box_controls.c: what is saved with the patch, besides the sound ---- */

typedef struct {
    t_float inputs[SHEPARD_INPUT_COUNT]; /* rate, base and octaves */
    t_float speed;                       /* the last rate other than 0, unsigned */
    t_float brightness;                  /* the user's, before own_pitch adds to it */
    bool formants;
    bool own_pitch;
    int onset;
} Controls;

/* The atoms are the box's arguments, and must be numbers. */
Controls shep_new_controls(int argc, const t_atom *argv);

/* Changes rate, base and octaves as [shepard~] does on getting this message. */
void shep_change_controls(Controls *controls, const Message *message);

/* The first function sends `saved controls` and a list of numbers. The second reads
 * those numbers back. */
void shep_save_controls(const Controls *controls, double marker, t_outlet *outlet);
void shep_restore_controls(Controls *controls, int argc, const t_atom *argv);

/* ---- box_sound.c: looking at the array that holds the box's sound ---- */

/* 0 if there is no such array. */
int shep_sound_length(t_symbol *sound);

/* The peak-to-peak level of `count` points, from `first` on. */
double shep_peak_to_peak(t_symbol *sound, int first, int count);

/* Fills another array with the outline of the sound's peaks, from -1 to 1. */
void shep_draw_outline(t_symbol *outline, t_symbol *sound);

#endif
