import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import gridplanner
from gridplanner.project.numbers import english_formatter, use_formatter

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile(
    "quick", deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def pytest_collection_finish():
    gc.freeze()  # or every collection would walk all the modules and tests again
    gc.set_threshold(100_000)  # as in the app


def pytest_runtest_setup(item):
    if item.get_closest_marker("shared_data") and not SHARED_DATA.is_dir():
        pytest.skip("../shared/data is absent")


@pytest.fixture(autouse=True)
def _english_numbers():
    use_formatter(english_formatter)


@pytest.fixture
def shared_data():
    return SHARED_DATA


@pytest.fixture(scope="session")
def benchmark_project():
    return gridplanner.example("benchmark-sizing")


@pytest.fixture(scope="session")
def benchmark_result(benchmark_project):
    return gridplanner.run(benchmark_project)
