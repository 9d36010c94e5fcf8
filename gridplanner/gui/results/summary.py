"""The head of a result: the answer in words, a few large figures, and the design."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLabel, QWidget

from gridplanner.gui.running.runs import Run
from gridplanner.gui.toolkit import theme
from gridplanner.gui.toolkit.widgets import (
    Card,
    ElidedLabel,
    Tile,
    clear,
    column,
    icon_label,
    label,
    row,
)
from gridplanner.project.numbers import brief, counted, fixed, percent_at_most
from gridplanner.project.words import tr
from gridplanner.reports.views.figures import GAP_CAPTION, figures_of, four_figures
from gridplanner.reports.views.panels import NOTHING, Figure
from gridplanner.studies.details.sizing import Part
from gridplanner.studies.progress import Progress
from gridplanner.studies.result import Result, relative_gap

_ROOMY_EMS = 42


class Summary(QWidget):
    def __init__(self, kind: str) -> None:
        super().__init__()
        self._kind = kind
        self.answer = label(role="answer", wrap=True)
        self.reasons = label(role="muted", wrap=True)
        for words in (self.answer, self.reasons):
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.tiles = [Tile() for _ in range(4)]
        self.cost, *_, self.gap = self.tiles
        self._pairs = row((row((self.cost, 10), (self.tiles[1], 9)), 19))
        self._pairs.addLayout(row((self.tiles[2], 1), (self.gap, 1)), 18)
        self.setLayout(column(column(self.answer, self.reasons, spacing=3), self._pairs))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Two rows of tiles where one would cut their captions short."""
        is_roomy = self.width() > _ROOMY_EMS * self.fontInfo().pixelSize()
        directions = QBoxLayout.Direction
        self._pairs.setDirection(directions.LeftToRight if is_roomy else directions.TopToBottom)

    def show_result(self, result: Result | None) -> None:
        if result is None:
            self._say(tr("Not run yet."), tr("Press Run, and the answer will form here."))
            blank = four_figures(self._kind, None, {}, "", Figure(GAP_CAPTION))
            self._show([Figure(figure.caption.rstrip(", ")) for figure in blank])
            return
        answer, _, reasons = result.explanation.partition("\n")
        self._say(answer, reasons)
        self._show(figures_of(result))

    def show_run(self, run: Run) -> None:
        progress, best = run.progress, run.draft
        if progress.seconds:
            self._say(_phase_of(progress), tr("The figures and plots show what it has so far."))
        else:
            words = tr("The first run after installing takes a few seconds longer than later ones.")
            self._say(tr("Preparing."), words)
        gap = relative_gap(progress.cost, progress.lower_bound)
        so_far = Figure(GAP_CAPTION, NOTHING if gap is None else percent_at_most(gap), tr("So far"))
        cost = run.draft.cost if run.draft and progress.cost is None else progress.cost
        metrics = best.metrics if best else {}
        self._show(four_figures(self._kind, cost, metrics, run.currency, so_far))

    def _say(self, answer: str, reasons: str) -> None:
        self.answer.setText(answer)
        self.reasons.setText(reasons)
        self.reasons.setVisible(bool(reasons))

    def _show(self, figures: Sequence[Figure]) -> None:
        for tile, figure in zip(self.tiles, figures, strict=True):
            tile.caption.setText(figure.caption)
            tile.say(figure.value, figure.detail)


def _phase_of(progress: Progress) -> str:
    if progress.evaluations < 100:
        return tr("{phase}.", phase=progress.phase)
    tried = counted(progress.evaluations, tr("candidate"), tr("candidates"))
    return tr("{phase}: {candidates} so far.", phase=progress.phase, candidates=tried)


class DesignCard(Card):
    """One line for each component: how many, and how large in all."""

    def __init__(self) -> None:
        super().__init__()
        self.title = ElidedLabel(tr("Design"), "heading")
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._names: list[tuple[str, str, str]] = []
        self.figures: dict[str, tuple[QLabel, QLabel]] = {}
        self.header = row((self.title, 1))
        self.fill(column(self.header, self._grid, spacing=6))

    def show_parts(self, title: str, parts: Sequence[Part]) -> None:
        self.title.setText(title)
        names = [(part.id, part.name, part.kind) for part in parts]
        if names != self._names:
            self._names = names
            self._rebuild(parts)
        for part in parts:
            units, size = self.figures[part.id]
            units.setText("" if part.is_one_machine else fixed(part.units))
            size.setText(f"{brief(part.size)} {part.size_unit}" if part.units else tr("none"))

    def _rebuild(self, parts: Sequence[Part]) -> None:
        clear(self._grid)
        colours = theme.colours_by_id((part.id, part.kind) for part in parts)
        self.figures = {part.id: (label(role="heading"), label(role="muted")) for part in parts}
        for line, part in enumerate(parts):
            self._grid.addWidget(icon_label(part.kind, 18, colours[part.id]), line, 0)
            self._grid.addWidget(ElidedLabel(part.name), line, 1)
            for at, figure in enumerate(self.figures[part.id], 2):
                self._grid.addWidget(figure, line, at, Qt.AlignmentFlag.AlignRight)
