"""The sequence of Luby, Sinclair and Zuckerman, which spaces restarts."""

import cython
from cython.cimports.libc.stdint import int64_t


def luby(index: int64_t) -> int64_t:
    """Term `index`, from 1, of 1 1 2 1 1 2 4 1 ..."""
    term = cython.declare(int64_t)
    while True:
        term = 1
        while 2 * term - 1 < index:
            term *= 2
        if 2 * term - 1 == index:
            return term
        index -= term - 1
