"""What the library's calls return."""

from dataclasses import dataclass, field

from qformats.aiger import Circuit
from qformats.formula import Formula


@dataclass(frozen=True)
class Result:
    """The outcome of solving. It has no truth value of its own, so test `answer`."""

    answer: bool | None
    """Whether the formula is true; None if the call gave up."""
    witness: list[int] = field(default_factory=list)
    """A literal for each outermost variable, if that block's player wins."""
    core: list[int] = field(default_factory=list)
    """If that player loses: some of the assumptions, under which it still does."""
    reason: str | None = None
    """Why the call gave up. Beside an answer, it gave up only on the witness."""
    strategy: Circuit | None = None
    """The winner's Skolem or Herbrand functions, if they were asked for."""
    statistics: dict[str, int] = field(default_factory=dict, repr=False)
    engine: str | None = field(default=None, compare=False)
    """The name of the engine that found the answer."""

    def __bool__(self) -> bool:
        raise TypeError("a Result may be true, false or unknown: test its `answer`")


@dataclass(frozen=True)
class Preprocessed:
    """The outcome of `preprocess`."""

    formula: Formula
    """Has the input's truth value. If that is known, it has no clause or just the empty one."""
    answer: bool | None
    reason: str | None = None
    """Why preprocessing ended early, if it did."""
    statistics: dict[str, int] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Enumeration:
    """Winning assignments of the outermost block."""

    assignments: list[list[int]]
    complete: bool
    """Whether it is known that there are no more."""
    reason: str | None = None
    """Why the call gave up."""
