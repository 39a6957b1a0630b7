/* m_pd.h gives no way from an abstraction to its parent, so this file alone reads Pd's
 * less public headers. */
#include "host.h"

#include "g_canvas.h"
#include "g_undo.h"

#include <stdio.h>
#include <string.h>

/* Pd asks for a name when it saves a patch whose title begins like this. */
#define UNTITLED "PDUNTITLED-"

/* After each undo, Pd counts a patch as saved if it is back at the undo step that was
 * noted as clean. Recording a take adds no undo step, so an undo could hide the unsaved
 * take. We therefore note this address as the clean step, since no real step can match
 * it. Pd replaces the address when the patch is saved. */
static char no_clean_step;

/* Pd adds a box to the end of its canvas once the box's object has been made. So the
 * number of boxes that are there now will be the new box's index. */
Abstraction shep_find_abstraction(int outer)
{
    Abstraction found = {canvas_getcurrent(), 0};
    if (!found.canvas)
        return found;
    found.canvas = canvas_getrootfor(found.canvas);
    for (int i = 0; i < outer && found.canvas->gl_owner; i++)
        found.canvas = canvas_getrootfor(found.canvas->gl_owner);
    const t_canvas *const above = found.canvas->gl_owner;
    for (const t_gobj *box = above ? above->gl_list : NULL; box; box = box->g_next)
        found.index++;
    return found;
}

static bool is_clone(Abstraction abstraction)
{
    return abstraction.canvas && abstraction.canvas->gl_isclone;
}

/* [clone -x] gives no number. Only the text of its box tells of that flag. */
bool shep_has_clone_number(Abstraction abstraction)
{
    if (!is_clone(abstraction))
        return false;
    t_gobj *box = abstraction.canvas->gl_owner->gl_list;
    for (int i = 0; box && i < abstraction.index; i++)
        box = box->g_next;
    const t_object *const clone = box ? pd_checkobject(&box->g_pd) : NULL;
    const t_binbuf *const text = clone ? clone->te_binbuf : NULL;
    const int count = text ? binbuf_getnatom(text) : 0;
    for (int i = 0; i < count; i++)
        if (atom_getsymbolarg(i, count, binbuf_getvec(text)) == gensym("-x"))
            return false;
    return true;
}

/* If the abstraction has been opened as a file, it is the user's patch itself. */
static t_canvas *users_patch(Abstraction abstraction)
{
    t_canvas *const canvas = abstraction.canvas;
    return canvas && canvas->gl_owner ? canvas_getrootfor(canvas->gl_owner) : canvas;
}

bool shep_is_saved_with_main_patch(Abstraction abstraction)
{
    const t_canvas *const patch = users_patch(abstraction);
    return patch && !patch->gl_owner && !is_clone(abstraction);
}

const char *shep_users_folder(Abstraction abstraction)
{
    return abstraction.canvas ? canvas_getdir(users_patch(abstraction))->s_name : ".";
}

static void add_search_path(t_canvas *patch, const char *folder, const char *rest)
{
    char path[MAXPDSTRING];
    snprintf(path, sizeof path, "%s%s", folder, rest);
    pd_vmess(&patch->gl_pd, gensym("declare"), "ss", gensym("-path"), gensym(path));
}

/* An example finds our abstractions in its folder, or up to two folders above that. It
 * must go on finding them after the move. Pd does not save these paths. */
void shep_make_untitled(Abstraction abstraction, t_symbol *folder)
{
    t_canvas *const patch = users_patch(abstraction);
    if (!patch)
        return;
    add_search_path(patch, shep_users_folder(abstraction), "");
    add_search_path(patch, shep_users_folder(abstraction), "/..");
    add_search_path(patch, shep_users_folder(abstraction), "/../..");
    const char *const name = patch->gl_name->s_name;
    char title[MAXPDSTRING];
    snprintf(title, sizeof title, UNTITLED "%.*s", (int)strcspn(name, "."), name);
    canvas_rename(patch, gensym(title), folder);
}

bool shep_is_untitled(Abstraction abstraction)
{
    return strncmp(users_patch(abstraction)->gl_name->s_name, UNTITLED,
                   strlen(UNTITLED)) == 0;
}

t_symbol *shep_patch_name(Abstraction abstraction)
{
    const char *const title = users_patch(abstraction)->gl_name->s_name;
    char name[MAXPDSTRING];
    snprintf(name, sizeof name, "%s",
             title + (shep_is_untitled(abstraction) ? strlen(UNTITLED) : 0));
    char *const dot = strrchr(name, '.');
    if (dot && strcmp(dot, ".pd") == 0)
        *dot = '\0';
    return gensym(name);
}

t_binbuf *shep_copy_patch(Abstraction abstraction)
{
    typedef void (*SaveTo)(t_canvas *, t_binbuf *);
    t_canvas *const patch = users_patch(abstraction);
    t_binbuf *const copy = binbuf_new();
    ((SaveTo)(t_method)getfn(&patch->gl_pd, gensym("saveto")))(patch, copy);
    return copy;
}

static t_undo *undo_record(Abstraction abstraction)
{
    const GetUndo get_undo = shep_find_get_undo();
    return get_undo ? get_undo(users_patch(abstraction)) : NULL;
}

void shep_mark_unsaved(Abstraction abstraction)
{
    /* A [clone] saves no state of its copies, so saving would keep nothing. */
    if (!abstraction.canvas || is_clone(abstraction))
        return;
    t_undo *const undo = undo_record(abstraction);
    if (undo)
        undo->u_cleanstate = &no_clean_step;
    canvas_dirty(users_patch(abstraction), 1);
}

bool shep_is_marked_unsaved(Abstraction abstraction)
{
    const t_undo *const undo = undo_record(abstraction);
    return undo && undo->u_cleanstate == &no_clean_step;
}

bool shep_is_undoing(Abstraction abstraction)
{
    const t_undo *const undo = undo_record(abstraction);
    return undo && undo->u_doing;
}
