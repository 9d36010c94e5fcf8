"""A plant's designs in all their years.

A year with s times the demand is the first year's load with 1/s of every unit, and all its energies
times s. So one table of hours serves every age, and ages go through a kernel side by side.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from gridplanner.plant.roles import UNLIMITED
from gridplanner.project.year import FloatArray
from gridplanner.simulation import system as columns
from gridplanner.simulation.batch import least_totals, year_totals
from gridplanner.simulation.system import System
from gridplanner.simulation.totals import Totals, total_rows
from gridplanner.solvers.problem import Points
from gridplanner.studies.sizing.designs import LEVEL, STRATEGY, DesignSpace
from gridplanner.studies.sizing.years import Indices, Years

Way = tuple[int, ...]  # which battery, converter, level and strategy: each has a system of its own


class Simulator:
    """Its totals are indexed by year and then by design."""

    def __init__(self, space: DesignSpace, years: Years, own: System) -> None:
        self.space, self.years, self.own = space, years, own
        self.design_years = 0  # simulated or bounded so far
        self._is_cycling = np.array([each.name == "cycle_charging" for each in space.strategies])
        self._systems: dict[tuple[Way, int], System] = {}

    @cached_property
    def demand_kwh(self) -> FloatArray:
        by_weather = np.array([system.demand_kwh for system in self._in_each_weather])
        return np.asarray(by_weather[self.years.weather] * self.years.demand_scale)

    def system(self, design: Points | FloatArray, year: int = 0) -> System:
        """With the battery and the converter that the design has."""
        way = tuple(self._ways(design[None, :])[0].tolist())
        return self._system(way, self.years.weather[year])

    def rows(self, designs: Points | FloatArray, years: Indices) -> FloatArray:
        """The designs as a system takes them, by year."""
        space, width = self.space, designs.shape[1]
        strength, installed = (
            self.years.ages.strength[self.years.age[years]],
            np.minimum(designs, space.installed),
        )
        new_share, installed_share = strength[:, None, :width], strength[:, None, width:]
        units = (designs - installed) * new_share + installed * installed_share
        rows = np.empty((*units.shape[:2], self.own.width))
        rows[..., : columns.BATTERIES] = units[..., : self.own.width + columns.BATTERIES]
        rows[..., columns.BATTERIES] = units[..., space.batteries].sum(axis=2)
        rows[..., columns.CONVERTERS] = units[..., space.converters].sum(axis=2)
        rows[..., columns.FEEDSTOCK] = new_share[..., STRATEGY]  # it does not age: 1/s
        rows[..., columns.CYCLING] = self._is_cycling[designs[:, STRATEGY].astype(np.intp)]
        return rows

    def totals(
        self,
        designs: Points,
        years: Indices,
        give_up_share: float = 1.0,
        allowed_kwh: FloatArray | None = None,
    ) -> Totals:
        """A design that leaves more than that share unserved may be given up.

        So may one over `allowed_kwh`, which `year_totals` describes; that is for one year alone.
        """

        def run(system: System, at: Indices, years: Indices) -> Totals:
            rows = self.rows(designs[at], years).reshape(-1, system.width)
            give_up_kwh = give_up_share * system.demand_kwh if give_up_share < 1 else UNLIMITED
            return year_totals(
                system, rows, give_up_kwh, None if allowed_kwh is None else allowed_kwh[at]
            )

        return self._gathered(designs, years, run)

    def least_totals(self, lowest: Points, highest: Points, years: Indices) -> Totals:
        def run(system: System, at: Indices, years: Indices) -> Totals:
            low, high = (
                self.rows(corners[at], years).reshape(-1, system.width)
                for corners in (lowest, highest)
            )
            return least_totals(system, low, high)

        return self._gathered(highest, years, run)

    @cached_property
    def _in_each_weather(self) -> list[System]:
        return [weather.applied_to(self.own) for weather in self.years.weather_years]

    def _system(self, way: Way, weather: int) -> System:
        if (way, weather) not in self._systems:
            (battery, converter, level, at), space = way, self.space
            plant, system, strategy = (
                space.plant,
                self._in_each_weather[weather],
                space.strategies[at],
            )
            self._systems[way, weather] = system.run_with(
                plant.batteries[battery] if plant.batteries else system.storage,
                plant.converters[converter] if plant.converters else system.converter,
                strategy.set_point,
                replace(
                    system.rules, look_ahead_h=strategy.look_ahead_h, kept_soc=space.levels[level]
                ),
            )
        return self._systems[way, weather]

    def _ways(self, designs: Points | FloatArray) -> Indices:
        """With no battery or no converter, any will do."""
        ways = np.zeros((len(designs), 4), np.intp)
        for at, offers in enumerate((self.space.batteries, self.space.converters)):
            if len(offers) > 1:
                ways[:, at] = designs[:, offers].argmax(axis=1)
        ways[:, 2:] = designs[:, LEVEL:]
        return ways

    def _gathered(
        self, designs: Points, years: Indices, run: Callable[[System, Indices, Indices], Totals]
    ) -> Totals:
        sums = np.empty((total_rows(len(self.space.engines)), len(years), len(designs)))
        weather_of = self.years.weather[years]
        for way, at in self._by_way(designs):
            for weather in set(weather_of.tolist()):
                own = np.flatnonzero(weather_of == weather)
                found = run(self._system(way, weather), at, years[own]).rows
                sums[:, own[:, None], at] = found.reshape(len(found), len(own), len(at))
        self.design_years += len(years) * len(designs)
        return Totals(sums).scaled(self.years.demand_scale[years, None])

    def _by_way(self, designs: Points) -> Iterator[tuple[Way, Indices]]:
        ways = self._ways(designs)
        keys = ways @ 256 ** np.arange(4)
        for key, first in zip(*np.unique(keys, return_index=True), strict=True):
            yield tuple(ways[first].tolist()), np.flatnonzero(keys == key)
