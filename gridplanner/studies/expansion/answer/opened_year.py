"""One year of a saved plan, hour by hour. A result keeps no hours, so this simulates it."""

from dataclasses import dataclass, replace

import numpy as np

from gridplanner.plant.plant import compile_plant
from gridplanner.project.editing import Ref, choose_site, find
from gridplanner.project.errors import InputError
from gridplanner.project.model import Project
from gridplanner.project.studies import ExpansionStudy
from gridplanner.project.words import tr
from gridplanner.studies.details import ExpansionDetail
from gridplanner.studies.details.sizing import Dispatch, Part
from gridplanner.studies.expansion.problem.building import build_horizon
from gridplanner.studies.expansion.problem.equipment import candidates, with_offers
from gridplanner.studies.fingerprint import inputs_digest
from gridplanner.studies.result import Result


@dataclass(frozen=True)
class OpenedYear:
    year: int
    parts: tuple[Part, ...]  # their costs are left out: those are the plan's
    dispatch: Dispatch
    metrics: dict[str, float | None]


def open_year(project: Project, result: Result, year: int) -> OpenedYear:
    """`year` counts from 1."""
    # Imported late, so that the window need not wait for the simulation.
    from gridplanner.simulation.trajectory import simulate
    from gridplanner.studies.hours import dispatch_of, outage_metrics

    ref, detail = Ref(result.site, "studies", result.study), result.detail
    if not isinstance(detail, ExpansionDetail) or detail.resolution != "hourly":
        raise InputError(tr("Only a plan that was checked by the hour has hours to show."))
    if not 1 <= year <= detail.years:
        raise InputError(
            tr(
                "The plan has years 1 to {years}, and no year {year}.",
                years=detail.years,
                year=year,
            )
        )
    study, at = find(project, ref), year - 1
    if not isinstance(study, ExpansionStudy) or inputs_digest(project, ref) != result.inputs_digest:
        raise InputError(tr("The inputs have changed. Run the study again to open a year."))
    study = study.changed({"kept_soc": detail.kept_soc})
    fleets = {fleet.id: fleet for fleet in detail.fleets}
    plant = candidates(compile_plant(choose_site(project, result.site)), study)
    simulator = build_horizon(with_offers(plant, fleets), project.economics, study).simulator
    assert simulator is not None
    saved_kwh = {
        use: sum(runs.saved_kwh[use][at] for runs in detail.programmes if use in runs.saved_kwh)
        for use in simulator.shapes
    }
    system = simulator.plain_system(at, saved_kwh)
    units = [fleets[item.id].effective_units[at] for item in simulator.equipment]
    (design,) = replace(simulator, saved_uses=()).designs(np.array([units]))
    dispatch = dispatch_of(simulator.plant, system, design, simulate(system, design))
    parts = tuple(
        Part(
            id=fleet.id,
            name=fleet.name,
            kind=fleet.kind,
            units=fleet.in_service[at],
            size=fleet.in_service[at] * fleet.unit_size,
            size_unit=fleet.size_unit,
            costs={},
        )
        for fleet in detail.fleets
    )
    lpsp = float(dispatch.unserved_kw.values.sum()) / system.demand_kwh
    metrics = {"lpsp": lpsp, "demand_kwh": system.demand_kwh, "fuel_l": detail.fuel_l[at]}
    return OpenedYear(year, parts, dispatch, {**metrics, **outage_metrics(dispatch)})
