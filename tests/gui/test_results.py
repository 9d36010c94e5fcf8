from itertools import pairwise
from typing import Literal
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QImage, QMouseEvent
from PySide6.QtWidgets import QApplication

import gridplanner
from gridplanner.gui.pages.item_page import ItemPage
from gridplanner.gui.pictures.components import StoragePicture
from gridplanner.gui.toolkit import theme
from gridplanner.gui.toolkit.icons import icon
from gridplanner.plant.kinds import KINDS
from gridplanner.project import kinds
from gridplanner.project.components import Battery
from gridplanner.project.editing import Ref
from gridplanner.reports.text import result_text
from gridplanner.reports.views.figures import figures_of
from gridplanner.reports.views.registry import views_of
from tests.support.sites import village


@pytest.fixture
def view(user, benchmark_project, benchmark_result):
    user.start_with(benchmark_project, [benchmark_result])
    QApplication.processEvents()
    return user.page.result


def open_tab(view, title):
    view.tabs.setCurrentIndex([view.tabs.tabText(i) for i in range(view.tabs.count())].index(title))
    QApplication.processEvents()
    return view.panels[title].cards


def hover(chart, x, y):
    place = QPointF(chart.canvas.mapFromScene(chart.plot.vb.mapViewToScene(QPointF(x, y))))
    none = Qt.MouseButton.NoButton
    move = QMouseEvent(QEvent.Type.MouseMove, place, place, none, none, Qt.KeyboardModifier(0))
    QApplication.sendEvent(chart.canvas.viewport(), move)
    assert chart.readout.isVisible()
    return chart.readout.text()


def test_dispatch_zooms_from_the_year_to_a_day(user, view, benchmark_result):
    chart = view.dispatch
    assert (chart.span_h, chart.step_h) == ((0, 8760), 24)
    assert "Demand: 426 kWh" in hover(chart, 400, 10)
    user.click(chart.hardest_button)
    user.click(chart.span_buttons["Day"])
    first_h, last_h = chart.span_h
    assert (last_h - first_h, first_h % 24, chart.step_h) == (24, 0, 1)
    assert first_h <= benchmark_result.sizing.dispatch.stored_kwh.values.argmin() < last_h
    QApplication.processEvents()
    text = hover(chart, first_h + 19.5, 10)
    assert "at 19:00\nDemand: 50 kW\nBiomass generator: 3.8 kW\nBatteries: 46.2 kW" in text


def test_the_legend_shows_and_hides_a_series(user, view):
    chart = view.dispatch
    assert chart.plot.viewRange()[1][0] == 0
    user.click(chart.legend.buttons[":charging"])
    assert chart.plot.viewRange()[1][0] < -300


def test_charts_and_tables_carry_the_results_totals(view, benchmark_result):
    (costs, by_item), (cash, by_year) = open_tab(view, "Costs"), open_tab(view, "Cash flow")
    total = pytest.approx(benchmark_result.cost)
    assert sum(layer.values[-1] for layer in costs.columns) == total
    assert by_item.view.table.rows[-1][-1] == total
    assert cash.lines[0].values[-1] == total
    assert by_year.view.table.rows[5][2] == 244 * 300
    months, by_month = open_tab(view, "Energy")
    assert months.columns[0].values.sum() == pytest.approx(1216 * 420.056, rel=1e-5)
    assert by_month.view.table.rows[-1][2:4] == pytest.approx([7300, 183_738])


def test_a_copied_table_has_numbers_and_no_formulas(user):
    user.start_with(gridplanner.with_values(village(), {"components.pv.name": "=1+1\tx"}))
    result = user.run()
    user.click(open_tab(user.page.result, "Costs")[1].copy_button)
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert rows[1][0] == "'=1+1 x"
    assert float(rows[-1][-1]) == pytest.approx(result.cost)


def test_a_plot_is_saved_as_png_and_svg(view, tmp_path):
    view.dispatch.save(tmp_path / "d.png")
    view.dispatch.save(tmp_path / "d.svg")
    image = QImage(str(tmp_path / "d.png"))
    column = {image.pixelColor(image.width() // 2, y).name() for y in range(image.height())}
    assert theme.colour_of("pv").lower() in column
    svg = ElementTree.parse(tmp_path / "d.svg").getroot()
    words = {text.strip() for text in svg.itertext()}
    assert {"PV panels", "Jul"} <= words
    assert "Hardest week" not in words
    assert view.dispatch.hardest_button.isVisible()


def test_the_hourly_year_is_exported(user, view, tmp_path):
    user.will_pick(path := tmp_path / "year.csv")
    user.choose(user.menu.export_hourly)
    user.wait_for_work()
    assert len(path.read_text().splitlines()) == 8761


def test_sentences_from_another_locale_are_flagged(user, benchmark_project, benchmark_result):
    foreign = benchmark_result.model_copy(update={"number_style": "1.234,5"})
    user.start_with(benchmark_project, [foreign])
    assert "write numbers as in 1.234,5" in user.page.result.first_note.message.text()
    assert benchmark_result.notes == benchmark_result.warnings


class Flywheel(Battery):
    kind: Literal["flywheel"] = "flywheel"


@pytest.fixture
def flywheels(monkeypatch):
    """Before the window is made, because its menus list the kinds."""
    monkeypatch.setitem(kinds.KINDS, Flywheel, "flywheel")
    monkeypatch.setitem(KINDS, "flywheel", KINDS["battery"])


@pytest.mark.usefixtures("flywheels")
def test_a_new_kind_has_the_icon_and_the_picture_of_its_role(user):
    project = village()
    site = project.sites[0].model_copy(update={"components": (Flywheel(id="wheel"),)})
    user.start_with(project.model_copy(update={"sites": (site,)}))
    page = user.select(Ref(site.id, "components", "wheel"))
    assert isinstance(page, ItemPage)
    assert isinstance(page.picture, StoragePicture)
    assert page.picture.tiles[0].figure.text() == "4 kWh"
    assert icon("flywheel").pixmap(18).toImage() == icon("battery").pixmap(18).toImage()
    user.select(Ref(site.id)).picture.diagram.grab()  # an error in painting fails the test


def test_tabs_do_not_overlap_when_a_view_moves_past_a_hidden_one(view, benchmark_result):
    first, hidden, *others = views_of(benchmark_result)
    for views in ([first, *others], [others[-1], first, *others[:-1]], [hidden, first, *others]):
        view._views_of = lambda _, views=views: views
        view.show_result(benchmark_result.model_copy())
        QApplication.processEvents()
        bar = view.tabs.tabBar()
        shown = [bar.tabRect(at) for at in range(bar.count()) if bar.isTabVisible(at)]
        assert all(left.right() + 1 == right.left() for left, right in pairwise(shown))


def test_a_gap_is_rounded_up_in_its_tile_and_in_the_terminal(benchmark_result):
    result = benchmark_result.model_copy(update={"gap": 0.000372})
    assert figures_of(result)[-1].value == "0.038%"
    assert "0.038%" in result_text(result)


def test_a_search_with_no_bound_has_no_key_for_one(user, view, benchmark_result):
    chart, points = user.page.convergence, benchmark_result.convergence
    chart.show_points(points, "USD", False)
    assert list(chart.legend.buttons) == ["cost", "lower_bound"]
    chart.show_points(
        [each.model_copy(update={"lower_bound": None}) for each in points], "USD", False
    )
    assert list(chart.legend.buttons) == ["cost"]
