"""Field declarations. Forms, `--set`, validation and the reference page all read these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, TypedDict, Unpack

from pydantic import BaseModel, Field

from gridplanner.project.numbers import brief
from gridplanner.project.words import declared, tr

Form = Literal[
    "number",
    "whole",
    "share",
    "flag",
    "choice",
    "text",
    "notes",
    "series",
    "seasons",
    "curve",
    "design",
    "months",
    "days",
    "solver",
    "solvers",
    "parameters",
    "groups",
    "timetable",
    "windows",
    "column",
    "forecast",
    "deliveries",
    "rows",
    "yearly",
    "years",
    "study",
    "varied",
    "measured",
    "villages",
]

MONEY = "{money}"  # stands in a unit for the project's currency
MAX_PRICE = 1e13  # room for currencies with very small units
MAX_UNITS = 1_000_000


class Options(TypedDict, total=False):
    section: str  # the heading that the field stands under in a form
    advanced: bool  # folded away until asked for
    blank: str  # what no value means; without this a value is required
    shown_when: tuple[Any, ...]  # another field, and the values at which this one applies
    label_only: bool  # changes no figure, so editing it does not outdate a result
    only_for: tuple[str, ...]  # the kinds of study that read it, if not all do
    is_last: bool  # stands after the others of its section
    is_day: bool  # a day of the year, shown as a date
    row_model: type[BaseModel]  # of a table whose rows are models
    tab: str  # a study's input that has a tab of its own, for want of room in the form


@dataclass(frozen=True)
class FieldSpec:
    form: Form
    label: str
    help: str
    unit: str = ""
    low: float | None = None
    high: float | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    section: str = ""
    advanced: bool = False
    blank: str = ""
    shown_when: tuple[Any, ...] = ()
    label_only: bool = False
    only_for: tuple[str, ...] = ()
    is_last: bool = False
    is_day: bool = False
    row_model: type[BaseModel] | None = None
    tab: str = ""

    def __call__(self, schema: dict[str, Any]) -> None:
        """Being callable lets a spec ride on a pydantic field as its `json_schema_extra`."""
        schema["unit"] = self.unit

    @property
    def limits(self) -> tuple[float, float]:
        return (
            -math.inf if self.low is None else self.low,
            math.inf if self.high is None else self.high,
        )

    def unit_in(self, currency: str) -> str:
        return self.unit.replace(MONEY, currency)

    def range_text(self, scale: float = 1.0) -> str:
        if self.low is None or self.high is None:
            return ""
        low = "-10^13" if self.low == -MAX_PRICE else brief(self.low * scale, 9)
        high = "10^13" if self.high == MAX_PRICE else brief(self.high * scale, 9)
        return tr("{low} to {high}", low=low, high=high)


def _declare(default: Any, spec: FieldSpec, **limits: Any) -> Any:
    texts = ("label", "help", "unit", "section", "blank", "tab")
    translated: dict[str, Any] = {name: declared(getattr(spec, name)) for name in texts}
    choices = {value: declared(title) for value, title in spec.choices.items()}
    spec = replace(spec, choices=choices, **translated)
    return Field(
        default=default, title=spec.label, description=spec.help, json_schema_extra=spec, **limits
    )


def number(
    default: float | None,
    label: str,
    unit: str,
    limits: tuple[float, float],
    help: str,
    **options: Unpack[Options],
) -> Any:
    spec = FieldSpec("number", label, help, unit, *limits, **options)
    return _declare(default, spec, ge=spec.low, le=spec.high, strict=True)


def whole(
    default: int | None,
    label: str,
    unit: str,
    limits: tuple[int, int],
    help: str,
    **options: Unpack[Options],
) -> Any:
    spec = FieldSpec("whole", label, help, unit, *limits, **options)
    return _declare(default, spec, ge=spec.low, le=spec.high, strict=True)


def share(
    default: float | None,
    label: str,
    limits: tuple[float, float],
    help: str,
    per: str = "",
    **options: Unpack[Options],
) -> Any:
    """A fraction, which the window shows as a percentage."""
    spec = FieldSpec("share", label, help, f"%/{per}" if per else "%", *limits, **options)
    return _declare(default, spec, ge=spec.low, le=spec.high, strict=True)


def price(
    default: float | None, label: str, per: str, help: str, **options: Unpack[Options]
) -> Any:
    options.setdefault("section", "Prices and life")
    unit = f"{MONEY}/{per}" if per else MONEY
    return number(default, label, unit, (0, MAX_PRICE), help, **options)


def flag(default: bool, label: str, help: str, **options: Unpack[Options]) -> Any:
    return _declare(default, FieldSpec("flag", label, help, **options), strict=True)


def choice(
    default: str | int,
    label: str,
    choices: Mapping[Any, str],
    help: str,
    **options: Unpack[Options],
) -> Any:
    return _declare(default, FieldSpec("choice", label, help, choices=choices, **options))


def text(default: str, label: str, help: str, longest: int, **options: Unpack[Options]) -> Any:
    spec = FieldSpec("notes" if longest > 1000 else "text", label, help, high=longest, **options)
    return _declare(default, spec, max_length=longest)


def picked(form: Form, default: Any, label: str, help: str, **options: Unpack[Options]) -> Any:
    """A field that is checked elsewhere: by its own type, or by a higher layer (the solvers')."""
    return _declare(default, FieldSpec(form, label, help, **options))


def table(
    form: Form,
    default: Any,
    label: str,
    unit: str,
    limits: tuple[float, float],
    help: str,
    **options: Unpack[Options],
) -> Any:
    """A field of many numbers; `limits` holds for each of them."""
    return _declare(default, FieldSpec(form, label, help, unit, *limits, **options))


def is_table(declaration: object) -> bool:
    spec = getattr(declaration, "json_schema_extra", None)
    if not isinstance(spec, FieldSpec):
        return False
    return spec.low is not None and spec.form not in ("number", "whole", "share")


@cache
def specs_of(model: type[BaseModel]) -> dict[str, FieldSpec]:
    """The declared inputs of a model, by name."""
    return {
        name: info.json_schema_extra
        for name, info in model.model_fields.items()
        if isinstance(info.json_schema_extra, FieldSpec)
    }
