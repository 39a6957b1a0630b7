/* The C side of the abstraction [shepard~/protect], which creates it as
 * [shepard~ -protect]. Given the path of a folder, it makes the user's patch untitled,
 * so that Save asks for a name and starts in that folder. No message of Pd's own can
 * change a patch's folder. */
#ifndef SHEPARD_PROTECT_H
#define SHEPARD_PROTECT_H

#include "m_pd.h"

void shep_protect_setup(void);
void *shep_new_protect(int argc, const t_atom *argv);

#endif
