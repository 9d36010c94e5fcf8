"""What a network study holds beside its settings: the map, the conductors and its budget."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field, field_validator

from gridplanner.project.base import MAX_NAME_LENGTH, Frozen, Model
from gridplanner.project.errors import InputError
from gridplanner.project.fields import choice, number, price, text
from gridplanner.project.words import tr

MAX_BUILDINGS = 20_000
MAX_POLES = 60_000
MAX_REACH_M = 20_000  # from the middle of the village: no low-voltage line goes so far
NONE = -1  # in place of a pole's index

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
_Name = Annotated[str, Field(max_length=MAX_NAME_LENGTH)]
_PoleIndex = Annotated[int, Field(ge=NONE, lt=MAX_POLES)]


# These three are tuples, so that thousands of them are quick to check and small in a file.
class Position(NamedTuple):
    latitude: Latitude
    longitude: Longitude


class Building(NamedTuple):
    latitude: Latitude
    longitude: Longitude
    name: _Name = ""
    group: _Name = ""  # of customers in the survey
    is_pinned: bool = False  # to the network: it never gets a solar home system


class Pole(NamedTuple):
    latitude: Latitude
    longitude: Longitude
    parent: _PoleIndex = NONE  # the pole that feeds it


Positions = Annotated[tuple[Position, ...], Field(max_length=MAX_BUILDINGS)]
Area = Annotated[tuple[Position, ...], Field(min_length=3, max_length=1000)]


class DrawnLayout(Frozen):
    """Poles as the user left them on the map. A run adds whatever they lack."""

    poles: Annotated[tuple[Pole, ...], Field(max_length=MAX_POLES)]
    drops: Annotated[tuple[_PoleIndex, ...], Field(max_length=MAX_BUILDINGS)]  # by building

    @field_validator("poles")
    @classmethod
    def _parents_first(cls, poles: tuple[Pole, ...]) -> tuple[Pole, ...]:
        if any(pole.parent >= index for index, pole in enumerate(poles)):
            raise InputError(tr("must list each pole after the one that feeds it"))
        return poles


class Conductor(Model):
    title = "Conductor"

    name: str = text("", "Conductor", "As the supplier calls it.", MAX_NAME_LENGTH)
    phases: Literal[1, 3] = choice(
        3, "Phases", {1: "Single-phase", 3: "Three-phase"},
        "Two wires or four. The neutral is taken to be like the others.",
    )  # fmt: skip
    ohm_per_km: float = number(0.868, "Resistance", "Ω/km", (0.001, 100), "Of one wire.")
    reactance_ohm_per_km: float = number(
        0.09, "Reactance", "Ω/km", (0, 10), "Of one wire: about 0.09 if bundled, 0.3 if bare."
    )
    rating_a: float = number(100.0, "Rating", "A", (0.1, 1e6), "The most current in one wire.")
    price_per_m: float = price(3.5, "Price", "m", "For all its wires, strung.")

    @property
    def label(self) -> str:
        return self.name.strip() or self.title


class NetworkBudget(Model):
    """What the site's other studies take from a network's result."""

    title = "Network's budget"

    inputs_digest: Annotated[str, Field(max_length=64)] = ""  # of that result
    capital: float = price(0.0, "Capital", "", "Poles, lines, drops and connections.")
    upkeep_per_year: float = price(0.0, "Upkeep", "year", "Paid at the end of each year.")
    connections: Annotated[int, Field(ge=0, le=MAX_BUILDINGS)] = 0
    loss_share: Annotated[float, Field(ge=0, le=1)] = 0.0  # of the energy that customers take
    demand_share: Annotated[float, Field(ge=0, le=1)] = 1.0  # what solar home systems leave
    home_systems: Annotated[int, Field(ge=0, le=MAX_BUILDINGS)] = 0
    home_systems_capital: float = price(0.0, "Home systems", "", "It is not part of the capital.")

    @property
    def demand_factor(self) -> float:
        """What the power house must give, for each kWh of the site's loads."""
        return self.demand_share * (1 + self.loss_share)


def _bundled(phases: Literal[1, 3], mm2: int, ohms: float, amps: float, usd: float) -> Conductor:
    return Conductor(
        name=f"{phases + 1}×{mm2} mm² ABC",
        phases=phases,
        ohm_per_km=ohms,
        rating_a=amps,
        price_per_m=usd,
    )


# Aerial bundled aluminium cable. Ratings and prices are estimates by an AI model.
USUAL_CONDUCTORS = (
    _bundled(1, 16, 1.91, 70, 1.2),
    _bundled(1, 35, 0.868, 115, 2.0),
    _bundled(3, 16, 1.91, 65, 2.2),
    _bundled(3, 35, 0.868, 105, 3.7),
    _bundled(3, 70, 0.443, 160, 6.4),
    _bundled(3, 120, 0.253, 230, 10.5),
)
