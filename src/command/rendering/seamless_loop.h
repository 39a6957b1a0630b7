/* Making the sound repeat with no seam. */
#ifndef SHEPARD_SEAMLESS_LOOP_H
#define SHEPARD_SEAMLESS_LOOP_H

#include "rendering/renderer.h"

/* It may change the duration, and the rate or base, also in `options`. False after a
 * complaint. */
bool plan_loop(Renderer *renderer, Options *options);

#endif
