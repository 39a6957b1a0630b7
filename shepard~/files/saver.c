/* Saving takes two messages, so that the sound can be made between them:
 *
 *     save path                  checks the path, and answers `ready`
 *     write bytes rate arrays    writes the file, and answers `written`
 *
 * Either may answer `failed` instead. The sound is written under another name, and is
 * renamed once it is whole. So a failure leaves no half file, and spoils no old one.
 *
 * The other messages come from the patch: `chosen` from the dialog, `frames-written`
 * from [soundfiler], and `report-error` from whatever could not make the sound. */
#include "saver.h"

#include "../host/host.h"
#include "../host/send.h"
#include "disk.h"
#include "paths.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_PATH = MAXPDSTRING - 40, /* [soundfiler] would cut a longer one short */
    MOST_WRITE_ATOMS = 4
};

typedef struct {
    t_object object;
    Abstraction abstraction; /* the one that holds [shepard~/save-wav] */
    t_symbol *path;          /* that `ready` was sent for; NULL if there is none */
    bool may_replace;        /* a dialog has asked the user about that very path */
    t_float frames_written;  /* [soundfiler] answers before its call returns */
    t_outlet *answer_outlet;
    t_outlet *patch_outlet;
} t_saver;

static t_class *saver_class;

/* The first line shows the name in `path`, and then `first`. */
static void fail(t_saver *x, const char *path, const char *first, const char *second)
{
    pd_error(x, "shepard~: %s%s %s", path, first, second);
    t_atom lines[] = {word_atom(shep_with_name(path, first)->s_name),
                      word_atom(second)};
    outlet_anything(x->answer_outlet, gensym("failed"), 2, lines);
}

/* [soundfiler] would add ".wav" without telling us, and we need the real name. */
static t_symbol *with_wav_ending(t_symbol *path)
{
    const char *const dot = strrchr(path->s_name, '.');
    if (dot && (strcmp(dot, ".wav") == 0 || strcmp(dot, ".WAV") == 0))
        return path;
    char longer[MAXPDSTRING + sizeof ".wav"];
    snprintf(longer, sizeof longer, "%s.wav", path->s_name);
    return gensym(longer);
}

/* A name in the same folder that no file has. */
static const char *unused_name_beside(const char *path)
{
    char name[MAXPDSTRING];
    for (int i = 1; i < 1000; i++) {
        snprintf(name, sizeof name, "%.*sbeing-saved-%d.wav",
                 (int)(shep_name_in(path) - path), path, i);
        if (!shep_file_exists(name) && strcmp(name, path) != 0)
            break;
    }
    return gensym(name)->s_name;
}

/* Makes an empty file, and deletes it again. If it cannot, errno says why. */
static bool can_write_beside(t_saver *x, const char *path)
{
    errno = ENAMETOOLONG;
    if (strlen(path) > LONGEST_PATH)
        return false;
    const char *const name = unused_name_beside(path);
    FILE *const file = sys_fopen(name, "ab");
    if (file) {
        sys_fclose(file);
        send_word(x->patch_outlet, "delete", name);
    }
    return file != NULL;
}

static bool is_in_use(t_symbol *path)
{
    t_atom atom = word_atom(path->s_name);
    if (FILE_USERS->s_thing)
        pd_typedmess(FILE_USERS->s_thing, gensym("claim"), 1, &atom);
    return atom.a_type == A_FLOAT;
}

static bool check(t_saver *x, t_symbol *path, bool may_replace)
{
    const char *const name = path->s_name;
    if (strcmp(shep_name_in(name), ".wav") == 0)
        fail(x, "", "That is a folder.", "Give the file a name too.");
    else if (is_in_use(path))
        fail(x, name, " is an open sound's own file.",
             "It is never replaced. Choose another name.");
    else if (!can_write_beside(x, name))
        fail(x, name, " cannot be written.", strerror(errno));
    else if (!may_replace && shep_file_exists(name))
        fail(x, name, " is there already.",
             "It was left as it is. Choose another name.");
    else
        return true;
    return false;
}

/* The selector is `save` from the user, and `chosen` from the dialog. */
static void on_save(t_saver *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0) {
        outlet_anything(x->patch_outlet, gensym("ask"), 0, NULL);
        return;
    }
    t_symbol *const given =
        shep_path_from(shep_users_folder(x->abstraction), argc, argv);
    t_symbol *const path = with_wav_ending(given);
    const bool may_replace = selector == gensym("chosen") && path == given;
    if (!check(x, path, may_replace))
        return;
    x->path = path;
    x->may_replace = may_replace;
    outlet_anything(x->answer_outlet, gensym("ready"), 0, NULL);
}

static int length_of(t_symbol *name)
{
    t_garray *const array = (t_garray *)pd_findbyclass(name, garray_class);
    return array ? garray_npoints(array) : 0;
}

/* The path is checked again, since a file may have appeared there meanwhile. */
static void on_write(t_saver *x, t_symbol *selector, int argc, t_atom *argv)
{
    t_symbol *const path = x->path;
    x->path = NULL;
    if (!path || argc > MOST_WRITE_ATOMS || !check(x, path, x->may_replace))
        return;
    const char *const unfinished = unused_name_beside(path->s_name);
    t_atom atoms[1 + MOST_WRITE_ATOMS] = {word_atom(unfinished)};
    memcpy(atoms + 1, argv, (size_t)argc * sizeof *argv);
    x->frames_written = 0;
    outlet_anything(x->patch_outlet, selector, 1 + argc, atoms);
    const int frames = length_of(atom_getsymbolarg(2, argc, argv));
    const bool is_whole = frames > 0 && x->frames_written == (t_float)frames;
#ifdef _WIN32
    /* On Windows, [file move] replaces no file. */
    if (is_whole && shep_file_exists(path->s_name))
        send_word(x->patch_outlet, "delete", path->s_name);
#endif
    atoms[1] = word_atom(path->s_name);
    if (is_whole)
        outlet_anything(x->patch_outlet, gensym("move"), 2, atoms);
    if (is_whole && !shep_file_exists(unfinished)) {
        t_atom answer[] = {
            number_atom((double)frames / atom_getfloatarg(1, argc, argv)),
            word_atom(shep_with_name(path->s_name, " has been written.")->s_name)};
        outlet_anything(x->answer_outlet, gensym("written"), 2, answer);
        return;
    }
    /* On Windows the old file is gone by now, so the new one must not go too. */
    if (is_whole && x->may_replace && !shep_file_exists(path->s_name)) {
        fail(x, unfinished, " holds the sound.", "It could not be renamed.");
        return;
    }
    send_word(x->patch_outlet, "delete", unfinished);
    fail(x, path->s_name, " cannot be written.",
         is_whole ? "Choose another name." : "The disk may be full.");
}

static void on_frames_written(t_saver *x, t_floatarg frames)
{
    x->frames_written = frames;
}

static void on_report_error(t_saver *x, t_symbol *first, t_symbol *second)
{
    fail(x, "", first->s_name, second->s_name);
}

void *shep_new_saver(int argc, const t_atom *argv)
{
    (void)argc;
    (void)argv;
    t_saver *const x = (t_saver *)pd_new(saver_class);
    x->abstraction = shep_find_abstraction(1);
    x->answer_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    return x;
}

void shep_saver_setup(void)
{
    t_class *const c = saver_class =
        class_new(gensym("shepard~/save-wav (inside)"), NULL, NULL, sizeof(t_saver),
                  CLASS_DEFAULT, A_NULL);
    class_addmethod(c, (t_method)on_save, gensym("save"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_save, gensym("chosen"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_write, gensym("write"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_frames_written, gensym("frames-written"), A_FLOAT,
                    A_NULL);
    class_addmethod(c, (t_method)on_report_error, gensym("report-error"), A_SYMBOL,
                    A_DEFSYM, A_NULL);
}
