"""Compiles every module that imports `cython`; pyproject.toml holds the rest of the packaging.

QSOLVE_CHECKED=1 in the environment builds with bounds checks on every vector and buffer access,
and with the checks of invariants. Each kind of build has its own folder under build/, and
recompiles only what has changed.
"""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOTS = ["formats", "checker", "solver"]
CHECKED = os.environ.get("QSOLVE_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build/fast"
JOBS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def extensions() -> list[Extension]:
    flags = ["-O0", "-w", "-D_GLIBCXX_ASSERTIONS", "-UNDEBUG"] if CHECKED else ["-O2", "-g0"]
    return [
        Extension(
            ".".join(path.relative_to(root).with_suffix("").parts),
            [str(path)],
            language="c++",
            define_macros=[("QSOLVE_CHECKED", str(int(CHECKED)))],
            extra_compile_args=["-std=c++17", *flags],
        )
        for root in ROOTS
        for path in sorted(Path(root).rglob("*.py"))
        if re.search(r"^import cython$", path.read_text(encoding="utf-8"), re.MULTILINE)
    ]


class BuildExtensions(build_ext):
    """Runs Cython only when something is to be compiled, which spares metadata and sdists."""

    def run(self) -> None:
        if self.editable_mode:  # which would otherwise build in a folder that is thrown away
            self.build_lib = f"{BUILD}/lib"
        self.parallel = JOBS  # set here, since an editable install ignores setup()'s options
        translated = cythonize(
            self.extensions,
            build_dir=f"{BUILD}/generated",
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
        )
        sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
        super().run()


if __name__ == "__main__":
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildExtensions},
        options={"build": {"build_base": BUILD, "build_lib": f"{BUILD}/lib"}},
    )
