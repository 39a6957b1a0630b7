"""The C library, through ctypes."""
import ctypes
import functools
import os

import numpy as np

from batch import ROOT


@functools.cache
def library():
    loaded = ctypes.CDLL(ROOT / "build/libshepard.so")
    loaded.shepard_kernel_name.restype = ctypes.c_char_p
    loaded.shepard_new.restype = ctypes.c_void_p
    loaded.shepard_new_layer.restype = ctypes.c_void_p
    return loaded


def kernels():
    """The kernels that this CPU can run, or those that KERNELS names."""
    if "KERNELS" in os.environ:
        return os.environ["KERNELS"].split()
    name = library().shepard_kernel_name
    return [name(i).decode() for i in range(4) if name(i)]


def new_wave(points):
    points, wave = np.asarray(points, np.float32), ctypes.c_void_p()
    assert library().shepard_wave_new(
        ctypes.byref(wave), ctypes.c_void_p(points.ctypes.data),
        ctypes.c_size_t(len(points)), ctypes.c_size_t(0)) == 0
    return wave


def excerpt_of(points):
    points = np.asarray(points, np.float32)
    excerpt = ctypes.create_string_buffer(1 << 20)
    assert library().shepard_take_excerpt(
        excerpt, ctypes.c_void_p(points.ctypes.data),
        *map(ctypes.c_size_t, (len(points), 1, -1))) == 0
    return excerpt


def new_frozen(excerpt, formants=False):
    wave = ctypes.c_void_p()
    assert library().shepard_wave_new_frozen_with(
        ctypes.byref(wave), excerpt, ctypes.c_double(44100), formants) == 0
    return wave


class Engine:
    """One streaming engine, with one channel; or `layer`, (index, count)."""

    def __init__(self, fs, layer=None, kernel=None):
        new = library().shepard_new_layer if layer else library().shepard_new
        self.handle = ctypes.c_void_p(new(ctypes.c_double(fs), *layer or [1]))
        if kernel:
            assert library().shepard_use_kernel(self.handle,
                                                kernel.encode()) == 0
        self.shape = (3,) if layer else ()
        self.samples = np.zeros(0, np.float32)

    def set(self, **settings):
        for name, value in settings.items():
            setting = library().shepard_setting_named(name.encode())
            library().shepard_set(self.handle, setting, ctypes.c_double(value))

    def set_sample(self, wave, fs):
        library().shepard_set_sample(self.handle, wave, ctypes.c_double(fs),
                                     ctypes.c_double(440))

    def play(self, frames):
        """The next call writes over what this one returns."""
        if self.samples.shape[-1] != frames:
            self.samples = np.zeros((*self.shape, frames), np.float32)
        outputs = (ctypes.c_void_p * 3)(
            *(row.ctypes.data for row in np.atleast_2d(self.samples)))
        library().shepard_render(self.handle, None, outputs,
                                 ctypes.c_size_t(frames))
        return self.samples

    def free(self):
        library().shepard_free(self.handle)
