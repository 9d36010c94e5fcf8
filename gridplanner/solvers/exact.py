"""Branch and bound over boxes of whole points. docs/internals/proof.md has the proof."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gridplanner.solvers.boxes import Boxes
from gridplanner.solvers.local_search import descend
from gridplanner.solvers.problem import Points, Problem
from gridplanner.solvers.relaxation import Relaxation
from gridplanner.solvers.search import BestSoFar, Control, Floats, Outcome, Status

_TIE = 1e-11  # costs that differ by less than this share are the same cost
_SMALLEST_BATCH, _LARGEST_BATCH = 32, 1024
_MOST_OPEN_VALUES = 2_000_000  # boxes times variables; past it, go depth first to hold memory down
_ROOT_CUTS, _CUTS_PER_ROUND = 200, 4
# A box of no more points than this is quicker tried in full than bounded, or than split.
_TRIED_IF_BOUNDABLE, _TRIED_OTHERWISE = 2, 24
_FEW_POINTS = math.log(2000)  # as `Boxes.log_points` counts them
_ROUNDS_PER_COUNT, _SAMPLE = 24, 2000  # for judging how many points are left to try
_MOST_EFFORT, _EFFORT_EACH = 60_000, 6000  # of local searches, in points of the simplest problem
_LINE = np.append(0.0, np.geomspace(1e-4, 1, 31))[:, None]


def solve(problems: Sequence[Problem], control: Control) -> Outcome:
    """The best point of any of the problems, which all have the same variables."""
    family = np.zeros(1, np.int64)
    roots = [Boxes.unbounded(each.lower[None, :], each.upper[None, :], family) for each in problems]
    return solve_families(problems, roots, np.array([control.gap]), control)[0]


def solve_families(
    problems: Sequence[Problem], roots: Sequence[Boxes], gaps: Floats, control: Control
) -> list[Outcome]:
    """The optimum of each family of boxes, which are numbered from 0, each within its own gap."""
    bests = _Bests(gaps, len(problems[0].lower))
    searches = [_Search(*pair, bests) for pair in zip(problems, roots, strict=True) if len(pair[1])]
    log_points, share_done = sum(search.open.log_points() for search in searches), 0.0

    def so_far(family: int) -> BestSoFar:
        return bests.so_far(family, [search.open for search in searches], share_done)

    def carries_on() -> bool:
        nonlocal share_done
        left = sum(search.open.log_points() for search in searches)
        share_done = max(share_done, 1 - left / log_points)
        control.report(so_far(0))
        return not control.should_stop()

    for search in searches:
        search.start()
    if carries_on():
        for search in searches:
            search.refine_roots(carries_on)
        for search in sorted(searches, key=lambda search: search.open.bound.min(initial=math.inf)):
            search.explore(carries_on)
    while (going := [search for search in searches if search.prune()]) and carries_on():
        min(going, key=lambda search: search.urgency().min()).step(control.most_points, carries_on)
    carries_on()
    stopped = {family for search in searches for family in search.open.family.tolist()}
    return [
        Outcome("stopped" if family in stopped else bests.status(family), so_far(family))
        for family in range(len(gaps))
    ]


class _Bests:
    """The best point of each family so far, whichever problem it came from."""

    def __init__(self, gaps: Floats, variables: int) -> None:
        self.gaps = np.maximum(gaps, _TIE)
        self.point = np.zeros((len(gaps), variables), np.int64)
        self.cost = np.full(len(gaps), math.inf)
        # The least bound of anything given up: within the gap tolerance, or too hard.
        self._abandoned_bound = np.full(len(gaps), math.inf)

    @property
    def cutoff(self) -> Floats:
        """A box whose bound reaches this is given up."""
        return np.asarray(self.cost - self.gaps * np.abs(np.minimum(self.cost, 1e100)))

    def promising(self, boxes: Boxes) -> Boxes:
        close_enough = boxes.bound >= self.cutoff[boxes.family]
        if not close_enough.any():
            return boxes
        self.give_up(boxes[close_enough])
        return boxes[~close_enough]

    def give_up(self, boxes: Boxes) -> None:
        np.minimum.at(self._abandoned_bound, boxes.family, boxes.bound)

    def status(self, family: int) -> Status:
        """Once the family has no open box."""
        if self.cost[family] == math.inf:
            return "infeasible"
        return "optimal" if self._abandoned_bound[family] >= self.cutoff[family] else "feasible"

    def so_far(self, family: int, still_open: Sequence[Boxes], share_done: float) -> BestSoFar:
        cost = float(self.cost[family])
        bound = min(self._abandoned_bound[family], cost)
        for boxes in still_open:
            bound = boxes.bound.min(initial=bound, where=boxes.family == family)
        has_best = math.isfinite(cost)
        if has_best and bound >= cost - _TIE * abs(cost):
            bound = cost
        return BestSoFar(
            self.point[family].astype(float) if has_best else None,
            cost if has_best else None,
            float(bound) if math.isfinite(bound) else None,
            share_done,
        )


class _Search:
    """The open boxes of one problem."""

    def __init__(self, problem: Problem, roots: Boxes, bests: _Bests) -> None:
        self._problem, self._roots, self._bests = problem, roots, bests
        self._cost, self._promising = bests.cost, bests.promising
        self._relaxation = Relaxation(problem)
        self.open = roots
        self._searched: set[int] = set()
        self._starts: dict[int, Floats] = {}  # the cheapest point under each family's cuts
        self._rounds = self._next_refining = self._refining_pause = 0

    def start(self) -> None:
        self.open = self._examined(self.open)
        for family in _distinct(self.open.family):
            self._try_line(self.open[self.open.family == family], None)

    def refine_roots(self, carries_on: Callable[[], bool]) -> None:
        for family in _distinct(self.open.family):
            for _ in range(_ROOT_CUTS):
                if not carries_on() or not self._refine_root(int(family)):
                    break

    def prune(self) -> bool:
        """Whether any box is left."""
        self.open = self._promising(self.open)
        return len(self.open) > 0

    def explore(self, carries_on: Callable[[], bool]) -> None:
        """A low cost early on is worth showing, and lets more boxes go."""
        for family, start in self._starts.items():
            own = self._promising(self.open[self.open.family == family])
            is_hard = not self._problem.worth_bounding(own.lowest, own.highest).all()
            if is_hard or own.log_points() > _FEW_POINTS:
                known = [self._bests.point[family]] * math.isfinite(self._cost[family])
                batch = 96 if self._problem.work_per_point < 5 else 40
                self._descend(
                    own, np.vstack([start, *known]), batch, 6 if is_hard else 2, carries_on
                )

    def step(self, most_points: float, carries_on: Callable[[], bool]) -> None:
        self._refine_now_and_then()
        if self._rounds % _ROUNDS_PER_COUNT == 0 or not most_points:
            self._count_hard_points(most_points, carries_on)
        if len(self.open):
            halves = self._take_batch().halved(self._problem.side_weight)
            self.open = self.open.joined(self._examined(halves))

    def _count_hard_points(self, most_points: float, carries_on: Callable[[], bool]) -> None:
        """Those of boxes that cannot be bounded. If there are many, first look further."""
        problem, is_given_up = self._problem, np.zeros(len(self.open), np.bool_)
        is_hard = ~problem.worth_bounding(self.open.lowest, self.open.highest)
        for family in _distinct(
            self.open.family[is_hard & np.isfinite(self._cost[self.open.family])]
        ):
            own = is_hard & (self.open.family == family)
            points, count = self.open[own].sample(_SAMPLE)
            is_hopeful = self._relaxation.floor_at(points) < self._bests.cutoff[family]
            work = count * is_hopeful.mean() * problem.work_per_point
            effort = min(work / 10, most_points / 50, _MOST_EFFORT) * (family not in self._searched)
            self._searched.add(family)
            for seed in range(1, 1 + int(effort / (_EFFORT_EACH * problem.work_per_point))):
                self._descend(
                    self.open[own], points[is_hopeful].astype(float), 160, 10, carries_on, seed
                )
            is_given_up |= own & (work > most_points)
        self._bests.give_up(self.open[is_given_up])
        self.open = self.open[~is_given_up]

    def _descend(
        self,
        boxes: Boxes,
        starts: Floats,
        batch: int,
        patience: int,
        carries_on: Callable[[], bool],
        seed: int = 0,
    ) -> None:
        root = self._root_of(boxes[boxes.bound.argmin(0, keepdims=True)])

        def costs_of(points: Points, cutoff: float) -> Floats:
            return self._try(points, root.family.repeat(len(points)), np.full(len(points), cutoff))

        for _ in descend(costs_of, starts, root.lowest[0], root.highest[0], batch, patience, seed):
            if not carries_on():
                return

    def _root_of(self, boxes: Boxes) -> Boxes:
        """That of the first."""
        inside = (self._roots.lowest <= boxes.lowest[0]) & (boxes.highest[0] <= self._roots.highest)
        return self._roots[inside.all(axis=1).argmax(0, keepdims=True)]

    def urgency(self) -> Floats:
        """Lowest for the box that is furthest under its family's best cost."""
        if len(self._cost) == 1:
            return self.open.bound
        cost = np.minimum(self._cost, 1e100)[self.open.family]
        return np.asarray((self.open.bound - cost) / np.maximum(np.abs(cost), 1e-100))

    def _take_batch(self) -> Boxes:
        count = min(max(len(self.open) // 3, _SMALLEST_BATCH), _LARGEST_BATCH, len(self.open))
        taken = np.zeros(len(self.open), dtype=np.bool_)
        if self.open.lowest.size > _MOST_OPEN_VALUES:
            taken[-count:] = True
        else:
            taken[np.argpartition(self.urgency(), count - 1)[:count]] = True
        batch, self.open = self.open[taken], self.open[~taken]
        return batch

    def _examined(self, boxes: Boxes) -> Boxes:
        """Those of the boxes that may still hold a better point, trimmed and with new bounds."""
        problem = self._problem
        boxes = self._relaxation.may_be_feasible(boxes)
        for _ in range(2):  # trimming one side can raise the bound and trim another
            boxes = boxes.narrowed(*problem.without_spares(boxes.lowest, boxes.highest))
            boxes = self._promising(self._relaxation.tighten(boxes, self._cost[boxes.family]))
        boundable = problem.worth_bounding(boxes.lowest, boxes.highest)
        most_tried = np.where(boundable, _TRIED_IF_BOUNDABLE, _TRIED_OTHERWISE)
        is_small = boxes.log_sizes() < np.log(most_tried + 0.5)
        wide = boxes[~is_small & boundable]
        bounds = problem.bounds(wide.lowest, wide.highest, self._bests.cutoff[wide.family])
        wide = self._promising(wide.raised(bounds))
        wide = wide.joined(boxes[~is_small & ~boundable])

        points, families = boxes[is_small].points()
        # A box's fullest corner is the likeliest to be feasible.
        hopeful = wide[np.argsort(wide.bound, kind="stable")[: max(len(wide) // 8, 48)]]
        self._try(np.vstack([points, hopeful.highest]), np.append(families, hopeful.family))
        return self._promising(wide)

    def _refine(self, box: Boxes) -> tuple[Floats | None, bool]:
        return self._relaxation.refine(
            box.lowest[0], box.highest[0], 0.3 * self._bests.gaps[box.family[0]]
        )

    def _refine_root(self, family: int) -> bool:
        """Whether it found a cut."""
        own = np.flatnonzero(self.open.family == family)
        if not len(own):
            return False
        box = self.open[own[self.open.bound[own].argmin(0, keepdims=True)]]
        point, was_cut = self._refine(box)
        if point is not None:
            self._starts[family] = point
            if not was_cut or not self._bests.gaps[family] > _TIE:
                self._try_line(box, point)
        self.open = self._relaxation.may_be_feasible(self.open)
        self.open = self._relaxation.tighten(self.open, np.full(len(self.open), math.inf))
        return self.prune() and was_cut

    def _refine_now_and_then(self) -> None:
        """Add cuts in the most urgent box, and ever less often while that finds none."""
        self._rounds += 1
        if self._rounds < self._next_refining:
            return
        box = self.open[self.urgency().argmin(0, keepdims=True)]
        for cuts in range(_CUTS_PER_ROUND):  # noqa: B007
            point, was_cut = self._refine(box)
            if not was_cut:
                break
        if point is not None and cuts:
            self._try_line(box, point)
        self._refining_pause = 0 if cuts else min(self._refining_pause * 2 + 1, 16)
        self._next_refining = self._rounds + self._refining_pause

    def _try_line(self, boxes: Boxes, start: Floats | None) -> None:
        """Round a point of the first box up, and try ever longer steps toward more of what it uses.

        With no point, go from the box's emptiest corner to its fullest.
        """
        family, upper = boxes.family[0], self._root_of(boxes).highest[0]
        start = boxes.lowest[0].astype(float) if start is None else start
        target = upper if self._cost[family] == math.inf else np.minimum(2 * start, upper)
        points = np.ceil(start + _LINE * (target - start) - 1e-6).astype(np.int64)
        points = points[np.append(True, (points[1:] != points[:-1]).any(axis=1))]
        self._try(points.clip(boxes.lowest[0], upper), np.full(len(points), family))

    def _try(self, points: Points, families: Points, cutoff: Floats | None = None) -> Floats:
        """Their costs; infinite for those that are sure not to be under the cutoff."""
        cutoff = self._cost[families] if cutoff is None else cutoff
        costs, hopeful = np.full(len(points), math.inf), self._relaxation.floor_at(points) < cutoff
        costs[hopeful] = self._problem.costs(points[hopeful], cutoff[hopeful])
        for family in _distinct(families[costs < self._cost[families]]):
            row = np.where(families == family, costs, math.inf).argmin()
            self._bests.point[family], self._cost[family] = points[row], costs[row]
        return costs


def _distinct(families: NDArray[np.intp]) -> NDArray[np.intp]:
    return np.flatnonzero(np.bincount(families))
