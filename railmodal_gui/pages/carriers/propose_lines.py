"""Propose lines: between the terminals that have demand."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QLabel, QWidget

from railmodal._scenario import Line, line_facts
from railmodal._scenario.proposals import ProposedLine, new_kinds, propose_lines, with_lines

from ...document import Document
from ...formatting import number
from ...waiting import waiting
from ...widgets.map.descriptions import way_name
from ...widgets.tables.commands import ids_of_variants
from .proposal_dialog import Offer, ProposalDialog

_MOST_NAMED = 6


class LineProposals(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document, carrier: str) -> None:
        super().__init__(parent, document.scenario)
        self.setWindowTitle(self.tr("Propose lines"))
        self.accept_text = self.tr("Add the ticked lines ({})")
        self._document = document
        self._proposed: tuple[ProposedLine, ...] = ()
        self.carrier = QComboBox()
        for row in self.scenario.carriers:
            self.carrier.addItem(row.name or row.id, [row.id])
        if len(self.scenario.carriers) > 1:
            self.carrier.addItem(self.tr("Every carrier"), [c.id for c in self.scenario.carriers])
        self.carrier.setCurrentIndex(max(self.carrier.findData([carrier]), 0))
        self.layover = QDoubleSpinBox(suffix=" h", decimals=1, maximum=999, value=2)
        self.layover.setKeyboardTracking(False)
        self.direct = QCheckBox(
            self.tr("&Direct lines, which pass other terminals without stopping")
        )
        for text, box in ((self.tr("&For"), self.carrier), (self.tr("&Layover"), self.layover)):
            caption = QLabel(text)
            caption.setBuddy(box)
            self.options.addWidget(caption)
            self.options.addWidget(box)
            self.options.addSpacing(12)
        self.options.addWidget(self.direct, 1)
        self.carrier.currentIndexChanged.connect(self._propose)
        self.layover.valueChanged.connect(self._propose)
        self.direct.toggled.connect(self._propose)
        self._propose()

    def accept(self) -> None:
        taken = ids_of_variants(self._document, "lines")
        edited = with_lines(self.scenario, self._ticked_lines(), taken)
        self._document.edit(self.tr("Add proposed lines"), edited)
        super().accept()

    def count_ticks(self) -> None:
        super().count_ticks()
        self.summary.setText(self._summary())

    def _ticked_lines(self) -> list[Line]:
        return [self._proposed[place].line for place in self.ticked()]

    def _propose(self) -> None:
        with waiting():
            proposal = propose_lines(
                self.scenario,
                self.carrier.currentData() or (),
                direct=self.direct.isChecked(),
                layover_h=self.layover.value(),
            )
        self._proposed = proposal.lines
        headings = [
            self.tr("From"),
            self.tr("To"),
            self.tr("Carrier"),
            self.tr("Gauge"),
            "km",
            self.tr("Hours"),
            self.tr("Demand, t/year"),
        ]
        self.show_offers(headings, [self._offer(proposed) for proposed in proposal.lines])
        note = self.tr("{}: no open tracks join them. Draw the missing ones on the Network page.")
        self.show_notes(
            self.tr("Not joined by tracks ({})").format(number(len(proposal.unjoined))),
            [note.format(way_name(self.scenario, *pair)) for pair in proposal.unjoined],
        )

    def _offer(self, proposed: ProposedLine) -> Offer:
        scenario, line = self.scenario, proposed.line
        facts = line_facts(scenario, line)
        assert facts is not None
        ends = [scenario.display_name("nodes", end) for end in (line.nodes[0], line.nodes[-1])]
        carrier = scenario.display_name("carriers", line.carrier)
        return Offer(
            [*ends, carrier, " + ".join(sorted(facts.gauges))],
            [number(facts.km), number(facts.hours, 1), number(proposed.tonnes)],
            [line],
            " – ".join(ends),
        )

    def _summary(self) -> str:
        if not self.scenario.demand:
            return self.tr("Lines are proposed where there is demand. Enter some first.")
        if not self._proposed:
            return self.tr("The lines already join all terminals with demand that tracks can join.")
        sentences = [
            self.tr("These lines follow the shortest tracks between terminals that have demand.")
        ]
        kinds = new_kinds(self.scenario, self._ticked_lines())
        for kind, sentence in (
            ("yard", self.tr("These junctions become yards, as the gauge changes there: {}.")),
            ("terminal", self.tr("These nodes become terminals, as they have demand: {}.")),
        ):
            names = [self.scenario.display_name("nodes", n) for n in kinds if kinds[n] == kind]
            if rest := names[_MOST_NAMED:]:
                names[_MOST_NAMED:] = [self.tr("{} more").format(number(len(rest)))]
            if names:
                sentences.append(sentence.format(", ".join(names)))
        return " ".join(sentences)
