/* Saving takes two messages, so that the sound can be made between them. The first is
 *
 *     save path                    checks the path, and answers `ready`
 *
 * and the second is one of these, which answer `written`:
 *
 *     write bytes rate arrays      writes samples of 3 bytes, or floats of 4
 *     write-loop key rate arrays   writes 3 bytes, and marks a loop with that root key
 *
 * Any of them may answer `failed` instead. The other messages come from the patch:
 * `chosen` from the dialog, and `report-error` from whatever could not make the sound.
 */
#include "saver.h"

#include "../host/host.h"
#include "../host/send.h"
#include "draft.h"
#include "paths.h"
#include "wav.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* A path of more bytes than this may have been cut short by Pd. */
enum { LONGEST_PATH = MAXPDSTRING - 40 };

typedef struct {
    t_object object;
    Abstraction abstraction; /* the one that holds [shepard~/save-wav] */
    t_symbol *path;          /* that `ready` was sent for; NULL if there is none */
    FileInfo confirmed;      /* the file that a dialog has asked about, if any */
    t_outlet *answer_outlet;
    t_outlet *dialog_outlet;
} t_saver;

static t_class *saver_class;

/* The first line shows the name in `path`, and then `first`. This returns false, so
 * that a caller can return the result. */
static bool fail(t_saver *x, const char *path, const char *first, const char *second)
{
    pd_error(x, "shepard~: %s%s %s", path, first, second);
    t_atom lines[] = {word_atom(shep_with_name(path, first)->s_name),
                      word_atom(second)};
    outlet_anything(x->answer_outlet, gensym("failed"), 2, lines);
    return false;
}

static bool fail_for(t_saver *x, const char *path, int error)
{
    return error == EEXIST ? fail(x, path, " is there already.",
                                  "It was left as it is. Choose another name.")
                           : fail(x, path, " cannot be written.", strerror(error));
}

static bool is_in_use(const char *path)
{
    t_atom atom = word_atom(path);
    if (FILE_USERS->s_thing)
        pd_typedmess(FILE_USERS->s_thing, gensym("claim"), 1, &atom);
    return atom.a_type == A_FLOAT;
}

static bool is_unchanged(FileInfo now, FileInfo before)
{
    return is_same_file(now, before) && now.size == before.size &&
           now.changed_at == before.changed_at;
}

/* Opens a draft if the path may be written, and otherwise says why not. The only file
 * that may be replaced is `confirmed`, as it was when the user confirmed it. */
static bool open_draft(t_saver *x, Draft *draft, const char *path, FileInfo confirmed)
{
    if (strlen(path) > LONGEST_PATH)
        return fail_for(x, path, ENAMETOOLONG);
    if (strcmp(shep_name_in(path), ".wav") == 0)
        return fail(x, "", "That is a folder.", "Give the file a name too.");
    if (is_in_use(path))
        return fail(x, path, " is an open sound's own file.",
                    "It is never replaced. Choose another name.");
    const FileInfo old = shep_look_at(path);
    if (old.found == FOUND_UNKNOWN)
        return fail_for(x, path, errno);
    if (old.found == FOUND_OTHER)
        return fail(x, path, " is there already.",
                    "It is a folder, a pipe or a device. Choose another name.");
    if (old.found == FOUND_FILE && !is_unchanged(old, confirmed))
        return fail_for(x, path, EEXIST);
    if (old.is_read_only)
        return fail(x, path, " is read-only.",
                    "It was left as it is. Choose another name.");
    return shep_open_draft(draft, path, old) || fail_for(x, path, errno);
}

/* The selector is `save` from the user, and `chosen` from the dialog. A draft is opened
 * and discarded, so that the user hears of a bad path before the sound is made. */
static void on_save(t_saver *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0) {
        outlet_anything(x->dialog_outlet, gensym("ask"), 0, NULL);
        return;
    }
    if (shep_has_number(argc, argv)) {
        fail(x, "", "Pd has turned a part of that name into a number.",
             "Add .wav to the digits, or save from the dialog.");
        return;
    }
    t_symbol *const given =
        shep_path_from(shep_users_folder(x->abstraction), argc, argv);
    t_symbol *const path = shep_with_wav_ending(given);
    const bool was_asked = selector == gensym("chosen") && path == given;
    const FileInfo confirmed =
        was_asked ? shep_look_at(path->s_name) : (FileInfo){.found = FOUND_NOTHING};
    Draft draft;
    if (!open_draft(x, &draft, path->s_name, confirmed))
        return;
    shep_discard_draft(&draft);
    x->path = path;
    x->confirmed = confirmed;
    outlet_anything(x->answer_outlet, gensym("ready"), 0, NULL);
}

/* Returns false unless the atoms name arrays of one length, one for each channel. */
static bool find_arrays(Wav *wav, int argc, t_atom *argv)
{
    if (argc < 1 || argc > SHEPARD_MAX_CHANNELS)
        return false;
    for (int j = 0; j < argc; j++) {
        t_garray *const array =
            (t_garray *)pd_findbyclass(atom_getsymbol(argv + j), garray_class);
        int count = 0;
        t_word *points = NULL;
        if (!array || !garray_getfloatwords(array, &count, &points) ||
            (j > 0 && (uint32_t)count != wav->frames))
            return false;
        wav->points[wav->channels++] = points;
        wav->frames = (uint32_t)count;
    }
    return true;
}

/* The path is checked again, since a file may have appeared there meanwhile. */
static bool save(t_saver *x, const char *path, const Wav *wav)
{
    Draft draft;
    if (!open_draft(x, &draft, path, x->confirmed))
        return false;
    if (!shep_write_wav(draft.file, wav)) {
        shep_discard_draft(&draft);
        return fail_for(x, path, errno);
    }
    return shep_publish_draft(&draft) || fail_for(x, path, errno);
}

static void on_write(t_saver *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (!x->path)
        return;
    const char *const path = x->path->s_name;
    x->path = NULL;
    const bool is_loop = selector == gensym("write-loop");
    const double key_or_bytes = atom_getfloatarg(0, argc, argv);
    const double sample_rate = atom_getfloatarg(1, argc, argv);
    Wav wav = {.sample_rate = (uint32_t)lround(fmin(fmax(sample_rate, 1), 1e8)),
               .is_float = !is_loop && key_or_bytes == 4,
               .is_loop = is_loop,
               .key = fmin(fmax(key_or_bytes, 0), 127.99)};
    if (argc < 2 || !find_arrays(&wav, argc - 2, argv + 2)) {
        fail(x, path, " was not written.", "Its sound's array is missing.");
    } else if (save(x, path, &wav)) {
        t_atom answer[] = {
            number_atom((double)wav.frames / wav.sample_rate),
            word_atom(shep_with_name(path, " has been written.")->s_name)};
        outlet_anything(x->answer_outlet, gensym("written"), 2, answer);
    }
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
    x->dialog_outlet = outlet_new(&x->object, NULL);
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
    class_addmethod(c, (t_method)on_write, gensym("write-loop"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_report_error, gensym("report-error"), A_SYMBOL,
                    A_DEFSYM, A_NULL);
}
