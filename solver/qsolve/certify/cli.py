"""The qcertify command."""

import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from qformats import system
from qformats.errors import FormatError
from qformats.messages import report, say
from qformats.output import atomic_output, is_standard_output
from qsolve.base.errors import ClusterError
from qsolve.certify import terminal
from qsolve.certify.arguments import parse_arguments
from qsolve.certify.cluster import run_on_cluster
from qsolve.certify.discovery import find_passed_over
from qsolve.certify.journal import Journal, default_path
from qsolve.certify.local import run_locally
from qsolve.certify.planning import plan
from qsolve.certify.records import Job, Result, Settings, Status
from qsolve.certify.reports import as_json, as_junit

_CERTIFIED, _NOT_CERTIFIED, _TROUBLE, _INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(argv)
    try:
        with _signals_as_interrupts():
            return _Command(arguments).execute()
    except KeyboardInterrupt:
        _say("interrupted; the same command resumes the run")
        return _INTERRUPTED
    except (FormatError, ClusterError) as error:
        _say(f"error: {error}")
    except OSError as error:
        _say(f"error: {_describe(error)}")
    return _TROUBLE


class _Command:
    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.settings = Settings(
            arguments.time_limit,
            arguments.memory_limit,
            arguments.strict,
            arguments.keep_proofs,
            arguments.prove_moves,
            arguments.second_verdict,
        )
        self.journal: Journal | None = None

    def execute(self) -> int:
        jobs = plan(self.arguments, self.settings)
        self.open_journal()
        results = self.collect(jobs)
        if self.arguments.junit:
            with atomic_output(self.arguments.junit) as stream:
                stream.write(as_junit(results))
        self.show(results)
        if self.journal:
            self.journal.remove()
        certified = all(result.status == Status.CERTIFIED for result in results)
        return _CERTIFIED if certified else _NOT_CERTIFIED

    def open_journal(self) -> None:
        arguments = self.arguments
        if arguments.journal:
            self.journal = Journal(Path(arguments.journal), arguments.restart)
            return
        run = [os.getcwd(), arguments.paths, arguments.recheck, self.settings.as_key()]
        try:
            self.journal = Journal(default_path(run), arguments.restart)
        except (OSError, FormatError) as error:
            _warn(f"this run will not be able to resume: {_describe(error)}")

    def collect(self, jobs: list[Job]) -> list[Result]:
        results: dict[Job, Result] = {}
        if self.journal:
            results = {job: result for job in jobs if (result := self.journal.recall(job))}
        if results:
            _say(f"resuming: {len(results)} of {len(jobs)} are done")
        waiting = [job for job in jobs if job not in results]
        if self.arguments.scheduler:
            arrivals = run_on_cluster(waiting, self.arguments.scheduler, _warn)
        else:
            arrivals = run_locally(waiting, self.arguments.jobs or 1)
        with terminal.progress(len(jobs), list(results.values())) as advance, closing(arrivals):
            for job, result in arrivals:
                results[job] = result
                self.record(job, result)
                advance(result)
        return [results[job] for job in jobs]

    def record(self, job: Job, result: Result) -> None:
        try:
            if self.journal:
                self.journal.record(job, result)
        except OSError as error:
            _warn(f"a result is missing from the journal: {_describe(error)}")

    def show(self, results: list[Result]) -> None:
        passed_over = find_passed_over(self.arguments.paths)
        if self.arguments.json:
            report(as_json(results, self.settings, passed_over))
        else:
            to_errors = is_standard_output(self.arguments.junit)
            report(terminal.summary(results, passed_over, to_errors), to_errors)


@contextmanager
def _signals_as_interrupts() -> Iterator[None]:
    """CI systems cancel with SIGTERM."""
    previous = system.interrupt_on("SIGTERM", "SIGHUP")
    try:
        yield
    finally:
        system.restore(previous)


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _warn(message: str) -> None:
    _say(f"warning: {message}")


def _say(message: str) -> None:
    say(f"qcertify: {message}")
