"""Every kernel of every study, for compiling them ahead of need."""

from typing import Any

from gridplanner.kernels.marks import Kernel
from gridplanner.simulation import dispatch, envelope, tangent
from gridplanner.studies.expansion.solving import repair
from gridplanner.studies.network import annealing, conductors, spans, trees
from gridplanner.studies.schedule.repair import stages

_MODULES = (dispatch, envelope, tangent, spans, trees, annealing, conductors, stages, repair)


def all_kernels() -> list[Kernel[Any]]:
    values = (value for module in _MODULES for value in vars(module).values())
    return [value for value in values if isinstance(value, Kernel)]
