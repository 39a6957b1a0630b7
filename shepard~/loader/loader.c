/* The C side of the abstraction [shepard~/load]. The abstraction creates it as
 * [shepard~ -loader name depth], so Pd has no second external to find.
 *
 * The abstraction keeps what only a patch can have: its button and text, its dialogs,
 * [savestate], and a [soundfiler] that reads a file's header. The third outlet sends to
 * those parts, and [soundfiler] answers before the call returns. */
#include "loader.h"

#include "../files/saver.h"

static t_class *loader_class;

/* ---- The user's messages ---- */

/* The user has changed something by hand that is saved with the patch. */
static void on_touched(t_loader *x)
{
    /* If the mark has gone, the patch has been saved since the take was made. */
    x->has_new_take &= shep_is_marked_unsaved(x->abstraction);
    if (shep_is_saved_with_main_patch(x->abstraction))
        shep_mark_unsaved(x->abstraction);
}

static void on_open(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    if (argc == 0) {
        if (x->state.take)
            shep_show_line(x, "second",
                           "A file replaces this take. To keep it, export it first.");
        outlet_anything(x->patch_outlet, gensym("ask-to-open"), 0, NULL);
        return;
    }
    const char *const path =
        shep_path_from(shep_users_folder(x->abstraction), argc, argv)->s_name;
    /* A saved file that was missing is no new sound, so its saved moment stays. */
    const bool is_found_again =
        x->sample_rate == 0 && x->state.path &&
        shep_is_saved_file(path, x->state.path->s_name, x->state.size);
    shep_load_file(x, path, is_found_again ? SAVED : CHOSEN);
    if (is_found_again)
        on_touched(x);
}

static void on_bang(t_loader *x)
{
    on_open(x, NULL, 0, NULL);
}

/* The selector is `keep` from the user, and `recorded` from the panel. */
static void on_keep(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    shep_keep_array(x, argc, argv, selector == gensym("recorded") ? RECORDED : CHOSEN);
}

/* [shepard~/save-wav] does the writing. It cannot tell which patch is the user's, so it
 * is given a whole path. A name with a number in it goes as it came, to be refused. */
static void on_export(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    t_atom path = word_atom(
        shep_path_from(shep_users_folder(x->abstraction), argc, argv)->s_name);
    if (x->sample_rate == 0)
        shep_fail(x, "silent", "", "There is no sound to export yet.", "");
    else if (shep_has_number(argc, argv))
        outlet_anything(x->patch_outlet, selector, argc, argv);
    else if (shep_find_loaders_array(x, x->array))
        outlet_anything(x->patch_outlet, selector, argc > 0, &path);
}

static void on_forget(t_loader *x)
{
    shep_show_line(x, "name", "");
    shep_show_line(x, "first", "");
    shep_show_line(x, "second", x->state.take ? TAKE_HAS_GONE : "");
    shep_clear_state(&x->state);
    x->has_new_take = false;
}

/* [savestate] does not work in an abstraction that is inside another abstraction. So
 * the outer one saves the state for the loader. It sends `state` with no atoms to ask
 * for the lists, and `state` with a list to restore one. */
static void on_state(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0)
        shep_save_state(&x->state, x->news_outlet, selector);
    else if (!shep_restore_state(&x->state, argc, argv))
        shep_fail_for_memory(x);
}

/* ---- The patch's messages ---- */

static void on_save(t_loader *x)
{
    shep_save_state(&x->state, x->patch_outlet, gensym("saved"));
}

/* These two show the outcome of saving a file. */
static void on_say(t_loader *x, t_symbol *first, t_symbol *second)
{
    shep_show_line(x, "first", first->s_name);
    shep_show_line(x, "second", second->s_name);
}

static void on_unwritable(t_loader *x, t_symbol *first, t_symbol *second)
{
    shep_fail(x, "unwritable", "", first->s_name, second->s_name);
}

static void on_opened(t_loader *x)
{
    if (x->state.take)
        shep_load_saved_take(x);
    else if (x->state.path)
        shep_load_file(x,
                       shep_find_again(shep_users_folder(x->abstraction), x->state.path,
                                       x->state.size)
                           ->s_name,
                       SAVED);
    else if (!x->array)
        shep_find_loaders_array(x, NULL);
    /* A piece may have no screen, and keep-playing looks for these words. */
    if (x->state.path && x->sample_rate == 0)
        pd_error(x, "shepard~: the recording %s is missing or unusable",
                 x->state.path->s_name);
}

static void on_header(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    double numbers[5];
    for (int i = 0; i < 5; i++)
        numbers[i] = fmin(fmax(atom_getfloatarg(i, argc, argv), 0), 1e9);
    x->header =
        (Header){numbers[0],       numbers[1],
                 (long)numbers[2], (int)numbers[3],
                 (int)numbers[4],  atom_getsymbolarg(5, argc, argv) == gensym("b")};
}

/* ---- Guarding the user's recordings ---- */

/* saver.h explains this message. */
static void on_claim(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const t_symbol *const path = atom_getsymbolarg(0, argc, argv);
    if (argc > 0 && x->source &&
        (path == x->source ||
         is_same_file(shep_look_at(path->s_name), shep_look_at(x->source->s_name))))
        SETFLOAT(argv, 0);
}

/* ---- The class ---- */

void *shep_new_loader(int argc, const t_atom *argv)
{
    t_loader *const x = (t_loader *)pd_new(loader_class);
    x->array = argc > 0 && argv->a_type == A_SYMBOL ? argv->a_w.w_symbol : NULL;
    x->abstraction =
        shep_find_abstraction((int)fmin(fmax(atom_getfloatarg(1, argc, argv), 0), 99));
    x->rate_outlet = outlet_new(&x->object, NULL);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    pd_bind(&x->object.ob_pd, FILE_USERS);
    return x;
}

/* Pd also deletes the object when its box is retyped, and may do so in an undo. The
 * user would not expect either to lose a take, so we warn. A take that the main patch
 * does not save has had its warning already. */
static void free_loader(t_loader *x)
{
    if (x->has_new_take && shep_is_saved_with_main_patch(x->abstraction) &&
        shep_is_marked_unsaved(x->abstraction))
        pd_error(NULL, "shepard~: an object with an unsaved take was removed; %s",
                 shep_is_undoing(x->abstraction)
                     ? "the take may be lost, so record it again if you need it"
                     : "if its patch is still open, Edit > Undo brings the take back");
    shep_clear_state(&x->state);
    pd_unbind(&x->object.ob_pd, FILE_USERS);
}

void shep_loader_setup(void)
{
    t_class *const c = loader_class =
        class_new(gensym("shepard~/load"), NULL, (t_method)free_loader,
                  sizeof(t_loader), CLASS_DEFAULT, A_NULL);
    class_addbang(c, on_bang);
    class_addmethod(c, (t_method)on_open, gensym("open"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_keep, gensym("keep"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_keep, gensym("recorded"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_export, gensym("export"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_say, gensym("say"), A_SYMBOL, A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_unwritable, gensym("unwritable"), A_SYMBOL,
                    A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)shep_fail_to_loop, gensym("no-loop"), A_SYMBOL,
                    A_NULL);
    class_addmethod(c, (t_method)on_claim, gensym("claim"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_forget, gensym("forget"), A_NULL);
    class_addmethod(c, (t_method)on_state, gensym("state"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_save, gensym("save"), A_NULL);
    class_addmethod(c, (t_method)on_opened, gensym("opened"), A_NULL);
    class_addmethod(c, (t_method)shep_show_panels_notice, gensym("notice"), A_SYMBOL,
                    A_NULL);
    class_addmethod(c, (t_method)on_touched, gensym("touched"), A_NULL);
    class_addmethod(c, (t_method)on_header, gensym("header"), A_GIMME, A_NULL);
}
