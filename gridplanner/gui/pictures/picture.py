"""What the pictures beside forms have in common."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gridplanner.gui.charts.legend import Key
from gridplanner.gui.charts.simple import SeriesChart
from gridplanner.gui.charts.stack import Layer
from gridplanner.gui.toolkit import theme
from gridplanner.gui.toolkit.widgets import Card, Tile, column, holder, label, row
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import Model
from gridplanner.project.model import Project, Site
from gridplanner.project.year import MONTH_LABELS, FloatArray

PartT = TypeVar("PartT", bound=Model)


class Picture(QWidget, Generic[PartT]):
    """A row of figures over some charts, or a sentence on why there is nothing to draw."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.tiles: list[Tile] = []
        self.message = label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._message_card = Card(column(self.message))
        self._tile_row = row()
        self.body = column(self._tile_row)
        self._content = holder(self.body)
        self.setLayout(column(self._content, self._message_card))
        self._message_card.hide()

    def draw(self, part: PartT, project: Project, site: Site) -> None:
        """`site` is the part's own, or a blank one for the project and its economics."""
        raise NotImplementedError

    def add_charts(self, *charts: QWidget) -> None:
        for chart in charts:
            self.body.addWidget(chart, 1)

    def show_figures(self, figures: Sequence[tuple[str, str]]) -> None:
        self._message_card.hide()
        self._content.show()
        while len(self.tiles) < len(figures):
            self.tiles.append(Tile())
            self._tile_row.addWidget(self.tiles[-1], 1)
        for tile, (caption, figure) in zip(self.tiles, figures, strict=True):
            tile.caption.setText(caption)
            tile.say(figure)

    def show_message(self, text: str) -> None:
        self.message.setText(text)
        self._content.hide()
        self._message_card.show()


def layer(kind: str, name: str, values: FloatArray) -> Layer:
    return Layer(Key(name, name, theme.colour_of(kind)), values)


def show_months(chart: SeriesChart, kind: str, name: str, unit: str, values: FloatArray) -> None:
    chart.show_categories(MONTH_LABELS, unit, [layer(kind, name, values)])
