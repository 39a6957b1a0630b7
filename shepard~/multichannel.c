/* Linking to signal_setmultiout() would stop older Pd from loading the binary, so it
 * is looked up at run time. */
#define _GNU_SOURCE /* for RTLD_DEFAULT in older glibc */

#include "object.h"

#ifdef _WIN32
#include <windows.h>

SetMultiOut find_set_multi_out(void)
{
    /* Whichever module holds Pd: pd.dll, pd64.dll or a host with libpd inside. */
    HMODULE pd;
    if (!GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                                GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                            (LPCSTR)&pd_objectmaker, &pd))
        return NULL;
    return (SetMultiOut)(t_method)GetProcAddress(pd, "signal_setmultiout");
}
#else
#include <dlfcn.h>

SetMultiOut find_set_multi_out(void)
{
    const union {
        void *address;
        SetMultiOut function;
    } found = {dlsym(RTLD_DEFAULT, "signal_setmultiout")};
    return found.function;
}
#endif
