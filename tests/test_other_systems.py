"""Without the parts of Python that Windows lacks, all imports work, and so does a plain run."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
COPY = ROOT / "proofs" / "copy.qdimacs"
JOINED = [ROOT / "proofs" / "version-3" / f"joined.{ending}" for ending in ("qdimacs", "qrp")]
LIKE_WINDOWS = """
import _signal, os, sys
sys.modules.update(resource=None, fcntl=None)
for name in "SIGHUP SIGXCPU SIGALRM setitimer pthread_sigmask".split():
    delattr(_signal, name)
for name in "fork fchmod O_TMPFILE sched_getaffinity".split():
    delattr(os, name)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LIKE_WINDOWS)

    def run(*words):
        command = [Path(sys.executable).with_name(words[0]), *words[1:]]
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "XDG_STATE_HOME": str(tmp_path)}
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert "Traceback" not in ran.stderr
        return ran.returncode, ran.stdout + ran.stderr

    return run


def test_every_module_can_be_imported(run):
    tops = [ROOT / top for top in ("formats", "checker", "solver")]
    paths = [path for top in tops for path in top.glob("q*/**/*.py")]
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts[1:]) for path in paths]
    wanted = [name.removesuffix(".__init__") for name in names if "__main__" not in name]
    assert len(wanted) > 200
    assert run("python", "-c", f"import {', '.join(wanted)}") == (0, "")


def test_solving_checking_and_certifying_work(run):
    for _ in range(2):  # the second time, the file is replaced
        assert run("qsolve", COPY, "--trace", "out.qrp", "--jobs", "auto", "-v")[0] == 10
    assert run("qcheck", COPY, "out.qrp", "--trim", "short.qrp")[0] == 0
    assert run("qsolve", COPY, "--parts", "2", "--journal", "journal")[0] == 10
    assert run("qcertify", COPY, "--time-limit", "60")[0] == 0


@pytest.mark.parametrize(
    ("words", "status", "lacking"),
    [
        (["qsolve", COPY, "--time-limit", "5"], 1, "a time limit"),
        (["qsolve", COPY, "--memory-limit", "500"], 1, "a memory limit"),
        (["qcertify", COPY, "--memory-limit", "500"], 1, "a memory limit"),
        (["qcheck", *JOINED, "--jobs", "2"], 2, "forking a process"),
    ],
)
def test_what_the_system_lacks_gets_a_clear_message(run, words, status, lacking):
    code, text = run(*words)
    assert code == status and f"{lacking} is not available on this system" in " ".join(text.split())
