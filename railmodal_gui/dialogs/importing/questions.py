"""What only the planner can settle about a file. An answer stays in sight, to be changed."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from railmodal._files import AmbiguousNumber, Mark, Need, Unknown

from ...formatting import menu_text, plain_label
from ...theme import with_role
from ...widgets.numbers import NumberBox, reading_of
from .views import typing_box

# The usual ones of European railways and statistical offices.
_SYSTEMS = (
    "25832 ETRS89 / UTM 32N (Germany, Denmark)",
    "25833 ETRS89 / UTM 33N (Norway, east Germany)",
    "25830 ETRS89 / UTM 30N (Spain)",
    "25831 ETRS89 / UTM 31N (Catalonia)",
    "3035 ETRS89 / LAEA Europe",
    "3857 Web Mercator",
    "2154 Lambert-93 (France)",
    "31370 Lambert 72 (Belgium)",
    "28992 RD New (Netherlands)",
    "2056 LV95 (Switzerland)",
    "31287 Austria Lambert",
    "31467 Gauss-Krüger 3 (Germany)",
    "2180 CS92 (Poland)",
    "3006 SWEREF99 TM (Sweden)",
    "27700 British National Grid",
    "4326 Longitude and latitude",
)


class Banner(QFrame):
    answered = Signal()

    def __init__(self, *inputs: QWidget) -> None:
        super().__init__()
        with_role(self, "banner")
        self.label = plain_label(wrap=True)
        self._line = QHBoxLayout(self)
        self._line.setContentsMargins(10, 4, 10, 4)
        self._line.addWidget(self.label, 1)
        for widget in inputs:
            self._line.addWidget(widget)
        self.hide()


class ButtonQuestion(Banner):
    def __init__(self) -> None:
        super().__init__()
        self.answer = ""
        self.buttons: dict[str, QPushButton] = {}

    def put(self, text: str, answers: Mapping[str, str]) -> None:
        """Each answer's words, by its key."""
        self.label.setText(text)
        for button in self.buttons.values():
            button.hide()
            button.deleteLater()
        self.buttons = {
            key: QPushButton(menu_text(words), autoDefault=False) for key, words in answers.items()
        }
        for key, button in self.buttons.items():
            button.clicked.connect(lambda _=False, key=key: self._take(key))
            self._line.addWidget(button)
        self.show()

    def _take(self, key: str) -> None:
        self.answer = key
        self.answered.emit()


class DecimalQuestion(ButtonQuestion):
    @property
    def mark(self) -> Mark | None:
        return "." if self.answer == "." else "," if self.answer else None

    def ask(self, doubt: AmbiguousNumber | None) -> None:
        if doubt:
            text = self.tr("The file has “{}”, and nothing shows its decimal mark. What is meant?")
            answers = {".": reading_of(doubt.with_point), ",": reading_of(doubt.with_comma)}
            self.put(text.format(doubt.text), answers)
        self.setVisible(bool(doubt or (self.answer and self.buttons)))
        for key, button in self.buttons.items():
            button.setCheckable(True)
            button.setChecked(key == self.answer)


class ShapeQuestion(ButtonQuestion):
    def ask(self, questions: Sequence[str]) -> None:
        match questions:
            case ("one_way", *_):
                text = self.tr("The file may give one figure for a pair of places. What is it?")
                answers = {
                    "half": self.tr("Both directions together"),
                    "same": self.tr("Each direction"),
                    "one": self.tr("One direction only"),
                }
            case ("rail_only", *_):
                text = self.tr(
                    "These look like tonnes by rail. Do the present tonnes include them?"
                )
                answers = {
                    "keep": self.tr("Yes"),
                    "add": self.tr("No, those go by road: add these"),
                }
            case _:
                self.hide()
                return
        self.put(text, answers)


class SystemQuestion(Banner):
    def __init__(self) -> None:
        self.box = typing_box("EPSG")
        super().__init__(self.box)
        self.label.setText(
            self.tr("The positions are not in degrees. Choose their system, or type its EPSG code:")
        )
        self.box.addItems(_SYSTEMS)
        self.box.setMinimumContentsLength(38)
        self.box.editTextChanged.connect(self.answered)

    @property
    def system(self) -> str:
        words = self.box.currentText().upper().replace("EPSG", " ").replace(":", " ").split()
        return words[0] if words and words[0].isdigit() else ""

    def start(self, system: str) -> None:
        with QSignalBlocker(self.box):
            self.box.setEditText(next((s for s in _SYSTEMS if s.split()[0] == system), system))
        self.setVisible(bool(system))


class UnitQuestions(QWidget):
    """Such as the days a year for a heading 'per day'."""

    answered = Signal()

    def __init__(self, *, as_typed: bool) -> None:
        super().__init__()
        self._as_typed = as_typed
        self.answers: dict[str, float] = {}
        self.boxes: dict[Need, NumberBox] = {}
        self._banners: dict[Need, Banner] = {}
        self._asked: Sequence[Need] = ()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self.hide()

    @property
    def is_open(self) -> bool:
        return any(not self.answers.get(need.words, need.usual) for need in self._asked)

    def ask(self, needs: Mapping[Need, str]) -> None:
        self._asked = list(needs)
        for need, heading in needs.items():
            if need not in self.boxes:
                self._add(need)
            text = (
                self.tr("In “{}”, RailModal does not know “{}”. If it is a unit, multiply by:")
                if isinstance(need, Unknown)
                else self.tr("To convert “{}”: how many {}?")
            )
            self._banners[need].label.setText(text.format(heading, need.words))
            if (value := self.answers.get(need.words, need.usual or 0)) != self.boxes[need].value():
                with QSignalBlocker(self.boxes[need]):
                    self.boxes[need].setValue(value)
        for need, banner in self._banners.items():
            banner.setVisible(need in needs)
        self.setVisible(bool(needs))

    def _add(self, need: Need) -> None:
        decimals = 0 if need.usual and not isinstance(need, Unknown) else 5
        box = self.boxes[need] = NumberBox(maximum=1e6, decimals=decimals)
        box.setKeyboardTracking(self._as_typed)
        box.setSpecialValueText("?")
        box.setAccessibleName(need.words)
        box.valueChanged.connect(lambda value: self._take(need, value))
        self._banners[need] = Banner(box)
        self._column.addWidget(self._banners[need])

    def _take(self, need: Need, value: float) -> None:
        self.answers = self.answers | {need.words: value}
        self.answered.emit()
