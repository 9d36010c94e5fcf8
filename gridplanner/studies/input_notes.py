"""The notes that follow from a study's inputs alone: those it does not use, and dollar prices."""

import fnmatch
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gridplanner.project.base import GROUPS, Model
from gridplanner.project.editing import Ref, find, find_site
from gridplanner.project.edits.currency import dollar_notes
from gridplanner.project.edits.numeric_inputs import full_label
from gridplanner.project.fields import specs_of
from gridplanner.project.in_use import applies
from gridplanner.project.model import Economics, Project, Site
from gridplanner.project.money import default_of
from gridplanner.project.numbers import listed
from gridplanner.project.studies import Runnable, Study
from gridplanner.project.studies.analyses import Analysis
from gridplanner.project.words import tr
from gridplanner.studies.ignored_inputs import ignored_by
from gridplanner.studies.network.budget import budget_notes
from gridplanner.studies.result import Result

# It only says what a load is for, and nearly every load has one.
_LABELS = ("end_use",)


class UnusedInput(NamedTuple):
    path: str
    owner: str
    label: str  # empty for a whole item


def notes_on_inputs(economics: Economics, site: Site, runnable: Runnable) -> tuple[str, ...]:
    """An analysis has those of its study too."""
    study = site.examined_by(runnable) if isinstance(runnable, Analysis) else runnable
    assert isinstance(study, Study)
    notes = (
        *dollar_notes(economics, site, study),
        *dollar_notes(economics, site, runnable),
        *(budget_notes(economics, site) if _counts_network(runnable, study) else ()),
        _in_words(study, unused_inputs(economics, site, study)),
    )
    return tuple(dict.fromkeys(filter(None, notes)))


def _counts_network(runnable: Runnable, study: Study) -> bool:
    """A district's villages are other places."""
    return study.kind in ("sizing", "expansion") and runnable.kind != "district"


def with_current_notes(result: Result, project: Project) -> Result:
    """For a result that is up to date. An input that its study does not read may have changed."""
    site = find_site(project, result.site)
    study = find(project, Ref(result.site, "studies", result.study))
    if site is None or not isinstance(study, Runnable):
        return result
    notes = notes_on_inputs(project.economics, site, study)
    if notes == result.notes_on_inputs:
        return result
    warnings = (*result.notes_on_answer, *notes)
    return result.model_copy(update={"warnings": warnings, "notes_on_inputs": notes})


def unused_inputs(economics: Economics, site: Site, study: Study) -> list[UnusedInput]:
    """Those that the study ignores, and that are not at their default."""
    is_ignored = _any_of(tuple(ignored_by(site, study))).match

    def within(part: Model, prefix: str, owner: str) -> Iterator[UnusedInput]:
        kind = type(part)
        for name, value in part:
            path, spec = f"{prefix}.{name}", specs_of(kind).get(name)
            if name in (*GROUPS, *_LABELS) or value == kind.model_fields[name].default:
                continue
            if spec and (study.kind not in (spec.only_for or [study.kind]) or is_ignored(path)):
                is_given = value != default_of(kind, name, economics)
                if is_given and not spec.label_only and applies(part, name, site):
                    yield UnusedInput(path, owner, full_label(spec))
            elif isinstance(value, tuple) and value and isinstance(value[0], Model):
                for at, row in enumerate(value):
                    yield from within(row, f"{path}.{at}", owner)

    found = [*within(economics, "economics", economics.title), *within(site, "site", site.label)]
    for item in (*site.components, *site.resources, *site.loads):
        if item.enabled and is_ignored(path := f"{item.group}.{item.id}"):
            found.append(UnusedInput(path, item.label, ""))
        elif item.enabled:
            found += within(item, path, item.label)
    return [*found, *within(study, "study", study.label)]


@lru_cache(maxsize=64)
def _any_of(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(map(fnmatch.translate, patterns)) or "$")


def _in_words(study: Study, unused: list[UnusedInput]) -> str:
    """One sentence, in which each label stands once, with all the items that have it."""
    owners_of: dict[str, dict[str, None]] = defaultdict(dict)
    for each in unused:
        owners_of[each.label][each.owner] = None
    groups = [listed(list(owners_of.pop("")))] if "" in owners_of else []
    if groups and study.kind == "network":  # it uses none of them, and a list would only alarm
        groups = [tr("the plant's components and resources")]
    labels_of: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for label, owners in owners_of.items():
        labels_of[tuple(owners)].append(tr("“{choice}”", choice=label))
    groups += [
        tr("{inputs} of {items}", inputs=listed(labels), items=listed(list(owners)))
        for owners, labels in labels_of.items()
    ]
    if not groups:
        return ""
    return tr("“{study}” does not use {inputs}.", study=study.label, inputs="; ".join(groups))
