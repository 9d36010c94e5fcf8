"""Writing a report or an operator's sheet to a file. Only a PDF loads Qt.

What a report says is imported late, so that the window need not wait for it.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import NamedTuple

from gridplanner.files.atomic import atomic_write
from gridplanner.project.errors import InputError
from gridplanner.project.model import Project
from gridplanner.project.numbers import listed
from gridplanner.project.report_settings import ChapterName
from gridplanner.project.words import tr
from gridplanner.project.year import MONTH_NAMES
from gridplanner.studies.details import ScheduleDetail
from gridplanner.studies.result import Result
from gridplanner.version import __version__

PDF, WORKBOOK = ".pdf", ".xlsx"


def check_suffix(path: Path, suffixes: Sequence[str] = (PDF, WORKBOOK)) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(
            tr(
                "{path} cannot be written. End its name in {suffixes}.",
                path=path,
                suffixes=listed(suffixes, "or"),
            )
        )


def write_report(project: Project, results: Iterable[Result], path: Path) -> list[str]:
    """Returns what the user should know about the file, such as letters that no font has."""
    from gridplanner.reports.content.findings import findings_of, with_designs
    from gridplanner.reports.content.outline import title_of, without_trials

    check_suffix(path)
    notes: list[str] = []
    with _naming(path):
        if not (findings := with_designs(project, findings_of(project, results))):
            raise InputError(tr("there is no result to report. Run a study first."))
        findings = without_trials(project, findings)
        project = project.model_copy(update={"name": title_of(project, findings)})
        if path.suffix.lower() == WORKBOOK:
            from gridplanner.reports.workbook.report import workbook_bytes

            content = workbook_bytes(project, findings, _imprint())
        else:
            with _needing_qt():
                from gridplanner.reports.pdf.report import report_bytes

            content, notes = report_bytes(project, findings, _imprint())
    return _write(path, content, notes)


class Review(NamedTuple):
    title: str  # unless another is given
    chapters: set[ChapterName]  # those that would have anything in them
    things_to_settle: list[str]


def review(project: Project, results: Iterable[Result]) -> Review:
    """What the engineer should know before the report is written."""
    from gridplanner.reports.content.checklist import things_to_settle
    from gridplanner.reports.content.findings import findings_of, with_designs
    from gridplanner.reports.content.outline import chapters_at_hand, title_of, without_trials

    findings, things = findings_of(project, results), []
    try:
        findings = with_designs(project, findings)
    except InputError as error:
        things.append(str(error))
    things += things_to_settle(without_trials(project, findings))
    untitled = project.changed({"report": project.report.changed({"heading": ""})})
    return Review(title_of(untitled, findings), chapters_at_hand(findings), things)


def has_operator_sheet(result: Result | None) -> bool:
    return result is not None and isinstance(result.detail, ScheduleDetail)


def write_operator_sheet(project: Project, result: Result, path: Path) -> list[str]:
    check_suffix(path, (PDF,))
    with _naming(path):
        if not has_operator_sheet(result):
            raise InputError(tr("this result has no schedule. Run a schedule study to its end."))
        with _needing_qt():
            from gridplanner.reports.pdf.operator_sheet import sheet_bytes
        from gridplanner.reports.content.findings import findings_of

        content, notes = sheet_bytes(project, findings_of(project, [result])[0], _imprint())
    return _write(path, content, notes)


def _imprint() -> str:
    today = date.today()
    return tr(
        "gridplanner {version}, {day} {month} {year}",
        version=__version__,
        day=today.day,
        month=MONTH_NAMES[today.month - 1],
        year=today.year,
    )


def _write(path: Path, content: bytes, notes: Sequence[str]) -> list[str]:
    with atomic_write(path) as stream:
        stream.write(content)
    return [f"{path}: {note}" for note in notes]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(tr("{path} was not written: {error}", path=path, error=error)) from None


@contextmanager
def _needing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:  # a bare server often lacks Qt's system libraries
        raise InputError(
            tr(
                "a PDF needs Qt, which did not load ({error}). Install what it names (on Debian: "
                "libegl1, libgl1, libfontconfig1), or write a workbook.",
                error=error,
            )
        ) from None
