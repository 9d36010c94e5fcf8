"""Compiling, keeping and calling kernels."""

import importlib
import pkgutil
import runpy
import subprocess
import sys

import numpy as np
import pytest

import gridplanner
from gridplanner.kernels import machine_code, store
from gridplanner.kernels.arguments import Caller, types_taken
from gridplanner.kernels.marks import Kernel
from gridplanner.simulation import dispatch
from gridplanner.simulation.batch import year_totals
from gridplanner.studies.all_kernels import all_kernels
from tests.support.bad_disks import needs_posix, room_for
from tests.support.sites import evaluator_of

SOURCE = """
from typing import NamedTuple
import numpy as np
from gridplanner.kernels.arguments import BoolRow, FloatTable, IntTables
from gridplanner.kernels.marks import helper, kernel

class Given(NamedTuple):
    is_on: bool
    counts: IntTables
    factor: float
    picks: BoolRow

@helper
def scaled(value, factor):
    return value * factor + 0

@kernel
def fill(given: Given, seed: np.uint64, step: int, table: FloatTable) -> None:
    for row in range(0, len(table), step):
        for column in range(table.shape[1]):
            if given.is_on and given.picks[column]:
                top_bit = seed >> np.uint64(63)
                table[row, column] += scaled(given.counts[1, row, column], given.factor) + top_bit

@kernel
def talk(step: int) -> None:
    print(step)
"""
COUNTS = np.arange(12).reshape(2, 2, 3)
FILLED = [[4, 0, 5], [5.5, 0, 6.5]]


class Workshop:
    """Each `start` defines the kernels afresh, as a new process would."""

    def __init__(self, folder):
        self.source, self.cache = folder / "own.py", folder / "cache"
        self.source.write_text(SOURCE)

    def start(self):
        store._edition.cache_clear()
        self.made, self.compilations = runpy.run_path(str(self.source)), []
        kernel = self.made["fill"]
        compiled_for = kernel.compiled_for
        kernel.compiled_for = lambda name: self.compilations.append(name) or compiled_for(name)
        return self

    def fill(self, table, counts=COUNTS, is_on=True, step=1):
        given = self.made["Given"](is_on, counts, 0.5, np.array([True, False, True]))
        self.made["fill"](given, np.uint64(2**63), step, table)
        return table.tolist()

    def compiles(self):
        assert self.start().fill(np.zeros((2, 3))) == FILLED
        return bool(self.compilations)


@pytest.fixture
def workshop(tmp_path, monkeypatch):
    made = Workshop(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(made.cache))
    return made


def test_arguments_arrive_whatever_their_layout_and_wrong_ones_are_refused(workshop):
    fill = workshop.start().fill
    assert fill(np.zeros((2, 3)), is_on=False) == [[0] * 3] * 2
    assert fill(np.zeros((3, 2)).T, np.asfortranarray(COUNTS, np.int32)) == FILLED
    whole = np.zeros((2, 6))
    assert fill(whole[:, ::2]) == FILLED
    assert not whole[:, 1::2].any()
    with pytest.raises(TypeError, match="2 axes, not 1"):
        fill(np.zeros(6))
    with pytest.raises(TypeError, match="safe"):
        fill(np.zeros((2, 3)), COUNTS + 0.5)
    with pytest.raises(RuntimeError, match="raised"):
        fill(np.zeros((2, 3)), step=0)


def test_a_kernel_that_needs_python_is_refused_when_it_is_compiled(workshop):
    with pytest.raises(TypeError, match="only the C library"):
        workshop.start().made["talk"].load()


@pytest.mark.parametrize("damaged", [lambda _: b"", lambda code: code[:-1] + b"\xff"])
def test_a_damaged_file_is_made_again(workshop, damaged):
    assert [workshop.compiles(), workshop.compiles()] == [True, False]
    (path,) = workshop.cache.iterdir()
    path.write_bytes(damaged(path.read_bytes()))
    assert [workshop.compiles(), workshop.compiles()] == [True, False]


def test_an_edit_to_a_helper_replaces_the_file(workshop):
    assert workshop.compiles()
    workshop.source.write_text(SOURCE.replace("factor + 0", "factor + 1"))
    assert workshop.start().fill(np.zeros((2, 3))) == [[5, 0, 6], [6.5, 0, 7.5]]
    assert len(list(workshop.cache.iterdir())) == 1


@needs_posix
def test_a_full_disk_costs_only_the_file(workshop):
    with room_for(10):
        assert workshop.compiles()
    assert not list(workshop.cache.iterdir())
    assert [workshop.compiles(), workshop.compiles()] == [True, False]


def test_the_code_for_each_older_processor_gives_the_same_year(monkeypatch):
    system = evaluator_of(gridplanner.example("benchmark-hybrid")).simulator.own
    designs = np.random.default_rng(0).uniform(0, 1, (40, system.width))
    designs *= system.design([900, 9, 1, 9], 300, 1, True)
    expected, kernel = year_totals(system, designs).rows, dispatch.plain_kernel
    assert expected.any(axis=1).sum() > 5
    processors = machine_code.PROCESSORS
    for processor in processors[: processors.index(machine_code.own_processor())]:
        entry = machine_code.entry_of(kernel.compiled_for(processor))
        monkeypatch.setattr(kernel, "_caller", Caller(types_taken(kernel.function), entry))
        assert year_totals(system, designs).rows == pytest.approx(expected, rel=1e-9, abs=1e-6)


@pytest.mark.skipif(len(machine_code.PROCESSORS) == 1, reason="only x86-64 has classes")
@pytest.mark.parametrize(
    ("lacking", "best"),
    [("", "x86-64-v4"), ("avx512vl", "x86-64-v3"), ("fma", "x86-64-v2"), ("popcnt", "x86-64")],
)
def test_a_processor_gets_no_instruction_that_it_lacks(monkeypatch, lacking, best):
    features = {name: name != lacking for name in machine_code._llvm().get_host_cpu_features()}
    monkeypatch.setattr(machine_code._llvm(), "get_host_cpu_features", lambda: features)
    assert machine_code.own_processor.__wrapped__() == best


def test_the_installers_list_has_every_kernel():
    found = set()
    for module in pkgutil.walk_packages(gridplanner.__path__, "gridplanner."):
        if not module.name.endswith("__main__"):
            values = vars(importlib.import_module(module.name)).values()
            found |= {value for value in values if isinstance(value, Kernel)}
    assert found == set(all_kernels())


def test_a_later_run_loads_neither_numba_nor_scipy(benchmark_result):
    script = (
        "import sys, gridplanner as g; cost = g.run(g.example('benchmark-sizing')).cost;"
        "print(cost, sorted({'numba', 'scipy', 'pandas', 'PySide6'} & set(sys.modules)))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == f"{benchmark_result.cost} []\n"
