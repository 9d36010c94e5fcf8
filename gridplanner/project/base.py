"""What every part of a project has in common."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    StringConstraints,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_core import ErrorDetails

from gridplanner.project.errors import InputError
from gridplanner.project.fields import FieldSpec, flag, is_table, specs_of, text
from gridplanner.project.numbers import brief, listed
from gridplanner.project.series import Series
from gridplanner.project.words import declared, tr
from gridplanner.project.year import hour_label

Group = Literal["resources", "components", "loads", "studies"]
GROUPS: tuple[Group, ...] = ("resources", "components", "loads", "studies")

# No dots, so that an id can stand in a dotted path.
Identifier = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")]
MAX_NAME_LENGTH = 200
MAX_NOTES_LENGTH = 20_000


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Model(Frozen):
    """Frozen data whose fields are declared with `fields.py`."""

    title: ClassVar[str]
    english_title: ClassVar[str]  # for what must not depend on the language, such as a digest

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "title" in vars(cls):
            cls.english_title = cls.title
        for name in {"title", "purpose"} & vars(cls).keys():
            setattr(cls, name, declared(getattr(cls, name)))
        # Only where it is needed: a validator on every field slows each start and each edit.
        if tables := [name for name, held in vars(cls).items() if is_table(held)]:
            check: Any = classmethod(_values_in_range)
            setattr(cls, f"_{cls.__name__}_in_range", field_validator(*tables)(check))

    def changed(self, values: Mapping[str, Any], where: str = "") -> Self:
        """A validated copy with other values. `where` prefixes the field's name in an error."""
        # A field that was never given stays so, which is how `money.py` knows a dollar default.
        given = {name: getattr(self, name) for name in self.model_fields_set}
        try:
            return self.model_validate({**given, **values})
        except ValidationError as error:
            detail = error.errors()[0]
            spec = specs_of(type(self)).get(str(detail["loc"][0])) if detail["loc"] else None
            raise InputError(describe_error(detail, spec, where)) from None

    def conflicts(self) -> Iterator[str]:
        """What is wrong among fields that are each in range.

        These mark the item and block a run but do not refuse an edit, so that fields can be
        changed in any order.
        """
        return iter(())


def _values_in_range(cls: type[BaseModel], value: Any, info: ValidationInfo) -> Any:
    spec = specs_of(cls)[str(info.field_name)]
    if isinstance(value, Series):
        outside = (value.values < spec.limits[0]) | (value.values > spec.limits[1])
        if outside.any():
            hour = int(outside.argmax())
            raise InputError(
                tr(
                    "must be from {limits} {unit}, but is {value} on {hour}",
                    limits=spec.range_text(),
                    unit=spec.unit,
                    value=f"{value.values[hour]:g}",
                    hour=hour_label(hour),
                )
            )
    if spec.form in ("column", "deliveries", "yearly", "years"):
        for position, held in enumerate(value or (), 1):
            if not spec.limits[0] <= held <= spec.limits[1]:
                raise InputError(
                    tr(
                        "must be from {limits}, but its value {position} is {value}",
                        limits=spec.range_text(),
                        position=position,
                        value=f"{held:g}",
                    )
                )
    return value


class Item(Model):
    """An entry of the project tree."""

    id: Identifier
    name: str = text(
        "", "Name", "What it is called in the tree and in results.", MAX_NAME_LENGTH,
        label_only=True,
    )  # fmt: skip
    enabled: bool = flag(True, "Enabled", "A disabled item is kept, but left out of every study.")
    notes: str = text(
        "", "Notes", "Anything worth recording, such as where a figure came from.",
        MAX_NOTES_LENGTH, advanced=True, label_only=True,
    )  # fmt: skip

    @property
    def label(self) -> str:
        return self.name.strip() or self.title


class SiteItem(Item):
    """A resource, component, load or study."""

    group: ClassVar[Group]
    purpose: ClassVar[str]
    one_per_site: ClassVar[bool] = False
    # What a new one starts with. Declared defaults never change, so that old files keep answers.
    when_new: ClassVar[Mapping[str, Any]] = {}

    kind: str


def describe_error(detail: ErrorDetails, spec: FieldSpec | None, where: str = "") -> str:
    """One of pydantic's complaints, as a sentence that says what would be accepted."""
    path = ".".join(str(part) for part in (where, *detail["loc"]) if part != "")
    if detail["type"] == "value_error":
        return f"{path} {detail['ctx']['error']}.".strip()
    given, complaint = detail["input"], _complaint(detail, spec, path)
    if isinstance(given, str | int | float | None):
        shown = repr(given)[:40]
        return tr("{complaint}, not {value}.", complaint=complaint, value=shown)
    return f"{complaint}."


def _complaint(detail: ErrorDetails, spec: FieldSpec | None, path: str) -> str:
    if spec and spec.form == "choice":
        choices = listed(list(map(str, spec.choices)), "or")
        return tr("{path} must be {choices}", path=path, choices=choices)
    if spec and spec.form == "flag":
        return tr("{path} must be true or false", path=path)
    if spec and spec.form == "share":
        example = 0.05 if spec.high is None else min(0.05, spec.high / 2)
        return tr(
            "{path} must be a fraction from {limits} ({example} means {percent}%)",
            path=path,
            limits=spec.range_text(),
            example=brief(example),
            percent=brief(100 * example),
        )
    if spec and spec.form == "whole":
        return tr(
            "{path} must be a whole number from {limits}", path=path, limits=spec.range_text()
        )
    if spec and spec.form == "number":
        return tr("{path} must be a number from {limits}", path=path, limits=spec.range_text())
    return f"{path}: {detail['msg']}"
