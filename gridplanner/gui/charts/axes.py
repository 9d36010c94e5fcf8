"""Axes with numbers in the user's locale, and with the dates of the simulated year."""

import html
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import pyqtgraph as pg
from PySide6.QtWidgets import QApplication

from gridplanner.gui.toolkit import theme
from gridplanner.project.numbers import fixed
from gridplanner.project.year import HOURS_PER_DAY
from gridplanner.reports import ticks

Ticks = list[tuple[float, list[float]]]


class NumberAxis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=0)
        look = theme.current()
        font = QApplication.font()
        font.setPointSizeF(theme.small_points())
        self.enableAutoSIPrefix(False)  # it would write "kkW"
        self.setPen(look.outline if side == "bottom" else pg.mkPen(None))
        self.setTickPen(look.grid)
        self.setTextPen(look.muted)
        self.setStyle(tickFont=font, tickTextOffset=5, tickAlpha=255, maxTickLevel=0)
        self.setStyle(hideOverlappingLabels=side == "bottom")
        self.setZValue(-1000)
        self.label.setFont(font)

    def set_title(self, title: str) -> None:
        if html.escape(title) != self.labelText:
            self.setLabel(html.escape(title), color=theme.current().muted)

    def set_categories(self, labels: Sequence[str]) -> None:
        """Names for 0, 1, 2, ...; of many, only every fifth or so."""
        step = 1 if len(labels) <= 14 else 5 * math.ceil(len(labels) / 65)
        if len(labels) == HOURS_PER_DAY and ":" in labels[0]:
            step = 3
        elif max(map(len, labels), default=0) > 8 and len(labels) > 8:
            step = math.ceil(len(labels) / 6)
        self.setTicks([list(enumerate(labels))[::step]])

    def generateDrawSpecs(self, painter: Any) -> Any:
        """In a narrow plot, keep only every second or third label, so that none collide."""
        specs = super().generateDrawSpecs(painter)
        if specs is None or self.orientation != "bottom":
            return specs
        line, marks, texts = specs
        for step in range(1, len(texts)):
            boxes = [box for box, *_ in texts[::step]]
            if all(a.right() + 3 <= b.left() for a, b in pairwise(boxes)):
                return line, marks, texts[::step]
        return line, marks, texts[:1]

    def boundingRect(self) -> Any:
        # Room for the labels that are centred on the plot's very edge.
        return super().boundingRect().adjusted(-22, -9, 22, 9)

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        if not high > low:
            return []
        longest = max(len(fixed(low)), len(fixed(high)))
        least_px = 30 if self.orientation == "left" else 30 + 7 * longest
        return [ticks.round_values(low, high, size / least_px)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return ticks.number_labels(values, spacing)


class YearAxis(NumberAxis):
    """For hours of the simulated year: months, days or hours, as the zoom allows."""

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        return [ticks.round_hours(low, high, size / 58)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return ticks.hour_labels(values, spacing)
