"""Customer groups to start a survey from. Their figures are estimates by an AI model."""

import json
from functools import cache, lru_cache
from typing import Any

from gridplanner.files.resources import resource_path
from gridplanner.project.demand.survey import Appliance, CustomerGroup
from gridplanner.project.errors import InputError
from gridplanner.project.model import Site
from gridplanner.project.numbers import listed
from gridplanner.project.resources import TemperatureResource
from gridplanner.project.timetable import ALL_MONTHS, months_text, read_months
from gridplanner.project.words import tr, with_translated_words
from gridplanner.project.year import monthly_means

_HALF_YEAR = 6


def survey_templates(site: Site | None = None) -> dict[str, CustomerGroup]:
    """By short id, each with one customer and the site's seasons; with no site, the north's."""
    return dict(_templates(*_climate(site)))


def from_template(group: Any, site: Site) -> Any:
    """A group given as values. If it names a `template`, that gives the values left out."""
    if not isinstance(group, dict) or "template" not in group:
        return group
    values, templates = dict(group), survey_templates(site)
    if (name := str(values.pop("template"))) not in templates:
        raise InputError(
            tr(
                "There is no template '{name}'. Choose {templates}.",
                name=name,
                templates=listed(list(templates), "or"),
            )
        )
    return templates[name].changed(values, name)


def in_season(group: CustomerGroup, site: Site) -> CustomerGroup:
    """A template's group with the site's seasons, if it was added under another climate.

    Its notes record the seasons that it was given. So months that the user typed are left alone
    for as long as the site's seasons stay the same.
    """
    templates = survey_templates(site)
    if group.notes.startswith(_content()["notes"]):
        for template_id, rows in _content()["groups"].items():
            template = templates[template_id]
            if template.name == group.name and template.notes != group.notes:
                seasonal = {
                    given.name: {"months": given.months, "number": given.number}
                    for given, row in zip(template.appliances, rows["appliances"], strict=True)
                    if "from_c" in row
                }
                appliances = tuple(_with_season(e, seasonal.get(e.name)) for e in group.appliances)
                if appliances != group.appliances:
                    return group.changed({"appliances": appliances, "notes": template.notes})
    return group


def _with_season(appliance: Appliance, season: dict[str, Any] | None) -> Appliance:
    if season is None:
        return appliance
    was_too_cool = (appliance.number, appliance.months) == (0, ALL_MONTHS)
    if was_too_cool or not season["number"]:
        return appliance.changed(season)
    return appliance.changed({"months": season["months"]})  # the user's own number stays


def _climate(site: Site | None) -> tuple[tuple[float, ...] | None, bool]:
    """Each month's mean air temperature, if it is known, and whether the site is in the south."""
    air = site.first(TemperatureResource) if site else None
    hourly_c = air.hourly() if air else None
    if hourly_c is None:
        return None, site is not None and site.latitude < 0
    return tuple(monthly_means(hourly_c).round(1).tolist()), False


@cache
def _content() -> Any:
    content = resource_path("survey_templates.json").read_bytes()
    return json.loads(content, object_hook=with_translated_words)


@lru_cache(maxsize=16)
def _templates(monthly_c: tuple[float, ...] | None, is_south: bool) -> dict[str, CustomerGroup]:
    templates = {}
    for template_id, group in _content()["groups"].items():
        appliances, notes = [], [_content()["notes"]]
        for row in map(dict, group["appliances"]):
            if (from_c := row.pop("from_c", None)) is not None:
                season, reason = _season(read_months(row["months"]), from_c, monthly_c, is_south)
                row |= {"months": season} if season else {"months": ALL_MONTHS, "number": 0}
                notes.append(f"{row['name']}: {reason}")
            appliances.append(row)
        values = {"appliances": appliances, "notes": " ".join(notes)}
        templates[template_id] = CustomerGroup.model_validate(group | values)
    return templates


def _season(
    northern: tuple[int, ...], from_c: float, monthly_c: tuple[float, ...] | None, is_south: bool
) -> tuple[tuple[int, ...], str]:
    """The months in which a cooling appliance runs, and why."""
    if monthly_c is None:
        months = tuple(sorted((m - 1 + _HALF_YEAR * is_south) % 12 + 1 for m in northern))
        return months, tr("{months}, by the hemisphere.", months=months_text(months))
    months = tuple(month for month in ALL_MONTHS if monthly_c[month - 1] >= from_c)
    if not months:
        return (), tr("none, as no month averages {limit} °C.", limit=from_c)
    return months, tr(
        "the months that average {limit} °C or more ({months}).",
        limit=from_c,
        months=months_text(months),
    )
