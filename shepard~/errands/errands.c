#include "errands.h"

#include "../host/host.h"
#include "../host/send.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    t_object object;
    Abstraction abstraction;
} t_errands;

static t_class *errands_class;

static void on_error(t_errands *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    char text[MAXPDSTRING] = "";
    for (int i = 0; i < argc; i++) {
        const size_t used = strlen(text);
        if (argv[i].a_type == A_FLOAT)
            snprintf(text + used, sizeof text - used, " %g", atom_getfloat(argv + i));
        else
            snprintf(text + used, sizeof text - used, " %s",
                     atom_getsymbol(argv + i)->s_name);
    }
    pd_error(x, "%s", text + (argc > 0));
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
}
