"""Settings for every test."""
import ctypes
import os

# sox seeds its dither and its noise from the clock, unless it is told not to.
os.environ["SOX_OPTS"] = "-R"

# numpy's arrays are short-lived. Keeping their memory in the process, and not
# mapping it afresh each time, saves a good part of the tests' time.
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3

libc = ctypes.CDLL(None)
if hasattr(libc, "mallopt"):
    libc.mallopt(M_TRIM_THRESHOLD, 256 << 20)
    libc.mallopt(M_MMAP_THRESHOLD, 32 << 20)
