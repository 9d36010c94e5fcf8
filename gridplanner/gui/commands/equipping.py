"""Filling a site without files: the catalogue, and weather from monthly means.

The dialogs are imported late, so that the window need not wait for them.
"""

from gridplanner.files.bundled import catalogue
from gridplanner.gui.commands.edits import selected_item
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.workspace import Workspace
from gridplanner.project.components import Component
from gridplanner.project.errors import InputError
from gridplanner.project.words import tr


def add_from_catalogue(workspace: Workspace) -> None:
    from gridplanner.gui.start.catalogue_dialog import CatalogueDialog

    workspace.commit_requested.emit()
    CatalogueDialog(workspace).open()


def save_to_catalogue(workspace: Workspace) -> None:
    from gridplanner.gui.start.catalogue_dialog import own_folder

    workspace.commit_requested.emit()
    component, folder = selected_item(workspace), own_folder()
    if not isinstance(component, Component):
        return
    question = tr("Your catalogue already has “{name}”. Replace it?", name=component.label)
    is_taken = catalogue.entry_path(folder, component).exists()
    if is_taken and not dialogs.confirm(workspace.window, tr("Catalogue"), question):
        return
    try:
        catalogue.save_entry(folder, component, workspace.document.project.economics)
    except InputError as error:
        dialogs.show_error(workspace.window, error)
    else:
        workspace.notice.emit(
            tr("Saved {name} to your catalogue, in {folder}", name=component.label, folder=folder)
        )


def type_monthly_weather(workspace: Workspace) -> None:
    from gridplanner.gui.start.monthly_weather import MonthlyWeatherDialog

    workspace.commit_requested.emit()
    MonthlyWeatherDialog(workspace).open()
