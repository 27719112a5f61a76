"""mypy sees what the .pxd files of a made-up package declare."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

PLUGIN = Path(__file__).resolve().parents[1] / "scripts" / "mypy_plugin.py"

# Each line that ends in a comment must be reported with that error code, and no other line.
FILES = {
    "mypy.ini": f"""
[mypy]
files = source
mypy_path = source, build/stubs
explicit_package_bases = True
plugins = {PLUGIN}
[mypy-cython.cimports.libc.*,cython.cimports.libcpp.*]
ignore_missing_imports = True
""",
    "source/toy/__init__.py": "",
    "source/toy/layout.pxd": """
from libc.stdint cimport int64_t

ctypedef int64_t Ticks
ctypedef fused Number:
    int
    double

cdef enum Side:
    LEFT, RIGHT = 4

cdef struct Cell:
    unsigned int size, flags
    Cell* next
    int (*visit)(int) noexcept

cdef extern from "<cstdlib>" nogil:
    int abs(int)
    cdef cppclass Foreign[T]:
        T get()
""",
    "source/toy/board.pxd": """
cimport cython
from libcpp.vector cimport vector
from .layout cimport Cell, Side, Ticks as Time

cdef class Clock:
    cdef readonly Time ticks

@cython.final
cdef class Board(Clock):
    cdef:
        vector[vector[Cell]] rows
        vector[unsigned char] marks
        vector[Cell*] chosen
    cdef Cell corners[4]
    cdef Side side
    cdef const char* title(self, int width=*) except NULL

cdef inline const Cell* first(Board board, int row) noexcept nogil:
    return &board.rows[row][0]
""",
    "source/toy/board.py": """
import cython

@cython.cclass
class Clock:
    pass

@cython.cclass
class Alarm(Clock):
    bell: object

    def ring(self) -> None:
        self.bell = self.ticks = self.bell.ring()
        self.bel = None  # misc

@cython.cclass
class Board(Clock):
    def __init__(self) -> None:
        self.marks = [self.ticks, self.side, self.marks.size()]
        self.ticks = "none"  # assignment
        self.side = self.tics  # attr-defined
        self.sied = 0  # misc
""",
    "source/toy/play.py": """
from cython.cimports.toy.board import Board, first
from cython.cimports.toy.layout import RIGHT, Cell, abs
from cython.cimports.toy.layout import WRONG  # attr-defined

def play(board: Board) -> None:
    board.rows[0][0] = Cell(abs(board.ticks), RIGHT)
    first(board, 0).next.flags = board.chosen[0].size + board.corners[1].size
    board.row.clear()  # attr-defined
    board.rows[0].back().sise  # attr-defined
    board.corners[0].sise  # attr-defined
    first(board, 0).next.flag  # attr-defined
    first(0, 0)  # arg-type
""",
}


def reported(folder):
    done = subprocess.run(
        [sys.executable, "-m", "mypy"], cwd=folder, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (1, ""), done.stdout
    return set(re.findall(r"^(\S+):(\d+): error: .*\[([\w-]+)\]$", done.stdout, re.MULTILINE))


@pytest.mark.slow
def test_wrong_fields_are_reported_and_a_changed_pxd_file_is_noticed(tmp_path):
    expected = {}
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        for number, line in enumerate(text.splitlines(), 1):
            code, _, comment = line.strip().partition("  # ")
            if comment:
                expected[code] = (name, str(number), comment)
    assert reported(tmp_path) == set(expected.values())

    declarations = tmp_path / "source/toy/board.pxd"
    declarations.write_text(declarations.read_text().replace("Time ticks", "Time ticks, tics"))
    del expected["self.side = self.tics"]
    assert reported(tmp_path) == set(expected.values())
