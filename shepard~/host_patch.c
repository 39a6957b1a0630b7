/* m_pd.h gives no way from an abstraction to its parent, so this file alone reads Pd's
 * less public headers. It uses a canvas's gl_owner, and its undo record. */
#include "loader.h"

#include "g_canvas.h"
#include "g_undo.h"

#include <unistd.h>

/* After each undo, Pd counts a patch as saved if it is back at the undo step that was
 * noted as clean. Recording a take adds no undo step, so an undo could hide the unsaved
 * take. We therefore note this address as the clean step, since no real step can match
 * it. Pd replaces the address when the patch is saved. */
static char no_clean_step;

t_canvas *shep_find_users_patch(int between)
{
    t_canvas *patch = canvas_getcurrent();
    if (!patch)
        return NULL;
    patch = canvas_getrootfor(patch);
    for (int i = 0; i <= between && patch->gl_owner; i++)
        patch = canvas_getrootfor(patch->gl_owner);
    return patch;
}

/* A patch that was opened by `pd open name .` has a relative folder. */
t_symbol *shep_folder_of(t_canvas *patch)
{
    char room[MAXPDSTRING];
    const char *const working = getcwd(room, sizeof room) ? room : "";
    return shep_whole_path(working, patch ? canvas_getdir(patch)->s_name : ".");
}

bool shep_is_an_abstraction(const t_canvas *patch)
{
    return patch && patch->gl_owner;
}

void shep_mark_unsaved(t_canvas *patch)
{
    t_undo *const undo = canvas_undo_get(patch);
    if (undo)
        undo->u_cleanstate = &no_clean_step;
    if (patch)
        canvas_dirty(patch, 1);
}

bool shep_is_marked_unsaved(t_canvas *patch)
{
    const t_undo *const undo = canvas_undo_get(patch);
    return undo && undo->u_cleanstate == &no_clean_step;
}

bool shep_is_undoing(t_canvas *patch)
{
    const t_undo *const undo = canvas_undo_get(patch);
    return undo && undo->u_doing;
}
