"""`Lanes`: one number for each of 16 designs, which compiled code treats as a single number.

It is an LLVM vector, so every operation becomes the widest instructions that the processor has.
Kernels thus read as if they were written for one design, and do not depend on an auto-vectoriser.
A plain float stands for the same value in every lane, and a comparison gives 1.0 where it holds
and 0.0 where it does not.

The functions that kernels call say what happens in the first lane. `lanes_code.py` has what is
compiled.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gridplanner.kernels.arguments import FloatTable

WIDTH = 16  # enough independent work to hide the wait for the previous hour's charge

_CACHE_LINE_BYTES = 64

Lanes = float


def empty_lanes(*shape: int) -> NDArray[np.float64]:
    """With a last axis of WIDTH. It begins on a cache line, so that no load straddles two."""
    size = math.prod(shape) * WIDTH
    room = np.empty(size + WIDTH)
    first = -room.ctypes.data % _CACHE_LINE_BYTES // room.itemsize
    return room[first : first + size].reshape(*shape, WIDTH)


def spread(value: float) -> Lanes:
    return value


def first_lane(lanes: Lanes) -> float:
    return lanes


def any_above(left: Lanes, right: Lanes) -> bool:
    return left > right


def load(table: FloatTable, row: int) -> Lanes:
    """A table has rows of WIDTH numbers."""
    return float(table[row, 0])


def store(table: FloatTable, row: int, value: Lanes) -> None:
    table[row] = value
