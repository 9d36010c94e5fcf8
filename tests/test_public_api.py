"""What has been promised to programs. A line here may be added to, and never changed."""

import inspect

import pytest

import gridplanner
from gridplanner.cli.arguments import parse
from tests.support.reading_back import sheets_of

PROMISED = {
    "example_names": "",
    "example": "name",
    "new_project": "name",
    "with_site": "project site * values",
    "with_item": "project kind * site values",
    "load": "path",
    "load_results": "path",
    "save": "project path * results",
    "get_value": "project path * site study",
    "with_values": "project values * site study",
    "with_currency": "project currency exchange_rate",
    "with_weather": "project path * site choices",
    "with_load": "project path * site choices",
    "with_buildings": "project path * site choices",
    "with_network": "project result",
    "with_analysis": "project kind * site study",
    "with_scenario": "project name values * site study",
    "with_demand_scenarios": "project * site",
    "with_chosen_design": "project result name * site",
    "run": "project * site study scenario solver seed on_progress should_stop",
    "simulate": "project design * site study",
    "write_report": "project results path * language",
}
CLASSES = {"Project", "Result", "Progress", "InputError", "InputWarning"}


def test_nothing_else_is_public():
    assert set(gridplanner.__all__) == {*PROMISED, *CLASSES, "__version__"}


@pytest.mark.parametrize("name", PROMISED)
def test_a_function_keeps_its_arguments(name):
    positional, _, keywords = (part.split() for part in PROMISED[name].partition("*"))
    parameters = inspect.signature(getattr(gridplanner, name)).parameters
    assert list(parameters)[: len(positional)] == positional
    assert set(keywords) <= set(parameters)
    for other in list(parameters.values())[len(positional) :]:
        assert other.default is not other.empty or other.kind == other.VAR_KEYWORD


def test_a_result_and_a_progress_keep_their_attributes(benchmark_project):
    reports = []
    result = gridplanner.run(benchmark_project, on_progress=reports.append)
    summary = result.to_dict()
    names = (
        "status", "cost", "lower_bound", "gap", "solver", "evaluations", "seconds", "decisions",
        "metrics", "explanation", "site", "study", "kind", "currency",
    )  # fmt: skip
    for name in names:
        assert summary[name] == getattr(result, name)
    assert summary["warnings"] == list(result.warnings)
    assert result.has_answer
    assert len(result.hourly()["load_kw"]) == 8760
    last = reports[-1]
    assert (last.cost, last.lower_bound) == pytest.approx((result.cost, result.lower_bound))
    assert all((last.phase, last.share_done, last.evaluations, last.seconds))


def test_run_keeps_its_flags():
    flags = (
        "study", "site", "set", "solver", "seed", "evaluations", "time-limit", "design", "weather",
        "load", "analysis", "vary", "weather-years", "villages", "hourly", "report",
        "operator-sheet", "save",
    )  # fmt: skip
    options = parse(["run", "file", "--json", *(f"--{flag}=1" for flag in flags)])
    assert all(getattr(options, flag.replace("-", "_")) for flag in flags)


def test_a_report_is_written_in_the_language_asked_for(
    tmp_path, benchmark_project, benchmark_result
):
    path = tmp_path / "report.xlsx"
    with pytest.raises(gridplanner.InputError, match="'en' or 'fr', not 'French'"):
        gridplanner.write_report(benchmark_project, benchmark_result, path, language="French")
    gridplanner.write_report(benchmark_project, benchmark_result, path, language="fr")
    assert "Résumé" in sheets_of(path)
