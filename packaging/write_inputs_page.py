"""Writes docs/inputs.md from the declarations of the fields. Run it with the project's Python."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

from gridplanner.project.base import GROUPS, Item, Model, SiteItem
from gridplanner.project.fields import MAX_PRICE, FieldSpec, specs_of
from gridplanner.project.kinds import KINDS, kind_name
from gridplanner.project.model import Economics, Project, Site

PAGE = Path(__file__).resolve().parent.parent / "docs" / "inputs.md"
_HEAD = """\
# Inputs

This page is for scripts and the command line. In the window, each field shows the same help.
`packaging/write_inputs_page.py` writes it.

- A path is `project.NAME`, `economics.NAME`, `site.NAME`, `study.NAME`, or `GROUP.ID.NAME`, as in
  `components.pv.max_units`. Rows of a table are counted from 0: `study.sources.2.price_per_kwh`.
- A share is a fraction here, and a percentage in the window. Money is from 0 to 10^13.
- Inputs that several kinds have are described once, at the start of their group. A kind
  names those that it has, with its own default in brackets.
- An input marked *(schedule)* or similar is read only by those studies.
"""
_COLUMNS = "| Name | In the window | Values | Default | Meaning |\n|---|---|---|---|---|\n"


class Row(NamedTuple):
    name: str
    label: str
    values: str
    meaning: str


Defaults = dict[Row, str]  # the inputs of one model


def page() -> str:
    sections = [
        "## Project\n\n" + _table(_inputs(Project)),
        "## Economics\n\n" + _table(_inputs(Economics)),
        "## Every site and item\n\n" + _table(_inputs(Item)),
        "## Site\n\n" + _table(_inputs(Site, Item)),
    ]
    seen: set[type[Model]] = set()
    sections += _row_sections(Site, seen)
    for group in GROUPS:
        kinds = {kind: _inputs(kind, Item) for kind in KINDS if kind.group == group}
        shared = _shared(list(kinds.values()))
        sections.append(f"## {group.title()}\n\nShared by several `{group}`:\n\n{_table(shared)}")
        for kind, inputs in kinds.items():
            sections.append(_kind_section(kind, inputs, shared))
            sections += _row_sections(kind, seen)
    return "\n".join([_HEAD, *sections])


def _shared(kinds: list[Defaults]) -> Defaults:
    """Of each name, the most used declaration. Its default is blank if the kinds differ in that."""
    uses = Counter(row for inputs in kinds for row in inputs)
    shared: Defaults = {}
    for row in uses:
        if uses[row] > 1 and row == max(
            (r for r in uses if r.name == row.name), key=uses.__getitem__
        ):
            defaults = {inputs[row] for inputs in kinds if row in inputs}
            shared[row] = defaults.pop() if len(defaults) == 1 else ""
    return shared


def _kind_section(kind: type[SiteItem], inputs: Defaults, shared: Defaults) -> str:
    also = [
        f"`{row.name}`" + (f" ({default})" if default != shared[row] else "")
        for row, default in inputs.items()
        if row in shared
    ]
    own = {row: default for row, default in inputs.items() if row not in shared}
    parts = [f"### {kind.title}\n", f"The kind `{kind_name(kind)}`. {kind.purpose}\n"]
    parts += [f"Shared: {', '.join(also)}.\n"] * bool(also)
    return "\n".join(parts + [_table(own)] * bool(own))


def _row_sections(kind: type[Model], seen: set[type[Model]]) -> Iterator[str]:
    for row in _rows_of(kind, seen):
        yield f"#### {kind.title}: {row.title.lower()}\n\n{_table(_inputs(row))}"


def _rows_of(kind: type[BaseModel], seen: set[type[Model]]) -> Iterator[type[Model]]:
    for info in kind.model_fields.values():
        for row in _models_in(info.annotation):
            if row not in seen and not issubclass(row, Item) and specs_of(row):
                seen.add(row)
                yield row
                yield from _rows_of(row, seen)


def _models_in(annotation: Any) -> Iterator[type[Model]]:
    if isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)


def _table(inputs: Defaults) -> str:
    return _COLUMNS + "".join(
        f"| `{row.name}` | {row.label} | {row.values} | {default} | {row.meaning} |\n"
        for row, default in inputs.items()
    )


def _inputs(model: type[Model], described: type[Model] = Model) -> Defaults:
    return {
        _row(name, spec): _default(spec, model.model_fields[name].default)
        for name, spec in specs_of(model).items()
        if specs_of(described).get(name) != spec
    }


def _row(name: str, spec: FieldSpec) -> Row:
    unit = spec.unit_in("money")
    limits = "" if (spec.low, spec.high) == (0, MAX_PRICE) else spec.range_text()
    values = f"{limits} {unit.lstrip('%') if spec.form == 'share' else unit}".strip()
    if spec.choices:
        values = ", ".join(f"`{choice}`" for choice in spec.choices)
    elif spec.form in ("flag", "text", "notes"):
        values = "true, false" if spec.form == "flag" else "text"
    only = f" *({', '.join(spec.only_for)})*" if spec.only_for else ""
    return Row(name, spec.label, values, spec.help + only)


def _default(spec: FieldSpec, default: Any) -> str:
    if default is None:
        return spec.blank
    if isinstance(default, bool | int | float):
        return str(default).lower() if isinstance(default, bool) else f"{default:.12g}"
    return f"`{default}`" if isinstance(default, str) and default else ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
