"""Extracts strategies for random formulas: python -m tests.strategy.stress COUNT [SEED]."""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from qcheck import check
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qsolve.strategy import solve_with_strategy
from tests.brute_force import truth
from tests.random_formulas import random_formula
from tests.solver.judge import SEARCH_MIXES, any_mix, vary
from tests.strategy.oracle import wins

MOST_INPUTS_PLAYED = 7


def judge(prefix, clauses, options, path, is_proved=True):
    """Holds one strategy to the checker and to brute force. Returns the rules of its proof."""
    formula, lines, own = Formula(prefix, clauses), [], Path(f"{path}.own")
    with open(path, "wb") as trace, own.open("wb") as stream:
        run, answer, circuit = solve_with_strategy(
            formula, options, trace=trace, proof=stream if is_proved else None, log=lines.append
        )
    case = prefix, clauses, options
    assert answer == truth(prefix, clauses), case
    verdict = check_strategy(formula, circuit, expect=answer, proof=own if is_proved else None)
    assert verdict.verified, (str(verdict), case)
    assert len(circuit.inputs) > MOST_INPUTS_PLAYED or wins(formula, circuit, answer), case
    proof = check(formula, path, expect=answer)
    assert proof.verified, (str(proof), case)
    used = [rule for rule, count in proof.counts.items() if count]
    searched = {"generalized-cube", "response"}.intersection(used)
    if is_proved:
        assert "follows the trace" in lines[-1] or (searched and "rewrites" in lines[-1]), case
    used += ["own proof from the trace"] * ("follows the trace" in lines[-1])
    used += ["merged gates"] * (circuit.gate_count < int(lines[-1 - is_proved].split()[-1]))
    if run.options.expansion != options.expansion:
        used.append("second run")
    return Counter((answer, rule) for rule in used)


def main(count, seed=0):
    random = Random(seed)
    used = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(count):
            options = any_mix(random) if random.random() < 0.5 else random.choice(SEARCH_MIXES)
            formula = random_formula(random, random.choice((10, 14, 18)))
            used += judge(*formula, vary(options, random), Path(folder) / "proof")
    for (answer, rule), formulas in sorted(used.items()):
        print(f"{str(answer).lower():6}{rule:24}{formulas:8}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
