"""A project: its money and its sites."""

from collections import Counter
from typing import Annotated, TypeVar

from pydantic import ConfigDict, Field, field_validator

from gridplanner.project.base import (
    GROUPS,
    MAX_NAME_LENGTH,
    MAX_NOTES_LENGTH,
    Group,
    Item,
    Model,
    SiteItem,
)
from gridplanner.project.chosen_design import ChosenDesign
from gridplanner.project.components import AnyComponent
from gridplanner.project.demand.loads import DeferrableLoad, ProfileLoad, SeriesLoad, VehicleLoad
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.errors import InputError
from gridplanner.project.fields import flag, number, picked, share, text, whole
from gridplanner.project.report_settings import ReportSettings
from gridplanner.project.resources import (
    BiomassResource,
    SolarResource,
    StreamResource,
    TemperatureResource,
    WindResource,
)
from gridplanner.project.scenarios.changes import Change
from gridplanner.project.site_costs import SiteCost
from gridplanner.project.studies import AnyStudy, NetworkStudy, Study
from gridplanner.project.studies.analyses import Analysis
from gridplanner.project.studies.network_parts import NetworkBudget
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr

MAX_ITEMS_PER_GROUP = 200
MAX_SITES = 2000
MAX_SCENARIOS, MAX_CHANGES = 20, 5000

AnyResource = Annotated[
    SolarResource
    | TemperatureResource
    | WindResource
    | WeatherRecord
    | BiomassResource
    | StreamResource,
    Field(discriminator="kind"),
]
AnyLoad = Annotated[
    ProfileLoad | SeriesLoad | SurveyLoad | DeferrableLoad | VehicleLoad,
    Field(discriminator="kind"),
]
ItemT = TypeVar("ItemT", bound=SiteItem)


def _with_distinct_ids(items: tuple[Item, ...]) -> tuple[Item, ...]:
    for item_id, uses in Counter(item.id for item in items).items():
        if uses > 1:
            raise InputError(
                tr("has the id '{item_id}' twice; give each entry its own", item_id=item_id)
            )
    return items


def same_currency(one: str, other: str) -> bool:
    spellings = {"$": "usd", "us$": "usd"}
    names = {spellings.get(name, name) for name in (one.strip().lower(), other.strip().lower())}
    return len(names) == 1


class Economics(Model):
    title = "Economics"

    currency: str = text(
        "USD", "Currency",
        "Of all prices and costs. When it changes, only the window offers to convert them.",
        12,
    )  # fmt: skip
    exchange_rate: float | None = number(
        None, "Exchange rate", "per US dollar", (1e-6, 1e7),
        "Default and catalogue prices are in US dollars, and are converted at this rate when an "
        "item is added.",
        blank="Not known", label_only=True,
    )  # fmt: skip
    project_years: int = whole(
        25, "Project life", "years", (1, 100), "Costs are counted over this many years."
    )
    discount_rate: float = share(
        0.06, "Real discount rate", (-0.1, 1),
        "Net of inflation, because all prices are in today's money.",
    )  # fmt: skip
    salvage: bool = flag(
        True, "Credit salvage",
        "At the project's end, credit the replacement price times the share of life left.",
    )  # fmt: skip

    @property
    def is_in_dollars(self) -> bool:
        return same_currency(self.currency, "USD")

    @property
    def per_dollar(self) -> float | None:
        """How much of the currency one US dollar buys, if that is known."""
        return 1.0 if self.is_in_dollars else self.exchange_rate


class SiteInputs(Item):
    """All of a site that a scenario can change."""

    title = "Site"

    latitude: float = number(
        0.0, "Latitude", "°N", (-90, 90),
        "Negative south of the equator. You may type 12°30'S, or paste both: -12.5, 28.3. A "
        "weather file sets it.",
        section="Location",
    )  # fmt: skip
    longitude: float = number(
        0.0, "Longitude", "°E", (-180, 180), "Negative west of Greenwich. A weather file sets it.",
        section="Location",
    )  # fmt: skip
    elevation_m: float = number(
        0.0, "Elevation", "m", (-500, 7000), "Above sea level. Thin air weakens wind turbines.",
        section="Location",
    )  # fmt: skip
    utc_offset_h: float = number(
        0.0, "Time zone", "h from UTC", (-12, 14),
        "Standard time, without daylight saving: 5.5 in India, 3 in Kenya.", section="Location",
    )  # fmt: skip
    connections: int | None = whole(
        None, "Connections", "customers", (0, 10**7), "For the costs that go by connection.",
        blank="From the survey",
    )  # fmt: skip
    costs: Annotated[tuple[SiteCost, ...], Field(max_length=MAX_ITEMS_PER_GROUP)] = picked(
        "rows", (), "Other costs",
        "What the project costs beside its equipment: transport, civil works, meters, staff.",
        row_model=SiteCost,
    )  # fmt: skip
    resources: Annotated[tuple[AnyResource, ...], Field(max_length=MAX_ITEMS_PER_GROUP)] = ()
    components: Annotated[tuple[AnyComponent, ...], Field(max_length=MAX_ITEMS_PER_GROUP)] = ()
    loads: Annotated[tuple[AnyLoad, ...], Field(max_length=MAX_ITEMS_PER_GROUP)] = ()
    studies: Annotated[tuple[AnyStudy, ...], Field(max_length=MAX_ITEMS_PER_GROUP)] = ()

    _distinct_ids = field_validator(*GROUPS)(_with_distinct_ids)

    def items(self, group: Group) -> tuple[SiteItem, ...]:
        found: tuple[SiteItem, ...] = getattr(self, group)
        return found

    def active(self, kind: type[ItemT]) -> list[ItemT]:
        """The enabled items of a kind, in the tree's order."""
        return [item for item in self.items(kind.group) if isinstance(item, kind) and item.enabled]

    def first(self, kind: type[ItemT]) -> ItemT | None:
        return next(iter(self.active(kind)), None)

    @property
    def network_study(self) -> NetworkStudy | None:
        """The one that counts in the site's budget."""
        return next((study for study in self.active(NetworkStudy) if study.in_budget), None)

    @property
    def network(self) -> NetworkBudget | None:
        """The cost, losses and connections of its network, once that is laid out."""
        return study.budget if (study := self.network_study) else None


class Scenario(Item):
    """Changes to a site. In all else it follows the site, which is then called the base."""

    title = "Scenario"

    changes: Annotated[tuple[Change, ...], Field(max_length=MAX_CHANGES)] = ()
    # These two hold the values that the changes name. Nothing else in them is read.
    site: SiteInputs = Field(default_factory=lambda: SiteInputs(id="site"))
    economics: Economics = Field(default_factory=Economics)

    def added(self, group: Group) -> list[SiteItem]:
        """The items that only this scenario has."""
        paths = {change.path for change in self.changes if change.action == "add"}
        return [item for item in self.site.items(group) if ("site", group, item.id) in paths]

    def without(self, path: tuple[str, ...]) -> "Scenario":
        return self.changed({"changes": [c for c in self.changes if not c.is_within(path)]})


class Site(SiteInputs):
    # Built at once, so that the models that hold a site use its schema and do not each make one.
    model_config = ConfigDict(defer_build=False)

    scenarios: Annotated[tuple[Scenario, ...], Field(max_length=MAX_SCENARIOS)] = ()
    chosen: ChosenDesign | None = None

    _distinct_scenarios = field_validator("scenarios")(_with_distinct_ids)

    def examined_by(self, analysis: Analysis) -> Study | None:
        """The chosen design's study, if the analysis speaks of that design; otherwise its own."""
        chosen, own = self.chosen, analysis.subject(self.studies)
        if chosen and (analysis.takes_chosen_plan if chosen.plan else analysis.takes_chosen_design):
            return next((each for each in self.active(Study) if each.id == chosen.study), own)
        return own


def has_place(site: Site | None) -> bool:
    return site is not None and (site.latitude, site.longitude) != (0, 0)


class Project(Model):
    """Everything that the user has described. It cannot be changed, only copied with changes."""

    title = "Project"

    name: str = text(
        "Untitled project", "Name", "What the project is called.", MAX_NAME_LENGTH, label_only=True
    )
    notes: str = text(
        "", "Notes", "Who it is for, and what was assumed.", MAX_NOTES_LENGTH, label_only=True
    )
    economics: Economics = Field(default_factory=Economics)
    report: ReportSettings = Field(default_factory=ReportSettings)
    sites: Annotated[tuple[Site, ...], Field(max_length=MAX_SITES)] = ()

    _distinct_ids = field_validator("sites")(_with_distinct_ids)

    @property
    def label(self) -> str:
        is_default = self.name == type(self).model_fields["name"].default
        return tr("Untitled project") if is_default else self.name.strip() or self.title
