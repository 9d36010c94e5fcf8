"""The public functions. Import them from `gridplanner` itself."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from gridplanner.files import attach
from gridplanner.files.buildings.attach import attach_buildings, buildings_notes
from gridplanner.files.buildings.reader import read_buildings
from gridplanner.files.bundled import examples
from gridplanner.files.bundled.survey_templates import from_template
from gridplanner.files.loads.reader import read_load
from gridplanner.files.project import project_file
from gridplanner.files.reading import Given, Reading
from gridplanner.files.weather.years import read_weather_files
from gridplanner.project.editing import Ref, choose_site, choose_study, update
from gridplanner.project.edits import analysing, building, paths
from gridplanner.project.edits.currency import converted, dollar_note, relabelling_note
from gridplanner.project.errors import InputError as InputError
from gridplanner.project.model import Project as Project
from gridplanner.project.scenarios import demand
from gridplanner.project.scenarios import editing as scenarios
from gridplanner.studies.chosen import with_choice
from gridplanner.studies.network.budget import with_budget
from gridplanner.studies.progress import Progress as Progress
from gridplanner.studies.result import Result as Result
from gridplanner.studies.runner import run_study

FilePath = str | PathLike[str]


class InputWarning(UserWarning):
    """An input was taken, but something in it deserves a look."""


def example_names() -> list[str]:
    """The names that `example` takes."""
    return list(examples.example_summaries())


def example(name: str) -> Project:
    """One of the example projects."""
    return examples.load_example(name)


def new_project(name: str = "") -> Project:
    """A project with no site yet, in US dollars."""
    return Project().changed({"name": name} if name else {}, "project")


def with_site(project: Project, site: str, **values: Any) -> Project:
    """A copy of the project with a new site of this id, which has a sizing and nothing else."""
    return building.with_site(project, site, values)


def with_item(project: Project, kind: str, *, site: str | None = None, **values: Any) -> Project:
    """A copy of the project with a new resource, component, load or study.

    `values` are its inputs, as in `id="rack", capital_price=900`. A survey's group may name a
    `template`.
    """
    if kind == "survey" and isinstance(groups := values.get("groups"), list | tuple):
        values["groups"] = [from_template(group, choose_site(project, site)) for group in groups]
    project, item = building.with_item(project, site, kind, values)
    if note := dollar_note(project.economics, choose_site(project, site), item):
        _warn([note])
    return project


def load(path: FilePath) -> Project:
    """The project in a `.gridplan` file."""
    return project_file.load_project(Path(path)).project


def load_results(path: FilePath) -> list[Result]:
    """The last result of each study, as saved in a `.gridplan` file."""
    return list(project_file.load_project(Path(path)).results)


def save(project: Project, path: FilePath, *, results: Iterable[Result] = ()) -> None:
    """Write a `.gridplan` file. If that fails, any earlier file is left whole."""
    project_file.save_project(Path(path), project, results)


def get_value(
    project: Project, path: str, *, site: str | None = None, study: str | None = None
) -> Any:
    """The input at a dotted path, such as `components.pv.capital_price`."""
    return paths.get_value(project, _context(project, path, site, study), path)


def with_values(
    project: Project,
    values: Mapping[str, Any],
    *,
    site: str | None = None,
    study: str | None = None,
) -> Project:
    """A copy of the project with other inputs, by the dotted paths of `--set`."""
    before = project.economics
    # The currency comes first, because a new one drops the old one's exchange rate.
    for path, value in sorted(values.items(), key=lambda pair: pair[0] != "economics.currency"):
        project = paths.set_value(project, _context(project, path, site, study), path, value)
    if note := relabelling_note(before, project):
        _warn([f"{note} with_currency converts them."])
    return project


def with_currency(project: Project, currency: str, exchange_rate: float | None = None) -> Project:
    """A copy of the project with all its money converted.

    `exchange_rate` is in units of that currency per US dollar. Dollars need none.
    """
    return converted(project, currency, exchange_rate)


def with_weather(
    project: Project,
    path: FilePath | Sequence[FilePath],
    *,
    site: str | None = None,
    **choices: Given,
) -> Project:
    """A copy of the project in which the site has this file's weather and location.

    A long file, or a list of files, also gives the site a record of years. With several files,
    its sizings then hold in all those years.

    `choices` say how to read the file, as in `year=2021`; docs/importing.md lists them.
    """
    chosen = choose_site(project, site)
    files = [Path(each) for each in ([path] if isinstance(path, str | PathLike) else path)]
    if not files:
        raise InputError("with_weather got no file. Give a path, or a list of paths.")
    weather = read_weather_files(Reading(files[0], choices, chosen), files[1:])
    _warn((*weather.warnings, *attach.weather_notes(chosen, weather)))
    return attach.attach_weather(project, chosen.id, weather)


def with_load(
    project: Project, path: FilePath, *, site: str | None = None, **choices: Given
) -> Project:
    """A copy of the project in which this file's load is the site's only one.

    `choices` say how to read the file, as in `column="Clinic", unit="W"`.
    """
    chosen = choose_site(project, site)
    reading = Reading(Path(path), choices, chosen)
    year = read_load(reading)
    _warn(reading.warnings)
    return attach.replace_loads(project, chosen.id, year)


def with_buildings(
    project: Project, path: FilePath, *, site: str | None = None, **choices: Given
) -> Project:
    """A copy of the project whose network study has this file's buildings. It is added if need be.

    `choices` say how to read the file, as in `utm_zone="36N"`.
    """
    chosen = choose_site(project, site)
    read = read_buildings(reading := Reading(Path(path), choices, chosen))
    _warn((*reading.warnings, *buildings_notes(chosen, read)))
    return attach_buildings(project, Ref(chosen.id), read)[0]


def with_network(project: Project, result: Result) -> Project:
    """A copy of the project whose other studies count this network's cost and losses."""
    if (counted := with_budget(project, result)) is project:
        raise InputError(
            "That result is not a network that holds its limits, from this project as it stands. "
            "Run its network study first."
        )
    return counted


def with_analysis(
    project: Project, kind: str, *, site: str | None = None, study: str | None = None
) -> tuple[Project, str]:
    """A copy of the project in which the study has an analysis of this kind, and that one's id."""
    project, ref = analysing.with_analysis(project, kind, site, study)
    chosen = choose_site(project, ref.site)
    notes = (dollar_note(project.economics, chosen, s) for s in chosen.studies if s.id == ref.item)
    _warn(filter(None, notes))
    return project, ref.item


def with_scenario(
    project: Project,
    name: str,
    values: Mapping[str, Any],
    *,
    site: str | None = None,
    study: str | None = None,
) -> Project:
    """A copy of the project in which the scenario of this name, new or not, has these inputs.

    `values` are as in `with_values`. In all else the scenario follows its site.
    """
    site_id = choose_study(project, site, study).site if study else choose_site(project, site).id
    project, scenario = scenarios.with_scenario_named(project, site_id, name)
    edit = partial(with_values, values=values, site=site_id, study=study)
    return scenarios.edited_in(project, site_id, scenario, edit)


def with_demand_scenarios(project: Project, *, site: str | None = None) -> Project:
    """A copy of the project with scenarios of low, expected and high demand."""
    return demand.with_demand_scenarios(project, choose_site(project, site).id)


def with_chosen_design(
    project: Project, result: Result | None, name: str | None = None, *, site: str | None = None
) -> Project:
    """A copy of the project whose business case, risk and report speak of a design in `result`.

    That is the one of this name, or else the result's first. None clears the site's choice.
    """
    if result is None:
        return update(project, Ref(choose_site(project, site).id), {"chosen": None})
    return with_choice(project, result, name)


def run(
    project: Project,
    *,
    site: str | None = None,
    study: str | None = None,
    scenario: str | None = None,
    solver: str | None = None,
    seed: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Run a study. If `should_stop` returns true, the result is the best design so far.

    `solver` and `seed` take the place of the study's own. With the name of a `scenario`, it has
    that one's inputs.
    """
    ref = choose_study(project, site, study)
    if scenario is not None:
        project = scenarios.in_scenario(
            project, ref.site, scenarios.scenario_for(project, ref, scenario)
        )
    for path, value in (("study.solver", solver), ("study.seed", seed)):
        if value is not None:
            project = paths.set_value(project, ref, path, value)
    return run_study(project, ref, on_progress=on_progress, should_stop=should_stop)


def simulate(
    project: Project,
    design: Mapping[str, int],
    *,
    site: str | None = None,
    study: str | None = None,
) -> Result:
    """Simulate and cost one design, given as units by component id, without a search."""
    values: dict[str, Any] = {"study.mode": "simulate", "study.design": {}}
    values |= {f"study.design.{component}": units for component, units in design.items()}
    return run(with_values(project, values, site=site, study=study), site=site, study=study)


def write_report(
    project: Project, results: Result | Iterable[Result], path: FilePath, *, language: str = "en"
) -> None:
    """Write a `.pdf` or an `.xlsx` report, with the last result of each study.

    A result that came from other inputs than the project's is marked out of date. Letters that no
    installed font has give an `InputWarning`.
    """
    from gridplanner.languages.translations import LANGUAGES
    from gridplanner.reports.other_language import write_in

    if language not in LANGUAGES:
        raise InputError(f"language must be {' or '.join(map(repr, LANGUAGES))}, not {language!r}.")
    given = [results] if isinstance(results, Result) else list(results)
    _warn(write_in(language, project, given, Path(path)))


def _context(project: Project, path: str, site: str | None, study: str | None) -> Ref:
    """Asks for a site or a study only if the path needs one."""
    head = path.partition(".")[0]
    if head in ("project", "economics") and len(project.sites) != 1:
        return Ref()
    if head == "study" or study is not None:
        return choose_study(project, site, study)
    return Ref(choose_site(project, site).id)


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=3)
