"""The page of Resources, Components, Loads or Studies: what the site has, and what can be added."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gridplanner.gui.commands import data_files, edits, equipping
from gridplanner.gui.pages.page import Page
from gridplanner.gui.toolkit.widgets import (
    Card,
    ElidedLabel,
    button,
    clear,
    column,
    holder,
    icon_label,
    label,
    row,
    scrolled,
)
from gridplanner.gui.tree import GROUP_TITLES
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import GROUPS, Group
from gridplanner.project.checks import find_problems
from gridplanner.project.editing import Ref, choose_site, ref_to
from gridplanner.project.kinds import kind_name, kinds_in
from gridplanner.project.words import tr


class _Way(NamedTuple):
    """A way to add to a group, other than a blank item."""

    icon_name: str
    title: str
    detail: str
    verb: str
    act: Callable[[Workspace], None]


_OTHER_WAYS: dict[Group, list[_Way]] = {
    "resources": [
        _Way(
            "weather",
            tr("A weather file"),
            tr("As it was downloaded."),
            tr("Import…"),
            data_files.choose_weather,
        ),
        _Way(
            "solar",
            tr("Twelve monthly means"),
            tr("For a site with no weather file."),
            tr("Type…"),
            equipping.type_monthly_weather,
        ),
    ],
    "components": [
        _Way(
            "catalogue",
            tr("From the catalogue"),
            tr("Generic equipment, and your own."),
            tr("Choose…"),
            equipping.add_from_catalogue,
        ),
    ],
    "loads": [
        _Way(
            "series",
            tr("A load file"),
            tr("Such as a meter's export."),
            tr("Import…"),
            data_files.choose_load,
        ),
    ],
}


class GroupPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._present, self._offered = column(), column()
        self._shown: object = None
        lists = (
            (Card(column(label(title, "heading"), lines, None)), 1)
            for title, lines in ((tr("At this site"), self._present), (tr("Add"), self._offered))
        )
        self.body.addWidget(scrolled(holder(row(*lists))), 1)

    def show_entry(self, ref: Ref) -> None:
        workspace, group = self.workspace, ref.group
        assert group in GROUPS
        site = choose_site(workspace.document.project, ref.site)
        if (ref, site) == self._shown:
            return
        self.ref, self._shown = ref, (ref, site)
        icon_name, subtitle = _heading(group, site.label)
        self.show_heading(icon_name, GROUP_TITLES[group], subtitle)
        problems = find_problems(site)
        self.problems.say("\n".join(found.message for found in problems if found.ref == ref))

        clear(self._present)
        for item in site.items(group):
            faults = [found.message for found in problems if found.ref == ref_to(site, item)]
            state = faults[0] if faults else item.purpose if item.enabled else tr("Disabled.")
            show = partial(workspace.show_requested.emit, ref_to(site, item))
            self._present.addWidget(_line(item.kind, item.label, state, tr("Open"), show))
        if not site.items(group):
            self._present.addWidget(label(tr("Nothing yet."), "muted"))

        clear(self._offered)
        for mark, title, detail, verb, act in _OTHER_WAYS.get(group, ()):
            self._offered.addWidget(_line(mark, title, detail, verb, partial(act, workspace)))
        for kind in kinds_in(group):
            add = partial(edits.add_item, workspace, kind)
            line = _line(kind_name(kind), kind.title, kind.purpose, tr("Add"), add)
            self._offered.addWidget(line)


def _heading(group: Group, site: str) -> tuple[str, str]:
    """Its icon and its subtitle."""
    return {
        "resources": ("weather", tr("What nature offers at {site}.", site=site)),
        "components": ("converter", tr("The equipment that may be bought for {site}.", site=site)),
        "loads": ("profile", tr("The demand for electricity at {site}.", site=site)),
        "studies": ("sizing", tr("The questions asked of {site}.", site=site)),
    }[group]


def _line(icon_name: str, title: str, detail: str, verb: str, act: Callable[[], object]) -> Card:
    words = column(ElidedLabel(title, "heading"), ElidedLabel(detail, "caption"), spacing=0)
    return Card(row(icon_label(icon_name, 24), (words, 1), button(verb, act), spacing=10))
