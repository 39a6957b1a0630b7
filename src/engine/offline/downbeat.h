/* Making a loop begin on its sample's first point. */
#ifndef SHEPARD_DOWNBEAT_H
#define SHEPARD_DOWNBEAT_H

#include "shepard.h"

/* Whether a loop of the present settings is to begin there. A struck one always does.
 */
bool shep_wants_downbeat(const shepard *tone);

/* Why a moving tone that has been put on its downbeat cannot keep to it, or SHEPARD_OK.
 */
shepard_status shep_check_downbeat(const shepard *tone);

#endif
