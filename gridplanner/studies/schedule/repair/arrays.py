"""A scheduling problem and its flows, in the forms that the kernels take."""

from typing import NamedTuple

from gridplanner.kernels.arguments import (
    BoolRow,
    FloatRow,
    FloatTable,
    FloatTables,
    IntRow,
    IntTable,
)

BATTERY, INVERTER, RECTIFIER, AC_DUMP, DC_DUMP, SHORT, OTHERS = range(7)  # rows of `others_kw`
MIN, MAX, RAMP, START, IS_RUNNING, UP, DOWN = range(7)  # columns of `engines`
LOW, HIGH, LEAST, MOST = range(4)  # rows of each of `loads`
AC, DC, FREE_AC, FREE_DC = range(4)  # rows of `sources_kw`
NOISE = 1e-9


class BatteryLimits(NamedTuple):
    usable_kwh: float
    start_kwh: float
    end_kwh: float
    kept_per_step: float
    storing_efficiency: float
    discharge_efficiency: float
    max_charge_kw: float
    max_discharge_kw: float


class Data(NamedTuple):
    step_h: float
    converter_kw: float
    converter_efficiency: float
    battery: BatteryLimits
    kept_kwh: FloatRow  # the least charge as each step ends
    firm_kw: FloatRow
    sources_kw: FloatTable
    on_dc: BoolRow
    engines: FloatTable
    open_steps: FloatTable  # by engine and step: how long it may run from then on
    loads: FloatTables
    is_shift: BoolRow
    shed_order: IntRow
    shed_shares: FloatTable
    merit_owners: IntTable  # engines, and then sources
    merit_tops_kw: FloatTable


class Flows(NamedTuple):
    """Each by schedule, row and step."""

    is_on: FloatTables
    engine_kw: FloatTables
    source_kw: FloatTables
    flexible_kw: FloatTables
    shed_kw: FloatTables
    others_kw: FloatTables  # the battery's is positive while it charges
