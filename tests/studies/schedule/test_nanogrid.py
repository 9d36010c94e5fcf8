"""The published nanogrid day. The figures come from a separate implementation of its model."""

import numpy as np
import pytest

import gridplanner
from gridplanner.solvers.metaheuristics.registry import METAHEURISTICS
from tests.support.racing import equal_race, random_search_cost

NANOGRID = gridplanner.example("nanogrid-schedule")


def run(values=None):
    return gridplanner.run(gridplanner.with_values(NANOGRID, values or {}))


@pytest.mark.parametrize(
    ("values", "cost"),
    [
        ({}, 150.4238),
        ({"study.fuel_limits": False}, 150.4238),
        ({"components.diesel-1.max_delivery_l": 8.8}, 150.6453),
        ({"components.diesel-1.max_delivery_l": 8.8, "study.fuel_limits": False}, 150.4238),
    ],
)
def test_the_optimum(values, cost):
    result = run(values)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(cost, rel=1e-4)
    assert result.lower_bound <= cost + 5e-5
    assert run(values | {"study.gap": 0}).cost == pytest.approx(cost, abs=1e-4)


def test_a_small_battery_is_infeasible_and_says_when_and_why():
    result = run({"components.battery.capacity_kwh": 10})
    assert (result.status, result.cost) == ("infeasible", None)
    assert result.metrics["shortfall_kwh"] > 0
    short_hours = set(np.flatnonzero(np.array(result.detail.short_kw) > 1e-6))
    assert short_hours
    assert short_hours <= {*range(6), *range(17, 24)}  # the night
    assert "Supply is short by" in result.explanation
    assert "feasible with a larger battery or more generator power" in result.explanation


def test_too_little_fuel_is_named_as_the_limit():
    result = run({"study.deliveries_l": [5] * 6})
    assert result.status == "infeasible"
    assert "feasible with no limits on tanks and deliveries" in result.explanation


def test_the_schedule_holds_by_plain_arithmetic():
    result = run({"components.diesel-1.max_delivery_l": 8.8})
    day = result.detail
    kw = {flow.id: np.array(flow.power_kw) for flow in (*day.supplies, *day.consumers)}
    supply = kw["pv-1"] + kw["pv-2"] + kw["diesel-1"] + kw["diesel-2"] + day.discharge_kw
    assert supply == pytest.approx(kw["cars"] + day.shifted_load_kw + day.charge_kw, abs=1e-5)
    assert sum(day.shifted_load_kw) == pytest.approx(1044)
    assert kw["cars"].sum() == pytest.approx(100)
    assert not kw["cars"][6:17].any()
    assert abs(np.diff(kw["diesel-1"])).max() <= 3 + 1e-6
    assert day.soc[-1] >= day.soc[0] - 1e-8
    burnt_l = 2.00669 + 0.0602 * kw["diesel-1"] + 0.00010033 * kw["diesel-1"] ** 2
    tank = day.tanks[0]
    assert tank.burnt_l == pytest.approx(burnt_l.reshape(6, 4).sum(axis=1))
    assert max(tank.delivered_l) <= 8.8 + 1e-6
    assert min(tank.level_l) >= -1e-6
    assert np.add(*(each.delivered_l for each in day.tanks)) == pytest.approx(
        [20, 20, 22, 25, 22, 20]
    )
    running = 2.035 + 0.0602 * kw["diesel-1"] + 0.000044 * kw["diesel-1"] ** 2
    assert day.costs["Running Diesel 1"] == pytest.approx(running.sum())
    assert sum(day.costs.values()) == pytest.approx(result.cost)


def test_quarter_hours_cost_about_what_hours_do():
    assert run({"study.step_minutes": 15}).cost == pytest.approx(150.4238, rel=2e-3)


@pytest.fixture(scope="module")
def race():
    return equal_race(NANOGRID, seeds=5), random_search_cost(NANOGRID, seeds=5)


@pytest.mark.parametrize("solver", METAHEURISTICS)
def test_a_metaheuristic_ends_feasible_above_the_bound_and_beats_chance(race, solver):
    comparison, by_chance = race
    (record,) = (record for record in comparison.records if record.solver == solver)
    assert record.feasible_share == 1
    assert min(record.costs) >= comparison.lower_bound - 1e-6
    assert np.median(record.costs) < by_chance
    assert record.median_gap < 1e-3
