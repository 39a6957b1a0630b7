/* Paths as text. Nothing here looks at a file. A path is in UTF-8, and has forward
 * slashes on every system. */
#ifndef SHEPARD_PATHS_H
#define SHEPARD_PATHS_H

#include "m_pd.h"

#include <stdbool.h>

/* Makes a path absolute. A relative path starts from `folder`, and "~/" from the user's
 * home folder. */
t_symbol *shep_whole_path(const char *folder, const char *path);

/* The same, for the path that a message's atoms spell. */
t_symbol *shep_path_from(const char *folder, int argc, const t_atom *argv);

/* Whether Pd has read a part of a path as a number. Its spelling is then lost, since
 * 007 is the same number as 7. */
bool shep_has_number(int argc, const t_atom *argv);

/* Adds ".wav" to a path that does not end in it. */
t_symbol *shep_with_wav_ending(t_symbol *path);

/* The path without its folders. */
const char *shep_name_in(const char *path);

/* A line for a label: the file's name, and then `rest`. */
t_symbol *shep_with_name(const char *path, const char *rest);

#endif
