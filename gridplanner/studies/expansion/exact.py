"""The exact solver, at either level of detail."""

from gridplanner.studies.expansion.hourly.search import solve_by_the_hour
from gridplanner.studies.expansion.problem.horizon import Plan
from gridplanner.studies.expansion.solving.annual import solve_by_energy
from gridplanner.studies.expansion.solving.incumbent import Incumbent
from gridplanner.studies.solving import Found


def solve_exactly(incumbent: Incumbent, settled: Plan | None = None) -> Found[Plan]:
    """With `settled`, the first years build and start just what that shorter plan does."""
    if incumbent.checker.horizon.simulator is None:
        return solve_by_energy(incumbent, settled)
    return solve_by_the_hour(incumbent, settled)
