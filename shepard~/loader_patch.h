/* The user's patch, in which a loader's sound is saved. */
#ifndef SHEPARD_LOADER_PATCH_H
#define SHEPARD_LOADER_PATCH_H

#include "m_pd.h"

#include <stdbool.h>

/* Call it while the object is being made. It climbs out of the abstraction that holds
 * the object, and out of `between` more. The result is NULL if no patch is being made,
 * and the functions below allow that. */
t_canvas *shep_find_users_patch(int between);

/* The whole path of its folder. */
t_symbol *shep_folder_of(t_canvas *patch);

/* Whether it is itself an abstraction or a [clone], in a larger piece. */
bool shep_is_inside_a_piece(const t_canvas *patch);

/* From now until it has been saved, Pd offers to save it before closing. */
void shep_mark_unsaved(t_canvas *patch);

bool shep_is_marked_unsaved(t_canvas *patch);

/* Whether Pd is in the middle of an undo or a redo there. */
bool shep_is_undoing(t_canvas *patch);

#endif
