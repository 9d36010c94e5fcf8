"""Writing a report, a workbook or the operator's sheet, on a worker."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog
from shiboken6 import isValid

from gridplanner.gui.language import report_language
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.workspace import Workspace
from gridplanner.project.editing import find
from gridplanner.project.words import tr
from gridplanner.reports import writing
from gridplanner.reports.other_language import write_in
from gridplanner.studies.result import Result

_FILTERS = {writing.PDF: "PDF (*.pdf)", writing.WORKBOOK: tr("Workbook") + " (*.xlsx)"}


def export_pdf(workspace: Workspace) -> None:
    """What is typed in the dialog is kept also if it is closed, to settle something first."""
    from gridplanner.gui.report_dialog import ReportDialog  # late, as in `writing`

    workspace.commit_requested.emit()
    document = workspace.document
    results = _results(workspace)
    dialog = ReportDialog(
        workspace.window, document.project.report, len({result.site for result in results})
    )

    def review() -> None:
        settings = dialog.settings
        project = document.project.changed({"report": settings})

        def show(found: writing.Review) -> None:
            if isValid(dialog) and dialog.settings.sites_are == settings.sites_are:
                dialog.show_review(*found)

        workspace.jobs.start(lambda _: writing.review(project, results), show)

    def finish(answer: int) -> None:
        project = document.project.changed({"report": dialog.settings})
        document.apply(tr("set up the report"), project, workspace.selection)
        if answer == QDialog.DialogCode.Accepted:
            _export_report(workspace, tr("Write a report"), writing.PDF)

    dialog.sites_are.currentIndexChanged.connect(review)
    dialog.finished.connect(finish)
    review()
    dialog.open()


def export_workbook(workspace: Workspace) -> None:
    _export_report(workspace, tr("Write a workbook"), writing.WORKBOOK)


def export_operator_sheet(workspace: Workspace) -> None:
    workspace.commit_requested.emit()
    if result := schedule_at_hand(workspace):
        project = workspace.document.project
        write = partial(write_in, report_language(), project, [result], is_sheet=True)
        name = tr("{project} operator's sheet", project=project.label)
        _write(workspace, tr("Write the operator's sheet"), name, writing.PDF, write)


def schedule_at_hand(workspace: Workspace) -> Result | None:
    """The selected study's, else the first at the site at hand."""
    results = workspace.document.results
    at_site = (result for ref, result in results.items() if ref.site == workspace.site_id)
    candidates = (results.get(workspace.selection), *at_site)
    return next(filter(writing.has_operator_sheet, candidates), None)


def _export_report(workspace: Workspace, title: str, suffix: str) -> None:
    workspace.commit_requested.emit()  # a half-typed input must count when results are dated
    project = workspace.document.project
    write = partial(write_in, report_language(), project, _results(workspace))
    _write(workspace, title, project.report.heading or project.label, suffix, write)


def _results(workspace: Workspace) -> list[Result]:
    document = workspace.document
    return [result for ref, result in document.results.items() if find(document.project, ref)]


def _write(
    workspace: Workspace, title: str, name: str, suffix: str, write: Callable[[Path], list[str]]
) -> None:
    suggested = dialogs.file_name_for(name, suffix)
    path = dialogs.choose_target(workspace.window, title, _FILTERS[suffix], suggested)
    if path is None:
        return

    def done(notes: list[str]) -> None:
        workspace.notice.emit(tr("Wrote {path}", path=path))
        if notes:
            dialogs.tell(workspace.window, title, "\n\n".join(notes))

    workspace.notice.emit(tr("Writing {path}…", path=path))
    workspace.jobs.start(lambda _: write(path), done)
