"""Compiles every module that imports `cython`; pyproject.toml holds the rest of the packaging.

QSOLVE_CHECKED=1 in the environment builds with bounds checks on every vector and buffer access.
"""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ROOTS = ["formats", "checker", "solver"]
CHECKED = os.environ.get("QSOLVE_CHECKED") == "1"
JOBS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def extensions() -> list[Extension]:
    flags = ["-O1", "-D_GLIBCXX_ASSERTIONS", "-UNDEBUG"] if CHECKED else ["-O2", "-g0"]
    return [
        Extension(
            ".".join(path.relative_to(root).with_suffix("").parts),
            [str(path)],
            language="c++",
            extra_compile_args=["-std=c++17", *flags],
        )
        for root in ROOTS
        for path in sorted(Path(root).rglob("*.py"))
        if re.search(r"^import cython$", path.read_text(encoding="utf-8"), re.MULTILINE)
    ]


if __name__ == "__main__":
    build = "build/checked" if CHECKED else "build/fast"
    setup(
        ext_modules=cythonize(
            extensions(),
            build_dir=f"{build}/generated",
            include_path=ROOTS,
            nthreads=JOBS if JOBS > 1 else 0,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
                "binding": False,
                "emit_code_comments": False,
            },
        ),
        options={"build": {"build_base": build}, "build_ext": {"parallel": JOBS}},
    )
