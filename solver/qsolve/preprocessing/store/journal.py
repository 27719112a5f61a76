# cython: infer_types=True
"""Records the rewrite steps. A proof takes those up to the formula that was finally decided."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.trace_writer import TraceWriter

from qsolve.proof.spool import Spool


@cython.cclass
class Journal:
    """Without a spool it only counts."""

    def __init__(self, inputs: int, spool: Spool | None) -> None:
        self.recording = spool is not None
        self.last_number = inputs
        if spool is not None:
            self.spool = spool
            self.chunk_words = spool.chunk_bytes // 4

    def open_chunk(self) -> bytes:
        return cython.cast(cython.p_char, self.words.data())[: 4 * self.words.size()]

    @property
    def chunks(self) -> int:
        """How many hold the steps so far, the open one included."""
        return len(self.spool) + 1 if self.recording else 0

    def keep(self, chunks: int) -> None:
        """Drop the steps after so many chunks. No step may follow."""
        if chunks < self.chunks:
            self.spool.clear(chunks)
            self.words.clear()
            self.words.shrink_to_fit()

    def write(self, writer: TraceWriter, steps: int64_t) -> None:
        """Write the first so many steps."""
        for index in range(len(self.spool) + 1):
            chunk: bytes = self.spool[index] if index < len(self.spool) else self.open_chunk()
            step = cython.cast(cython.p_int, cython.cast(cython.p_char, chunk))
            end = step + len(chunk) // 4
            while steps and step != end:
                writer.rewrite(step[0], step + 3, step[1], step + 3 + step[1], step[2])
                step += 3 + step[1] + step[2]
                steps -= 1
                PyErr_CheckSignals()
            if not steps:
                return


@cython.cclass
class Sequel(Journal):
    """Goes on from the first so many steps of another journal, which may itself have gone on."""

    earlier: Journal
    earlier_steps: int64_t

    def __init__(self, earlier: Journal, steps: int, last_number: int, spool: Spool | None) -> None:
        super().__init__(last_number, spool)
        self.earlier = earlier
        self.steps = self.earlier_steps = steps

    def write(self, writer: TraceWriter, steps: int64_t) -> None:
        self.earlier.write(writer, self.earlier_steps)
        Journal.write(self, writer, steps - self.earlier_steps)


def commit(j: Journal, letter: cython.char) -> cython.int:
    """Record the step made of `numbers` and `hints`, and clear them."""
    j.steps += 1
    if letter == ord("l"):
        j.last_number += 1
    if j.recording:
        j.words.push_back(letter)
        j.words.push_back(j.numbers.size())
        j.words.push_back(j.hints.size())
        j.words.insert(j.words.end(), j.numbers.begin(), j.numbers.end())
        j.words.insert(j.words.end(), j.hints.begin(), j.hints.end())
        if j.words.size() > j.chunk_words:
            with cython.gil:
                j.spool.append(j.open_chunk())
            j.words.clear()  # only now: if memory ran out, the earlier stages still need them
    j.numbers.clear()
    j.hints.clear()
    return 0
