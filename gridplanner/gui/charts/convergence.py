"""The best cost and the lower bound, closing in on each other."""

from collections.abc import Sequence

import numpy as np

from gridplanner.gui.charts.chart import Chart, fit_y, line_item
from gridplanner.gui.charts.legend import Key
from gridplanner.gui.toolkit import theme
from gridplanner.project.numbers import brief, counted, percent_at_most
from gridplanner.project.words import tr
from gridplanner.studies.result import ConvergencePoint, relative_gap

_LEAST_SPAN = 1e-3  # of the cost: rounding must not look like a gap
_SCALES = ((1e9, tr("billion")), (1e6, tr("million")), (1e3, tr("thousand")))


class ConvergenceChart(Chart):
    def __init__(self) -> None:
        super().__init__(tr("Convergence"))
        look = theme.current()
        self.points: Sequence[ConvergencePoint] = ()
        self._currency, self._measure = "", "evaluations"
        self._keys = keys = [
            Key("cost", tr("Best cost"), look.accent, True),
            Key("lower_bound", tr("Lower bound"), look.good, True),
        ]
        self._curves = {key.id: line_item(key.colour) for key in keys}
        for curve in self._curves.values():
            self.plot.addItem(curve, ignoreBounds=True)
        self.legend.show_keys(keys)

    def show_points(self, points: Sequence[ConvergencePoint], currency: str, by_time: bool) -> None:
        self._measure = "seconds" if by_time else "evaluations"
        self.plot.getAxis("bottom").set_title(tr("Seconds") if by_time else tr("Candidates"))
        if list(points) != self.points or currency != self._currency or not points:
            self.points, self._currency = list(points), currency
            self.redraw()

    def redraw(self) -> None:
        final = (self.points[-1].cost or self.points[-1].lower_bound or 0.0) if self.points else 0.0
        # The plot is narrow, so long figures would leave no room for it.
        scale, word = next((step for step in _SCALES if abs(final) >= 10 * step[0]), (1, ""))
        self.plot.getAxis("left").set_title(f"{word} {self._currency}".strip())
        levels: list[float] = []
        for name, curve in self._curves.items():
            known = [point for point in self.points if getattr(point, name) is not None]
            x = np.array([getattr(point, self._measure) for point in known], dtype=float)
            y = np.array([getattr(point, name) for point in known], dtype=float) / scale
            # As steps, with the last one run out to the edge so that it shows.
            edges = np.append(x, 1.05 * getattr(self.points[-1], self._measure)) if known else x
            curve.setData(np.repeat(edges, 2)[1:-1], np.repeat(y, 2))
            curve.setVisible(name not in self.legend.hidden)
            levels += y.tolist()
        has_bound = any(point.lower_bound is not None for point in self.points)
        self.legend.show_keys(self._keys[: 2 if has_bound or not self.points else 1])
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setStyle(showValues=bool(levels))
        if levels:
            self.plot.setXRange(0, 1.05 * (getattr(self.points[-1], self._measure) or 1), padding=0)
            # The first guesses are far off; showing them whole would flatten all that follows.
            centre, reach = final / scale, 0.4 * abs(final) / scale
            low, high = max(min(levels), centre - reach), min(max(levels), centre + reach)
            least = _LEAST_SPAN * abs(centre)
            fit_y(self.plot, min(low, centre - least), max(high, centre + least))

    def describe(self, x: float, y: float) -> str:
        passed = [point for point in self.points if getattr(point, self._measure) <= x]
        if not passed:
            return ""
        point = passed[-1]
        tried = counted(point.evaluations, tr("candidate"), tr("candidates"))
        seconds = brief(point.seconds, 2)
        lines = [tr("After {candidates} and {seconds} s", candidates=tried, seconds=seconds)]
        for name, value in ((tr("Best cost"), point.cost), (tr("Lower bound"), point.lower_bound)):
            if value is not None:
                lines.append(f"{name}: {brief(value, 6)} {self._currency}")
        if (gap := relative_gap(point.cost, point.lower_bound)) is not None:
            lines.append(tr("Gap: {gap}", gap=percent_at_most(gap)))
        return "\n".join(lines)
