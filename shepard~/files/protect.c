#include "protect.h"

#include "../host/host.h"
#include "paths.h"

typedef struct {
    t_object object;
    Abstraction abstraction;
} t_protect;

static t_class *protect_class;

static void on_symbol(t_protect *x, t_symbol *folder)
{
    shep_make_untitled(x->abstraction, shep_whole_path(".", folder->s_name));
}

void *shep_new_protect(int argc, const t_atom *argv)
{
    (void)argc;
    (void)argv;
    t_protect *const x = (t_protect *)pd_new(protect_class);
    x->abstraction = shep_find_abstraction(0);
    return x;
}

void shep_protect_setup(void)
{
    protect_class = class_new(gensym("shepard~/protect (inside)"), NULL, NULL,
                              sizeof(t_protect), CLASS_DEFAULT, A_NULL);
    class_addsymbol(protect_class, on_symbol);
}
