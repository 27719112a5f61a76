"""Shows mypy what the .pxd files declare.

On loading, it writes a stub for each .pxd file on `mypy_path` into build/stubs, which must be on
that path too. The stub holds the fields of each cdef class in a class of their own, and the class
in the .py file is then made to inherit them.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from mypy.errors import CompileError
from mypy.nodes import AssignmentStmt, ClassDef, MypyFile, TypeInfo
from mypy.options import Options
from mypy.plugin import ClassDefContext, Plugin, ReportConfigContext
from mypy.types import AnyType, TypeOfAny

from pxd_stubs import C_TYPES, PxdError, Stub, fields_class

STUBS = Path("build/stubs")
CIMPORTS = "cython.cimports."
IMPORT_PRIORITY = 10  # that of an `import` at the top of a module
CYTHON = "from typing import Any\ndef __getattr__(name: str) -> Any: ...\n"


def pxd_files(roots: list[str]) -> Iterator[tuple[str, Path]]:
    for root in roots:
        for path in sorted(Path(root).rglob("*.pxd")):
            parts = path.relative_to(root).with_suffix("").parts
            yield ".".join(parts).removesuffix(".__init__"), path


def write_stubs(stubs: dict[str, str]) -> None:
    """Leave these modules in the folder, and no others. Each is a package, so that they nest."""
    files = {STUBS.joinpath(*name.split("."), "__init__.pyi"): text for name, text in stubs.items()}
    for path in list(files):
        for folder in path.relative_to(STUBS).parents[:-1]:
            files.setdefault(STUBS / folder / "__init__.pyi", "")
    for path in sorted(STUBS.rglob("*"), reverse=True):
        if path.is_file() and path not in files:
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()
    for path, text in files.items():
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")


class PxdPlugin(Plugin):
    def __init__(self, options: Options) -> None:
        super().__init__(options)
        paths = dict(pxd_files(options.mypy_path))
        try:
            self.stubs = {
                CIMPORTS + module: Stub(path, module, paths).text()
                for module, path in paths.items()
            }
        except PxdError as error:
            raise CompileError([str(error)]) from None
        write_stubs({"cython": CYTHON, "cython._c_types": C_TYPES, **self.stubs})

    def report_config_data(self, ctx: ReportConfigContext) -> str | None:
        """A module and its stub leave the cache when the .pxd file comes, goes or changes."""
        return self.stubs.get(CIMPORTS + ctx.id.removeprefix(CIMPORTS))

    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        stub = CIMPORTS + file.fullname
        return [(IMPORT_PRIORITY, stub, -1)] if stub in self.stubs else []

    def get_customize_class_mro_hook(self, fullname: str) -> Callable[[ClassDefContext], None]:
        return self.complete_class

    def is_declared(self, cls: TypeInfo) -> bool:
        return f"class {fields_class(cls.name)}:" in self.stubs.get(CIMPORTS + cls.module_name, "")

    def complete_class(self, ctx: ClassDefContext) -> None:
        # A base class may still be waiting for its own fields, so those are added here as well.
        for owner in list(filter(self.is_declared, ctx.cls.info.mro)):
            inherit_fields(ctx, owner)
        decorators = [getattr(each, "name", "") for each in ctx.cls.decorators]
        if "cclass" in decorators or self.is_declared(ctx.cls.info):
            loosen_objects(ctx.cls)
            forbid_new_fields(ctx.cls)


def forbid_new_fields(cls: ClassDef) -> None:
    """As if it had `__slots__`. Otherwise, assigning to a misspelt field would define it."""
    declarations = [each for each in cls.defs.body if isinstance(each, AssignmentStmt)]
    own = {getattr(target, "name", "") for each in declarations for target in each.lvalues}
    inherited = [
        base.names if base.module_name.startswith(CIMPORTS) else base.slots or ()
        for base in cls.info.mro[1:]
    ]
    cls.info.slots = own.union(*inherited)


def loosen_objects(cls: ClassDef) -> None:
    """A field that is declared as `object` holds anything, as it does in a .pxd file."""
    for field in cls.defs.body:
        if isinstance(field, AssignmentStmt) and getattr(field.type, "name", "") == "object":
            field.type = AnyType(TypeOfAny.explicit)


def inherit_fields(ctx: ClassDefContext, owner: TypeInfo) -> None:
    name = f"{CIMPORTS}{owner.module_name}.{fields_class(owner.name)}"
    fields, order = ctx.api.lookup_fully_qualified_or_none(name), ctx.cls.info.mro
    if fields is None or not isinstance(fields.node, TypeInfo):
        ctx.api.defer()
    elif fields.node not in order:
        order.insert(order.index(owner) + 1, fields.node)


def plugin(version: str) -> type[Plugin]:
    return PxdPlugin
