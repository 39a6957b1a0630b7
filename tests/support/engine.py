"""The C library, through ctypes."""
import ctypes
import functools
from pathlib import Path


@functools.cache
def library():
    loaded = ctypes.CDLL(Path(__file__).parents[2] / "build/libshepard.so")
    loaded.shepard_kernel_name.restype = ctypes.c_char_p
    loaded.shepard_new.restype = ctypes.c_void_p
    return loaded


def kernels():
    """The kernels that this CPU can run."""
    name = library().shepard_kernel_name
    return [name(i).decode() for i in range(4) if name(i)]
