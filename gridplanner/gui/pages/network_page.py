"""A network study: its map, on which it is also edited, beside its figures and settings."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from gridplanner.gui.commands import data_files, networks, studies
from gridplanner.gui.map.backdrop import Backdrop
from gridplanner.gui.map.card import MapCard
from gridplanner.gui.map.following import LayoutFollower
from gridplanner.gui.map.readouts import MapItem
from gridplanner.gui.pages.study_page import StudyPage
from gridplanner.gui.results.panels import ViewsPane
from gridplanner.gui.running.draw_queue import DrawQueue
from gridplanner.gui.running.runs import Run
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.toolkit.widgets import menu_text
from gridplanner.gui.workspace import Workspace
from gridplanner.physics.geodesy import centred_on, degrees_of, distances_m
from gridplanner.project.editing import choose_site, find
from gridplanner.project.errors import InputError
from gridplanner.project.studies import NetworkStudy, Runnable
from gridplanner.project.studies.network_parts import Position
from gridplanner.project.words import tr
from gridplanner.reports.drawing.network_scene import MapScene
from gridplanner.reports.views.network import MAP
from gridplanner.reports.views.panels import NetworkMap, View
from gridplanner.studies.details import NetworkDetail
from gridplanner.studies.network.customers import CustomerKinds
from gridplanner.studies.network.editing import MapEdits, Values
from gridplanner.studies.result import Result

_SAME_VILLAGE_M = 1000


class NetworkPane(ViewsPane):
    _first_view_tab = 1

    def __init__(self, draw_queue: DrawQueue) -> None:
        super().__init__(draw_queue, "network")
        self.card = MapCard()
        self.add_tab(self.card, MAP)

    def _views_of(self, result: Result) -> list[View]:
        """Without the maps, which the first tab shows."""
        views = (
            replace(view, panels=[p for p in view.panels if not isinstance(p, NetworkMap)])
            for view in super()._views_of(result)
        )
        return [view for view in views if view.panels]


class NetworkPage(StudyPage):
    def __init__(self, workspace: Workspace) -> None:
        pane = NetworkPane(workspace.draw_queue)
        super().__init__(workspace, NetworkStudy, pane, omit=("backdrop",))
        self.card, self.map = pane.card, pane.card.map
        self.follower = LayoutFollower(workspace, self)
        self._edits: MapEdits | None = None
        self._backdrop_name = ""
        # The figures stand beside the map, to leave it the height of the page.
        self.side.insertWidget(0, pane.summary)
        self.side.insertWidget(1, pane.summary.reasons)
        self.side.insertWidget(2, pane.first_note)
        self.main.insertWidget(1, pane.summary.answer)
        self.card.search_requested.connect(self._search_afresh)
        self.card.import_requested.connect(lambda: data_files.choose_buildings(workspace, self.ref))
        self.card.export_requested.connect(partial(networks.export_layout, workspace))
        self.map.moved.connect(self._move)
        self.map.placed.connect(self._place)
        self.map.enclosed.connect(self._enclose)
        self.map.removed.connect(self._remove)
        self.map.menu_requested.connect(self._show_menu)
        self.map.backdrop_failed.connect(workspace.notice, Qt.ConnectionType.QueuedConnection)
        self.follower.settled.connect(self._settle)

    def show_result(self, study: Runnable, result: Result | None) -> None:
        super().show_result(study, result)
        self._place_convergence(self.side.count() - 2)
        self._show_map(study, result, is_running=False)

    def show_run(self, study: Runnable, run: Run) -> None:
        super().show_run(study, run)
        self._place_convergence(1)
        self._show_map(study, run.draft, is_running=True)

    def release(self) -> None:
        super().release()
        self.follower.release()

    def _place_convergence(self, place: int) -> None:
        if self.side.indexOf(self.convergence) != place:
            self.side.removeWidget(self.convergence)
            self.side.insertWidget(place, self.convergence)

    def _show_map(self, study: Runnable, result: Result | None, is_running: bool) -> None:
        assert isinstance(study, NetworkStudy)
        self.map.is_editable = not (is_running or self.follower.is_busy)
        self.map.max_span_m, self.map.max_drop_m = study.max_span_m, study.max_drop_m
        self.card.afresh_button.setVisible(study.drawn is not None and not is_running)
        self._show_backdrop(study.backdrop)
        detail = result.detail if result and isinstance(result.detail, NetworkDetail) else None
        if self._edits and self._edits.study is study and self._edits.shown is detail:
            return
        places = [building[:2] for building in study.buildings]
        if detail and places != [(each.latitude, each.longitude) for each in detail.buildings]:
            detail = None  # it is of other buildings
        self._edits = MapEdits(study, detail)
        # The old frame is kept for the same village, and with it the view.
        frame, middle = self.map.scene.frame, centred_on(degrees_of(places or [(0, 0)]))
        shift_m = distances_m(
            degrees_of([(frame.latitude, frame.longitude)]), middle.latitude, middle.longitude
        )
        scene = MapScene(
            places,
            self._edits.poles,
            detail=detail,
            has_power_house=self._edits.is_power_house(0),
            areas=study.no_build,
            spare_poles=study.installed_poles,
            frame=frame if shift_m[0] < _SAME_VILLAGE_M else middle,
        )
        self.card.show_scene(scene)

    def _show_backdrop(self, name: str) -> None:
        if name != self._backdrop_name:
            self._backdrop_name, self.map.backdrop = name, None
            try:
                self.map.backdrop = Backdrop(name) if name else None
            except InputError as error:
                self.workspace.notice.emit(str(error))
            self.map.redraw()

    def _edit(self, text: str, values_of: Callable[[MapEdits], Values]) -> None:
        self.commit()
        if self._edits is None or not self.map.is_editable:
            return
        self.map.hold_view()
        self.map.is_editable = False
        try:
            self.follower.edit(text, self.ref, values_of(self._edits))
        except InputError as error:
            self._settle()
            dialogs.show_error(self, error)

    def _settle(self) -> None:
        self.map.is_editable = self.ref not in self.workspace.runs.active
        self.map.end_drag()

    def _move(self, item: MapItem, place: Position) -> None:
        if item.kind == "pole":
            self._edit(tr("move a pole"), lambda edits: edits.move_pole(item.number, place))
        else:
            self._change_building(tr("move a building"), item, **place._asdict())

    def _change_building(self, text: str, item: MapItem, **changes: object) -> None:
        self._edit(text, lambda edits: edits.change_building(item.number, **changes))

    def _place(self, tool: str, place: Position) -> None:
        if tool == "pole":
            self._edit(tr("add a pole"), lambda edits: edits.add_pole(place))
        elif tool == "building":
            self._edit(tr("add a building"), lambda edits: edits.add_building(place))
        else:
            self.card.take_tool("move")
            self._edit(tr("place the power house"), lambda edits: edits.place_power_house(place))

    def _enclose(self, corners: list[Position]) -> None:
        self.card.take_tool("move")
        self._edit(tr("draw a no-build area"), lambda edits: edits.add_area(corners))

    def _remove(self, item: MapItem) -> None:
        if item.kind == "area":
            self._edit(tr("remove a no-build area"), lambda edits: edits.remove_area(item.number))
        elif item.kind == "building":
            self._edit(tr("remove a building"), lambda edits: edits.remove_building(item.number))
        elif self._edits and not self._edits.is_power_house(item.number):
            self._edit(tr("remove a pole"), lambda edits: edits.remove_pole(item.number))

    def _search_afresh(self) -> None:
        self.workspace.document.update(tr("search again"), self.ref, {"drawn": None})
        studies.run(self.workspace)

    def _show_menu(self, item: MapItem | None, at: QPoint) -> None:
        menu, edits = QMenu(self), self._edits
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if item and edits and self.map.is_editable:
            if item.kind == "pole":
                self._offer_for_pole(menu, edits, item.number)
            elif item.kind == "building":
                self._offer_for_building(menu, edits, item)
            if item.kind != "pole" or not edits.is_power_house(item.number):
                menu.addAction(tr("&Remove"), partial(self._remove, item))
            menu.addSeparator()
        menu.addAction(
            tr("&Backdrop from an MBTiles file…"),
            partial(networks.choose_backdrop, self.workspace, self.ref),
        )
        study = find(self.workspace.document.project, self.ref)
        if isinstance(study, NetworkStudy) and study.backdrop:
            clear = partial(self.workspace.document.update, tr("remove the backdrop"), self.ref)
            menu.addAction(tr("&No backdrop"), lambda: clear({"backdrop": ""}))
        menu.popup(at)

    def _offer_for_pole(self, menu: QMenu, edits: MapEdits, pole: int) -> None:
        if edits.shown is None or edits.shown.poles[pole].is_pinned:
            unpin = partial(self._edit, tr("unpin a pole"), lambda now: now.unpin_pole(pole))
            menu.addAction(tr("Un&pin"), lambda: unpin())
        else:
            pin = partial(self._edit, tr("pin a pole"), lambda now: now.pin_pole(pole))
            menu.addAction(tr("&Pin it here"), lambda: pin())

    def _offer_for_building(self, menu: QMenu, edits: MapEdits, item: MapItem) -> None:
        def offer(menu: QMenu, title: str, is_on: bool, **changes: object) -> None:
            change = partial(self._change_building, tr("change a building"), item, **changes)
            action = menu.addAction(title, lambda: change())
            action.setCheckable(True)
            action.setChecked(is_on)

        home = edits.study.buildings[item.number]
        offer(menu, tr("&Pin it to the network"), home.is_pinned, is_pinned=not home.is_pinned)
        kinds = CustomerKinds(choose_site(self.workspace.document.project, self.ref.site))
        groups, own = menu.addMenu(tr("Customer &group")), kinds.named(home.group) or kinds.usual
        groups.setEnabled(bool(kinds.all))
        for kind in kinds.all:
            offer(groups, menu_text(kind.name), kind is own, group=kind.name)
