/* Points as users give them. */
#ifndef SHEPARD_POINTS_H
#define SHEPARD_POINTS_H

#include "number.h"
#include "shepard.h"

static inline double usable(shepard_sample point)
{
    return is_finite(point) ? point : 0.0;
}

#endif
