/* [shepard~]: a Shepard tone, the sound that rises or falls for ever.
 *
 * This binary holds the object, and the C sides of some abstractions. Pd would not find
 * a second external, so an abstraction makes its C side with a flag of [shepard~].
 *
 * Each folder may use only folders that are listed after it:
 *
 *     object/    translates between Pd and the engine
 *     panel/     holds the settings of [shepard~/rise~]
 *     speakers/  holds the settings of [shepard~/speakers~]
 *     loader/    holds the sound of [shepard~/load]
 *     errands/   does for the other abstractions what a vanilla patch cannot
 *     files/     handles paths, and reads and writes sound files
 *     message/   checks a message for a tone, and says what it means
 *     worker/    prepares waves in the background
 *     host/      asks about Pd and the patch
 */
#include "errands/errands.h"
#include "files/protect.h"
#include "files/saver.h"
#include "loader/loader.h"
#include "object/object.h"
#include "panel/panel.h"
#include "speakers/speakers.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

/* The flags have been released, so the panel's keeps the name that it once had. */
static const struct {
    const char *flag;
    void (*setup)(void);
    void *(*make)(int argc, const t_atom *argv);
} classes[] = {
    {"-box", shep_panel_setup, shep_new_panel},
    {"-room", shep_speakers_setup, shep_new_speakers},
    {"-loader", shep_loader_setup, shep_new_loader},
    {"-saver", shep_saver_setup, shep_new_saver},
    {"-protect", shep_protect_setup, shep_new_protect},
    {"-errands", shep_errands_setup, shep_new_errands},
};

enum { CLASS_COUNT = sizeof classes / sizeof *classes };

static void *shepard_tilde_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    for (int i = 0; i < CLASS_COUNT; i++)
        if (atom_getsymbolarg(0, argc, argv) == gensym(classes[i].flag))
            return classes[i].make(argc - 1, argv + 1);
    return shep_new_object(argc, argv);
}

EXPORTED void shepard_tilde_setup(void);

void shepard_tilde_setup(void)
{
    shep_object_setup((t_newmethod)(t_method)shepard_tilde_new);
    for (int i = 0; i < CLASS_COUNT; i++)
        classes[i].setup();
}
