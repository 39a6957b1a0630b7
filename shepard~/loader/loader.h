/* The C side of the abstraction [shepard~/load]: the functions that this folder's files
 * share. */
#ifndef SHEPARD_LOADER_H
#define SHEPARD_LOADER_H

#include "../files/disk.h"
#include "../files/paths.h"
#include "../files/sound_reader.h"
#include "../host/host.h"
#include "../host/send.h"
#include "../message/message.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- moved_file.c: finding a file whose path was saved ---- */

/* In bytes, or -1 if there is no such file. */
double shep_file_size(const char *path);

/* Whether the file has the name and the size that were saved in a patch. */
bool shep_is_saved_file(const char *path, const char *saved_path, double size);

/* Finds a file whose path was saved in a patch that may since have moved. `size` is the
 * file's size when the patch was saved, or 0 if that is not known. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size);

/* ---- state.c ---- */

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
bool shep_hold_take(LoaderState *state, const MonoSound *sound);

void shep_copy_take(float *points, const LoaderState *state);

/* Sends each of the state's lists, as a message that begins with `selector`. */
void shep_save_state(const LoaderState *state, t_outlet *outlet, t_symbol *selector);

/* Reads back one of the saved lists. Returns false if memory is short. */
bool shep_restore_state(LoaderState *state, int argc, const t_atom *argv);

/* ---- The object ---- */

typedef struct {
    t_object object;
    t_symbol *array; /* NULL if none was named */
    LoaderState state;
    double sample_rate; /* of the sound in the array; 0 if there is none */
    bool has_new_take;  /* it was made in this object, and may not have been saved */
    Abstraction abstraction; /* [shepard~/load], or the panel that holds that */
    t_symbol *source; /* the file that the sound was read from; NULL if none was */
    bool shows_notice;
    Header header;
    t_outlet *rate_outlet;
    t_outlet *news_outlet;
    t_outlet *patch_outlet;
} t_loader;

/* ---- text.c: what the loader shows ---- */

#define TAKE_HAS_GONE "The last take is gone, unless a saved patch holds it."

/* There are three lines of text, called "name", "first" and "second". */
void shep_show_line(t_loader *x, const char *line, const char *text);

/* Shows the file's name, and then `rest`. */
void shep_show_with_name(t_loader *x, const char *line, const char *path,
                         const char *rest);

/* Shows a notice from the panel that holds the loader. "" clears the last notice, but
 * leaves the loader's own text alone. */
void shep_show_panels_notice(t_loader *x, t_symbol *text);

/* Sends `error why`. The first line shows the name in `path`, and then `first`. */
void shep_fail(t_loader *x, const char *why, const char *path, const char *first,
               const char *second);

/* Shows why the panel's tone has refused a loop, over both lines. */
void shep_fail_to_loop(t_loader *x, t_symbol *reason);

/* Returns false, so that a caller can return the result. */
bool shep_fail_for_memory(t_loader *x);

/* ---- array.c: putting a sound in the array ---- */

/* Shows an error and returns NULL if there is no such array. */
t_garray *shep_find_loaders_array(t_loader *x, t_symbol *name);

typedef enum {
    SAVED,   /* it was saved with the patch */
    CHOSEN,  /* the user has just named a file or an array */
    RECORDED /* the panel has just recorded it */
} Origin;

void shep_load_file(t_loader *x, const char *path, Origin origin);

/* The atoms are an array's name, and perhaps its sample rate. */
void shep_keep_array(t_loader *x, int argc, const t_atom *argv, Origin origin);
void shep_load_saved_take(t_loader *x);

/* ---- loader.c: the class, and its messages ---- */

void shep_loader_setup(void);
void *shep_new_loader(int argc, const t_atom *argv);

#endif
