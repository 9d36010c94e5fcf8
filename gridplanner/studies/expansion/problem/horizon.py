"""An expansion problem as plain numbers. In arrays, years count from 0 along the last axis."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridplanner.project.model import Economics
from gridplanner.project.year import FloatArray

if TYPE_CHECKING:
    from gridplanner.studies.expansion.problem.simulator import YearSimulator

Counts = NDArray[np.int64]
AGELESS = 10**9  # the life of a machine that wears only by running
NO_LIMIT = 10**9


@dataclass(frozen=True)
class InitialBatch:
    """Units that are there as year 1 begins. At the age of their life, they have just retired."""

    units: int
    age_years: int
    is_paid_for: bool = True  # otherwise they are bought in year 1
    life_used: float = 0.0  # of a machine that wears by running


@dataclass(frozen=True)
class RunningPrices:
    """Of one unit of an engine, by year."""

    fuel: FloatArray
    om_per_hour: FloatArray
    life_hours: float


@dataclass(frozen=True, kw_only=True)
class Asset:
    """One type of unit. Prices are those of one unit, by year."""

    id: str
    name: str
    kind: str
    unit_size: float
    size_unit: str
    is_one_machine: bool = False
    is_in_steps: bool = False  # its units are parts of one rating, so it is shown in kW
    can_grow: bool = True  # the user can raise `most`
    is_grid: bool = False  # a connection has no salvage, and its "fuel" is a kWh at the mean price

    life_years: int
    degradation: float = 0.0
    initial: tuple[InitialBatch, ...] = ()

    build_price: FloatArray
    replacement_price: FloatArray
    om_price: FloatArray
    salvage_price: FloatArray
    fuel_cost: FloatArray  # of a unit that runs by a timetable
    fixed_price: float = 0.0  # paid once, with the first unit that replaces none
    running: RunningPrices | None = None

    fewest: Counts  # in service, by year
    most: int = NO_LIMIT  # in service, unless there are more at the start
    most_built: int = NO_LIMIT  # in a year
    per_string: int = 1  # a year builds whole strings, and its `odd_units`
    odd_units: Counts  # these replace the installed units that fill no whole string

    unit_kwh: float = 0.0
    price_per_kwh: FloatArray | None = None  # an engine's is that at its most efficient load


@dataclass(frozen=True)
class SiteCosts:
    """The shares are of the price of the equipment that is bought, without replacements."""

    once: float = 0.0
    yearly: float = 0.0
    once_share: float = 0.0
    yearly_share: float = 0.0


@dataclass(frozen=True)
class SavingProgramme:
    """A demand-side programme."""

    name: str
    life_years: int
    start_price: FloatArray
    most_kwh: float


@dataclass(frozen=True)
class Measure:
    """What one programme can save in one end use."""

    programme: int
    end_use: str
    most_kwh: FloatArray
    price_per_kwh: FloatArray


@dataclass(frozen=True)
class Plan:
    """One plan, or many along leading axes."""

    built: Counts  # by asset and year
    starts: Counts  # by programme and year
    saved_kwh: FloatArray  # by measure and year


@dataclass(frozen=True)
class Horizon:
    """Its parts may hold more years than it has, so that a shorter horizon is a cheap copy."""

    years: int
    economics: Economics  # without its own number of years
    pays_as_sizing: bool  # or by the published method: docs/internals/solvers.md
    assets: tuple[Asset, ...]
    site_costs: SiteCosts
    programmes: tuple[SavingProgramme, ...]
    measures: tuple[Measure, ...]
    all_demand_kwh: FloatArray
    all_budgets: FloatArray  # infinite where there is none
    max_capital: float
    all_open: NDArray[np.bool_]  # whether building is allowed
    replaces_in_any_year: bool
    simulator: "YearSimulator | None" = None  # None for a plan by energy

    def first(self, years: int) -> "Horizon":
        return replace(self, years=years)

    def of_assets(self, read: Callable[[Asset], ArrayLike | None]) -> FloatArray:
        """A row for each asset, from a figure or from figures by year. None is 0."""
        return self._stacked([0.0 if (got := read(a)) is None else got for a in self.assets])

    @property
    def demand_kwh(self) -> FloatArray:
        return self.all_demand_kwh[: self.years]

    @property
    def budget(self) -> FloatArray:
        first, *later = self.all_budgets[: self.years]
        return np.array([min(first, self.max_capital), *later])

    @property
    def is_open(self) -> NDArray[np.bool_]:
        return self.all_open[: self.years]

    @property
    def replaces_engines(self) -> bool:
        """Whether an engine is replaced at the end of its life, or pays for its wear as it runs."""
        return self.pays_as_sizing and self.simulator is not None

    @cached_property
    def discount(self) -> FloatArray:
        """Of what is paid as each year ends."""
        return np.asarray((1 + self.economics.discount_rate) ** -np.arange(1.0, self.years + 1))

    @cached_property
    def build_discount(self) -> FloatArray:
        """Of building, replacing and starting a programme."""
        return self.discount * (1 + self.economics.discount_rate * self.pays_as_sizing)

    @cached_property
    def build_price(self) -> FloatArray:
        return self.of_assets(lambda asset: asset.build_price)

    @cached_property
    def renewal_price(self) -> FloatArray:
        """Of a unit that is built as another retires."""
        price = self.of_assets(lambda asset: asset.replacement_price)
        return price if self.pays_as_sizing else np.minimum(price, self.build_price)

    @cached_property
    def per_string(self) -> Counts:
        return np.array([asset.per_string for asset in self.assets], np.int64)

    @cached_property
    def odd_units(self) -> Counts:
        return self.of_assets(lambda asset: asset.odd_units).astype(np.int64)

    @cached_property
    def most_in_service(self) -> FloatArray:
        """What is there at the start breaks no limit, but lifts it only while it serves."""
        initial, year = np.zeros((len(self.assets), self.years)), np.arange(self.years)
        for at, asset in enumerate(self.assets):
            for batch in asset.initial:
                initial[at] += batch.units * (batch.age_years + year < asset.life_years)
        return np.maximum(self.of_assets(lambda asset: asset.most), initial)

    @cached_property
    def unit_kwh(self) -> FloatArray:
        return self.of_assets(lambda asset: asset.unit_kwh)

    @cached_property
    def price_per_kwh(self) -> FloatArray:
        return self.of_assets(lambda asset: asset.price_per_kwh)

    @cached_property
    def start_price(self) -> FloatArray:
        return self._stacked([programme.start_price for programme in self.programmes])

    @cached_property
    def saving_price(self) -> FloatArray:
        return self._stacked([measure.price_per_kwh for measure in self.measures])

    @cached_property
    def most_saved_kwh(self) -> FloatArray:
        return self._stacked([measure.most_kwh for measure in self.measures])

    @cached_property
    def programme_of(self) -> Counts:
        return np.array([measure.programme for measure in self.measures], np.int64)

    @cached_property
    def ages(self) -> Counts:
        """By the year of building and the year of service. It is negative before building."""
        return np.arange(self.years)[None, :] - np.arange(self.years)[:, None]

    def running(self, starts: Counts) -> FloatArray:
        """How many runs of each programme are under way in each year."""
        lives = np.array([programme.life_years for programme in self.programmes]).reshape(-1, 1, 1)
        return spread(starts, ((self.ages >= 0) & (self.ages < lives)).astype(np.float64))

    def _stacked(self, rows: list[ArrayLike]) -> FloatArray:
        length = len(self.all_demand_kwh)
        whole = np.array([np.broadcast_to(row, length) for row in rows], np.float64)
        return whole.reshape(len(rows), length)[:, : self.years]


def spread(counts: Counts | FloatArray, weights: FloatArray) -> FloatArray:
    """What the counts of each row and year come to in later years, by that row's own weights."""
    return np.asarray((counts[..., None, :].astype(np.float64) @ weights)[..., 0, :])
