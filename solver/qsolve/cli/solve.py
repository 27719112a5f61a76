"""qsolve as a function, and as `python -m qsolve.cli.solve`."""

from collections.abc import Sequence

from qsolve.cli import call, launch


def main(words: Sequence[str] | None = None) -> int:
    return call("qsolve", words)


if __name__ == "__main__":
    launch("qsolve")
