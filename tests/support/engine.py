"""The C library, through ctypes."""
import ctypes
import functools

from batch import ROOT


@functools.cache
def library():
    loaded = ctypes.CDLL(ROOT / "build/libshepard.so")
    loaded.shepard_kernel_name.restype = ctypes.c_char_p
    loaded.shepard_new.restype = ctypes.c_void_p
    return loaded


def kernels():
    """The kernels that this CPU can run."""
    name = library().shepard_kernel_name
    return [name(i).decode() for i in range(4) if name(i)]
