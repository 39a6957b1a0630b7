/* The pitch of a timbre. */
#ifndef SHEPARD_PITCH_H
#define SHEPARD_PITCH_H

#include "listen/timbre.h"

typedef struct {
    double frequency; /* cycles a point; 0 if there is no pitch */
    double clarity;   /* the share of all power that lies in its harmonics */
} Pitch;

Pitch shep_find_pitch(const Timbre *timbre);

#endif
