"""The site's equipment that takes part in a plan: one offer of battery, and one of converter."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import get_args

from gridplanner.plant.limits import LimitName
from gridplanner.plant.plant import Plant
from gridplanner.plant.roles import Equipment
from gridplanner.project.model import Economics
from gridplanner.project.studies import ExpansionStudy, SizingStudy
from gridplanner.project.studies.dispatch import DispatchSettings
from gridplanner.studies.sizing.designs import Offer, on_offer

LIMIT_INPUTS: tuple[str, ...] = get_args(LimitName)  # these two are named as in a sizing
DISPATCH_INPUTS = (*DispatchSettings.model_fields, "set_point")
_CHOICE_GAP = 0.01


def candidates(plant: Plant, study: ExpansionStudy) -> Plant:
    """Without the offers that are shut out by one that is there at the start."""
    named = {row.name.strip() for row in study.standing}
    batteries = _open_offers(plant.batteries, named)
    uses_dc = batteries or any(source.bus == "dc" for source in plant.sources)
    converters = _open_offers(plant.converters, named) if uses_dc else ()
    return replace(plant, batteries=batteries, converters=converters)


def taking_part(plant: Plant, study: ExpansionStudy) -> tuple[Equipment, ...]:
    if study.resolution == "hourly":
        return plant.equipment
    return () if study.plants else (*plant.sources, *plant.engines)


def has_choice(plant: Plant, study: ExpansionStudy) -> bool:
    """Whether there are several offers, or a level for outages to choose."""
    has_offers = max(len(plant.batteries), len(plant.converters)) > 1
    return study.resolution == "hourly" and (has_offers or has_open_level(plant, study))


def has_open_level(plant: Plant, study: ExpansionStudy) -> bool:
    return bool(plant.grid and plant.batteries) and given_level(plant, study) is None


def given_level(plant: Plant, study: ExpansionStudy) -> float | None:
    return plant.grid.kept_soc if plant.grid and study.kept_soc is None else study.kept_soc


def with_offers(plant: Plant, chosen: Collection[str]) -> Plant:
    """Where none is among the chosen ids, it takes the offer of which the most can be bought."""

    def one_of(offers: Sequence[Offer]) -> tuple[Offer, ...]:
        ranked = sorted(offers, key=lambda o: (o.id not in chosen, -o.most * o.unit_size))
        return tuple(ranked[:1])

    return replace(plant, batteries=one_of(plant.batteries), converters=one_of(plant.converters))


def first_year_choice(
    plant: Plant, economics: Economics, study: ExpansionStudy
) -> tuple[set[str], float]:
    """The ids of what a sizing for the first year buys, and the level that it keeps for outages."""
    # Imported late, so that the window need not wait for the solvers.
    from gridplanner.studies.sizing.formulation import Sizing

    ids = {item.id for item in plant.equipment}
    site = plant.site.changed({"components": [c for c in plant.site.components if c.id in ids]})
    limits = {name: getattr(study, name) for name in (*LIMIT_INPUTS, *DISPATCH_INPUTS)}
    sizing = Sizing(site, economics, SizingStudy(id="offers", rank_architectures=False, **limits))
    design = sizing.solve_exactly(_CHOICE_GAP, lambda: False, lambda found: None).plan
    if design is None:
        return set(), 1.0
    space = sizing.evaluator.space
    bought = {name for name, units in space.decisions(design).items() if units}
    return bought, space.settings(design).get("kept_soc", 1.0)


def _open_offers(offers: Sequence[Offer], named: Collection[str]) -> tuple[Offer, ...]:
    at_start = [offer for offer in offers if offer.installed or offer.id in named]
    return tuple(at_start or on_offer(offers) or offers[:1])
