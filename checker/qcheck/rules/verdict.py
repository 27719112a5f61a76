"""The outcome of a check, and the names of the rules."""

from __future__ import annotations

# In the order of the numbers in proof.pxd, which has none for the last.
RULES = (
    "input-clause",
    "initial-cube",
    "generalized-cube",
    "reduction",
    "q-resolution",
    "qu-resolution",
    "long-distance",
    "at",
    "qrat",
    "qrat+",
    "universal-elimination",
    "extended-reduction",
    "fresh-variable",
    "independence",
    "gate",
    "response",
    "negation",
    "split",
    "halves",
)

_QRAT = set(RULES[RULES.index("at") : RULES.index("gate")]) - {"qrat+"}

# The rules that each calculus adds to Q-resolution.
CALCULI = {
    "q": set(),
    "qu": {"qu-resolution"},
    "ld": {"long-distance"},
    "gmg": {"generalized-cube"},
    "qrat": _QRAT,
    "qrat+": _QRAT | {"qrat+"},
    "resp": {"gate", "response"},
    "neg": {"negation"},
    "split": {"split", "halves"},
}


class Rejection(Exception):
    """Why a proof is refused. Whatever is not known, or does not apply, is None.

    `rule` is the name of a rule, or "format", "prefix", "rewrite", "antecedent", "result",
    "memory", "dependency" or "strategy". `line` counts from 1; a binary trace has `offset`, in
    bytes from 0, instead.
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
    """What was proved, or else in `rejection` why nothing was.

    `answer` is the formula's truth value, or None. `same_truth_value` says that the formula was
    shown to agree with a rewritten one. `move` is a winning opening move, by the file's names, if
    the proof shows one. `notes` say what a reader might take to be verified too, but is not.

    `counts` has the uses of each rule in the steps that were checked. `steps` is how many steps
    the trace has, and `needed_steps` how many of them the result rests on.
    """

    def __init__(self) -> None:
        self.answer: bool | None = None
        self.same_truth_value = False
        self.move: list[int] | list[str] = []
        self.rejection: Rejection | None = None
        self.notes: list[str] = []
        self.format: str | None = None
        self.steps = 0
        self.needed_steps = 0
        self.counts = dict.fromkeys(RULES, 0)

    @property
    def verified(self) -> bool:
        """Whether the check has passed, which is also the verdict's own truth value."""
        return self.answer is not None or self.same_truth_value

    def __bool__(self) -> bool:
        return self.verified

    @property
    def finding(self) -> str:
        """What was proved, or why nothing was."""
        if not self.verified:
            return str(self.rejection)
        if self.answer is None:
            return "both formulas have the same truth value"
        subject = "both formulas are" if self.same_truth_value else "the formula is"
        return f"{subject} {'true' if self.answer else 'false'}"

    def __str__(self) -> str:
        status = "VERIFIED" if self.verified else "NOT VERIFIED"
        return f"{status}: {'; '.join([self.finding, *self.notes])}"

    def __repr__(self) -> str:
        return f"<Verdict {self}>"
