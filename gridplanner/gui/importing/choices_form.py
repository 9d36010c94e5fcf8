"""The choices that apply to a file, each showing what was detected."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from gridplanner.files.choices import CHOICES, WEATHER_QUANTITIES, shown_value
from gridplanner.files.reading import Offer
from gridplanner.gui.toolkit.widgets import label, tooltip
from gridplanner.project.words import tr

_UNITS_OF_COLUMNS = {f"{quantity}_unit" for quantity in WEATHER_QUANTITIES}


class _Box(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the form must not change a unit on the way


class ChoicesForm(QWidget):
    """A blank entry leaves the choice to the importer."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chosen: dict[str, str] = {}
        self.boxes = {name: self._box(name) for name in CHOICES}
        self._offers: Mapping[str, Offer] = {}
        self._shown: dict[str, str] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 8, 0)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._labels = {
            name: label("    " + tr("Its unit") if name in _UNITS_OF_COLUMNS else choice.label)
            for name, choice in CHOICES.items()
        }
        for name, box in self.boxes.items():
            self._form.addRow(self._labels[name], box)
            self._form.setRowVisible(box, False)

    def show_offers(self, offers: Mapping[str, Offer], asked: str = "") -> None:
        self._offers = offers
        for name, box in self.boxes.items():
            # A wrong choice can stop the reading before it is offered, and must stay in reach.
            is_shown = name in offers or name in self.chosen
            self._form.setRowVisible(box, is_shown)
            if is_shown:
                self._fill(name, offers.get(name, Offer("")))
            font = self._labels[name].font()
            font.setBold(name == asked or name in self.chosen)
            self._labels[name].setFont(font)
        if asked:
            self.boxes[asked].setFocus()

    def commit(self) -> bool:
        """Take in what is half typed. True if that changed a choice."""
        taken = [name for name in list(self._shown) if self._take(name)]
        return bool(taken)

    def forget(self) -> None:
        self.chosen, self._shown = {}, {}
        self.show_offers({})

    def _box(self, name: str) -> QComboBox:
        box = _Box()
        box.setAccessibleName(CHOICES[name].label)
        box.setToolTip(tooltip(CHOICES[name].help[0].upper() + CHOICES[name].help[1:]))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(10)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setEditable(CHOICES[name].is_free)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.activated.connect(lambda _: self._take(name))
        if entry := box.lineEdit():
            box.setCompleter(None)  # type: ignore[arg-type]  # it would turn '1' into '15'
            entry.editingFinished.connect(partial(self._take, name))
        return box

    def _fill(self, name: str, offer: Offer) -> None:
        box, value = self.boxes[name], self.chosen.get(name, offer.detected)
        self._shown[name] = value
        box.clear()
        for option in dict.fromkeys([offer.detected, *offer.options, value]):
            box.addItem(shown_value(name, option), option)
        box.setCurrentIndex(box.findData(value))
        if entry := box.lineEdit():
            entry.setCursorPosition(0)

    def _take(self, name: str) -> bool:
        box = self.boxes[name]
        value = box.currentText().strip()
        # A file's column can have the name of one of our words, so the chosen row comes first.
        at = (
            box.currentIndex() if value == box.itemText(box.currentIndex()) else box.findText(value)
        )
        value = box.itemData(at) if at >= 0 else value
        if value == self._shown.get(name, value):
            return False
        self._shown[name] = value
        if value in ("", self._offers.get(name, Offer("")).detected):
            self.chosen.pop(name, None)
        else:
            self.chosen[name] = value
        if name in ("member", "sheet", "separator"):  # the columns are now others
            stale = ("column", "meter", "sheet") if name == "member" else ("column", "meter")
            self.chosen = {n: v for n, v in self.chosen.items() if not n.endswith(stale)}
        elif name == "meter_column":
            self.chosen.pop("meter", None)
        self.changed.emit()
        return True
