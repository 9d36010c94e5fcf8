"""Dates and times as people write them, taken apart into their fields."""

import re
from functools import lru_cache

import numpy as np

from gridplanner.files.tables.cells import Cells, IntArray, by_shape, whole_numbers

ABSENT = -(10**6)
# Of year, month, day, hour, minute, second and zone (in minutes), and of `a`, `b` and `c`: the
# parts of a date such as 01/02/03, whose order is not yet known.
Fields = dict[str, IntArray]

_MONTHS = (
    "jan(?:uary|uar|vier|v|eiro)?|ene(?:ro)?", "feb(?:ruary|ruar|rero)?|f[eé]v(?:rier|r|ereiro)?",
    "mar(?:ch|s|zo|ço)?|mär[z]?|mrz", "apr(?:il)?|a[bv]r(?:il)?", "mayo?|maio?",
    "jun(?:e|i|io|ho)?|juin", "jul(?:y|i|io|ho)?|juil(?:let)?", "aug(?:ust)?|ago(?:sto)?|ao[uû]t?",
    "sep(?:t|tember|tembre|tiembre)?|set(?:embro)?", "o[ck]t(?:ober|obre|ubre)?|out(?:ubro)?",
    "nov(?:ember|embre|iembre|embro)?", "d[eé][cz](?:ember|embre|embro)?|dic(?:iembre)?",
)  # fmt: skip
# Only names that mean one thing: IST, for one, is used in three countries, and is read as local.
ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2,
    "eest": 3, "wat": 1, "cat": 2, "sast": 2, "eat": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5,
    "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "akst": -9, "akdt": -8, "hst": -10, "aest": 10,
    "aedt": 11, "nzst": 12, "nzdt": 13,
}  # fmt: skip

_NAME = rf"(?P<name>{'|'.join(_MONTHS)})\.?"
_DAY = r"(?P<day>99?)(?:st|nd|rd|th|\.)?"
_YEAR = r"(?P<year>9999|99(?![:9]))"
_DATES = (
    r"(?P<year>9999)[-/.年] ?(?P<month>99?)[-/.月] ?(?P<day>99?)日?",
    r"(?P<a>99?)[-/.] ?(?P<b>99?)[-/.] ?(?:(?P<year>9999)|(?P<c>99))",
    rf"(?P<year>9999)[-/ ]{_NAME}(?:[-/ ]{_DAY})?",
    rf"{_DAY}[-/ ]?{_NAME}(?:[-/, ]*{_YEAR})?",
    rf"{_NAME}[-/ ]{_DAY}(?:[-/, ]+{_YEAR})?",
    rf"{_NAME}(?:[-/ ](?P<year>9999))?",
    r"(?P<year>9999)[-/](?P<month>99?)",
    r"(?P<month>99?)[-/](?P<year>9999)",
    r"(?P<a>99?)/(?P<b>99?)",
)
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\.?)"
_SECONDS = r"(?:[:.](?P<second>99)(?:[.,](?P<tenths>9)9*)?)?"
_ZONE = r"(?: ?(?:utc|gmt)?(?P<sign>[-+])(?P<zone_h>99?):?(?P<zone_m>99)?| ?(?P<zone>[a-z]{1,4}))?"
_UNTIL = r"(?: [-–] [-9./ t]*9:99(?::99)?)?"
_CLOCK = rf"(?P<hour>99?)(?:[:h.]?(?P<minute>99){_SECONDS})?{_HALF}?{_UNTIL}{_ZONE}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_COMPACT = r"(?P<year>9999)(?P<month>99)(?P<day>99)"
_PATTERNS = [  # each is compiled when it is first tried, which many files never need
    *(rf"{_WEEKDAY}{date}(?:(?:,? +|[t_:]| - | at ){_CLOCK}|z)?" for date in _DATES),
    rf"{_COMPACT}[ t:_]{_CLOCK}",
    rf"(?P<hour>99?)[:h](?P<minute>99){_SECONDS}{_HALF}?(?: ?[-–] ?99?[:h]99)?",
    rf"(?P<hour>99?){_HALF}",
    r"(?P<hour>99?) ?[-–] ?99?(?: ?h)?",
]
_ALL_DIGITS = re.compile(rf"{_COMPACT}(?:(?P<hour>99)(?:(?P<minute>99)(?P<second>99)?)?)?")


def month_number(text: str) -> int | None:
    name = text.lower().rstrip(".")
    return next((at for at, names in enumerate(_MONTHS, 1) if re.fullmatch(names, name)), None)


def is_stamp(text: str) -> bool:
    return len(text) < 48 and _match(re.sub(r"[0-9]", "9", text)) is not None


def split_stamps(cells: Cells) -> tuple[Fields, int | None]:
    """The fields that any cell has, and the first row that is no date or time."""
    fields: Fields = {}
    bad_rows = []
    for shape, rows, codes in by_shape(cells):
        match = _match(shape) or _ALL_DIGITS.fullmatch(shape)
        if match is None:
            bad_rows.append(int(rows[0]))
            continue
        texts = {name: text for name, text in match.groupdict().items() if text}
        found = {n: whole_numbers(codes, match.span(n)) for n, t in texts.items() if t[0] == "9"}
        for name, values in _interpreted(found, texts).items():
            if name not in fields:
                fields[name] = np.full(len(cells), ABSENT)
            fields[name][rows] = values
    return fields, min(bad_rows, default=None)


@lru_cache(maxsize=4096)
def _match(shape: str) -> re.Match[str] | None:
    shape = re.sub(r"\s", " ", shape.lower())
    return next(filter(None, (re.fullmatch(pattern, shape) for pattern in _PATTERNS)), None)


def full_year(years: IntArray) -> IntArray:
    return np.where(years >= 100, years, years + np.where(years < 60, 2000, 1900))


def _interpreted(found: Fields, texts: dict[str, str]) -> Fields:
    if "name" in texts:
        found["month"] = np.array([month_number(texts["name"])])
    if "year" in found:
        found["year"] = full_year(found["year"])
    if "half" in texts:
        found["hour"] = found["hour"] % 12 + 12 * (texts["half"] == "p")
    if "tenths" in found:
        found["second"] = found["second"] + (found.pop("tenths") >= 5)
    if "sign" in texts:
        minutes = 60 * found.pop("zone_h") + found.pop("zone_m", 0)
        found["zone"] = -minutes if texts["sign"] == "-" else minutes
    elif texts.get("zone") in ZONE_HOURS:
        found["zone"] = np.array([60 * ZONE_HOURS[texts["zone"]]])
    return found
