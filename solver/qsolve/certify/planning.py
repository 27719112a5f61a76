"""Turns the command line into jobs."""

import os
from argparse import Namespace

from qformats.commands import ANSWERS
from qformats.errors import FormatError
from qformats.overwriting import objection
from qsolve.certify.answers import read_answers
from qsolve.certify.discovery import find_formulas, find_pairs
from qsolve.certify.records import Job, Settings


def plan(arguments: Namespace, settings: Settings) -> list[Job]:
    entries = (find_pairs if arguments.recheck else find_formulas)(arguments.paths)
    answers = read_answers(arguments.answers) if arguments.answers else {}
    default = None if arguments.expect is None else ANSWERS[arguments.expect]
    folder = os.getcwd()
    jobs = [
        Job(folder, formula, proof, answers.get(os.path.realpath(formula), default), settings, why)
        for formula, proof, why in entries
    ]
    if arguments.junit:
        inputs = [arguments.answers, arguments.journal]
        inputs += [path for job in jobs for path in (job.formula, job.proof)]
        if os.path.realpath(arguments.junit) in map(os.path.realpath, filter(None, inputs)):
            raise FormatError(arguments.junit, 0, "--junit would overwrite this input")
    outputs = [("--junit", arguments.junit)]
    outputs += [("--keep-proofs", f"{job.formula}.qrp") for job in jobs if settings.keep_proofs]
    for flag, path in [] if arguments.force else outputs:
        if problem := objection(flag, path):
            raise FileExistsError(problem)
    return jobs
