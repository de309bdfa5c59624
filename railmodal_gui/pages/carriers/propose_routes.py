"""Propose routes: the best few chains of lines for each demand row and carrier."""

from collections import defaultdict

from PySide6.QtWidgets import QLabel, QSpinBox, QWidget

from railmodal._scenario import Demand
from railmodal._scenario.proposals import ProposedRoute, RouteProposal, propose_routes, with_routes

from ...document import Document
from ...formatting import number, quantity
from ...waiting import waiting
from ...widgets.tables.commands import ids_of_variants
from .proposal_dialog import Offer, ProposalDialog
from .styles import lines_named, yards_passed


class RouteProposals(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document.scenario)
        self.setWindowTitle(self.tr("Propose routes"))
        self.accept_text = self.tr("Add the ticked routes ({})")
        self._document = document
        self._proposed: tuple[ProposedRoute, ...] = ()
        self.most = QSpinBox(minimum=1, maximum=5, value=3)
        self.most.setKeyboardTracking(False)
        caption = QLabel(self.tr("&Most routes for each demand row and carrier"))
        caption.setBuddy(self.most)
        self.options.addWidget(caption)
        self.options.addWidget(self.most)
        self.options.addStretch()
        self.most.valueChanged.connect(self._propose)
        self._propose()

    def accept(self) -> None:
        routes = [self._proposed[place].facts.route for place in self.ticked()]
        edited = with_routes(self.scenario, routes, ids_of_variants(self._document, "routes"))
        self._document.edit(self.tr("Add proposed routes"), edited)
        super().accept()

    def _propose(self) -> None:
        with waiting():
            proposal = propose_routes(self.scenario, self.most.value())
        self._proposed = proposal.routes
        headings = [
            self.tr("From"),
            self.tr("To"),
            self.tr("Product"),
            self.tr("Carrier"),
            self.tr("Rank"),
            self.tr("Lines"),
            "km",
            self.tr("Road km"),
            self.tr("Hours"),
            f"{self.scenario.settings.currency}/t",
        ]
        self.show_offers(headings, [self._offer(proposed) for proposed in proposal.routes])
        by_reason = defaultdict(list)
        for row, reason in proposal.unserved:
            by_reason[reason].append(self._row_text(row))
        self.show_notes(
            self.tr("Demand with no route ({})").format(number(len(proposal.unserved))),
            ["\n    ".join([reason, *rows]) for reason, rows in by_reason.items()],
        )
        self.summary.setText(self._summary(proposal))

    def _names(self, row: Demand) -> list[str]:
        name = self.scenario.display_name
        ends = [name("nodes", row.origin), name("nodes", row.destination)]
        return [*ends, name("products", row.product)]

    def _row_text(self, row: Demand) -> str:
        return "{} → {}, {}: {}".format(*self._names(row), quantity(row.tonnes, "t"))

    def _offer(self, proposed: ProposedRoute) -> Offer:
        scenario, facts = self.scenario, proposed.facts
        return Offer(
            [*self._names(proposed.demand), scenario.display_name("carriers", facts.route.carrier)],
            [
                number(proposed.rank),
                number(len(facts.legs)),
                number(facts.km),
                number(proposed.demand.road_km or 0.0),
                number(facts.hours, 1),
                number(facts.price, 2),
            ],
            lines_named(scenario, facts.route.lines),
            yards_passed(scenario, facts),
        )

    def _summary(self, proposal: RouteProposal) -> str:
        if not self.scenario.demand:
            return self.tr("Routes are proposed for demand rows. Enter some first.")
        if not proposal.routes:
            return self.tr("There is no route to propose beyond those that the scenario has.")
        sentences = [self.tr("Rank 1 is a carrier's quickest chain of lines for a demand row.")]
        if any(proposed.facts.route.price is not None for proposed in proposal.routes):
            sentences.append(
                self.tr("A carrier with no tariff asks as much per km as on its other routes.")
            )
        if any(proposed.facts.price == 0 for proposed in proposal.routes):
            sentences.append(self.tr("Some would be free: give their carrier a tariff."))
        return " ".join(sentences)
