from tests.fuzz.fuzz_checker import run_one, seeds


def test_the_seeds_reach_both_answers_and_refusals():
    """Keeps the fuzz target, which CI does not run, in step with the code."""
    answers = [run_one(seed) for seed in seeds()]
    assert set(answers) == {True, False, None}
    assert answers[:20] == [run_one(seed + b"  ") for seed in list(seeds())[:20]]
