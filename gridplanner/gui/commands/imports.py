"""Importing data files, each through the import dialog and as one step to undo."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QDialog

from gridplanner.files import attach
from gridplanner.files.buildings.attach import attach_buildings, buildings_notes
from gridplanner.files.buildings.reader import BuildingsFile
from gridplanner.files.choices import Kind
from gridplanner.files.importers.curve import PowerCurve
from gridplanner.files.importers.flow import FlowYear
from gridplanner.files.importers.kinds import READERS, Imported, likely_kind
from gridplanner.files.importers.outages import OutageYear
from gridplanner.files.loads.reader import LoadYear
from gridplanner.files.project.project_file import SUFFIX
from gridplanner.files.surveys.survey_file import is_survey_file
from gridplanner.files.weather.reader import Weather
from gridplanner.files.weather.years import read_record, read_weather_files
from gridplanner.gui.commands import files, surveys
from gridplanner.gui.importing.dialog import ImportDialog
from gridplanner.gui.importing.preview import figures_of
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.workspace import Workspace
from gridplanner.project.components import WindTurbine
from gridplanner.project.editing import Ref, choose_site, find, ref_to, update
from gridplanner.project.errors import InputError
from gridplanner.project.model import Project
from gridplanner.project.resources import WeatherResource
from gridplanner.project.studies.analyses import Risk
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr

_SITE_KINDS: tuple[Kind, ...] = ("weather", "load", "flow", "power-curve", "buildings")
_UNDO_TEXTS: dict[Kind, str] = {
    "weather": tr("import weather"),
    "load": tr("import load"),
    "flow": tr("import river flow"),
    "power-curve": tr("import turbine power curve"),
    "output": tr("import output per kw"),
    "buildings": tr("import buildings"),
    "outages": tr("import outages"),
}


def take_dropped(workspace: Workspace, paths: list[Path], joins_weather: bool = True) -> None:
    """Open a dropped project, and offer dropped data files in turn, but weather files together."""
    if not paths:
        return
    if paths[0].suffix.lower() == SUFFIX:
        _guarded(workspace, lambda: files.open_named(workspace, str(paths[0])))
        take_dropped(workspace, paths[1:], joins_weather)
        return

    def first_group(_: object) -> tuple[Kind | None, list[Path]]:
        kind = _dropped_kind(paths[0])
        others = paths[1:] if kind == "weather" and joins_weather else []
        return kind, [paths[0], *(path for path in others if _dropped_kind(path) == kind)]

    def offer(kind: Kind | None, group: list[Path]) -> None:
        rest = [path for path in paths if path not in group]
        if kind is None:
            surveys.import_survey(workspace, group[0])
            take_dropped(workspace, rest, joins_weather)
            return
        kinds = [kind] if group[1:] else sorted(_SITE_KINDS, key=lambda other: other != kind)
        dialog = open_dialog(workspace, group, kinds, Ref(workspace.site_id))
        dialog.finished.connect(
            lambda _: (
                take_dropped(workspace, paths, joins_weather=False)
                if dialog.is_separated
                else take_dropped(workspace, rest, joins_weather)
            )
        )

    workspace.jobs.start(first_group, lambda found: _guarded(workspace, lambda: offer(*found)))


def _dropped_kind(path: Path) -> Kind | None:
    """None for a survey or a project."""
    return None if path.suffix.lower() == SUFFIX or is_survey_file(path) else likely_kind(path)


def open_dialog(
    workspace: Workspace, paths: Sequence[Path], kinds: Sequence[Kind], target: Ref
) -> ImportDialog:
    """`target` is the item to fill, or a site. Only weather comes in several files."""
    if not target.site:
        raise InputError(tr("The project has no site to import into. Add a site first."))
    workspace.commit_requested.emit()
    document, generation = workspace.document, workspace.document.generation

    def take(imported: Imported) -> None:
        if document.generation != generation or find(document.project, target) is None:
            return  # its place went away while the dialog was open
        kind = kinds[dialog.kind_box.currentIndex()]
        changed = _attached(document.project, target, imported)
        document.apply(_UNDO_TEXTS[kind], *changed)
        figures = ", ".join(f"{name.lower()} {figure}" for name, figure in figures_of(imported))
        notice = tr("Imported {file}: {figures}.", file=imported.source, figures=figures)
        if isinstance(imported, Weather) and imported.record:
            notice = tr("Imported a record of {count} years.", count=len(imported.record))
        workspace.notice.emit(notice)

    # Above any dialog that asked for the import, which would otherwise block this one.
    active = QApplication.activeWindow()
    parent = active if isinstance(active, QDialog) and active.isVisible() else workspace.window
    site = choose_site(document.project, target.site)
    effects_of = partial(_effects, document.project, target)
    readers = {kind: READERS[kind] for kind in kinds}
    if "weather" in readers:
        read = read_record if target.item else read_weather_files
        readers["weather"] = partial(read, other_paths=paths[1:])
    dialog = ImportDialog(parent, workspace.jobs, paths, readers, site, effects_of)
    dialog.confirmed.connect(lambda imported: _guarded(workspace, lambda: take(imported)))
    dialog.open()
    return dialog


def _guarded(workspace: Workspace, action: Callable[[], object]) -> None:
    try:
        action()
    except InputError as error:
        dialogs.show_error(workspace.window, error)


def _effects(project: Project, target: Ref, imported: Imported) -> Iterator[str]:
    site, item = choose_site(project, target.site), find(project, target)
    if isinstance(imported, Weather):
        if isinstance(item, Risk):
            site = choose_site(update(project, target, {"measured": ()}), target.site)
        if target.item:
            yield tr("The year that is shown becomes the site's own.")
        yield from attach.weather_notes(site, imported)
    elif isinstance(imported, BuildingsFile):
        yield from buildings_notes(site, imported)
    elif isinstance(imported, PowerCurve):
        yield from attach.curve_notes(item if isinstance(item, WindTurbine) else None, imported)
    elif isinstance(imported, LoadYear) and not target.item and site.loads:
        yield tr("It is added to the loads that the site already has.")


def _attached(project: Project, target: Ref, imported: Imported) -> tuple[Project, Ref]:
    """The changed project, and the item to show."""
    if isinstance(imported, Weather):
        is_for_risk = isinstance(find(project, target), Risk)
        if is_for_risk:
            project = update(project, target, {"measured": ()})
        project = attach.attach_weather(project, target.site, imported)
        site = choose_site(project, target.site)
        if imported.record:
            return project, target if is_for_risk else ref_to(site, site.active(WeatherRecord)[0])
        filled = [item for item in site.active(WeatherResource) if item.source == imported.source]
        return project, ref_to(site, filled[0]) if filled else Ref(site.id, "components")
    if isinstance(imported, LoadYear):
        return attach.attach_load(project, target, imported)
    if isinstance(imported, BuildingsFile):
        return attach_buildings(project, target, imported)
    if isinstance(imported, FlowYear):
        return attach.attach_flow(project, target, imported)
    if isinstance(imported, PowerCurve):
        return attach.attach_curve(project, target, imported)
    if isinstance(imported, OutageYear):
        values = {"outages": "series", "is_up": imported.is_up, "source": imported.source}
        return update(project, target, values), target
    return attach.attach_output(project, target, imported)
