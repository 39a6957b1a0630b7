/* What the class needs of Pd beyond the m_pd.h that every Pd has. */
#ifndef SHEPARD_HOST_H
#define SHEPARD_HOST_H

#include "m_pd.h"

#include <stdbool.h>

/* ---- functions.c: functions that only some versions of Pd have ---- */

typedef void (*SetMultiOut)(t_signal **signal, int channels);

/* Pd's signal_setmultiout(), or NULL before Pd 0.54. */
SetMultiOut shep_find_set_multi_out(void);

struct _undo;
typedef struct _undo *(*GetUndo)(t_canvas *canvas);

/* Pd's canvas_undo_get(), or NULL in a Pd that lacks it. */
GetUndo shep_find_get_undo(void);

/* ---- patch.c: the patch that holds one of our abstractions ---- */

/* One of our abstractions, as it lies in the user's patch. */
typedef struct {
    t_canvas *canvas; /* NULL if the object was made in no patch */
    int index;        /* of its box, or of its [clone]'s box, in the canvas above */
} Abstraction;

/* Must be called while the object is being made. It finds the abstraction that holds
 * the object, and then climbs out to `outer` more abstractions. */
Abstraction shep_find_abstraction(int outer);

/* Whether the abstraction is a copy in a [clone], which has given it its number as the
 * first argument. Pd only says so once the abstraction has been made. */
bool shep_has_clone_number(Abstraction abstraction);

/* Whether saving the main patch saves this abstraction's state. That is not so in a
 * [clone], or inside an abstraction of the user's. */
bool shep_is_saved_with_main_patch(Abstraction abstraction);

/* The folder of the user's patch. It is a relative path if the patch was opened by one.
 */
const char *shep_users_folder(Abstraction abstraction);

/* Gives the user's patch the title "Untitled-" and its name, and moves it to `folder`.
 * No file changes. Save then asks for a name, and starts in that folder. */
void shep_make_untitled(Abstraction abstraction, t_symbol *folder);

bool shep_is_untitled(Abstraction abstraction);

/* The name of the user's patch, without ".pd" and without "Untitled-". */
t_symbol *shep_patch_name(Abstraction abstraction);

/* The user's patch as Save would write it now. The caller frees it. */
t_binbuf *shep_copy_patch(Abstraction abstraction);

/* Makes Pd offer to save the user's patch before closing it, until it has been saved.
 */
void shep_mark_unsaved(Abstraction abstraction);

/* Always false in a Pd that has no undo record. */
bool shep_is_marked_unsaved(Abstraction abstraction);

/* Whether Pd is in the middle of an undo or a redo in the user's patch. */
bool shep_is_undoing(Abstraction abstraction);

#endif
