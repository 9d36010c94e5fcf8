"""One attempt to read a file: what the user chose, what was detected, and what they must know."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from gridplanner.files.choices import CHOICES, shown_value
from gridplanner.files.tables.text_file import printable_name
from gridplanner.project.errors import InputError, nearest
from gridplanner.project.model import Site
from gridplanner.project.numbers import listed
from gridplanner.project.words import tr

Given = str | float | Sequence[str] | None
_MOST_LISTED, _LONGEST_NAME = 12, 120


class AmbiguityError(InputError):
    """The file can be read in several ways, and the user must say which."""

    choice = ""


class NotAYearError(InputError):
    """The file was read, but as it stands it cannot be made into a year."""


@dataclass(frozen=True)
class Offer:
    """A choice that applies to this file, and what holds unless the user says otherwise."""

    detected: str
    options: Sequence[str] = ()


@dataclass(frozen=True)
class Preview:
    titles: Sequence[str]
    rows: Sequence[tuple[int, Sequence[str]]]  # each with its line number


class Reading:
    """It outlives a failure, so that the dialog can show the table beside the question."""

    def __init__(
        self,
        path: Path,
        choices: Mapping[str, Given] | None = None,
        site: Site | None = None,
        spell: Callable[[str], str] = lambda name: f"{name}=",
    ) -> None:
        """`spell` gives a choice's name as the user meets it: a flag, a keyword or a label."""
        self.path, self.name, self.site, self.spell = path, printable_name(path), site, spell
        self.choices = {
            name: _as_text(value) for name, value in (choices or {}).items() if value is not None
        }
        for name in self.choices.keys() - CHOICES.keys():
            raise InputError(
                tr(
                    "There is no choice '{name}'. Try '{nearest}'.",
                    name=name,
                    nearest=nearest(name, CHOICES),
                )
            )
        self.offers: dict[str, Offer] = {}
        self.facts: dict[str, str | float | None] = {}
        self.warnings: list[str] = []
        self.assumed_units: set[str] = set()  # taken for columns that name none
        self.moot_choices: set[str] = set()  # of no consequence here, so not warned of
        self.preview: Preview | None = None
        self.should_stop: Callable[[], bool] = lambda: False

    def of_file(self, path: Path, **changes: Given) -> "Reading":
        """A fresh reading with these choices. A change to None takes that choice back."""
        fresh = Reading(path, {**self.choices, **changes}, self.site, self.spell)
        fresh.should_stop = self.should_stop
        return fresh

    def warn(self, text: str, choice: str = "") -> None:
        if choice in self.moot_choices:
            return
        if choice:
            text = tr("{text} Change that with {choice}.", text=text, choice=self.spell(choice))
        if text not in self.warnings:
            self.warnings.append(text)

    def is_chosen(self, name: str) -> bool:
        return name in self.choices

    def pick(self, name: str, options: Sequence[str], detected: str = "") -> str:
        """The user's choice, else what was detected."""
        self.offers[name] = Offer(detected, options)
        given = self.choices.get(name)
        if given is None or given in options:
            return detected if given is None else given
        for option in options:
            if _plain(option) == _plain(given):
                return option
        if CHOICES[name].is_free:
            return given
        raise InputError(
            tr(
                "{choice} must be {options}, not '{text}'",
                choice=self.spell(name),
                options=some_of(options),
                text=given[:40],
            )
        )

    def number(self, name: str, detected: float | None, low: float, high: float) -> float | None:
        self.offers[name] = Offer("" if detected is None else f"{detected:g}")
        if name not in self.choices:
            return detected
        given = self.choices[name]
        try:
            value = float(given.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            raise InputError(
                tr(
                    "{choice} must be a number from {low} to {high}, not '{text}'",
                    choice=self.spell(name),
                    low=f"{low:g}",
                    high=f"{high:g}",
                    text=given[:40],
                )
            )
        return value

    def question(self, name: str, text: str, options: Sequence[str] = ()) -> AmbiguityError:
        self.offers[name] = Offer("", options)
        if options:
            error = AmbiguityError(
                tr(
                    "{text} Choose with {choice}: {options}",
                    text=text,
                    choice=self.spell(name),
                    options=some_of([shown_value(name, option) for option in options]),
                )
            )
        else:
            error = AmbiguityError(
                tr("{text} Choose with {choice}", text=text, choice=self.spell(name))
            )
        error.choice = name
        return error

    @contextmanager
    def naming_the_file(self) -> Iterator[None]:
        """Put the file's name on any error. Afterwards, own up to choices that had no use."""
        try:
            yield
        except InputError as error:
            if not str(error).startswith(str(self.path)):
                error.args = (f"{self.path}: {str(error).rstrip('.')}.",)
            raise
        for name in self.choices:
            if name not in self.offers:
                self.warn(
                    tr(
                        "{choice} does not apply to this file, and was ignored.",
                        choice=self.spell(name),
                    )
                )


def some_of(names: Sequence[str], conjunction: str = "or") -> str:
    shown = [f"'{name[:_LONGEST_NAME]}'" for name in names[:_MOST_LISTED]]
    if len(names) > _MOST_LISTED:
        shown.append(tr("{count} more", count=len(names) - _MOST_LISTED))
    return listed(shown, conjunction)


def _as_text(value: str | float | Sequence[str]) -> str:
    return ("+".join(value) if isinstance(value, list | tuple) else str(value)).strip()


def _plain(text: str) -> str:
    return text.casefold().translate(str.maketrans("²³_", "23-", "°^ "))
