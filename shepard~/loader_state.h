/* What a loader's patch holds of its sound: a file's path, or a take itself. It is
 * saved as lists, in one of these forms:
 *
 *     path 0 size             a file, and its size in bytes; release 1.2 gave no size
 *     path 1                  a take that release 1.2 wrote to a file
 *     take rate exponent      a take, followed by any number of
 *     points n n n ...        whole numbers of 16 bits, in units of 2^exponent
 */
#ifndef SHEPARD_LOADER_STATE_H
#define SHEPARD_LOADER_STATE_H

#include "loader_file.h"

#include <stdint.h>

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

#endif
