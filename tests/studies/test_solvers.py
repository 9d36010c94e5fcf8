"""The metaheuristics on a real study, alone and in a comparison."""

import statistics

import pytest

import gridplanner
from gridplanner.solvers import exact
from gridplanner.solvers.metaheuristics.registry import METAHEURISTICS
from tests.support.sites import hybrid_village

OPTIMUM = 645_682.46


@pytest.fixture(scope="module")
def race(benchmark_project):
    values = {"study.mode": "compare", "study.seeds": 5}
    return gridplanner.run(gridplanner.with_values(benchmark_project, values))


@pytest.mark.parametrize("name", METAHEURISTICS)
def test_each_ends_feasible_with_a_median_within_two_percent(race, name):
    (record,) = (record for record in race.comparison.records if record.solver == name)
    assert (len(record.costs), record.feasible_share, record.evaluations) == (5, 1, 10_000)
    assert OPTIMUM - 0.005 <= record.best <= statistics.median(record.costs) <= 1.02 * OPTIMUM
    assert record.curve[-1] == (10_000, pytest.approx(statistics.median(record.costs)))
    assert record.mean == pytest.approx(statistics.mean(record.costs))


@pytest.mark.parametrize("name", METAHEURISTICS)
def test_a_seed_repeats_its_run_without_the_exact_search(
    benchmark_project, race, name, monkeypatch
):
    monkeypatch.delattr(exact, "solve_families")
    result = gridplanner.run(benchmark_project, solver=name, seed=3)
    (record,) = (record for record in race.comparison.records if record.solver == name)
    assert result.cost == pytest.approx(record.costs[3], rel=1e-12)
    assert (result.status, result.solver, result.evaluations) == ("feasible", name, 10_000)
    assert (result.lower_bound, result.gap, result.metrics["lpsp"]) == (None, None, 0)


def test_a_metaheuristic_that_finds_nothing_claims_no_proof():
    result = gridplanner.run(hybrid_village(max_capital=1, max_evaluations=300), solver="de")
    assert (result.status, result.has_answer) == ("infeasible", False)
    assert "tried 300 candidates and found no feasible design" in result.explanation


def test_a_stopped_comparison_keeps_only_whole_runs():
    reports = []
    project = hybrid_village(
        mode="compare", compared=("de", "pso"), seeds=1000, max_evaluations=500
    )
    result = gridplanner.run(
        project,
        on_progress=reports.append,
        should_stop=lambda: sum(report.comparison is not None for report in reports) >= 3,
    )
    _, de, pso = result.comparison.records
    assert 0 <= len(de.costs) - len(pso.costs) <= 1 <= len(de.costs) < 1000
    assert de.evaluations == 500
    assert "comparison was stopped after" in result.explanation


def test_a_comparison_is_saved_with_the_project(tmp_path, benchmark_project, race):
    gridplanner.save(benchmark_project, tmp_path / "race.gridplan", results=[race])
    assert gridplanner.load_results(tmp_path / "race.gridplan") == [race]
