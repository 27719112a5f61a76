"""Translates a .pxd file into the stub of what `cython.cimports` offers from it.

The types are loose where C is. An array is a vector, and a pointer to a struct is that struct.
Other pointers are Any, as are `bint` and every type that is neither a number, a vector, a Python
builtin nor one of our own.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from Cython.Compiler import Errors
from Cython.Compiler.TreeFragment import parse_from_strings

Node = Any  # of Cython's syntax tree

ANY = "_t.Any"
INTEGER = re.compile(r"char|int|s?size_t|Py_ssize_t|ptrdiff_t|u?int(\d+|ptr)_t")
BUILTINS = {"bytearray", "bytes", "dict", "float", "frozenset", "list", "set", "str", "tuple"}
IMPORTS = ["import builtins as _b", "import typing as _t", "import cython._c_types as _c"]

C_TYPES = """\
from typing import Any, Generic, Iterator, Self, TypeVar

T = TypeVar("T")

class Vector(Any, Generic[T]):
    def __getitem__(self, index: Any) -> T: ...
    def __setitem__(self, index: Any, value: T) -> None: ...
    def __iter__(self) -> Iterator[T]: ...
    def front(self) -> T: ...
    def back(self) -> T: ...

class Converting(Generic[T]):
    def __get__(self, instance: Any, owner: Any) -> T: ...
    def __set__(self, instance: Any, value: Any) -> None: ...

class Struct:
    def __init__(self, *values: Any, **named: Any) -> None: ...
    def __getitem__(self, index: Any) -> Self: ...
    def __setitem__(self, index: Any, value: Self) -> None: ...
    def __add__(self, offset: int) -> Self: ...
    def __sub__(self, other: Any) -> Any: ...
"""


class PxdError(Exception):
    """Cython cannot parse a .pxd file."""


def parse(path: Path, module: str) -> Node:
    Errors.init_thread()
    try:
        return parse_from_strings(module, path.read_text(encoding="utf-8"), level="module_pxd")
    except Errors.CompileError as error:
        raise PxdError(f"{path}:{error.position[1]}: error: {error.message_only}") from None


def fields_class(name: str) -> str:
    """The name, in a stub, of the class that holds the fields of a cdef class."""
    return f"_FieldsOf{name}"


def kind(node: Node) -> str:
    return type(node).__name__


def statements(node: Node) -> Iterator[Node]:
    """The declarations of a body, with those of its `cdef:` and `cdef extern` blocks."""
    if kind(node) == "StatListNode":
        for child in node.stats:
            yield from statements(child)
    elif kind(node) in ("ModuleNode", "CDefExternNode", "CompilerDirectivesNode"):
        yield from statements(node.body)
    elif node is not None:
        yield node


def name_of(declarator: Node) -> str:
    return name_of(declarator.base) if hasattr(declarator, "base") else declarator.name


class Stub:
    def __init__(self, path: Path, module: str, ours: Collection[str]) -> None:
        """`ours` names all the modules that have a .pxd file."""
        self.module = module
        self.package = module if path.stem == "__init__" else module.rpartition(".")[0]
        self.ours = ours
        self.nodes = list(statements(parse(path, module)))
        self.types = {name for node in self.nodes for name in self.types_named_by(node)}

    def text(self) -> str:
        lines = [line for node in self.nodes for line in self.translate(node)]
        return "\n".join(["# mypy: ignore-errors", *IMPORTS, *lines, ""])

    def origin(self, cimport: Node) -> str:
        dots = "." * (cimport.relative_level or 0)
        return resolve_name(dots + cimport.module_name, self.package)

    def types_named_by(self, node: Node) -> list[str]:
        match kind(node):
            case "FromCImportStatNode" if self.origin(node) in self.ours:
                return [alias or name for _, name, alias, *_ in node.imported_names]
            case "CClassDefNode":
                return [node.class_name]
            case "CStructOrUnionDefNode" | "CEnumDefNode":
                return [node.name]
            case "CTypeDefNode":
                return [name_of(node.declarator)]
        return []

    def translate(self, node: Node) -> Iterator[str]:
        match kind(node):
            case "FromCImportStatNode":
                source = f"cython.cimports.{self.origin(node)}"
                for _, name, alias, *_ in node.imported_names:
                    yield f"from {source} import {name} as {alias or name}"
            case "CClassDefNode" if node.body is not None:
                yield f"from {self.module} import {node.class_name} as {node.class_name}"
                yield f"class {fields_class(node.class_name)}:"
                yield from self.members(statements(node.body))
            case "CStructOrUnionDefNode" if node.attributes is not None:
                yield f"class {node.name}(_c.Struct):"
                yield from self.members(node.attributes)
            case "CEnumDefNode":
                if node.name:
                    yield f"{node.name}: _t.TypeAlias = _b.int"
                yield from (f"{item.name}: _b.int" for item in node.items or [])
            case "CTypeDefNode":
                meaning = self.declared_type(node.base_type, node.declarator)
                yield f"{name_of(node.declarator)}: _t.TypeAlias = {meaning}"
            case "CppClassNode" | "FusedTypeNode":
                yield f"{node.name}: {ANY}"
            case "CVarDefNode":
                yield from (self.declaration(node.base_type, each) for each in node.declarators)
            case "CFuncDefNode":
                yield self.declaration(node.base_type, node.declarator)

    def members(self, nodes: Iterable[Node]) -> Iterator[str]:
        """The fields. Of the methods, the .py file has all but those whose body is here."""
        yield "    pass"
        for node in nodes:
            if kind(node) == "CFuncDefNode":
                yield f"    {name_of(node.declarator)}: {ANY}"
            elif kind(node) == "CVarDefNode":
                for each in node.declarators:
                    if not self.function_in(each):
                        yield f"    {name_of(each)}: {self.field_type(node.base_type, each)}"

    def field_type(self, base: Node, declarator: Node) -> str:
        """Cython converts any iterable that is assigned to a vector."""
        meaning = self.declared_type(base, declarator)
        return f"_c.Converting[{meaning}]" if meaning.startswith("_c.") else meaning

    def function_in(self, declarator: Node) -> Node:
        """The part that lists the arguments, if this is a function and not a pointer to one."""
        if kind(declarator) == "CNameDeclaratorNode":
            return None
        if kind(declarator) == "CFuncDeclaratorNode":
            return declarator if kind(declarator.base) == "CNameDeclaratorNode" else None
        return self.function_in(declarator.base)

    def declaration(self, base: Node, declarator: Node) -> str:
        name, meaning = name_of(declarator), self.declared_type(base, declarator)
        function = self.function_in(declarator)
        if not function:
            return f"{name}: {meaning}"
        arguments = [
            f"{name_of(each.declarator) or f'_{place}'}: "
            + self.declared_type(each.base_type, each.declarator)
            + (" = ..." if each.default else "")
            for place, each in enumerate(function.args)
        ]
        if function.has_varargs:
            arguments.append(f"*_rest: {ANY}")
        return f"def {name}({', '.join(arguments)}) -> {meaning}: ..."

    def declared_type(self, base: Node, declarator: Node) -> str:
        """The type of a variable, or of a function's result."""
        meaning = self.base_type(base)
        while kind(declarator) != "CNameDeclaratorNode":
            match kind(declarator):
                case "CPtrDeclaratorNode" if meaning not in self.types:
                    meaning = ANY
                case "CArrayDeclaratorNode":
                    meaning = f"_c.Vector[{meaning}]"
                case "CFuncDeclaratorNode" if not self.function_in(declarator):
                    return ANY
            declarator = declarator.base
        return meaning

    def base_type(self, node: Node) -> str:
        """Between the brackets of a template, Cython parses most types as expressions."""
        match kind(node):
            case "CSimpleBaseTypeNode" if not node.module_path:
                return self.named_type(node.name or "object")
            case "NameNode":
                return self.named_type(node.name)
            case "CConstOrVolatileTypeNode" | "CQualifierTypeNode":
                return self.base_type(node.base_type)
            case "CComplexBaseTypeNode":
                return self.declared_type(node.base_type, node.declarator)
            case "TemplatedTypeNode" if getattr(node.base_type_node, "name", "") == "vector":
                return f"_c.Vector[{self.base_type(node.positional_args[0])}]"
            case "IndexNode" if getattr(node.base, "name", "") == "vector":
                return f"_c.Vector[{self.base_type(node.index)}]"
        return ANY

    def named_type(self, name: str) -> str:
        if name in self.types:
            return name
        if INTEGER.fullmatch(name):
            return "_b.int"
        if name == "double":
            return "_b.float"
        return f"_b.{name}" if name in BUILTINS else ANY
