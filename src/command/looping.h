/* Making a take repeat with no seam. */
#ifndef SHEPARD_LOOPING_H
#define SHEPARD_LOOPING_H

#include "take.h"

/* It may change the take's length, and the rate or base in `options`. False after a
 * complaint. */
bool plan_loop(Take *take, Options *options);

#endif
