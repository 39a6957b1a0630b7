/* The C side of the abstraction [shepard~/load]. The abstraction creates it as
 * [shepard~ -loader name depth], so Pd has no second external to find.
 *
 * The abstraction keeps what only a patch can have: its face (the controls that show on
 * the parent), its dialogs, [savestate], and a [soundfiler] that reads a file's header.
 * The third outlet sends to those parts, and [soundfiler] answers before the call
 * returns. */
#include "loader.h"
#include "message.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 22 }; /* bytes. A whole line of the face has room for 57. */

#define HISS 0.001 /* a sound below this level, peak to peak, counts as silent */

typedef struct {
    t_object object;
    t_symbol *array; /* NULL if none was named */
    LoaderState state;
    double sample_rate; /* of the sound in the array; 0 if there is none */
    bool has_new_take;  /* it was made in this object, and may not have been saved */
    t_canvas *patch;    /* the user's */
    t_symbol *source;   /* the file that the sound was read from; NULL if none was */
    bool shows_notice;
    Header header;
    t_outlet *rate_outlet;
    t_outlet *news_outlet;
    t_outlet *patch_outlet;
} t_loader;

static t_class *loader_class;

/* ---- Messages to the user ---- */

static void send_word(t_outlet *outlet, const char *selector, const char *word)
{
    t_atom atom;
    SETSYMBOL(&atom, gensym(word ? word : ""));
    outlet_anything(outlet, gensym(selector), word != NULL, &atom);
}

/* The face has three lines of text, called "name", "first" and "second". Each is a
 * label, and Pd's word for no label is "empty". */
static void show(t_loader *x, const char *line, const char *text)
{
    x->shows_notice = false;
    send_word(x->patch_outlet, line, *text ? text : "empty");
}

/* Shows the file's name and then `rest`. A long name is cut short, but never in the
 * middle of a UTF-8 character. */
static void show_with_name(t_loader *x, const char *line, const char *path,
                           const char *rest)
{
    const char *const name = shep_name_in(path);
    int length = (int)strlen(name);
    while (length > LONGEST_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    char text[MAXPDSTRING];
    snprintf(text, sizeof text, "%.*s%s%s", length, name, name[length] ? "..." : "",
             rest);
    show(x, line, text);
}

static void fail(t_loader *x, const char *why, const char *path, const char *first,
                 const char *second)
{
    show_with_name(x, "first", path, first);
    show(x, "second", second);
    send_word(x->news_outlet, "error", why);
}

static void fail_for_memory(t_loader *x)
{
    fail(x, "memory", "", "There is not enough memory for it.", "Try a shorter sound.");
}

static const char *folder_of(t_loader *x)
{
    return shep_folder_of(x->patch)->s_name;
}

/* ---- Putting a sound in the array ---- */

/* Shows an error and returns NULL if there is no such array. */
static t_garray *find_array(t_loader *x, t_symbol *name)
{
    t_garray *const array =
        name ? (t_garray *)pd_findbyclass(name, garray_class) : NULL;
    if (!array)
        fail(x, "array", name ? name->s_name : "",
             name ? ": there is no such array."
                  : "It needs the name of an array: [shepard~/load mine].",
             "Make one with Put > Array, or with [array define mine].");
    return array;
}

/* Shows an error and returns false if the sound is silent, or if there was no memory
 * for it. */
static bool check_sound(t_loader *x, const Sound *sound, const char *path)
{
    if (!sound->points) {
        fail_for_memory(x);
        return false;
    }
    /* These are floats because, with doubles, this loop crashes GCC 12 for arm64. */
    float low = HUGE_VALF, high = -HUGE_VALF;
    for (size_t n = 0; n < sound->count; n++) {
        low = fminf(low, sound->points[n]);
        high = fmaxf(high, sound->points[n]);
    }
    if (high - low < HISS)
        fail(x, "silent", path,
             *path ? " is silent." : "Nothing was heard, so the old sound stays.",
             *path ? "" : "Check the input, in Media > Audio Settings.");
    return high - low >= HISS;
}

static void fill(t_garray *array, const Sound *sound)
{
    int count = 0;
    t_word *words = NULL;
    /* The patch saves the path or the take, so it must not save the array too. */
    garray_setsaveit(array, 0);
    garray_resize_long(array, (long)sound->count);
    garray_getfloatwords(array, &count, &words);
    for (size_t n = 0; n < sound->count && n < (size_t)count; n++)
        words[n].w_float = sound->points[n];
    garray_redraw(array);
}

#define TAKE_HAS_GONE "The last take is gone, unless a saved patch holds it."

static void say_how_it_is_saved(t_loader *x, bool is_take, bool is_new,
                                bool drops_a_take)
{
    if (is_take && is_new && shep_is_an_abstraction(x->patch)) {
        show(x, "first", "Saving the main patch does not save a take in here.");
        show(x, "second", "Save this abstraction itself, or export the take.");
        return;
    }
    const bool is_unsaved = is_new || shep_is_marked_unsaved(x->patch);
    show(x, "first",
         !is_take     ? "The patch holds only the file's path, so keep the file."
         : is_unsaved ? "This take is kept in the patch when you save that."
                      : "This take is stored in the patch.");
    show(x, "second", drops_a_take ? TAKE_HAS_GONE : "");
}

/* Puts the sound in the array, updates the state and the face, and frees the sound.
 * `path` is "" for a take. `is_new` means that the user has just chosen the sound, and
 * that it was not restored from a saved patch. */
static void deliver(t_loader *x, Sound sound, const char *path, bool is_new)
{
    const bool is_take = !*path || (!is_new && x->state.is_old_take);
    const bool drops_a_take = is_new && (x->state.take || x->state.is_old_take);
    t_garray *array = check_sound(x, &sound, path) ? find_array(x, x->array) : NULL;
    if (array && is_take && !shep_hold_take(&x->state, &sound)) {
        fail_for_memory(x);
        array = NULL;
    }
    /* A new take is rounded to 16 bits now, so that it sounds the same after the patch
     * is saved and reopened. */
    if (array && is_take && is_new)
        shep_copy_take(sound.points, &x->state);
    if (array)
        fill(array, &sound);
    free(sound.points);
    if (!array)
        return;
    if (!is_take) {
        shep_clear_state(&x->state);
        x->state = (LoaderState){.path = gensym(path), .size = shep_file_size(path)};
    }
    x->sample_rate = sound.sample_rate;
    x->source = *path ? gensym(path) : NULL;
    show_with_name(x, "name", is_take ? "your take" : path,
                   sound.is_cut ? " (its start)" : "");
    say_how_it_is_saved(x, is_take, is_new, drops_a_take);
    x->has_new_take = is_take && is_new;
    if (x->has_new_take)
        shep_mark_unsaved(x->patch);
    if (is_new)
        send_word(x->news_outlet, "changed", NULL);
    outlet_float(x->rate_outlet, (t_float)sound.sample_rate);
}

static void read_file(t_loader *x, const char *path, bool is_new)
{
    if (shep_file_size(path) < 0) {
        fail(x, "missing", path, " is missing.",
             "Open it again, or put it beside the patch.");
        return;
    }
    x->header = (Header){0};
    send_word(x->patch_outlet, "read", path);
    if (x->header.frames < 2)
        fail(x, "unreadable", path, ": convert it to WAV first.",
             "Pd reads WAV, AIFF, CAF and AU: 16 or 24 bits, or float.");
    else
        deliver(x, shep_read_sound(path, &x->header), path, is_new);
}

/* ---- The user's messages ---- */

/* A name that is typed into a message box falls apart at its spaces, and a name of
 * digits becomes a number. So the atoms are joined again. */
static t_symbol *path_from(t_loader *x, int argc, const t_atom *argv)
{
    char path[MAXPDSTRING] = "", number[MAXPDSTRING];
    for (int i = 0; i < argc; i++) {
        const size_t used = strlen(path);
        atom_string(argv + i, number, sizeof number);
        const char *const word =
            argv[i].a_type == A_SYMBOL ? argv[i].a_w.w_symbol->s_name : number;
        if (snprintf(path + used, sizeof path - used, "%s%s", i ? " " : "", word) < 0)
            break;
    }
    return shep_whole_path(folder_of(x), path);
}

/* The user has changed something by hand that is saved with the patch. */
static void on_touched(t_loader *x)
{
    /* If the mark has gone, the patch has been saved since the take was made. */
    x->has_new_take &= shep_is_marked_unsaved(x->patch);
    if (!shep_is_an_abstraction(x->patch))
        shep_mark_unsaved(x->patch);
}

static void on_open(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    if (argc == 0) {
        if (x->state.take)
            show(x, "second",
                 "A file replaces this take. To keep it, export it first.");
        send_word(x->patch_outlet, "ask-to-open", NULL);
        return;
    }
    const char *const path = path_from(x, argc, argv)->s_name;
    /* A saved file that was missing is no new sound, so its saved moment stays. */
    const bool is_found_again =
        x->sample_rate == 0 && x->state.path &&
        shep_is_saved_file(path, x->state.path->s_name, x->state.size);
    read_file(x, path, !is_found_again);
    if (is_found_again)
        on_touched(x);
}

static void on_bang(t_loader *x)
{
    on_open(x, NULL, 0, NULL);
}

static void on_keep(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    if (argc == 0 || argv->a_type != A_SYMBOL || !shep_all_floats(argc - 1, argv + 1)) {
        fail(x, "array", "", "'keep' takes an array's name, and its sample rate.", "");
        return;
    }
    t_garray *const array = find_array(x, atom_getsymbol(argv));
    const double sample_rate = atom_getfloatarg(1, argc, argv);
    int count = 0;
    t_word *words = NULL;
    if (!array || !garray_getfloatwords(array, &count, &words))
        return;
    const bool is_cut = count > SHEPARD_MAX_POINTS;
    const size_t kept = is_cut ? SHEPARD_MAX_POINTS : (size_t)count;
    const Sound sound = {malloc(kept * sizeof(float)), kept,
                         recording_sample_rate(sample_rate), is_cut};
    for (size_t n = 0; sound.points && n < kept; n++)
        sound.points[n] =
            fabs((double)words[n].w_float) < 1e18 ? (float)words[n].w_float : 0;
    deliver(x, sound, "", true);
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

/* Shows an error and returns false unless the sound may be written to `path`.
 * `confirmed` is the path that a dialog has asked the user about, or NULL. No other
 * existing file may be replaced. */
static bool check_export(t_loader *x, t_symbol *path, t_symbol *confirmed)
{
    const char *const name = path->s_name;
    if (x->sample_rate == 0)
        fail(x, "silent", "", "There is no sound to export yet.", "");
    else if (x->source && shep_is_same_file(name, x->source->s_name))
        fail(x, "unwritable", name, " is the sound's own file.",
             "It is never replaced. Choose another name.");
    else if (path != confirmed && shep_file_exists(name))
        fail(x, "unwritable", name, " is there already.",
             "It was left as it is. Choose another name.");
    else
        return find_array(x, x->array) != NULL;
    return false;
}

/* The selector is `export` from the user, and `chosen` from the dialog. */
static void on_export(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0 && x->sample_rate > 0) {
        send_word(x->patch_outlet, "ask-to-export", NULL);
        return;
    }
    t_symbol *const given = path_from(x, argc, argv), *const path =
                                                          with_wav_ending(given);
    if (!check_export(x, path, selector == gensym("chosen") ? given : NULL))
        return;
    t_atom atoms[3];
    SETFLOAT(atoms, (t_float)x->sample_rate);
    SETSYMBOL(atoms + 1, path);
    SETSYMBOL(atoms + 2, x->array);
    x->header = (Header){0};
    outlet_anything(x->patch_outlet, gensym("write"), 3, atoms);
    if (x->header.frames < 1)
        fail(x, "unwritable", path->s_name, " cannot be written.",
             "Choose another folder. Pd's console gives the cause.");
    else if (x->header.frames < garray_npoints(find_array(x, x->array)))
        fail(x, "unwritable", path->s_name, " was written only in part.",
             "The disk may be full. Export it again, to another.");
    else {
        show(x, "first", "The recording was exported, and not the rise.");
        show_with_name(x, "second", path->s_name, " has been written.");
    }
}

static void on_forget(t_loader *x)
{
    show(x, "name", "");
    show(x, "first", "");
    show(x, "second", x->state.take ? TAKE_HAS_GONE : "");
    shep_clear_state(&x->state);
}

/* [savestate] does not work in an abstraction that is inside another abstraction. So
 * the outer one saves the state for the loader. It sends `state` with no atoms to ask
 * for the lists, and `state` with a list to restore one. */
static void on_state(t_loader *x, t_symbol *selector, int argc, t_atom *argv)
{
    if (argc == 0)
        shep_save_state(&x->state, x->news_outlet, selector);
    else if (!shep_restore_state(&x->state, argc, argv))
        fail_for_memory(x);
}

/* ---- The patch's messages ---- */

static void on_save(t_loader *x)
{
    shep_save_state(&x->state, x->patch_outlet, gensym("saved"));
}

static void deliver_saved_take(t_loader *x)
{
    const Sound sound = {malloc(x->state.count * sizeof(float)), x->state.count,
                         recording_sample_rate(x->state.sample_rate), false};
    if (sound.points)
        shep_copy_take(sound.points, &x->state);
    deliver(x, sound, "", false);
}

static void on_opened(t_loader *x)
{
    if (x->state.take)
        deliver_saved_take(x);
    else if (x->state.path)
        read_file(x,
                  shep_find_again(folder_of(x), x->state.path, x->state.size)->s_name,
                  false);
    else if (!x->array)
        find_array(x, NULL);
}

/* Shows a notice from the [shepard~/rise~] that holds the loader. "" clears the last
 * notice, but leaves the loader's own text alone. */
static void on_notice(t_loader *x, t_symbol *text)
{
    if (*text->s_name || x->shows_notice)
        show(x, "second", text->s_name);
    x->shows_notice = *text->s_name;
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

void *shep_new_loader(int argc, const t_atom *argv)
{
    t_loader *const x = (t_loader *)pd_new(loader_class);
    x->array = argc > 0 && argv->a_type == A_SYMBOL ? argv->a_w.w_symbol : NULL;
    x->patch =
        shep_find_users_patch((int)fmin(fmax(atom_getfloatarg(1, argc, argv), 0), 99));
    x->rate_outlet = outlet_new(&x->object, NULL);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    return x;
}

/* Pd also deletes the object when its box is retyped, and may do so in an undo. The
 * user would not expect either to lose a take, so we warn. */
static void free_loader(t_loader *x)
{
    if (x->has_new_take && shep_is_marked_unsaved(x->patch))
        pd_error(NULL, "shepard~: a box with an unsaved take was removed; %s",
                 shep_is_undoing(x->patch) || shep_is_an_abstraction(x->patch)
                     ? "the take may be lost, so record it again if you need it"
                     : "if its patch is still open, Edit > Undo brings the take back");
    shep_clear_state(&x->state);
}

void shep_loader_setup(void)
{
    t_class *const c = loader_class =
        class_new(gensym("shepard~/load"), NULL, (t_method)free_loader,
                  sizeof(t_loader), CLASS_DEFAULT, A_NULL);
    class_addbang(c, on_bang);
    class_addmethod(c, (t_method)on_open, gensym("open"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_keep, gensym("keep"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_export, gensym("export"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_export, gensym("chosen"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_forget, gensym("forget"), A_NULL);
    class_addmethod(c, (t_method)on_state, gensym("state"), A_GIMME, A_NULL);
    class_addmethod(c, (t_method)on_save, gensym("save"), A_NULL);
    class_addmethod(c, (t_method)on_opened, gensym("opened"), A_NULL);
    class_addmethod(c, (t_method)on_notice, gensym("notice"), A_SYMBOL, A_NULL);
    class_addmethod(c, (t_method)on_touched, gensym("touched"), A_NULL);
    class_addmethod(c, (t_method)on_header, gensym("header"), A_GIMME, A_NULL);
}
