"""Putting what was imported into a site."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from gridplanner.files.weather.place import is_near
from gridplanner.files.weather.reader import Weather
from gridplanner.project.base import MAX_NAME_LENGTH, SiteItem
from gridplanner.project.components import PvPanel, WindTurbine
from gridplanner.project.demand.loads import SeriesLoad
from gridplanner.project.editing import Ref, add, choose_site, find, ref_to, remove, update
from gridplanner.project.kinds import KINDS, new_item
from gridplanner.project.model import Project, Site
from gridplanner.project.numbers import brief, listed
from gridplanner.project.resources import (
    SolarResource,
    StreamResource,
    TemperatureResource,
    WeatherResource,
    WindResource,
)
from gridplanner.project.studies import SizingStudy
from gridplanner.project.studies.analyses import Risk
from gridplanner.project.weather_record import MeasuredYear, WeatherRecord
from gridplanner.project.words import tr
from gridplanner.project.year import DAYS_PER_YEAR

if TYPE_CHECKING:  # so that attaching one kind of file loads no other importer
    from gridplanner.files.importers.curve import PowerCurve
    from gridplanner.files.importers.flow import FlowYear
    from gridplanner.files.importers.output import OutputYear
    from gridplanner.files.loads.reader import LoadYear

_PLANTS: dict[str, type[PvPanel] | type[WindTurbine]] = {"pv": PvPanel, "wind": WindTurbine}


def attach_weather(project: Project, site_id: str, weather: Weather) -> Project:
    """Replace the site's hourly weather and its location, and keep the user's other settings.

    What the file lacks stays only if the site stays where it is. `weather_notes` says which.
    """
    before = choose_site(project, site_id)
    location: dict[str, Any] = dict(weather.location)
    if weather.place and before.label == Site.title:
        location["name"] = weather.place[:MAX_NAME_LENGTH]
    project = update(project, Ref(site_id), location)
    for kind, values in resource_values(weather).items():
        field, series = next(iter(values.items()))
        existing = _existing(before, kind)
        if series is not None:
            values |= {"source": weather.source, "synthetic": weather.synthetic}
            project, _ = _put(project, site_id, kind, values)
        elif existing and not is_near(before, weather.location):
            emptied = {field: None, "source": "", "synthetic": False, "enabled": False}
            project = update(project, ref_to(before, existing), emptied)
    if weather.output_per_kw is not None:
        from gridplanner.files.importers.output import OutputYear

        plant = _PLANTS[weather.output_of]
        if not before.active(plant):
            project, _ = add(project, site_id, new_item(plant))
        site = choose_site(project, site_id)
        for item in site.active(plant):
            output = OutputYear(weather.source, weather.output_per_kw)
            project, _ = attach_output(project, ref_to(site, item), output)
    for ref, changes, _ in _record_changes(before, weather):
        project = remove(project, ref) if changes is None else update(project, ref, changes)
    if weather.record:
        project, _ = _put(project, site_id, WeatherRecord, {"years": measured_years(weather)})
    return project


def measured_years(weather: Weather) -> tuple[MeasuredYear, ...]:
    return tuple(
        MeasuredYear().changed(
            {
                KINDS[kind]: new_item(kind, source=year.source, synthetic=year.synthetic, **values)
                for kind, values in resource_values(year).items()
                if next(iter(values.values())) is not None
            }
            | {"name": year.year}
        )
        for year in weather.record
    )


def _record_changes(
    site: Site, weather: Weather
) -> Iterator[tuple[Ref, dict[str, Any] | None, str]]:
    """What becomes of older years, and of the studies that read years. None removes the item.

    Several files are given for their years, so studies then use them. One long file may be given
    for just one of its years, so studies stay as they are.
    """
    has_moved = not is_near(site, weather.location)
    is_for_all = bool(weather.record) and weather.is_from_several
    replaced = _existing(site, WeatherRecord) if weather.record else None
    for item in (*site.resources, *site.studies):
        ref, name = ref_to(site, item), item.label
        if isinstance(item, WeatherRecord) and item.years and item is not replaced:
            if has_moved:
                yield ref, None, tr("{name} was of another place, and is removed.", name=name)
            elif item.enabled:
                text = tr(
                    "{name} would take the place of this weather, so it is disabled. Enable it "
                    "under Resources to use its years again.",
                    name=name,
                )
                yield ref, {"enabled": False}, text
        elif isinstance(item, SizingStudy) and is_for_all and item.weather_years == "one":
            yield ref, {"weather_years": "all"}, ""
        elif isinstance(item, Risk) and is_for_all:
            text = tr("{name} now reads this record.", name=name)
            yield ref, {"weather": "measured", "measured": ()}, text
        elif isinstance(item, Risk) and item.measured and has_moved:
            text = tr("The years of {name} were of another place, and are removed.", name=name)
            yield ref, {"measured": ()}, text
        elif isinstance(item, Risk) and item.years_from(None):
            yield ref, {}, tr("{name} keeps its own measured years.", name=name)


def weather_notes(site: Site, weather: Weather) -> Iterator[str]:
    """What attaching this weather does to the site, beyond replacing like with like."""
    if years := weather.record:
        old = site.first(WeatherRecord)
        text = tr(
            "{count} years, {first} to {last}, become the site's weather record.",
            count=len(years),
            first=years[0].year,
            last=years[-1].year,
        )
        yield text + (" " + tr("They replace its earlier years.") if old and old.years else "")
    yield from (note for _, _, note in _record_changes(site, weather) if note)
    lacking = [
        resource
        for kind, values in resource_values(weather).items()
        if next(iter(values.values())) is None
        and (resource := site.first(kind))
        and resource.hourly() is not None
    ]
    if lacking:
        names = listed([resource.title.lower() for resource in lacking])
        if is_near(site, weather.location):
            sources = listed(sorted({r.source for r in lacking if r.source}))
            if sources:
                yield tr(
                    "The site keeps its {names}, from {sources}.", names=names, sources=sources
                )
            else:
                yield tr("The site keeps its {names}, from before.", names=names)
        else:
            yield tr(
                "The site's {names} came from another place, and had to be removed.", names=names
            )
    for name, plant in _PLANTS.items():
        items: list[PvPanel | WindTurbine] = [*site.active(plant)]
        if name == weather.output_of and items:
            names = listed([item.label for item in items])
            yield tr(
                "The file's output per kW, with its own losses, becomes that of {names}.",
                names=names,
            )
        elif name == weather.output_of:
            yield tr(
                "The file's output per kW, with its own losses, becomes that of new {name}, at "
                "usual prices.",
                name=plant.title,
            )
        elif own := [item.label for item in items if item.uses_series]:
            yield tr(
                "This weather has no effect on {names}, whose output is a series.",
                names=listed(own),
            )


def resource_values(weather: Weather) -> dict[type[WeatherResource], dict[str, Any]]:
    """Each resource's values, its hourly series first."""
    return {
        SolarResource: {
            "ghi_w_m2": weather.ghi_w_m2,
            "dni_w_m2": weather.dni_w_m2,
            "sample_minute": weather.sample_minute,
            "measured_on": "panels" if weather.is_on_panels else "ground",
        },
        TemperatureResource: {"temp_air_c": weather.temp_air_c},
        WindResource: {"speed_m_s": weather.wind_m_s, "measured_at_m": weather.wind_height_m},
    }


def _existing(site: Site, kind: type[SiteItem]) -> SiteItem | None:
    return site.first(kind) or next((i for i in site.items(kind.group) if type(i) is kind), None)


def _put(
    project: Project, site_id: str, kind: type[SiteItem], values: dict[str, Any]
) -> tuple[Project, Ref]:
    site = choose_site(project, site_id)
    if existing := _existing(site, kind):
        ref = ref_to(site, existing)
        return update(project, ref, values | {"enabled": True}), ref
    return add(project, site_id, new_item(kind, **values))


def attach_load(project: Project, target: Ref, load: "LoadYear") -> tuple[Project, Ref]:
    """Fill the hourly load at `target`, or add a new one if `target` is a site."""
    values = {"power_kw": load.power_kw, "source": load.source}
    if target.item:
        return update(project, target, values), target
    name = PurePath(load.source).stem[:MAX_NAME_LENGTH]
    return add(project, target.site, new_item(SeriesLoad, name=name, **values))


def replace_loads(project: Project, site_id: str, load: "LoadYear") -> Project:
    """Make this the site's only load."""
    site = choose_site(project, site_id)
    for old in site.loads:
        project = remove(project, ref_to(site, old))
    return attach_load(project, Ref(site_id), load)[0]


def attach_flow(project: Project, target: Ref, flow: "FlowYear") -> tuple[Project, Ref]:
    """Fill the stream at `target`, or the site's own, which is added if need be."""
    flows = tuple(flow.flow_m3_s.tolist())
    values: dict[str, Any] = {"given_by": "month", "monthly_m3_s": flows}
    if len(flows) == DAYS_PER_YEAR:
        values = {"given_by": "day", "daily_m3_s": flows}
    values["source"] = flow.source
    if target.item:
        return update(project, target, values), target
    return _put(project, target.site, StreamResource, values)


def attach_curve(project: Project, target: Ref, curve: "PowerCurve") -> tuple[Project, Ref]:
    """Fill the turbine at `target`, or add a new one if `target` is a site."""
    values = {"curve": "table", "curve_points": curve.points}
    if target.item:
        return update(project, target, values), target
    name = PurePath(curve.source).stem[:MAX_NAME_LENGTH]
    rated_kw = max(round(max(power_kw for _, power_kw in curve.points), 3), 0.001)
    return add(project, target.site, new_item(WindTurbine, name=name, rated_kw=rated_kw, **values))


def curve_notes(turbine: WindTurbine | None, curve: "PowerCurve") -> Iterator[str]:
    peak_kw = max(power_kw for _, power_kw in curve.points)
    if turbine is None:
        yield tr("It is added as a new turbine. Set its prices and hub height.")
    elif not 0.6 <= peak_kw / turbine.rated_kw <= 1.6:
        yield tr(
            "The curve peaks at {peak_kw} kW, but {name} is rated and priced as {rated_kw} kW. "
            "Check the unit, or change the rating and the prices.",
            peak_kw=brief(peak_kw),
            name=turbine.label,
            rated_kw=brief(turbine.rated_kw),
        )


def attach_output(project: Project, target: Ref, output: "OutputYear") -> tuple[Project, Ref]:
    switch = "output" if isinstance(find(project, target), PvPanel) else "curve"
    values = {switch: "series", "output_per_kw": output.output_per_kw, "source": output.source}
    return update(project, target, values), target
