"""A list of byte strings kept in a nameless temporary file, so that memory stays bounded."""

from io import BufferedRandom

from qformats.contexts import suppress


class Spool:
    """The file is made in `folder` when the first chunk comes, and vanishes with the process."""

    chunk_bytes = 4 << 20

    def __init__(self, folder: str | None) -> None:
        self._folder = folder
        self._file: BufferedRandom | None = None
        self._offsets = [0]

    def __len__(self) -> int:
        return len(self._offsets) - 1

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

    def clear(self) -> None:
        del self._offsets[1:]
        if self._file is not None:
            self._file.truncate(0)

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
