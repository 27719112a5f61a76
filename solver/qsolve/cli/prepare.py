"""qprep as a function, and as `python -m qsolve.cli.prepare`."""

from collections.abc import Sequence

from qsolve.cli import call, launch


def main(words: Sequence[str] | None = None) -> int:
    return call("qprep", words)


if __name__ == "__main__":
    launch("qprep")
