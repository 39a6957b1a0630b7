/* [shepard~ -errands] does for one of our abstractions what a vanilla patch cannot:
 *
 *     error words ...   prints the words as an error
 *     unsaved           makes Pd ask before it closes the user's patch unsaved
 *     port n            answers `taken 1` if a program has that UDP port, or `taken 0`
 */
#ifndef SHEPARD_ERRANDS_H
#define SHEPARD_ERRANDS_H

#include "m_pd.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- udp_port.c ---- */

/* Always false on Windows. */
bool shep_is_port_taken(uint16_t port);

/* ---- errands.c ---- */

void shep_errands_setup(void);
void *shep_new_errands(int argc, const t_atom *argv);

#endif
