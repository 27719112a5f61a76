"""Tells whether a file holds a formula, so that no command writes something else over it."""

from __future__ import annotations

import os

from qformats.errors import FormatError
from qformats.output import ARCHIVE_ENDINGS, is_standard_output
from qformats.source import AIGER_STARTS, open_source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedReader

__all__: list[str] = []

FORMULA_ENDINGS = (".qdimacs", ".dqdimacs", ".dimacs", ".qcnf", ".cnf", ".qcir", ".dqcir", ".qaig")
REWRITTEN_ENDING = ".rewritten"  # beside a proof: the formula that its rewrites lead to
_PREFIX_WORDS = (b"free", b"exists", b"forall", b"depend", b"henkin", b"output")
_CHUNK = 1 << 16
_MOST_COMMENTS = 1 << 26  # bytes
_ENOUGH = 256  # bytes after the comments


def objection(flag: str, path: str | None) -> str | None:
    """Why this option must not write there unless it is forced to, if it must not.

    A formula that is too damaged to be recognised is still protected by its name.
    """
    if path is None or not os.path.isfile(path) or is_standard_output(path):
        return None
    kind = kind_of(path)
    endings = {ending_of(path), ending_of(os.path.realpath(path))}
    if kind == "formula" or (kind == "unknown" and endings.intersection(FORMULA_ENDINGS)):
        return f"{flag} would overwrite the formula {path}; give another name, or --force"
    return None


def ending_of(name: str) -> str:
    """The ending in lower case, less that of an archive."""
    return os.path.splitext(uncompressed(name))[1].lower()


def uncompressed(name: str) -> str:
    stem, ending = os.path.splitext(name)
    return stem if ending.lower() in (*ARCHIVE_ENDINGS, ".zst", ".zip") else name


def kind_of(path: str) -> str:
    """By how a regular file begins: "formula", "proof", "empty" or "unknown"."""
    try:
        if not os.path.isfile(path):
            return "unknown"
        if not os.path.getsize(path):
            return "empty"
        with open_source(os.path.abspath(path), whole=False) as stream:
            if stream.peek(4)[:4] in AIGER_STARTS:
                return _kind_of_circuit(stream, path)
            return _kind_of_text(_past_comments(stream))
    except (OSError, FormatError):
        return "unknown"


def _past_comments(stream: BufferedReader) -> bytes:
    text = b""
    for _ in range(_MOST_COMMENTS // _CHUNK):
        chunk = stream.read(_CHUNK)
        lines = (text + chunk).splitlines(keepends=True)
        starts = (line.lstrip()[:1] for line in lines)
        first = next((at for at, byte in enumerate(starts) if byte not in b"c#"), len(lines) - 1)
        text = b"".join(lines[first:]).lstrip()
        if text[:1] in b"c#":  # of a comment, only whether it goes on matters
            text = b"" if text.endswith((b"\n", b"\r")) else text[:1]
        if not chunk or len(text) >= _ENOUGH:
            break
    return text[:_ENOUGH]


def _kind_of_text(text: bytes) -> str:
    words = text.lower().split()
    if words[:2] == [b"p", b"cnf"] or text.partition(b"(")[0].strip().lower() in _PREFIX_WORDS:
        return "formula"
    if b"".join(words).partition(b"=")[2].startswith((b"and(", b"or(", b"xor(", b"ite(")):
        return "formula"
    return (
        "proof" if words[:2] in ([b"p", b"qrp"], [b"p", b"bqrp"], [b"p", b"joined"]) else "unknown"
    )


def _kind_of_circuit(stream: BufferedReader, path: str) -> str:
    """QAIGER has one output, which is no variable, and a level in the symbol of each input."""
    from qformats.aiger_reader import AigerFile

    if stream.peek(_ENOUGH).split()[4:5] != [b"1"]:
        return "proof"
    file = AigerFile(stream, path)
    heads = {key: text.split(None, 1) for key, (text, _) in file.symbols.items()}
    output = heads.pop(("o", 0), [""])
    levelled = [len(words) == 2 and words[0].isdecimal() for words in heads.values()]
    if not any(levelled) or (output[0].isdecimal() and len(output) == 2):
        return "proof"
    return "unknown" if output[0].isdecimal() else "formula"  # qsolve names a gate by its number
