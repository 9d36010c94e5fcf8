"""Simulated annealing of where the poles stand and which buildings they serve."""

import math
from dataclasses import dataclass

import numpy as np

from gridplanner.kernels.arguments import (
    FloatTable,
    IntTable,
)
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.network.model import FREE, INSTALLED, PINNED, Indices, lengths_m
from gridplanner.studies.network.moves import (
    ASSIGN,
    DRAWS,
    LINK,
    SHIFT,
    UNLINK,
    Workbench,
    propose,
)
from gridplanner.studies.network.spans import (
    SpanRules,
    distance_m,
    drop_cost,
    is_barred,
    line_cost,
    line_costs,
)

_USUAL_LINKS = 6


@dataclass(frozen=True, eq=False)
class Sketch:
    """A layout with no root yet. A line may be long: the poles along it are not listed."""

    poles_m: FloatArray
    roles: Indices
    lines: Indices  # pairs of poles
    drops: Indices

    def only(self, poles: Indices) -> "Sketch":
        """With these poles, in this order. What hung on any other goes."""
        numbers = np.full(len(self.roles) + 1, -1)  # the last is for a building with no pole
        numbers[poles] = np.arange(len(poles))
        lines = numbers[self.lines]
        return Sketch(
            self.poles_m[poles], self.roles[poles], lines[(lines >= 0).all(1)], numbers[self.drops]
        )

    def with_poles(self, poles_m: FloatArray, role: int = FREE) -> "Sketch":
        roles = np.append(self.roles, np.full(len(poles_m), role))
        return Sketch(np.vstack((self.poles_m, poles_m)), roles, self.lines, self.drops)


@dataclass(frozen=True)
class Annealer:
    buildings_m: FloatArray
    neighbours: Indices
    max_drops: int

    def cost(self, sketch: Sketch, rules: SpanRules) -> float:
        served = sketch.drops >= 0
        drops_m = lengths_m(self.buildings_m[served] - sketch.poles_m[sketch.drops[served]])
        poles = (sketch.roles != INSTALLED).sum() + (drops_m - rules.drop_m).clip(
            0
        ).sum() / rules.give_m
        lines = line_costs(rules, sketch.poles_m, sketch.lines)
        return float(rules.pole * poles + rules.drop_per_m * drops_m.sum() + lines.sum())

    def annealed(
        self,
        sketch: Sketch,
        rules: SpanRules,
        *,
        stages: FloatArray,
        moves: int,
        seed: int,
        may_reroute: bool = True,
        only: Indices | None = None,
    ) -> Sketch:
        """`moves` are tried in each stage, which is a row of a temperature and a give.

        With `only`, just these buildings and the free poles, which must come last, are picked.
        """
        first_pole = 0 if only is None else int((sketch.roles != FREE).sum())
        room = sketch.with_poles(np.zeros(((len(sketch.roles) - first_pole) // 3 + 4, 2)))
        count = len(room.roles)
        most_links = max(_USUAL_LINKS, int(np.bincount(sketch.lines.ravel(), minlength=1).max()))
        most_steps = self.max_drops + 2 * most_links + 4
        connected = np.flatnonzero(sketch.drops >= 0)
        bench = Workbench(
            poles_m=room.poles_m,
            roles=room.roles,
            links=np.zeros((count, 1 + most_links), np.int64),
            served=np.zeros((count, 1 + self.max_drops), np.int64),
            drops=sketch.drops.copy(),
            buildings_m=self.buildings_m,
            neighbours=self.neighbours,
            loose=connected if only is None else np.intersect1d(only, connected),
            first_pole=first_pole,
            draws=np.zeros(DRAWS),
            steps=np.zeros((most_steps, 3), np.int64),
            places_m=np.zeros((most_steps, 2)),
        )
        _anneal(bench, rules, sketch.lines, stages, moves, np.uint64(seed), may_reroute)
        ends = bench.links[:, 1:]
        is_listed = np.arange(most_links) < bench.links[:, :1]
        one, place = np.nonzero(is_listed & (ends > np.arange(count)[:, None]))
        lines = np.column_stack((one, ends[one, place]))
        in_use = bench.links[:, 0] + bench.served[:, 0] + (bench.roles == PINNED)
        return Sketch(bench.poles_m, bench.roles, lines, bench.drops).only(np.flatnonzero(in_use))


@kernel
def _anneal(
    bench: Workbench,
    rules: SpanRules,
    lines: IntTable,
    stages: FloatTable,
    moves: int,
    seed: np.uint64,
    may_reroute: bool,
) -> None:
    for at in range(len(lines)):
        _enter(bench.links, lines[at, 0], lines[at, 1])
        _enter(bench.links, lines[at, 1], lines[at, 0])
    for building in range(len(bench.drops)):
        if bench.drops[building] >= 0:
            _enter(bench.served, bench.drops[building], building)
    for stage in range(len(stages)):
        pole, line_per_m, drop_per_m, span_m, drop_m, _, outlines = rules
        now = SpanRules(pole, line_per_m, drop_per_m, span_m, drop_m, stages[stage, 1], outlines)
        seed = _try_moves(bench, now, stages[stage, 0], moves, seed, may_reroute)


@inlined
def _try_moves(
    bench: Workbench,
    rules: SpanRules,
    temperature: float,
    moves: int,
    state: np.uint64,
    may_reroute: bool,
) -> np.uint64:
    for _ in range(moves):
        for at in range(DRAWS):
            state = _next_state(state)
            bench.draws[at] = _share(state)
        count, done, change = propose(bench, rules, may_reroute), 0, 0.0
        while done < count and _is_allowed(bench, rules, done):
            change += _cost_of_step(bench, rules, done)
            _take_step(bench, done)
            done += 1
        is_kept = done == count and change < 20 * temperature
        if is_kept and change > 0:
            state = _next_state(state)
            is_kept = _share(state) < math.exp(-change / temperature)
        for at in range(-1 if is_kept else done - 1, -1, -1):
            _take_step(bench, at)
    return state


@inlined
def _next_state(state: np.uint64) -> np.uint64:
    """Knuth's generator, which is the same on every machine and shared with no other thread."""
    return state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)


@inlined
def _share(state: np.uint64) -> float:
    return float(np.int64(state >> np.uint64(11))) * 2.0**-53


@inlined
def _is_allowed(bench: Workbench, rules: SpanRules, at: int) -> bool:
    action, one, other = bench.steps[at, 0], bench.steps[at, 1], bench.steps[at, 2]
    if action == SHIFT:
        x, y = bench.places_m[at, 0], bench.places_m[at, 1]
        return bool(bench.roles[one] == FREE) and not is_barred(rules.outlines, x, y)
    if action == LINK:
        return bool(max(bench.links[one, 0], bench.links[other, 0]) < bench.links.shape[1] - 1)
    return bool(action == UNLINK or other < 0 or bench.served[other, 0] < bench.served.shape[1] - 1)


@inlined
def _cost_of_step(bench: Workbench, rules: SpanRules, at: int) -> float:
    action, one, other = bench.steps[at, 0], bench.steps[at, 1], bench.steps[at, 2]
    poles_m, change = bench.poles_m, 0.0
    if action == SHIFT:
        for sign in range(-1, 2, 2):
            for place in range(1, bench.links[one, 0] + 1):
                change += sign * line_cost(rules, poles_m, one, bench.links[one, place])
            for place in range(1, bench.served[one, 0] + 1):
                length_m = distance_m(bench.buildings_m, bench.served[one, place], poles_m, one)
                change += sign * drop_cost(rules, length_m)
            _swap_place(bench, at, one)
    elif action == ASSIGN:
        for sign in range(-1, 2, 2):
            pole = bench.drops[one] if sign < 0 else other
            if pole >= 0:
                change += sign * drop_cost(rules, distance_m(bench.buildings_m, one, poles_m, pole))
                change += _pole_change(bench, rules, pole, sign)
    else:
        sign = 1 if action == LINK else -1
        change = sign * line_cost(rules, poles_m, one, other)
        change += _pole_change(bench, rules, one, sign) + _pole_change(bench, rules, other, sign)
    return change


@inlined
def _pole_change(bench: Workbench, rules: SpanRules, pole: int, sign: int) -> float:
    """A pole is paid for with its first line or drop, and saved with its last."""
    is_edge = bench.links[pole, 0] + bench.served[pole, 0] == (0 if sign > 0 else 1)
    return sign * rules.pole if is_edge and bench.roles[pole] != INSTALLED else 0.0


@inlined
def _take_step(bench: Workbench, at: int) -> None:
    """It leaves in its place the step that undoes it."""
    action, one, other = bench.steps[at, 0], bench.steps[at, 1], bench.steps[at, 2]
    if action == SHIFT:
        _swap_place(bench, at, one)
    elif action == ASSIGN:
        old = bench.steps[at, 2] = bench.drops[one]
        bench.drops[one] = other
        if old >= 0:
            _strike(bench.served, old, one)
        if other >= 0:
            _enter(bench.served, other, one)
    elif action == LINK:
        _enter(bench.links, one, other)
        _enter(bench.links, other, one)
        bench.steps[at, 0] = UNLINK
    else:
        _strike(bench.links, one, other)
        _strike(bench.links, other, one)
        bench.steps[at, 0] = LINK


@inlined
def _swap_place(bench: Workbench, at: int, pole: int) -> None:
    for axis in range(2):
        old_m = bench.poles_m[pole, axis]
        bench.poles_m[pole, axis], bench.places_m[at, axis] = bench.places_m[at, axis], old_m


@inlined
def _enter(lists: Indices, pole: int, entry: int) -> None:
    lists[pole, 0] += 1
    lists[pole, lists[pole, 0]] = entry


@inlined
def _strike(lists: Indices, pole: int, entry: int) -> None:
    place = 1
    while lists[pole, place] != entry:
        place += 1
    lists[pole, place] = lists[pole, lists[pole, 0]]
    lists[pole, 0] -= 1
