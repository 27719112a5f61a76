"""Builds an older commit of this project, so that it can run beside the checkout."""

import subprocess
from pathlib import Path

from qformats.messages import say

ROOT = Path(__file__).resolve().parents[1]


def python_of(peer: str, repository: Path = ROOT) -> str:
    """The Python that has the peer installed. A peer is such a Python's path, or a commit."""
    if Path(peer).is_file():
        return str(Path(peer).absolute())
    found = _git(repository, "rev-parse", "--verify", "--end-of-options", f"{peer}^{{commit}}")
    if found.returncode:
        raise ValueError(f"{peer} is neither a commit nor the path of a Python")
    commit = found.stdout.decode().strip()
    folder = repository / "build" / "peers" / commit
    if not (folder / "built").exists():
        say(f"Building {peer} in {folder}")
        folder.mkdir(parents=True, exist_ok=True)
        files = _git(repository, "archive", commit).stdout
        for command in (["tar", "-x"], ["scripts/setup"]):
            if subprocess.run(command, input=files, cwd=folder).returncode:
                raise ValueError(f"{peer} could not be built")
        (folder / "built").touch()
    return str(folder / ".venv" / "bin" / "python")


def _git(repository: Path, *words: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", *words], cwd=repository, capture_output=True)
