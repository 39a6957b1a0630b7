/* Pd has signal_setmultiout() from 0.54 on. An ordinary reference to that function
 * would stop an older Pd from loading the binary. So we look it up at run time, in a
 * different way on each system. */
#include "host.h"

#if defined(_WIN32)
#include <windows.h>

SetMultiOut shep_find_set_multi_out(void)
{
    /* Whichever module holds Pd: pd.dll, pd64.dll or a host with libpd inside. */
    HMODULE pd;
    if (!GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                                GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                            (LPCSTR)&pd_objectmaker, &pd))
        return NULL;
    return (SetMultiOut)(t_method)GetProcAddress(pd, "signal_setmultiout");
}
#elif defined(__ELF__) || defined(__wasm__)
/* A weak reference is NULL if there is no such function. Unlike dlsym(), it also works
 * in a host that is linked statically, as on the web, and needs no recent glibc. */
extern void signal_setmultiout(t_signal **signal, int channels) __attribute__((weak));

SetMultiOut shep_find_set_multi_out(void)
{
    return signal_setmultiout;
}
#else
#include <dlfcn.h>

SetMultiOut shep_find_set_multi_out(void)
{
    const union {
        void *address;
        SetMultiOut function;
    } found = {dlsym(RTLD_DEFAULT, "signal_setmultiout")};
    return found.function;
}
#endif
