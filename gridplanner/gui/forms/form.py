"""A form for any part of a project, laid out from its field declarations."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from gridplanner.files.bundled.catalogue import generic_entries
from gridplanner.files.coordinates import AXES
from gridplanner.gui.commands import money
from gridplanner.gui.forms import (
    analysis_editors,
    editors,
    schedule_editors,
    solver_editors,
    table_editors,
)
from gridplanner.gui.forms.coordinate_editor import CoordinateEditor
from gridplanner.gui.forms.editors import Editor, scale_of
from gridplanner.gui.forms.number_entry import number_text
from gridplanner.gui.forms.rows_editor import RowsEditor
from gridplanner.gui.forms.seasons_editor import SeasonsEditor
from gridplanner.gui.forms.yearly_entry import YearlyEditor
from gridplanner.gui.scenarios.change_mark import ChangeMark
from gridplanner.gui.toolkit.icons import icon
from gridplanner.gui.toolkit.widgets import column, holder, label, row, tool_button, tooltip
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import Model
from gridplanner.project.editing import Ref, find, find_site
from gridplanner.project.errors import InputError
from gridplanner.project.fields import FieldSpec, specs_of
from gridplanner.project.in_use import applies
from gridplanner.project.model import Economics
from gridplanner.project.money import default_of, money_fields, placeholder_prices
from gridplanner.project.scenarios.editing import path_of
from gridplanner.project.studies import SizingStudy
from gridplanner.project.words import tr

_EDITORS: dict[str, type[Editor]] = {
    "number": editors.NumberEditor,
    "whole": editors.NumberEditor,
    "share": editors.NumberEditor,
    "flag": editors.FlagEditor,
    "choice": editors.ChoiceEditor,
    "text": editors.TextEditor,
    "notes": editors.NotesEditor,
    "series": table_editors.SeriesEditor,
    "curve": table_editors.CurveEditor,
    "design": table_editors.DesignEditor,
    "seasons": SeasonsEditor,
    "months": table_editors.MonthsEditor,
    "days": table_editors.SeriesEditor,
    "solver": solver_editors.SolverEditor,
    "solvers": solver_editors.SolversEditor,
    "parameters": solver_editors.ParametersEditor,
    "windows": schedule_editors.WindowsEditor,
    "forecast": schedule_editors.ForecastEditor,
    "deliveries": schedule_editors.DeliveriesEditor,
    "rows": RowsEditor,
    "study": analysis_editors.StudyEditor,
    "varied": analysis_editors.VariedEditor,
    "measured": analysis_editors.MeasuredEditor,
    "villages": analysis_editors.VillagesEditor,
    "yearly": YearlyEditor,
    "years": YearlyEditor,
}
Edit = Callable[[Workspace, Any], None]
# These may ask a question before they edit.
_MONEY_EDITS: dict[str, Edit] = {
    "currency": money.change_currency,
    "exchange_rate": money.change_rate,
}


@dataclass(frozen=True)
class FieldRow:
    editor: Editor
    caption: QLabel
    error: QLabel


class Form(QWidget):
    help_changed = Signal(str)
    import_requested = Signal(str)  # for the field of this name

    def __init__(self, workspace: Workspace, kind: type[Model], omit: Collection[str] = ()) -> None:
        super().__init__()
        self._workspace, self._kind = workspace, kind
        self._ref: Ref | None = None
        # By field, what takes its new value in place of a plain edit.
        self.edits: dict[str, Edit] = dict(_MONEY_EDITS) if kind is Economics else {}
        self.rows: dict[str, FieldRow] = {}
        self.marks: dict[str, ChangeMark] = {}  # each is made when a scenario first changes it
        self._mark_places: dict[str, tuple[QGridLayout, int]] = {}
        self._headings: dict[QLabel, list[str]] = {}  # the fields under each
        self._names: dict[QObject, str] = {}  # of the field that each widget belongs to
        in_order = sorted(specs_of(kind).items(), key=lambda f: (f[0] == "notes", f[1].is_last))
        specs = {name: spec for name, spec in in_order if name not in omit}
        usual = self._grid({name: spec for name, spec in specs.items() if not spec.advanced})
        self.fold = tool_button(tr("More settings"), self._show_fold, "fold")
        rare = {name: spec for name, spec in specs.items() if spec.advanced}
        self._rare = holder(self._grid(rare))
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setLayout(column(usual, row(self.fold, None), self._rare, spacing=4))
        self.fold.setVisible(bool(rare))
        self._show_fold()

    @property
    def has_refused_entry(self) -> bool:
        """A table puts its old value back, so only a line can go on showing a refused one."""
        entries = self.findChildren(editors.UnitLineEdit)
        return any(entry.property("invalid") and entry.isVisibleTo(self) for entry in entries)

    @property
    def is_tall(self) -> bool:
        return any(field.editor.is_tall for field in self.rows.values())

    def show_part(self, ref: Ref) -> None:
        project = self._workspace.document.project
        part, site = find(project, ref), find_site(project, ref.site)
        assert part is not None
        is_other, self._ref = ref != self._ref, ref
        catalogue = (entry.component for entry in generic_entries())
        placeholders = placeholder_prices(part, project.economics, catalogue)
        for name, field in self.rows.items():
            if name in money_fields(self._kind) and field.caption.text():
                title = field.editor.spec.label
                is_typed = name not in placeholders
                field.caption.setText(title if is_typed else tr("{label} (default)", label=title))
            if is_other:
                field.editor.revert()
                field.error.hide()
            field.editor.economics = project.economics
            field.editor.show_value(getattr(part, name), part, site, project.economics.currency)
            field.caption.setToolTip(tooltip(self._help_for(name)))
            is_shown = applies(part, name, site)
            field.editor.setVisible(is_shown)
            field.caption.setVisible(is_shown and bool(field.caption.text()))
            self._mark_change(ref, name, is_shown)
        for heading, names in self._headings.items():
            heading.setHidden(all(self.rows[name].editor.isHidden() for name in names))
        marked = (name for name, mark in self.marks.items() if not mark.isHidden())
        is_folded_change = any(self.rows[name].editor.spec.advanced for name in marked)
        is_folded_limit = is_other and any(self._is_hidden_limit(part, name) for name in self.rows)
        if is_folded_change or is_folded_limit:
            self.fold.setChecked(True)
            self._show_fold()

    def commit(self) -> None:
        for field in self.rows.values():
            field.editor.commit()

    def showEvent(self, event: QShowEvent) -> None:
        for widget in self._names:  # only now: building a page sends each of them many events
            widget.installEventFilter(self)
        super().showEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self.help_changed.emit(self._help_for(self._names[watched]))
        return False

    def _grid(self, specs: dict[str, FieldSpec]) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(5)
        grid.setColumnStretch(0, 9)
        grid.setColumnStretch(1, 11)
        sections = dict.fromkeys(["", *(spec.section for spec in specs.values())])
        for section in sorted(sections, key=lambda title: title == tr("How many")):
            if section:
                heading = label(section.upper(), "section")
                self._headings[heading] = [
                    n for n, spec in specs.items() if spec.section == section
                ]
                grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            for name, spec in specs.items():
                if spec.section == section:
                    self._add_field(grid, name, spec)
        return grid

    def _add_field(self, grid: QGridLayout, name: str, spec: FieldSpec) -> None:
        if name in AXES:
            editor: Editor = CoordinateEditor(spec, name)
        else:
            editor = schedule_editors.DayEditor(spec) if spec.is_day else _EDITORS[spec.form](spec)
        has_caption = not editor.spans_form or spec.form in ("notes", "curve", "parameters")
        caption = label(spec.label if has_caption else "", wrap=True)
        field = self.rows[name] = FieldRow(editor, caption, label(role="error", wrap=True))
        line = grid.rowCount()
        if editor.spans_form:
            # The message goes above a tall table, where it can be seen.
            for offset, part in ((0, caption), (2, field.error), (3, editor)):
                grid.addWidget(part, line + offset, 0, 1, 2)
        else:
            grid.addWidget(caption, line, 0)
            grid.addWidget(editor, line, 1)
            grid.addWidget(field.error, line + 2, 0, 1, 2)
        self._mark_places[name] = grid, line + 1
        field.error.hide()
        editor.proposed.connect(partial(self._take, name))
        editor.refused.connect(partial(self._show_refusal, name))
        editor.import_requested.connect(partial(self.import_requested.emit, name))
        for widget in (caption, editor, editor.focusProxy() or editor):
            self._names[widget] = name

    def _mark_change(self, ref: Ref, name: str, is_shown: bool) -> None:
        document, path = self._workspace.document, (*path_of(ref), name)
        if name not in self.marks and document.differences_within(path):
            grid, line = self._mark_places[name]
            self.marks[name] = ChangeMark(self._workspace)
            grid.addWidget(self.marks[name], line, 0, 1, 2)
        if mark := self.marks.get(name):
            mark.show_for(path)
            mark.setHidden(mark.isHidden() or not is_shown)
        if self._kind is Economics and name in _MONEY_EDITS:  # all scenarios share these
            self.rows[name].editor.setEnabled(document.scenario is None)

    def _help_for(self, name: str) -> str:
        economics = self._workspace.document.project.economics
        is_in_dollars = economics.per_dollar is None and name in money_fields(self._kind)
        default = default_of(self._kind, name, economics)
        unit = " USD" if is_in_dollars and default else ""
        return _help_text(self.rows[name].editor.spec, default, unit)

    def _take(self, name: str, proposal: tuple[Any]) -> None:
        document = self._workspace.document
        if self._ref is None or find(document.project, self._ref) is None:
            return
        self._show_refusal(name, "")
        try:
            if name in self.edits:
                self.edits[name](self._workspace, proposal[0])
            else:
                text = tr("change {label}", label=self.rows[name].editor.spec.label.lower())
                is_pair = name in AXES and isinstance(proposal[0], dict)
                document.update(text, self._ref, proposal[0] if is_pair else {name: proposal[0]})
        except InputError as error:
            self._show_refusal(name, str(error))

    def _show_refusal(self, name: str, message: str) -> None:
        self.rows[name].error.setText(message)
        self.rows[name].error.setVisible(bool(message))

    def _is_hidden_limit(self, part: Model, name: str) -> bool:
        """A folded limit that is in force must not come as a surprise."""
        is_set = getattr(part, name) != self._kind.model_fields[name].default
        return (
            isinstance(part, SizingStudy)
            and name.startswith(("min_", "max_"))
            and self.rows[name].editor.spec.advanced
            and is_set
        )

    def _show_fold(self) -> None:
        self._rare.setVisible(self.fold.isChecked())
        self.fold.setIcon(icon("down" if self.fold.isChecked() else "right"))


def _help_text(spec: FieldSpec, default: Any, unit: str) -> str:
    if spec.is_day or spec.form not in ("number", "whole", "share"):
        return spec.help
    sign = "%" if spec.form == "share" else ""
    usual = tr("blank") if default is None else f"{number_text(default, scale_of(spec))}{sign}"
    limits = spec.range_text(scale_of(spec)) + sign
    return tr(
        "{help} From {limits}; default {default}.",
        help=spec.help,
        limits=limits,
        default=usual + unit,
    )
