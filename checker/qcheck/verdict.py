"""The outcome of a check, and the names of the rules."""

from __future__ import annotations

# In the order of the numbers in proof.pxd.
RULES = (
    "input-clause",
    "initial-cube",
    "generalized-cube",
    "reduction",
    "q-resolution",
    "qu-resolution",
    "long-distance",
)

# The rule that each calculus adds to Q-resolution.
CALCULI = {"q": None, "qu": "qu-resolution", "ld": "long-distance", "gmg": "generalized-cube"}


class Rejection(Exception):
    """Why a proof is refused. Whatever is not known, or does not apply, is None.

    `rule` is the name of a rule, or "format", "prefix", "antecedent", "result" or "memory".
    `line` counts from 1; a binary trace has `offset`, in bytes from 0, instead.
    """

    def __init__(self, rule: str, cause: str, literal: int | None = None) -> None:
        super().__init__(rule, cause, literal)
        self.rule = rule
        self.cause = cause
        self.literal = literal
        self.source: str | None = None
        self.line: int | None = None
        self.offset: int | None = None
        self.step: int | None = None

    def __str__(self) -> str:
        parts = [
            self.source,
            None if self.line is None else f"line {self.line}",
            None if self.offset is None else f"byte {self.offset}",
            None if self.step is None else f"step {self.step}",
            f"rule {self.rule}",
        ]
        return f"{', '.join(part for part in parts if part)}: {self.cause}"


class Verdict:
    """Either `answer`, the truth value that was proved, or `rejection` is None, never both.

    `counts` has the uses of each rule in the steps that were checked. `steps` is how many steps
    the trace has, and `needed_steps` how many of them the result rests on.
    """

    def __init__(self) -> None:
        self.answer: bool | None = None
        self.rejection: Rejection | None = None
        self.format: str | None = None
        self.steps = 0
        self.needed_steps = 0
        self.counts = dict.fromkeys(RULES, 0)

    @property
    def verified(self) -> bool:
        return self.answer is not None

    def __bool__(self) -> bool:
        return self.verified

    def __str__(self) -> str:
        if self.verified:
            return f"VERIFIED: the formula is {'true' if self.answer else 'false'}"
        return f"NOT VERIFIED: {self.rejection}"

    def __repr__(self) -> str:
        return f"<Verdict {self}>"
