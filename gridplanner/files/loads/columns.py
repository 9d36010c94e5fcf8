"""Which of a table's columns hold the load."""

import re

import numpy as np

from gridplanner.files.choices import shown_value
from gridplanner.files.importers.columns import (
    column_named,
    own_units,
    required_column,
    value_columns,
)
from gridplanner.files.reading import Reading, some_of
from gridplanner.files.tables.table import Column, DataTable
from gridplanner.files.tables.units import POWER_OR_ENERGY, plain_words
from gridplanner.project.errors import InputError
from gridplanner.project.words import tr

ALL = "all"
_USE = re.compile(r"load|demand|consum|usage|verbrauch")
_LOAD = re.compile(rf"{_USE.pattern}|\bcharge\b|\bcarga\b")
_PART = re.compile(
    r"\bto (?:consum|(?:ac )?load)|(?:load|consumption) from\b"
)  # as from each source
_SOURCE = re.compile(r"generat|genset|\bpv\b|solar|battery")
_NOT_LOAD = re.compile(
    r"served|unmet|shortage|excess|export|react|kvar|kva\b|factor|cost|price"
    r"|volt|\bamps?\b|freq|temp|state of|%"
)
_APPARENT = re.compile(r"(?<!\d )(?<![A-Za-z\d])(?:[kKM]?VA[rR]?h?|kva|kvarh?|[Aa]mps)(?![A-Za-z])")
_OTHER_UNIT = re.compile(
    r"%|[km]?v(?:ac|dc)?|[km]?a|ah|hz|(?:deg ?)?[cf]|k|h|hrs?|hours|min|s|l|l/h|m3|m|mm|kg|[hk]?pa"
    r"|m?bar|rpm|pf|deg|k?ohms?|m/s|k?wh?/m2|[$€£₹₦].*|(?:usd|eur|kes|ksh|ngn|inr|tzs|ugx)\b.*"
)
_OTHER_QUANTITY = re.compile(
    r"%|\b(?:percent\w*|pct|volt(?:s|age)?|current|freq(?:uency)?|hz|soc|state of charge|pf"
    r"|temp(?:erature)?|humidity|power ?factor|status|flag|count|uptime|irradiance"
    r"|wind(?: speed)?$)\b"
)
_MONEY = re.compile(r"\b(?:cost|price|tariff|rate|credit|balance|revenue)\b")


def load_columns(table: DataTable, reading: Reading) -> list[Column]:
    """One column, or several that are to be added."""
    columns = value_columns(table)
    names = [column.name for column in columns]
    if len(columns) > 1:
        names.append(ALL)
    if reading.is_chosen("column"):
        given = reading.pick("column", names)
        if column := column_named(given, table.columns):
            found = [column]
        elif given == ALL:
            found = _addable(columns, table, reading)
            if total := _total_of(found, table, reading):
                reading.warn(
                    tr(
                        "'{column}' is the sum of the others, so it is not added again.",
                        column=total.name,
                    )
                )
                found = [total]
        else:
            found = list(dict.fromkeys(required_column(n, columns) for n in given.split("+")))
            _refuse_mixed(found, table)
    else:
        likely = _likely(columns, table, reading)
        if len(likely) > 1:
            parts = [column.name for column in likely if _PART.search(column.words)]
            raise reading.question(
                "column",
                tr(
                    "Several columns could hold the load: one of them, some added up (as in A+B), "
                    "or '{all}'.",
                    all=shown_value("column", ALL),
                ),
                list(
                    dict.fromkeys(
                        ["+".join(parts)] * (len(parts) > 1) + [c.name for c in likely] + names
                    )
                ),
            )
        found = likely
        reading.pick("column", names, found[0].name)
        if others := [column.name for column in columns if column not in found]:
            name = found[0].name
            if len(others) < 5:
                text = tr(
                    "The load is column '{name}', and not {others}.",
                    name=name,
                    others=some_of(others),
                )
            else:
                text = tr(
                    "The load is column '{name}', and not the {count} others.",
                    name=name,
                    count=len(others),
                )
            reading.warn(text, "column")
    reading.facts["column"] = "+".join(column.name for column in found)
    return found


def other_quantity(column: Column, table: DataTable) -> str:
    """The unit or word which says that a column holds neither real power nor energy."""
    title = f"{column.name} {column.unit_text}"
    if own_units(column, table, POWER_OR_ENERGY):
        price = _MONEY.search(column.words) if re.search(r"per kwh", column.words) else None
        return price[0] if price else ""
    bracketed = re.findall(r"[(\[]([^)\]]*)[)\]]", column.name)
    if any(c.name.endswith("(B)") for c in table.columns):
        bracketed = []  # the letters of houses or phases, and not amperes
    for text in (column.unit_text.strip("[]() "), *bracketed):
        if _OTHER_UNIT.fullmatch(plain_words(text)):
            return str(text)
    words = plain_words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", column.name))
    is_load = _LOAD.search(words) and not re.search("%|percent|current|state of", words)
    named = None if is_load else _OTHER_QUANTITY.search(words) or _MONEY.search(words)
    found = _APPARENT.search(title) or named
    return found[0] if found else ""


def _addable(columns: list[Column], table: DataTable, reading: Reading) -> list[Column]:
    """What 'all' stands for: never a percentage or a voltage."""
    found = [column for column in columns if not other_quantity(column, table)]
    bare = [column for column in found if not own_units(column, table, POWER_OR_ENERGY)]
    if any(column.unit_text for column in found if column not in bare):
        found = [column for column in found if column not in bare]  # blank in a row of units
    elif 0 < len(bare) < len(found):
        names = some_of([column.name for column in bare], "and")
        reading.warn(tr("Added too, though they name no unit: {names}.", names=names), "column")
    found = found or [c for c in columns if _APPARENT.search(f"{c.name} {c.unit_text}")] or columns
    if others := [column.name for column in columns if column not in found]:
        names = some_of(others, "and")
        reading.warn(tr("Not added, as neither power nor energy: {names}.", names=names))
    if doubtful := [c.name for c in found if _SOURCE.search(c.words) or _NOT_LOAD.search(c.words)]:
        names = some_of(doubtful, "and")
        reading.warn(tr("Added too, though they may not be loads: {names}.", names=names), "column")
    return found


def _refuse_mixed(columns: list[Column], table: DataTable) -> None:
    others = [column for column in columns if other_quantity(column, table)]
    if 0 < len(others) < len(columns):
        raise InputError(
            tr(
                "its column '{column}' is not real power or energy, so it cannot be added to the "
                "others. Leave it out",
                column=others[0].name,
            )
        )


def _likely(columns: list[Column], table: DataTable, reading: Reading) -> list[Column]:
    """One column only if no other could be a part of the load."""
    if len(columns) == 1:
        return columns
    powers = [c for c in columns if not (_NOT_LOAD.search(c.words) or other_quantity(c, table))]
    possible = [c for c in powers if _PART.search(c.words) or not _SOURCE.search(c.words)]
    if total := _total_of(possible, table, reading):
        return [total]
    named = [column for column in possible if _LOAD.search(column.words)]
    electric = [column for column in possible if own_units(column, table, POWER_OR_ENERGY)]
    if primary := [column for column in named if "primary load" in column.words]:
        return primary + [column for column in named if "deferrable" in column.words]
    # Beside 'School (kW)', a column 'Clinic load (kW)' is one load among several.
    if len(named) == 1:
        most_words = 2 if "total" in named[0].words else 1
        if len(named[0].bare_words.split()) <= most_words:
            return named
    likely = list(dict.fromkeys(named + (electric or possible)))
    # Beside 'Solar (kW)', neither 'Grid (kW)' nor 'Genset consumption' is the whole load.
    rivals = [c for c in powers if c not in possible and (not named or _USE.search(c.words))]
    return likely + rivals or columns


def _total_of(columns: list[Column], table: DataTable, reading: Reading) -> Column | None:
    """The column that is called a total and is the sum of the others."""
    totals = [column for column in columns if re.search(r"total|\bsum\b", column.words)]
    if len(totals) != 1 or len(columns) < 3:
        return None
    parts = np.nansum([table.numbers(c, reading) for c in columns if c not in totals], axis=0)
    total = np.nan_to_num(table.numbers(totals[0], reading))
    return totals[0] if np.abs(parts - total).sum() <= 0.01 * np.abs(total).sum() else None
