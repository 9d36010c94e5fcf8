"""What the search takes a line or a drop to cost, and where it may put a pole."""

import math
from typing import NamedTuple

import numpy as np

from gridplanner.kernels.arguments import (
    BoolRow,
    FloatRow,
    FloatTable,
    IntTable,
)
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.network.model import Indices, Mask, NetworkModel

CLEARANCE_M = 0.25  # between a pole and a no-build area
ROUNDING_M = 0.004  # kept in hand, because positions are written to the millimetre
_BARRED_POLES = 1e4  # the price of a pole in a no-build area


class SpanRules(NamedTuple):
    """The search's prices and limits. A line may be of any length: it gets the poles it needs."""

    pole: float
    line_per_m: float
    drop_per_m: float
    span_m: float
    drop_m: float
    # Going this far past a limit costs a whole pole. It narrows as the search cools, and gives
    # it a slope to follow where the true cost has a step.
    give_m: float
    outlines: FloatTable  # for each no-build area a row of its box and size, then its edges


def span_rules(model: NetworkModel) -> SpanRules:
    study, rows = model.study, [np.empty((0, 5))]
    for corners in model.areas_m:
        low, high = corners.min(axis=0) - CLEARANCE_M, corners.max(axis=0) + CLEARANCE_M
        rows.append(np.array([[*low, *high, len(corners)]]))
        rows.append(np.column_stack((corners, np.roll(corners, 1, axis=0), corners[:, 0] * 0)))
    line_per_m = min(conductor.price_per_m for conductor in model.conductors)
    # Nothing is quite free, or the search would have no reason to keep the limits.
    whole_span = (study.pole_price + line_per_m * study.max_span_m) or 1.0
    return SpanRules(
        pole=max(study.pole_price, 0.05 * whole_span),
        line_per_m=max(line_per_m, 0.01 * whole_span / study.max_span_m),
        drop_per_m=float(study.drop_price_per_m),
        span_m=study.max_span_m - ROUNDING_M,
        drop_m=study.max_drop_m - ROUNDING_M,
        give_m=1e-9,
        outlines=np.vstack(rows),
    )


@inlined
def is_barred(outlines: FloatArray, x: float, y: float) -> bool:
    head = 0
    while head < len(outlines):
        last = head + int(outlines[head, 4])
        if outlines[head, 0] < x < outlines[head, 2] and outlines[head, 1] < y < outlines[head, 3]:
            is_in = False
            for edge in range(head + 1, last + 1):
                east, north = x - outlines[edge, 0], y - outlines[edge, 1]
                dx = outlines[edge, 2] - outlines[edge, 0]
                dy = outlines[edge, 3] - outlines[edge, 1]
                along = min(max((east * dx + north * dy) / (dx * dx + dy * dy + 1e-12), 0.0), 1.0)
                if (east - along * dx) ** 2 + (north - along * dy) ** 2 < CLEARANCE_M**2:
                    return True
                if (outlines[edge, 1] > y) != (outlines[edge, 3] > y) and east < north * dx / dy:
                    is_in = not is_in
            if is_in:
                return True
        head = last + 1
    return False


@inlined
def distance_m(these: FloatArray, this: int, those: FloatArray, that: int) -> float:
    east, north = these[this, 0] - those[that, 0], these[this, 1] - those[that, 1]
    return math.sqrt(east * east + north * north)


@inlined
def line_cost(rules: SpanRules, poles_m: FloatArray, one: int, other: int) -> float:
    """With the poles between its ends, which stand evenly along it."""
    length_m = distance_m(poles_m, one, poles_m, other)
    cost = rules.line_per_m * length_m
    if length_m <= rules.span_m:
        return cost
    between = math.ceil(length_m / rules.span_m) - 1
    past_m = length_m - between * rules.span_m
    cost += rules.pole * (between - 1 + min(past_m / rules.give_m, 1.0))
    for step in range(between if len(rules.outlines) else 0):
        share = (step + 1) / (between + 1)
        x = poles_m[one, 0] + share * (poles_m[other, 0] - poles_m[one, 0])
        y = poles_m[one, 1] + share * (poles_m[other, 1] - poles_m[one, 1])
        if is_barred(rules.outlines, x, y):
            cost += _BARRED_POLES * rules.pole
    return cost


@inlined
def drop_cost(rules: SpanRules, length_m: float) -> float:
    past_m = max(length_m - rules.drop_m, 0.0)
    return rules.drop_per_m * length_m + rules.pole * past_m / rules.give_m


@kernel
def _price_lines(rules: SpanRules, poles_m: FloatTable, pairs: IntTable, costs: FloatRow) -> None:
    for at in range(len(pairs)):
        costs[at] = line_cost(rules, poles_m, pairs[at, 0], pairs[at, 1])


def line_costs(rules: SpanRules, poles_m: FloatArray, pairs: Indices) -> FloatArray:
    costs = np.empty(len(pairs))
    _price_lines(rules, poles_m, pairs, costs)
    return costs


def are_blocked(rules: SpanRules, poles_m: FloatArray, pairs: Indices) -> Mask:
    """Whether each line would have a pole in a no-build area."""
    open_ground = rules._replace(outlines=np.empty((0, 5)))
    return line_costs(rules, poles_m, pairs) > line_costs(open_ground, poles_m, pairs)


@kernel
def _mark_barred(outlines: FloatTable, points_m: FloatTable, barred: BoolRow) -> None:
    for at in range(len(points_m)):
        barred[at] = is_barred(outlines, points_m[at, 0], points_m[at, 1])


def are_barred(rules: SpanRules, points_m: FloatArray) -> Mask:
    barred = np.zeros(len(points_m), bool)
    if len(rules.outlines):
        _mark_barred(rules.outlines, points_m, barred)
    return barred
