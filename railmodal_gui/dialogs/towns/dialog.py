"""The planner types towns, and sees the tracks that are proposed between them."""

from concurrent.futures import Future

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from railmodal._places import GAUGES, ChosenTown, Town, empty_flows, with_towns
from railmodal._places.laying import TrackProposal, propose_tracks
from railmodal._scenario import Point, coordinates

from ...background import Background
from ...colours import ERROR, RAIL
from ...document import Document
from ...formatting import number, plain_label, quantity
from ...theme import with_role
from ...widgets.map.colouring import lorry_links, node_legend
from ...widgets.map.style import LegendEntry, MapStyle, Stroke
from ...widgets.map.view import MapView
from ...widgets.results.locale import locale_numbers
from ...widgets.tables.following import ids_to_avoid
from .search import TownSearch

_MOST_NEAR = 50


class TownsDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Add towns"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.proposal: TrackProposal | None = None
        self._scenario, self._taken = document.scenario, ids_to_avoid(document)
        self._towns: list[ChosenTown] = []
        self._request = 0
        self._worker = Background[tuple[int, TrackProposal]](self, self._take)

        self.search = TownSearch(self._near)
        self.kind = QComboBox()
        self.kind.addItem(self.tr("as a terminal"), "terminal")
        self.kind.addItem(self.tr("as a zone"), "zone")
        self.kind.setAccessibleName(self.tr("What the next town becomes"))
        self.remark = with_role(plain_label(wrap=True), "muted")
        self.chosen = QListWidget()
        self.chosen.setAccessibleName(self.tr("Towns to add"))
        self.chosen.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remove_button = QPushButton(self.tr("&Remove"), autoDefault=False)
        self.tracks = QCheckBox(self.tr("Propose &tracks along real railways"))
        self.tracks.setChecked(True)
        self.gauge = QComboBox()
        self.gauge.addItem(self.tr("usual in each country"), "")
        for gauge in GAUGES:
            self.gauge.addItem(gauge, gauge)
        self.flows = QCheckBox(self.tr("List the &flows between them, to type the tonnes"))
        self.flows.setChecked(not (self._scenario.demand or self._scenario.tracks))
        self.headline = with_role(plain_label(), "heading")
        self.map = MapView()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(self.tr("What to check, and what was assumed"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add_button = buttons.addButton(self.tr("Add"), buttons.ButtonRole.AcceptRole)
        self.add_button.setDefault(True)
        self._lay_out(buttons)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.search.chosen.connect(self._add_town)
        self.search.not_found.connect(self._say_not_found)
        self.search.finished.connect(self.add_button.click)
        self.remove_button.clicked.connect(self._remove_town)
        QShortcut(QKeySequence.StandardKey.Delete, self.chosen, self._remove_town).setContext(
            Qt.ShortcutContext.WidgetShortcut
        )
        self.kind.activated.connect(self.search.setFocus)
        self.tracks.toggled.connect(self._start)
        self.gauge.currentIndexChanged.connect(self._start)
        self.finished.connect(self._worker.cancel)
        self._start()
        self.search.setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        typing, heading, gauge = QHBoxLayout(), QHBoxLayout(), QFormLayout()
        typing.addWidget(self.search, 1)
        typing.addWidget(self.kind)
        heading.addWidget(with_role(plain_label(self.chosen.accessibleName()), "heading"), 1)
        heading.addWidget(self.remove_button)
        gauge.addRow(self.tr("&Gauge"), self.gauge)
        side = QWidget()
        side.setFixedWidth(max(370, self.flows.sizeHint().width()))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 8, 0)
        column.addLayout(typing)
        column.addWidget(self.search.offers, 2)
        column.addWidget(self.remark)
        column.addLayout(heading)
        column.addWidget(self.chosen, 3)
        column.addWidget(self.tracks)
        column.addLayout(gauge)
        column.addWidget(self.flows)
        self.notes.setFixedHeight(8 * self.fontMetrics().height())
        layout = QGridLayout(self)
        layout.addWidget(side, 0, 0, 3, 1)
        for row, widget in enumerate((self.headline, self.map, self.notes, buttons)):
            layout.addWidget(widget, row, 1)
        layout.setRowStretch(1, 1)
        self.resize(self.screen().availableSize().boundedTo(QSize(1200, 680)))

    def _near(self) -> list[Point]:
        nodes = self._scenario.nodes
        spread = nodes[:: len(nodes) // _MOST_NEAR + 1]
        there = [*map(coordinates, spread), *map(coordinates, self._scenario.zones[:_MOST_NEAR])]
        return [*filter(None, there), *(c.town.position for c in self._towns[-_MOST_NEAR:])]

    def _add_town(self, town: Town, name: str) -> None:
        kind = self.kind.currentData()
        if any((c.town.position, c.kind) == (town.position, kind) for c in self._towns) or any(
            coordinates(place) == town.position
            for place in self._scenario.rows("zones" if kind == "zone" else "nodes")
        ):
            self.remark.setText(self.tr("{} is there already.").format(name))
            return
        self._towns.append(ChosenTown(town, name, kind))
        self.chosen.addItem(f"{town.label} · {self.kind.currentText()}")
        self.chosen.setCurrentRow(self.chosen.count() - 1)
        self._start()

    def _remove_town(self) -> None:
        if (row := self.chosen.currentRow()) >= 0:
            self.chosen.takeItem(row)
            del self._towns[row]
            self._start()

    def _say_not_found(self, names: str) -> None:
        text = self.tr("Not found: {}. Try a larger town nearby, and drag it on the map later.")
        self.remark.setText(text.format(names))

    def _start(self) -> None:
        """What is on screen no longer answers the form, so it cannot be added."""
        self._request += 1
        self.proposal = None
        self.add_button.setEnabled(False)
        self.remove_button.setEnabled(bool(self._towns))
        self.gauge.setEnabled(self.tracks.isChecked())
        self.remark.setText(self.tr("For a namesake, use ↓ or add the country: Brest, FR"))
        self.headline.setText(self.tr("Working…"))
        request, scenario, taken, towns = self._request, self._scenario, self._taken, [*self._towns]
        wanted, gauge, numbers = self.tracks.isChecked(), self.gauge.currentData(), locale_numbers()

        def work() -> tuple[int, TrackProposal]:
            placed = with_towns(scenario, towns, taken)
            if wanted:
                return request, propose_tracks(placed, gauge, taken, numbers)
            return request, TrackProposal(placed)

        self._worker.submit(work)

    def _take(self, job: "Future[tuple[int, TrackProposal]]") -> None:
        request, proposal = job.result()
        if request != self._request:
            return
        self.proposal = proposal
        self.add_button.setEnabled(proposal.scenario != self._scenario)
        self.flows.setEnabled(
            len(self._towns) < 2 or bool(empty_flows(self._scenario, proposal.scenario))
        )
        km = quantity(sum(track.length_km for track in proposal.tracks), "km")
        text = self.tr("Towns: {}; new track: {}").format(number(len(self._towns)), km)
        if proposal.doubts:
            text += self.tr("; points to check: {}").format(number(len(proposal.doubts)))
        self.headline.setText(text)
        lines = [
            *(f"⚠ {doubt}" for doubt in proposal.doubts),
            *(f"• {a}" for a in proposal.assumptions),
        ]
        self.notes.setPlainText("\n".join(lines))
        self.map.set_map(proposal.scenario, self._style(proposal))
        self.map.fit()

    def _style(self, proposal: TrackProposal) -> MapStyle:
        sound = LegendEntry(self.tr("Proposed"), Stroke(RAIL, 2.5))
        patched = LegendEntry(self.tr("Partly assumed"), Stroke(ERROR, 2.5, dashed=True))
        present = LegendEntry(self.tr("Present network"), Stroke(width=1.6))
        entries = dict.fromkeys(proposal.scenario.by_id("tracks"), present)
        entries |= {t.id: patched if t.id in proposal.patched else sound for t in proposal.tracks}
        links, legs = lorry_links(proposal.scenario)
        legend = [entry for entry in (sound, patched, present) if entry in entries.values()]
        places = [entry for entry in node_legend(proposal.scenario) if entry.kind != "junction"]
        return MapStyle(
            tracks={track: entry.stroke or Stroke() for track, entry in entries.items()},
            links=links,
            rings=dict.fromkeys(proposal.cut_off, ERROR),
            railways=True,
            junctions=False,
            legend=[*legend, *places, *legs],
        )
