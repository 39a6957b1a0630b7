/* Pd has signal_setmultiout() only from 0.54 on, and Purr Data has no
 * canvas_undo_get(). An ordinary reference to a function that is missing would stop Pd
 * from loading the binary. So we look these up at run time, in a different way on each
 * system. */
#include "host.h"

#if defined(_WIN32)
#include <windows.h>

static t_method find(const char *name)
{
    /* Whichever module holds Pd: pd.dll, pd64.dll or a host with libpd inside. */
    HMODULE pd;
    if (!GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                                GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                            (LPCSTR)&pd_objectmaker, &pd))
        return NULL;
    return (t_method)GetProcAddress(pd, name);
}

#define FIND(function) find(#function)
#elif defined(__ELF__) || defined(__wasm__)
/* A weak reference is NULL if there is no such function. Unlike dlsym(), it also works
 * in a host that is linked statically, as on the web, and needs no recent glibc. */
extern void signal_setmultiout(t_signal **signal, int channels) __attribute__((weak));
extern struct _undo *canvas_undo_get(t_canvas *canvas) __attribute__((weak));

#define FIND(function) function
#else
#include <dlfcn.h>

static t_method find(const char *name)
{
    const union {
        void *address;
        t_method function;
    } found = {dlsym(RTLD_DEFAULT, name)};
    return found.function;
}

#define FIND(function) find(#function)
#endif

SetMultiOut shep_find_set_multi_out(void)
{
    return (SetMultiOut)FIND(signal_setmultiout);
}

GetUndo shep_find_get_undo(void)
{
    return (GetUndo)FIND(canvas_undo_get);
}
