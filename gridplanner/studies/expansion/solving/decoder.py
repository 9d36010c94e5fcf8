"""Plans for the metaheuristics: any point of a box is repaired into one that keeps the limits."""

import numpy as np
from numpy.typing import NDArray

from gridplanner.project.year import FloatArray
from gridplanner.studies.expansion.checking.checker import Checker
from gridplanner.studies.expansion.checking.merit_order import savable_kwh
from gridplanner.studies.expansion.problem.horizon import Counts, Plan
from gridplanner.studies.expansion.solving.repair import repaired, rules_of

_MOST_KNOTS = 6
_RAISES = (1.03, 1.1, 1.35)  # of a failing year's units, in turn


class PlanDecoder:
    lower: FloatArray
    upper: FloatArray
    is_whole: NDArray[np.bool_]

    def __init__(self, checker: Checker) -> None:
        self._checker, self._horizon, self._rules = checker, checker.horizon, rules_of(checker)
        self.evaluations = 0

    def evaluate(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        self.evaluations += len(points)
        return self._decoded(points)[1:]

    def plan_of(self, point: FloatArray) -> Plan:
        plans = self._decoded(point[None, :])[0]
        return Plan(plans.built[0], plans.starts[0], plans.saved_kwh[0])

    def _decoded(self, points: FloatArray) -> tuple[Plan, FloatArray, FloatArray]:
        """The plans, their costs and their violations."""
        raise NotImplementedError


class PlanMatrices:
    """A plan by energy as the matrix GA sees it: strings by plant and year, over starts."""

    def __init__(self, checker: Checker, decoder: PlanDecoder) -> None:
        self._checker, self._decoder, horizon = checker, decoder, checker.horizon
        self.upper_rows = len(horizon.assets)
        self.shape = self.upper_rows + len(horizon.programmes), horizon.years
        worn_kwh = horizon.unit_kwh * horizon.of_assets(
            lambda a: (1 - a.degradation) ** min(a.life_years - 1, horizon.years - 1)
        )
        enough = np.ceil(horizon.demand_kwh.max() / np.maximum(worn_kwh, 1e-9))
        most = np.minimum(
            np.maximum(enough, horizon.of_assets(lambda a: a.fewest)),
            horizon.of_assets(lambda a: min(a.most, a.most_built)),
        ) * (horizon.is_open | horizon.replaces_in_any_year)
        most = np.ceil(most / horizon.per_string[:, None])
        self.upper: FloatArray = np.vstack([most, np.ones(horizon.start_price.shape)]).ravel()
        self.lower: FloatArray = np.zeros_like(self.upper)
        self.is_whole: NDArray[np.bool_] = np.ones(len(self.upper), np.bool_)

    def evaluate(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        """As they are, with no repair."""
        self._decoder.evaluations += len(points)
        audit = self._checker.audit(self._checker.completed(*self.builds_and_starts(points)))
        return audit.cost, audit.violation

    def builds_and_starts(self, points: FloatArray | Counts) -> tuple[Counts, Counts]:
        horizon, matrices = self._checker.horizon, points.reshape(-1, *self.shape).astype(np.int64)
        strings, starts = np.split(matrices, [self.upper_rows], axis=1)
        return strings * horizon.per_string[:, None] + horizon.odd_units, starts

    def has_spare(self, matrices: Counts) -> NDArray[np.bool_]:
        horizon = self._checker.horizon
        most_kwh = self._checker.effective(self.builds_and_starts(matrices)[0]) * horizon.unit_kwh
        return np.asarray(most_kwh.sum(axis=1) > horizon.demand_kwh)


class EnergyDecoder(PlanDecoder):
    """A point is a matrix of proposed builds. One that is a feasible plan is left as it is."""

    def __init__(self, checker: Checker) -> None:
        super().__init__(checker)
        self.matrices = matrices = PlanMatrices(checker, self)
        self.upper, self.is_whole = matrices.upper, matrices.is_whole
        # A good plan builds nothing in most cells, so most of each range stands for that.
        is_plant = np.arange(len(self.upper)) < matrices.upper_rows * matrices.shape[1]
        self.lower = -3 * self.upper * is_plant

    def _decoded(self, points: FloatArray) -> tuple[Plan, FloatArray, FloatArray]:
        proposed, starts = self.matrices.builds_and_starts(points)
        plans = self._checker.completed(*repaired(self._rules, proposed, starts, 0 * proposed))
        audit = self._checker.audit(plans)
        return plans, audit.cost, audit.violation


class HourlyDecoder(PlanDecoder):
    """A point has each asset's units for each kWh of demand in a few years, the programme starts,
    and how deep each measure goes. A year that fails its simulation is given more of everything."""

    def __init__(self, checker: Checker) -> None:
        super().__init__(checker)
        horizon, year = self._horizon, np.arange(checker.horizon.years)
        assert horizon.simulator is not None
        knots = np.linspace(0, year[-1], min(_MOST_KNOTS, horizon.years))
        self._between = np.array([np.interp(year, knots, one) for one in np.eye(len(knots))])
        self._most = horizon.most_in_service
        self._growth = np.where(self._most > 1, horizon.demand_kwh / horizon.demand_kwh.max(), 1)
        self._is_free = np.arange(len(self._most)) < horizon.simulator.simulated
        self._ends = np.cumsum([horizon.simulator.simulated * len(knots), horizon.start_price.size])
        self._savable_kwh = savable_kwh(horizon)
        size = self._ends[-1] + len(horizon.measures)
        self.lower, self.upper = np.zeros(size), np.ones(size)
        self.is_whole = np.zeros(size, np.bool_)

    def _decoded(self, points: FloatArray) -> tuple[Plan, FloatArray, FloatArray]:
        horizon, count = self._horizon, len(points)
        levels, proposed, depths = np.split(points, self._ends, axis=1)
        targets = np.zeros((count, *self._most.shape))
        # Both ends of each range have room, since none and all are often the best.
        shares = np.clip(1.3 * levels - 0.2, 0, 1).reshape(count, -1, len(self._between))
        targets[:, self._is_free] = (shares[..., None] * self._between).sum(axis=-2)
        targets *= self._most * self._growth
        proposed = proposed.reshape(count, *horizon.start_price.shape).round()
        wanted_kwh = np.minimum(1.5 * depths, 1)[:, :, None] * self._savable_kwh
        plans = Plan(
            np.zeros(targets.shape, np.int64), np.zeros(proposed.shape, np.int64), 0 * wanted_kwh
        )
        costs, violations = np.zeros((2, count))
        rows = np.arange(count)
        for factor in (*_RAISES, 1.0):
            built, starts = repaired(
                self._rules, 0 * targets[rows], proposed[rows], targets[rows].round()
            )
            saved_kwh = wanted_kwh[rows] * horizon.running(starts)[:, horizon.programme_of]
            audit = self._checker.audit(Plan(built, starts, saved_kwh))
            plans.built[rows], plans.starts[rows], plans.saved_kwh[rows] = built, starts, saved_kwh
            costs[rows], violations[rows] = audit.cost, audit.violation
            fails = audit.breaches["supply"] > 0
            raised = np.maximum(targets[rows], audit.effective) * factor * self._is_free[:, None]
            targets[rows] = np.where(fails[:, None, :], raised, targets[rows])
            if not len(rows := rows[fails.any(axis=1)]):
                break
        return plans, costs, violations


def decoder_for(checker: Checker) -> PlanDecoder:
    decoder = (EnergyDecoder if checker.horizon.simulator is None else HourlyDecoder)(checker)
    decoder.plan_of(decoder.lower)  # compiles
    return decoder
