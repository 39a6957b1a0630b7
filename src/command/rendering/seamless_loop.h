/* Making a take repeat with no seam. */
#ifndef SHEPARD_SEAMLESS_LOOP_H
#define SHEPARD_SEAMLESS_LOOP_H

#include "rendering/renderer.h"

/* It may change the take's length, and the rate or base in `options`. False after a
 * complaint. */
bool plan_loop(Take *take, Options *options);

#endif
