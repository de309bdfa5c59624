"""The steps that reshape the file, each in a sentence, and the menu that adds one."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QToolButton, QWidget

from railmodal._files.importing import (
    SIGNS,
    Compute,
    DropFlags,
    LookUp,
    MapValues,
    Mirror,
    Share,
    Split,
    SplitPosition,
    Stack,
    Step,
    looked_up_name,
)
from railmodal._wording import listed

from ...formatting import plain_label
from .opening import tr
from .step_dialogs import (
    ComputeDialog,
    PositionDialog,
    SplitDialog,
    StackDialog,
    StepDialog,
    ValuesDialog,
)
from .table_step_dialogs import LookUpDialog, ShareDialog
from .views import remove_button

DIALOGS: dict[type, type[StepDialog]] = {
    Split: SplitDialog,
    SplitPosition: PositionDialog,
    MapValues: ValuesDialog,
    Compute: ComputeDialog,
    Stack: StackDialog,
    LookUp: LookUpDialog,
    Share: ShareDialog,
}


def titles() -> dict[type, str]:
    return {
        Split: tr("Split a cell"),
        SplitPosition: tr("Read a position from one cell"),
        MapValues: tr("Map values"),
        Compute: tr("Compute a column"),
        Stack: tr("Stack columns"),
        LookUp: tr("Look up in another table"),
        Share: tr("Share regions among terminals or zones"),
    }


class AddStepButton(QPushButton):
    filter_wanted = Signal()
    step_wanted = Signal(object)
    """A step, or the kind of one that has a dialog."""

    def __init__(self, table: str) -> None:
        super().__init__(autoDefault=False)
        self.setText(self.tr("A&dd a step"))
        menu = QMenu(self)
        menu.addAction(self.tr("Filter rows")).triggered.connect(self.filter_wanted)
        offers: dict[object, str] = {kind: f"{title}…" for kind, title in titles().items()}
        offers[DropFlags()] = self.tr("Drop Eurostat's flags")
        if table == "demand":
            offers[Mirror(halve=False)] = self.tr("Mirror: the same each way")
            offers[Mirror(halve=True)] = self.tr("Mirror: half each way")
        else:
            del offers[Share]
        for step, text in offers.items():
            menu.addAction(text).triggered.connect(partial(self._want, step))
        self.setMenu(menu)

    def _want(self, step: object, _: bool = False) -> None:
        self.step_wanted.emit(step)


class StepList(QWidget):
    edit_wanted = Signal(int)
    removal_wanted = Signal(int)

    def __init__(self, steps: Sequence[Step]) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnStretch(0, 1)
        self.sentences = [sentence(step) for step in steps]
        for place, step in enumerate(steps):
            grid.addWidget(plain_label(self.sentences[place], wrap=True), place, 0)
            if type(step) in DIALOGS:
                edit = QToolButton()
                edit.setText(self.tr("Edit…"))
                edit.clicked.connect(lambda _=False, at=place: self.edit_wanted.emit(at))
                grid.addWidget(edit, place, 1)
            remove = remove_button(self.tr("Remove the step"))
            remove.clicked.connect(lambda _=False, at=place: self.removal_wanted.emit(at))
            grid.addWidget(remove, place, 2)


def sentence(step: Step) -> str:
    match step:
        case Split(header, separator):
            return tr("Split “{}” at “{}”").format(header, separator)
        case SplitPosition(header, latitude_first):
            first = tr("latitude") if latitude_first else tr("longitude")
            return tr("Read a position from “{}”, {} first").format(header, first)
        case DropFlags():
            return tr("Drop Eurostat's flags")
        case MapValues(header, values):
            pairs = listed(f"{old} → {new}" for old, new in values.items())
            return tr("In “{}”: {}").format(header, pairs)
        case Compute(left, operation, right):
            return tr("Compute {}").format(f"{left} {SIGNS[operation]} {right}")
        case Stack(headers):
            return tr("Stack {}").format(listed(headers))
        case LookUp(table):
            text = (
                tr("Look up {}") if looked_up_name(step) == table.sheet else tr("Look up {} in {}")
            )
            return text.format(looked_up_name(step), table.sheet)
        case Mirror(halve):
            return tr("Mirror: half each way") if halve else tr("Mirror: the same each way")
        case Share(table, region, place, weight):
            by = tr("by {}").format(weight) if weight else tr("in equal parts")
            return tr("Share each {} among its {} in {}, {}").format(region, place, table.sheet, by)
