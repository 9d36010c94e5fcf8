"""From a plant and a study to the numbers that the solvers work on."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from gridplanner.plant.plant import Plant, fitted_to
from gridplanner.project.model import Economics
from gridplanner.project.studies import ExpansionStudy
from gridplanner.project.year import FloatArray
from gridplanner.studies.expansion.problem.assets import assets_of, price_by_year
from gridplanner.studies.expansion.problem.demand import WHOLE, held, peak_scale, yearly_demand_kwh
from gridplanner.studies.expansion.problem.horizon import (
    Asset,
    Horizon,
    Measure,
    SavingProgramme,
    SiteCosts,
)

if TYPE_CHECKING:
    from gridplanner.studies.expansion.problem.simulator import YearSimulator


def build_horizon(plant: Plant, economics: Economics, study: ExpansionStudy) -> Horizon:
    """The plant has one offer of each kind, and the study is free of what `faults.py` finds."""
    years, demand_kwh = study.horizon_years, yearly_demand_kwh(plant.demand, study)
    if study.resolution == "hourly":
        assets, simulator = _by_the_hour(plant, study, demand_kwh)
    else:
        assets, simulator = assets_of(plant, study), None
    programmes = tuple(
        SavingProgramme(
            name=row.name.strip(),
            life_years=row.life_years,
            start_price=price_by_year(study, row.name.strip(), "start", row.start_price),
            most_kwh=_or_unlimited(row.max_saving_kwh),
        )
        for row in study.programmes
    )
    savable_kwh = simulator.firm_kwh if simulator else demand_kwh
    return Horizon(
        years=years,
        economics=economics,
        pays_as_sizing=study.costing == "sizing",
        assets=tuple(assets),
        site_costs=_site_costs(plant),
        programmes=programmes,
        measures=_measures(study, [programme.name for programme in programmes], savable_kwh),
        all_demand_kwh=np.sum(list(demand_kwh.values()), axis=0),
        all_budgets=held(study.budget_by_year or (math.inf,), years),
        max_capital=_or_unlimited(study.max_capital),
        all_open=np.isin(np.arange(1, years + 1), study.build_years or range(1, years + 1)),
        replaces_in_any_year=study.replace_in_any_year,
        simulator=simulator,
    )


def _by_the_hour(
    plant: Plant, study: ExpansionStudy, demand_kwh: dict[str, FloatArray]
) -> tuple[list[Asset], "YearSimulator"]:
    # Imported late: the window checks a plan before it needs the simulation.
    from gridplanner.studies.expansion.problem.simulator import YearSimulator

    scale = peak_scale(plant.demand, demand_kwh)
    if not plant.converters:
        return assets_of(plant, study), YearSimulator.of(plant, study, demand_kwh)
    (converter,), is_as_sizing = plant.converters, study.costing == "sizing"
    if converter.follows_peak and study.converter_kw:
        needed_kw = fitted_to(plant.demand, converter, float(scale.max())).unit_size
        converter = replace(
            converter.rated(study.converter_kw),
            prices_per_kw=None,
            is_one_machine=False,
            most=math.ceil(needed_kw / study.converter_kw - 1e-9),
        )
    elif converter.follows_peak and not is_as_sizing:  # it grows with the peak, kW by kW
        rated_kw = np.array([fitted_to(plant.demand, converter, s).unit_size for s in scale])
        needed = np.ceil(rated_kw - 1e-9).astype(np.int64)
        *others, own = assets_of(replace(plant, converters=(converter.rated(1.0),)), study)
        own = replace(own, fewest=needed, most=2 * int(needed.max()), is_in_steps=True)
        return [*others, own], YearSimulator.of(plant, study, demand_kwh, rated_kw)

    converter = fitted_to(plant.demand, converter, float(scale.max()))
    plant, fixed_kw = replace(plant, converters=(converter,)), None
    *others, own = assets_of(plant, study)
    if not is_as_sizing and converter.most == 1 and converter.surge_ratio is None:
        fixed_kw = np.full(len(scale), converter.unit_size)
    own = replace(own, is_in_steps=converter.most == 1, can_grow=own.can_grow and fixed_kw is None)
    on_dc_bus = [item for item in plant.equipment if item.bus == "dc"]
    has_no_ac = len(on_dc_bus) == len(others) and study.max_lpsp < 1
    if fixed_kw is not None or has_no_ac or any(item.fewest for item in on_dc_bus):
        own = replace(own, fewest=np.maximum(own.fewest, 1))
    return [*others, own], YearSimulator.of(plant, study, demand_kwh, fixed_kw)


def _site_costs(plant: Plant) -> SiteCosts:
    amounts, shares = np.zeros((2, 2))
    for cost in plant.other_costs:
        amounts[int(cost.is_yearly)] += cost.amount
        shares[int(cost.is_yearly)] += cost.share_of_equipment
    return SiteCosts(*amounts.tolist(), *shares.tolist())


def _measures(
    study: ExpansionStudy, names: list[str], demand_kwh: dict[str, FloatArray]
) -> tuple[Measure, ...]:
    whole_kwh = demand_kwh.get(WHOLE, np.zeros(study.horizon_years))
    return tuple(
        Measure(
            names.index(name := row.programme.strip()),
            row.end_use,
            np.minimum(
                row.max_share * demand_kwh.get(row.end_use, whole_kwh),
                _or_unlimited(row.max_saving_kwh),
            ),
            price_by_year(study, name, "saving", row.price_per_kwh, row.end_use),
        )
        for row in study.savings
    )


def _or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit
