"""Tables in which several meters or stations have their rows under or between one another."""

import re
from dataclasses import dataclass, replace

import numpy as np

from gridplanner.files.choices import shown_value
from gridplanner.files.coordinates import axis_titled
from gridplanner.files.reading import Reading, some_of
from gridplanner.files.tables.cells import IntArray
from gridplanner.files.tables.table import Column, DataTable
from gridplanner.files.tables.units import names_a_unit, plain_words
from gridplanner.files.times.calendar import DAY_S
from gridplanner.files.times.stamps import Stamps, read_stamps, time_columns
from gridplanner.project.errors import InputError
from gridplanner.project.numbers import counted
from gridplanner.project.words import tr

ALL, NONE = "all", "none"
_ID = r"(?:id|no|nr|num|number|name|code|ref|serial|sn|uid|#)"
_DEVICE = (
    r"(?:(?:smart|sub)?.?meter|serial|account|circuit|channel|device|sensor|logger|station|gauge"
    r"|compteur|medidor|contador|z[äa]hler|msn|mpan|nmi|entity)"
)
_USER = (
    r"(?:customer|client|consumer|user|house(?:hold)?|home|building|connection|feeder|line|phase"
    r"|site|village)"
)
# Under these titles even a number is a name. Under 'Household' alone it may be a load.
_SURE_TITLE = re.compile(rf"(?:{_USER}\W*)?{_DEVICE}(?:\W*{_ID})*\.?|{_USER}(?:\W*{_ID})+\.?")
_TITLE = re.compile(rf"{_SURE_TITLE.pattern}|{_USER}|{_ID}\.?")
_NO_CUSTOMER = re.compile(
    r"(?i)total|export|volt|current|freq|batter|(?<![a-z])(?:sum|all|mains?|bulk|master|pv|solar"
    r"|gen(?:set|erator|eration)?)(?![a-z])"
)
_NARROW_TABLE = 12  # columns; in a wider one, untitled names stand in front
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Meters:
    table: DataTable  # in which the meters' names are text, and so no values
    rows: dict[str, IntArray]  # of each chosen meter; empty if the table holds only one


def find_meters(table: DataTable, reading: Reading, can_add: bool = False) -> Meters:
    """Meters are added unless the user chooses some. Anything else that is stacked is asked."""
    times = time_columns(table)
    columns = [c for c in table.columns if c not in times and not axis_titled(c.name)]
    column = _column_of_names(table, columns, reading)
    if column is None:
        return Meters(table, {})
    table = replace(
        table, columns=[replace(c, kind="text") if c is column else c for c in table.columns]
    )
    names, codes = _coded(column)
    if len(names) == 1:
        return Meters(table, {})
    groups = np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
    rows = dict(zip(names, groups, strict=True))
    return Meters(table, {name: rows[name] for name in _chosen(names, column, can_add, reading)})


def one_station(table: DataTable, reading: Reading) -> DataTable:
    """For weather, flow or output, where nothing is added."""
    meters = find_meters(table, reading)
    return next((meters.table.only(rows) for rows in meters.rows.values()), meters.table)


def _chosen(names: list[str], column: Column, can_add: bool, reading: Reading) -> list[str]:
    options = [ALL, *names] if can_add else names
    is_meter = _TITLE.fullmatch(column.bare_words) or reading.is_chosen("meter_column")
    is_serial = column.kind == "text" and all(re.search(r"\d{3}", name) for name in names)
    main = next(filter(_NO_CUSTOMER.search, names), None)
    is_clear = can_add and (is_meter or is_serial) and not main
    if not is_clear and not reading.is_chosen("meter"):
        text = tr(
            "Its column '{column}' names {count} series, each with its own rows.",
            column=column.name,
            count=len(names),
        )
        if can_add and main:
            text += " " + tr("'{name}' may be a total, or not a load.", name=main[:40])
        text += " " + tr(
            "If they are one series, set {choice} to '{none}'.",
            choice=reading.spell("meter_column"),
            none=shown_value("meter_column", NONE),
        )
        raise reading.question("meter", text, options)
    given = reading.pick("meter", options, ALL if is_clear else "")
    parts = [part.strip() for part in given.split("+")] if can_add else [given]
    chosen = [given] if given in names else names if given == ALL and can_add else parts
    for name in chosen:
        if name not in names:
            raise InputError(
                tr(
                    "its column '{column}' has no '{name}'. Choose {names}",
                    column=column.name,
                    name=name[:40],
                    names=some_of(options),
                )
            )
    chosen = list(dict.fromkeys(chosen))
    if len(chosen) > 1:
        reading.warn(
            tr(
                "The {meters} in column '{column}' were added up: {names}.",
                meters=counted(len(chosen), tr("meter"), tr("meters")),
                column=column.name,
                names=some_of(chosen, "and"),
            ),
            "meter",
        )
        reading.facts["meters"] = len(chosen)
    return chosen


def _column_of_names(table: DataTable, columns: list[Column], reading: Reading) -> Column | None:
    options = [*(column.name for column in columns), NONE]
    if reading.is_chosen("meter_column"):
        name = reading.pick("meter_column", options)
        return next((column for column in columns if column.name == name), None)
    numbers = sum(column.kind == "number" for column in columns)
    candidates = [
        c for c in columns if numbers > (c.kind == "number") and _may_hold_names(c, table)
    ]
    if not candidates:
        return None
    stamps = read_stamps(table, reading)
    ranks = {column: rank for column in candidates if (rank := _rank(column, stamps))}
    if not ranks:
        lone = (c for c in candidates if _SURE_TITLE.fullmatch(c.bare_words))
        return next((c for c in lone if c.kind == "number" and (c.cells == c.cells[0]).all()), None)
    best = max(ranks, key=lambda column: ranks[column])
    reading.pick("meter_column", options, best.name)
    return best


def _may_hold_names(column: Column, table: DataTable) -> bool:
    """A quick look, so that a wide table of values costs nothing."""
    if column.kind == "text":
        return bool((column.cells != column.cells[0]).any())
    if _SURE_TITLE.fullmatch(column.words) and not column.unit_text:
        return True
    if column.unit_text or column.words != column.bare_words or names_a_unit(column.name):
        return False
    sample = column.cells[:: len(column.cells) // _SAMPLE_ROWS + 1]
    is_in_reach = len(table.columns) <= _NARROW_TABLE or column in table.columns[:4]
    is_whole = is_in_reach and bool(np.strings.isdecimal(sample).all())
    return is_whole and 1 < len(np.unique(sample)) <= len(sample) / 2


def _coded(column: Column) -> tuple[list[str], IntArray]:
    """The names in order of appearance, and each row's place among them."""
    cells = column.cells
    is_blank = cells == ""
    # A name may be written only on its first row.
    cells = cells[np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(cells))))]
    places: dict[str, int] = {}
    codes = np.fromiter((places.setdefault(cell, len(places)) for cell in cells), np.int64)
    # 'Shop' and 'shop.' are one meter.
    names: dict[str, str] = {}
    spelt = [names.setdefault(plain_words(name).rstrip("."), name) for name in places]
    order = {name: at for at, name in enumerate(names.values())}
    return list(order), np.array([order[name] for name in spelt])[codes]


def _rank(column: Column, stamps: Stamps | None) -> tuple[bool, int, int] | None:
    """None unless the column tells several series apart. A tariff or a flag only cuts one up."""
    names, codes = _coded(column)
    sizes = np.bincount(codes)
    if len(names) < 2 or 2 * len(names) > len(codes):
        return None
    is_titled = bool(
        (_TITLE if column.kind == "text" else _SURE_TITLE).fullmatch(column.bare_words)
    )
    is_named = is_titled and (column.kind == "text" or np.ptp(sizes) == 0)
    if stamps is None or (is_named and not stamps.has_years):
        return (True, 0, len(names)) if is_named else None
    seconds = stamps.seconds if stamps.zone_s is None else stamps.seconds - stamps.zone_s
    by_time = np.argsort(seconds, kind="stable")
    by_name = np.lexsort((seconds, codes))
    is_within = np.diff(codes[by_name]) == 0
    steps_s, owners = np.diff(seconds[by_name])[is_within], codes[by_name][1:][is_within]
    all_steps_s = np.diff(seconds[by_time])
    repeats, own_repeats = (all_steps_s == 0).sum(), (steps_s == 0).sum()
    turns = np.count_nonzero(np.diff(codes[by_time]))
    # The same rows twice over are no other series, so most repeats must be told apart.
    explains_repeats = repeats > max(0.02 * len(codes), 1) and own_repeats <= 0.1 * repeats
    if is_titled and (column.kind == "text" or column.bare_words != "meter"):
        takes_turns = bool(turns > 2 * len(names))
    else:
        takes_turns = _run_side_by_side(steps_s, owners, all_steps_s, is_titled)
    if not (explains_repeats or takes_turns):
        return None
    # A site has several meters, but a column of values has the most names of all.
    return is_titled, -int(own_repeats), len(names) if is_titled else -len(names)


def _run_side_by_side(
    steps_s: IntArray, owners: IntArray, all_steps_s: IntArray, is_titled: bool
) -> bool:
    """Whether each name comes at its own even step, so that together they cover the time twice."""
    # In a table whose rows are evenly spaced, only an exact rotation is more than chance.
    is_even = np.mean(all_steps_s == np.median(all_steps_s)) > 0.9
    even_s = []
    for own_s in np.split(steps_s, np.flatnonzero(np.diff(owners)) + 1):
        usual_s = np.median(own_s)
        if is_titled or usual_s < DAY_S:  # a weekday comes at an even step too
            even_s.append(own_s[np.abs(own_s - usual_s) <= usual_s * (0.2 if is_even else 0.5)])
    if sum(map(len, even_s)) < 0.75 * len(steps_s):
        return False
    longest_s = max(own_s.max(initial=0) for own_s in even_s)
    return bool(sum(map(np.sum, even_s)) > 1.5 * all_steps_s[all_steps_s <= longest_s].sum())
