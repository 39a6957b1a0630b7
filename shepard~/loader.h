/* The C side of the abstraction [shepard~/load]: the functions that loader.c and the
 * loader_*.c files share. */
#ifndef SHEPARD_LOADER_H
#define SHEPARD_LOADER_H

#include "m_pd.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- loader_file.c ---- */

/* Finding a sound file, and reading it as one channel. */

typedef struct {
    float *points; /* from malloc(); NULL if memory was short */
    size_t count;
    double sample_rate;
    bool is_cut; /* there was more than the object can play */
} Sound;

/* What [soundfiler] says of a file. */
typedef struct {
    double frames;
    double sample_rate;
    long start; /* of the sound, in bytes */
    int channels;
    int bytes; /* of a sample; 4 and 8 are floats */
    bool big_endian;
} Header;

/* -1 if there is no such file. */
double shep_file_size(const char *path);

bool shep_file_exists(const char *path);

/* True if the paths are equal, or if the files have the same size and the same first
 * 8 KiB. That catches links, other spellings of a path, and copies. */
bool shep_is_same_file(const char *path, const char *other);

/* Makes a path absolute. A relative path starts from `folder`, and "~/" from the user's
 * home folder. */
t_symbol *shep_whole_path(const char *folder, const char *path);

/* The path without its folders. */
const char *shep_name_in(const char *path);

/* Whether the file has the name and the size that were saved in a patch. */
bool shep_is_saved_file(const char *path, const char *saved_path, double size);

/* Finds a file whose path was saved in a patch that may since have moved. `size` is the
 * file's size when the patch was saved, or 0 if that is not known. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size);

Sound shep_read_sound(const char *path, const Header *header);

/* ---- loader_state.c ---- */

/* What a loader's patch holds of its sound: a file's path, or a take, which is a
 * recording that the patch itself stores. It is saved as lists, in one of these forms:
 *
 *     <path> 0 <size>         a file, and its size in bytes; release 1.2 gave no size
 *     <path> 1                a take that release 1.2 wrote to a file
 *     take <rate> <exponent>  a take, followed by any number of
 *     points <n> <n> ...      whole numbers of 16 bits, in units of 2^exponent
 */

typedef struct {
    t_symbol *path; /* NULL if it is no file */
    double size;
    bool is_old_take;
    int16_t *take; /* NULL if it is no take */
    size_t count;
    int exponent;
    double sample_rate;
} LoaderState;

void shep_clear_state(LoaderState *state);

/* Replaces the state with `sound`, as a take. Returns false, and changes nothing, if
 * memory is short. */
bool shep_hold_take(LoaderState *state, const Sound *sound);

void shep_copy_take(float *points, const LoaderState *state);

/* Sends each of the state's lists, as a message that begins with `selector`. */
void shep_save_state(const LoaderState *state, t_outlet *outlet, t_symbol *selector);

/* Reads back one of the saved lists. Returns false if memory is short. */
bool shep_restore_state(LoaderState *state, int argc, const t_atom *argv);

/* ---- loader_patch.c ---- */

/* The user's patch, in which a loader's sound is saved. */

/* Finds the user's patch, and must be called while the object is being made. It climbs
 * out of the abstraction that holds the object, and then out of `between` more
 * abstractions. The result is NULL if no patch is being made, and the functions below
 * accept NULL. */
t_canvas *shep_find_users_patch(int between);

/* The absolute path of the patch's folder. */
t_symbol *shep_folder_of(t_canvas *patch);

/* Whether the patch is itself an abstraction or a [clone] inside a larger patch. */
bool shep_is_an_abstraction(const t_canvas *patch);

/* Makes Pd offer to save the patch before closing it, until it has been saved. */
void shep_mark_unsaved(t_canvas *patch);

bool shep_is_marked_unsaved(t_canvas *patch);

/* Whether Pd is in the middle of an undo or a redo in the patch. */
bool shep_is_undoing(t_canvas *patch);

/* ---- loader.c ---- */

void shep_loader_setup(void);
void *shep_new_loader(int argc, const t_atom *argv);

#endif
