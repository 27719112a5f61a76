"""Finds formulas under files and folders, and the stored proofs that belong to them."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from qformats.overwriting import FORMULA_ENDINGS, REWRITTEN_ENDING, ending_of, kind_of, uncompressed

PROOF_ENDINGS = (".qrp", ".bqrp", ".qrat", ".drat", ".aag", ".aig")


class Entry(NamedTuple):
    """A formula, with a stored proof or without; or a path and why nothing can be done with it."""

    formula: str
    proof: str | None = None
    obstacle: str = ""


def find_formulas(paths: Iterable[str]) -> list[Entry]:
    """A file that is named directly counts as a formula whatever its ending."""
    return _without_repeats(entry for path in paths for entry in _search(path, ("formula",)))


def find_pairs(paths: Iterable[str]) -> list[Entry]:
    """Each formula with each of its proofs. It is an obstacle if either lacks the other."""
    partners_in = cache(_partners_in)
    pairs = []
    for path in paths:
        for entry in _search(path, ("formula", "proof")):
            folder, name = os.path.split(entry.formula)
            if entry.obstacle:
                pairs.append(entry)
            elif found := partners_in(folder).get(name):
                pairs += [Entry(*(os.path.join(folder, each) for each in pair)) for pair in found]
            else:
                missing = "formula" if _role(entry.formula) == "proof" else "stored proof"
                pairs.append(entry._replace(obstacle=f"there is no {missing} beside it"))
    return _without_repeats(pairs)


def find_passed_over(paths: Sequence[str]) -> list[str]:
    """The files in these folders that hold a formula, but are not named like one."""
    named = set(map(os.path.abspath, paths))
    others = (entry for path in paths if os.path.isdir(path) for entry in _walk(path, ("other",)))
    return [
        path
        for path, _, _ in _without_repeats(others)
        if os.path.abspath(path) not in named and kind_of(path) == "formula"
    ]


def _role(path: str) -> str:
    """By its ending. Only an AIGER file can be both, and has to be looked at."""
    ending = ending_of(path)
    if ending in FORMULA_ENDINGS or (ending in (".aag", ".aig") and kind_of(path) == "formula"):
        return "formula"
    if ending == REWRITTEN_ENDING:
        return "rewritten"
    return "proof" if ending in PROOF_ENDINGS else "other"


def _search(path: str, roles: tuple[str, ...]) -> list[Entry]:
    if os.path.isdir(path):
        nothing = f"found no file named like *{', *'.join(FORMULA_ENDINGS)}"
        return list(_walk(path, roles)) or [Entry(path, obstacle=nothing)]
    return [Entry(path, obstacle="" if os.path.lexists(path) else "no such file or folder")]


def _walk(top: str, roles: tuple[str, ...]) -> Iterator[Entry]:
    errors: list[OSError] = []
    visited = set()
    for folder, subfolders, names in os.walk(top, onerror=errors.append, followlinks=True):
        if (real := os.path.realpath(folder)) in visited:
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = _visible(subfolders)
        for name in _visible(names):
            if _role(path := os.path.join(folder, name)) in roles:
                yield Entry(path.removeprefix("./"))
    for error in errors:
        yield Entry(error.filename, obstacle=f"cannot list this folder: {error.strerror}")


def _partners_in(folder: str) -> dict[str, list[tuple[str, str]]]:
    """By file name, the pairs that it is in. A proof goes with the longest name that fits."""
    try:
        names = _visible(os.listdir(folder or "."))
    except OSError:
        return {}
    roles = {name: _role(os.path.join(folder, name)) for name in names}
    formulas: dict[str, list[str]] = {}
    for name in names:
        if roles[name] == "formula":
            formulas.setdefault(os.path.splitext(uncompressed(name))[0], []).append(name)
    formulas |= {name: [name] for name in names if roles[name] == "formula"}

    partners: dict[str, list[tuple[str, str]]] = {}
    for proof in names:
        if roles[proof] == "proof":
            stem = proof
            while stem and stem not in formulas:
                stem = stem.rpartition(".")[0]
            for formula in formulas.get(stem, ()):
                for name in (formula, proof):
                    partners.setdefault(name, []).append((formula, proof))
    return partners


def _without_repeats(entries: Iterable[Entry]) -> list[Entry]:
    unique: dict[tuple[str, ...], Entry] = {}
    for entry in entries:
        unique.setdefault(tuple(os.path.abspath(path) for path in entry[:2] if path), entry)
    return list(unique.values())


def _visible(names: list[str]) -> list[str]:
    return sorted(name for name in names if not name.startswith("."))
