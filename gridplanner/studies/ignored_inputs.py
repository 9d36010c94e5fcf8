"""What each study leaves out, as patterns of dotted paths to inputs or to whole items.

A field whose `only_for` lacks the study needs no entry. A test checks that these inputs leave the
result as it is, and that every other one moves it.
"""

from collections.abc import Iterator

from gridplanner.plant.plant import Plant, compile_plant
from gridplanner.plant.roles import Converter, Dispatchable, Equipment, Grid
from gridplanner.project.model import Site
from gridplanner.project.studies import (
    AllocationStudy,
    ExpansionStudy,
    NetworkStudy,
    ScheduleStudy,
    SizingStudy,
    Study,
)
from gridplanner.studies.allocation.from_plant import converter_of

_SITE_COSTS = ("site.costs", "site.connections")
_MOTORS = ("loads.*.largest_motor_kw", "loads.*start_ratio", "components.*.surge_ratio")
_PURCHASE = ("priced_per", "capital_price*", "replacement_price*")
_LIMITS_ON_UNITS = ("min_units", "max_units", "optional", "units_per_string", "bus_voltage_v")


def ignored_by(site: Site, study: Study) -> Iterator[str]:
    match study:
        case SizingStudy():
            yield from _by_sizing(compile_plant(site), study)
        case ScheduleStudy():
            yield from _by_schedule(site, study)
        case AllocationStudy():
            yield from _by_allocation(compile_plant(site), study)
        case ExpansionStudy():
            yield from _by_expansion(compile_plant(site), study)
        case NetworkStudy():
            yield from ("components.*", "resources.*", *_SITE_COSTS, *_MOTORS)


def _of(item: Equipment, *names: str) -> Iterator[str]:
    return (f"components.{item.id}.{name}" for name in names)


def _has_faded(item: Equipment) -> bool:
    return item.worth_in_new_units(1) < 1


def _later_fading(plant: Plant) -> Iterator[str]:
    for item in plant.equipment:
        yield from () if _has_faded(item) else _of(item, "degradation_per_year")


def _by_sizing(plant: Plant, study: SizingStudy) -> Iterator[str]:
    if study.years == "first":
        yield "study.demand_growth"
        yield from _later_fading(plant)


def _by_schedule(site: Site, study: ScheduleStudy) -> Iterator[str]:
    from gridplanner.studies.schedule.from_plant import units_in  # late, as in `runner`

    units, design = units_in(site, study), dict(study.design)
    yield from ("economics.project_years", "economics.discount_rate", "economics.salvage")
    yield from (*_SITE_COSTS, *_MOTORS)
    scheduled = {item.id: item for item in units}
    for component in site.components:
        if (item := scheduled.get(component.id)) is None:
            yield f"components.{component.id}"
            continue
        yield from _of(item, "fixed_price", "om_price_per*year", "installed_hours")
        yield from _of(item, "initial_soc", "start_order")
        if isinstance(item, Grid) and study.kept_soc is not None:
            yield from _of(item, "kept_soc")
        if not _has_faded(item):
            yield from _of(item, "life_years", "installed_age_years", "degradation_per_year")
        if item.id in design:
            yield from _of(item, *_LIMITS_ON_UNITS, *["installed_units"] * (not _has_faded(item)))
        elif not isinstance(item, Converter):
            yield from _of(item, "max_units")
        has_own_curve = isinstance(item, Dispatchable) and item.rules.cost_curve
        if has_own_curve or item.rates is None:  # it pays for no wear
            yield from _of(item, *_PURCHASE, "life_hours", "om_price*", "fuel_price_per_l")
        elif component.quoted_prices[1] is not None:
            yield from _of(item, "capital_price*")


def _by_allocation(plant: Plant, study: AllocationStudy) -> Iterator[str]:
    yield from (
        *_SITE_COSTS,
        *_later_fading(plant),
        "components.*.min_units",
        "components.*.optional",
    )
    yield from ("loads.*",) if study.demand else ()
    yield from _by_counting_energy(plant, converter_of(plant, study))


def _by_expansion(plant: Plant, study: ExpansionStudy) -> Iterator[str]:
    from gridplanner.studies.expansion.problem.equipment import candidates

    yield from ("economics.project_years", "components.*.co2_kg_per_*")
    yield from () if study.kept_soc is None else ("components.*.kept_soc",)
    offered = candidates(plant, study)
    if study.resolution == "hourly":
        yield from (
            f"components.{each.id}" for each in plant.equipment if each not in offered.equipment
        )
        if study.costing == "year_end" and not any(each.is_decision for each in offered.converters):
            yield from _MOTORS
    elif study.plants:
        yield from ("components.*", "resources.*", *_by_counting_energy(plant, None))
    else:
        converter = next(iter(offered.converters), None)
        yield from _by_counting_energy(plant, converter)
        if converter:
            yield from _of(converter, "rated_*", "power_factor", "*_units", "max_builds_per_year")


def _by_counting_energy(plant: Plant, converter: Converter | None) -> Iterator[str]:
    """All that only the hours of a day can show."""
    yield from _MOTORS
    for name in ("min_load", "start_order", "co2_kg_per_*", "first_hour"):
        yield f"components.*.{name}"
    yield from _of(plant.grid, "export_*", "kept_soc", "recharges") if plant.grid else ()
    for name in (
        "pump_kw",
        "tank_kwh",
        "plugged_in",
        "seed",
        "day_variation",
        "pattern",
        "windows",
    ):
        yield f"loads.*.{name}"
    has_dc_source = any(source.bus == "dc" for source in plant.sources)
    for item in (*plant.batteries, *plant.converters):
        if item is converter and has_dc_source:
            yield from _of(item, "*price*", "*_years", "controller_efficiency", "standby_kw")
        else:
            yield f"components.{item.id}"
