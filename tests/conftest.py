"""numpy's arrays are short-lived. Keeping their memory in the process, and not
mapping it afresh each time, saves a good part of the tests' time."""
import ctypes

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3

libc = ctypes.CDLL(None)
if hasattr(libc, "mallopt"):
    libc.mallopt(M_TRIM_THRESHOLD, 256 << 20)
    libc.mallopt(M_MMAP_THRESHOLD, 32 << 20)
