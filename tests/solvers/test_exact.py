"""The search against full enumeration, and each of its bounds against every design it covers."""

import numpy as np
import pytest
from hypothesis import assume, currently_in_test_context, given, settings
from hypothesis import strategies as st

import gridplanner
from gridplanner.simulation.totals import DRAWN
from gridplanner.solvers import exact
from gridplanner.solvers.search import Control
from gridplanner.studies.sizing import formulation
from gridplanner.studies.sizing import problem as problem_module
from gridplanner.studies.sizing.appraisal import appraise
from gridplanner.studies.sizing.architectures import family_name, family_of
from gridplanner.studies.sizing.problem import designs_at, points_of, problems_of
from tests.support.random_sites import random_project
from tests.support.sites import all_designs, evaluator_of, hybrid_village

SEEDS = st.integers(0, 10**9)


class Enumerated:
    """A random problem, and every one of its designs with its totals and cost.

    Half of them have equipment as it is sold, and many years. Some have further rules of dispatch.
    """

    def __init__(self, seed, **options):
        self.random = random = np.random.default_rng(seed)
        self.project = random_project(seed, as_sold=seed % 2, has_rules=seed % 5 < 2, **options)
        probe = evaluator_of(self.project)
        self.designs = all_designs(probe.space)
        if currently_in_test_context():  # one very large draw takes as long as a hundred others
            assume(len(self.designs) * len(probe.years) <= 25_000)
        self.totals = probe.simulator.totals(self.designs, probe.years.all)
        # Limits that some design meets exactly are the hardest on the bounds.
        order = np.argsort(self.totals.unserved_kwh.max(axis=0))
        reliable = self.designs[order[: len(order) // 2 + 1]]
        one, other = (appraise(probe, design) for design in random.choice(reliable, 2))
        limits = {"max_lpsp": random.choice([one.reached["max_lpsp"]] * 4 + [0])}
        for name in ("min_renewable_share", "max_fuel_l", "max_capital", "max_capacity_shortage"):
            if random.random() < 0.2:
                limits[name] = random.choice([one, one, other]).reached[name]
        if limits.get("max_capacity_shortage", 0) > 1:  # the reserve counts on top of the load
            del limits["max_capacity_shortage"]
        values = {f"study.{name}": limit for name, limit in limits.items()}
        self.project = gridplanner.with_values(self.project, values)
        self.evaluator = evaluator_of(self.project)
        self.space, self.years = self.evaluator.space, self.evaluator.years
        self.problems, self.points = (
            problems_of(self.evaluator),
            points_of(self.space, self.designs),
        )
        self.all_costs, violations = self.evaluator.evaluate(self.designs)
        self.costs = np.where(violations > 0, np.inf, self.all_costs)
        self.slack = 1e-9 * np.abs(self.all_costs).max()

    def inside(self, lowest, highest):
        """For each box, which designs it holds."""
        return ((self.points[:, None] >= lowest) & (self.points[:, None] <= highest)).all(axis=2).T

    def own(self, problem):
        return self.inside(problem.lower, problem.upper[None, :])[0]

    def random_boxes(self, problem, count):
        corners = self.random.choice(self.points[self.own(problem)], (2, count))
        lowest, highest = corners.min(axis=0), corners.max(axis=0)
        # Most are narrow, as in a search, where one slip in a bound shows the soonest.
        is_narrow = self.random.random(lowest.shape) < self.random.random((count, 1))
        highest = np.where(is_narrow, lowest, highest)
        kept = problem.worth_bounding(lowest, highest) & self.inside(lowest, highest).any(axis=1)
        return lowest[kept], highest[kept]


@settings(max_examples=120)
@given(SEEDS, st.sampled_from([0, 0, 0, 0.1]), st.booleans())
def test_the_search_equals_enumeration(seed, gap, is_fine):
    case, standings = Enumerated(seed, is_fine=is_fine), []
    outcome = exact.solve(case.problems, Control(gap=gap, report=standings.append))
    least, found = case.costs.min(), outcome.so_far
    if least == np.inf:
        assert outcome.status == "infeasible"
        return
    assert outcome.status == "optimal"
    assert case.costs[(case.points == found.best).all(axis=1)] == pytest.approx([found.cost])
    assert least - case.slack <= found.cost <= least + gap * abs(found.cost) + case.slack
    assert all(each.lower_bound <= least + case.slack for each in standings if each.lower_bound)


@settings(max_examples=120)
@given(SEEDS, st.booleans())
def test_a_box_bounds_every_total_and_the_cost_of_every_design_in_it(seed, is_fine):
    case = Enumerated(seed, is_fine=is_fine)
    follows_load = np.array(
        [case.space.strategy(d) in (None, "load_following") for d in case.designs]
    )
    for problem in filter(lambda each: case.own(each).any(), case.problems):
        lowest, highest = case.random_boxes(problem, 96 // len(case.problems))
        corners = designs_at(case.space, lowest), designs_at(case.space, highest)
        least = case.evaluator.simulator.least_totals(*corners, case.years.all).rows
        bounds = problem.bounds(lowest, highest, np.full(len(lowest), np.inf))
        for box, inside in enumerate(case.inside(lowest, highest)):
            assert follows_load[inside].all()
            assert (least[..., box] <= case.totals.rows[..., inside].min(axis=2) + 1e-5).all()
            assert bounds[box] <= case.costs[inside].min() + case.slack


@settings(max_examples=30)
@given(SEEDS)
def test_the_bounds_on_a_single_design_are_its_totals(seed):
    case = Enumerated(seed, most_designs=300)
    follows_load = case.space.follows_load(case.designs)
    designs = case.designs[follows_load]
    least = case.evaluator.simulator.least_totals(designs, designs, case.years.all).rows
    rows = case.totals.rows[..., follows_load]
    if case.space.plant.grid:  # the bound lets the grid spare the battery more than it does
        least[DRAWN] = np.maximum(least[DRAWN], rows[DRAWN])
    if not case.space.plant.grid or not case.space.plant.demand.tank:
        np.testing.assert_allclose(least, rows, rtol=1e-7, atol=1e-5)


@settings(max_examples=80)
@given(SEEDS, st.booleans())
def test_no_cut_shuts_out_a_feasible_design_or_overstates_its_cost(seed, is_fine):
    case = Enumerated(seed, is_fine=is_fine)
    paid = case.totals.weighted(case.evaluator.costing.cost_weights)
    outputs_kwh = np.vstack([paid.output_kwh, paid.export_kwh]).T
    for problem in case.problems:
        linear, own = problem.linear, case.own(problem)
        points, helpers = case.points[own], outputs_kwh[own, : len(linear.helper_cost)]
        floors = points @ linear.unit_cost + helpers @ linear.helper_cost
        assert (
            floors + problem.fixed_costs(points, points) <= case.all_costs[own] + case.slack
        ).all()
        assert (helpers <= linear.helper_limit).all()
        feasible = np.hstack([points, helpers])[case.costs[own] < np.inf]
        tried = case.random.uniform(problem.lower, problem.upper, (4, len(problem.lower)))
        for cut in (*linear.cuts, *(cut for point in tried for cut in problem.cuts(point))):
            assert (feasible @ cut.weights >= cut.least).all()


@settings(max_examples=35)
@given(SEEDS)
def test_each_architecture_gets_its_best_design(seed):
    case = Enumerated(seed)
    result = gridplanner.run(gridplanner.with_values(case.project, {"study.gap": 0}))
    best = {}
    for row in np.argsort(-case.costs):
        if case.costs[row] < np.inf:
            best[family_of(case.space, case.designs[row])] = case.costs[row]
    rows = result.sizing.architectures
    assert [row.cost for row in rows] == pytest.approx(sorted(best.values()), abs=case.slack)
    assert sorted(row.name for row in rows) == sorted(
        family_name(case.space, each) for each in best
    )
    assert result.has_answer == bool(best)
    assert all(row.gap == 0 for row in rows)


@settings(max_examples=30)
@given(SEEDS, st.data())
def test_one_more_option_never_makes_the_optimum_dearer(seed, data):
    project = random_project(seed, generators=1 + seed % 2, most_designs=10**6)
    values = {"study.max_lpsp": 0.05, "study.strategy": "best", "study.rank_architectures": False}
    project = gridplanner.with_values(project, values)
    optional = [
        f"components.{part.id}.enabled"
        for part in project.sites[0].components[1:]
        if part.units_range.start == 0 and part.role != "converter"
    ]
    withdrawn = [{"study.strategy": name} for name in ("load_following", "cycle_charging")]
    withdrawn += [{path: False} for path in optional]
    fewer = gridplanner.run(gridplanner.with_values(project, data.draw(st.sampled_from(withdrawn))))
    more = gridplanner.run(project)
    if fewer.has_answer:
        assert more.status == "optimal"
        assert more.lower_bound <= fewer.cost + 1e-6
        assert more.cost <= fewer.cost + 0.001 * abs(more.cost) + 1e-6


@settings(max_examples=30)
@given(SEEDS)
def test_the_nearest_design_leaves_the_least_unserved(seed):
    project = random_project(seed, generators=0)
    sizing = evaluator_of(project)
    unserved_kwh = sizing.simulator.totals(all_designs(sizing.space), sizing.years.all).unserved_kwh
    result = gridplanner.run(gridplanner.with_values(project, {"study.max_lpsp": 0}))
    assert result.metrics["unserved_kwh"] == pytest.approx(unserved_kwh.min(), abs=1e-3)


def test_going_depth_first_to_save_memory_changes_nothing(benchmark_project, monkeypatch):
    monkeypatch.setattr(exact, "_MOST_OPEN_VALUES", 0)
    assert gridplanner.run(benchmark_project).decisions == {"pv": 1216, "wind": 0, "battery": 244}


@pytest.mark.parametrize("seed", range(12))
def test_a_design_is_given_up_only_if_it_cannot_win(seed, monkeypatch):
    monkeypatch.setattr(problem_module, "_MANY", 1)
    case = Enumerated(2 * seed, generators=1, is_fine=seed % 2)
    for problem in case.problems:
        for row in np.flatnonzero(case.own(problem) & (case.costs < np.inf))[::37]:
            cost = case.costs[[row]]
            assert problem.costs(case.points[[row]], cost + case.slack) == pytest.approx(cost)


def test_a_proof_that_is_given_up_has_a_true_gap(monkeypatch):
    monkeypatch.setattr(formulation, "MOST_POINTS", 10)
    monkeypatch.setattr(exact, "_ROUNDS_PER_COUNT", 1)
    project = hybrid_village(strategy="cycle_charging", rank_architectures=False)
    quick, proven = (
        gridplanner.run(project),
        gridplanner.run(gridplanner.with_values(project, {"study.gap": 0})),
    )
    assert (quick.status, proven.status) == ("feasible", "optimal")
    assert quick.lower_bound < proven.cost <= quick.cost < 1.005 * proven.cost
    assert "give a gap tolerance" in quick.explanation
