"""A list of byte strings kept in a nameless temporary file, so that memory stays bounded."""

from __future__ import annotations

from qformats.contexts import suppress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from io import BufferedRandom


class Spool:
    """The file is made in `folder` when the first chunk comes, and vanishes with the process."""

    chunk_bytes = 4 << 20
    spare_chunks = 16  # so many are not worth pruning, which spares short runs all of it
    growth = 1.5  # between prunings, which then take time in proportion to the steps recorded

    def __init__(self, folder: str | None) -> None:
        self._folder = folder
        self._file: BufferedRandom | None = None
        self._offsets = [0]
        self._kept = 0  # bytes, by the last `replace`

    def __len__(self) -> int:
        return len(self._offsets) - 1

    @property
    def is_crowded(self) -> bool:
        return self._offsets[-1] > self.growth * self._kept + self.spare_chunks * self.chunk_bytes

    def append(self, chunk: bytes) -> None:
        if self._file is None:
            import tempfile

            self._file = tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
        self._file.seek(self._offsets[-1])
        self._file.write(chunk)
        self._offsets.append(self._offsets[-1] + len(chunk))

    def __getitem__(self, index: int) -> bytes:
        assert self._file is not None
        self._file.seek(self._offsets[index])
        return self._file.read(self._offsets[index + 1] - self._offsets[index])

    def replace(self, chunks: Iterable[tuple[bytes, int]]) -> None:
        """Overwrite the chunks with ones that are made while the old ones are read in order.

        Each comes with the number of old ones that are done with; for the last that is all. It
        waits in memory until their room suffices.
        """
        assert self._file is not None
        offsets, waiting = [0], []
        for chunk, done in chunks:
            waiting.append(chunk)
            room = self._offsets[done] if done < len(self) else float("inf")
            while waiting and offsets[-1] + len(waiting[0]) <= room:
                self._file.seek(offsets[-1])
                offsets.append(offsets[-1] + self._file.write(waiting.pop(0)))
        self._offsets, self._kept = offsets, offsets[-1]
        self._file.truncate(self._kept)

    def clear(self, kept: int = 0) -> None:
        """Drop all but the first so many chunks."""
        del self._offsets[kept + 1 :]
        self._kept = 0
        if self._file is not None:
            self._file.truncate(self._offsets[-1])

    def close(self) -> None:
        if self._file is not None:
            with suppress(OSError):  # what is left to flush is not needed any more
                self._file.close()


class Spools:
    """Those of one run, which close together. Unless it is `recording`, it makes none."""

    def __init__(self, folder: str | None, recording: bool) -> None:
        self._folder = folder
        self._recording = recording
        self._made: list[Spool] = []

    def new(self) -> Spool | None:
        if not self._recording:
            return None
        spool = Spool(self._folder)
        self._made.append(spool)
        return spool

    def close(self) -> None:
        while self._made:
            self._made.pop().close()
