"""Filling an analysis's tables from files: a district's villages, and measured years."""

from gridplanner.files.surveys.village_table import VillageTable, read_villages
from gridplanner.gui.commands.data_files import choose_for_field
from gridplanner.gui.commands.filters import import_filters
from gridplanner.gui.commands.surveys import tell_warnings
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.workspace import Workspace
from gridplanner.project.editing import Ref, choose_site, find
from gridplanner.project.numbers import counted
from gridplanner.project.words import tr
from gridplanner.studies.analyses.district import group_names

_TABLES = import_filters(tr("Tables"), "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.json")


def import_table(workspace: Workspace, ref: Ref, field: str) -> None:
    if field != "villages":
        choose_for_field(workspace, ref, field)
        return
    workspace.commit_requested.emit()
    document, generation = workspace.document, workspace.document.generation
    groups = group_names(choose_site(document.project, ref.site))
    if not (path := dialogs.choose_file(workspace.window, tr("Import"), _TABLES)):
        return

    def finish(table: VillageTable) -> None:
        if document.generation == generation and find(document.project, ref):
            what = counted(len(table.villages), tr("village"), tr("villages"))
            document.update(tr("import {what}", what=what), ref, {"villages": table.villages})
            summary = tr("Imported {what} from {file}.", what=what, file=path.name)
            tell_warnings(workspace, summary, table.warnings)

    workspace.jobs.start(lambda _: read_villages(path, groups), finish)
