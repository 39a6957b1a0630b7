/* Finding where a recorded note begins, behind any silence, hiss or tick. */
#ifndef SHEPARD_ONSET_H
#define SHEPARD_ONSET_H

/* The points must have a peak of about 1. */
int shep_first_point_of_note(const float *points, int count);

#endif
