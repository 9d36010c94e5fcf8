"""The changes that the annealing tries. Each is written as a few steps, and keeps a tree a tree."""

import math
from typing import NamedTuple

from gridplanner.kernels.arguments import (
    FloatRow,
    FloatTable,
    IntRow,
    IntTable,
)
from gridplanner.kernels.marks import inlined
from gridplanner.studies.network.model import FREE, INSTALLED, Indices
from gridplanner.studies.network.spans import SpanRules, distance_m

SHIFT, LINK, UNLINK, ASSIGN = range(4)
DRAWS = 7


class Workbench(NamedTuple):
    """A layout that is being changed. A pole that has no link and no drop is an empty place."""

    poles_m: FloatTable
    roles: IntRow
    links: IntTable  # for each pole a count, then the poles that it is joined to
    served: IntTable  # for each pole a count, then its buildings
    drops: IntRow
    buildings_m: FloatTable
    neighbours: IntTable  # the buildings nearest to each
    loose: IntRow  # the buildings that may be picked
    first_pole: int  # those before it are not picked
    draws: FloatRow  # random numbers from 0 to 1, for this move
    steps: IntTable  # the move: what is done, and to which two things
    places_m: FloatTable  # for each step that is a shift, where to


@inlined
def propose(bench: Workbench, rules: SpanRules, may_reroute: bool) -> int:
    """Writes a move into `steps`, and gives their number."""
    lot = bench.draws[0]
    if lot < 0.3:
        if not len(bench.loose):
            return 0
        building = bench.loose[int(bench.draws[1] * len(bench.loose))]
        return _reassign(bench, rules, building) if lot < 0.23 else _add(bench, rules, building)
    pole = _any_pole(bench, bench.draws[1])
    if not (bench.links[pole, 0] or bench.served[pole, 0]):
        return 0
    if lot < 0.82:
        return _shift(bench, rules, pole, lot > 0.72)
    if not bench.links[pole, 0]:
        return 0
    if lot < 0.91:
        return _remove(bench, pole)
    return _branch(bench, rules, pole, lot < 0.95) if may_reroute else 0


@inlined
def _step(bench: Workbench, at: int, action: int, one: int, other: int) -> int:
    bench.steps[at, 0], bench.steps[at, 1], bench.steps[at, 2] = action, one, other
    return at + 1


@inlined
def _put(bench: Workbench, at: int, pole: int, x: float, y: float) -> int:
    bench.places_m[at, 0], bench.places_m[at, 1] = x, y
    return _step(bench, at, SHIFT, pole, 0)


@inlined
def _any_pole(bench: Workbench, draw: float) -> int:
    return bench.first_pole + int(draw * (len(bench.roles) - bench.first_pole))


@inlined
def _one_of(lists: Indices, pole: int, draw: float) -> int:
    found: int = lists[pole, 1 + int(draw * lists[pole, 0])]
    return found


@inlined
def _is_empty_place(bench: Workbench, pole: int) -> bool:
    return not (bench.links[pole, 0] or bench.served[pole, 0] or bench.roles[pole] != FREE)


@inlined
def _shift(bench: Workbench, rules: SpanRules, pole: int, with_next: bool) -> int:
    """Alone, or with the next pole, which a taut span would otherwise hold it to."""
    draws, poles_m = bench.draws, bench.poles_m
    reach_m = rules.span_m * draws[2] ** 3
    east, north = reach_m * (draws[3] - 0.5), reach_m * (draws[4] - 0.5)
    count = _put(bench, 0, pole, poles_m[pole, 0] + east, poles_m[pole, 1] + north)
    if with_next and bench.links[pole, 0]:
        other = _one_of(bench.links, pole, draws[5])
        count = _put(bench, count, other, poles_m[other, 0] + east, poles_m[other, 1] + north)
    return count


@inlined
def _near_pole(bench: Workbench, building: int, draw: float) -> int:
    """That of a building near it, or NONE."""
    pole: int = bench.drops[bench.neighbours[building, int(draw**2 * bench.neighbours.shape[1])]]
    return pole


@inlined
def _reassign(bench: Workbench, rules: SpanRules, building: int) -> int:
    """To another pole, which leans toward it if it is too far, and gives one back if it is full."""
    draws, old = bench.draws, bench.drops[building]
    pole = _near_pole(bench, building, draws[2])
    if pole in (old, -1):
        if not bench.links[old, 0]:
            return 0
        pole = _one_of(bench.links, old, draws[3])
    length_m = distance_m(bench.buildings_m, building, bench.poles_m, pole)
    if length_m > rules.drop_m + rules.span_m:
        return 0
    count = _step(bench, 0, ASSIGN, building, -1)
    if bench.served[pole, 0] == bench.served.shape[1] - 1:
        swapped = _one_of(bench.served, pole, draws[4])
        other = _near_pole(bench, swapped, draws[6])
        is_full = other < 0 or bench.served[other, 0] == bench.served.shape[1] - 1
        count = _step(bench, count, ASSIGN, swapped, old if is_full else other)
    if length_m > rules.drop_m and draws[5] < 0.7:
        share = 1.001 - rules.drop_m / length_m
        x, y = bench.poles_m[pole, 0], bench.poles_m[pole, 1]
        x += share * (bench.buildings_m[building, 0] - x)
        y += share * (bench.buildings_m[building, 1] - y)
        count = _put(bench, count, pole, x, y)
    return _step(bench, count, ASSIGN, building, pole)


@inlined
def _add(bench: Workbench, rules: SpanRules, building: int) -> int:
    """A pole for this building: on a line near it, or at the end of a new one."""
    draws, poles_m, new = bench.draws, bench.poles_m, _any_pole(bench, bench.draws[2])
    if not _is_empty_place(bench, new):
        return 0
    pole = _near_pole(bench, building, draws[3]) if draws[4] < 0.5 else -1
    pole = bench.drops[building] if pole < 0 else pole
    far = _one_of(bench.links, pole, draws[5]) if bench.links[pole, 0] and draws[6] < 0.8 else pole
    home_x, home_y = bench.buildings_m[building, 0], bench.buildings_m[building, 1]
    x, y = poles_m[pole, 0], poles_m[pole, 1]
    dx, dy = poles_m[far, 0] - x, poles_m[far, 1] - y
    share = ((home_x - x) * dx + (home_y - y) * dy) / (dx * dx + dy * dy + 1e-9)
    spans = math.ceil(math.sqrt(dx * dx + dy * dy) / rules.span_m)
    if spans > 1:  # where the line has a pole anyway
        share = min(max(math.floor(share * spans + 0.5), 1), spans - 1) / spans
    x, y = x + min(max(share, 0.0), 1.0) * dx, y + min(max(share, 0.0), 1.0) * dy
    kept = min(0.999 * rules.drop_m / math.sqrt((x - home_x) ** 2 + (y - home_y) ** 2 + 1e-9), 1.0)
    count = _put(bench, 0, new, home_x + kept * (x - home_x), home_y + kept * (y - home_y))
    if far != pole:
        count = _step(bench, _step(bench, count, UNLINK, pole, far), LINK, new, far)
    return _step(bench, _step(bench, count, LINK, pole, new), ASSIGN, building, new)


@inlined
def _remove(bench: Workbench, pole: int) -> int:
    """The next pole takes its lines, and its buildings go to the nearest poles that have room."""
    if bench.roles[pole] != FREE and bench.roles[pole] != INSTALLED:
        return 0
    draws, poles_m, links = bench.draws, bench.poles_m, bench.links
    heir, count = _one_of(links, pole, draws[2]), 0
    share = max(1.5 * draws[3] - 0.5, 0.0) if bench.roles[heir] == FREE else 0.0
    x = poles_m[heir, 0] + share * (poles_m[pole, 0] - poles_m[heir, 0])
    y = poles_m[heir, 1] + share * (poles_m[pole, 1] - poles_m[heir, 1])
    for place in range(1, bench.served[pole, 0] + 1):
        building, best, best_m2 = bench.served[pole, place], -1, math.inf
        for rank in range(-links[pole, 0], bench.neighbours.shape[1]):
            other = (
                links[pole, -rank] if rank < 0 else bench.drops[bench.neighbours[building, rank]]
            )
            if other < 0 or other == pole:
                continue
            east = (x if other == heir else poles_m[other, 0]) - bench.buildings_m[building, 0]
            north = (y if other == heir else poles_m[other, 1]) - bench.buildings_m[building, 1]
            if east * east + north * north < best_m2:
                taken = bench.served[other, 0]
                for earlier in range(count):
                    taken += bench.steps[earlier, 2] == other
                if taken < bench.served.shape[1] - 1:
                    best, best_m2 = other, east * east + north * north
        if best < 0:
            return 0
        count = _step(bench, count, ASSIGN, building, best)
    count = _step(bench, count, UNLINK, pole, heir)
    if share:
        count = _put(bench, count, heir, x, y)
    for place in range(1, links[pole, 0] + 1):
        other = links[pole, place]
        if other != heir:
            count = _step(bench, _step(bench, count, UNLINK, pole, other), LINK, heir, other)
    return count


@inlined
def _branch(bench: Workbench, rules: SpanRules, pole: int, at_junction: bool) -> int:
    """One of its lines leaves from the end of another, or from a new junction on the way there."""
    draws, poles_m = bench.draws, bench.poles_m
    moved, other = _one_of(bench.links, pole, draws[2]), _one_of(bench.links, pole, draws[3])
    if moved == other:
        return 0
    count = _step(bench, 0, UNLINK, pole, moved)
    if not at_junction:
        return _step(bench, count, LINK, other, moved)
    new = _any_pole(bench, draws[4])
    if not _is_empty_place(bench, new):
        return 0
    x, y = poles_m[pole, 0], poles_m[pole, 1]
    dx = draws[5] * (poles_m[other, 0] - x) + draws[6] * (poles_m[moved, 0] - x)
    dy = draws[5] * (poles_m[other, 1] - y) + draws[6] * (poles_m[moved, 1] - y)
    length_m = math.sqrt(dx * dx + dy * dy) + 1e-9
    whole_spans_m = math.floor(0.7 * length_m / rules.span_m) * 0.999 * rules.span_m
    share = whole_spans_m / length_m if whole_spans_m else 0.5
    count = _put(
        bench, _step(bench, count, UNLINK, pole, other), new, x + share * dx, y + share * dy
    )
    count = _step(bench, _step(bench, count, LINK, new, pole), LINK, new, other)
    return _step(bench, count, LINK, new, moved)
