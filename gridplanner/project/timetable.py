"""When an appliance may run, as people write it: '6-8, 18-22', 'Mar-Oct', 'Mon-Sat'.

Names are shown in the window's language. Those of every language are read, since files travel.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from gridplanner.project.errors import InputError
from gridplanner.project.words import tr
from gridplanner.project.year import ENGLISH_MONTH_NAMES, HOURS_PER_DAY, MONTH_LABELS, FloatArray

Window = tuple[float, float]  # hours from midnight; an end before the start is on the next day

_WEEKDAY_LABELS = (tr("Mon"), tr("Tue"), tr("Wed"), tr("Thu"), tr("Fri"), tr("Sat"), tr("Sun"))
_WEEKDAYS_READ = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
)
_MONTHS_READ = (
    " ".join(ENGLISH_MONTH_NAMES).lower(),
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
)
ALL_DAY: tuple[Window, ...] = ((0.0, 24.0),)
ALL_MONTHS = tuple(range(1, 13))
ALL_WEEK = tuple(range(1, 8))

_ALWAYS = ("", "all", "any", "always", "tous", "toujours")
_WEEK_WORDS = {
    **dict.fromkeys((*_ALWAYS, "daily", "every day", "all week", "tous les jours"), ALL_WEEK),
    **dict.fromkeys(("weekday", "weekdays", "en semaine"), ALL_WEEK[:5]),
    **dict.fromkeys(("weekend", "weekends", "week-end"), ALL_WEEK[5:]),
}
_YEAR_WORDS = dict.fromkeys((*_ALWAYS, "all year", "year round", "toute l'annee"), ALL_MONTHS)
_CLOCK = re.compile(r"(\d\d?)(?:[:h](\d\d)?(?::00)?|(\.\d+))? ?(am|pm|h)?")


def read_windows(text: str) -> tuple[Window, ...]:
    if _plain(text) in (*_ALWAYS, "all day", "toute la journee", "24h", "24 h"):
        return ALL_DAY
    windows = []
    for part in _parts(text):
        clocks = [_CLOCK.fullmatch(end) for end in part.split("-")]
        if len(clocks) != 2 or clocks[0] is None or clocks[1] is None:
            raise InputError(
                tr("has '{text}'; write times of day such as 6-8, 18:30-22", text=text[:40])
            )
        start, end = _hour_of(clocks[0]), _hour_of(clocks[1])
        has_half = [clock is not None and clock[4] in ("am", "pm") for clock in clocks]
        if has_half[0] != has_half[1] and 1 <= (end if has_half[0] else start) < 13:
            raise InputError(
                tr("has '{part}'; give both ends their am or pm, as in 6pm-10pm", part=part)
            )
        windows.append(checked_window(start, end))
    return tuple(windows)


def checked_window(start: float, end: float) -> Window:
    if not (0 <= start <= HOURS_PER_DAY and 0 <= end <= HOURS_PER_DAY):
        raise InputError(
            tr(
                "has {start}-{end}; times of day run from 0 to 24",
                start=f"{start:g}",
                end=f"{end:g}",
            )
        )
    if start == end or (start, end) == (HOURS_PER_DAY, 0):
        raise InputError(
            tr(
                "has {start}-{end}, which has no length; the whole day is 0-24",
                start=f"{start:g}",
                end=f"{end:g}",
            )
        )
    return start % HOURS_PER_DAY, end or float(HOURS_PER_DAY)


def spans_of(windows: Iterable[Window]) -> list[Window]:
    """The same times within one calendar day, in order, with overlaps counted once."""
    pieces: list[Window] = []
    for start, end in windows:
        pieces += [(start, end)] if start < end else [(start, HOURS_PER_DAY), (0.0, end)]
    spans: list[Window] = []
    for start, end in sorted(pieces):
        if spans and start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def read_months(text: str) -> tuple[int, ...]:
    if months := _read_cycle(text, _MONTHS_READ, _YEAR_WORDS):
        return months
    raise InputError(
        tr("has '{text}'; write months such as Mar-Oct or Jan, Jun-Aug", text=text[:40])
    )


def read_weekdays(text: str) -> tuple[int, ...]:
    if re.search(r"\d", text):  # '5' could be five days or Friday
        raise InputError(tr("has '{text}'; name the days, as in Mon-Fri", text=text[:40]))
    if weekdays := _read_cycle(text, _WEEKDAYS_READ, _WEEK_WORDS):
        return weekdays
    raise InputError(tr("has '{text}'; write days such as Mon-Fri or Wed, Sat", text=text[:40]))


def windows_text(windows: Iterable[Window], in_full: bool = False) -> str:
    return ", ".join("-".join(_clock_text(end, in_full) for end in window) for window in windows)


def months_text(months: Sequence[int]) -> str:
    return _cycle_text(months, MONTH_LABELS) or tr("All")


def weekdays_text(weekdays: Sequence[int]) -> str:
    return _cycle_text(weekdays, _WEEKDAY_LABELS) or tr("All")


def in_english(field: str, chosen: Sequence[int]) -> str:
    """`months` or `weekdays` for a file, which is the same whatever the window's language."""
    english, *_ = _MONTHS_READ if field == "months" else _WEEKDAYS_READ
    return _cycle_text(chosen, [name[:3].title() for name in english.split()]) or "All"


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("’", "'"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(bare.lower().split()).removesuffix(".")


def _parts(text: str) -> list[str]:
    ranges = re.sub(r" ?(?:[-\u2010-\u2015\u2212]| (?:to|a|au) ) ?", "-", _plain(text))
    parts = re.split(r"[,;&+]| and | et | (?![ap]m\b|h\b)", ranges)
    return [part for part in parts if part] or [ranges]


def _hour_of(clock: re.Match[str]) -> float:
    hour, minutes, decimals, suffix = int(clock[1]), int(clock[2] or 0), clock[3], clock[4]
    if decimals and len(decimals) == 3 and 0 < int(decimals[1:]) < 60:
        raise InputError(
            tr("has '{text}', which could be minutes or hundredths; write 18:30", text=clock[0])
        )
    if minutes > 59 or (suffix in ("am", "pm") and not 1 <= hour <= 12):
        raise InputError(
            tr("has '{text}', which is not a time of day; write 18:30 or 6:30pm", text=clock[0])
        )
    if suffix in ("am", "pm"):
        hour = hour % 12 + 12 * (suffix == "pm")
    return hour + minutes / 60 + float(decimals or 0)


def _clock_text(hour: float, in_full: bool) -> str:
    whole, minutes = divmod(round(60 * hour), 60)
    if in_full:
        return f"{whole:02d}:{minutes:02d}"
    return f"{whole}:{minutes:02d}" if minutes else str(whole)


def _read_cycle(
    text: str, languages: Sequence[str], words: Mapping[str, tuple[int, ...]]
) -> tuple[int, ...]:
    """Names or numbers from 1, and ranges of them, which may run past the last. Empty if unread."""
    if _plain(text) in words:
        return words[_plain(text)]
    count = len(languages[0].split())
    known = {str(number): number for number in range(1, count + 1)}
    for names in languages:
        for number, name in enumerate(names.split(), 1):
            for start in (name[:length] for length in range(3, len(name) + 1)):
                known[start] = number if known.get(start, number) == number else 0  # as 'jui'
    chosen: set[int] = set()
    for part in _parts(text):
        ends = [known.get(end.lstrip("0").rstrip("."), 0) for end in part.split("-")]
        # '10-Mar' is what a spreadsheet makes of 3-10, and must not be read as October to March.
        is_date = part[0].isdigit() != part[-1].isdigit()
        if len(ends) > 2 or 0 in ends or is_date:
            return ()
        steps = range((ends[-1] - ends[0]) % count + 1)
        chosen |= {(ends[0] - 1 + step) % count + 1 for step in steps}
    return tuple(sorted(chosen))


def _cycle_text(chosen: Sequence[int], names: Sequence[str]) -> str:
    """Empty if all are chosen, since no run then has a first."""
    count, runs = len(names), []
    for first in chosen:
        if (first - 2) % count + 1 not in chosen:
            last = first
            while last % count + 1 in chosen:
                last = last % count + 1
            runs.append("-".join(dict.fromkeys(names[end - 1] for end in (first, last))))
    return ", ".join(runs)


def open_share(windows: Iterable[Window], steps_per_day: int) -> FloatArray:
    """How much of each step of a day lies within the windows."""
    edges_h = np.linspace(0, HOURS_PER_DAY, steps_per_day + 1)
    within_h = sum(np.diff(edges_h.clip(start, end)) for start, end in spans_of(windows))
    return np.asarray(within_h * steps_per_day / HOURS_PER_DAY)


# As a field's type. It takes the text that people write as well.
Windows = Annotated[
    tuple[Window, ...],
    Field(min_length=1, max_length=HOURS_PER_DAY),
    BeforeValidator(lambda value: read_windows(value) if isinstance(value, str) else value),
    AfterValidator(lambda windows: tuple(checked_window(*window) for window in windows)),
]
