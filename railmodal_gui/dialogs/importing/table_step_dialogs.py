"""The dialogs of the steps that draw on another table."""

from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout

from railmodal._files.importing import (
    MATRIX_CELL,
    AlongRoads,
    Frame,
    LookUp,
    OtherTable,
    Share,
    best_header,
    guess_header,
    keys,
    place_keys,
)

from ...formatting import plain_label
from .other_files import TablePicker
from .step_dialogs import StepDialog, named
from .views import choice_box, choose, offer


class _WithOtherTable(StepDialog):
    def _pick_table(self, label: str, start: OtherTable | None) -> None:
        context = self._context
        self.picker = TablePicker(context.files, context.sheet, start)
        self.picker.add_to(self._form, label)
        self.picker.changed.connect(self._take_table)

    def _take_table(self) -> None:
        other = self.picker.frame
        usable = other is not None and bool(other.headers)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(usable)
        if other and usable:
            self._offer(other)

    def _offer(self, other: Frame) -> None:
        raise NotImplementedError


class LookUpDialog(_WithOtherTable):
    def _build(self, start: LookUp | None) -> None:
        self._explain(self.tr("Adds a column from another sheet or file, as VLOOKUP does."))
        self._pick_table(self.tr("Table"), start.table if start else None)
        recipe, self.pairs = self._context.recipe, []
        names = ("origin", "destination", "product", "from", "to", "id")
        own = [
            *(start.matching if start else filter(None, map(recipe.header_of, names))),
            "",
            "",
            "",
        ]
        for place, header in enumerate(own[:3]):
            here = choice_box(
                self.tr("Column of this table"), [("", ""), *named(self._frame.headers)]
            )
            there, line = choice_box(self.tr("Column of the other table")), QHBoxLayout()
            choose(here, header)
            for widget in (here, plain_label("="), there):
                line.addWidget(widget, widget in (here, there))
            self._form.addRow(self.tr("and") if place else self.tr("Where"), line)
            self.pairs.append((here, there))
        self.take = self._column(self.tr("Take"), "", [])
        self._take_table()
        if start:
            choose(self.take, start.take)
            for (_, there), header in zip(self.pairs, start.matching.values(), strict=False):
                choose(there, header)

    def step(self) -> LookUp:
        pairs = ((here.currentData(), there.currentData()) for here, there in self.pairs)
        matching = {here: there for here, there in pairs if here and there}
        return LookUp(self.picker.table(), matching, self.take.currentData())

    def _offer(self, other: Frame) -> None:
        names = {
            self._context.recipe.header_of(n): n for n in ("origin", "destination", "from", "to")
        }
        for here, there in self.pairs:
            header = here.currentData()
            like = (
                header
                if header in other.headers
                else header
                and (
                    guess_header(other.headers, names.get(header, ""))
                    or best_header(other, set(keys(self._frame.column(header))))
                )
            )
            offer(there, [("", ""), *named(other.headers)], like)
        cell = MATRIX_CELL if MATRIX_CELL in other.headers else other.headers[-1]
        offer(self.take, named(other.headers), cell)


class ShareDialog(_WithOtherTable):
    def _build(self, start: Share | None) -> None:
        text = self.tr(
            "The key has a row for each terminal or zone of a region. "
            "The flows of regions that it lacks stay as they are, for another key."
        )
        self._explain(text)
        context, self._places = self._context, place_keys(self._context.scenario)
        ends = map(context.recipe.header_of, ("origin", "destination"))
        columns = (self._frame.column(end) for end in ends if end in self._frame.headers)
        self._regions = {key for cells in columns for key in keys(cells)} - self._places
        likely = context.files.likeliest(context.sheet, self._regions, self._places)
        self._pick_table(self.tr("Key"), start.table if start else likely)
        self.region = self._column(self.tr("Region"), "", [])
        self.place = self._column(self.tr("Terminal or zone"), "", [])
        self.weight = self._column(self.tr("In proportion to"), "", [])
        self._take_table()
        if start:
            choose(self.region, start.region)
            choose(self.place, start.place)
            choose(self.weight, start.weight)

    def step(self) -> Share:
        chosen = (box.currentData() for box in (self.region, self.place, self.weight))
        return Share(self.picker.table(), *chosen)

    def _offer(self, other: Frame) -> None:
        recipe, places, open_regions = self._context.recipe, self._places, set(self._regions)
        for step in recipe.steps:  # What an earlier key has placed is no longer open.
            if isinstance(step, Share) and step.region in other.headers:
                open_regions -= set(keys(other.column(step.region)))
        offer(self.region, named(other.headers), best_header(other, open_regions))
        offer(self.place, named(other.headers), best_header(other, places))
        weight = guess_header(other.headers, "share", "weight", "key", "population", "percent", "%")
        offer(self.weight, [(self.tr("Equal parts"), ""), *named(other.headers)], weight)


class RoadsDialog(_WithOtherTable):
    def _build(self, start: AlongRoads | None) -> None:
        self._explain(self.tr("Each flow gets the length of its shortest way over the links."))
        self._pick_table(self.tr("Road links"), start.table if start else None)
        labels = (self.tr("From"), self.tr("To"), self.tr("Length"))
        self.columns = [self._column(label, "", []) for label in labels]
        self._take_table()
        chosen = (start.start, start.end, start.length) if start else ()
        for box, header in zip(self.columns, chosen, strict=False):
            choose(box, header)

    def step(self) -> AlongRoads:
        return AlongRoads(self.picker.table(), *(box.currentData() for box in self.columns))

    def _offer(self, other: Frame) -> None:
        for place, (box, name) in enumerate(
            zip(self.columns, ("from", "to", "length_km"), strict=True)
        ):
            by_place = other.headers[min(place, len(other.headers) - 1)]
            offer(box, named(other.headers), guess_header(other.headers, name) or by_place)
