/* The inside of [shepard~/load], and what its files ask of each other. */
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

/* It sees through links, and other spellings of a path. */
bool shep_is_same_file(const char *path, const char *other);

/* The whole path for one that a user gave, perhaps from the patch's folder. */
t_symbol *shep_whole_path(const char *folder, const char *path);

/* Where a saved file is now. `size` is what it had, or 0 if that is not known. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size);

Sound shep_read_sound(const char *path, const Header *header);

/* ---- loader_state.c ---- */

/* What a loader's patch holds of its sound: a file's path, or a take itself. It is
 * saved as lists, in one of these forms:
 *
 *     path 0 size             a file, and its size in bytes; release 1.2 gave no size
 *     path 1                  a take that release 1.2 wrote to a file
 *     take rate exponent      a take, followed by any number of
 *     points n n n ...        whole numbers of 16 bits, in units of 2^exponent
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

/* Makes it that take. False, with nothing changed, if memory is short. */
bool shep_hold_take(LoaderState *state, const Sound *sound);

void shep_copy_take(float *points, const LoaderState *state);

/* Sends each of its lists, as a message with that selector. */
void shep_save_state(const LoaderState *state, t_outlet *outlet, t_symbol *selector);

/* Takes one of them back. False if memory is short. */
bool shep_restore_state(LoaderState *state, int argc, const t_atom *argv);

/* ---- loader_patch.c ---- */

/* The user's patch, in which a loader's sound is saved. */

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

/* ---- loader.c ---- */

void shep_loader_setup(void);
void *shep_new_loader(int argc, const t_atom *argv);

#endif
