"""A long random test, run by hand: python -m tests.stress [COUNT] [--mixes KIND] [--first SEED].

Nine formulas in ten are judged by brute force. The tenth is larger, so that restarts and deep
learning occur, and is judged by DepQBF. DQBFs and circuits are all judged by brute force.
Every proof is checked.
"""

import argparse
import random
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.families import to_qdimacs
from qsolve.engines.cegar import SWITCHES as RESPONSES
from qsolve.preprocessing import TECHNIQUES
from qsolve.runs.options import GROUPS, Options
from tests.brute_force import dqbf_truth, truth
from tests.random_circuits import loose_circuit, replayed_game
from tests.random_formulas import (
    random_dqbf,
    random_formula,
    with_conditional_copies,
    with_one_universal_block,
)
from tests.solver.judge import SEARCH_MIXES, any_mix, judge, judge_sketch, only, vary


def search_mix(seed, draw):
    return SEARCH_MIXES[seed % len(SEARCH_MIXES)]


def preprocessing_mix(seed, draw):
    """Half the runs have one technique, a quarter have all, and a quarter some."""
    if seed % 2:
        return only(list(TECHNIQUES)[seed // 2 % len(TECHNIQUES)])
    return any_mix(draw) if seed % 4 else only(*TECHNIQUES)


def cegar_mix(seed, draw):
    """One kind of response, alone or after some preprocessing."""
    kinds = {name: number == seed % 2 for number, name in enumerate(RESPONSES)}
    return (any_mix(draw) if seed % 3 == 0 else only())._replace(**kinds)


def abstraction_mix(seed, draw):
    switches = {option.name: draw.random() < 0.8 for option in GROUPS["abstraction"]}
    switches |= {"abstraction": True, "sat_finish": True}
    return any_mix(draw)._replace(**switches, engines="abstraction,sat")


MIXES = {
    "search": search_mix,
    "preprocessing": preprocessing_mix,
    "dqbf": preprocessing_mix,
    "cegar": cegar_mix,
    "abstraction": abstraction_mix,
}


def judge_circuit(seed, draw, proof):
    """A loose circuit or a replayed game, as a circuit or as its clauses, with one engine."""
    sketch = (loose_circuit, replayed_game)[seed % 2](draw)
    options = Options(engines=draw.choice(("abstraction", "game", "game")))
    return *judge_sketch(sketch, options, proof, as_clauses=draw.random() < 0.3), "truth tables"


def judge_clauses(kind, seed, draw, proof):
    size, oracle = (draw.choice((30, 50, 70)), depqbf) if draw.random() < 0.1 else (14, truth)
    generate = with_one_universal_block if kind == "cegar" else random_formula
    if kind == "abstraction" and seed % 2:
        generate = with_conditional_copies
    formula = generate(draw, size)
    if kind == "dqbf":
        formula, oracle = random_dqbf(draw), dqbf_truth
    options = vary(MIXES[kind](seed, draw), draw)
    try:
        return *judge(*formula, options, proof, oracle, seed % 7 == 0)[:2], oracle.__name__
    except BaseException:
        print(f"{options}\n{to_qdimacs(*formula).decode()}")
        raise


def depqbf(prefix, clauses):
    finished = subprocess.run(["depqbf"], input=to_qdimacs(prefix, clauses), capture_output=True)
    return {10: True, 20: False}[finished.returncode]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--mixes", choices=[*MIXES, "circuits"], default="search")
    arguments = parser.parse_args()

    runs = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.first, arguments.first + arguments.count):
            draw = random.Random(seed)
            try:
                if arguments.mixes == "circuits":
                    answer, run, oracle = judge_circuit(seed, draw, Path(folder, "proof"))
                else:
                    answer, run, oracle = judge_clauses(
                        arguments.mixes, seed, draw, Path(folder, "proof")
                    )
            except BaseException:
                print(f"seed {seed}")
                raise
            runs[str(answer).lower()] += 1
            runs[f"judged by {oracle}"] += 1
            runs.update(name for name, count in run.statistics.items() if count)
    print(f"{arguments.count} formulas agree and verify.")
    for name, count in sorted(runs.items()):
        print(f"{count:>9} runs: {name}")


if __name__ == "__main__":
    main()
