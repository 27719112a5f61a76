"""The results for programs: JSON, and JUnit's XML."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from xml.etree import ElementTree

from qformats.messages import printable
from qsolve.certify.records import Result, Settings, Status, versions

_FAILURES = (Status.UNEXPECTED, Status.REJECTED)  # For JUnit, the other mishaps are errors.
_PROPERTIES = ("formula", "proof", "answer", "expected", "formula_sha256", "proof_sha256")


def count(results: list[Result]) -> dict[Status, int]:
    counts = Counter(result.status for result in results)
    return {status: counts[status] for status in Status}


def as_json(results: list[Result], settings: Settings, passed_over: Sequence[str] = ()) -> str:
    report = {
        "certified": all(result.status == Status.CERTIFIED for result in results),
        "counts": count(results),
        "passed_over": list(passed_over),
        "settings": asdict(settings),
        "versions": versions(),
        "results": [asdict(result) for result in results],
    }
    return json.dumps(report, indent=1)


def as_junit(results: list[Result]) -> bytes:
    counts = count(results)
    failures = sum(counts[status] for status in _FAILURES)
    totals = {
        "name": "qcertify",
        "tests": str(len(results)),
        "failures": str(failures),
        "errors": str(len(results) - counts[Status.CERTIFIED] - failures),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    suite.extend([_test_case(result) for result in results])
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"


def _test_case(result: Result) -> ElementTree.Element:
    name, seconds = printable(result.name), f"{result.seconds:.3f}"
    case = ElementTree.Element("testcase", classname="qcertify", name=name, time=seconds)
    properties = ElementTree.SubElement(case, "properties")
    facts = {key: getattr(result, key) for key in _PROPERTIES}
    facts |= {f"{tool}_version": version for tool, version in result.versions.items()}
    facts["move"] = result.move or None
    for key, value in facts.items():
        if value is not None:
            text = printable(value) if isinstance(value, str) else json.dumps(value)
            ElementTree.SubElement(properties, "property", name=key, value=text)
    if result.status != Status.CERTIFIED:
        tag, message = (
            "failure" if result.status in _FAILURES else "error",
            printable(result.message),
        )
        ElementTree.SubElement(case, tag, type=result.status.value, message=message).text = message
    for tag, remarks in (("system-out", result.notes), ("system-err", result.warnings)):
        if remarks:
            ElementTree.SubElement(case, tag).text = "\n".join(map(printable, remarks))
    return case
