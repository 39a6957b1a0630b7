/* The C side of the abstraction [shepard~/save-wav], which writes arrays to a WAV file
 * for the loader, the panel and the build-up. The abstraction creates it as
 * [shepard~ -saver], and keeps the dialog. */
#ifndef SHEPARD_SAVER_H
#define SHEPARD_SAVER_H

#include "m_pd.h"

/* An object that has its sound from a file binds itself to this name. Before a file is
 * written, each such object is sent `claim` with the path. A Pd message returns
 * nothing, so an object claims the file by overwriting that atom with a float. */
#define FILE_USERS gensym("#shepard~ file users")

void shep_saver_setup(void);
void *shep_new_saver(int argc, const t_atom *argv);

#endif
