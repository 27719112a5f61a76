from benchmarks import strategies
from benchmarks.families import kbkf, phi, to_qdimacs


def test_each_strategy_is_written_and_verified(tmp_path, capfd):
    for family in (kbkf, phi):
        (tmp_path / f"{family.__name__}.qdimacs").write_bytes(to_qdimacs(*family(3)))
    assert not strategies.main([str(tmp_path)])
    assert capfd.readouterr().err.count("'verified': True") == 2
