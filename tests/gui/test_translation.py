"""The window in French."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QMenu

from gridplanner.gui import language
from gridplanner.gui.application import follow_locale
from gridplanner.gui.forms import number_entry, yearly_entry
from gridplanner.gui.toolkit import clipboard
from gridplanner.languages.translations import translations_of
from gridplanner.project.errors import InputError
from gridplanner.project.fields import specs_of
from gridplanner.project.studies import ExpansionStudy
from gridplanner.project.timetable import read_months, read_weekdays
from tests.support.reading_back import sheets_of, text_of

ROOT = Path(__file__).resolve().parents[2]
FRENCH = "Français (model-translated, not reviewed)"


def output_of(folder, *arguments):
    folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    environment = os.environ | folders | {"PYTHONUTF8": "1"}
    command = [sys.executable, *arguments]
    ended = subprocess.run(
        command, env=environment, cwd=ROOT, capture_output=True, encoding="utf-8"
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout.splitlines()


def entry(user, menu_title, text):
    (menu,) = (menu for menu in user.window.findChildren(QMenu) if menu.title() == menu_title)
    return next(action for action in menu.actions() if action.text() == text)


def test_no_text_of_the_window_escapes_translation(tmp_path):
    marked, *unmarked = output_of(tmp_path, "-m", "tests.support.unmarked_texts")
    assert int(marked) > 500
    assert not unmarked, "\n".join(unmarked)


def test_a_chosen_language_is_kept_for_the_next_start_and_said_in_both(user):
    user.choose(entry(user, "&Language", FRENCH))
    message = user.read_message()
    assert "the next time" in message
    assert "prochain démarrage" in message
    assert (language.window_language(), language.report_language()) == ("fr", "en")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the settings are the user's own")
def test_the_window_starts_with_french_words_numbers_and_buttons(tmp_path):
    (tmp_path / "gridplanner").mkdir()
    (tmp_path / "gridplanner" / "gridplanner.conf").write_text("[language]\nwindow=fr\n")
    script = """
import gridplanner.cli.main
from gridplanner.gui.language import load_language
load_language()
from gridplanner.gui.application import create_application
from gridplanner.gui.forms.number_entry import number_text, read_number
from gridplanner.project.year import day_label
app = create_application()
print(day_label(0), number_text(1234.5), read_number("1,234"), sep="\\n")
print(app.translate("QPlatformTheme", "Cancel"))
"""
    assert output_of(tmp_path, "-c", script) == ["1 janvier", "1\u202f234,5", "1.234", "Annuler"]


def test_the_french_import_dialog_asks_in_french_and_takes_the_answer(tmp_path):
    days = [f"{day}/03/2024 {hour:02}:00;1,5" for day in (13, 14, 16) for hour in range(24)]
    (path := tmp_path / "charge.csv").write_text("\n".join(["date;kW", *days]))
    script = """
import sys
from pathlib import Path
from gridplanner.languages.translations import use_language
use_language("fr")
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from gridplanner.files.importers.kinds import READERS
from gridplanner.files.reading import Reading
from gridplanner.gui.importing.choices_form import ChoicesForm
app, reading = QApplication([]), Reading(Path(sys.argv[1]))
READERS["load"](reading)
form = ChoicesForm()
form.show_offers(reading.offers)
print(form.boxes["separator"].currentText(), form.boxes["decimal"].currentText())
QTest.keyClick(form.boxes["gaps"], Qt.Key.Key_Down)
print(form.boxes["gaps"].currentText(), form.chosen)
print(reading.question("axes", "", ["as-given", "swapped"]))
"""
    detected, chosen, question = output_of(tmp_path, "-c", script, path)
    assert (detected, chosen) == ("point-virgule virgule", "zéro {'gaps': 'zero'}")
    assert "telles quelles" in question


def test_french_timetables_are_shown_and_read_back_in_any_language(tmp_path):
    script = """
from gridplanner.languages.translations import use_language
use_language("fr")
from gridplanner.project import timetable as t
print(*(t.months_text([month]) for month in range(1, 13)), t.months_text([1, 6, 7, 8, 12]), sep="|")
print(*(t.weekdays_text([day]) for day in range(1, 8)), t.weekdays_text(range(1, 8)), sep="|")
"""
    months, days = (line.split("|") for line in output_of(tmp_path, "-c", script))
    assert (months[-1], days[0]) == ("juin-août, déc.-janv.", "lun.")
    assert [*map(read_months, months)] == [*zip(range(1, 13)), (1, 6, 7, 8, 12)]
    assert [*map(read_weekdays, days)] == [*zip(range(1, 8)), tuple(range(1, 8))]
    assert read_months("Février à avril et décembre") == (2, 3, 4, 12)
    with pytest.raises(InputError):
        read_months("jui")  # June or July


def test_an_english_window_writes_a_french_workbook(
    user, tmp_path, benchmark_project, benchmark_result
):
    user.start_with(benchmark_project, [benchmark_result])
    user.choose(entry(user, "Language of &reports", FRENCH))
    user.will_pick(path := tmp_path / "rapport.xlsx")
    user.choose(user.window.commands.export_workbook)
    user.wait_for_work()
    text = " ".join(text_of(rows) for rows in sheets_of(path, 60).values())
    assert "La configuration la moins chère" in text
    assert "Périmé" not in text
    assert "cheapest" not in text


def test_no_two_entries_of_a_french_menu_share_a_key(user):
    french = translations_of("fr")
    for menu in (user.window.menuBar(), *user.window.findChildren(QMenu)):
        texts = [french.get(action.text(), "") for action in menu.actions()]
        keys = [key.lower() for text in texts for key in re.findall(r"&(\w)", text)]
        assert len(keys) == len(set(keys)), texts


def test_a_french_window_exchanges_cells_with_an_english_spreadsheet(user, monkeypatch):
    QLocale.setDefault(QLocale("fr"))
    follow_locale()
    for module in (clipboard, number_entry):
        monkeypatch.setattr(module, "spreadsheet_locale", lambda: QLocale("en_US"))
    clipboard.copy_cells([["Mill", 1.234]])
    assert QApplication.clipboard().text() == "Mill\t1.234\n"
    QApplication.clipboard().setText("1,234\n0.5\n")
    cells = clipboard.pasted_block(clipboard.copied_text(), None, 1)
    assert [number_entry.read_number(cell) for (cell,) in cells] == [1234, 0.5]
    spec = specs_of(ExpansionStudy)["demand_by_year_kwh"]
    assert yearly_entry.read_list("300,000\n80,000", spec) == (300_000, 80_000)
    assert yearly_entry.read_list("300,5; 80", spec) == (300.5, 80)
