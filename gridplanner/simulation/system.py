"""A microgrid as the simulation sees it: plain numbers for one unit of everything."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridplanner.kernels.arguments import (
    FloatTable,
)
from gridplanner.plant.demand import Tank
from gridplanner.plant.dispatch_rules import DispatchRules
from gridplanner.plant.plant import Plant
from gridplanner.plant.roles import UNLIMITED, Converter, Dispatchable, Grid, Storage, outputs_kw
from gridplanner.project.year import MONTH_START_HOUR, FloatArray

WARM_UP_HOURS = MONTH_START_HOUR[12] - MONTH_START_HOUR[11]  # December
# A design's last columns, counted from its end.
BATTERIES, CONVERTERS, FEEDSTOCK, CYCLING = range(-4, 0)


class Constants(NamedTuple):
    """What every design shares. The types never vary, so that each kernel is compiled once."""

    converter_kw: float  # these two of one unit
    standby_kw: float
    converter_efficiency: float
    storing_efficiency: float  # the controller's times the battery's
    discharge_efficiency: float
    kept_per_hour: float
    # Of one battery unit:
    usable_kwh: float
    leak_kwh: float  # each hour, from under the floor
    start_kwh: float
    set_point_kwh: float
    most_stored_kwh: float  # in an hour
    most_drawn_kw: float
    tank_kwh: float
    pump_kw: float  # 0 without a deferrable load
    dc_sources: int
    warm_up_hours: int
    lead_in_hours: int  # as many, but a tank needs them even where the battery has none
    has_reserve: bool
    reserve_load: float
    generator_first: bool
    look_ahead_h: int
    grids: int  # 0 or 1: it is the first of the engines
    kept_kwh: float  # of one battery unit, above its floor
    recharging: float  # 1 if the grid may charge the battery, else 0
    export_share: float  # of the import limit
    export_price: float


class Tables(NamedTuple):
    """The arrays that a kernel reads. Designs reach it in `System.kernel_columns` order."""

    # A row for each hour: the load, the tank's draw, and then DC and AC sources' unit outputs.
    hours: FloatTable
    sources: int
    engines: FloatTable  # a row for each: unit_kw, min_load, most_kwh
    source_shares: FloatTable  # a row for each: of its output, what needs a reserve and is trusted
    # A row for each hour: the grid's price, whether it is meant to be up, and whether each engine
    # is available. It has no rows if all always are.
    engine_hours: FloatTable
    is_plain: bool = False  # a kernel sets it, from `System.is_plain`


@dataclass(frozen=True)
class System:
    """One year of a plant, with one type of battery and one of converter.

    A design for it is a row of numbers, which need not be whole: the units of each source and of
    each engine, and then the four named columns. FEEDSTOCK multiplies the year's feedstock, and
    CYCLING is 1 for cycle charging and 0 for load following.

    Steps last an hour, so a power in kW is also the step's energy in kWh.
    """

    load_kw: FloatArray  # without the deferrable load
    unit_output_kw: FloatArray  # a row for each source
    on_ac_bus: NDArray[np.bool_]  # for each source
    storage: Storage = field(default_factory=Storage)
    converter: Converter = field(default_factory=Converter)
    engines: tuple[Dispatchable, ...] = ()  # in the order in which they start
    set_point_soc: float = 1.0  # where cycle charging ends
    tank: Tank | None = None
    rules: DispatchRules = field(default_factory=DispatchRules)
    follows: tuple[str | None, ...] = ()  # what each of the first sources does: "sun", "wind", ...

    @classmethod
    def of(cls, plant: Plant, set_point_soc: float, rules: DispatchRules | None = None) -> "System":
        """With the first of its batteries and of its converters."""
        return cls(
            load_kw=plant.demand.firm_kw,
            unit_output_kw=outputs_kw(plant.sources),
            on_ac_bus=np.array([source.bus == "ac" for source in plant.sources], np.bool_),
            storage=next(iter(plant.batteries), Storage()),
            converter=next(iter(plant.converters), Converter()),
            engines=plant.engines,
            set_point_soc=set_point_soc,
            tank=plant.demand.tank,
            rules=rules or DispatchRules(),
            follows=tuple(source.follows for source in plant.sources),
        )

    def run_with(
        self, storage: Storage, converter: Converter, set_point_soc: float, rules: DispatchRules
    ) -> "System":
        """`rules` must have this one's reserves and trusted share."""
        other = replace(
            self, storage=storage, converter=converter, set_point_soc=set_point_soc, rules=rules
        )
        vars(other)["tables"] = self.tables  # they are large
        return other

    @property
    def grid(self) -> Grid | None:
        return next((engine for engine in self.engines[:1] if isinstance(engine, Grid)), None)

    @property
    def is_plain(self) -> bool:
        """The usual plant has kernels of its own, which spend no time on what it lacks."""
        has_timetable = any(engine.available is not None for engine in self.engines)
        has_rule = self.rules.look_ahead_h or self.rules.generator_first
        return not (self.on_ac_bus.any() or self.tank or self.grid or has_timetable or has_rule)

    @property
    def source_columns(self) -> slice:
        return slice(0, len(self.on_ac_bus))

    @property
    def engine_columns(self) -> slice:
        return slice(len(self.on_ac_bus), self.width + BATTERIES)

    @property
    def width(self) -> int:
        return len(self.on_ac_bus) + len(self.engines) - BATTERIES

    def design(
        self, makers: ArrayLike, batteries: float = 0, converters: float = 1, cycling: bool = False
    ) -> FloatArray:
        """`makers` has the units of the sources and then of the engines."""
        return np.append(makers, [batteries, converters, 1.0, cycling])

    @cached_property
    def demand_kwh(self) -> float:
        return float(self.load_kw.sum() + (self.tank.draw_kw.sum() if self.tank else 0.0))

    @cached_property
    def unit_energy_kwh(self) -> FloatArray:
        return np.asarray(self.unit_output_kw.sum(axis=1))

    @property
    def warm_up_hours(self) -> int:
        """How many of the year's last hours are run, uncounted, before it begins."""
        if self.storage.initial_soc is not None:
            return 0
        return min(WARM_UP_HOURS, len(self.load_kw))

    @cached_property
    def constants(self) -> Constants:
        storage, converter, tank = self.storage, self.converter, self.tank
        rules, grid = self.rules, self.grid
        charge_kw, discharge_kw = storage.max_charge_kw, storage.max_discharge_kw
        return Constants(
            converter_kw=float(converter.unit_size),
            standby_kw=float(converter.standby_kw),
            converter_efficiency=float(converter.efficiency),
            storing_efficiency=float(converter.controller_efficiency * storage.charge_efficiency),
            discharge_efficiency=float(storage.discharge_efficiency),
            kept_per_hour=1.0 - storage.self_discharge_per_hour,
            usable_kwh=float(storage.usable_kwh),
            leak_kwh=float(storage.floor_kwh * storage.self_discharge_per_hour),
            start_kwh=float(storage.start_kwh),
            set_point_kwh=float(storage.unit_size * (self.set_point_soc - storage.min_soc)),
            most_stored_kwh=(
                UNLIMITED if charge_kw is None else float(charge_kw * storage.charge_efficiency)
            ),
            most_drawn_kw=UNLIMITED if discharge_kw is None else float(discharge_kw),
            tank_kwh=float(tank.capacity_kwh) if tank else 0.0,
            pump_kw=float(tank.pump_kw) if tank else 0.0,
            dc_sources=int(np.count_nonzero(~self.on_ac_bus)),
            warm_up_hours=self.warm_up_hours,
            lead_in_hours=min(WARM_UP_HOURS, len(self.load_kw)) if tank else self.warm_up_hours,
            has_reserve=rules.has_reserve,
            reserve_load=float(rules.reserve_load),
            generator_first=rules.generator_first,
            look_ahead_h=min(rules.look_ahead_h, len(self.load_kw)),
            grids=int(grid is not None),
            kept_kwh=float(storage.unit_size * max(rules.kept_soc - storage.min_soc, 0)),
            recharging=float(grid is not None and grid.recharges),
            export_share=grid.export_kw / grid.unit_size if grid else 0.0,
            export_price=float(grid.export_price_per_kwh) if grid else 0.0,
        )

    @cached_property
    def kernel_columns(self) -> NDArray[np.intp]:
        """A design's columns with the DC sources first."""
        others = np.arange(len(self.on_ac_bus), self.width)
        return np.append(np.argsort(self.on_ac_bus, kind="stable"), others)

    @cached_property
    def tables(self) -> Tables:
        order = self.kernel_columns[self.source_columns]
        draw_kw = self.tank.draw_kw if self.tank else np.zeros(len(self.load_kw))
        hours = np.column_stack([self.load_kw, draw_kw, *self.unit_output_kw[order]])
        engines = [(engine.unit_size, engine.min_load, engine.most_kwh) for engine in self.engines]
        rules, shares = self.rules, np.tile([0.0, 1.0], (len(order), 1))
        for at, follows in enumerate(self.follows):
            if follows in ("sun", "wind"):
                reserve = rules.reserve_pv if follows == "sun" else rules.reserve_wind
                shares[at] = reserve, rules.trusted_share
        return Tables(
            hours=hours.astype(np.float64),
            sources=len(order),
            engines=np.array(engines, np.float64).reshape(-1, 3),
            source_shares=shares[order],
            engine_hours=self._engine_hours(),
        )

    @cached_property
    def available(self) -> FloatArray:
        """A row for each engine."""
        always = np.ones(len(self.load_kw))
        rows = [always if each.available is None else each.available for each in self.engines]
        return np.array(rows, np.float64).reshape(len(rows), len(always))

    def _engine_hours(self) -> FloatArray:
        if self.grid is None and all(engine.available is None for engine in self.engines):
            return np.zeros((0, 0))
        none = np.zeros(len(self.load_kw))
        of_grid = (self.grid.price_per_kwh, self.grid.scheduled) if self.grid else (none, none)
        return np.column_stack([*of_grid, *self.available]).astype(np.float64)
