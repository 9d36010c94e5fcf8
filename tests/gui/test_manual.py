import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from gridplanner.files.bundled import manual as manual_files
from gridplanner.gui.manual.topics import topic_for
from gridplanner.gui.manual.window import ManualWindow
from gridplanner.project.editing import ECONOMICS, Ref, add
from gridplanner.project.kinds import new_item, new_project
from gridplanner.project.studies.analyses import ANALYSES
from tests.support.sites import village

FILLER = "Words to scroll past.\n\n" * 80
PAGES = {
    "tutorial.md": "# First steps\n\nSee [the gap](sizing.md#the-gap-in-kw), [the web]"
    "(https://example.invalid/a) and [nothing](gone.md) for <id>.\n\n![plot](images/wide.png)",
    "sizing.md": f"# Sizing\n\nA battery.\n\n{FILLER}## The gap, in `kW`\n\nBattery.\n\n{FILLER}",
    "importing.md": "# Importing\n\n![far](https://example.invalid/a.png)",
    "appendix.md": "# Appendix\n\nThe battery. See [the proof](internals/proof.md).",
    "validation.md": "# Validation\n\nA battery, on a page that the README's table lacks.",
    "internals/proof.md": "# Proof\n\nA battery, as in [the sizing](../sizing.md).",
}


@pytest.fixture
def docs(tmp_path, monkeypatch):
    (folder := tmp_path / "docs" / "images").mkdir(parents=True)
    (folder.parent / "internals").mkdir()
    image = QImage(3000, 300, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.red)
    image.save(str(folder / "wide.png"))
    for name, text in PAGES.items():
        (folder.parent / name).write_text(text)
    rows = (f"| [{name}](docs/{name}) | About it |" for name in list(PAGES)[:4])
    (tmp_path / "README.md").write_text("\n".join(["See docs/appendix.md.", *rows]))
    monkeypatch.setattr(manual_files, "manual_folder", lambda: folder.parent)
    return folder.parent


@pytest.fixture
def manual(user, docs):
    user.press(Qt.Key.Key_F1)
    return user.window.findChild(ManualWindow)


def listed(manual):
    lines = map(manual.list.item, range(manual.list.count()))
    return [line.text() for line in lines if not line.isHidden()]


def click_on(user, view, words):
    cursor = view.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 2)
    user.qtbot.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect(cursor).center()
    )


def test_f1_opens_at_the_page_that_suits_the_selection(user, manual):
    assert (manual.isVisible(), manual.name) == (True, "tutorial.md")
    user.start_with(village())
    for ref, name in (
        (Ref("site", "studies", "sizing"), "sizing.md"),
        (Ref("site", "resources", "solar"), "importing.md"),
        (ECONOMICS, "tutorial.md"),  # it has no page here
    ):
        user.window.show_entry(ref)
        user.choose(user.menu.manual)
        assert (manual.name, manual.list.currentItem().text()) == (name, manual.pages[name].title)
    assert user.window.close()
    assert not manual.isVisible()


def test_pages_come_in_the_order_of_the_table_of_contents(manual):
    assert listed(manual) == ["First steps", "Sizing", "Importing", "Appendix"]


def test_an_internal_page_opens_from_a_link_and_is_not_listed(user, manual):
    manual.open_page("appendix.md")
    click_on(user, manual.view, "the proof")
    assert manual.view.toPlainText().startswith("Proof")
    assert "Proof" not in listed(manual)
    click_on(user, manual.view, "the sizing")
    assert manual.name == "sizing.md"


def test_a_link_leads_to_its_heading_and_back(user, manual):
    click_on(user, manual.view, "the gap")
    top = manual.view.cursorForPosition(
        manual.view.viewport().rect().adjusted(30, 20, 0, 0).topLeft()
    )
    assert (manual.name, top.block().text()) == ("sizing.md", "The gap, in kW")
    place = manual.view.verticalScrollBar().value()
    user.click(manual.back)
    assert "for <id>." in manual.view.toPlainText()
    user.click(manual.forward)
    assert (manual.name, manual.view.verticalScrollBar().value()) == ("sizing.md", place)


def test_a_web_address_is_only_copied_and_a_dead_link_is_said(user, manual):
    click_on(user, manual.view, "the web")
    assert QApplication.clipboard().text() == "https://example.invalid/a"
    click_on(user, manual.view, "nothing")
    assert (manual.name, manual.note.text()) == ("tutorial.md", "The manual has no page gone.md.")


def test_an_image_is_drawn_and_fits_the_page(manual):
    for width_px in (700, 1000):
        manual.resize(width_px, 600)
        QApplication.processEvents()
        drawn = manual.view.viewport().grab().toImage()
        column = (drawn.pixelColor(drawn.width() - 60, y) for y in range(drawn.height()))
        assert any(colour == Qt.GlobalColor.red for colour in column)
        assert manual.view.horizontalScrollBar().maximum() == 0


def test_search_narrows_the_pages_and_steps_through_the_matches(user, manual):
    user.qtbot.keyClicks(manual.search, "battery")
    assert listed(manual) == ["Sizing (2)", "Appendix (1)"]
    found = []
    for _ in range(3):
        found.append(manual.view.textCursor().selectedText())
        user.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert (manual.name, found) == ("sizing.md", ["battery", "Battery", "battery"])
    user.qtbot.keyClicks(manual.search, " (.*")
    assert (listed(manual), manual.note.text()) == ([], "No page has all of those words.")


@pytest.mark.parametrize("kind", ANALYSES)
def test_an_analysis_finds_its_heading_in_any_language(monkeypatch, kind):
    heading, pages = kind.title, manual_files.manual_pages()
    monkeypatch.setattr(kind, "title", "Uchambuzi")
    name, anchor = topic_for(*add(new_project(), "site", new_item(kind)), pages)
    assert f"# {heading}\n" in pages[name].text
    assert anchor == manual_files.anchor_of(heading)
