"""Costs designs, and holds them to a study's limits in all their years."""

from typing import Literal

import numpy as np

from gridplanner.plant.dispatch_rules import DispatchRules
from gridplanner.plant.limits import ROUNDING_SHARE, LimitName, Limits
from gridplanner.plant.plant import compile_plant
from gridplanner.project.model import Economics, Site
from gridplanner.project.studies import SizingStudy
from gridplanner.project.year import FloatArray
from gridplanner.simulation.batch import load_kernels
from gridplanner.simulation.system import System
from gridplanner.simulation.totals import Totals
from gridplanner.solvers.problem import Points
from gridplanner.studies.sizing.costing import Costing
from gridplanner.studies.sizing.designs import DesignSpace, Strategy, strategies_of
from gridplanner.studies.sizing.simulator import Simulator
from gridplanner.studies.sizing.years import Ages, Indices, Years, recorded_weather

Miss = LimitName | Literal["motor"]


class Evaluator:
    def __init__(self, simulator: Simulator, economics: Economics, limits: Limits) -> None:
        self.simulator, self.economics, self.limits = simulator, economics, limits
        self.space, self.years = simulator.space, simulator.years
        self.plant = self.space.plant
        self.costing = Costing(self.space, self.years, economics)
        self.evaluations = 0

    @classmethod
    def of(cls, site: Site, economics: Economics, study: SizingStudy) -> "Evaluator":
        """The site must be free of the problems that `checks.py` finds."""
        is_every, project_years = study.years == "every", economics.project_years
        most_scale = study.most_demand_scale(project_years)
        plant = compile_plant(site, most_scale)
        years = Years.of(
            Ages.of(plant, project_years, study.demand_growth, is_every),
            recorded_weather(plant) if study.weather_years != "one" else (),
            study.weather_share if study.weather_years == "share" else 1.0,
        )
        space = DesignSpace(plant, most_scale, strategies_of(study))
        limits = plant.limits(
            study.max_lpsp,
            study.min_renewable_share,
            study.max_fuel_l,
            study.max_capital,
            study.max_capacity_shortage,
        )
        own = System.of(plant, study.set_point, DispatchRules.of(study))
        for looks_ahead in {each.look_ahead_h > 0 for each in space.strategies}:
            load_kernels(own.is_plain and not looks_ahead)
        return cls(Simulator(space, years, own), economics, limits)

    def with_limits(self, limits: Limits) -> "Evaluator":
        return Evaluator(self.simulator, self.economics, limits)

    def under(self, strategies: list[Strategy]) -> "Evaluator":
        space = DesignSpace(self.plant, self.space.demand_scale, strategies)
        return Evaluator(
            Simulator(space, self.years, self.simulator.own), self.economics, self.limits
        )

    def in_years(self, years: Years) -> "Evaluator":
        simulator = Simulator(self.space, years, self.simulator.own)
        return Evaluator(simulator, self.economics, self.limits)

    def evaluate(self, designs: Points) -> tuple[FloatArray, FloatArray]:
        """The cost of each design, and how far it is over the limits."""
        self.evaluations += len(designs)
        totals = self.simulator.totals(designs, self.years.all)
        over = self.excesses(designs, designs, totals, self.years.all)
        return self.costing.costs(designs, totals), np.sum(list(over.values()), axis=0)

    def feasible_costs(self, designs: Points, allowed_kwh: FloatArray | None = None) -> FloatArray:
        """Infinite for a design that misses a limit. Most of those fail in the weakest years."""
        self.evaluations += len(designs)
        years, costs = self.years, np.full(len(designs), np.inf)
        # A year that may be missed is still paid for, so it must be run to its end.
        hopeless = 1.0 if years.allowed_misses else self.limits.max_lpsp + 3 * ROUNDING_SHARE
        rows = np.arange(len(designs))
        for tried in (years.weakest, years.all)[len(years.weakest) == len(years) :]:
            left = designs[rows]
            totals = self.simulator.totals(left, tried, hopeless, allowed_kwh)
            passes = ~np.any(list(self.excesses(left, left, totals, tried).values()), axis=0)
            rows = rows[passes]
        costs[rows] = self.costing.costs(left, totals)[passes]
        return costs

    def limits_missed(self, design: Points) -> list[Miss]:
        """Not counted as an evaluation: the design has had one."""
        designs, years = design[None, :], self.years.all
        over = self.excesses(designs, designs, self.simulator.totals(designs, years), years)
        return [name for name, share in over.items() if share.any()]

    def held_lpsp(self, designs: Points) -> FloatArray:
        """In the worst of the years that must hold."""
        self.evaluations += len(designs)
        years = self.years.all
        lpsp = (
            self.simulator.totals(designs, years).unserved_kwh / self.simulator.demand_kwh[:, None]
        )
        return np.asarray((lpsp * ~self.years.forgiven(years, lpsp)).max(axis=0))

    def excesses(
        self, lowest: Points, highest: Points, totals: Totals, years: Indices
    ) -> dict[Miss, FloatArray]:
        """How far each design is over each limit, in shares that can be added up; 0 within it.

        Given the least totals of boxes, it is the least that any of their designs is over.
        """
        limits, by_year = self.limits, self.yearly_excesses(lowest, highest, totals, years)
        is_held = ~self.years.forgiven(years, np.sum(list(by_year.values()), axis=0))
        over = {name: (share * is_held).max(axis=0) for name, share in by_year.items()}
        if limits.max_capital is not None:
            excess = self.costing.capital(lowest) - limits.max_capital
            over["max_capital"] = _beyond_rounding(excess / max(limits.max_capital, 1.0))
        if self.plant.demand.motors:
            over["motor"] = _beyond_rounding(self.space.starting_lack(lowest, highest))
        return over

    def yearly_excesses(
        self, lowest: Points, highest: Points, totals: Totals, years: Indices
    ) -> dict[Miss, FloatArray]:
        limits, demand_kwh = self.limits, self.simulator.demand_kwh[years, None]
        lpsp = totals.unserved_kwh / demand_kwh
        over: dict[Miss, FloatArray] = {"max_lpsp": lpsp - limits.max_lpsp}
        if limits.min_renewable_share is not None:
            fossil = self.fossil_kwh(totals) / demand_kwh
            over["min_renewable_share"] = fossil - (1 - limits.min_renewable_share) * (1 - lpsp)
        if limits.max_fuel_l is not None:
            # Against the demand, so that a limit of 0 works: a litre makes about 3 kWh.
            excess_l = self.costing.fuel_l(lowest, highest, totals) - limits.max_fuel_l
            over["max_fuel_l"] = 3 * excess_l / demand_kwh
        if limits.max_capacity_shortage is not None:
            shortage = totals.capacity_shortage_kwh / demand_kwh
            over["max_capacity_shortage"] = shortage - limits.max_capacity_shortage
        return {name: _beyond_rounding(share) for name, share in over.items()}

    def fossil_kwh(self, totals: Totals) -> FloatArray:
        is_fossil = [engine.is_fossil for engine in self.plant.engines]
        return np.asarray(totals.output_kwh[np.flatnonzero(is_fossil)].sum(axis=0))


def _beyond_rounding(share: FloatArray) -> FloatArray:
    return np.maximum(share - ROUNDING_SHARE, 0.0)
