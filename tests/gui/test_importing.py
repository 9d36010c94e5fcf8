import threading
import zipfile

import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt

from gridplanner.files.importers import kinds
from gridplanner.gui.commands import data_files, imports
from gridplanner.gui.toolkit.clipboard import pasted_block
from gridplanner.project.editing import Ref, add, find
from gridplanner.project.resources import StreamResource
from tests.support import weather_files as year
from tests.support.sites import village
from tests.support.tables import stamped

PV, WIND = Ref("site", "components", "pv"), Ref("site", "components", "wind")
METERS = ["time,<b>School</b>,Clinic", *stamped(["500,250"] * 24)]


def choose(user, name, text):
    box = user.import_dialog().form.boxes[name]
    assert box.isVisible()
    box.setCurrentIndex(box.findText(text))
    box.activated.emit(box.currentIndex())
    return user.import_dialog()


def test_a_question_is_answered_and_a_unit_corrected_in_the_dialog(user, tmp_path):
    user.start_with(village())
    user.will_pick(year.write(tmp_path / "m.csv", METERS))
    user.choose(user.menu.import_load)
    dialog = user.import_dialog()
    assert "Choose with “Column”" in dialog.problem.message.text()
    assert not dialog.import_button.isEnabled()
    assert (dialog.rows.horizontalHeaderItem(1).text(), dialog.rows.item(0, 2).text()) == (
        "<b>School</b>",
        "250",
    )

    choose(user, "column", "Clinic")
    assert not dialog.problem.isVisible()
    assert (dialog.form.boxes["unit"].currentText(), dialog.year.tiles[2].figure.text()) == (
        "kW",
        "250 kW",
    )
    assert "names no unit" in dialog.notes.toPlainText()
    choose(user, "unit", "W")
    assert dialog.year.tiles[0].figure.text() == "2,190 kWh"
    assert dialog.year.day.columns[0].values.tolist() == [0.25] * 24
    assert user.project == village()
    assert "added to the loads" in user.confirm_import()
    assert set(user.project.sites[0].loads[-1].power_kw.values) == {0.25}


def test_a_zip_of_stacked_meters_on_a_small_screen(user, qtbot, tmp_path):
    rows = [*stamped(["7,1"] * 24), *stamped(["9,2"] * 24)]
    with zipfile.ZipFile(tmp_path / "export.zip", "w") as packed:
        for name in ("a.csv", "b.csv"):
            packed.writestr(name, "\n".join(["time,Meter ID,Load", *rows]))
    user.start_with(village())
    user.will_pick(tmp_path / "export.zip")
    user.choose(user.menu.import_load)
    assert "Choose with “File in the zip”" in user.import_dialog().problem.message.text()
    qtbot.keyClick(user.import_dialog().form.boxes["member"], Qt.Key.Key_Down)
    dialog = user.import_dialog()
    assert "2 meters in column 'Meter ID' were added up" in dialog.notes.toPlainText()
    assert dialog.year.tiles[2].figure.text() == "3 kW"

    least = dialog.minimumSizeHint()
    assert least.width() <= 870
    assert least.height() <= 400
    for _ in range(2):
        qtbot.keyClick(user.import_dialog().form.boxes["meter"], Qt.Key.Key_Down)
    qtbot.mouseClick(user.import_dialog().import_button, Qt.MouseButton.LeftButton)
    assert set(user.project.sites[0].loads[-1].power_kw.values) == {2}


def test_an_unclear_place_is_typed_in_degrees_and_minutes(user, qtbot, tmp_path):
    months = ["Month,GHI (kWh/m2/day)", *(f"{month},5" for month in range(1, 13))]
    user.start_with(village())
    user.will_pick(year.write(tmp_path / "w.csv", ["Latitude,12h30", "Longitude,28.3", *months]))
    user.choose(user.menu.import_weather)
    dialog = user.import_dialog()
    assert "'12h30', is not clear" in dialog.problem.message.text()
    qtbot.keyClicks(dialog.form.boxes["latitude"], "12 30 S")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    user.confirm_import()
    assert user.project.sites[0].latitude == -12.5


def test_a_half_typed_choice_is_read_before_anything_is_imported(user, tmp_path):
    user.start_with(village())
    user.will_pick(year.write_epw(tmp_path))
    user.choose(user.menu.import_weather)
    dialog = user.import_dialog()
    dialog.form.boxes["wind_height"].setEditText("high")
    user.click(dialog.import_button)
    assert "must be a number from 1 to 300" in user.import_dialog().problem.message.text()
    dialog.form.boxes["wind_height"].setEditText("30")
    user.qtbot.keyClick(dialog.form.boxes["wind_height"], Qt.Key.Key_Return)
    user.confirm_import()
    assert user.project.sites[0].resources[2].measured_at_m == 30


def test_reading_is_off_the_windows_thread_and_can_be_cancelled(user, tmp_path, monkeypatch):
    release, read_load = threading.Event(), kinds.READERS["load"]
    monkeypatch.setitem(kinds.READERS, "load", lambda r: release.wait(30) and read_load(r))
    user.start_with(village())
    dialog = imports.open_dialog(user.workspace, [year.write_load(tmp_path)], ["load"], Ref("site"))
    assert dialog.status.text() == "Reading…"
    user.click(dialog.cancel_button)
    release.set()
    user.wait_for_work()
    assert user.project == village()


def test_a_dropped_files_kind_can_be_corrected(user, tmp_path):
    user.start_with(village())
    imports.take_dropped(user.workspace, [year.write(tmp_path / "river.csv", [50] * 12)])
    box = user.import_dialog().kind_box
    box.setCurrentText("River flow")
    box.activated.emit(box.currentIndex())
    choose(user, "unit", "L/s")
    user.confirm_import()
    assert user.project.sites[0].first(StreamResource).monthly_m3_s == pytest.approx([0.05] * 12)


@pytest.mark.parametrize(
    ("ref", "field", "lines", "expected"),
    [
        (PV, "output_per_kw", year.GHI / 1000, year.GHI / 1000),
        (WIND, "output_per_kw", year.GHI / 900, year.GHI / 900),
        (WIND, "curve_points", ["m/s,W", "3,0", "25,2500"], [[3, 0], [25, 2.5]]),
        (Ref("site", "resources", "brook"), "daily_m3_s", ["L/s", *[20] * 365], [0.02] * 365),
    ],
    ids=["pv", "wind", "curve", "flow"],
)
def test_each_field_imports_its_own_kind(user, tmp_path, ref, field, lines, expected):
    user.start_with(add(village(), "site", StreamResource(id="brook", enabled=False))[0])
    user.will_pick(year.write(tmp_path / "data.csv", lines))
    data_files.choose_for_field(user.workspace, ref, field)
    user.confirm_import()
    value = getattr(find(user.project, ref), field)
    assert np.allclose(getattr(value, "values", value), expected)
    assert user.field(field).editor.isVisible()


@pytest.mark.parametrize(
    ("text", "rows_left", "width", "expected"),
    [
        ("Speed\tPower (W)\n3\t0\n8\t1,500\n", None, 2, [["3", "0"], ["8", "1.5"]]),
        ("km/h\t18\t36\t72\nkW\t0\t1\t2\n", None, 2, [["5", "0"], ["10", "1"], ["20", "2"]]),
        ("Month\tL/s\nJan\t50\nFeb\t25\n", 2, 1, [["0.05"], ["0.025"]]),
        ("Jan\tFeb\tMar\n1\t2\t3\n", 3, 1, [["1"], ["2"], ["3"]]),
        ("00:00\t0,5\r\n01:00\t1,250\r\n", 24, 1, [["0.5"], ["1.25"]]),
        ("l.5\n2\n3\n", 3, 1, [["l.5"], ["2"], ["3"]]),
    ],
)
def test_a_pasted_range_may_have_titles_units_and_another_decimal_mark(
    qapp, text, rows_left, width, expected
):
    QLocale.setDefault(QLocale("en_US"))
    assert pasted_block(text, rows_left, width) == expected


def test_a_question_about_commas_is_asked_beside_the_files_lines(user, tmp_path):
    user.start_with(village())
    (path := tmp_path / "mill.csv").write_text("\n".join(["Mill (kW), Kisumu", *["7,25"] * 24]))
    user.will_pick(path)
    user.choose(user.menu.import_load)
    dialog = user.import_dialog()
    assert "Its commas could" in dialog.problem.message.text()
    rows = dialog.rows.model()
    assert [rows.index(at, 0).data() for at in (0, 1)] == ["Mill (kW), Kisumu", "7,25"]
    dialog.reject()
