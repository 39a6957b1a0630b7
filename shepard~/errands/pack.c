/* Packs a piece: its patch as it is now, its recordings, its settings, and what starts
 * it at boot. The patch is written last, so a folder that has it is whole. */
#include "errands.h"

#include "../files/paths.h"

#include <errno.h>
#include <string.h>

enum { MOST_FILES = 64, RUNNABLE = 0755 };

typedef struct {
    const char *folder;
    int count;
    const char *made[MOST_FILES];    /* to be removed if the packing fails */
    const char *sources[MOST_FILES]; /* what each is a copy of, or NULL */
    const char *at;                  /* the path that is being read or written */
} Packing;

/* Returns false if the folder has that name already, or no room for another. */
static bool add_file(Packing *packing, const char *name, const char *source)
{
    packing->at = shep_whole_path(packing->folder, name)->s_name;
    if (packing->count == MOST_FILES ||
        shep_look_at(packing->at).found != FOUND_NOTHING) {
        errno = packing->count == MOST_FILES ? EMFILE : EEXIST;
        return false;
    }
    packing->made[packing->count] = packing->at;
    packing->sources[packing->count++] = source;
    return true;
}

static bool copy_bytes(FILE *from, FILE *to)
{
    char bytes[BUFSIZ];
    for (size_t count = 0; (count = fread(bytes, 1, sizeof bytes, from)) > 0;)
        if (fwrite(bytes, 1, count, to) != count)
            return false;
    return !ferror(from);
}

/* `source` must be a symbol's name. A second copy of the same file is left out. */
static bool copy_in(Packing *packing, const char *source, FileInfo model)
{
    for (int i = 0; i < packing->count; i++)
        if (packing->sources[i] == source)
            return true;
    packing->at = source;
    errno = ENOENT;
    FILE *const from =
        shep_look_at(source).found == FOUND_FILE ? shep_open_to_read(source) : NULL;
    if (!from)
        return false;
    FILE *const to = add_file(packing, shep_name_in(source), source)
                         ? shep_create_file(packing->at, model)
                         : NULL;
    return shep_finish_file(from, to && shep_finish_file(to, copy_bytes(from, to)));
}

/* These lie among the examples. An installed abstraction is in the folder above those,
 * and one in the sources is in a folder below. */
static bool copy_scripts(Packing *packing, const char *abstractions)
{
    const char *examples = shep_whole_path(abstractions, "examples")->s_name;
    if (shep_look_at(examples).found == FOUND_NOTHING)
        examples = shep_whole_path(abstractions, "..")->s_name;
    const FileInfo script = {.found = FOUND_FILE, .permissions = RUNNABLE};
    return copy_in(packing, shep_whole_path(examples, "keep-playing")->s_name,
                   script) &&
           copy_in(packing, shep_whole_path(examples, "start-at-boot")->s_name,
                   script) &&
           copy_in(packing, shep_whole_path(examples, "what-to-do.txt")->s_name,
                   (FileInfo){.found = FOUND_NOTHING});
}

static bool is_word(const t_atom *atom, const char *word)
{
    return atom->a_type == A_SYMBOL && atom->a_w.w_symbol == gensym(word);
}

/* A loader saves `#A saved path 0 size`, and a panel puts `sound` before the path; see
 * loader.h. With only its name left, a recording is looked for beside the patch. */
static bool copy_recordings(Packing *packing, t_binbuf *patch,
                            const char *patchs_folder)
{
    t_atom *const atoms = binbuf_getvec(patch);
    for (int i = 0; i + 4 < binbuf_getnatom(patch); i++) {
        if (!is_word(atoms + i, "#A") || !is_word(atoms + i + 1, "saved"))
            continue;
        t_atom *const file = atoms + i + 2 + is_word(atoms + i + 2, "sound");
        const char *const path =
            file->a_type == A_SYMBOL ? file->a_w.w_symbol->s_name : "";
        if (!strpbrk(path, "/.") || file[1].a_type != A_FLOAT)
            continue;
        if (!copy_in(packing, shep_whole_path(patchs_folder, path)->s_name,
                     (FileInfo){.found = FOUND_NOTHING}))
            return false;
        SETSYMBOL(file, gensym(shep_name_in(path)));
    }
    return true;
}

static bool write_in(Packing *packing, const char *piece, const char *ending,
                     const t_binbuf *messages)
{
    char name[MAXPDSTRING];
    snprintf(name, sizeof name, "%s%s", piece, ending);
    return add_file(packing, name, NULL) && shep_write_messages(packing->at, messages);
}

const char *shep_pack(Abstraction abstraction, const t_binbuf *settings,
                      const char *folder)
{
    if (!shep_make_folder(folder))
        return folder;
    Packing packing = {.folder = folder};
    const char *const piece = shep_patch_name(abstraction)->s_name;
    t_binbuf *const patch = shep_copy_patch(abstraction);
    const bool is_packed =
        copy_recordings(&packing, patch, shep_users_folder(abstraction)) &&
        copy_scripts(&packing, canvas_getdir(abstraction.canvas)->s_name) &&
        write_in(&packing, piece, "-settings.txt", settings) &&
        write_in(&packing, piece, ".pd", patch);
    const int reason = errno;
    binbuf_free(patch);
    if (is_packed)
        return NULL;
    for (int i = 0; i < packing.count; i++)
        shep_remove_file(packing.made[i]);
    shep_remove_folder(folder);
    errno = reason;
    return packing.at;
}
