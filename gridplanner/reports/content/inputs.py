"""An item's inputs as labelled values and tables, from their declarations alone."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pydantic import BaseModel

from gridplanner.project.base import Model
from gridplanner.project.demand.loads import Season
from gridplanner.project.fields import FieldSpec, specs_of
from gridplanner.project.in_use import applies
from gridplanner.project.model import Site
from gridplanner.project.numbers import brief, fixed
from gridplanner.project.series import Series
from gridplanner.project.timetable import months_text, weekdays_text, windows_text
from gridplanner.project.words import tr
from gridplanner.project.year import HOURS_PER_DAY, MONTH_LABELS, FloatArray, day_label
from gridplanner.reports.ticks import with_unit
from gridplanner.reports.views.panels import Sheet
from gridplanner.reports.views.tables import ANY_DECIMALS, Cell, Column, Table

_MOST_LISTED = 48  # longer lists are summed up, and only a workbook has them in full
_VAGUE_SECTIONS = (
    tr("Fuel"),
    tr("Its tank"),
    tr("Solar home systems"),
    tr("Extending the grid instead"),
)  # whose labels, such as "Price", need their heading
_INNER_LISTS = {"appliances": tr("appliances")}  # they have no declaration to give a label
_TIMETABLES = {"windows": windows_text, "months": months_text, "weekdays": weekdays_text}
_OF_THE_SEARCH = {
    *("mode", "solver", "gap", "time_limit_s", "seed", "seeds", "max_evaluations", "parameters"),
    *("compared", "rank_architectures", "min_units", "max_units", "effort", "of", "try_in_others"),
    *("rated_in", "priced_per", "use_file_marks", "initial_soc"),
}
_FACTORS = ("scale", "units_per_string", "start_order")  # which do nothing at 1
_NOT_IN_USE = (tr("No limit"), tr("None"))
_CHECK_ON_SITE = " Check them on site."
_READER_LABELS = {
    tr("Capital"): tr("Purchase price"),
    tr("Replacement"): tr("Replacement price"),
    tr("Most unserved"): tr("Limit on demand not served"),
    tr("Holds in"): tr("The limits hold in"),
    tr("Generators"): tr("How generators are run"),
    tr("Given for"): tr("Irradiance is given for"),
    tr("Minute of each value"): tr("Each value's time past the hour"),
    tr("Scale"): tr("Scaled to"),
    tr("Credit salvage"): tr("Salvage is counted"),
    tr("Bus"): tr("Connected to"),
    tr("Rating or step"): tr("Rating"),
    tr("Windows"): tr("Times of day"),
    tr("Collected"): tr("Share of bills that is paid"),
    tr("Longest drop"): tr("Longest cable to a building"),
    tr("Drops to a pole"): tr("Most buildings on a pole"),
    tr("Safe in"): tr("Safer design meets the limit in"),
    tr("Voltage drop"): tr("Limit on voltage drop"),
    tr("Drop"): tr("Cable to a building"),
}


@dataclass(frozen=True)
class Input:
    label: str
    value: Cell
    unit: str = ""
    is_placeholder: bool = False
    is_left_off_paper: bool = False
    reader_label: str = ""  # where the form's label needs the form around it

    @property
    def text(self) -> str:
        value = self.value if isinstance(self.value, str) else brief(self.value, 6)
        text = f"{value} {self.unit}".strip()
        return tr("{price} (indicative)", price=text) if self.is_placeholder else text


@dataclass
class Inputs:
    """All that one item holds."""

    values: list[Input] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    series: dict[str, FloatArray] = field(default_factory=dict)  # by a title with its unit


def input_table(part: Model, currency: str) -> Table:
    """Those that apply and bear on a figure, with shares as percentages."""
    rows: list[list[Cell]] = [[each.label, each.text] for each in inputs_of(part, currency).values]
    return Table([tr("Input"), tr("Value")], rows)


def inputs_of(
    part: Model,
    currency: str,
    site: Site | None = None,
    study_kinds: Collection[str] = (),
    placeholders: Collection[str] = (),
) -> Inputs:
    """`placeholders` names the prices that nobody has typed in."""
    found = Inputs()
    for name, spec in sorted(specs_of(type(part)).items(), key=_place_in_form):
        is_read = not spec.only_for or any(kind in study_kinds for kind in spec.only_for)
        if is_read and not spec.label_only and name != "enabled" and applies(part, name, site):
            count = len(found.values)
            _add(found, name, spec, getattr(part, name), currency)
            if len(found.values) == count + 1:
                found.values[-1] = replace(
                    found.values[-1],
                    is_placeholder=name in placeholders,
                    is_left_off_paper=name in _OF_THE_SEARCH or _is_idle(part, name),
                    reader_label=_READER_LABELS.get(spec.label, ""),
                )
    return found


def for_reader(table: Table) -> Table:
    """Of a table of inputs. The templates' own notes speak to the engineer."""
    titles = [_READER_LABELS.get(title, title) for title in table.titles]
    rows = [
        [cell.replace(_CHECK_ON_SITE, "") if isinstance(cell, str) else cell for cell in row]
        for row in table.rows
    ]
    return replace(table, titles=titles, rows=rows)


def _is_idle(part: Model, name: str) -> bool:
    """Whether it is at a default that adds nothing, or belongs to something not offered."""
    value, spec = getattr(part, name), specs_of(type(part))[name]
    section = (pair for pair in specs_of(type(part)).items() if pair[1].section == spec.section)
    if any(each.blank == tr("Not offered") and getattr(part, key) is None for key, each in section):
        return True
    if value != type(part).model_fields[name].default:
        return False
    if value is None:
        return spec.blank in _NOT_IN_USE
    return not value if name not in _FACTORS else value == 1


def _place_in_form(named: tuple[str, FieldSpec]) -> tuple[bool, bool, bool]:
    spec = named[1]
    return spec.advanced, spec.section == tr("How many"), spec.is_last


def _add(found: Inputs, name: str, spec: FieldSpec, value: Any, currency: str) -> None:
    is_vague = spec.section in _VAGUE_SECTIONS
    label = f"{spec.section}: {spec.label.lower()}" if is_vague else spec.label
    unit = spec.unit_in(currency)
    first = value[0] if isinstance(value, tuple) and value else None
    is_numbers = _is_numbers(value) and spec.form != "timetable"
    if isinstance(value, Model):
        inner = inputs_of(value, currency)
        found.values += [
            Input(f"{label}: {each.label}", each.value, each.unit) for each in inner.values
        ]
        found.sheets += inner.sheets
        found.series |= inner.series
    elif isinstance(value, Series) or (is_numbers and len(value) > _MOST_LISTED):
        numbers = value.values if isinstance(value, Series) else _scaled(spec, value)
        found.series[with_unit(label, unit)] = numbers
        low, mean, high = (brief(of, 4) for of in (numbers.min(), numbers.mean(), numbers.max()))
        words = tr(
            "{count} values from {low} to {high}, mean {mean} {unit}",
            count=fixed(len(numbers)),
            low=low,
            high=high,
            mean=mean,
            unit=unit,
        )
        found.values.append(Input(label, words.strip()))
    elif is_numbers and len(value) == 1:
        found.values.append(Input(label, _scaled(spec, value).item(), unit))
    elif is_numbers:
        found.sheets.append(_numbers(with_unit(label, unit), spec, value))
    elif isinstance(first, Season):
        found.sheets.append(_seasons(with_unit(label, unit), value))
    elif isinstance(first, BaseModel):
        found.sheets += _rows(label, value, currency)
        for row in value:
            _add_series_within(found, row, currency)
    elif isinstance(first, tuple) and spec.form == "curve":
        points = Table(
            ["m/s", unit], [list(point) for point in value], ANY_DECIMALS, text_columns=0
        )
        found.sheets.append(Sheet(label, points))
    elif _is_pairs(value):
        found.values += [Input(f"{label}: {key}", _plain(held), unit) for key, held in value]
    else:
        cell = _cell(name, spec, value)
        found.values.append(Input(label, cell, "" if isinstance(cell, str) else unit))


def _add_series_within(found: Inputs, row: BaseModel, currency: str) -> None:
    """The hours that a row holds, as a measured year does."""
    for model in (held for _, held in row if isinstance(held, Model)):
        for name, spec in specs_of(type(model)).items():
            if isinstance(series := getattr(model, name), Series):
                labelled = replace(spec, label=f"{getattr(row, 'name', '')}: {spec.label}")
                _add(found, name, labelled, series, currency)


def _cell(name: str, spec: FieldSpec, value: Any) -> Cell:
    if value is None or value in ((), ""):
        return spec.blank or (tr("No rows") if spec.form == "rows" else tr("None"))
    if spec.is_day:
        return day_label((value - 1) * HOURS_PER_DAY)
    if spec.form in ("windows", "timetable"):
        return _TIMETABLES.get(name, windows_text)(value)  # type: ignore[operator, no-any-return]
    if spec.form == "choice":
        return spec.choices[value]
    return round(100 * value, 12) if spec.form == "share" else _plain(value)


def _plain(value: Any) -> Cell:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, tuple):
        return "; ".join(Input("", _plain(held)).text for held in value)
    return value if isinstance(value, int | float) else str(value)


def _is_numbers(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], int | float)


def _is_pairs(value: Any) -> bool:
    """Names with a number each, as a design or a village's customers are."""
    first = value[0] if isinstance(value, tuple) and value else None
    return isinstance(first, tuple) and len(first) == 2 and isinstance(first[0], str)


def _side_by_side(spec: FieldSpec, lists: Sequence[Any], naming: Sequence[Column]) -> Table:
    """A column for each row that has a list, named by that row's first words."""
    count = max(len(values or ()) for values in lists)
    columns: list[Column] = [(tr("No."), 0, range(1, count + 1))]
    for at, values in enumerate(lists):
        words = [cell for _, _, cells in naming[:3] if isinstance(cell := cells[at], str)]
        if values:
            padded = [*_scaled(spec, values).tolist(), *[None] * (count - len(values))]
            columns.append(
                (", ".join(words) or tr("Row {number}", number=at + 1), ANY_DECIMALS, padded)
            )
    return Table.of_columns(columns)


def _scaled(spec: FieldSpec, values: Sequence[float]) -> FloatArray:
    return np.array(values, dtype=float) * (100 if spec.unit.startswith("%") else 1)


def _numbers(title: str, spec: FieldSpec, values: Sequence[float]) -> Sheet:
    numbers = _scaled(spec, values).tolist()
    if spec.form == "months":
        return Sheet(title, Table(MONTH_LABELS, [numbers], ANY_DECIMALS, text_columns=0))
    width = min(len(numbers), 12)
    rows: list[list[Cell]] = [
        [f"{at + 1}–{at + len(line)}", *line, *[""] * (width - len(line))]
        for at in range(0, len(numbers), width)
        for line in [numbers[at : at + width]]
    ]
    return Sheet(title, Table([tr("Values"), *[""] * width], rows, ANY_DECIMALS))


def _seasons(title: str, seasons: Sequence[Season]) -> Sheet:
    columns: list[Column] = [(tr("From"), 0, [f"{hour:02d}:00" for hour in range(HOURS_PER_DAY)])]
    columns += [
        (f"{season.name} ({months_text(season.months)})", ANY_DECIMALS, season.hourly_kw)
        for season in seasons
    ]
    return Sheet(title, Table.of_columns(columns))


def _rows(title: str, rows: Sequence[BaseModel], currency: str) -> Iterator[Sheet]:
    """A table of models, then one for each list of models within them."""
    model, columns, lists = type(rows[0]), list[Column](), list[Sheet]()
    inner = [
        (row, name, held)
        for row in rows
        for name, held in row
        if isinstance(held, tuple) and held and isinstance(held[0], BaseModel)
    ]
    paired = dict.fromkeys(name for row in rows for name, held in row if _is_pairs(held))
    nested = {*paired, *(name for _, name, _ in inner)}
    for name, spec in specs_of(model).items():
        values = [getattr(row, name) for row in rows]
        heading = with_unit(spec.label, spec.unit_in(currency))
        if spec.form != "timetable" and any(map(_is_numbers, values)):
            lists.append(Sheet(f"{title}: {heading}", _side_by_side(spec, values, columns)))
        elif name not in nested and any(value != "" for value in values):
            cells = ["" if value == "" else _cell(name, spec, value) for value in values]
            columns.append((heading, ANY_DECIMALS, cells))
    for name in paired:
        numbers = [dict(getattr(row, name)) for row in rows]
        keys = dict.fromkeys(key for each in numbers for key in each)
        columns += [(key, ANY_DECIMALS, [each.get(key) for each in numbers]) for key in keys]
    if columns:
        yield Sheet(title, Table.of_columns(columns))
    yield from lists
    for row, name, held in inner:
        heading = _INNER_LISTS.get(name, name)
        yield from _rows(f"{getattr(row, 'label', title)}: {heading}", held, currency)
