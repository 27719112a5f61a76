"""Keeps each result as it arrives, so that an interrupted run can resume.

The file has a heading and then a line of JSON for each result. It is removed when the run ends.
"""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from qformats.errors import FormatError
from qsolve.certify.records import Job, Result, Status, sha256, versions

_HEADING = b"qcertify journal 1\n"
_WORTH_ANOTHER_TRY = (Status.ERROR, Status.CRASH)


def default_path(run: object) -> Path:
    """A place of this run's own, outside the checkout, where no commit can plant results."""
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return Path(state, "qcertify", _digest(run)[:24] + ".journal")


class Journal:
    def __init__(self, path: Path, restart: bool) -> None:
        """Raises OSError if the file cannot be written, and FormatError if it is something else."""
        self.path = path
        self._earlier: dict[str, Result] = {}
        if path.exists() and not path.is_file():
            raise FormatError(str(path), 0, "a journal must be a regular file")
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a+b") as file:
            file.seek(0)
            if file.read(len(_HEADING)) not in (_HEADING, b""):
                raise FormatError(str(path), 1, "this is not a journal of qcertify")
            if restart or not file.tell():
                file.truncate(0)
                file.write(_HEADING)
                return
            for line in file:
                with suppress(ValueError, TypeError):  # A kill may have cut the line short.
                    key, fields = json.loads(line)
                    result = Result(**fields)
                    result.status, result.resumed = Status(result.status), True
                    self._earlier[key] = result
            file.write(b"\n")

    def recall(self, job: Job) -> Result | None:
        """The result of the same job, by the same versions, on files that have not changed."""
        result = self._earlier.get(_key(job))
        if result is None:
            return None
        hashes = {result.formula: result.formula_sha256}
        if result.proof:
            hashes[result.proof] = result.proof_sha256
        with suppress(OSError):
            if all(os.path.isfile(path) and sha256(path) == hashes[path] for path in hashes):
                return result
        return None

    def record(self, job: Job, result: Result) -> None:
        if result.status not in _WORTH_ANOTHER_TRY:
            with self.path.open("a", encoding="ascii") as file:
                file.write(json.dumps([_key(job), asdict(result)]) + "\n")

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def _key(job: Job) -> str:
    fields = asdict(job) | {"folder": None, "settings": job.settings.as_key()}
    return _digest([fields, versions()])  # without the folder, since a checkout may move


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
