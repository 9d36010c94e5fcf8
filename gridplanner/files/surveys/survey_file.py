"""A survey from a workbook or a text table, in RAMP's layout or our plain one; and back again."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gridplanner.files.atomic import atomic_write
from gridplanner.files.surveys.columns import (
    APPLIANCE_FIELDS,
    CHOICE_WORDS,
    TITLES,
    is_plain_header,
)
from gridplanner.files.surveys.ramp import is_ramp_header, read_ramp_table
from gridplanner.files.surveys.rows import SurveyRows, read_sheets, sheet_of_lines
from gridplanner.files.surveys.table import read_plain_table
from gridplanner.files.tables.text_file import printable_name
from gridplanner.physics.demand import load_kw
from gridplanner.physics.survey_year import group_kw, peak_notes
from gridplanner.project import timetable
from gridplanner.project.demand.survey import Appliance, CustomerGroup, SurveyLoad, named_apart
from gridplanner.project.errors import InputError
from gridplanner.project.fields import specs_of
from gridplanner.project.kinds import KINDS
from gridplanner.project.numbers import listed
from gridplanner.project.words import tr


@dataclass(frozen=True)
class SurveyFile:
    source: str
    format: str
    sheet: str  # empty for a text file
    groups: tuple[CustomerGroup, ...]
    warnings: tuple[str, ...]


class WhichSheetError(InputError):
    """More than one sheet holds a survey."""

    def __init__(self, path: Path, sheets: Sequence[str]) -> None:
        super().__init__(
            tr(
                "{path} has a survey on several sheets. Choose {sheets}.",
                path=path,
                sheets=_either(sheets),
            )
        )
        self.sheets = sheets


def read_survey(path: Path, sheet: str | None = None) -> SurveyFile:
    sheets = read_sheets(path, _is_header)
    if sheet is not None and sheet not in sheets:
        if "" in sheets:
            raise InputError(
                tr(
                    "{path} has no sheet '{sheet}'. It is a text file: name no sheet.",
                    path=path,
                    sheet=sheet,
                )
            )
        raise InputError(
            tr(
                "{path} has no sheet '{sheet}'. Choose {sheets}.",
                path=path,
                sheet=sheet,
                sheets=_either([*sheets]),
            )
        )
    found = [table for name, table in sheets.items() if table and sheet in (None, name)]
    if not found:
        place = tr("{path}, sheet '{sheet}',", path=path, sheet=sheet) if sheet else path
        raise InputError(
            tr(
                "{place} has no survey table. It needs a header row with at least 'Appliance', "
                "'Watts' and 'Hours', or RAMP's 'user_name', 'num_users', 'power' and 'func_time'.",
                place=place,
            )
        )
    if len(found) > 1:
        raise WhichSheetError(path, [table.name for table in found])
    read = _read(found[0], printable_name(path))
    survey = SurveyLoad(id=KINDS[SurveyLoad], groups=read.groups)
    return replace(read, warnings=(*read.warnings, *peak_notes(survey)))


def read_pasted_survey(text: str) -> SurveyFile | None:
    """Cells from a spreadsheet, if they came with their header."""
    sheet = sheet_of_lines(text.splitlines(), tr("The pasted table"), _is_header)
    return None if sheet is None else _read(sheet, tr("the pasted table"))


def is_survey_file(path: Path) -> bool:
    """Whether it has a survey's header. Its rows may still have faults."""
    headers: list[bool] = []

    def note(titles: Sequence[str]) -> bool:
        headers.append(_is_header(titles))
        return False  # so that no rows are read

    try:
        read_sheets(path, note)
    except InputError:
        return False
    return any(headers)


def describe_survey(path: Path, sheet: str | None = None) -> dict[str, Any]:
    """The file as read, with the year that it gives at the default seed and variation."""
    read = read_survey(path, sheet)
    survey = SurveyLoad(id=KINDS[SurveyLoad], groups=read.groups)
    power_kw = load_kw(survey)
    return {
        "format": read.format,
        "sheet": read.sheet or None,
        "step_minutes": 60,
        "total_kwh": float(power_kw.sum()),
        "daily_kwh": survey.daily_kwh,
        "peak_kw": float(power_kw.max()),
        "connected_kw": survey.connected_kw,
        "customers": sum(group.customers for group in survey.groups),
        "appliances": sum(len(group.appliances) for group in survey.groups),
        "groups": [
            {
                "name": group.name,
                "customers": group.customers,
                "appliances": len(group.appliances),
                "daily_kwh": group.daily_kwh,
                "peak_kw": float(group_kw(survey, group).max()),
            }
            for group in survey.groups
        ],
        "warnings": list(read.warnings),
    }


def write_survey_table(
    path: Path, groups: Sequence[CustomerGroup], decimal_mark: str = "."
) -> None:
    """The plain table as CSV, with semicolons where the decimal mark is a comma."""

    def cell(value: str | float) -> str:
        if not isinstance(value, str):
            return f"{value:.12g}".replace(".", decimal_mark)
        # The apostrophe keeps a name such as '=1+1' from being run as a formula.
        text = " ".join(value.split())
        return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text

    def value_of(appliance: Appliance, field: str) -> str | float:
        if field in CHOICE_WORDS:
            return CHOICE_WORDS[field][getattr(appliance, field)]
        if field in ("months", "weekdays"):
            return timetable.in_english(field, getattr(appliance, field))
        return appliance_cell(appliance, field, decimal_mark)

    content = io.StringIO()
    writer = csv.writer(content, delimiter=";" if decimal_mark == "," else ",")
    writer.writerow(TITLES.values())
    for group in named_apart(groups):
        rows = [
            [value_of(appliance, field) for field in APPLIANCE_FIELDS]
            for appliance in group.appliances
        ]
        for values in rows or [[""] * len(APPLIANCE_FIELDS)]:
            writer.writerow([cell(value) for value in (group.name, group.customers, *values)])
    with atomic_write(path) as stream:
        stream.write(content.getvalue().encode("utf-8-sig"))


def appliance_cell(appliance: Appliance, field: str, decimal_mark: str = ".") -> str | float:
    """A field for a spreadsheet, which would take '6-8' for a date but leaves '06:00-08:00'."""
    value, spec = getattr(appliance, field), specs_of(Appliance)[field]
    if field == "windows":
        return timetable.windows_text(value, in_full=True)
    if field in ("months", "weekdays"):
        return (timetable.months_text if field == "months" else timetable.weekdays_text)(value)
    if spec.form == "share":
        return f"{100 * value:.10g}%".replace(".", decimal_mark)
    cell: str | float = "" if value is None else spec.choices.get(value, value)
    return cell


def _is_header(titles: Sequence[str]) -> bool:
    return is_ramp_header(titles) or is_plain_header(titles)


def _read(sheet: SurveyRows, source: str) -> SurveyFile:
    is_ramp = is_ramp_header(sheet.header)
    groups, warnings = (read_ramp_table if is_ramp else read_plain_table)(sheet)
    warnings += [message for group in groups for message in group.conflicts()]
    layout = tr("RAMP survey") if is_ramp else tr("Survey table")
    return SurveyFile(source, layout, sheet.name, groups, (*sheet.warnings, *warnings))


def _either(sheets: Sequence[str]) -> str:
    return listed([f"'{name}'" for name in sheets], "or")
