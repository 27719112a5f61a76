"""A named tuple with defaults, since `collections.namedtuple` takes a tenth of a tiny solve."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, ClassVar, Self


def record(name: str, defaults: dict[str, object]) -> type:
    """A class like namedtuple's, with these fields."""
    fields = tuple(defaults)
    body = {field: property(_getter(place)) for place, field in enumerate(fields)}
    facts = {"_fields": fields, "__match_args__": fields, "_field_defaults": defaults}
    return type(name, (_Record,), {**body, **facts, "__slots__": ()})


def _getter(place: int) -> Any:
    return lambda self: self[place]


class _Record(tuple):
    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]]
    _field_defaults: ClassVar[dict[str, object]]

    def __new__(cls, *values: object, **named: object) -> Self:
        if len(values) > len(cls._fields):
            raise TypeError(f"{cls.__name__} has only {len(cls._fields)} fields")
        given = dict(zip(cls._fields, values, strict=False))
        for name in named:
            if name in given:
                raise TypeError(f"{cls.__name__} got multiple values for argument {name!r}")
            if name not in cls._field_defaults:
                raise TypeError(f"{cls.__name__} got an unexpected keyword argument {name!r}")
        return super().__new__(cls, (cls._field_defaults | given | named).values())

    @classmethod
    def _make(cls, values: Iterable[object]) -> Self:
        return cls(*values)

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def _replace(self, **changes: object) -> Self:
        if unknown := changes.keys() - self._field_defaults.keys():
            raise ValueError(f"Got unexpected field names: {sorted(unknown)}")
        return tuple.__new__(type(self), (self._asdict() | changes).values())

    __replace__ = _replace

    def __getnewargs__(self) -> tuple:
        return tuple(self)

    def __repr__(self) -> str:
        pairs = (f"{name}={value!r}" for name, value in self._asdict().items())
        return f"{type(self).__name__}({', '.join(pairs)})"
