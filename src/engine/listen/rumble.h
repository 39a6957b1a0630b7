/* Rumble: what wind or handling leaves in a recording below the range of hearing.
 * `lowest` is that range's edge, in cycles a point. */
#ifndef SHEPARD_RUMBLE_H
#define SHEPARD_RUMBLE_H

#include "listen/pitch.h"

#include <stdbool.h>

/* Whether a large part lies under `lowest`, be it rumble or a note. */
bool shep_is_deep(const Timbre *timbre, double lowest);

/* Whether enough lies under `lowest` to matter, and is no part of the sound above. */
bool shep_has_rumble(const Timbre *timbre, Pitch pitch, double lowest);

/* Drops all that lies there, and scales the rest up to a power of 1. */
void shep_drop_rumble(Timbre *timbre, double lowest);

/* Filters points in place, to judge how loud they are without it. */
void shep_high_pass(float *points, int count, double lowest);

#endif
