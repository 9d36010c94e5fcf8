"""The year's totals of many designs, and lower bounds on them over boxes of designs."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridplanner.kernels.lanes import WIDTH, empty_lanes
from gridplanner.plant.roles import UNLIMITED
from gridplanner.project.year import DAYS_PER_YEAR, FloatArray
from gridplanner.simulation import dispatch, envelope, tangent
from gridplanner.simulation.cores import share_out
from gridplanner.simulation.system import BATTERIES, CYCLING, System
from gridplanner.simulation.totals import Totals, total_rows

_PARTS = 8
_NO_RECORD = np.zeros((0, 0))


def year_totals(
    system: System,
    designs: ArrayLike,
    give_up_kwh: float = UNLIMITED,
    allowed_kwh: FloatArray | None = None,
) -> Totals:
    """A design may be given up, as if it served nothing, once it has left more than `give_up_kwh`
    unserved; or once the engines have given more than its row of `allowed_kwh` has for that check.
    """
    rows = np.asarray(designs, np.float64)
    order = _like_with_like(system, rows)
    if allowed_kwh is not None:  # those that will be given up at much the same time go together
        part = np.argsort(np.argsort(allowed_kwh[:, 0])) * _PARTS // len(rows)
        order = order[np.argsort(part[order], kind="stable")]
    blocks, sums = _in_blocks(system, rows[order])
    allowed = _by_lane(rows[:, :0] if allowed_kwh is None else allowed_kwh[order])

    def run(piece: slice) -> None:
        work = dispatch.Work(blocks[piece], sums[piece], give_up_kwh, allowed[piece], _NO_RECORD)
        dispatch.dispatch_years(system, work)

    share_out(len(blocks), run)
    return _totals(sums, order)


def least_totals(system: System, lowest: ArrayLike, highest: ArrayLike) -> Totals:
    """For each box, totals that none of its designs falls under if it follows the load."""
    low_rows, high_rows = np.asarray(lowest, np.float64), np.asarray(highest, np.float64)
    order = _like_with_like(system, low_rows)
    (low, sums), (high, _) = (_in_blocks(system, rows[order]) for rows in (low_rows, high_rows))
    share_out(
        len(low), lambda piece: envelope.bound_years(system, low[piece], high[piece], sums[piece])
    )
    return _totals(sums, order)


def recorded_year(system: System, design: ArrayLike) -> tuple[FloatArray, Totals]:
    """One design's hours, with a row for each of the columns that `dispatch.py` names."""
    block, sums = _in_blocks(system, np.array([design], np.float64))
    columns = dispatch.FIRST_ENGINE + dispatch.COLUMNS_PER_ENGINE * len(system.engines)
    record = np.zeros((len(system.load_kw), columns))
    dispatch.dispatch_years(
        system, dispatch.Work(block, sums, UNLIMITED, np.zeros((1, 0, WIDTH)), record)
    )
    return np.ascontiguousarray(record.T), _totals(sums, np.arange(1))


def load_kernels(is_plain: bool = True) -> None:
    """Those for a plain system, or for any other; so that no clock counts a compilation."""
    for module in (dispatch, envelope):
        (module.plain_kernel if is_plain else module.general_kernel).load()
    tangent.fill_in_worths.load()


def _like_with_like(system: System, designs: FloatArray) -> NDArray[np.intp]:
    """An order from the worst supplied design to the best.

    A block skips its engines in an hour only if none of its designs is short, and gives up only
    once all have failed. So it pays to have like designs side by side.
    """
    if len(designs) <= WIDTH:
        return np.arange(len(designs))
    energy_kwh = (designs[:, system.source_columns] * system.unit_energy_kwh).sum(axis=1)
    stored_kwh = designs[:, BATTERIES] * system.storage.usable_kwh * DAYS_PER_YEAR
    supply_kwh = np.minimum(energy_kwh, 2 * stored_kwh)
    # Under cycle charging the engine's size decides which hours it runs in.
    cycling = designs[:, system.engine_columns].sum(axis=1) * designs[:, CYCLING]
    return np.lexsort((supply_kwh, cycling))


def _in_blocks(system: System, designs: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The designs as the kernels read them, and room for their sums."""
    if designs.shape[1] != system.width:  # the kernels check no index
        raise ValueError(f"a design has {system.width} columns, not {designs.shape[1]}")
    blocks = _by_lane(designs[:, system.kernel_columns])
    return blocks, empty_lanes(len(blocks), total_rows(len(system.engines)))


def _by_lane(rows: FloatArray) -> FloatArray:
    """Indexed by block, column and lane. The last block is filled up with the last row."""
    count, columns = rows.shape
    blocks = -(-count // WIDTH)
    padded = rows[np.minimum(np.arange(blocks * WIDTH), count - 1)]
    by_lane = empty_lanes(blocks, columns)
    by_lane[:] = padded.reshape(blocks, WIDTH, columns).transpose(0, 2, 1)
    return by_lane


def _totals(sums: FloatArray, order: NDArray[np.intp]) -> Totals:
    rows = np.empty((sums.shape[1], len(order)))
    rows[:, order] = sums.transpose(1, 0, 2).reshape(len(rows), -1)[:, : len(order)]
    return Totals(rows)
