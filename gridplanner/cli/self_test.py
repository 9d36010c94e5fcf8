"""`gridplanner self-test`: does this installation work, from a study to the window?"""

import argparse
import os
import tempfile
import time
import traceback
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from gridplanner import api
from gridplanner.cli.window import try_window
from gridplanner.files.bundled.examples import pvlib_sample
from gridplanner.kernels.machine_code import own_processor
from gridplanner.project.base import SiteItem
from gridplanner.project.demand.loads import SeriesLoad
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.editing import Ref, add, ref_to
from gridplanner.project.kinds import kind_name, kinds_in, new_item, new_project
from gridplanner.project.model import Project, Site
from gridplanner.project.resources import SolarResource
from gridplanner.project.studies import Runnable
from gridplanner.project.studies.analyses import District, WhatIf
from gridplanner.reports.other_language import write_in
from gridplanner.studies.all_kernels import all_kernels
from gridplanner.studies.result import Result
from gridplanner.studies.runner import obstacles, run_study

_SAMPLE_WEATHER = "12839.tm2"  # the benchmark's: Miami


class CheckError(Exception):
    """Something ran, and gave the wrong outcome."""


def self_test(options: argparse.Namespace) -> int:
    failures = 0
    with tempfile.TemporaryDirectory(prefix="gridplanner-") as folder:
        for name, check in _Checks(Path(folder), options.time_limit).all():
            try:
                print(f"ok      {name}: {check()}", flush=True)
            except Exception as error:
                failures += 1
                print(f"FAILED  {name}: {type(error).__name__}: {error}", flush=True)
                if os.environ.get("GRIDPLANNER_DEBUG"):
                    traceback.print_exc()
    print(f"{failures} of the checks failed." if failures else "All the checks passed.")
    return int(failures > 0)


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


def _load_kernels() -> str:
    """Before the studies, whose time limit must not count a compilation."""
    return f"{len([kernel.load() for kernel in all_kernels()])} for {own_processor()}"


class _Checks:
    """Each returns a few words on what it saw, or raises."""

    def __init__(self, folder: Path, time_limit_s: float) -> None:
        self._folder, self._time_limit_s = folder, time_limit_s
        self._projects: dict[str, Project] = {}  # by the example's name, as are the results
        self._results: dict[str, list[Result]] = {}
        self._saved: list[Path] = []

    def all(self) -> Iterator[tuple[str, Callable[[], str]]]:
        yield "examples", self._load
        yield "kernels", _load_kernels
        for kind in kinds_in("studies"):
            yield kind_name(kind), partial(self._run, kind)
        yield "import", self._import
        yield "save", self._save
        # Before the reports, which would start Qt without a screen.
        yield "window", lambda: try_window(self._saved, self._folder)
        yield "report", self._report
        yield "French", self._french

    def _load(self) -> str:
        """The fullest comes first, as it calls on the most libraries."""
        examples = [(name, api.example(name)) for name in api.example_names()]
        self._projects = dict(sorted(examples, key=lambda pair: -len(pair[1].sites[0].studies)))
        _expect(examples, "there are none")
        return f"{len(examples)} loaded"

    def _candidates(self, kind: type[SiteItem]) -> Iterator[tuple[str, Project, Ref]]:
        """The examples' own studies of the kind; failing those, a new one added to each."""
        for name, project in self._projects.items():
            for site in project.sites:
                yield from ((name, project, ref_to(site, study)) for study in site.active(kind))
        for name, project in self._projects.items():
            site = project.sites[0]
            study = new_item(kind, **_first_inputs(kind, site, self._results.get(name, [])))
            if isinstance(study, Runnable) and not obstacles(project, site, study):
                yield name, *add(project, site.id, study)

    def _run(self, kind: type[SiteItem]) -> str:
        if (candidate := next(self._candidates(kind), None)) is None:
            raise CheckError("no example can run this kind of study")
        name, project, ref = candidate
        deadline_s = time.monotonic() + self._time_limit_s
        result = run_study(project, ref, should_stop=lambda: time.monotonic() > deadline_s)
        _expect(result.has_answer, f"example:{name} has no answer ({result.status})")
        self._projects[name] = project
        self._results.setdefault(name, []).append(result)
        return f"example:{name}, {result.status}"

    def _import(self) -> str:
        import xlsxwriter

        day_kw, path = [1.5 + hour for hour in range(24)], self._folder / "meter.xlsx"
        with xlsxwriter.Workbook(path) as book:
            book.add_worksheet().write_column(0, 0, ["Load (kW)", *day_kw * 365])
        with warnings.catch_warnings(action="ignore", category=api.InputWarning):
            project = api.with_weather(new_project(), pvlib_sample(_SAMPLE_WEATHER))
            (site,) = api.with_load(project, path).sites
        load, sun = site.first(SeriesLoad), site.first(SolarResource)
        _expect(load and load.power_kw and list(load.power_kw.values) == day_kw * 365, "wrong load")
        _expect(sun and sun.ghi_w_m2 and 150 < sun.ghi_w_m2.values.mean() < 250, "wrong sunshine")
        return "a weather file and a workbook"

    def _save(self) -> str:
        _expect(self._results, "there is no result to save")
        for name, results in self._results.items():
            path, project = self._folder / f"{name}.gridplan", self._projects[name]
            api.save(project, path, results=results)
            is_same = api.load(path) == project and api.load_results(path) == results
            _expect(is_same, f"{path.name} came back different")
            self._saved.append(path)
        return "every result came back the same, with its project"

    def _report(self) -> str:
        _expect(self._results, "there is no result to report")
        for name, results in self._results.items():
            for suffix, mark in ((".pdf", b"%PDF"), (".xlsx", b"PK")):
                path = self._folder / f"{name}{suffix}"
                api.write_report(self._projects[name], results, path)
                _expect(path.read_bytes().startswith(mark), f"{path.name} is not what it says")
        return "every result in a PDF and a workbook"

    def _french(self) -> str:
        _expect(self._results, "there is no result to report")
        (name, results), path = next(iter(self._results.items())), self._folder / "french.xlsx"
        write_in("fr", self._projects[name], results, path)
        with zipfile.ZipFile(path) as book:
            _expect("Résumé" in book.read("xl/workbook.xml").decode(), "the workbook is not French")
        return "a workbook, written by a second process"


def _first_inputs(kind: type[SiteItem], site: Site, results: list[Result]) -> dict[str, object]:
    """For the kinds of study that have nothing to work on when they are new."""
    if kind is WhatIf:
        return {"design": next((each.decisions for each in results if each.kind == "sizing"), {})}
    if kind is District:
        groups = (group for load in site.active(SurveyLoad) for group in load.groups)
        return {"villages": [{"customers": {group.label: group.customers for group in groups}}]}
    return {}
