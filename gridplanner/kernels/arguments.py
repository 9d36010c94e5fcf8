"""What a kernel may take, and how that reaches its machine code: as one row of 8-byte words."""

import struct
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class ArrayType(NamedTuple):
    dtype: np.dtype[Any]
    axes: int


class TupleType(NamedTuple):
    named_tuple: type
    fields: tuple["ArgumentType", ...]


ArgumentType = type | ArrayType | TupleType

_FLOAT, _INT, _BOOL = np.dtype(np.float64), np.dtype(np.int64), np.dtype(np.bool_)
FloatRow = Annotated[NDArray[np.float64], ArrayType(_FLOAT, 1)]
FloatTable = Annotated[NDArray[np.float64], ArrayType(_FLOAT, 2)]
FloatTables = Annotated[NDArray[np.float64], ArrayType(_FLOAT, 3)]
IntRow = Annotated[NDArray[np.int64], ArrayType(_INT, 1)]
IntTable = Annotated[NDArray[np.int64], ArrayType(_INT, 2)]
IntTables = Annotated[NDArray[np.int64], ArrayType(_INT, 3)]
BoolRow = Annotated[NDArray[np.bool_], ArrayType(_BOOL, 1)]

_WORDS: dict[ArgumentType, str] = {float: "d", int: "q", np.uint64: "Q", bool: "?7x"}


def types_taken(taker: Callable[..., Any]) -> tuple[ArgumentType, ...]:
    """From the annotations of a function or a named tuple."""
    types: list[ArgumentType] = []
    for name, hint in taker.__annotations__.items():
        if hasattr(hint, "__metadata__"):
            types.append(hint.__metadata__[0])
        elif hasattr(hint, "_fields"):
            types.append(TupleType(hint, types_taken(hint)))
        elif hint in _WORDS:
            types.append(hint)
        elif name != "return":
            raise TypeError(f"{name} of {taker.__name__} needs a type from kernels/arguments.py")
    return tuple(types)


class Caller:
    """A number is one word. An array is its address and then its shape."""

    def __init__(self, types: Sequence[ArgumentType], entry: Callable[[bytes], int]) -> None:
        self._types, self._entry = types, entry
        self._pack = struct.Struct("=" + "".join(map(_format, types))).pack

    def __call__(self, arguments: Sequence[Any]) -> None:
        words: list[Any] = []
        copies: list[tuple[NDArray[Any], NDArray[Any]]] = []
        _add_words(self._types, arguments, words, copies)
        if self._entry(self._pack(*words)):
            raise RuntimeError("a kernel raised an exception")
        for given, copy in copies:
            if given.flags.writeable:
                given[...] = copy


def _format(kind: ArgumentType) -> str:
    if isinstance(kind, ArrayType):
        return "Q" + "q" * kind.axes
    return "".join(map(_format, kind.fields)) if isinstance(kind, TupleType) else _WORDS[kind]


def _add_words(
    types: Sequence[ArgumentType],
    values: Sequence[Any],
    words: list[Any],
    copies: list[tuple[NDArray[Any], NDArray[Any]]],
) -> None:
    for kind, value in zip(types, values, strict=True):
        if type(kind) is ArrayType:
            if value.ndim != kind.axes:
                raise TypeError(f"a kernel takes an array of {kind.axes} axes, not {value.ndim}")
            if value.dtype != kind.dtype or not value.flags.c_contiguous:
                copies.append((value, value.astype(kind.dtype, order="C", casting="safe")))
                value = copies[-1][1]
            words.append(value.ctypes.data)
            words += value.shape
        elif type(kind) is TupleType:
            _add_words(kind.fields, value, words, copies)
        else:
            words.append(value)
