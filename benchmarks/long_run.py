"""The memory and the temporary disk space of one long run with a trace, as time goes by.

It reads both from /proc, so it needs Linux.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from benchmarks.tables import Table
from qformats.usage import Parser
from qsolve.certify.processes import QSOLVE

SAMPLE_SECONDS = 0.2
MEGABYTE = 1 << 20
ANSWERS = {0: "unknown", 10: "true", 20: "false"}
HEADINGS = ["Until (s)", "Memory (MB)", "Most", "Disk (MB)", "Most"]


def memory_of(process: int) -> int:
    """Its resident bytes."""
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def disk_of(process: int, folder: Path) -> int:
    """The bytes of the files that it has open in the folder, with or without a name."""
    size = 0
    for link in Path(f"/proc/{process}/fd").iterdir():
        with suppress(OSError):  # it was closed meanwhile
            if link.readlink().is_relative_to(folder):
                size += link.stat().st_size
    return size


def samples(process: subprocess.Popen, folder: Path) -> Iterator[tuple[float, int, int]]:
    """Seconds, memory and disk, until the process ends."""
    start = time.monotonic()
    while process.poll() is None:
        with suppress(OSError):  # it has just ended
            if memory := memory_of(process.pid):
                yield time.monotonic() - start, memory, disk_of(process.pid, folder)
        time.sleep(SAMPLE_SECONDS)


def rows(taken: list[tuple[float, int, int]], count: int) -> list[list[object]]:
    """For each of so many equal spans of time: its end, then the mean and the most of each size."""
    spans: dict[int, list[tuple[float, int, int]]] = {}
    for sample in taken:
        spans.setdefault(min(int(count * sample[0] / taken[-1][0]), count - 1), []).append(sample)
    table: list[list[object]] = []
    for span in spans.values():
        seconds, *sizes = zip(*span, strict=True)
        cells = [size for each in sizes for size in (sum(each) / len(each), max(each))]
        table.append([f"{seconds[-1]:.0f}", *(f"{size / MEGABYTE:,.0f}" for size in cells)])
    return table


def main(arguments: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.long_run", description=__doc__)
    parser.add_argument("formula", metavar="FORMULA")
    parser.add_argument("--time-limit", type=float, default=1800, metavar="SECONDS")
    parser.add_argument("--rows", type=int, default=10, metavar="N", help="of the table")
    parser.add_argument("--flags", default="", help="for qsolve, as in --flags='--seed 1'")
    parser.add_argument("--scratch", metavar="FOLDER", help="for the trace and its temporary files")
    options = parser.parse_args(arguments)
    if options.rows < 1:
        parser.error("--rows must be at least 1")
    if options.scratch and not os.access(f"{options.scratch}/.", os.W_OK):
        parser.error(f"--scratch must be a folder that can be written to, not {options.scratch}")
    if not Path("/proc/self/statm").exists():
        parser.error("this needs the /proc of Linux")
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        folder = Path(scratch).resolve()
        command = [*QSOLVE, options.formula, "--time-limit", str(options.time_limit), "--binary"]
        command += ["--trace", str(folder / "proof"), *options.flags.split()]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr) as process:
            taken = list(samples(process, folder))
    if process.returncode not in ANSWERS:
        return 1
    title = f"{Path(options.formula).name}: {ANSWERS[process.returncode]}"
    print(Table(title, HEADINGS, rows(taken, options.rows)).markdown())
    return 0


if __name__ == "__main__":
    sys.exit(main())
