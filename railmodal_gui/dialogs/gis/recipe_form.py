"""The form in which the planner says how lines become tracks."""

from collections import Counter

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from railmodal import Scenario
from railmodal._files.gis import MAPPABLE, Recipe, Survey, fields_of, usual_recipe

from ...formatting import number, plain_label, tooltip
from ...theme import with_role
from .pickers import AmountBox, NarrowBox, TickList

_MOST_VALUES = 2000


class RecipeForm(QWidget):
    changed = Signal()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self._survey, self._scenario = Survey(), scenario
        self.mode = NarrowBox({"add": self.tr("Add to it"), "replace": self.tr("Replace it")})
        self.snap = AmountBox(self.tr(" m"), 2000, 10)
        self.crossings = QCheckBox(self.tr("Join lines that cross at a shared point"))
        self.largest_only = QCheckBox(self.tr("Keep only the largest connected part"))
        self.filter_field = NarrowBox()
        self.unwanted = TickList(self.tr("Values to leave out"))
        self.fields = {column: NarrowBox() for column in MAPPABLE}
        self.top_speed = AmountBox(self.tr(" km/h"), 400, 10)
        self.top_speed.setSpecialValueText(self.tr("as in the file"))
        self.kept = TickList(self.tr("Fields to keep as text"))
        self.name_field = NarrowBox()
        kinds = {"terminal": self.tr("terminals"), "yard": self.tr("yards")}
        self.kind = NarrowBox({**kinds, "junction": self.tr("junctions"), "zone": self.tr("zones")})
        self.zone_field, self.zone_name_field = NarrowBox(), NarrowBox()
        self._features_by_row: dict[int, str] = {}
        self.reach = AmountBox(self.tr(" m"), 20_000, 250)
        self.reach.setValue(round(Recipe.reach_m))
        self.rows = QFormLayout(self)
        self._lay_out()
        self._show_parts()

        self.filter_field.currentIndexChanged.connect(self._offer_values)
        for box in (
            self.mode,
            self.filter_field,
            self.name_field,
            self.kind,
            self.zone_field,
            self.zone_name_field,
            *self.fields.values(),
        ):
            box.currentIndexChanged.connect(self.changed)
        for spin_box in (self.snap, self.top_speed, self.reach):
            spin_box.valueChanged.connect(self.changed)
        for ticks in (self.unwanted, self.kept):
            ticks.itemChanged.connect(self.changed)
        self.crossings.toggled.connect(self.changed)
        self.largest_only.toggled.connect(self.changed)

    def _lay_out(self) -> None:
        self.rows.setContentsMargins(0, 0, 8, 0)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._add(self.tr("Present network"), self.mode)
        self._heading(self.tr("Joining the lines"))
        self._add(
            self.tr("Snapping distance"),
            self.snap,
            self.tr("A loose end this near to another line is joined to it."),
        )
        self.rows.addRow(self.crossings)
        self.rows.addRow(self.largest_only)
        self._add(
            self.tr("Leave out lines by"),
            self.filter_field,
            self.tr("Choose a field and tick what is unwanted, such as sidings."),
        )
        self.rows.addRow(self.unwanted)
        self._end_part("lines")
        self._heading(self.tr("Areas as zones"))
        help_text = self.tr("The field by which your demand names them. Equal ids make one zone.")
        self._add(self.tr("Zone id"), self.zone_field, help_text)
        self._add(self.tr("Zone name"), self.zone_name_field)
        self._end_part("areas")
        self._heading(self.tr("Named points"))
        self._add(self.tr("Name"), self.name_field)
        self._add(self.tr("They become"), self.kind)
        self._end_part("points")
        self._add(
            self.tr("Join to a line within"),
            self.reach,
            self.tr("For named points, and for the terminals and yards that you already have."),
        )
        self._heading(self.tr("Fields of the lines"))
        for name, box in self.fields.items():
            column = MAPPABLE[name]
            self._add(
                column.label, box, " ".join([column.help, column.unit and f"({column.unit})"])
            )
            if name == "speed_kmh":
                help_text = self.tr("Higher speeds are lowered to this.")
                self._add(self.tr("Top speed"), self.top_speed, help_text)
        self.rows.addRow(plain_label(self.tr("Keep as further columns")))
        self.rows.addRow(self.kept)
        self._end_part("lines")

    def _end_part(self, features: str) -> None:
        """The rows since the last part are shown only for files with such features."""
        for row in range(len(self._features_by_row), self.rows.rowCount()):
            self._features_by_row[row] = features

    def _show_parts(self) -> None:
        survey = self._survey
        for row, features in self._features_by_row.items():
            self.rows.setRowVisible(row, bool(getattr(survey, features)))
        self.rows.setRowVisible(self.mode, bool(survey.lines and self._scenario.nodes))
        self.rows.setRowVisible(self.reach, bool(survey.lines or survey.points))
        self.rows.setRowVisible(self.unwanted, bool(self.filter_field.value))

    def offer(self, survey: Survey) -> None:
        """For files with other fields, starts from the usual recipe."""

        def offered(one: Survey) -> list[list[str] | None]:
            return [
                fields_of(some) if some else None for some in (one.lines, one.points, one.areas)
            ]

        before, self._survey = self._survey, survey
        if offered(before) == offered(survey):
            return
        fields, names, of_areas = (some or [] for some in offered(survey))
        demand = self._scenario.demand
        usual = usual_recipe(
            survey, {end for row in demand for end in (row.origin, row.destination)}
        )
        with QSignalBlocker(self):
            self.snap.setValue(round(usual.snap_m))
            self.crossings.setChecked(usual.join_crossings)
            for column, box in self.fields.items():
                box.offer_fields(fields, usual.fields.get(column, ""))
            self.filter_field.offer_fields(fields)
            self._offer_values()
            self.kept.offer({name: name for name in fields})
            self.name_field.offer_fields(names, usual.name_field)
            self.zone_field.offer_fields(of_areas, usual.zone_field)
            self.zone_name_field.offer_fields(of_areas, usual.zone_name_field)
        self._show_parts()

    def recipe(self) -> Recipe:
        return Recipe(
            snap_m=self.snap.value(),
            fields={column: box.value for column, box in self.fields.items() if box.value},
            join_crossings=self.crossings.isChecked(),
            kept_fields=self.kept.ticked(),
            top_speed_kmh=float(self.top_speed.value()) or None,
            filter_field=self.filter_field.value,
            unwanted=frozenset(self.unwanted.ticked()),
            name_field=self.name_field.value,
            named_kind=self.kind.value,
            zone_field=self.zone_field.value,
            zone_name_field=self.zone_name_field.value,
            reach_m=self.reach.value(),
            largest_part_only=self.largest_only.isChecked(),
            add=self.mode.value == "add",
        )

    def _offer_values(self) -> None:
        field = self.filter_field.value
        counts = Counter(line.tags.get(field, "") for line in self._survey.lines if field)
        self.unwanted.offer(
            {
                value: f"{value or self.tr('(blank)')} · {number(count)}"
                for value, count in counts.most_common(_MOST_VALUES)
            }
        )
        self.rows.setRowVisible(self.unwanted, bool(field))

    def _heading(self, text: str) -> None:
        heading = with_role(plain_label(text), "heading")
        heading.setContentsMargins(0, 6, 0, 0)
        self.rows.addRow(heading)

    def _add(self, label: str, widget: QWidget, help_text: str = "") -> None:
        widget.setToolTip(tooltip(help_text))
        self.rows.addRow(label, widget)
