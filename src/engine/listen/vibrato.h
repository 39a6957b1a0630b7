/* The pitch of a note with vibrato. */
#ifndef SHEPARD_VIBRATO_H
#define SHEPARD_VIBRATO_H

#include "fft/fft.h"

#define VIBRATO_FRAME_SECONDS 0.04 /* in which a vibrato moves too little to matter */

/* `pitch` is what was found round the point `middle`, in cycles a point. If the note
 * swings to and fro there, this returns the middle of that; otherwise 0.
 */
double shep_vibrato_middle(Fft *fft, const float *points, int count, int middle,
                           double pitch, double sample_rate);

#endif
