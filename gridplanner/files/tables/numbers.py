"""Numbers as people write them: with either decimal mark, and digits grouped or not."""

import re
from dataclasses import dataclass

import numpy as np

from gridplanner.files.tables.cells import LONGEST_VALUE, BoolArray, Cells, by_shape
from gridplanner.project.year import FloatArray

MARKS = {"point": ".", "comma": ","}
_SPACES = " \u00a0\u202f\u2009'’"
_NO_VALUE = {
    "", "-", "--", "---", "–", "—", "?", "*", "***", ".", "m", "na", "nan", "-nan", "n/a", "n.a.",
    "#n/a", "nd", "n/d", "null", "none", "missing", "no data",
    "#div/0!", "#div/9!", "#value!", "#ref!", "#num!",  # a formula that failed, and its shape
    "ice", "eqp", "ssn", "dis", "bkw", "rat", "mnt",  # why a USGS gauge gave no value
}  # fmt: skip
_MISSING_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9900, -9999, -9999.9, -99999, -999999)


def _pattern(decimal_mark: str, group_marks: str) -> re.Pattern[str]:
    # Groups of three, or the Indian twos before a last three, all set apart by the same mark.
    grouped = rf"[1-9]\d{{0,2}}([{group_marks}])(?:\d{{2,3}}\1)*\d{{3}}"
    whole = rf"(?:{grouped}|\d+)"
    return re.compile(
        rf"[-+−]?(?:{whole}(?:[{decimal_mark}]\d*)?|[{decimal_mark}]\d+)(?:[eE][-+]?\d{{1,3}})?"
    )


_PATTERNS = {"point": _pattern(".", f",{_SPACES}"), "comma": _pattern(",", f".{_SPACES}")}


def is_missing(text: str) -> bool:
    return text.lower() in _NO_VALUE


def marks_that_fit(text: str) -> list[str]:
    if len(text) >= LONGEST_VALUE:
        return []
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]


@dataclass(frozen=True)
class Spelling:
    """How a column writes its numbers."""

    is_blank: BoolArray
    fits: dict[str, BoolArray]  # the cells that are blank, or numbers with that decimal mark
    is_marked: BoolArray  # holds a point or a comma
    characters: set[str]
    bare_digits: set[int]  # the lengths of the numbers that have no mark


def spelling_of(cells: Cells) -> Spelling:
    is_blank, is_marked = np.zeros(len(cells), bool), np.zeros(len(cells), bool)
    fits = {mark: np.zeros(len(cells), bool) for mark in MARKS}
    characters: set[str] = set()
    bare_digits = set()
    for shape, rows, _ in by_shape(cells, keep_first_zero=True):
        if is_missing(shape):
            is_blank[rows] = True
            continue
        characters.update(shape)
        for mark in marks_that_fit(shape):
            fits[mark][rows] = True
        if "." in shape or "," in shape:
            is_marked[rows] = True
        elif shape.isdecimal():
            bare_digits.add(len(shape))
    fits = {mark: fit | is_blank for mark, fit in fits.items()}
    return Spelling(is_blank, fits, is_marked, characters, bare_digits)


def to_numbers(cells: Cells, spelling: Spelling, mark: str) -> FloatArray:
    """NaN for a blank, a word for 'no value', or a code such as -999."""
    texts = cells[~spelling.is_blank] if spelling.is_blank.any() else cells
    swaps = dict.fromkeys(_SPACES + ("," if mark == "point" else "."), "")
    swaps |= {"−": "-", MARKS[mark]: "."}
    for old, new in swaps.items():
        if old in spelling.characters and old != new:
            texts = np.strings.replace(texts, old, new)
    values = np.full(len(cells), np.nan)
    with np.errstate(over="ignore"):
        values[~spelling.is_blank] = texts.astype(np.float64)
    values[np.isin(values, _MISSING_CODES)] = np.nan
    # Far outside every limit, yet safe to add and square.
    return np.clip(values, -1e30, 1e30, out=values)
