"""Editors for the study that an analysis examines, and for its tables."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker

from gridplanner.gui.forms.editors import ChoiceEditor, Editor, read_in_range
from gridplanner.gui.forms.number_entry import number_text
from gridplanner.gui.forms.text_grid import Block, GridColumn, GridRow, TextGrid
from gridplanner.gui.toolkit.widgets import button, clear, column, label, row
from gridplanner.project.base import Model
from gridplanner.project.edits.numeric_inputs import NumericInput, numeric_inputs
from gridplanner.project.errors import InputError, nearest
from gridplanner.project.fields import FieldSpec, specs_of
from gridplanner.project.model import Site
from gridplanner.project.numbers import counted, percent
from gridplanner.project.studies.analyses import Analysis, Sensitivity
from gridplanner.project.studies.analyses.district import MAX_CUSTOMERS, Village
from gridplanner.project.studies.analyses.trade_offs import VariedInput
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr
from gridplanner.studies.analyses.district import group_names

_CUSTOMERS = FieldSpec("whole", tr("Customers"), "", low=0, high=MAX_CUSTOMERS)


class StudyEditor(ChoiceEditor):
    def show_value(self, value: Any, part: Model, site: Site | None, currency: str) -> None:
        assert isinstance(part, Analysis)
        studies = site.studies if site else ()
        subject = part.subject(studies)
        with QSignalBlocker(self.box):
            self.box.clear()
            for study in part.candidates(studies):
                self.box.addItem(study.label, study.id)
            self.box.setCurrentIndex(self.box.findData(subject.id) if subject else -1)


class MeasuredEditor(Editor):
    spans_form = True

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec)
        self.words = label(role="muted", wrap=True)
        self.button = button(tr("Import…"), self.import_requested.emit)
        self.setLayout(row((self.words, 1), self.button))

    def show_value(self, value: Any, part: Model, site: Site | None, currency: str) -> None:
        record = site.first(WeatherRecord) if site and isinstance(part, Analysis) else None
        years = value or (record.years if record else ())
        words = counted(len(years), tr("year"), tr("years"))
        if years:
            words = tr(
                "{years}, {first} to {last}", years=words, first=years[0].name, last=years[-1].name
            )
        if years and not value:
            words = tr("The site's record: {years}", years=words)
        self.words.setText(words)


class _SiteTableEditor(Editor):
    """A table whose columns or choices depend on the site."""

    spans_form = is_tall = True
    grid: TextGrid

    def __init__(self, spec: FieldSpec, blank_row: Callable[[], Model]) -> None:
        super().__init__(spec)
        self._blank_row = blank_row
        self._rows: tuple[Any, ...] = ()
        self._columns: Sequence[GridColumn] = ()
        self._place = column()
        self.tools = row(
            (label(tr("{help} Delete removes rows.", help=spec.help), "caption", wrap=True), 1)
        )
        self.setLayout(column(self.tools, (self._place, 1)))

    def commit(self) -> None:
        if self._columns:
            self.grid.commit()

    def _show(
        self, rows: tuple[Any, ...], columns: Sequence[GridColumn], texts: Sequence[Sequence[str]]
    ) -> None:
        if columns != self._columns:
            clear(self._place)
            self._columns, self.grid = columns, TextGrid(self.spec.label, columns, tr("Add a row…"))
            self.grid.entered.connect(lambda top, left, block: self._take(top, left, block[0]))
            self.grid.pasted.connect(self._paste)
            self.grid.removal_requested.connect(self._remove)
            self._place.addWidget(self.grid)
            self.setFocusProxy(self.grid)
        self._rows = rows
        self.grid.show_rows([GridRow(cells, cells) for cells in texts])

    def _changed(self, entry: Any, at: int, text: str) -> Model:
        raise NotImplementedError

    def _paste(self, text: str) -> None:
        self.grid.paste_cells(text)

    def _take(self, top: int, left: int, block: Block) -> None:
        """All of the block goes in, or none of it."""
        rows = list(self._rows)
        for line, cells in enumerate(block, top):
            rows += [self._blank_row()] * (line == len(rows))
            for at, text in enumerate(cells, left):
                try:
                    if at < len(self._columns):
                        rows[line] = self._changed(rows[line], at, text.strip())
                    elif text.strip():
                        raise InputError(tr("It has more cells than the table has columns."))
                except InputError as error:
                    self.refused.emit(tr("Row {row}: {error}", row=line + 1, error=error))
                    return
        self.propose(rows)

    def _remove(self) -> None:
        chosen = self.grid.chosen_rows
        self.propose([each for at, each in enumerate(self._rows) if at not in chosen])


class VariedEditor(_SiteTableEditor):
    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec, VariedInput)
        self._known: dict[str, NumericInput] = {}
        self._paths: dict[str, str] = {}  # by the names in the list

    def show_value(self, value: Any, part: Model, site: Site | None, currency: str) -> None:
        assert isinstance(part, Sensitivity)
        study = site and part.subject(site.studies)
        # Only the names and ranges are read here, and not the values.
        self._known = numeric_inputs(self.economics, site, study) if site and study else {}
        uses = Counter(each.name for each in self._known.values())
        names = {
            path: each.name + f" ({path})" * (uses[each.name] > 1)
            for path, each in self._known.items()
        }
        self._paths = {name: path for path, name in names.items()}
        blank = tr(
            "Left blank, it is {spread} from its present value.", spread=percent(part.spread)
        )
        columns = [
            GridColumn(
                tr("Input"), tr("Double-click to choose one."), 0, choices=list(self._paths)
            ),
            GridColumn(tr("Low"), blank, 8, True),
            GridColumn(tr("High"), blank, 8, True),
            GridColumn(tr("Unit"), "", 10, is_result=True),
        ]
        texts = []
        for varied in value:
            found = self._known.get(varied.path)
            scale, unit = (found.scale, found.spec.unit_in(currency)) if found else (1, "")
            ends = (
                "" if end is None else number_text(end, scale) for end in (varied.low, varied.high)
            )
            texts.append([names.get(varied.path, varied.path), *ends, unit])
        self._show(value, columns, texts)

    def _changed(self, entry: Any, at: int, text: str) -> Model:
        varied: VariedInput = entry
        if at == 0:
            path = self._paths.get(text, text)
            if path not in self._known:
                raise InputError(
                    tr(
                        "There is no such input. Try '{nearest}'.",
                        nearest=nearest(text, self._paths),
                    )
                )
            return varied if path == varied.path else VariedInput(path=path)
        if varied.path not in self._known:
            raise InputError(tr("Choose its input first."))
        if at == 3:
            return varied
        end = read_in_range(text, self._known[varied.path].spec) if text else None
        return varied.changed({("low", "high")[at - 1]: end})


class VillagesEditor(_SiteTableEditor):
    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec, Village)
        self._groups: list[str] = []
        self._specs = list(specs_of(Village).items())
        self.button = button(tr("Import…"), self.import_requested.emit)
        self.tools.addWidget(self.button)

    def show_value(self, value: Any, part: Model, site: Site | None, currency: str) -> None:
        surveyed = group_names(site) if site else []
        groups = list(dict.fromkeys([*surveyed, *(g for each in value for g, _ in each.customers)]))
        if self._columns and value is self._rows and groups == self._groups:
            return
        self._groups = groups
        columns = [
            GridColumn(s.label, s.help, 6.5 if s.unit else 11, bool(s.unit)) for _, s in self._specs
        ]
        columns += [
            GridColumn(name, tr("Customers"), max(0.56 * len(name) + 1.4, 5), True)
            for name in groups
        ]
        texts = []
        for each in value:
            figures = (each.latitude, each.longitude, *map(dict(each.customers).get, groups))
            texts.append([each.name, *("" if n is None else number_text(n) for n in figures)])
        self._show(value, columns, texts)

    def _changed(self, entry: Any, at: int, text: str) -> Model:
        village: Village = entry
        if at == 0:
            return village.changed({"name": text})
        if at < len(self._specs):
            name, spec = self._specs[at]
            return village.changed({name: read_in_range(text, spec) if text else None})
        counts = dict(village.customers)
        counts[self._groups[at - len(self._specs)]] = int(read_in_range(text or "0", _CUSTOMERS))
        return village.changed({"customers": {name: n for name, n in counts.items() if n}})

    def _paste(self, text: str) -> None:
        """A table with its header is added below, whatever the order of its columns."""
        from gridplanner.files.surveys.village_table import villages_in_text  # late: an importer

        try:
            table = villages_in_text(text, self._groups)
        except InputError as error:
            self.refused.emit(str(error))
            return
        if table is None:
            self.grid.paste_cells(text)
        else:
            self.propose((*self._rows, *table.villages))
            self.refused.emit(" ".join(table.warnings))
