/* The C side of the abstraction [shepard~/save-wav], which writes arrays to a WAV file
 * for the loader, the panel and the build-up. The abstraction creates it as
 * [shepard~ -saver], and keeps the dialog, [soundfiler] and [file]. */
#ifndef SHEPARD_SAVER_H
#define SHEPARD_SAVER_H

#include "m_pd.h"

void shep_saver_setup(void);
void *shep_new_saver(int argc, const t_atom *argv);

#endif
