"""A plan's years in the hourly simulation. This is the one place where a plan builds a `System`.

For the batch kernels, what is saved in an end use is a source on the AC bus that has the shape of
that end use's load. That is the same as taking it off the load.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gridplanner.plant.dispatch_rules import DispatchRules
from gridplanner.plant.limits import Limits
from gridplanner.plant.plant import Plant
from gridplanner.plant.roles import Equipment
from gridplanner.project.studies import ExpansionStudy
from gridplanner.project.year import HOURS_PER_YEAR, FloatArray
from gridplanner.simulation.batch import least_totals, load_kernels, year_totals
from gridplanner.simulation.step import RESERVED
from gridplanner.simulation.system import BATTERIES, CONVERTERS, System, Tables
from gridplanner.simulation.totals import Totals
from gridplanner.studies.expansion.problem.demand import end_use_scales, peak_scale
from gridplanner.studies.expansion.problem.equipment import given_level
from gridplanner.studies.sizing.designs import DesignSpace


@dataclass(frozen=True)
class _SystemWithSavings(System):
    """Its last sources are savings. Load that is saved needs no reserve."""

    savings: int = 0

    @cached_property
    def tables(self) -> Tables:
        tables = super().tables
        tables.source_shares[tables.sources - self.savings :, RESERVED] = -self.rules.reserve_load
        return tables


@dataclass(frozen=True)
class YearSimulator:
    """A year's *point* has the effective units of `equipment`, then each measure's saved kWh."""

    plant: Plant
    first: System
    is_cycling: bool
    limits: Limits
    shapes: dict[str, FloatArray]  # of each end use's firm load: kW for each kWh a year
    firm_kwh: dict[str, FloatArray]  # by year
    pump_scale: FloatArray
    peak_scale: FloatArray
    fixed_converter_kw: FloatArray | None  # by year, where the plan does not choose the converter
    checks_motors: bool
    saved_uses: tuple[str, ...]  # of each measure
    _systems: dict[int, System] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls,
        plant: Plant,
        study: ExpansionStudy,
        demand_kwh: dict[str, FloatArray],
        fixed_converter_kw: FloatArray | None = None,
    ) -> "YearSimulator":
        load_kernels()
        demand, scales = plant.demand, end_use_scales(plant.demand, demand_kwh)
        firm_kw = {use: kw for use, kw in demand.firm_by_end_use_kw.items() if kw.any()}
        may_cycle = bool(plant.generators and plant.batteries)
        rules = DispatchRules.of(study, study.strategy == "look_ahead" and may_cycle)
        rules = replace(rules, kept_soc=given_level(plant, study) or 0.0)
        return cls(
            plant=plant,
            first=System.of(plant, study.set_point, rules),
            is_cycling=study.strategy == "cycle_charging" and may_cycle,
            limits=plant.limits(
                study.max_lpsp,
                study.min_renewable_share,
                study.max_fuel_l,
                None,
                study.max_capacity_shortage,
            ),
            shapes={use: kw / kw.sum() for use, kw in firm_kw.items()},
            firm_kwh={use: scales[use] * kw.sum() for use, kw in firm_kw.items()},
            pump_scale=scales.get(demand.tank_end_use, np.ones(study.horizon_years)),
            peak_scale=peak_scale(demand, demand_kwh),
            fixed_converter_kw=fixed_converter_kw,
            # The published method has no such rule, but a converter's rating may bring it in.
            checks_motors=fixed_converter_kw is None
            and (study.costing == "sizing" or bool(plant.converters)),
            saved_uses=tuple(row.end_use for row in study.savings),
        )

    @property
    def max_lpsp(self) -> float:
        return self.limits.max_lpsp

    @property
    def has_envelopes(self) -> bool:
        """They hold under load following, and where no source lowers the reserve."""
        rules = self.first.rules
        return not (
            self.is_cycling or rules.look_ahead_h or (rules.reserve_load and self.saved_uses)
        )

    @property
    def equipment(self) -> tuple[Equipment, ...]:
        """In the order of the assets, of which a fixed converter is the last."""
        return self.plant.equipment[: None if self.fixed_converter_kw is None else -1]

    @property
    def simulated(self) -> int:
        return len(self.equipment)

    # These three are places in a point. The last two have one or none.
    @property
    def engines(self) -> slice:
        sources = len(self.plant.sources)
        return slice(sources, sources + len(self.plant.engines))

    @property
    def battery(self) -> slice:
        return slice(self.engines.stop, self.engines.stop + len(self.plant.batteries))

    @property
    def converter(self) -> slice:
        return slice(self.battery.stop, self.simulated)

    @cached_property
    def needs_converter(self) -> NDArray[np.intp]:
        """The places of what cannot be in service without a converter that the plan chooses."""
        is_on_dc_bus = [item.bus == "dc" for item in self.equipment]
        return np.flatnonzero(is_on_dc_bus if self.fixed_converter_kw is None else [])

    @cached_property
    def starting_shares(self) -> FloatArray | None:
        """By year, how much of the hardest start of a motor one unit can carry: a row for the
        converter, and one for the engines. None if there is nothing to check."""
        if not (self.checks_motors and self.plant.demand.motors):
            return None
        spaces = (DesignSpace(self.plant, scale) for scale in self.peak_scale)
        return np.array([space.starting_share_per_unit[:, : self.simulated] for space in spaces])

    @cached_property
    def feeding_shares(self) -> FloatArray | None:
        """By year, how much of that start one effective unit can feed to the converter."""
        if self.starting_shares is None or self.first.converter.surge_ratio is None:
            return None
        spaces = (DesignSpace(self.plant, scale) for scale in self.peak_scale)
        shares = np.array([space.feeding_shares[: self.simulated, 0] for space in spaces])
        # With no limit on its power, one unit is enough even when it has faded.
        return shares * (100 if self.first.storage.max_discharge_kw is None else 1)

    def plain_system(self, year: int, saved_kwh: dict[str, float]) -> System:
        """That year's system, with these savings taken off the load of their end uses."""
        first, converter = self.first, self.first.converter
        left_kw = (
            shape * max(self.firm_kwh[use][year] - saved_kwh.get(use, 0.0), 0.0)
            for use, shape in self.shapes.items()
        )
        if self.fixed_converter_kw is not None:
            converter = replace(converter, unit_size=float(self.fixed_converter_kw[year]))
        return replace(
            first,
            load_kw=sum(left_kw, np.zeros(HOURS_PER_YEAR)),
            converter=converter,
            tank=first.tank and first.tank.scaled(self.pump_scale[year]),
        )

    def system(self, year: int) -> System:
        """That year's system, with a source for each measure after the real ones."""
        if year not in self._systems:
            plain, nothing = self.plain_system(year, {}), np.zeros(HOURS_PER_YEAR)
            savings = [self.shapes.get(use, nothing) for use in self.saved_uses]
            self._systems[year] = replace(
                _SystemWithSavings(**vars(plain), savings=len(savings)),
                unit_output_kw=np.vstack([plain.unit_output_kw, *savings]),
                on_ac_bus=np.append(plain.on_ac_bus, np.ones(len(savings), np.bool_)),
            )
        return self._systems[year]

    @cached_property
    def columns(self) -> NDArray[np.intp]:
        """The column of each figure of a point, in a design for `system`."""
        sources, measures = self.engines.start, len(self.saved_uses)
        makers = np.arange(self.engines.stop + measures).tolist()
        named = [BATTERIES] * len(self.plant.batteries)
        named += [CONVERTERS] * len(self.equipment[self.converter])
        savings = makers[sources : sources + measures]
        return np.array(makers[:sources] + makers[sources + measures :] + named + savings, np.intp)

    def designs(self, points: FloatArray) -> FloatArray:
        makers = np.zeros(self.engines.stop + len(self.saved_uses))
        designs = np.tile(self.first.design(makers, cycling=self.is_cycling), (len(points), 1))
        designs[:, self.columns] = points
        return designs

    def points(self, effective: FloatArray, saved_kwh: FloatArray) -> FloatArray:
        """With the years along the last axis, as they are given."""
        return np.concatenate([effective[..., : self.simulated, :], saved_kwh], axis=-2)

    def totals(self, year: int, points: FloatArray, highest: FloatArray | None = None) -> Totals:
        """With `highest`, the least of each box from a point to it, if it `has_envelopes`."""
        if highest is None:
            return year_totals(self.system(year), self.designs(points))
        return least_totals(self.system(year), self.designs(points), self.designs(highest))
