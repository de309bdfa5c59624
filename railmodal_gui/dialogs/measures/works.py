"""The forms that say what a measure builds."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from railmodal import Scenario
from railmodal._analysis.causes import limit_cell
from railmodal._appraisal import (
    longer_loops,
    more_paths,
    new_link,
    new_terminal,
    second_gauge,
    straight_km,
    stretch,
)
from railmodal._project import Variant
from railmodal._result import Limit
from railmodal._scenario import (
    TABLES,
    Changes,
    Node,
    SetCell,
    Track,
    proposed_length_km,
    rows_by_key,
)
from railmodal._wording import Names, capital

from ...formatting import number, plain_label
from ...widgets.completion import search_as_typed
from ...widgets.numbers import NumberBox
from ..variants.fields import narrow_combo
from .fields import whole_box

_FROM_NOTHING = 500


class Works(QWidget):
    changed = Signal()

    def __init__(self, base: Scenario) -> None:
        super().__init__()
        self.base = base
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def changes(self) -> Changes:
        raise NotImplementedError

    def name(self) -> str:
        raise NotImplementedError

    def lack(self) -> str:
        """Why there are no changes."""
        return ""

    def _places(self, label: str, nodes: Sequence[Node], chosen: str = "") -> QComboBox:
        combo = narrow_combo()
        combo.setEditable(True)
        combo.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        for node in sorted(nodes, key=lambda node: (node.name or node.id).casefold()):
            combo.addItem(node.name or node.id, node.id)
        search_as_typed(combo)
        combo.setCurrentIndex(max(0, combo.findData(chosen)))
        combo.currentIndexChanged.connect(self.changed)
        self.form.addRow(label, combo)
        return combo

    def _amount(self, label: str, lowest: int, value: int, unit: str) -> "NumberBox":
        box = whole_box(lowest, 1_000_000_000, value, unit)
        box.valueChanged.connect(self.changed)
        self.form.addRow(label, box)
        return box


class _Between(Works):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base)
        self.start = self._places(self.tr("&Between"), base.nodes, track.start if track else "")
        self.end = self._places(self.tr("an&d"), base.nodes, track.end if track else "")

    @property
    def ends(self) -> tuple[str, str]:
        return self.start.currentData() or "", self.end.currentData() or ""

    @property
    def where(self) -> str:
        return " – ".join(self.base.display_name("nodes", end) for end in self.ends)

    def tracks(self) -> Sequence[Track]:
        return stretch(self.base, *self.ends)

    def lack(self) -> str:
        return self.tr("Choose two places that tracks join.")


class MorePaths(_Between):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base, track)
        usual = round(track.capacity / 2 if track and track.capacity else _FROM_NOTHING)
        self.paths = self._amount(self.tr("&More"), 1, usual, self.tr("trains/year each way"))

    def changes(self) -> Changes:
        return more_paths(self.tracks(), self.paths.value())

    def name(self) -> str:
        return self.tr("More paths {0}").format(self.where)

    def lack(self) -> str:
        return self.tr("No track on this stretch has a limit.") if self.tracks() else super().lack()


class LongerTrains(_Between):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base, track)
        self.everywhere = QCheckBox(self.tr("On the whole net&work"))
        self.form.addRow("", self.everywhere)
        self.length = self._amount(self.tr("&Length"), 100, 740, "m")
        self.everywhere.toggled.connect(self.start.setDisabled)
        self.everywhere.toggled.connect(self.end.setDisabled)
        self.everywhere.toggled.connect(self.changed)

    def tracks(self) -> Sequence[Track]:
        return self.base.tracks if self.everywhere.isChecked() else super().tracks()

    def changes(self) -> Changes:
        return longer_loops(self.tracks(), float(self.length.value()))

    def name(self) -> str:
        where = "" if self.everywhere.isChecked() else self.where
        return self.tr("{0} m trains {1}").format(number(self.length.value()), where).strip()

    def lack(self) -> str:
        return (
            self.tr("These tracks take such trains already.") if self.tracks() else super().lack()
        )


class SecondGauge(_Between):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base, track)
        self.gauge = narrow_combo()
        rows = (row for table in ("tracks", "wagons") for row in base.rows(table))
        self.gauge.addItems(list(dict.fromkeys(["standard", *(g for r in rows for g in r.gauges)])))
        self.gauge.currentIndexChanged.connect(self.changed)
        self.form.addRow(self.tr("&Gauge"), self.gauge)

    def changes(self) -> Changes:
        return second_gauge(self.tracks(), self.gauge.currentText())

    def name(self) -> str:
        return self.tr("Second gauge {0}").format(self.where)

    def lack(self) -> str:
        return self.tr("These tracks have that gauge already.") if self.tracks() else super().lack()


class NewLink(_Between):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base, track)
        self.length = self._amount(self.tr("&Length"), 1, 100, "km")
        self.start.currentIndexChanged.connect(self._propose_length)
        self.end.currentIndexChanged.connect(self._propose_length)

    def changes(self) -> Changes:
        return new_link(self.base, *self.ends, float(self.length.value())) if all(self.ends) else ()

    def name(self) -> str:
        return self.tr("New link {0}").format(self.where)

    def lack(self) -> str:
        return self.tr("Choose two places that have no track of their own between them.")

    def _propose_length(self) -> None:
        if straight := straight_km(self.base, *self.ends):
            self.length.setValue(round(proposed_length_km(straight)))


class NewTerminal(Works):
    def __init__(self, base: Scenario, track: Track | None) -> None:
        super().__init__(base)
        self.place = self._places(self.tr("&At"), [n for n in base.nodes if n.kind != "terminal"])

    def changes(self) -> Changes:
        return new_terminal(self.base, self.place.currentData()) if self.place.count() else ()

    def name(self) -> str:
        place = self.base.display_name("nodes", self.place.currentData() or "")
        return self.tr("Terminal at {0}").format(place)

    def lack(self) -> str:
        return self.tr(
            "Every node is a terminal already. For a new place, draw it in a variant and give "
            "that variant a cost."
        )


class RaisedLimits(Works):
    """A size for each limit, which starts at half as much again."""

    def __init__(self, base: Scenario, limits: Sequence[Limit]) -> None:
        super().__init__(base)
        self.sizes: dict[Limit, NumberBox] = {}
        self._today: dict[Limit, float] = {}
        for limit in (limit for limit in limits if limit.kind != "profit"):
            table, key, name = limit_cell(limit)
            row, column = rows_by_key(base, table).get(key), TABLES[table].row_type.column(name)
            if row and isinstance(today := row.cell(name), int | float):
                text = self.tr("{0}: from {1} to").format(Names(base).limit(limit), number(today))
                self.form.addRow(plain_label(capital(text), wrap=True))
                wanted = round(1.5 * today) or _FROM_NOTHING
                box = self.sizes[limit] = self._amount("", int(today), wanted, column.unit)
                box.setAccessibleName(text)
                self._today[limit] = today

    def changes(self) -> Changes:
        raised = (limit for limit, box in self.sizes.items() if box.value() > self._today[limit])
        return tuple(SetCell(*limit_cell(one), float(self.sizes[one].value())) for one in raised)

    def name(self) -> str:
        limits = Names(self.base).limits(list(self.sizes))
        return self.tr("More {0}").format(limits) if self.sizes else ""

    def lack(self) -> str:
        return self.tr("Raise a limit." if self.sizes else "The base has no such limit to raise.")


class OfVariant(Works):
    def __init__(self, base: Scenario, variant: Variant) -> None:
        super().__init__(base)
        self._variant = variant

    def changes(self) -> Changes:
        return self._variant.changes

    def name(self) -> str:
        return self._variant.name

    def lack(self) -> str:
        return self.tr("This variant changes nothing yet.")
