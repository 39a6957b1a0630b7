#include "errands.h"

#include "../files/paths.h"
#include "../host/send.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_PATHS = 2 };

typedef struct {
    t_object object;
    Abstraction abstraction;
} t_errands;

static t_class *errands_class;

static void on_error(t_errands *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    char text[MAXPDSTRING];
    spell_atoms(text, argc, argv);
    pd_error(x, "%s", text);
}

static void on_unsaved(t_errands *x)
{
    shep_mark_unsaved(x->abstraction);
}

static void on_port(t_errands *x, t_float port)
{
    send_number(x->object.ob_outlet, "taken",
                shep_is_port_taken((uint16_t)fmin(fmax(port, 0), UINT16_MAX)));
}

static void on_now(t_errands *x)
{
    const LocalTime now = shep_local_time();
    t_atom atoms[] = {number_atom(now.day), number_atom(now.minute),
                      number_atom(now.is_repeated)};
    outlet_anything(x->object.ob_outlet, gensym("now"), 3, atoms);
}

/* The mark is the FNV-1a hash of the folder's path. */
static void on_piece(t_errands *x)
{
    const char *const folder =
        shep_whole_path(shep_users_folder(x->abstraction), "")->s_name;
    uint32_t hash = 2166136261U;
    for (const char *c = folder; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 16777619U;
    char mark[sizeof "ffffffff"];
    snprintf(mark, sizeof mark, "%08lx", (unsigned long)hash);
    t_atom atoms[] = {word_atom(folder),
                      word_atom(shep_patch_name(x->abstraction)->s_name),
                      word_atom(mark), number_atom(shep_is_untitled(x->abstraction))};
    outlet_anything(x->object.ob_outlet, gensym("piece"), 4, atoms);
}

static void on_whole(t_errands *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    t_atom paths[MOST_PATHS];
    const int count = argc < MOST_PATHS ? argc : MOST_PATHS;
    for (int i = 0; i < count; i++)
        SETSYMBOL(paths + i, shep_path_from(".", 1, argv + i));
    outlet_list(x->object.ob_outlet, gensym("list"), count, paths);
}

static void on_read(t_errands *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const char *newest = NULL;
    int64_t changed_at = INT64_MIN;
    for (int i = 0; i < argc; i++) {
        const char *const path = shep_path_from(".", 1, argv + i)->s_name;
        const FileInfo file = shep_look_at(path);
        if (file.found == FOUND_FILE && file.changed_at > changed_at) {
            newest = path;
            changed_at = file.changed_at;
        }
    }
    if (newest && !shep_read_lines(newest, x->object.ob_outlet))
        pd_error(x, "shepard~: %s cannot be read: %s", newest, strerror(errno));
}

static void on_write(t_errands *x, t_symbol *text, t_symbol *path)
{
    const t_binbuf *const lines = text_getbufbyname(text);
    send_number(x->object.ob_outlet, "written",
                lines && shep_replace_messages(path->s_name, lines));
}

static void answer_packed(t_errands *x, t_symbol *first, const char *second)
{
    t_atom lines[] = {word_atom(first->s_name), word_atom(second)};
    outlet_anything(x->object.ob_outlet, gensym("packed"), 2, lines);
}

static void on_pack(t_errands *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const t_binbuf *const settings =
        text_getbufbyname(atom_getsymbolarg(0, argc, argv));
    if (argc < 2 || !settings || shep_has_number(argc, argv)) {
        pd_error(x,
                 "shepard~: 'pack' takes a folder's name, with no bare number in it");
        return;
    }
    const char *const folder =
        shep_path_from(shep_users_folder(x->abstraction), argc - 1, argv + 1)->s_name;
    const char *const obstacle = shep_pack(x->abstraction, settings, folder);
    if (obstacle) {
        const char *const reason = strerror(errno);
        pd_error(x, "shepard~: nothing was packed. %s: %s", obstacle, reason);
        answer_packed(x, shep_with_name(obstacle, " stopped the packing:"), reason);
    } else {
        answer_packed(x, shep_with_name(folder, " has been packed."),
                      "Its what-to-do.txt tells the next steps.");
    }
}

void *shep_new_errands(int argc, const t_atom *argv)
{
    (void)argc;
    (void)argv;
    t_errands *const x = (t_errands *)pd_new(errands_class);
    x->abstraction = shep_find_abstraction(0);
    outlet_new(&x->object, NULL);
    return x;
}

void shep_errands_setup(void)
{
    t_class *const c = errands_class =
        class_new(gensym("shepard~ (inside an abstraction)"), NULL, NULL,
                  sizeof(t_errands), CLASS_DEFAULT, A_NULL);
    class_addmethod(c, (t_method)on_error, gensym("error"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_unsaved, gensym("unsaved"), A_NULL);
    class_addmethod(c, (t_method)on_port, gensym("port"), A_FLOAT, A_NULL);
    class_addmethod(c, (t_method)on_now, gensym("now"), A_NULL);
    class_addmethod(c, (t_method)on_piece, gensym("piece"), A_NULL);
    class_addmethod(c, (t_method)on_whole, gensym("whole"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_read, gensym("read"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_write, gensym("write"), A_SYMBOL, A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_pack, gensym("pack"), A_GIMME, A_NULL);
}
