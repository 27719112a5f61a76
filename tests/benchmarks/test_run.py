import lzma
import shutil
import subprocess
import sys
from html import escape

import pytest
from markdown_it import MarkdownIt

from benchmarks import solvers
from benchmarks.claims import Series
from benchmarks.families import kbkf, phi, to_qdimacs
from benchmarks.peers import python_of
from benchmarks.report import backtrack_table, solved_table, speed_table
from benchmarks.results import Results
from benchmarks.run import _as_clauses, main
from benchmarks.solvers import DEPQBF, Run
from benchmarks.tables import Table


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "formulas"
    folder.mkdir()
    (folder / "phi.qdimacs.xz").write_bytes(lzma.compress(to_qdimacs(*phi(3))))
    return folder


def results_of(*runs, expected=None):
    return Results("set", 5, 1, {"one": [], "two": []}, expected or {}, list(runs))


def qsolve_that(monkeypatch, program):
    monkeypatch.setattr(solvers, "QSOLVE", [sys.executable, "-c", f"import sys, time\n{program}"])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("depqbf"), reason="depqbf is not installed")
def test_a_run_is_saved_and_can_be_shown_again(folder, tmp_path, capsys):
    (folder / "kbkf.qdimacs").write_bytes(to_qdimacs(*kbkf(3)))
    saved, tables, plot = (tmp_path / name for name in ("raw.json", "tables.md", "cactus.svg"))
    options = ["--config", "off=--qbce off", "--config", "on=", "--jobs", "2", "--time-limit", "60"]
    assert main([str(folder), *options, "--json", str(saved)]) == 0
    shown = capsys.readouterr().out

    assert main([str(saved), "--markdown", str(tables), "--plot", str(plot)]) == 0
    assert capsys.readouterr().out == shown
    assert "| DepQBF | 2 | 1 | 1 | - | 0 | 0 | 1.00 |" in tables.read_text()
    assert "| off | 2 | 1 | 1 | 2 | 0 | 0 | 1.00 |" in tables.read_text()
    assert "off (2)" in plot.read_text()
    assert len(list(folder.iterdir())) == 2


@pytest.mark.skipif(not shutil.which("depqbf"), reason="depqbf is not installed")
def test_depqbf_gets_a_circuit_as_clauses(tmp_path):
    circuit = tmp_path / "differ.qcir"
    circuit.write_text("forall(u)\nexists(y)\noutput(g)\ng = xor(u, y)\n")
    assert solvers.run_rival("f", _as_clauses(circuit, circuit), DEPQBF, ["depqbf"], 60).solved


@pytest.mark.parametrize(
    ("status", "row", "outcome"), [(10, "1 | 1 | 0 | - | 0", 0), (20, "1 | 0 | 1 | - | 1", 1)]
)
def test_a_rival_is_counted_and_held_to_the_proof(folder, tmp_path, status, row, outcome):
    rival = f"other={sys.executable} -c 'import sys; open(sys.argv[1]); sys.exit({status})'"
    options = ["--no-depqbf", "--time-limit", "60", "--markdown", str(tmp_path / "tables.md")]
    assert main([str(folder), "--rival", rival, *options]) == outcome
    assert f"| other | {row} |" in (tmp_path / "tables.md").read_text()


def test_a_missing_rival_is_refused_before_any_run(folder, capsys):
    with pytest.raises(SystemExit):
        main([str(folder), "--rival", "other=no-such-solver"])
    assert "there is no program 'no-such-solver'" in capsys.readouterr().err


def test_an_answer_against_the_index_fails(folder, capsys):
    (folder.parent / "index.tsv").write_text("path\tanswer\nformulas/phi.qdimacs.xz\tfalse\n")
    assert main([str(folder), "--no-depqbf", "--time-limit", "60"]) == 1
    assert "phi.qdimacs.xz: qsolve: the answer true is wrong" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("program", "complaint"),
    [
        (
            """open(sys.argv[3], "w").write("p qrp 0 0\\n1 0 0\\nr SAT\\n")
print('{"statistics": {}}'); sys.exit(10)""",
            "the proof was refused",
        ),
        ("sys.exit('broken')", "error: exit 1 | broken"),
        ("sys.exit(10)", "error: exit 10"),
    ],
    ids=["false proof", "crash", "no report"],
)
def test_a_faulty_solver_fails(folder, monkeypatch, capsys, program, complaint):
    qsolve_that(monkeypatch, program)
    assert main([str(folder), "--no-depqbf", "--time-limit", "60"]) == 1
    assert complaint in capsys.readouterr().err


@pytest.mark.parametrize(
    "program", ["time.sleep(600)", """time.sleep(0.1); print('{"statistics": {}}'); sys.exit(10)"""]
)
def test_a_late_answer_is_no_answer(tmp_path, monkeypatch, program):
    qsolve_that(monkeypatch, program)
    monkeypatch.setattr(solvers, "_GRACE_SECONDS", 0.5)
    assert solvers.run_qsolve("f", tmp_path / "f", "qsolve", [], 0.01, 60).answer == "unknown"


def test_a_broken_archive_does_not_stop_the_rest(folder, tmp_path):
    (folder / "cut.qdimacs.gz").write_bytes(b"\x1f\x8b\x08")
    saved = tmp_path / "raw.json"
    assert main([str(folder), "--no-depqbf", "--time-limit", "60", "--json", str(saved)]) == 1
    assert [run.answer for run in Results.load(saved).runs] == ["error", "true"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, shown",
    [
        *((name, name) for name in ("cost$_^$", "_first", r"a\$b", "[red]x[", ":smile:", "<b>&")),
        ("red\x1b[31m\n\t\udcff", r"red\x1b[31m\n\t\xff"),
    ],
)
def test_names_stay_text(tmp_path, capsys, name, shown):
    runs = [Run("good", name, "true", 1, "verified"), Run(name, name, "error", 1, message=name)]
    saved, tables, plot = (tmp_path / name for name in ("raw.json", "tables.md", "cactus.svg"))
    saved.write_text(Results(name, 5, 1, {name: []}, {}, runs).to_json())
    assert main([str(saved), "--markdown", str(tables), "--plot", str(plot)]) == 1
    out, err = capsys.readouterr()
    assert out.count(shown) == 3 and err == f"{shown}: {shown}: error: {shown}\n"
    page = MarkdownIt().enable("table").render(tables.read_text())
    assert f"<p>{escape(shown)}: 2 formulas" in page and f"<td>{escape(shown)}</td>" in page
    drawn = plot.read_text()
    assert f"{escape(shown)}: 2 formulas" in drawn and f"{escape(shown)} (1)" in drawn


@pytest.mark.parametrize(
    "text",
    ["# a", "- a", "+ a", "12. a", "1) a", "> a", "*a* __b__ `c` ~~d~~", "![a](b) | &lt;", "a\\"],
)
def test_markdown_shows_what_was_given(text):
    markdown = Table(text, [text], [[text]]).markdown()
    page = MarkdownIt().enable(["table", "strikethrough"]).render(markdown)
    assert all(f"<{tag}>{escape(text)}</{tag}>" in page for tag in ("p", "th", "td"))


def test_errors_do_not_pass_on_escape_characters(tmp_path, capsys):
    missing = str(tmp_path / "\x1b[2J" / "x")
    assert main([missing]) == 2
    with pytest.raises(SystemExit):
        main([str(tmp_path), "--json", missing])
    assert capsys.readouterr().err.count(r"\x1b[2J") == 2


def test_an_empty_folder_is_an_error(tmp_path, capsys):
    assert main([str(tmp_path)]) == 2
    assert "found no file" in capsys.readouterr().err


def test_a_verified_proof_settles_a_disagreement():
    peer, unproved = Run("f", DEPQBF, "false", 1), Run("f", "one", "true", 1, "refused")
    assert results_of(peer, Run("f", "one", "true", 1, "verified")).wrong() == [peer]
    assert results_of(peer, unproved).wrong() == [peer, unproved]
    assert results_of(peer, unproved, expected={"f": "false"}).wrong() == [unproved]


def test_tables_count_only_what_was_solved():
    def run(formula, solver, answer, conflicts):
        counts = {"conflicts": conflicts, "solutions": 2}
        return Run(formula, solver, answer, 1, "verified", 0.5, 10**6, counts)

    results = results_of(
        *(
            run(name, "one", "true", count)
            for name, count in zip("abcd", (1, 2, 9, 50), strict=True)
        ),
        *(run(name, "two", "true", 7) for name in "abc"),
        Run("d", "two", "unknown", 5),
        *(Run(name, DEPQBF, "true", 2) for name in "ab"),
    )
    assert solved_table(results).rows[2] == ["two", 3, 3, 0, 3, 0, 0, "1.50", "3.0", "1.5", "3.0"]
    assert backtrack_table(results).rows == [
        ["one", "4", "2", "2", "2"],
        ["two", "7", "7", "2", "2"],
    ]


def test_growth_is_told_apart():
    flags = "--qbce off --no-qu --no-long-distance --learning"
    linear, doubling = (
        Series("qdpllexp", f"{flags} {learning}", "first_clause_resolutions", [8, 10])
        for learning in ("qpup", "traditional")
    )
    assert linear.is_linear() and not linear.doubles()
    assert doubling.doubles() and not doubling.is_linear()


def test_an_older_commit_is_built_once_and_raced(folder, tmp_path, capsys):
    repository = tmp_path / "repository"
    (repository / "scripts").mkdir(parents=True)
    unknown = """echo '{"statistics": {}}'"""
    (repository / "answer").write_text(f"#!/bin/sh\n{unknown}\n")
    setup = "#!/bin/sh\nmkdir .venv .venv/bin && install answer .venv/bin/python\n"
    (repository / "scripts" / "setup").write_text(setup)
    (repository / "scripts" / "setup").chmod(0o755)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "first"]):
        subprocess.run([*git, *words], check=True)
    python = python_of("HEAD", repository)
    assert python_of("HEAD", repository) == python  # a second build would fail in mkdir
    with pytest.raises(ValueError, match="neither a commit"):
        python_of("HEAD~1", repository)

    tables = tmp_path / "tables.md"
    options = ["--no-depqbf", "--time-limit", "60", "--markdown", str(tables)]
    assert main([str(folder), "--peer", f"old={python}", *options]) == 0
    assert "| qsolve against old | 1 | 1 | 0 | 100% |" in tables.read_text()


def test_a_run_goes_on_from_its_journal(folder, tmp_path, monkeypatch, capsys):
    journal, saved = tmp_path / "journal", tmp_path / "raw.json"
    line = [str(folder), "--no-depqbf", "--journal", str(journal), "--json", str(saved)]
    assert main([*line, "--time-limit", "60"]) == 0
    journal.write_text(journal.read_text() + '["kbkf.qdimacs", [{"cut')
    (folder / "kbkf.qdimacs").write_bytes(to_qdimacs(*kbkf(3)))
    qsolve_that(monkeypatch, "print('{\"statistics\": {}}')")
    assert main([*line, "--time-limit", "60"]) == 0
    assert [run.answer for run in Results.load(saved).runs] == ["unknown", "true"]
    assert main([*line, "--time-limit", "61"]) == 2
    assert "with these settings" in capsys.readouterr().err


def test_a_journal_takes_one_solver_at_a_time_and_forgets_one_that_has_changed(folder, tmp_path):
    def answers(status, *only):
        mark = f'open("{tmp_path}/calls", "a").write("{status} ")'
        rival = f"other={sys.executable} -c '{mark}; exit({status})'"
        files = ["--journal", str(tmp_path / "journal"), "--json", str(tmp_path / "raw.json")]
        main([str(folder), "--no-depqbf", "--time-limit", "60", "--rival", rival, *files, *only])
        return [run.answer for run in Results.load(tmp_path / "raw.json").runs]

    assert answers(0, "--only", "other") == ["unknown"]
    assert answers(0) == ["unknown", "true"]
    assert answers(10) == ["true", "true"]
    assert (tmp_path / "calls").read_text() == "0 10 "


def test_saved_results_can_be_shown_for_a_shorter_limit(tmp_path, capsys):
    saved, tables = tmp_path / "raw.json", tmp_path / "tables.md"
    runs = [Run(name, "one", "true", time, "verified") for name, time in (("a", 1), ("b", 3))]
    saved.write_text(results_of(*runs).to_json())
    assert main([str(saved), "--time-limit", "2", "--markdown", str(tables)]) == 0
    assert "2 formulas, 2 s each" in tables.read_text() and "| one | 1 | 1 |" in tables.read_text()
    assert main([str(saved), "--time-limit", "6"]) == 2
    assert "limits above 5 s" in capsys.readouterr().err


def test_speed_is_compared_on_what_both_solved():
    times = {"a": (8, 1), "b": (2, 1), "c": (0.5, 1)}
    runs = [Run(f, n, "true", t[n == "two"]) for f, t in times.items() for n in ("one", "two")]
    rows = speed_table(results_of(*runs, Run("d", "one", "true", 3))).rows
    assert [row[1:] for row in rows] == [
        ["any", 3, "10.50", "3.00", "2.00"],
        ["under 1 s", 1, "0.50", "1.00", "0.50"],
        ["2 s or more", 2, "10.00", "2.00", "4.00"],
    ]
