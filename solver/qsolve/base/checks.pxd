# For stating invariants. Put the checks under `if CHECKED:`, so that the normal build drops them.
#
# A cimported module is loaded at start-up even if only such code calls it. So a module of
# invariants has no .pxd file, and is imported under `if CHECKED:` in the ordinary way.

cdef extern from *:
    const bint CHECKED "QSOLVE_CHECKED"  # from setup.py: whether this is the bounds-checked build


cdef inline int require(bint condition, const char* what) except -1 nogil:
    assert condition, what.decode("ascii")
    return 0
