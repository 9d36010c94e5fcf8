"""Asking for the data file to import."""

from gridplanner.files.choices import Kind
from gridplanner.gui.commands.filters import import_filters
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.workspace import Workspace
from gridplanner.project.editing import Ref, find
from gridplanner.project.studies.analyses import Risk
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr

_TABLES = "*.csv *.txt *.tsv *.dat *.dmd *.rdb *.xlsx *.xlsm *.xlsb *.xls *.ods *.zip *.gz"
_WEATHER_FILES = f"*.epw *.tm2 *.tmy2 *.tmy3 *.json {_TABLES}"
_PATTERNS: dict[Kind, str] = {
    "weather": _WEATHER_FILES,
    "output": _WEATHER_FILES,
    "buildings": f"*.kml *.kmz *.gpx *.geojson *.json *.shp {_TABLES}",
}
_FIELD_KINDS: dict[str, Kind] = {
    "power_kw": "load",
    "output_per_kw": "output",
    "is_up": "outages",
    "curve_points": "power-curve",
    "daily_m3_s": "flow",
    "monthly_m3_s": "flow",
}


def choose_weather(workspace: Workspace) -> None:
    _choose(workspace, "weather", Ref(workspace.site_id))


def choose_load(workspace: Workspace, target: Ref | None = None) -> None:
    _choose(workspace, "load", target or Ref(workspace.site_id))


def choose_buildings(workspace: Workspace, target: Ref | None = None) -> None:
    _choose(workspace, "buildings", target or Ref(workspace.site_id))


def choose_for_field(workspace: Workspace, ref: Ref, field: str) -> None:
    kind = _FIELD_KINDS.get(field, "weather")
    takes_years = isinstance(find(workspace.document.project, ref), WeatherRecord | Risk)
    _choose(workspace, kind, ref if takes_years or kind != "weather" else Ref(ref.site))


def _choose(workspace: Workspace, kind: Kind, target: Ref) -> None:
    # Late, so that the window need not wait for every importer.
    from gridplanner.gui.commands.imports import open_dialog, take_dropped
    from gridplanner.gui.importing.dialog import KIND_NAMES

    name = KIND_NAMES[kind]
    filters = import_filters(name, _PATTERNS.get(kind, _TABLES))
    question = workspace.window, tr("Import: {kind}", kind=name), filters
    picked = (
        dialogs.choose_files(*question) if kind == "weather" else [dialogs.choose_file(*question)]
    )
    if paths := [path for path in picked if path]:
        dialog = open_dialog(workspace, paths, [kind], target)
        dialog.rejected.connect(
            lambda: take_dropped(workspace, paths if dialog.is_separated else [], False)
        )
