import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from qsolve.certify.journal import Journal
from qsolve.certify.records import Job, Result, Settings, Status, sha256
from tests.certify.conftest import statuses

# On the true formula this solver holds the pipe "waiting" open until it is killed.
STALLING_SOLVER = """import os, sys, time
if sys.argv[1].endswith("true.qdimacs"):
    pipe = open("waiting", "w")
    time.sleep(600)
os.execv(sys.executable, [sys.executable, "-m", "qsolve", *sys.argv[1:]])"""
STALLING_RUN = f"""import sys
from qsolve.certify import certifying, cli
certifying.QSOLVE = [sys.executable, "-S", "-c", {STALLING_SOLVER!r}]
sys.exit(cli.main())"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends the children of a killed run")
@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_run_ends_its_solver_and_resumes(qcertify, tmp_path, number, code):
    os.mkfifo("waiting")
    command = [sys.executable, "-c", STALLING_RUN, ".", "--junit", "report.xml"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as run:
        try:
            assert "certified false.qdimacs" in run.stderr.readline()
            with open("waiting") as pipe:
                run.send_signal(number)
                assert pipe.read() == ""  # which returns once the solver is gone
            assert run.wait() == code
        finally:
            run.kill()
    assert not Path("report.xml").exists()
    assert number == signal.SIGKILL or not list(tmp_path.glob("qcertify-*"))

    code, results = qcertify(".", "--junit", "report.xml")
    assert (code, set(statuses(results).values())) == (0, {"certified"})
    assert [result["resumed"] for result in results.values()] == [True, False]


def test_only_the_same_job_on_the_same_files_is_recalled(suite):
    path = Path("journal")
    Path("true.qrp").write_text("proof")
    job = Job(str(suite), "true.qdimacs", "true.qrp")
    crashed = Job(str(suite), "false.qdimacs")
    result = Result.of(job)
    result.formula_sha256, result.proof_sha256 = sha256(job.formula), sha256(job.proof)

    Journal(path, restart=False)
    with path.open("a") as file:
        file.write('["a line that was cut sh')
    journal = Journal(path, restart=False)
    journal.record(job, result)
    crash = Result(crashed.formula, status=Status.CRASH, formula_sha256=sha256(crashed.formula))
    journal.record(crashed, crash)

    journal = Journal(path, restart=False)
    assert journal.recall(job) == replace(result, resumed=True)
    assert journal.recall(crashed) is None
    assert journal.recall(replace(job, expected=False)) is None
    assert journal.recall(replace(job, settings=Settings(strict=True))) is None
    for changed in map(Path, (job.formula, job.proof)):
        content = changed.read_bytes()
        changed.write_bytes(content + b"\n")
        assert journal.recall(job) is None
        changed.write_bytes(content)
    assert Journal(path, restart=True).recall(job) is None
